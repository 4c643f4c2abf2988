//! One display after another.

use perigee_flasher::{Batch, Decision, Setting};
use yew::prelude::*;

use super::panel::Props;
use crate::{
    request::{Request, use_ask},
    ui::{Checkbox, NumberField, Sends},
};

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
    let how = if has_serial_number {
        "The serial number goes up by one for each unit."
    } else {
        "The number replaces the last run of # in the customer data, or is added to its end."
    };
    html! {
        <div class="row">
            <Checkbox label="Number the units" checked={batch.next_number().is_some()}
                on_change={decide.reform(move |counts: bool| Decision::CountFrom(first.filter(|_| counts)))} />
            if let Some(number) = batch.next_number() {
                <label class="labelled">
                    <span>{ "Next number" }</span>
                    <NumberField label="Next number" value={number} range={0..=999_999_999} on_change={decide.reform(|it| Decision::CountFrom(Some(it)))} />
                </label>
                <span class="note">{ how }</span>
            }
            if has_serial_number {
                <button onclick={decide.click(Decision::ForgetSerialNumbers)}>{ "Forget the numbers given" }</button>
            }
        </div>
    }
}
