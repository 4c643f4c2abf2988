//! What the owner sees at each stage of the course.

use perigee_flasher::{Advice, Course, Decision, Failure, Plan, Profile, Remedy, Stage};
use perigee_protocol::{Hex, Model};
use wasm_bindgen::prelude::*;

/// Unlocking and routing are one step here, which spares a vendor's customer a question.
const UNLOCK_QUESTION: &str = "Nothing answered. The display may be locked, or keep its replies for I2C. Undo both, and look again? By some manuals the unlock is stored. Cancel if the display runs at a non-standard rate, where it could mishear this as a setting.";

#[wasm_bindgen(getter_with_clone)]
#[derive(Default)]
pub struct Screen {
    /// One of `busy`, `writing`, `question`, `plan`, `done` and `failed`.
    pub kind: String,
    pub status: String,
    /// The label of the main button, if the screen is a question.
    pub button: Option<String>,
    /// The models to choose from, if that is the question; the likeliest first.
    pub models: Vec<String>,
    pub steps: Vec<Step>,
    /// How far each step of the plan got, once it has been written.
    pub outcomes: Vec<String>,
    /// Whether anything but queries has been sent.
    pub has_unlocked: bool,
}

/// One step of the plan.
#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct Step {
    pub words: String,
    pub bytes: String,
    pub caution: Option<String>,
}

impl Screen {
    /// The screen, and the decision that its main button stands for.
    pub(crate) fn of(course: &Course, profile: &Profile) -> (Self, Option<Decision>) {
        let has_unlocked = course.has_tried_remedy();
        let screen = |kind: &str, status: String| Self {
            kind: kind.into(),
            status,
            has_unlocked,
            ..Self::default()
        };
        let question = |status, button: &str, decision| {
            (Self { button: Some(button.into()), ..screen("question", status) }, decision)
        };
        if let Some(report) = course.report() {
            let outcomes = report.steps.iter().map(|(_, outcome)| outcome.label().into()).collect();
            let kind = if report.failure.is_none() { "done" } else { "failed" };
            return (Self { outcomes, ..screen(kind, report.to_string()) }, None);
        }
        match (course.stage(), course.advice(), course.target()) {
            (Stage::Writing(_), ..) => (screen("writing", course.to_string()), None),
            (Stage::Finding(_), ..) => (screen("busy", course.to_string()), None),
            (Stage::NeedsPowerCycle, ..) => question(
                course.to_string(),
                "I have switched it off and on",
                Some(Decision::PowerCycled),
            ),
            (Stage::Silent, ..) if course.failure() != Some(Failure::Silent) => {
                (screen("failed", course.to_string()), None)
            }
            (Stage::Silent, Advice::Try { remedy: Remedy::Unlock, .. }, _) => question(
                UNLOCK_QUESTION.into(),
                "Unlock and look again",
                Some(Decision::Try(Remedy::RouteReplies)),
            ),
            (Stage::Silent, Advice::Try { remedy, explanation }, _) => {
                let status = format!("Still nothing. {}. {explanation}", remedy.title());
                question(status, "Look again", Some(Decision::Try(remedy)))
            }
            (Stage::Silent, Advice::NameModel, _) => {
                let likely = profile.known_model().or(course.hinted_model());
                let others = Model::all().iter().filter(|model| Some(*model) != likely);
                let models =
                    likely.into_iter().chain(others).map(|model| model.name.into()).collect();
                let status = "Still nothing. The last remedy differs by model. Which is on your display's label?";
                (Self { models, ..question(status.into(), "Go on", None).0 }, None)
            }
            (Stage::Reviewing(plan), ..) => {
                let status = format!("{course} This will be written:");
                (Self { steps: steps(plan), ..screen("plan", status) }, Some(Decision::Confirm))
            }
            (Stage::Ready, _, Some(target)) => match course.plan(profile, target) {
                Ok(_) => (screen("busy", course.to_string()), None),
                Err(misfits) => (screen("failed", format!("Failed. {misfits}")), None),
            },
            _ => (screen("failed", course.to_string()), None),
        }
    }
}

fn steps(plan: &Plan) -> Vec<Step> {
    let steps = plan.steps().iter().map(|step| Step {
        words: step.words.clone(),
        bytes: Hex(&step.all_bytes()).to_string(),
        caution: step.caution.map(Into::into),
    });
    steps.collect()
}
