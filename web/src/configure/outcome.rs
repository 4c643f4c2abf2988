//! The finish: what is now true of the display, the closing check, and the next unit.

use perigee_flasher::{Decision, Failure, Outcome, Plan, Report, Setting};
use yew::prelude::*;

use super::{
    Action, Configure,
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
    let is_unit = !configure.is_only_cure;
    html! {
        <>
            <div class={classes!("sheets", "dialogue", (is_done && !is_checking).then_some("finish"), is_checking.then_some("checking"))}>
                if is_checking {
                    <ClosingCheck ..props.clone() />
                    <section class="short-cuts"><h2>{ "What was written" }</h2>{ changes(report, plan) }</section>
                } else {
                    <Arrival title={title(configure, report, plan)}>
                        { changes(report, plan) }
                        if let Some(failure) = report.failure {
                            <p>{ way_on(failure) }{ " Your changes are kept; press Go on to return to them." }</p>
                            <div class="row">
                                <button onclick={ask.click(Effect::SaveReport(report.clone().into()).into())}>{ "Save a bug report" }</button>
                            </div>
                        } else {
                            <p>
                                if configure.is_only_cure && has_restarted(report) {
                                    { "It answered after it was switched off and on, so what silenced it is gone. " }
                                }
                                { "You can unplug it now." }
                                if report.wrote(Setting::Baud) {
                                    { format!(" Set the programs that use it to {} baud.", report.baud) }
                                }
                            </p>
                            if is_unit {
                                <div class="row">{ save_button(configure, &ask) }<span class="note">{ "Keeps these settings in a file." }</span></div>
                            }
                        }
                    </Arrival>
                    if is_unit {
                        <MoreUnits ..props.clone() />
                    }
                }
            </div>
            <div class="row footer">
                <button class={(!is_done && !is_checking).then_some("main")} onclick={act.click(Action::CloseOutcome)}>
                    { if is_done { "Back to the settings" } else { "Go on" } }
                </button>
                { batch::tally(course.batch()) }
                if is_unit {
                    <button disabled={course.is_busy()} onclick={next_unit}>{ "Set up another display" }</button>
                }
            </div>
        </>
    }
}

fn title(configure: &Configure, report: &Report, plan: &Plan) -> String {
    let place = configure.course.batch().place();
    let is_unverified = plan.target().found.is_none();
    match (report.failure, &configure.written_number) {
        (Some(Failure::Check(_)), _) => "The check found something wrong".into(),
        (Some(_), _) => "The write did not finish".into(),
        _ if configure.is_only_cure && has_restarted(report) => "Your display is rescued".into(),
        _ if configure.is_only_cure => "The cure is written".into(),
        _ if is_unverified && place > 1 => format!("Unit {place}'s settings are sent"),
        _ if is_unverified => "Your settings are sent".into(),
        (_, Some(number)) => format!("Unit {place} is set up, as “{number}”"),
        _ if place > 1 => format!("Unit {place} is set up"),
        _ => "Your display is set up".into(),
    }
}

/// Every cure has one of these, which only an answer after a power cycle proves.
fn has_restarted(report: &Report) -> bool {
    [Setting::Baud, Setting::Replies]
        .iter()
        .any(|&it| report.outcome_of(it) == Some(Outcome::Proved))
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
