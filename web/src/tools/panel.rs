//! The Tools tab.

use std::rc::Rc;

use perigee_browser::SerialPort;
use perigee_emulator::{Steps, Warning};
use perigee_flasher::{Course, Decision, Ending, Review, Stage, Thermometer, checkup};
use perigee_protocol::{
    Feature, Glass, Hex, Id, Model, Step,
    one_wire::{Celsius, MAX_DEVICES},
    rate,
};
use perigee_script::describe;
use yew::prelude::*;

use super::{Action, Tools, checkup::Question};
use crate::{
    request::{Effect, Request, use_ask},
    ui::{Arrival, Checkbox, NumberField, Picker, Sends, Shared, prose},
};

const COMMANDS_LISTED: usize = 50;
/// A probe's slider moves in half degrees, from the coldest that a probe can measure.
const COLDEST_IN_HALVES: i32 = -110;

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) tools: Shared<Tools>,
    pub(crate) course: Rc<Course>,
    pub(crate) model: &'static Model,
    pub(crate) glass: Glass,
    /// The script's, unless it has errors.
    pub(crate) steps: Option<Steps>,
    /// The simulator's latest.
    pub(crate) warnings: Vec<(Warning, usize)>,
    /// What the display has sent.
    pub(crate) children: Html,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Panel(props: &Props) -> Html {
    let Props { tools, course, act, .. } = props;
    let start = course
        .target()
        .filter(|it| course.is_ready() && !checkup::checks(it.model).is_empty())
        .map(|it| act.click(Action::StartCheckup(it.clone())));
    html! {
        <div class="sheets">
            <Sending ..props.clone() />
            <section>
                <h2>{ "Check my display" }</h2>
                <p class="note">{ "Where the manuals are silent or conflict, the simulator assumes. This tries those assumptions on your display, and saves nothing." }</p>
                <div class="row"><button disabled={start.is_none()} onclick={start}>{ "Start the check" }</button></div>
                if let Some(checkup) = &tools.checkup {
                    <Question checkup={checkup.clone()} glass={props.glass} {act} />
                }
            </section>
            if props.model.has(Feature::OneWire) {
                <Thermometers ..props.clone() />
            }
            <Acting ..props.clone() />
        </div>
    }
}

#[function_component]
fn Sending(Props { tools, course, model, steps, children, act, .. }: &Props) -> Html {
    let ask = use_ask();
    let send = steps.clone().filter(|_| course.is_ready()).map(|steps| {
        let ask = ask.clone();
        Callback::from(move |_| {
            ask.emit(Request::StopFollowingScript);
            ask.emit(Request::Run);
            ask.emit(Request::Decide(Decision::Send(steps.to_vec())));
        })
    });
    html! {
        <section>
            <h2>{ "Send the script to the display" }</h2>
            <div class="row">
                <button class="main" disabled={send.is_none()} onclick={send}>{ "Send the script" }</button>
                if course.target().is_some() {
                    <Checkbox label="Send as I type" checked={tools.follows_script} on_change={act.reform(Action::FollowScript)} />
                }
            </div>
            <p class="note">{ "You are asked before anything saves, locks or changes the rate. Sending as you type leaves all of that out." }</p>
            if let Some(words) = following(course) {
                <div class="row">
                    <span class="note">{ words }</span>
                    <button onclick={ask.click(Request::Decide(Decision::Send(Vec::new())))}>{ "Stop following" }</button>
                </div>
            }
            if let Stage::Consenting(review) = course.stage() {
                { consent(review, model, &ask.reform(Request::Decide)) }
            }
            { children.clone() }
        </section>
    }
}

/// What the script that was sent goes on doing.
fn following(course: &Course) -> Option<&'static str> {
    let Some(Ending::Sent(review)) = course.ending() else { return None };
    if review.follows_keys() {
        return Some(
            "The script's screens follow the display's own keys, until anything else is sent.",
        );
    }
    review.is_live().then_some(
        "The display follows the script while this page is open, until anything else is sent.",
    )
}

fn consent(review: &Review, model: &'static Model, decide: &Callback<Decision>) -> Html {
    let line = |bytes| html! { <li><code>{ describe(&Step::Send(bytes), model) }</code></li> };
    let count = review.lasting_bytes().count();
    html! {
        <div class="card asking">
            <Arrival title="These commands outlast the script">
                { for review.cautions().map(|it| html! { <p class="problem warning">{ prose(it) }</p> }) }
                <ol class="plain-list">{ for review.lasting_bytes().take(COMMANDS_LISTED).map(line) }</ol>
                if count > COMMANDS_LISTED {
                    <p class="note">{ format!("These are the first {COMMANDS_LISTED} of {count}.") }</p>
                }
                <div class="row">
                    <button class="main" onclick={decide.click(Decision::Confirm)}>{ "Send all of it" }</button>
                    <button onclick={decide.click(Decision::SendOnlyHarmless)}>{ "Send without them" }</button>
                    <button onclick={decide.click(Decision::GoBack)}>{ "Send nothing" }</button>
                </div>
            </Arrival>
        </div>
    }
}

