//! Each model's hardware. Its page is part of the manual, so it is downloaded only when shown.

use perigee_protocol::Model;
use web_sys::HtmlIFrameElement;
use yew::prelude::*;

use crate::place::{Place, Topic};

pub(super) fn view(model: &'static Model) -> Html {
    let documented = Model::all().iter().filter(|it| !it.inferred && it.has_i2c());
    let own = documented.clone().find(|it| it.is_same_module_as(model));
    let links = documented.map(|it| {
        let href = Place::Reference(Topic::Hardware(Some(it))).to_string();
        html! { <a {href} aria-current={(own == Some(it)).then_some("page")}>{ it.name }</a> }
    });
    html! {
        <div class="hardware">
            <nav class="chips" aria-label="Models that have a manual">{ for links }</nav>
            if let Some(Model { name, .. }) = own {
                <ManualPage key={*name} name={*name} />
            } else {
                <p class="problem warning">
                    { format!("There is no manual for the {} here. Do not wire it from another model's page: a wrong pin can destroy it.", model.name) }
                </p>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct ManualPageProps {
    /// The model's name.
    name: &'static str,
}

#[function_component]
fn ManualPage(&ManualPageProps { name }: &ManualPageProps) -> Html {
    let has_failed = use_state_eq(|| false);
    let set_failed = has_failed.setter();
    if *has_failed {
        return html! {
            <p class="problem error" role="alert">
                { format!("The page on the {name}'s hardware could not be downloaded. ") }
                <button onclick={move |_| set_failed.set(false)}>{ "Try again" }</button>
            </p>
        };
    }
    let src = format!("manual/hardware/{}.bare.html", name.to_ascii_lowercase());
    let onload = move |event: Event| set_failed.set(!shows_manual(&event.target_unchecked_into()));
    html! { <iframe title={format!("{name} hardware")} {src} {onload} /> }
}

/// A frame has no event for failure: it loads the host's error page, or the browser's, instead.
fn shows_manual(frame: &HtmlIFrameElement) -> bool {
    let Some(page) = frame.content_document() else { return false };
    matches!(page.query_selector("body.bare"), Ok(Some(_)))
}
