//! The script's screens under the module, and where the keys of the shown one lead.

use perigee_protocol::Step;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{Action, Destination, Outline, Press, key_words, outline::Route};
use crate::{
    script::{self, Script},
    ui::{Picker, Sends, Shared, prose},
};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) script: Shared<Script>,
    /// The first step of the screen that the glass shows.
    pub(crate) shown: Option<usize>,
    pub(crate) act: Callback<script::Action>,
}

/// A script without screens has no strip until a key is pressed.
#[function_component]
pub(crate) fn ScreenStrip(Props { script, shown, act }: &Props) -> Html {
    let act = act.reform(script::Action::Menu);
    let menu = &script.menu;
    let is_wanted = menu.loose_key.is_some() || script.steps().iter().any(Step::concerns_screens);
    let Some(outline) = is_wanted.then(|| script.outline()).flatten() else { return error(script) };
    let index = outline.index_of(*shown);
    let buttons = outline.screens.iter().enumerate().map(|(own, screen)| {
        html! { <button aria-pressed={(Some(own) == index).to_string()} onclick={act.click(Action::Show(own))}>{ &screen.name }</button> }
    });
    let loose_key = menu.loose_key.filter(|press| press.screen == *shown);
    // A phone has room for the strip or for the sliders.
    let is_in_use = loose_key.is_some() || !script.has_controls();
    html! {
        <div class={classes!("screens", is_in_use.then_some("in-use"))} role="group" aria-label="Screens">
            if !outline.screens.is_empty() {
                <div class="row segments">
                    { for buttons }
                    <button class="quiet" onclick={act.click(Action::Add)}>{ "Add a screen" }</button>
                </div>
            }
            <div aria-live="polite">
                if let Some(press) = loose_key {
                    { question(&outline, press, key_words(script.model(), press.key, press.code), &act) }
                } else if index.is_some() {
                    <p class="note">{ prose(hint(script)) }</p>
                }
            </div>
            if let Some(index) = index {
                <div class="own" onfocusin={act.reform(|_| Action::Hold)}>
                    { for outline.screens[index].routes.iter().map(|&it| route(&outline, index, it, &act)) }
                    { name(&outline, index, &act) }
                </div>
            }
            { error(script) }
        </div>
    }
}

fn hint(script: &Script) -> &'static str {
    if script.model().keypad.rows > 0 {
        "Press a key of the module, and say where it leads from this screen."
    } else {
        "For screens that take turns, end each with `wait` and `show`, which are under Commands."
    }
}

fn question(outline: &Outline, press: Press, key: String, act: &Callback<Action>) -> Html {
    let from = outline.index_of(press.screen).unwrap_or(0);
    let answer = |words: &str, to| {
        html! { <button onclick={act.click(Action::Lead { from, code: press.code, to })}>{ words }</button> }
    };
    let others = outline.screens.iter().enumerate().filter(|(index, _)| *index != from);
    let label = format!("{key} leads to");
    html! {
        <div class="row" role="group" aria-label={label.clone()}>
            <b>{ label }</b>
            { for others.map(|(index, screen)| answer(&screen.name, Destination::Screen(index))) }
            { answer("A new screen", Destination::NewScreen) }
        </div>
    }
}

fn route(outline: &Outline, from: usize, route: Route, act: &Callback<Action>) -> Html {
    let label = format!("{} leads to", outline.key_words(route.code));
    let count = outline.screens.len();
    let names = outline.screens.iter().map(|screen| screen.name.clone());
    let on_choose = act.reform(move |index| {
        let to = if index < count { Destination::Screen(index) } else { Destination::Nowhere };
        Action::Lead { from, code: route.code, to }
    });
    html! {
        <div class="row">
            <span>{ &label }</span>
            <Picker {label} options={Vec::from_iter(names.chain(["(nowhere)".into()]))}
                selected={outline.index_of(Some(route.target)).unwrap_or(count)} {on_choose} />
        </div>
    }
}

fn name(outline: &Outline, index: usize, act: &Callback<Action>) -> Html {
    let on_change = act.reform(move |name| Action::Rename(index, name));
    html! {
        <div class="row">
            <NameField name={outline.screens[index].name.clone()} {on_change} />
            if outline.screens.len() > 1 {
                <button class="quiet" onclick={act.click(Action::Remove(index))}>{ "Delete this screen" }</button>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct NameProps {
    name: String,
    on_change: Callback<String>,
}

/// A name counts once it has been typed whole, so drawing the page again must leave the typing alone.
#[function_component]
fn NameField(NameProps { name, on_change }: &NameProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), name.clone()), |(node, name)| {
        if let Some(input) = node.cast::<HtmlInputElement>() {
            input.set_value(name);
        }
    });
    let onchange =
        on_change.reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().value());
    html! { <label class="row">{ "Screen's name" }<input ref={node} type="text" spellcheck="false" {onchange} /></label> }
}

fn error(script: &Script) -> Html {
    html! {
        if let Some(error) = &script.menu.error {
            <p class="problem error" role="alert">{ prose(error) }</p>
        }
    }
}
