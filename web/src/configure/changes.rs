//! The list of the changes so far.

use perigee_flasher::{Decision, Plan, Profile, Setting, Target};
use yew::prelude::*;

use super::{Action, panel::Props};
use crate::{
    request::{Request, use_ask},
    ui::Sends,
};

#[function_component]
pub(crate) fn Changes(props: &Props) -> Html {
    let Props { configure, act, .. } = props;
    let ask = use_ask();
    let profile = &configure.profile;
    let cure = configure.course.cure();
    let change = |&setting: &Setting| {
        html! {
            <li key={setting.label()}>
                <span>{ in_words(setting, profile, &configure.target) }</span>
                <button class="quiet" aria-label={format!("Put back: {}", setting.label())} onclick={props.put_back::<MouseEvent>(setting)}>
                    { "Put back" }
                </button>
            </li>
        }
    };
    let cured = Setting::ALL
        .iter()
        .filter(|&&it| cure.has(it) && !profile.has(it))
        .map(|it| format!("“{}”", it.label()));
    let cured = Vec::from_iter(cured).join(", ");
    let changed = Vec::from_iter(Setting::ALL.iter().filter(|&&setting| profile.has(setting)));
    // The end of a long list is out of sight.
    let count = (changed.len() > 1).then(|| format!(" ({})", changed.len()));
    html! {
        <section class="changes">
            <div class="row">
                <h2>{ "Your changes" }{ count }</h2>
                if !configure.previous.is_empty() {
                    <button class="quiet" onclick={act.click(Action::RestorePrevious)}>{ "Back to the previous profile" }</button>
                }
                if !profile.is_empty() {
                    <button class="quiet" onclick={act.click(Action::Replace { what: "empty".into(), profile: Box::default() })}>
                        { "Start afresh" }
                    </button>
                }
            </div>
            if profile.is_empty() && cured.is_empty() {
                <p class="note">{ "None yet. Whatever you do not change stays as the display has it." }</p>
            }
            <ul>
                <>{ for changed.into_iter().map(change) }</>
                if !cured.is_empty() {
                    <li>
                        <span>{ format!("So that the rescue lasts, these are stored too: {cured}") }</span>
                        <button class="quiet" onclick={ask.click(Request::Decide(Decision::LeaveCureOut))}>{ "Leave out" }</button>
                    </li>
                }
            </ul>
        </section>
    }
}

/// What a plan would say of this one setting.
fn in_words(setting: Setting, profile: &Profile, target: &Target) -> String {
    let mut alone = Profile::default();
    alone.copy(setting, profile);
    let Ok(plan) = Plan::new(&alone, target) else {
        return format!("{}: does not fit", setting.label());
    };
    let words = Vec::from_iter(
        plan.steps().iter().filter(|step| step.setting == Some(setting)).map(|step| &*step.words),
    );
    if words.is_empty() { setting.label().into() } else { words.join("; ") }
}
