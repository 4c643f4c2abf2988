//! The closing check, one question at a time. The module points at a key that is asked for.

use perigee_flasher::{
    Decision, Stage,
    help::{Answer, Help},
};
use perigee_protocol::Boot;
use yew::prelude::*;

use super::panel::Props;
use crate::{
    module::key_name,
    request::{Effect, Request, use_ask},
    ui::{Arrival, Sends},
};

const CYCLE_DEMO: &str = "Switch the demo off and on";

#[function_component]
pub(super) fn ClosingCheck(props: &Props) -> Html {
    let ask = use_ask();
    let course = &props.configure.course;
    let Some(Help { title, words, answers, glass, key, .. }) = course.question() else {
        return html! { <Arrival title="Looking for the display"><p>{ "This takes a few seconds." }</p></Arrival> };
    };
    let asks_power_cycle = answers.iter().any(|it| it.decision == Some(Decision::PowerCycled));
    let words = if props.is_demo && asks_power_cycle {
        "Only a power cycle shows what a display has kept. Perigee will then look for it, and ask what you see."
    } else {
        &words
    };
    let buttons = answers.into_iter().filter_map(|it| button(it, key.is_some(), props, &ask));
    html! {
        <Arrival {title}>
            if glass.is_some() && props.is_demo {
                <p>{ "Compare the demo display with what was written, below." }</p>
            } else if glass.is_some() {
                <p>{ "Compare your display with the one on this page." }</p>
            }
            if let Some(key) = key {
                <p class="asked-key" aria-live="polite">{ key_name(props.configure.model(), key) }</p>
            }
            if !words.is_empty() {
                <p>{ key.map(|_| "It is marked on the module. ") }{ words }</p>
            }
            <div class="row answers">
                { for buttons }
                if *course.stage() == Stage::Away {
                    <button onclick={ask.click(Request::Connect)}>{ "Choose its port" }</button>
                }
                if props.is_demo && glass.is_some() {
                    <button class="quiet" onclick={ask.click(Effect::PowerCycle(Boot::Normal).into())}>{ CYCLE_DEMO }</button>
                }
            </div>
        </Arrival>
    }
}

/// While a key is awaited, pressing it is the main answer, and no button is.
fn button(
    answer: Answer,
    awaits_key: bool,
    props: &Props,
    ask: &Callback<Request>,
) -> Option<Html> {
    let decision = answer.decision?;
    let class = match decision {
        Decision::PowerCycled | Decision::PassCheck if !awaits_key => "main",
        Decision::SkipCheck => "quiet last",
        _ => "",
    };
    // A demo has no switch but ours, and the report must not tell of a power cycle that never was.
    let cycles_demo = props.is_demo && decision == Decision::PowerCycled;
    let label = if cycles_demo { CYCLE_DEMO } else { answer.label };
    let ask = ask.clone();
    let onclick = move |_| {
        if cycles_demo {
            ask.emit(Effect::PowerCycle(Boot::Normal).into());
        }
        ask.emit(Request::Decide(decision.clone()));
    };
    Some(html! { <button {class} {onclick}>{ label }</button> })
}
