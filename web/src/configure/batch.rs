//! One display after another.

use perigee_flasher::{Batch, Decision, Setting};
use yew::prelude::*;

use super::{Configure, panel::Props};
use crate::{
    request::{Request, use_ask},
    ui::{Checkbox, NumberField, Sends},
};

pub(super) const WHERE_THE_NUMBER_GOES: &str = "A unit's number goes in its memory, where a program can read it, and not on its screen. More settings takes a pattern for it, such as SN-###, or the first serial number.";

/// One display is no batch, so this is empty until the second.
pub(super) fn tally(batch: &Batch) -> Html {
    html! {
        <span class="tally">
            if batch.place() > 1 {
                <b>{ format!("Unit {}", batch.place()) }</b>
                { format!(" · {} done, {} failed", batch.done(), batch.failed()) }
            }
        </span>
    }
}

/// The finish's offer, and the writes so far.
#[function_component]
pub(super) fn MoreUnits(props: &Props) -> Html {
    let results = props.configure.course.batch().results();
    html! {
        <section class="short-cuts">
            <h2>{ "More displays like this one" }</h2>
            <p class="note">{ "Plug in the next, and press Set up another display. It gets the same plan." }</p>
            <Numbering ..props.clone() />
            if results.len() > 1 {
                <details>
                    <summary>{ "Each write so far" }</summary>
                    <ol class="plain-list">{ for results.iter().map(|result| html! { <li>{ result }</li> }) }</ol>
                </details>
            }
        </section>
    }
}

/// Gives each unit a number of its own, if the model has somewhere to keep one.
#[function_component]
pub(super) fn Numbering(Props { configure, .. }: &Props) -> Html {
    let batch = configure.course.batch();
    let decide = use_ask().reform(Request::Decide);
    let has_serial_number = Setting::SerialNumber.is_on(configure.model());
    if !has_serial_number && !Setting::CustomerData.is_on(configure.model()) {
        return Html::default();
    }
    let first = u32::try_from(batch.done() + 1).ok();
    html! {
        <div class="row">
            <Checkbox label="Number the units" checked={batch.next_number().is_some()}
                on_change={decide.reform(move |counts: bool| Decision::CountFrom(first.filter(|_| counts)))} />
            if let Some(number) = batch.next_number() {
                <label class="labelled">
                    <span>{ "Next number" }</span>
                    <NumberField label="Next number" value={number} range={0..=999_999_999} on_change={decide.reform(|it| Decision::CountFrom(Some(it)))} />
                </label>
                <span class="note">{ what_it_gets(configure, number) }</span>
            }
            if has_serial_number {
                <button onclick={decide.click(Decision::ForgetSerialNumbers)}>{ "Forget the numbers given" }</button>
            }
        </div>
    }
}

fn what_it_gets(configure: &Configure, number: u32) -> String {
    let unit = configure.profile.numbered(number);
    match (unit.serial_number, unit.customer_data) {
        (Some(serial), _) => format!("The next unit gets the serial number {serial}."),
        (_, Some(data)) if Setting::CustomerData.is_on(configure.model()) => format!(
            "The next unit gets the customer data “{data}”. To shape it, type a pattern such as SN-### as the customer data, under More settings."
        ),
        _ => "Give the first serial number under More settings.".into(),
    }
}

/// The offer beside the first unit's plan, which is made again to show the number.
pub(super) fn number_from_first(configure: &Configure, ask: &Callback<Request>) -> Html {
    let course = &configure.course;
    let has_place =
        configure.profile.serial_number.is_some() || Setting::CustomerData.is_on(configure.model());
    if !has_place || course.batch().place() > 1 || course.is_busy() || !course.cure().is_empty() {
        return Html::default();
    }
    let ask = ask.clone();
    let profile = configure.profile.clone();
    let on_change = Callback::from(move |counts: bool| {
        ask.emit(Request::Decide(Decision::CountFrom(counts.then_some(1))));
        ask.emit(Request::Decide(Decision::Review(profile.clone().into())));
    });
    html! { <Checkbox label="Number the units" checked={course.batch().next_number().is_some()} {on_change} /> }
}
