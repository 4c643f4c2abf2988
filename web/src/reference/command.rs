//! One command's entry, made from the command table.

use perigee_emulator::Display;
use perigee_protocol::{Basis, Feature, Glass, Hex, Model, Saves, Spec};
use perigee_script::{assist, link::Link};
use web_sys::Element;
use yew::prelude::*;

use super::notations;
use crate::{
    module::{self, Sample},
    place::{Place, Topic},
    request::{Request, use_ask},
    ui::{Listing, Sends, Shared, fact, prose},
};

#[derive(Clone, PartialEq, Properties)]
pub(super) struct Props {
    pub(super) spec: &'static Spec,
    pub(super) model: &'static Model,
    pub(super) glass: Glass,
    pub(super) is_open: bool,
}

#[function_component]
pub(super) fn Entry(props: &Props) -> Html {
    let &Props { spec, model, is_open, .. } = props;
    let ask = use_ask();
    let node = use_node_ref();
    use_effect_with((node.clone(), is_open), |(node, is_open)| {
        if *is_open && let Some(entry) = node.cast::<Element>() {
            entry.scroll_into_view();
        }
    });
    let next = Place::Reference(Topic::Commands((!is_open).then_some(spec)));
    html! {
        <div ref={node} class={classes!("entry", (!spec.is_on(model)).then_some("absent"))}>
            <button aria-expanded={is_open.to_string()} onclick={ask.click(Request::Go(next))}>
                <code>{ spec.name }</code><span class="opcode">{ &notations(spec)[0] }</span><span>{ spec.summary(model) }</span>
            </button>
            if is_open {
                <Details ..props.clone() />
            }
        </div>
    }
}

#[function_component]
fn Details(&Props { spec, model: chosen, glass, .. }: &Props) -> Html {
    let ask = use_ask();
    let first_owner = Model::all().iter().find(|it| spec.is_on(it));
    let model = if spec.is_on(chosen) { chosen } else { first_owner.unwrap_or(chosen) };
    let parameters = String::from_iter(spec.parameters.iter().map(|it| format!(" [{}]", it.name)));
    let notations = ["Hex", "Decimal", "ASCII"].into_iter().zip(notations(spec));
    let saved = match spec.saves(model) {
        Saves::Never => "never",
        Saves::WhileRemembering => "while remember is on",
        Saves::Always => "always",
    };
    let script = assist::example(spec, model);
    let display = module::after(&script, model);
    let replies = Hex(replies_to(spec, &display)).to_string();
    html! {
        <div class="details">
            if model != chosen {
                <p class="problem warning">{ format!("The {chosen} lacks this command. Shown here on the {model}.") }</p>
            }
            <dl>
                { for notations.map(|(name, bytes)| fact(name, html! { <code>{ bytes + &parameters }</code> })) }
                { for spec.parameters.iter().map(|it| fact(it.name, it.kind.accepts(model).to_string())) }
                if !spec.id.reply().is_empty() {
                    { fact("Reply", spec.id.reply()) }
                }
                { fact("Saved", saved) }
                { fact("Models", owners(spec)) }
            </dl>
            if model.has(Feature::PublishedFirmware) {
                <p class="note">{ "These facts are from the backpack's firmware, and not from Matrix Orbital's manuals." }</p>
            } else {
                { rulings(&[&[(Basis::Manual, spec.id.summary())], spec.id.rulings()].concat()) }
            }
            <div class="example">
                <Listing label="Example" text={script.clone()} />
                <Sample display={Shared::from(display)} {glass} label="The example's display" />
            </div>
            if !replies.is_empty() {
                <p class="note">{ "It replies " }<code>{ replies }</code>{ "." }</p>
            }
            <div class="row">
                <button onclick={ask.click(Request::OpenExample(Link::new(model, script)))}>{ "Open in the editor" }</button>
            </div>
        </div>
    }
}

/// The models that have a command, in the shorter way to say it.
fn owners(spec: &Spec) -> String {
    let (with, without): (Vec<_>, Vec<_>) = Model::all().iter().partition(|it| spec.is_on(it));
    let names = |models: &[&Model]| Vec::from_iter(models.iter().map(|it| it.name)).join(", ");
    if without.is_empty() {
        "all".into()
    } else if without.len() < with.len() {
        format!("all but {}", names(&without))
    } else {
        names(&with)
    }
}

/// What `display` has sent during `spec`'s example, without a backpack's banner at each power-up.
fn replies_to<'a>(spec: &Spec, display: &'a Display) -> &'a [u8] {
    let model = display.model();
    let all = display.replies().items();
    match (model.has(Feature::Splash), spec.id.reply()) {
        (false, _) => all,
        (true, "") => &[],
        (true, _) => {
            all.strip_prefix(module::after("clear", model).replies().items()).unwrap_or(all)
        }
    }
}

pub(super) fn rulings(rulings: &[(Basis, &str)]) -> Html {
    let ruling = |(basis, words): &(Basis, &str)| html! { <li><span class="tag">{ basis.label() }</span>{ " " }{ prose(words) }</li> };
    html! { <ul class="rulings">{ for rulings.iter().map(ruling) }</ul> }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backpacks_banner_is_no_reply() {
        let model = Model::named("Adafruit-16x2").unwrap();
        for spec in Spec::on(model) {
            let display = module::after(&assist::example(spec, model), model);
            let expected = if spec.name == "read baud" { "9600" } else { "" };
            assert_eq!(replies_to(spec, &display), expected.as_bytes(), "{}", spec.name);
        }
    }
}
