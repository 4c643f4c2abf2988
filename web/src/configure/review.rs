//! The plan before writing, and the outcome after it.

use perigee_flasher::{Decision, Outcome, Plan, PlanStep, Report, Setting, Stage, Target};
use perigee_protocol::{Feature, Hex};
use yew::prelude::*;

use super::{Action, backpack::WhatShows, pages::KeyTest, panel::Props};
use crate::{
    module::{Keypad, Keys, Sample, glyph_picture},
    request::{Request, use_ask},
    ui::{Arrival, Sends, Shared, prose},
};

#[function_component]
pub(super) fn PlanPage(props: &Props) -> Html {
    let course = &props.configure.course;
    let decide = use_ask().reform(Request::Decide);
    let (Stage::Reviewing(plan) | Stage::Writing(plan)) = course.stage() else {
        return Html::default();
    };
    let title = format!(
        "{} the {}",
        if course.is_busy() { "Writing to" } else { "This will be written to" },
        plan.target().model
    );
    let bytes = |step: &PlanStep| html! { <li>{ &step.words }<code class="wire">{ Hex(&step.all_bytes()).to_string() }</code></li> };
    html! {
        <>
            <div class="sheets">
                <Arrival {title}>
                    { cautions(plan) }
                    <ul class="review">{ for plan.steps().iter().filter_map(|step| change(props, step)) }</ul>
                    <details>
                        <summary>{ "Show the bytes" }</summary>
                        <ol class="plain-list">{ for plan.steps().iter().map(bytes) }</ol>
                    </details>
                    <p class="note">{ "Perigee has been tested against simulated displays only, and not yet on real hardware." }</p>
                </Arrival>
            </div>
            <div class="row footer">
                <button disabled={course.is_busy()} onclick={decide.click(Decision::GoBack)}>{ "Go back" }</button>
                <span class="note next-step">{ "Everything else stays as it is." }</span>
                <button class="main" disabled={course.is_busy()} onclick={decide.click(Decision::Confirm)}>{ "Confirm" }</button>
            </div>
        </>
    }
}

/// Each once, in the order of the plan. The preparation's comes last, since every plan has it.
fn cautions(plan: &Plan) -> Html {
    let (own, general): (Vec<_>, Vec<_>) =
        plan.steps().iter().partition(|step| step.setting.is_some());
    let mut cautions = Vec::from_iter(
        own.iter().chain(&general).filter_map(|step| Some((step.setting, step.caution?))),
    );
    cautions.dedup();
    let item = |(setting, caution): (Option<Setting>, &str)| {
        html! { <li><b>{ setting.map_or("Locks", Setting::label) }{ ". " }</b>{ prose(caution) }</li> }
    };
    let is_unverified = plan.target().found.is_none() && plan.target().model.has(Feature::Answers);
    html! {
        if is_unverified || !cautions.is_empty() {
            <ul class="cautions" aria-label="Cautions">
                if is_unverified {
                    <li><b>{ "Unverified. " }</b>{ Target::UNVERIFIED }</li>
                }
                { for cautions.into_iter().map(item) }
            </ul>
        }
    }
}

/// One step in words, with a picture where that says more.
fn change(Props { configure, glass, .. }: &Props, step: &PlanStep) -> Option<Html> {
    let Some(setting) = step.setting else {
        return step.is_noticed().then(|| html! { <li><span>{ &step.words }</span></li> });
    };
    // A backpack's step also says which glyphs it damages.
    let is_plain_screen = setting == Setting::Startup && !configure.model().has(Feature::Splash);
    let words = if is_plain_screen { "Startup screen" } else { &step.words };
    let picture = match setting {
        Setting::Startup => {
            let display = Shared::from(configure.display());
            Some(html! { <Sample {display} glass={*glass} label="The new startup screen" /> })
        }
        Setting::Keymap => {
            let settings = *configure.display().settings();
            Some(
                html! { <Keypad model={configure.model()} {settings} keys={Keys::Chart} label="The new key codes" /> },
            )
        }
        Setting::Glyphs => {
            let glyphs = configure.profile.glyphs.iter().flatten();
            let in_step = glyphs.filter(|glyph| step.words.ends_with(&glyph.bank.to_string()));
            Some(
                html! { <div class="banks">{ for in_step.map(|glyph| glyph_picture(glyph.rows)) }</div> },
            )
        }
        _ => None,
    };
    let class = picture.is_some().then_some("pictured");
    Some(html! { <li {class}><span>{ words }</span>{ picture }</li> })
}

#[function_component]
pub(super) fn OutcomePage(props: &Props) -> Html {
    let Props { configure, act, .. } = props;
    let ask = use_ask();
    let Some(report) = configure.course.report() else { return Html::default() };
    let step = |(words, outcome): &(String, Outcome)| {
        let mood = match outcome {
            Outcome::Verified => "good",
            Outcome::Sent | Outcome::Skipped => "",
            _ => "bad",
        };
        html! { <li><span class={classes!("tag", mood)}>{ outcome.label() }</span>{ " " }{ words }</li> }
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
    html! {
        <>
            <div class="sheets">
                <Arrival title={if is_done { "What to do next" } else { "What happened" }}>
                    if configure.course.asks_what_shows() {
                        <WhatShows />
                    } else {
                        <ul class="plain-list">{ for advice(report).into_iter().map(|it| html! { <li>{ it }</li> }) }</ul>
                    }
                    if is_done {
                        <KeyTest ..props.clone() />
                    }
                    <details open={!is_done}>
                        <summary>{ "Each step" }</summary>
                        <ol class="plain-list">{ for report.steps.iter().map(step) }</ol>
                        <p class="note">{ "Most settings cannot be read back. “Sent” means that the display took the bytes." }</p>
                    </details>
                </Arrival>
            </div>
            <div class="row footer">
                <button onclick={next_unit}>{ "Next display" }</button>
                <span class="next-step" />
                <button class="main" onclick={act.click(Action::CloseOutcome)}>{ if is_done { "Back to the settings" } else { "Go on" } }</button>
            </div>
        </>
    }
}

fn advice(report: &Report) -> Vec<String> {
    let Some(failure) = report.failure else {
        let mut advice =
            vec!["Switch the display off and on, to see that it starts as you want.".into()];
        if report.wrote(Setting::Baud) {
            advice.push(format!("Set the programs that use it to {} baud.", report.baud));
        }
        advice.push("To use these settings again, go back to them and press Save profile.".into());
        return advice;
    };
    let again = if failure.loses_display() {
        "Switch the display off and on, connect, and write again."
    } else {
        "Writing again is safe."
    };
    vec![
        "Your changes are kept. The steps that were sent are stored, and the others are not."
            .into(),
        again.into(),
    ]
}
