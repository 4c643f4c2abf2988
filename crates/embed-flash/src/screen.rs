//! What the owner sees at each stage of the course.

use perigee_emulator::Display;
use perigee_flasher::{
    Advice, Course, Decision, Failure, Plan, Profile, Remedy, Report, Setting, Stage, Target,
    help::{Help, Question},
};
use perigee_protocol::{Feature, Hex, Model};
use perigee_render::{
    face::{Trim, key_name},
    svg::{self, Style},
};
use wasm_bindgen::prelude::*;

/// Unlocking and routing are one step here, which spares a vendor's customer a question.
const UNLOCKING: &str = "The display may also be locked, or keep its replies for I2C, and both can be undone. By some manuals the unlock is stored. Do not try it on a display that runs at a non-standard rate, which could mishear it as a setting.";

const UNKNOWN_GENERATION: &str = "You can name its model from the label at its back. Nothing then checks that a byte arrived, and a baud code for the wrong model can strand it.";

#[wasm_bindgen(getter_with_clone)]
#[derive(Default)]
pub struct Screen {
    /// One of `busy`, `writing`, `question`, `plan`, `done` and `failed`.
    pub kind: String,
    pub status: String,
    /// A question, with its explanation or the things to check.
    pub title: String,
    pub words: String,
    pub checks: Vec<String>,
    /// The main one first.
    pub buttons: Vec<String>,
    /// What goes before the last button, if that is a short cut.
    pub aside: Option<String>,
    /// The models to choose from, if that is the question; the likeliest first.
    pub models: Vec<String>,
    pub steps: Vec<Step>,
    /// The display after the plan and a power cycle, as SVG.
    pub picture: Option<String>,
    /// How far each step of the plan got, once it has been written.
    pub outcomes: Vec<String>,
    /// Whether anything but queries has been sent.
    pub has_unlocked: bool,
    /// Whether the closing check is open, so that `done` or `failed` is not the last screen.
    pub is_checking: bool,
    /// Whether the port has gone during the check, and may be chosen again.
    pub is_away: bool,
    /// The name of the key that the check asks for.
    pub key: Option<String>,
    /// After a failed write or check, the text that goes before the log in a bug report.
    pub bug_report: Option<String>,
}

/// One step of the plan.
#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct Step {
    pub words: String,
    pub bytes: String,
    pub caution: Option<String>,
    /// What is worth knowing, but no cause for regret.
    pub remark: Option<String>,
    /// Whether it changes a setting, and is not only a preparation.
    pub is_change: bool,
}

/// What a button stands for.
#[derive(Clone)]
pub(crate) struct Offer {
    pub(crate) decision: Option<Decision>,
    /// What to ask after it.
    pub(crate) next: Question,
}

impl Screen {
    /// The screen, and what each of its buttons stands for.
    pub(crate) fn of(course: &Course, profile: &Profile, question: Question) -> (Self, Vec<Offer>) {
        let has_unlocked = course.has_tried_remedy();
        let screen = |kind: &str, status: String| Self {
            kind: kind.into(),
            status,
            has_unlocked,
            ..Self::default()
        };
        let offering = |screen, label: &str, decision| {
            let offer = Offer { decision, next: question };
            (Self { buttons: vec![label.into()], ..screen }, vec![offer])
        };
        if let Some(report) = course.report() {
            return screen("", course.to_string()).reporting(course, report);
        }
        if let Some(help) = course.question() {
            return screen("question", "Its answer fits two models.".into()).asking(help);
        }
        let plain = match (course.stage(), course.target()) {
            (Stage::Writing(_), _) => screen("writing", course.to_string()),
            (Stage::Finding(_), _) => screen("busy", course.to_string()),
            (Stage::NeedsPowerCycle, _) => {
                return offering(
                    screen("question", course.to_string()),
                    "I have switched it off and on",
                    Some(Decision::PowerCycled),
                );
            }
            (Stage::Silent, _) if course.failure() == Some(Failure::Silent) => {
                return screen("question", "Nothing answered.".into())
                    .helping(course, profile, question);
            }
            (Stage::Backpack, _) => {
                let models = models(profile.known_model(), |model| !model.has(Feature::Answers));
                let asking = Self {
                    title: "How many columns and rows does it have?".into(),
                    models,
                    ..screen("question", course.to_string())
                };
                return offering(asking, "That is the one", None);
            }
            (Stage::Reviewing(plan), _) => {
                let status = format!("{course} This will be written:");
                let plan =
                    Self { steps: steps(plan), picture: picture(plan), ..screen("plan", status) };
                return offering(plan, "Confirm", Some(Decision::Confirm));
            }
            (Stage::Ready, Some(target))
                if course.found().is_some_and(|it| it.family.is_none()) =>
            {
                return screen("question", course.to_string()).offering_unverified(target);
            }
            (Stage::Ready, Some(target)) => match course.plan(profile, target) {
                Ok(_) => screen("busy", course.to_string()),
                Err(misfits) => screen("failed", format!("Failed. {misfits}")),
            },
            _ => screen("failed", course.to_string()),
        };
        (plain, Vec::new())
    }

