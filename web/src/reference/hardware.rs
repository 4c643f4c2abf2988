//! Each model's hardware. Its page is part of the manual, so it is downloaded only when shown.

use perigee_protocol::Model;
use web_sys::HtmlIFrameElement;
use yew::prelude::*;

use crate::place::{Place, Topic};

/// The models that have a page. Each page also covers the USB form, if its manual does.
fn documented() -> impl Iterator<Item = &'static Model> {
    Model::all().iter().filter(|it| !it.inferred && it.has_i2c())
}

/// An inferred model has no page, even if only its connector sets it apart from one that has.
fn page_for(model: &Model) -> Option<&'static Model> {
    documented().find(|it| !model.inferred && it.is_same_module_as(model))
}

fn warning_for(model: &Model) -> Option<String> {
    let name = model.name;
    match page_for(model) {
        None => Some(format!(
            "There is no manual for the {name} here. Do not wire it from another model's page: a wrong pin can destroy it."
        )),
        Some(page) if page.family != model.family => Some(format!(
            "This page is for the {name} with newer firmware. An older board may be wired differently, so check its own manual: a wrong pin can destroy it."
        )),
        Some(_) => None,
    }
}

pub(super) fn view(model: &'static Model) -> Html {
    let own = page_for(model);
    let links = documented().map(|it| {
        let href = Place::Reference(Topic::Hardware(Some(it))).to_string();
        html! { <a {href} aria-current={(own == Some(it)).then_some("page")}>{ it.name }</a> }
    });
    html! {
        <div class="hardware">
            <nav class="chips" aria-label="Models that have a manual">{ for links }</nav>
            if let Some(warning) = warning_for(model) {
                <p class="problem warning">{ warning }</p>
            }
            if let Some(Model { name, .. }) = own {
                <ManualPage key={*name} name={*name} />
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

#[cfg(test)]
mod tests {
    use perigee_protocol::Family;

    use super::*;

    #[test]
    fn only_the_models_that_a_manual_covers_get_a_page() {
        let pages = Model::all().iter().filter_map(|it| Some((it.name, page_for(it)?.name)));
        let expected = [
            ("LK204-7T-1U", "LK204-7T-1U"),
            ("LK204-7T-1U-USB", "LK204-7T-1U"),
            ("LK202-25", "LK202-25"),
            ("LK202-25-USB", "LK202-25"),
            ("VK202-25", "VK202-25"),
            ("VK202-25-USB", "VK202-25"),
            ("LK162-12", "LK162-12"),
            ("LCD2041", "LCD2041"),
            ("LK404-55", "LK404-55"),
        ];
        assert_eq!(Vec::from_iter(pages), expected);
    }

    #[test]
    fn every_other_model_gets_a_warning() {
        for model in Model::all().iter().chain([Model::OTHER]) {
            let has_no_manual = model.inferred || model.is_backpack();
            assert_eq!(warning_for(model).is_some(), has_no_manual, "{model}");
        }
    }

    #[test]
    fn older_firmware_gets_the_page_with_a_warning() {
        let older = Model::named("LK202-25").unwrap().with_firmware(Family::Older).unwrap();
        assert_eq!(page_for(older).unwrap().name, "LK202-25");
        assert!(warning_for(older).unwrap().contains("older board"));
    }
}
