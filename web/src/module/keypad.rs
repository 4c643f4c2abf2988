//! A model's keys, laid out as they are on the hardware.

use perigee_emulator::Settings;
use perigee_protocol::{Feature, Key, Model};
use perigee_render::face::{KeyCap, Plate, key_name, legend};
use yew::prelude::*;

use super::mount::Mount;
use crate::{
    shell::{Request, use_shell},
    ui::{arrow_target, dom, tab_stop},
};

/// What the keys are for.
#[derive(Clone, PartialEq)]
pub(crate) enum Keys {
    /// They act on the display.
    Live,
    /// They show their codes, and one is picked to be edited.
    Picking {
        picked: usize,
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
    let (model, keypad, shell) = (props.model, props.model.keypad, use_shell());
    // The key that Tab stops at.
    let stop = use_state_eq(|| 0);
    let is_panel = model.has(Feature::Panel);
    let draw = |KeyCap { key, index, name, symbol, .. }| {
        let code = legend(props.settings.key_codes(model, index).0);
        let (label, legend) = match (&props.keys, symbol) {
            (Keys::Live | Keys::Idle, Some(symbol)) => (name, symbol.into()),
            _ => (format!("{code}, {name}"), code),
        };
        let class = "key mounted";
        if matches!(props.keys, Keys::Chart | Keys::Idle) {
            return html! { <span {class} role="img" aria-label={label}>{ legend }</span> };
        }
        let ask = |request: fn(Key) -> Request| shell.reform(move |()| request(key));
        let (press, release) = (ask(Request::Press), ask(Request::Release));
        let (picked, on_pick) = match &props.keys {
            Keys::Picking { picked, on_pick } => (Some(*picked == index), on_pick.clone()),
            _ => (None, Callback::noop()),
        };
        let tap = shell.clone();
        let onclick = move |event: MouseEvent| {
            on_pick.emit(index);
            // Assistive technology clicks without pressing.
            if event.detail() == 0 {
                [Request::Press(key), Request::Release(key)]
                    .into_iter()
                    .for_each(|it| tap.emit(it));
            }
        };
        let keyboard = |request: fn(Key) -> Request| {
            let (shell, stop, is_live) = (shell.clone(), stop.setter(), picked.is_none());
            move |event: KeyboardEvent| match pressed_by(&event, model, key).filter(|_| is_live) {
                Some(key) => {
                    event.prevent_default();
                    shell.emit(request(key));
                }
                None if event.type_() == "keydown" => {
                    if let Some(next) =
                        arrow_target(&event, index, keypad.columns.into(), keypad.places())
                    {
                        stop.set(next);
                        dom::focus(&format!("key-{next}"));
                    }
                }
                None => {}
            }
        };
        html! {
            <button id={format!("key-{index}")} {class} aria-label={label} aria-pressed={picked.map(|it| it.to_string())}
                tabindex={tab_stop(is_panel || index == *stop % keypad.places())} {onclick}
                onpointerdown={press.reform(|_| ())} onpointerup={release.reform(|_| ())}
                onpointerleave={release.reform(|_| ())} onblur={release.reform(|_| ())}
                onkeydown={keyboard(Request::Press)} onkeyup={keyboard(Request::Release)}>{ legend }</button>
        }
    };
    html! {
        <div role="group" aria-label={props.label}>
            { for Plate::keypad(model).unwrap_or_default().keys.into_iter().map(draw) }
        </div>
    }
}

/// The key that a key of the keyboard stands for, while `focused` has the focus.
fn pressed_by(event: &KeyboardEvent, model: &Model, focused: Key) -> Option<Key> {
    let name = event.key();
    let arrow = name.strip_prefix("Arrow").map(|way| format!("{way} key"));
    let named = model.keypad.keys().find(|&key| arrow == Some(key_name(model, key)));
    named.or(matches!(name.as_str(), " " | "Enter").then_some(focused))
}
