//! The keymap, edited on a picture of the keypad.

use perigee_flasher::{Keymap, KeymapPreset, Profile, Setting};
use perigee_protocol::Keypad;
use yew::prelude::*;

use crate::{
    state::State,
    store::on,
    views::{keypad, widgets::*},
};

pub(super) fn view(state: &State, shown: &Profile) -> Vec<Html> {
    let model = state.profile_target().model;
    let fits =
        |keymap: &&Keymap| [keymap.down.len(), keymap.up.len()] == [model.keypad.places(); 2];
    let keymap = shown
        .keymap
        .as_ref()
        .filter(fits)
        .cloned()
        .unwrap_or_else(|| KeymapPreset::Factory.keymap(model));
    let selected = state.config.key.min(keymap.down.len() - 1);
    let picture = keypad::grid(model, "Keymap", &|index, key, class| {
        let legend = keypad::legend(keymap.down[index]);
        html! {
            <button {class} aria-label={format!("{legend}, {}", keypad::key_name(model, index, key))} aria-pressed={(index == selected).to_string()}
                onclick={on(move |state, _| state.config.key = index)}>{ legend }</button>
        }
    });
    let code_field = |label: &'static str, codes: fn(&mut Keymap) -> &mut Vec<u8>| {
        let present = keypad::legend(codes(&mut keymap.clone())[selected]);
        let keymap = keymap.clone();
        labelled(
            label,
            field(label, "text", &present, move |state, text| {
                let mut keymap = keymap.clone();
                if let Some(code) = parse_code(text) {
                    codes(&mut keymap)[selected] = code;
                    state.edit_setting(Setting::Keymap, |it| it.keymap = Some(keymap));
                }
            }),
        )
    };
    let presets = KeymapPreset::ALL.into_iter().map(|preset| {
        button(preset.name(), true, move |state| {
            state.edit_setting(Setting::Keymap, |it| it.keymap = Some(preset.keymap(model)))
        })
    });
    let is_ambiguous = keymap.down.iter().chain(&keymap.up).any(|&code| Keypad::is_ambiguous(code));
    let (listening, answers) = (
        state.config.listening,
        state.connection.course.found().is_some() && state.connection.target().is_some(),
    );
    vec![block(
        "keymap",
        vec![
            picture,
            block(
                "readouts",
                vec![
                    row([
                        code_field("Press sends", |it| &mut it.down),
                        code_field("Release sends", |it| &mut it.up),
                    ]),
                    span("unit", "One character, or two hex digits."),
                    when(is_ambiguous, || {
                        text(
                            "problem warning",
                            "00 and codes above 7F are ambiguous when keys are polled.",
                        )
                    }),
                    row(presets),
                    when(answers, || {
                        row([
                            toggle("Learn from the display", listening, move |state| {
                                state.set_listening(!listening)
                            }),
                            remark(&state.config.key_remark),
                        ])
                    }),
                ],
            ),
        ],
    )]
}

fn parse_code(text: &str) -> Option<u8> {
    match text.as_bytes() {
        &[character] => Some(character),
        _ => u8::from_str_radix(text.trim().strip_prefix("0x").unwrap_or(text.trim()), 16).ok(),
    }
}
