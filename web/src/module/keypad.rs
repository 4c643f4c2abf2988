//! A model's keys, laid out as they are on the hardware.

use perigee_emulator::Settings;
use perigee_protocol::{Feature, Key, Model};
use perigee_render::face::{KeyCap, Plate, key_name, legend};
use yew::prelude::*;

use super::mount::Mount;
use crate::{
    request::{Effect, use_ask},
    ui::{arrow_target, dom, tab_stop},
};

/// What the keys are for.
#[derive(Clone, PartialEq)]
pub(crate) enum Keys {
    /// They act on the display.
    Live,
    /// They show their codes, and one can be picked to be edited.
    Picking {
        picked: Option<usize>,
        on_pick: Callback<usize>,
    },
    /// They only show their codes.
    Chart,
    Idle,
}

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) model: &'static Model,
    pub(crate) settings: Settings,
    pub(crate) keys: Keys,
    /// The key that the owner is asked to press.
    #[prop_or_default]
    pub(crate) asked: Option<Key>,
    pub(crate) label: &'static str,
}

/// The keys on a plate of their own.
#[function_component]
pub(crate) fn Keypad(props: &Props) -> Html {
    let plate = Plate::keypad(props.model).unwrap_or_default();
    html! { <Mount {plate} class={classes!("keypad")}><KeyCaps ..props.clone() /></Mount> }
}

/// The keys, for a [`Mount`] to put in their places.
#[function_component]
pub(super) fn KeyCaps(props: &Props) -> Html {
    let ask = use_ask();
    let stop = use_state_eq(|| 0);
    let draw = |cap| key_cap(cap, props, &stop, ask.reform(Into::into));
    html! {
        <div role="group" aria-label={props.label}>
            { for Plate::keypad(props.model).unwrap_or_default().keys.into_iter().map(draw) }
        </div>
    }
}

/// `stop` is the key that Tab stops at.
fn key_cap(
    cap: KeyCap,
    props: &Props,
    stop: &UseStateHandle<usize>,
    perform: Callback<Effect>,
) -> Html {
    let KeyCap { key, index, name, symbol, .. } = cap;
    let model = props.model;
    let code = legend(props.settings.key_codes(model, index).0);
    let (label, legend) = match (&props.keys, symbol) {
        (Keys::Live | Keys::Idle, Some(symbol)) => (name, symbol.into()),
        _ => (format!("{code}, {name}"), code),
    };
    let class = if props.asked == Some(key) { "key mounted asked" } else { "key mounted" };
    let (is_picked, on_pick) = match &props.keys {
        Keys::Chart | Keys::Idle => {
            return html! { <span {class} role="img" aria-label={label}>{ legend }</span> };
        }
        Keys::Picking { picked, on_pick } => (Some(*picked == Some(index)), on_pick.clone()),
        Keys::Live => (None, Callback::noop()),
    };
    let is_live = props.keys == Keys::Live;
    let onclick = {
        let perform = perform.clone();
        move |event: MouseEvent| {
            on_pick.emit(index);
            // Assistive technology clicks without pressing.
            if event.detail() == 0 {
                perform.emit(Effect::Press(key));
                perform.emit(Effect::Release(key));
            }
        }
    };
    let keyboard = |effect: fn(Key) -> Effect| {
        let perform = perform.clone();
        let stop = stop.setter();
        move |event: KeyboardEvent| {
            if is_live && let Some(key) = pressed_by(&event, model, key) {
                event.prevent_default();
                perform.emit(effect(key));
            } else if event.type_() == "keydown"
                && let Some(next) =
                    arrow_target(&event, index, model.keypad.columns.into(), model.keypad.places())
            {
                stop.set(next);
                dom::focus(&format!("key-{next}"));
            }
        }
    };
    let release = perform.reform(move |()| Effect::Release(key));
    let is_stop = model.has(Feature::Panel) || index == **stop % model.keypad.places();
    html! {
        <button id={format!("key-{index}")} {class} aria-label={label} aria-pressed={is_picked.map(|it| it.to_string())}
            tabindex={tab_stop(is_stop)} {onclick}
            onpointerdown={perform.reform(move |_| Effect::Press(key))} onpointerup={release.reform(|_| ())}
            onpointerleave={release.reform(|_| ())} onblur={release.reform(|_| ())}
            onkeydown={keyboard(Effect::Press)} onkeyup={keyboard(Effect::Release)}>{ legend }</button>
    }
}

/// The key that a key of the keyboard stands for, while `focused` has the focus.
fn pressed_by(event: &KeyboardEvent, model: &Model, focused: Key) -> Option<Key> {
    let name = event.key();
    let arrow = name.strip_prefix("Arrow").map(|way| format!("{way} key"));
    let named = model.keypad.keys().find(|&key| arrow == Some(key_name(model, key)));
    named.or(matches!(name.as_str(), " " | "Enter").then_some(focused))
}
