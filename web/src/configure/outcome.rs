//! What follows a write: the closing check, and then what to do next.

use perigee_flasher::{Decision, Failure, Outcome, Report, Setting};
use yew::prelude::*;

use super::{Action, checking::ClosingCheck, panel::Props};
use crate::{
    request::{Effect, Request, use_ask},
    ui::{Arrival, Sends},
};

#[function_component]
pub(super) fn OutcomePage(props: &Props) -> Html {
    let Props { configure, act, .. } = props;
    let ask = use_ask();
    let course = &configure.course;
    let Some(report) = course.report() else { return Html::default() };
    let next_unit = {
        let ask = ask.clone();
        let profile = configure.profile.clone();
        move |_| {
            ask.emit(Request::Decide(Decision::NextUnit(profile.clone().into())));
            ask.emit(Request::Reconnect);
        }
    };
    let is_done = report.failure.is_none();
    html! {
        <>
            <div class={if course.is_checking() { "sheets dialogue checking" } else { "sheets" }}>
                if course.is_checking() {
                    <ClosingCheck ..props.clone() />
                } else {
                    { ending(report, &ask) }
                }
            </div>
            <div class="row footer">
                <button disabled={course.is_busy()} onclick={next_unit}>{ "Next display" }</button>
                <span class="next-step" />
                <button class={(!course.is_checking()).then_some("main")} onclick={act.click(Action::CloseOutcome)}>
                    { if is_done { "Back to the settings" } else { "Go on" } }
                </button>
            </div>
        </>
    }
}

fn ending(report: &Report, ask: &Callback<Request>) -> Html {
    let is_done = report.failure.is_none();
    let was_cut_short = !is_done && !matches!(report.failure, Some(Failure::Check(_)));
    html! {
        <Arrival title={if was_cut_short { "What happened" } else { "What to do next" }}>
            <ul class="plain-list">{ for advice(report).into_iter().map(|it| html! { <li>{ it }</li> }) }</ul>
            if !is_done {
                <div class="row">
                    <button onclick={ask.click(Effect::SaveReport(report.clone().into()).into())}>{ "Save a bug report" }</button>
                </div>
            }
            <details open={was_cut_short}>
                <summary>{ "Each step" }</summary>
                <ol class="plain-list">{ for report.steps.iter().map(step) }</ol>
                <p class="note">{ "Most settings cannot be read back. “Sent” means only that the bytes were written." }</p>
            </details>
        </Arrival>
    }
}

fn step((words, outcome): &(String, Outcome)) -> Html {
    let mood = match outcome {
        Outcome::Verified | Outcome::Proved | Outcome::LooksRight => "good",
        Outcome::Sent | Outcome::Skipped => "",
        _ => "bad",
    };
    html! { <li><span class={classes!("tag", mood)}>{ outcome.label() }</span>{ " " }{ words }</li> }
}

fn advice(report: &Report) -> Vec<String> {
    let Some(failure) = report.failure else {
        let mut advice = Vec::new();
        if report.wrote(Setting::Baud) {
            advice.push(format!("Set the programs that use it to {} baud.", report.baud));
        }
        advice.push("To use these settings again, go back to them and press Save profile.".into());
        return advice;
    };
    let again = match failure {
        Failure::Check(_) => {
            "Try the remedy above. If it does not help, save a report and attach it to a bug."
        }
        _ if failure.loses_display() => "Switch the display off and on, connect, and write again.",
        _ => "Writing again is safe.",
    };
    vec![again.into(), "Your changes are kept. Press Go on to return to them.".into()]
}
