//! What to do when detection is silent, or wrong.

use perigee_flasher::{Failure, Plan, Remedy, Target};
use perigee_protocol::rate;
use yew::prelude::*;

use crate::{
    state::{State, connection::Job},
    views::{model_picker, widgets::*},
};

pub(super) fn view(state: &State) -> Html {
    let (connection, rescuing) = (&state.connection, state.config.rescuing);
    let can_overrule = connection
        .found
        .as_ref()
        .is_some_and(|found| !matches!(found.target(), Err(Failure::Graphic(_))));
    let typed_rate = connection.typed_rate.map(|baud| baud.to_string()).unwrap_or_default();
    group([
        row([
            toggle("Rescue", rescuing, move |state| state.config.rescuing = !rescuing),
            labelled(
                "Rate to try first",
                field("Rate to try first", "number", &typed_rate, |state, text| {
                    state.connection.typed_rate =
                        text.trim().parse().ok().filter(|baud| (50..=3_000_000).contains(baud));
                }),
            ),
            when(can_overrule && !connection.is_busy(), || match &connection.target {
                Some(target) => labelled(
                    "Treat it as",
                    model_picker("Treat it as", target.model, State::overrule),
                ),
                None => button(&format!("Treat it as the {}", state.model()), true, |state| {
                    state.overrule(state.model())
                }),
            }),
        ]),
        when(rescuing || connection.is_silent, || ladder(state)),
        when(connection.is_silent, || unverified(state)),
        cure(state),
    ])
}

fn ladder(state: &State) -> Html {
    let connection = &state.connection;
    let next = state.config.next_remedy();
    let rung = |remedy: Remedy| {
        let tag = if connection.remedy == Some(remedy) {
            span("tag good", "found it")
        } else {
            when(state.config.tried.contains(&remedy), || span("tag", "no answer"))
        };
        let class = if next == Some(remedy) && connection.found.is_none() { "main" } else { "" };
        let onclick = crate::store::on(move |state, _| state.connection.submit(Job::Find(remedy)));
        group([
            row([
                styled_button(
                    class,
                    remedy.title(),
                    connection.is_open && !connection.is_busy(),
                    onclick,
                ),
                tag,
            ]),
            note(&remedy.explanation(state.model())),
        ])
    };
    block(
        "card",
        vec![
            text(
                "",
                if connection.is_open {
                    "Try these in order, from harmless to drastic."
                } else {
                    "Choose the display's port first; then try these in order."
                },
            ),
            list("ladder", Remedy::LADDER.into_iter().map(rung).collect()),
            when(connection.demo.is_some(), || {
                note(
                    "For the demo display, first press Power cycle or Manual override, under the module.",
                )
            }),
        ],
    )
}

fn unverified(state: &State) -> Html {
    let baud = state.connection.typed_rate.unwrap_or(rate::FACTORY);
    block(
        "card",
        vec![
            text("", Target::UNVERIFIED),
            note(
                "It takes the model chosen at the top of the page, and the rate to try first. An Adafruit backpack starts at 9600.",
            ),
            row([button(
                &format!("Go on unverified: {} at {baud} baud", state.model()),
                !state.connection.is_busy(),
                move |state| state.go_on_unverified(baud),
            )]),
        ],
    )
}

fn cure(state: &State) -> Html {
    let connection = &state.connection;
    let rescued =
        connection.remedy.filter(|remedy| *remedy != Remedy::Scan).zip(connection.target.as_ref());
    let Some(plan) =
        rescued.and_then(|(remedy, target)| Plan::new(&remedy.lasting_cure(target), target).ok())
    else {
        return Html::default();
    };
    block(
        "card asking",
        vec![
            text(
                "",
                "The display answers again, but only until its next power-up. Take out any override jumper, and store the cure.",
            ),
            row([main_button("Make it last", connection.is_ready(), move |state| {
                state.config.pending = Some(plan.clone())
            })]),
        ],
    )
}
