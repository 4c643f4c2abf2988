//! One display after another.

use perigee_flasher::{Batch, Decision, Profile, Setting};
use yew::prelude::*;

use super::{Configure, Step, pages::customer_data, panel::Props};
use crate::{
    request::{Request, use_ask},
    ui::{Checkbox, NumberField, Sends},
};

/// The number that `profile` gives the unit in hand, as the unit will hold it.
pub(super) fn number_of_unit(profile: &Profile, batch: &Batch) -> Option<String> {
    let Some(number) = batch.next_number() else {
        return profile.serial_number.map(|it| it.to_string());
    };
    let unit = profile.numbered(number);
    unit.serial_number.map(|it| it.to_string()).or(unit.customer_data)
}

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
pub(super) fn Numbering(props: &Props) -> Html {
    let configure = &props.configure;
    let batch = configure.course.batch();
    let ask = use_ask();
    let step = configure.step();
    let has_serial_number = Setting::SerialNumber.is_on(configure.model());
    if !has_serial_number && !Setting::CustomerData.is_on(configure.model()) {
        return Html::default();
    }
    let count_from = {
        let ask = ask.clone();
        let configure = configure.clone();
        Callback::from(move |number| {
            ask.emit(Request::Decide(Decision::CountFrom(number)));
            if step == Step::Plan {
                ask.emit(configure.review());
            }
        })
    };
    // A plan is for the unit in hand, which may have been written before.
    let place = if step == Step::Plan { batch.place() } else { batch.done() + 1 };
    let first = u32::try_from(place).ok();
    html! {
        <div class="row numbering">
            <Checkbox label="Number the units" checked={batch.next_number().is_some()}
                on_change={count_from.reform(move |counts: bool| first.filter(|_| counts))} />
            if let Some(number) = batch.next_number() {
                // Among the settings, the customer data's own box is beside it.
                if !has_serial_number && step != Step::Settings {
                    <label class="labelled"><span>{ "Pattern" }</span>{ customer_data("Pattern", "SN-###", props) }</label>
                }
                <label class="labelled">
                    <span>{ "Next number" }</span>
                    <NumberField label="Next number" value={number} range={0..=999_999_999} on_change={count_from.reform(Some)} />
                </label>
                <p class="note">{ what_it_gets(configure, number) }{ unnumbered(configure) }</p>
            } else if configure.profile.customer_data.as_ref().is_some_and(|it| it.contains('#')) {
                <p class="note">{ "Without that, the customer data is written with its # signs." }</p>
            }
            if has_serial_number && step != Step::Plan {
                <button onclick={ask.click(Request::Decide(Decision::ForgetSerialNumbers))}>{ "Forget the numbers given" }</button>
            }
        </div>
    }
}

fn what_it_gets(configure: &Configure, number: u32) -> String {
    let unit = configure.profile.numbered(number);
    let which = if configure.step() == Step::Plan { "This" } else { "The next" };
    match (unit.serial_number, unit.customer_data) {
        (Some(serial), _) => format!("{which} unit gets the serial number {serial}."),
        (_, Some(data)) if Setting::CustomerData.is_on(configure.model()) => format!(
            "{which} unit gets the customer data “{data}”, which programs can read and its screen does not show. The number takes the place of ###."
        ),
        _ if configure.step() == Step::Settings => "Give the first serial number.".into(),
        _ => "Give the first serial number under More settings.".into(),
    }
}

/// For numbering that began after the write.
fn unnumbered(configure: &Configure) -> Option<String> {
    let place = configure.course.batch().place();
    let is_unnumbered = configure.step() == Step::Outcome && configure.written_number.is_none();
    is_unnumbered.then(|| format!(" Unit {place} has no number. To give it one, make {place} the next number, and write it again."))
}

/// Whether the plan is a first unit's, and has somewhere to put a number.
pub(super) fn can_number_from_first(configure: &Configure) -> bool {
    let course = &configure.course;
    let has_place =
        configure.profile.serial_number.is_some() || Setting::CustomerData.is_on(configure.model());
    has_place && course.batch().place() == 1 && course.cure().is_empty()
}
