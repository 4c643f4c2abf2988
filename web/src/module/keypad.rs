//! A model's keys, laid out as they are on the hardware.

use perigee_emulator::Settings;
use perigee_protocol::{Feature, Key, Model};
use yew::prelude::*;

use crate::{
    shell::{Request, use_shell},
    ui::{arrow_target, dom, tab_stop},
};

/// The 1U panel's keys by their place in the matrix: name, and legend.
const PANEL: [(&str, &str); 9] = [
    ("Top left", ""),
    ("Up", "▲"),
    ("Right", "▶"),
    ("Left", "◀"),
    ("Centre", ""),
    ("", ""),
    ("Bottom left", ""),
    ("Down", "▼"),
    ("", ""),
];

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

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) model: &'static Model,
    pub(crate) settings: Settings,
    pub(crate) keys: Keys,
    pub(crate) label: &'static str,
}

#[function_component]
pub(crate) fn Keypad(props: &Props) -> Html {
    let (model, keypad, shell) = (props.model, props.model.keypad, use_shell());
    // The key that Tab stops at.
    let stop = use_state_eq(|| 0);
    let is_panel = model.has(Feature::Panel);
    let draw = |(index, key): (usize, Key)| {
        let (name, code) = (key_name(model, key), legend(props.settings.key_codes(model, index).0));
        let (label, legend) = match props.keys {
            Keys::Live | Keys::Idle if is_panel => (name, PANEL[index].1.into()),
            _ => (format!("{code}, {name}"), code),
        };
        let class = format!("key key-{index}");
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
    let layout = if is_panel { "cross".into() } else { format!("across-{}", keypad.columns) };
    html! {
        <div class={classes!("keypad", layout)} role="group" aria-label={props.label}>
            { for keypad.keys().enumerate().filter(|(_, key)| keypad.is_fitted(*key)).map(draw) }
        </div>
    }
}

/// The key that a key of the keyboard stands for, while `focused` has the focus.
fn pressed_by(event: &KeyboardEvent, model: &Model, focused: Key) -> Option<Key> {
    let name = event.key();
    let arrow = PANEL.iter().position(|(own, _)| name.strip_prefix("Arrow") == Some(own));
    match arrow.filter(|_| model.has(Feature::Panel)) {
        Some(index) => model.keypad.keys().nth(index),
        None => matches!(name.as_str(), " " | "Enter").then_some(focused),
    }
}

pub(crate) fn key_name(model: &Model, key: Key) -> String {
    match model.keypad.index(key).filter(|_| model.has(Feature::Panel)) {
        Some(index) => format!("{} key", PANEL[index].0),
        None => format!("Key at row {}, column {}", key.row, key.column),
    }
}

/// A key's code as a character, or in hex if it has none.
pub(crate) fn legend(code: u8) -> String {
    if code.is_ascii_graphic() { char::from(code).into() } else { format!("{code:02X}") }
}
