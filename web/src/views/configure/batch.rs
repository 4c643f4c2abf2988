//! The same profile for one display after another.

use perigee_flasher::Decision;
use yew::prelude::*;

use crate::{port, state::State, views::widgets::*};

const HOW: &str = "After a write, plug in the next unit and press Next display. The count replaces the last run of # in the customer data, or is added to its end; a serial number goes up by one.";

pub(super) fn view(state: &State) -> Html {
    let batch = state.connection.course.batch();
    let can_go_on = !state.connection.course.is_busy() && !batch.results().is_empty();
    let counting = {
        checkbox("Count the units", batch.next_number().is_some(), |state, on| {
            set_counter(state, on.then_some(1))
        })
    };
    let next_number = when_some(batch.next_number(), |count| {
        let set = |state: &mut State, count: i32| set_counter(state, Some(count as u32));
        labelled(
            "Next number",
            number("Next number", "number", count as i32, (0, 999_999_999), set),
        )
    });
    let controls = row([button("Next display", can_go_on, next_display), counting, next_number]);
    let results = batch.results().iter().map(|result| result.as_str().into()).collect();
    section("One display after another", vec![controls, note(HOW), list("results", results)])
}

fn next_display(state: &mut State) {
    state.connection.decide(Decision::NextUnit(state.config.profile.clone().into()));
    if state.connection.demo.is_some() { port::connect_demo(state) } else { port::connect(state) }
}

fn set_counter(state: &mut State, counter: Option<u32>) {
    state.connection.decide(Decision::CountFrom(counter));
}
