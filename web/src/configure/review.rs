//! The plan, before it is written.

use perigee_flasher::{Decision, Plan, PlanStep, Setting, Stage, Target};
use perigee_protocol::{Feature, Hex};
use yew::prelude::*;

use super::panel::Props;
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
