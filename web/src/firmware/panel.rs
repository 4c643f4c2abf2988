//! What takes the editor's place while a sketch runs, and its consoles under the module.

use yew::prelude::*;

use super::{
    Action, Firmware, Rewiring, Run, Trouble, inputs,
    messages::{Console, can_run_at},
    wiring,
};
use crate::{
    place::Place,
    request::{Effect, Purpose, Request, use_ask},
    ui::{FileButton, Sends, Shared, prose},
};

const WARNINGS_LISTED: usize = 5;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) firmware: Shared<Firmware>,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Panel(Props { firmware, act }: &Props) -> Html {
    let ask = use_ask();
    // The editor that the button brings back takes the focus from it.
    let close = {
        let act = act.clone();
        let ask = ask.clone();
        move |_| {
            act.emit(Action::Close);
            ask.emit(Effect::FocusEditor.into());
        }
    };
    html! {
        <div class="sheets firmware">
            <div class="row toolbar">
                <button onclick={close}>{ "Back to my script" }</button>
                <FileButton label="Open file" on_choose={ask.reform(|file| Effect::Read(file, Purpose::Any).into())} />
            </div>
            { for firmware.trouble.iter().map(|it| trouble(it, act)) }
            if let Some(run) = &firmware.run {
                { board(firmware, run, act, &ask) }
                { inputs::view(firmware, &run.news, act) }
                <wiring::Form model={run.load.model} wiring={run.load.wiring.clone()} ports={run.news.ports.clone()} {act} />
            } else if let Some(load) = firmware.asked.back() {
                <p class="note">{ format!("Starting {}…", load.name) }</p>
            }
        </div>
    }
}

fn trouble(trouble: &Trouble, act: &Callback<Action>) -> Html {
    match trouble {
        Trouble::Refused(why) => html! { <p class="problem error" role="alert">{ prose(why) }</p> },
        Trouble::Failed { why, load } => html! {
            <div class="problem error" role="alert">
                <p>{ format!("The simulated board could not load {}. ", load.name) }{ prose(why) }</p>
                <button onclick={act.click(Action::TryAgain)}>{ "Try again" }</button>
            </div>
        },
    }
}

fn board(firmware: &Firmware, run: &Run, act: &Callback<Action>, ask: &Callback<Request>) -> Html {
    let is_paused = firmware.is_paused;
    let slow_speed = run.news.speed.filter(|&speed| speed < 1.0 && !is_paused);
    html! {
        <section aria-label="Sketch">
            <h2>{ &run.load.name }</h2>
            <p aria-live="polite">{ &run.news.summary }</p>
            { problems(run, act) }
            <div class="row">
                <button onclick={act.click(Action::TogglePause)}>{ if is_paused { "Resume" } else { "Pause" } }</button>
                <button onclick={act.click(Action::Reset)}>{ "Reset" }</button>
                <button onclick={ask.click(Request::Go(Place::Inspector))}>{ "Inspect" }</button>
            </div>
            <p class="note pace">
                if let Some(speed) = slow_speed {
                    { format!("Slower than real time: about {}% of its speed.", (speed * 100.0).round() as u32) }
                }
            </p>
        </section>
    }
}

fn problems(Run { load, news, .. }: &Run, act: &Callback<Action>) -> Html {
    let warning = |words| html! { <p class="problem warning">{ prose(&format!("{words}.")) }</p> };
    let remedy = |words: String, change| {
        html! { <button class="main" onclick={act.click(Action::Rewire(change))}>{ words }</button> }
    };
    let wanted_baud = news.wanted_baud.filter(|&baud| can_run_at(load.model, baud));
    let wanted_address = news.wanted_address.filter(|_| load.model.has_i2c());
    html! {
        <div class="findings" aria-live="polite">
            if let Some(baud) = wanted_baud {
                { remedy(format!("Set the display to {baud} baud"), Rewiring::Baud(Some(baud))) }
            }
            if let Some(address) = wanted_address {
                { remedy(format!("Set the display to address {address:#04X}"), Rewiring::Address(Some(address))) }
            }
            if let Some(problem) = &news.problem {
                <p class="problem error">{ prose(problem) }</p>
            }
            { for news.warnings.iter().take(WARNINGS_LISTED).map(warning) }
            if let more @ 1.. = news.warnings.len().saturating_sub(WARNINGS_LISTED) {
                <p class="note">{ format!("And {more} more warnings.") }</p>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ConsolesProps {
    pub(crate) firmware: Shared<Firmware>,
}

/// The text on each port that the display is not on.
#[function_component]
pub(crate) fn Consoles(ConsolesProps { firmware }: &ConsolesProps) -> Html {
    let Some(run) = &firmware.run else { return Html::default() };
    let console = |Console { port, text }: &Console| {
        let label = format!("Console on {port}");
        html! {
            <div class="console">
                <p class="note">{ &label }</p>
                <pre class="listing" role="region" aria-label={label.clone()} tabindex="0">{ text }</pre>
            </div>
        }
    };
    run.news.consoles.iter().map(console).collect()
}
