//! What a running display is saying, and its switches.

use perigee_protocol::{Boot, Family, Feature, Model};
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
    /// Whether the script has saved something that later runs will not start from.
    pub(crate) has_unkept_saves: bool,
    pub(crate) on_erase: Option<Callback<MouseEvent>>,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Readouts(props: &Props) -> Html {
    let Snapshot { model, baud, replies, .. } = &*props.snapshot;
    html! {
        <>
            <dl>
                { outputs(&props.snapshot) }
                { fact("Rate", baud.map_or("unknown".into(), |baud| format!("{baud} baud"))) }
                { fact("Replies", html! { <code role="log" aria-label="Replies">{ replies }</code> }) }
            </dl>
            <div class="row">
                <PowerSwitches model={props.snapshot.model} />
                if let Some(onclick) = &props.on_erase {
                    <button {onclick}>{ "Erase memory" }</button>
                }
            </div>
            if model.has(Feature::Panel) && model.family == Family::Newer {
                <Checkbox label="Invert the LEDs, as host programs do" checked={props.module.leds_inverted}
                    on_change={props.act.reform(Action::InvertLeds)} />
            }
            if props.has_unkept_saves {
                <p class="note">{ "Something was saved. A power cycle shows it, and keeps it for later runs." }</p>
            }
        </>
    }
}

/// The general-purpose outputs, as one entry of a `<dl>`.
pub(crate) fn outputs(Snapshot { model, settings, .. }: &Snapshot) -> Html {
    let gpos = (1..=model.gpos).map(|number| {
        let state = if settings.gpo(number) { "on" } else { "off" };
        html! { <span class={classes!("gpo", state)} role="img" aria-label={format!("GPO {number}: {state}")}>{ number }</span> }
    });
    fact("Outputs", html! { <div class="gpos">{ for gpos }</div> })
}

#[derive(PartialEq, Properties)]
pub(crate) struct SwitchesProps {
    pub(crate) model: &'static Model,
}

#[function_component]
pub(crate) fn PowerSwitches(SwitchesProps { model }: &SwitchesProps) -> Html {
    let ask = use_ask();
    html! {
        <>
            <button onclick={ask.click(Effect::PowerCycle(Boot::Normal).into())}>{ "Power cycle" }</button>
            if model.has(Feature::ManualOverride) {
                <button onclick={ask.click(Effect::PowerCycle(Boot::Override).into())}>{ "Manual override" }</button>
            }
        </>
    }
}