    /// The outcome of a write, with the closing check for as long as that is open.
    fn reporting(mut self, course: &Course, report: &Report) -> (Self, Vec<Offer>) {
        self.kind = if report.failure.is_none() { "done" } else { "failed" }.into();
        self.outcomes = report.steps.iter().map(|(_, outcome)| outcome.label().into()).collect();
        self.is_checking = course.is_checking();
        self.is_away = *course.stage() == Stage::Away;
        if report.failure.is_some() {
            self.bug_report = Some(report.for_bug(""));
        }
        let Some(help) = course.question() else { return (self, Vec::new()) };
        self.picture = help.glass.as_ref().map(glass_after);
        if let Some(key) = help.key
            && let Some(target) = course.target()
        {
            self.key = Some(key_name(target.model, key));
        }
        self.asking(help)
    }

    fn asking(mut self, help: Help) -> (Self, Vec<Offer>) {
        self.title = help.title.into();
        self.words = help.words;
        self.checks = help.checks.iter().map(|&it| it.into()).collect();
        self.buttons = help.answers.iter().map(|it| it.label.into()).collect();
        let answers = help.answers.into_iter();
        (self, answers.map(|it| Offer { decision: it.decision, next: it.next }).collect())
    }

    /// For a display that answers, but does not tell its generation.
    fn offering_unverified(mut self, target: &Target) -> (Self, Vec<Offer>) {
        self.title = "Write it unverified?".into();
        self.words = UNKNOWN_GENERATION.into();
        self.models = models(Some(target.model), |model| model.has(Feature::Answers));
        self.buttons = vec!["Go on unverified".into()];
        let decision = Some(Decision::GoOnUnverified { baud: target.baud });
        (self, vec![Offer { decision, next: Question::default() }])
    }

    fn helping(self, course: &Course, profile: &Profile, question: Question) -> (Self, Vec<Offer>) {
        let help = question.help(course);
        let asks_model = help.asks_model;
        let (mut screen, mut offers) = self.asking(help);
        if asks_model {
            screen.models = models(profile.known_model().or(course.hinted_model()), |_| true);
        }
        if question != Question::Remedies
            && matches!(course.advice(), Advice::Try { remedy: Remedy::Unlock, .. })
        {
            screen.aside = Some(UNLOCKING.into());
            screen.buttons.push("Unlock and look again".into());
            let decision = Some(Decision::Try(Remedy::RouteReplies));
            offers.push(Offer { decision, next: question });
        }
        (screen, offers)
    }
}

fn steps(plan: &Plan) -> Vec<Step> {
    let steps = plan.steps().iter().map(|step| Step {
        words: step.words.clone(),
        bytes: Hex(&step.all_bytes()).to_string(),
        caution: step.warning().map(Into::into),
        remark: step.remark().map(Into::into),
        is_change: step.is_noticed(),
    });
    steps.collect()
}

/// Without a new startup screen, nobody knows what the display will show.
fn picture(plan: &Plan) -> Option<String> {
    plan.steps().iter().find(|step| step.setting == Some(Setting::Startup))?;
    Some(glass_after(plan))
}

fn glass_after(plan: &Plan) -> String {
    let model = plan.target().model;
    let style = Style { glass: model.glasses[0], trim: Trim { bezel: true, keypad: false } };
    svg::still(&Display::started_after(model, &plan.bytes()), style)
}

/// The names of the models that are `is_possible`, with the likely one first.
fn models(likely: Option<&'static Model>, is_possible: fn(&Model) -> bool) -> Vec<String> {
    let others = Model::all().iter().filter(|model| Some(*model) != likely);
    let possible = likely.into_iter().chain(others).filter(|model| is_possible(model));
    possible.map(|model| model.name.into()).collect()
}
