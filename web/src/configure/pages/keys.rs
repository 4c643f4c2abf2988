//! The keymap, edited on the module's own keypad.

use perigee_flasher::{KeymapPreset, Setting};
use perigee_protocol::Keypad;
use yew::prelude::*;

use crate::{
    configure::{
        Action, Configure,
        keymap::{self, Edge},
        panel::Props,
    },
    module::{Keys, key_name, legend},
    place::ConfigurePage,
    ui::{Field, Sends},
};

/// What the module's keys do beside the settings. None is marked until the owner turns to the keys.
pub(crate) fn keys(configure: &Configure, page: ConfigurePage, act: &Callback<Action>) -> Keys {
    let is_on_keys = page == ConfigurePage::Keys;
    if !is_on_keys && !Setting::Keymap.is_on(configure.model()) {
        return Keys::Idle;
    }
    let picked = is_on_keys.then(|| configure.keys.picked());
    Keys::Picking { picked, on_pick: act.reform(Action::PickKey) }
}

#[function_component]
pub(super) fn Page(props: &Props) -> Html {
    let configure = &props.configure;
    let model = props.configure.model();
    if !Setting::Keymap.is_on(model) {
        let why = if model.keypad.rows == 0 {
            "has no keypad"
        } else {
            "cannot store other codes for its keys"
        };
        return html! {
            <section>
                <h2>{ "Keys" }</h2>
                <div class="row"><p class="note">{ format!("The {model} {why}.") }</p><KeyTest ..props.clone() /></div>
            </section>
        };
    }
    let keymap = keymap::shown(&configure.profile, model);
    let picked = configure.keys.picked();
    let set_keymap = props.change(Setting::Keymap, |profile, keymap| profile.keymap = Some(keymap));
    let presets = KeymapPreset::suiting(model).iter().map(|preset| {
        let is_chosen = configure.profile.keymap == Some(preset.keymap(model));
        html! { <button aria-pressed={is_chosen.to_string()} onclick={set_keymap.click(preset.keymap(model))}>{ preset.name() }</button> }
    });
    let note = if keymap == KeymapPreset::Arrows.keymap(model) {
        "Up, Down, Left, Right, Enter, Menu and Back send their initials."
    } else {
        "Choose what they send, or click one key to change it."
    };
    let field = |label: &'static str, edge: Edge| {
        let value = legend(edge.codes(&mut keymap.clone())[picked]);
        let act = props.act.clone();
        let on_input = move |text: String| {
            if let Some(code) = keymap::parse_code(&text) {
                act.emit(Action::SetKeyCode(edge, code));
            }
        };
        html! { <label class="labelled code"><span>{ label }</span><Field {label} {value} {on_input} /></label> }
    };
    html! {
        <section>
            <h2>{ "Keys" }</h2>
            <div class="row">{ for presets }<KeyTest ..props.clone() /></div>
            <p class="note">{ note }</p>
            if props.page == ConfigurePage::Keys {
                <div class="row" role="group" aria-labelledby="picked-key">
                    <b id="picked-key">{ model.keypad.keys().nth(picked).map(|key| key_name(model, key)) }</b>
                    { field("Press sends", Edge::Press) }
                    { field("Release sends", Edge::Release) }
                    <span class="note">{ "One character, or two hex digits." }</span>
                </div>
            }
            if keymap.down.iter().chain(&keymap.up).any(|&code| Keypad::is_ambiguous(code)) {
                <p class="problem warning">{ "00 and codes above 7F are ambiguous when keys are polled." }</p>
            }
        </section>
    }
}

/// Says what a connected display's keys send, and picks each as it is pressed.
#[function_component]
fn KeyTest(Props { configure, act, .. }: &Props) -> Html {
    let model = configure.model();
    let is_testing = configure.keys.is_testing();
    let answers = configure.course.target().is_some_and(|target| target.found.is_some());
    html! {
        if answers && model.keypad.rows > 0 {
            <button class="quiet" aria-pressed={is_testing.to_string()} onclick={act.click(Action::TestKeys(!is_testing))}>{ "Test the keys" }</button>
            <p aria-live="polite">{ configure.keys.remark(model) }</p>
        }
    }
}
