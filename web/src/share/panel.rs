//! The Export tab.

use perigee_browser::page;
use perigee_protocol::Step;
use perigee_script::export::Language;
use yew::prelude::*;

use super::{Action, Share, Shareable};
use crate::{
    request::{Effect, Request, Subject, use_ask},
    ui::{Listing, Sends, Shared},
};

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) share: Share,
    pub(crate) source: Shared<Shareable>,
    pub(crate) act: Callback<Action>,
    /// The page's notices, which a dialog would otherwise cover.
    #[prop_or_default]
    pub(crate) children: Html,
}

#[function_component]
pub(crate) fn Panel(props: &Props) -> Html {
    let source = &props.source;
    let ask = use_ask();
    let site = page::address_of("./");
    let copy = |what, text| ask.click(Effect::Copy { what, text }.into());
    let is_empty = source.has_errors && source.steps.is_empty();
    html! {
        <div class="sheets">
            if is_empty {
                <p class="problem error">{ "The script has errors for this model. Mend them on the Script tab first." }</p>
            } else if source.has_errors {
                <p class="problem error">{ "The script has errors. The embed and the code are as it last was without any." }</p>
            }
            if !is_empty {
                <Code ..props.clone() />
            }
            <section>
                <h2>{ "A link" }</h2>
                <div class="row">
                    <button onclick={copy("The link", format!("{site}#{}", source.draft))}>{ "Copy link" }</button>
                    <button onclick={ask.click(Effect::SavePicture.into())}>{ "Download PNG" }</button>
                    <span class="note">{ "The link holds the script itself; no server sees it." }</span>
                </div>
            </section>
            <section>
                <h2>{ "A display for your page" }</h2>
                <div class="row">
                    <button onclick={ask.click(Request::Embed(Subject::Script))}>{ "Embed" }</button>
                    <span class="note">{ "As a live element, an iframe, Markdown or an SVG picture." }</span>
                </div>
            </section>
        </div>
    }
}

#[function_component]
fn Code(Props { share, source, act, .. }: &Props) -> Html {
    let ask = use_ask();
    let languages = Language::OFFERED.iter().filter(|it| it.suits(source.draft.model)).map(|&it| {
        html! { <button aria-pressed={(it == share.language_for(source.draft.model)).to_string()} onclick={act.click(Action::ChooseLanguage(it))}>{ it.name() }</button> }
    });
    // A capture's program is made only if it is asked for.
    let on_demand = |request: fn(&Share, &Shareable) -> Request| {
        let share = share.clone();
        let source = source.clone();
        ask.reform(move |_| request(&share, &source))
    };
    let is_short = source.runnable.is_some();
    html! {
        <section class="code">
            <h2>{ "Code that sends this script" }</h2>
            <div class="row segments">{ for languages }</div>
            if is_short {
                <Listing label="Code" text={share.program(source)} />
            } else {
                <p class="note">{ "A capture is too long to show here, but can be downloaded." }</p>
            }
            <div class="row">
                <button class="main" disabled={!is_short} onclick={on_demand(copy_code)}>{ "Copy code" }</button>
                <button onclick={on_demand(save_code)}>{ "Download code" }</button>
                <button onclick={on_demand(save_bytes)}>{ "Download bytes" }</button>
            </div>
        </section>
    }
}

fn copy_code(share: &Share, source: &Shareable) -> Request {
    Effect::Copy { what: "The code", text: share.program(source) }.into()
}

fn save_code(share: &Share, source: &Shareable) -> Request {
    Request::save(
        format!("display.{}", share.language_for(source.draft.model).file_extension()),
        share.program(source),
    )
}

fn save_bytes(_: &Share, source: &Shareable) -> Request {
    Request::save(
        "display.bin",
        Vec::from_iter(source.run.iter().filter_map(Step::sent).flatten().copied()),
    )
}
