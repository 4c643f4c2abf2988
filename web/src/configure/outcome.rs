//! The finish: what is now true of the display, the closing check, and the next unit.

use perigee_flasher::{Decision, Failure, Plan, Report, Setting};
use yew::prelude::*;

use super::{
    Action,
    batch::{self, MoreUnits},
    checking::ClosingCheck,
    panel::{Props, save_button},
    review::change,
};
use crate::{
    request::{Effect, Request, use_ask},
    ui::{Arrival, Sends},
};

#[function_component]
pub(super) fn OutcomePage(props: &Props) -> Html {
    let Props { configure, act, .. } = props;
    let ask = use_ask();
    let course = &configure.course;
    let (Some(report), Some(plan)) = (course.report(), configure.shown_plan()) else {
        return Html::default();
    };
    let next_unit = {
        let ask = ask.clone();
        let profile = configure.profile.clone();
        move |_| {
            ask.emit(Request::Decide(Decision::NextUnit(profile.clone().into())));
            ask.emit(Request::Reconnect);
        }
    };
    let is_done = report.failure.is_none();
    let is_checking = course.is_checking();
    let title = title(report, plan);
    html! {
        <>
            <div class={classes!("sheets", "dialogue", is_done.then_some("finish"), is_checking.then_some("checking"))}>
                if is_checking {
                    <section class="result"><h2>{ title }</h2>{ changes(report, plan) }</section>
                    <ClosingCheck ..props.clone() />
                } else {
                    <Arrival {title}>
                        { changes(report, plan) }
                        if let Some(failure) = report.failure {
                            <p>{ way_on(failure) }{ " Your changes are kept; press Go on to return to them." }</p>
                            <div class="row">
                                <button onclick={ask.click(Effect::SaveReport(report.clone().into()).into())}>{ "Save a bug report" }</button>
                            </div>
                        } else {
                            <p>
                                { "You can unplug it now." }
                                if report.wrote(Setting::Baud) {
                                    { format!(" Set the programs that use it to {} baud.", report.baud) }
                                }
                            </p>
                            <div class="row">{ save_button(configure, &ask) }<span class="note">{ "Keeps these settings in a file." }</span></div>
                        }
                    </Arrival>
                    <MoreUnits ..props.clone() />
                }
            </div>
            <div class="row footer">
                <button class={(!is_done && !is_checking).then_some("main")} onclick={act.click(Action::CloseOutcome)}>
                    { if is_done { "Back to the settings" } else { "Go on" } }
                </button>
                { batch::tally(course.batch()) }
                <button disabled={course.is_busy()} onclick={next_unit}>{ "Set up another display" }</button>
            </div>
        </>
    }
}

fn title(report: &Report, plan: &Plan) -> &'static str {
    match report.failure {
        Some(Failure::Check(_)) => "The check found something wrong",
        Some(_) => "The write did not finish",
        None if plan.target().found.is_none() => "Your settings are sent",
        None => "Your display is set up",
    }
}

/// After a failure every step matters, the preparation too.
fn changes(report: &Report, plan: &Plan) -> Html {
    let steps = plan.steps().iter().zip(&report.steps);
    let shown = steps.filter(|(step, _)| step.setting.is_some() || report.failure.is_some());
    html! { <ul class="review">{ for shown.map(|(_, (words, outcome))| change(words, Some(*outcome))) }</ul> }
}

fn way_on(failure: Failure) -> &'static str {
    match failure {
        Failure::Check(_) => {
            "Try the remedy above. If it does not help, save a report and attach it to a bug."
        }
        _ if failure.loses_display() => "Switch the display off and on, connect, and write again.",
        _ => "Writing again is safe.",
    }
}
