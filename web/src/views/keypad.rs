//! A model's keys, laid out as they are on the hardware.

use perigee_protocol::{Feature, Key, Model, Step};
use yew::prelude::*;

use super::widgets::{arrow_target, tab_stop};
use crate::{dom, state::State, store};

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

/// The grid, with each fitted key drawn by `key`, which gets its place in the keymap and its class.
pub(super) fn grid(
    model: &Model,
    label: &'static str,
    key: &dyn Fn(usize, Key, String) -> Html,
) -> Html {
    let keypad = model.keypad;
    let layout = if model.has(Feature::Panel) {
        "cross".into()
    } else {
        format!("across-{}", keypad.columns)
    };
    let keys = keypad.keys().enumerate().filter(|(_, it)| keypad.is_fitted(*it));
    html! {
        <div class={format!("keypad {layout}")} role="group" aria-label={label}>
            { for keys.map(|(index, it)| key(index, it, format!("key key-{index}"))) }
        </div>
    }
}

pub(super) fn key_name(model: &Model, index: usize, key: Key) -> String {
    match PANEL.get(index).filter(|_| model.has(Feature::Panel)) {
        Some((name, _)) => format!("{name} key"),
        None => format!("Key at row {}, column {}", key.row, key.column),
    }
}

/// A key's code as a character, or in hex if it has none.
pub(super) fn legend(code: u8) -> String {
    if code.is_ascii_graphic() { char::from(code).into() } else { format!("{code:02X}") }
}

/// The keys of the module's face, which act on the display that it shows.
pub(super) fn live(state: &State, model: &'static Model) -> Html {
    let is_panel = model.has(Feature::Panel);
    let stop = Some(state.focused_key)
        .filter(|&key| model.keypad.is_fitted(key))
        .unwrap_or(Key { row: 1, column: 1 });
    grid(model, "Keypad", &|index, key, class| {
        let code = || state.stage().read(|display| display.settings().key_codes(model, index).0);
        let keyboard = move |event: KeyboardEvent, act: fn(Key)| {
            let arrow = PANEL
                .iter()
                .position(|(name, _)| is_panel && event.key().strip_prefix("Arrow") == Some(name));
            let own = matches!(event.key().as_str(), " " | "Enter").then_some(index);
            if let Some(key) = arrow.or(own).and_then(|index| model.keypad.keys().nth(index)) {
                event.prevent_default();
                act(key);
            } else if event.type_() == "keydown" {
                move_focus(&event, model, index);
            }
        };
        let (name, legend) = (key_name(model, index, key), legend(code()));
        let (label, legend) = if is_panel {
            (name, PANEL[index].1.into())
        } else {
            (format!("{legend}, {name}"), legend)
        };
        html! {
            <button id={format!("key-{index}")} {class} aria-label={label} tabindex={tab_stop(is_panel || key == stop)}
                onpointerdown={move |_| press(key)} onpointerup={move |_| release(key)} onpointerleave={move |_| release(key)}
                onkeydown={move |event| keyboard(event, press)} onkeyup={move |event| keyboard(event, release)}
                onblur={move |_| release(key)}
                // Assistive technology clicks without pressing.
                onclick={move |event: MouseEvent| if event.detail() == 0 { press(key); release(key) }}>
                { legend }
            </button>
        }
    })
}

fn move_focus(event: &KeyboardEvent, model: &Model, index: usize) {
    let next = arrow_target(event, index, model.keypad.columns.into(), model.keypad.places());
    if let Some((next, key)) = next.and_then(|next| Some((next, model.keypad.keys().nth(next)?))) {
        store::update_quietly(|state| state.focused_key = key);
        dom::focus(&format!("key-{next}"));
        store::redraw();
    }
}

fn press(key: Key) {
    store::read(|state| state.operate(&Step::Press(key)));
}

fn release(key: Key) {
    store::read(|state| state.release(key));
}
