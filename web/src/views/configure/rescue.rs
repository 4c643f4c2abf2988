//! What to do when detection is silent, or wrong.

use perigee_flasher::{Advice, Decision, Failure, Remedy, Stage, Target};
use perigee_protocol::rate;
use yew::prelude::*;

use crate::{
    state::State,
    views::{model_picker, widgets::*},
};

pub(super) fn view(state: &State) -> Html {
    let (course, rescuing) = (&state.connection.course, state.config.rescuing);
    let is_silent = *course.stage() == Stage::Silent;
    let can_overrule =
        course.found().is_some() && !matches!(course.failure(), Some(Failure::Graphic(_)));
    let typed_rate = state.connection.typed_rate.map(|baud| baud.to_string()).unwrap_or_default();
    let name = |state: &mut State, model| state.connection.decide(Decision::NameModel(model));
    group([
        when(*course.stage() == Stage::NeedsPowerCycle, || {
            row([main_button("I have switched it off and on", true, |state| {
                state.connection.decide(Decision::PowerCycled)
            })])
        }),
        row([
            toggle("Rescue", rescuing, move |state| state.config.rescuing = !rescuing),
            labelled(
                "Rate to try first",
                field("Rate to try first", "number", &typed_rate, |state, text| {
                    state.connection.typed_rate =
                        text.trim().parse().ok().filter(|baud| (50..=3_000_000).contains(baud));
                    state.expect_rates();
                }),
            ),
            when(can_overrule && !course.is_busy(), || match course.target() {
                Some(target) => {
                    labelled("Treat it as", model_picker("Treat it as", target.model, name))
                }
                None => button(&format!("Treat it as the {}", state.model()), true, move |state| {
                    name(state, state.model())
                }),
            }),
        ]),
        when(rescuing || is_silent, || ladder(state)),
        when(is_silent, || unverified(state)),
    ])
}

fn ladder(state: &State) -> Html {
    let course = &state.connection.course;
    let rung = |remedy: Remedy| {
        if remedy == Remedy::Override && course.named_model().is_none() {
            let label = format!("It is the {}", state.model());
            return group([
                note("The manual override differs by model. Choose yours at the top of the page."),
                button(&label, true, |state| {
                    state.connection.decide(Decision::NameModel(state.model()))
                }),
            ]);
        }
        let is_next = matches!(course.advice(), Advice::Try { remedy: next, .. } if next == remedy);
        let make = if is_next { main_button } else { button };
        let is_free = state.connection.is_open() && !course.is_busy();
        group([
            row([
                make(remedy.title(), is_free, move |state: &mut State| {
                    state.connection.decide(Decision::Try(remedy))
                }),
                when(course.tried().contains(&remedy), || span("tag", "no answer")),
            ]),
            note(&remedy.explanation(course.named_model().unwrap_or(state.model()))),
        ])
    };
    block(
        "card",
        vec![
            text("", "Try these in order, from harmless to drastic."),
            list("ladder", Remedy::LADDER.into_iter().map(rung).collect()),
        ],
    )
}

fn unverified(state: &State) -> Html {
    let baud = state.connection.typed_rate.unwrap_or(rate::FACTORY);
    let go_on = button(
        &format!("Go on unverified: {} at {baud} baud", state.model()),
        true,
        move |state| {
            state.connection.decide(Decision::NameModel(state.model()));
            state.connection.decide(Decision::GoOnUnverified { baud });
        },
    );
    block("card", vec![text("", Target::UNVERIFIED), row([go_on])])
}
