//! What the owner sees at each stage of the course.

use perigee_emulator::Display;
use perigee_flasher::{
    Advice, Course, Decision, Failure, Plan, Profile, Remedy, Setting, Stage,
    help::{Help, Question, SIGHTS, WHAT_SHOWS},
};
use perigee_protocol::{Boot, Feature, Hex, Model};
use perigee_render::{
    face::Trim,
    svg::{self, Style},
};
use wasm_bindgen::prelude::*;

/// Unlocking and routing are one step here, which spares a vendor's customer a question.
const UNLOCKING: &str = "The display may also be locked, or keep its replies for I2C, and both can be undone. By some manuals the unlock is stored. Do not try it on a display that runs at a non-standard rate, which could mishear it as a setting.";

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
}

/// One step of the plan.
#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct Step {
    pub words: String,
    pub bytes: String,
    pub caution: Option<String>,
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
            let outcomes = report.steps.iter().map(|(_, outcome)| outcome.label().into()).collect();
            let kind = if report.failure.is_none() { "done" } else { "failed" };
            let mut last = Self { outcomes, ..screen(kind, report.to_string()) };
            if course.asks_what_shows() {
                last.title = "Check it".into();
                last.words = WHAT_SHOWS.into();
                last.checks =
                    SIGHTS.iter().map(|(sight, advice)| format!("{sight}? {advice}")).collect();
            }
            return (last, Vec::new());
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
                let backpacks = Model::all().iter().filter(|it| !it.has(Feature::Answers));
                let likely = profile.known_model().filter(|it| !it.has(Feature::Answers));
                let models = likely
                    .into_iter()
                    .chain(backpacks.filter(|it| Some(*it) != likely))
                    .map(|it| it.name.into())
                    .collect();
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
            (Stage::Ready, Some(target)) => match course.plan(profile, target) {
                Ok(_) => screen("busy", course.to_string()),
                Err(misfits) => screen("failed", format!("Failed. {misfits}")),
            },
            _ => screen("failed", course.to_string()),
        };
        (plain, Vec::new())
    }

    fn helping(
        mut self,
        course: &Course,
        profile: &Profile,
        question: Question,
    ) -> (Self, Vec<Offer>) {
        let Help { title, words, checks, asks_model, answers, .. } = question.help(course);
        self.title = title.into();
        self.words = words;
        self.checks = checks.iter().map(|&it| it.into()).collect();
        self.buttons = answers.iter().map(|it| it.label.into()).collect();
        let mut offers = Vec::from_iter(
            answers.into_iter().map(|it| Offer { decision: it.decision, next: it.next }),
        );
        if asks_model {
            let likely = profile.known_model().or(course.hinted_model());
            let others = Model::all().iter().filter(|model| Some(*model) != likely);
            self.models = likely.into_iter().chain(others).map(|model| model.name.into()).collect();
        }
        if question != Question::Remedies
            && matches!(course.advice(), Advice::Try { remedy: Remedy::Unlock, .. })
        {
            self.aside = Some(UNLOCKING.into());
            self.buttons.push("Unlock and look again".into());
            let decision = Some(Decision::Try(Remedy::RouteReplies));
            offers.push(Offer { decision, next: question });
        }
        (self, offers)
    }
}

fn steps(plan: &Plan) -> Vec<Step> {
    let steps = plan.steps().iter().map(|step| Step {
        words: step.words.clone(),
        bytes: Hex(&step.all_bytes()).to_string(),
        caution: step.caution.map(Into::into),
        is_change: step.is_noticed(),
    });
    steps.collect()
}

/// Without a new startup screen, nobody knows what the display will show.
fn picture(plan: &Plan) -> Option<String> {
    plan.steps().iter().find(|step| step.setting == Some(Setting::Startup))?;
    let model = plan.target().model;
    let mut display = Display::new(model);
    display.write(&plan.bytes());
    display.power_cycle(Boot::Normal);
    display.hold_startup_screen();
    Some(svg::still(
        &display,
        Style { glass: model.glasses[0], trim: Trim { bezel: true, keypad: false } },
    ))
}
