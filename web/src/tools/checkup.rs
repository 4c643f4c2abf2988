//! Trying the simulator's assumptions on a real display.

use perigee_flasher::{
    Target,
    checkup::{self, Check, Verdict},
};
use perigee_protocol::Glass;
use perigee_script::Script;
use yew::prelude::*;

use super::{Action, Answer};
use crate::{
    module::{self, Sample},
    request::{Effect, Request, Requests, use_ask},
    ui::{Field, Listing, Sends, Shared},
};

#[derive(Clone, PartialEq)]
pub(super) struct Checkup {
    target: Target,
    checks: Vec<Check>,
    results: Vec<(Check, Verdict)>,
    /// What the owner says that the display shows instead.
    pub(super) seen: String,
}

impl Checkup {
    pub(super) fn new(target: Target) -> Self {
        Self {
            checks: checkup::checks(target.model),
            target,
            results: Vec::new(),
            seen: String::new(),
        }
    }

    pub(super) fn current(&self) -> Option<&Check> {
        self.checks.get(self.results.len())
    }

    pub(super) fn show_current(&self, requests: &mut Requests) {
        if let Some(check) = self.current()
            && let Ok(script) = Script::parse(&check.script, self.target.model)
        {
            requests.push(Effect::Show(script.steps.into()).into());
        }
    }

    pub(super) fn record(&mut self, verdict: Verdict) {
        if let Some(check) = self.current() {
            self.results.push((check.clone(), verdict));
        }
    }

    pub(super) fn report(&self) -> String {
        checkup::report(&self.target, &self.results)
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) checkup: Checkup,
    pub(super) glass: Glass,
    pub(super) act: Callback<Action>,
}

#[function_component]
pub(super) fn Question(Props { checkup, glass, act }: &Props) -> Html {
    let ask = use_ask();
    let Some(check) = checkup.current() else {
        return html! {
            <>
                <Listing label="Report" text={checkup.report()} />
                <div class="row">
                    <button onclick={ask.click(Request::save("perigee-checkup.txt", checkup.report()))}>{ "Save the report" }</button>
                </div>
            </>
        };
    };
    let number = checkup.results.len() + 1;
    let count = checkup.checks.len();
    html! {
        <div class="card asking">
            <p aria-live="polite">{ format!("{number} of {count}. {} Does your display look like this?", check.claim) }</p>
            <Sample display={Shared::from(module::after(&check.script, checkup.target.model))} glass={*glass} label="What the simulator expects" />
            <label class="labelled">
                <span>{ "If not, what does it show?" }</span>
                <Field label="If not, what does it show?" value={checkup.seen.clone()} on_input={act.reform(Action::DescribeDifference)} />
            </label>
            <div class="row">
                <button class="main" onclick={act.click(Action::Answer(Answer::Matches))}>{ "It matches" }</button>
                <button onclick={act.click(Action::Answer(Answer::Differs))}>{ "It differs" }</button>
                <button onclick={act.click(Action::Answer(Answer::Skip))}>{ "Skip" }</button>
            </div>
        </div>
    }
}
