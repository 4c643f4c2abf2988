//! The plan, before and while it is written. The module shows its result.

use perigee_flasher::{Decision, Outcome, Plan, PlanStep, Target};
use perigee_protocol::{Feature, Hex};
use yew::prelude::*;

use super::{batch, panel::Props};
use crate::{
    request::{Request, use_ask},
    ui::{Arrival, Sends, prose},
};

#[function_component]
pub(super) fn PlanPage(props: &Props) -> Html {
    let configure = &props.configure;
    let decide = use_ask().reform(Request::Decide);
    let Some(plan) = configure.shown_plan() else { return Html::default() };
    let is_writing = configure.course.is_busy();
    let model = plan.target().model.name;
    let title = if is_writing {
        format!("Writing to your {model}")
    } else {
        format!("Your {model} will start with these settings")
    };
    let line = |(index, step): (usize, &PlanStep)| {
        let outcome = configure.outcomes.get(index).copied();
        let outcome = outcome.filter(|&it| is_writing && it != Outcome::NotSent);
        step.is_noticed().then(|| change(&step.words, outcome))
    };
    let bytes = |step: &PlanStep| html! { <li>{ &step.words }<code class="wire">{ Hex(&step.all_bytes()).to_string() }</code></li> };
    html! {
        <>
            <div class="sheets dialogue">
                <Arrival {title}>
                    // Confirm is always in view, so a long list must not push these out of it.
                    if !is_writing {
                        { warnings(plan) }
                    }
                    <ul class="review">{ for plan.steps().iter().enumerate().filter_map(line) }</ul>
                    if !is_writing {
                        <p>{ "Nothing is stored until you confirm." }{ estimate(plan) }</p>
                        if batch::can_number_from_first(configure) {
                            <batch::Numbering ..props.clone() />
                        }
                        <ul class="remarks note">
                            { for plan.steps().iter().rev().filter_map(PlanStep::remark).map(|it| html! { <li>{ it }</li> }) }
                            <li>{ "Perigee has been tested against simulated displays only, and not yet on real hardware." }</li>
                        </ul>
                        <details>
                            <summary>{ "Show the bytes" }</summary>
                            <ol class="plain-list">{ for plan.steps().iter().map(bytes) }</ol>
                        </details>
                    }
                </Arrival>
            </div>
            <div class="row footer">
                <button disabled={is_writing} onclick={decide.click(Decision::GoBack)}>{ "Go back" }</button>
                { batch::tally(configure.course.batch()) }
                <button class="main" disabled={is_writing} onclick={decide.click(Decision::Confirm)}>{ "Confirm" }</button>
            </div>
        </>
    }
}

/// For a write that is long enough to be wondered at.
fn estimate(plan: &Plan) -> Option<String> {
    // Pacing and proofs make a write about this many times its floor, as docs/performance.md has it.
    const FLOORS: u32 = 8;
    let seconds = (plan.floor() * FLOORS).as_secs().next_multiple_of(5);
    let is_long = seconds > 0 && plan.target().found.is_some();
    is_long.then(|| format!(" Writing takes about {seconds} seconds."))
}

/// One line of a plan. It has a tick only once all of it has gone to the display.
pub(super) fn change(words: &str, outcome: Option<Outcome>) -> Html {
    let class = outcome.and_then(|outcome| match outcome {
        _ if outcome.is_written() => Some("ticked"),
        Outcome::Skipped => None,
        _ => Some("missed"),
    });
    html! { <li {class}><span>{ words }</span><small>{ outcome.map(Outcome::label) }</small></li> }
}

/// What the owner could regret, each once.
fn warnings(plan: &Plan) -> Html {
    let target = plan.target();
    let is_unverified = target.found.is_none() && target.model.has(Feature::Answers);
    let mut warnings = Vec::from_iter(is_unverified.then_some(Target::UNVERIFIED));
    warnings.extend(plan.steps().iter().filter_map(PlanStep::warning));
    warnings.dedup();
    html! {
        if !warnings.is_empty() {
            <ul class="cautions" aria-label="Cautions">
                { for warnings.into_iter().map(|it| html! { <li>{ prose(it) }</li> }) }
            </ul>
        }
    }
}
