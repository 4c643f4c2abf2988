//! A slider for each analogue pin that the sketch reads, and a button for each digital one.

use yew::prelude::*;

use super::{
    Action, Firmware,
    messages::{Button, News, Slider},
};
use crate::ui::NumberField;

const MAX_READING: u32 = 1023;

pub(super) fn view(firmware: &Firmware, news: &News, act: &Callback<Action>) -> Html {
    html! {
        <section aria-label="Inputs">
            <h2>{ "Inputs" }</h2>
            if news.sliders.is_empty() && news.buttons.is_empty() {
                <p class="note">{ "Each pin that the sketch reads gets a slider or a button here." }</p>
            }
            <div class="sliders">{ for news.sliders.iter().map(|it| slider(firmware, it, act)) }</div>
            <div class="row pins">{ for news.buttons.iter().map(|it| button(firmware, it, act)) }</div>
        </section>
    }
}

fn slider(firmware: &Firmware, slider: &Slider, act: &Callback<Action>) -> Html {
    let channel = slider.channel;
    let value = firmware.levels.get(&channel).copied().unwrap_or(slider.value);
    html! {
        <div key={channel} class="slider">
            <span>{ &slider.name }</span>
            <NumberField label={slider.name.clone()} kind="range" {value} range={0..=MAX_READING}
                on_change={act.reform(move |value| Action::Slide { channel, value })} />
            <code>{ value }</code>
        </div>
    }
}

/// It is down for as long as the pointer or a key is, or while Hold is ticked.
fn button(firmware: &Firmware, button: &Button, act: &Callback<Action>) -> Html {
    let pin = button.pin;
    let press = act.reform(move |()| Action::PressButton(pin));
    let release = act.reform(move |()| Action::ReleaseButton(pin));
    let onclick = {
        let press = press.clone();
        let release = release.clone();
        move |event: MouseEvent| {
            // Assistive technology clicks without pressing.
            if event.detail() == 0 {
                press.emit(());
                release.emit(());
            }
        }
    };
    html! {
        <div key={pin} class="pin">
            <button class={button.is_pressed.then_some("down")} {onclick}
                onpointerdown={press.reform(|_| ())} onpointerup={release.reform(|_| ())}
                onpointerleave={release.reform(|_| ())} onblur={release.reform(|_| ())}
                onkeydown={on_space_or_enter(&press)} onkeyup={on_space_or_enter(&release)}>{ &button.name }</button>
            <label class="check">
                <input type="checkbox" aria-label={format!("Hold {}", button.name)} checked={firmware.held.contains(&pin)}
                    onchange={act.reform(move |_| Action::ToggleHold(pin))} />
                { "Hold" }
            </label>
        </div>
    }
}

fn on_space_or_enter(then: &Callback<()>) -> Callback<KeyboardEvent> {
    let then = then.clone();
    Callback::from(move |event: KeyboardEvent| {
        if matches!(event.key().as_str(), " " | "Enter") {
            event.prevent_default();
            then.emit(());
        }
    })
}
