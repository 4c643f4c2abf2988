//! The plan before writing, and the report after it.

use perigee_flasher::{Decision, Outcome, Plan, PlanStep, Report, Stage, Target};
use perigee_protocol::Hex;
use yew::prelude::*;

use crate::{state::State, views::widgets::*};

pub(super) fn view(state: &State) -> Html {
    match (state.connection.course.stage(), state.connection.course.report()) {
        (Stage::Reviewing(plan), _) => {
            html! { <Arrival>{ pending(plan, state.connection.course.is_ready()) }</Arrival> }
        }
        (_, Some(report)) => outcome(state, report),
        (_, None) => Html::default(),
    }
}

#[derive(PartialEq, Properties)]
struct ArrivalProps {
    children: Html,
}

/// Takes the focus as it appears, which also brings it into view from anywhere in the tab.
#[function_component]
fn Arrival(props: &ArrivalProps) -> Html {
    use_effect_with((), |()| crate::dom::focus("plan"));
    html! { <div id="plan" role="group" aria-label="Plan" tabindex="-1">{ props.children.clone() }</div> }
}

fn pending(plan: &Plan, is_ready: bool) -> Html {
    let step = |step: &PlanStep| {
        group([
            step.words.as_str().into(),
            when_some(
                step.caution,
                |why| html! { <span class="hard"><b>{ "Caution. " }</b>{ why }</span> },
            ),
            span("wire", &Hex(&step.all_bytes()).to_string()),
        ])
    };
    let has_settings = plan.steps().iter().any(|step| step.setting.is_some());
    block(
        "card asking",
        vec![
            text("", &format!("This will be written to the {}.", plan.target())),
            when(plan.target().found.is_none(), || text("problem warning", Target::UNVERIFIED)),
            list("plan", plan.steps().iter().map(step).collect()),
            when(!has_settings, || note("No setting is ticked, so there is nothing to store.")),
            row([
                main_button("Confirm", has_settings && is_ready, |state| {
                    state.connection.decide(Decision::Confirm)
                }),
                button("Go back", true, |state| {
                    state.connection.decide(perigee_flasher::Decision::GoBack)
                }),
            ]),
        ],
    )
}

fn outcome(state: &State, report: &Report) -> Html {
    let step = |(words, outcome): &(String, Outcome)| {
        let class = match outcome {
            Outcome::Verified => "tag good",
            Outcome::Sent => "tag",
            _ => "tag bad",
        };
        group([span(class, outcome.label()), format!(" {words}").into()])
    };
    let has_keys =
        state.connection.target().is_some_and(|it| it.found.is_some() && it.model.keypad.rows > 0);
    let listening = state.config.listening;
    block(
        "card",
        vec![
            list("plan", report.steps.iter().map(step).collect()),
            note(
                "Most settings cannot be read back: “sent” means that the display took the bytes and stayed in step, as far as it answers. Switch it off and on to see its startup screen.",
            ),
            when(has_keys, || {
                row([
                    toggle("Test the keys", listening, move |state| {
                        state.set_listening(!listening)
                    }),
                    remark(&state.config.key_remark),
                ])
            }),
        ],
    )
}
