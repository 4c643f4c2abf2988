//! What a running display is saying, and its switches. Each part shows once it matters, or
//! when the details are asked for.

use perigee_emulator::Settings;
use perigee_protocol::{Boot, Family, Feature};
use yew::prelude::*;

use super::{Action, Module, Snapshot};
use crate::{
    request::{Effect, use_ask},
    ui::{Checkbox, Sends, Shared, fact},
};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) snapshot: Shared<Snapshot>,
    pub(crate) module: Module,
    /// Whether the script switches an output at any time.
    pub(crate) uses_outputs: bool,
    /// The demo display has no other switch, so its own are always shown.
    pub(crate) is_demo: bool,
    /// Whether the script has saved something that later runs will not start from.
    pub(crate) has_unkept_saves: bool,
    pub(crate) on_erase: Option<Callback<MouseEvent>>,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Readouts(props: &Props) -> Html {
    let ask = use_ask();
    let Snapshot { model, baud, replies, settings, memory, .. } = &*props.snapshot;
    let factory = Settings::factory(model);
    let is_open = props.module.shows_details();
    let shows_outputs = is_open || props.uses_outputs || settings.gpos != factory.gpos;
    let has_leds = model.has(Feature::Panel) && model.family == Family::Newer;
    let is_out_of_reach =
        [settings, &memory.settings].iter().any(|it| !is_as_reachable(it, &factory));
    let shows_override = is_open || props.is_demo || is_out_of_reach;
    let shows_power = shows_override || props.has_unkept_saves || props.on_erase.is_some();
    html! {
        <div class="readouts">
            <dl>
                if shows_outputs {
                    { outputs(&props.snapshot) }
                }
                if is_open || settings.rate != factory.rate || memory.settings.rate != factory.rate {
                    { fact("Rate", baud.map_or("unknown".into(), |baud| format!("{baud} baud"))) }
                }
                if is_open || replies.is_some() {
                    { fact("Replies", html! {
                        <>
                            <code role="log" aria-label="Replies">{ replies.as_deref().unwrap_or("none yet") }</code>
                            <span class="note">{ " (what keys and queries send back, in hex)" }</span>
                        </>
                    }) }
                }
            </dl>
            if shows_outputs && has_leds {
                <Checkbox label="Invert the LEDs, as host programs do" checked={props.module.leds_inverted}
                    on_change={props.act.reform(Action::InvertLeds)} />
            }
            if shows_power {
                <div class="row">
                    <button onclick={ask.click(Effect::PowerCycle(Boot::Normal).into())}>{ "Power cycle" }</button>
                    if shows_override && model.has(Feature::ManualOverride) {
                        <button onclick={ask.click(Effect::PowerCycle(Boot::Override).into())}>{ "Manual override" }</button>
                    }
                    if let Some(onclick) = &props.on_erase {
                        <button {onclick}>{ "Erase memory" }</button>
                    }
                </div>
            }
            if props.has_unkept_saves {
                <p class="note">{ "Something was saved. A power cycle shows it, and keeps it for later runs." }</p>
            }
        </div>
    }
}

/// Whether a host finds the display where it would find a new one. If not, the override is of use.
fn is_as_reachable(settings: &Settings, factory: &Settings) -> bool {
    settings.rate == factory.rate
        && settings.i2c_address == factory.i2c_address
        && settings.replies == factory.replies
        && settings.lock == factory.lock
}

/// The general-purpose outputs, as one entry of a `<dl>`.
pub(crate) fn outputs(Snapshot { model, settings, .. }: &Snapshot) -> Html {
    let gpos = (1..=model.gpos).map(|number| {
        let state = if settings.gpo(number) { "on" } else { "off" };
        html! { <span class={classes!("gpo", state)} role="img" aria-label={format!("GPO {number}: {state}")}>{ number }</span> }
    });
    fact("Outputs", html! { <div class="gpos">{ for gpos }</div> })
}