#[function_component]
fn Thermometers(Props { course, steps, .. }: &Props) -> Html {
    let ask = use_ask();
    let has_bus = course
        .target()
        .is_some_and(|it| it.found.is_some() && Id::OneWireSearch.spec().is_on(it.model));
    let temperature = |number| probe_temperature(steps.as_ref()?, number);
    let free =
        (1..=MAX_DEVICES).find(|&number| temperature(number).is_none()).filter(|_| steps.is_some());
    let add = free
        .map(|number| ask.click(Request::SetProbe { number, sixteenths_celsius: Some(21 * 16) }));
    html! {
        <section>
            <h2>{ "1-Wire thermometers" }</h2>
            <div class="row">
                <button disabled={!has_bus || !course.is_ready()} onclick={ask.click(Request::Decide(Decision::ReadThermometers))}>
                    { "Read the real probes" }
                </button>
                <button disabled={add.is_none()} onclick={add}>{ "Add a virtual probe" }</button>
            </div>
            if let Some(Ending::Measured(found)) = course.ending() {
                <ol class="plain-list">{ for found.iter().map(real_probe) }</ol>
                if found.is_empty() {
                    <p class="note">{ "No device answered on the display's bus." }</p>
                }
            }
            { for (1..=MAX_DEVICES).filter_map(|number| Some(virtual_probe(number, temperature(number)?, &ask))) }
        </section>
    }
}

/// What the script leaves a probe at, in sixteenths of a degree, if it leaves it on the bus.
fn probe_temperature(steps: &Steps, probe: u8) -> Option<i16> {
    for step in steps.iter().rev() {
        if let Step::Probe { number, sixteenths_celsius } = *step
            && number == probe
        {
            return sixteenths_celsius;
        }
    }
    None
}

fn virtual_probe(number: u8, sixteenths: i16, ask: &Callback<Request>) -> Html {
    let set = move |position: u32| Request::SetProbe {
        number,
        sixteenths_celsius: Some((position as i32 + COLDEST_IN_HALVES) as i16 * 8),
    };
    html! {
        <div class="scrubber">
            <span>{ format!("Probe {number}") }</span>
            <NumberField label={format!("Probe {number}, in half degrees above the coldest")} kind="range" range={0..=360}
                value={(i32::from(sixteenths / 8) - COLDEST_IN_HALVES) as u32} on_change={ask.reform(set)} />
            <span class="reading">{ format!("{} °C", Celsius(sixteenths)) }</span>
            <button onclick={ask.click(Request::SetProbe { number, sixteenths_celsius: None })}>{ "Remove" }</button>
        </div>
    }
}

fn real_probe(Thermometer { address, sixteenths_celsius, doubt, .. }: &Thermometer) -> Html {
    html! {
        <li>
            { sixteenths_celsius.map(|it| format!("{} °C", Celsius(it))) }
            { doubt.map(|it| it.explanation()) }
            <code class="wire">{ Hex(address).to_string() }</code>
        </li>
    }
}

#[function_component]
fn Acting(Props { tools, warnings, act, .. }: &Props) -> Html {
    let ask = use_ask();
    let rates = Vec::from_iter([None].into_iter().chain(rate::STANDARD.map(Some)));
    let options = Vec::from_iter(
        rates
            .iter()
            .map(|it| it.map_or("The simulator's rate".into(), |baud| format!("{baud} baud"))),
    );
    let selected = rates.iter().position(|rate| *rate == tools.chosen_rate).unwrap_or(0);
    let recording = tools.recording.clone();
    html! {
        <section>
            <h2>{ "Act as the display" }</h2>
            <p class="note">{ "Wire a microcontroller to a serial adapter. The simulator shows what it sends, and sends back replies and the keys that you press." }</p>
            <div class="row">
                <button disabled={SerialPort::availability().is_err()}
                    onclick={ask.click(if tools.is_acting() { Effect::StopActing.into() } else { Effect::StartActing(tools.chosen_rate).into() })}>
                    { if tools.is_acting() { "Stop acting" } else { "Act as the display" } }
                </button>
                if !tools.is_acting() {
                    <Picker label="Rate to listen at" {options} {selected} on_choose={act.reform(move |index: usize| Action::ChooseRate(rates[index]))} />
                    <button disabled={recording.bytes().is_empty()}
                        onclick={ask.reform(move |_| Request::InspectRecording(recording.bytes().into()))}>{ "Inspect what came" }</button>
                }
            </div>
            <p class={classes!("remark", tools.acting_error.map(|_| "bad"))} aria-live="polite">
                { tools.listening_at.map(|baud| format!("Listening at {baud} baud.")) }
                { tools.acting_error.map(|error| error.to_string()) }
            </p>
            if let Some((host, own)) = tools.suspected_rate.zip(tools.listening_at) {
                <div class="card asking" role="alert">
                    <p>{ format!("This looks like a host at {host} baud. A display at {own} would show the same garbage.") }</p>
                    <div class="row"><button class="main" onclick={ask.click(Effect::ActAt(host).into())}>{ format!("Listen at {host} baud") }</button></div>
                </div>
            }
            if tools.is_acting() {
                { for warnings.iter().map(|(it, times)| html! {
                    <p class="problem warning">{ prose(&format!("{it}.")) }{ (*times > 1).then(|| format!(" ({times} times)")) }</p>
                }) }
            }
        </section>
    }
}
