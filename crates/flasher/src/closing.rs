//! The closing check. No list of readings is complete, so a write ends with evidence that needs
//! none: after a power cycle the display answers, its glass looks right, and its keys send their codes.

mod finding;
mod keys;

use perigee_protocol::Feature;

pub use finding::Finding;
pub(crate) use keys::{KeyTrial, Keystroke};

use crate::{
    Decision, Found, LockName, Plan, Replies, Report, Setting, Startup,
    help::{Answer, Help},
    plan::Check,
};

/// The settings that show on the glass, though not exactly enough to prove a value.
pub(crate) const VISIBLE: [Setting; 7] = [
    Setting::Contrast,
    Setting::Brightness,
    Setting::Backlight,
    Setting::Colour,
    Setting::Underline,
    Setting::Block,
    Setting::Size,
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClosingCheck {
    /// The plan that was written.
    pub(crate) plan: Plan,
    /// Whether the display should answer once it has been off.
    pub(crate) expects_answers: bool,
    pub(crate) asking: Asking,
}

/// What the owner is being asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Asking {
    PowerCycle,
    /// The same, after the port has failed to come back by itself.
    Reconnection,
    Glass,
    Keys(KeyTrial),
}

impl ClosingCheck {
    pub(crate) fn new(plan: Plan, report: &Report) -> Self {
        let locks = plan.profile.lock.as_deref().unwrap_or_default();
        let is_locked = report.wrote(Setting::Lock) && locks.contains(&LockName::Commands);
        let is_on_i2c = plan.profile.replies == Some(Replies::I2c);
        let expects_answers = plan.target.found.is_some() && !is_locked && !is_on_i2c;
        let asking = if expects_answers { Asking::PowerCycle } else { Asking::Glass };
        Self { plan, expects_answers, asking }
    }

    /// The rate that the display should start at.
    pub(crate) fn baud(&self) -> u32 {
        self.plan.profile.baud.unwrap_or(self.plan.target.baud)
    }

    /// Whether `found` says of itself what the display that was written should.
    pub(crate) fn is_for(&self, found: &Found) -> bool {
        let Some(before) = &self.plan.target.found else { return false };
        let written = self.plan.steps.iter().find_map(|step| match &step.check {
            Check::Data(data) => Some(data),
            _ => None,
        });
        let has_other_data =
            written.is_some() && found.data.is_some() && found.data.as_ref() != written;
        found.signature() == before.signature() && !has_other_data
    }

    pub(crate) fn changes_glass(&self) -> bool {
        self.plan.has(Setting::Startup) || VISIBLE.iter().any(|&it| self.plan.has(it))
    }

    /// For each glyph that was written, whether the startup screen shows it.
    pub(crate) fn glyphs_shown(&self) -> Vec<bool> {
        let Plan { profile, target, .. } = &self.plan;
        let startup = profile.startup.as_ref().filter(|_| Startup::can_have_glyphs(target.model));
        let cells = startup.and_then(|it| it.cells(target.model).ok()).unwrap_or_default();
        profile.glyphs.iter().flatten().map(|it| it.bank == 0 && cells.contains(&it.slot)).collect()
    }

    pub(crate) fn question(&self) -> Help {
        let cycled = |label| Answer::deciding(label, Decision::PowerCycled);
        let mut help = match &self.asking {
            Asking::PowerCycle => Help::saying(
                "Check that it lasts",
                "Switch the display off and on; for a USB display, unplug it and plug it in again. If an override jumper is in, take it out first. Perigee will then look for it, and ask what you see.",
                vec![cycled("I have switched it off and on")],
            ),
            Asking::Reconnection => Help::saying(
                "Its port has not come back",
                "Check that it is plugged in where it was. A browser may need you to connect again, and the check then goes on.",
                vec![cycled("Look again")],
            ),
            Asking::Glass => self.glass_question(),
            Asking::Keys(trial) => trial.question(),
        };
        help.answers.push(Answer::deciding("Skip the check", Decision::SkipCheck));
        help
    }

    fn glass_question(&self) -> Help {
        let mut words = Vec::new();
        if !self.expects_answers {
            words.push("Switch the display off and on, and watch it start.");
        }
        if self.plan.target.model.has(Feature::Splash) {
            words.push(
                "It shows its rate and size for a moment, then this for a second, and then clears.",
            );
        }
        let no = |label, finding| Answer::deciding(label, Decision::FailCheck(finding));
        // Without a new text, a glass that looks as it did may be right, as it is after a rescue.
        let unchanged = if self.plan.has(Setting::Startup) {
            "No, it is as it was before"
        } else {
            "No, a change that I chose is missing"
        };
        let mut answers = vec![
            Answer::deciding("Yes, it looks like this", Decision::PassCheck),
            no("No, it is blank or hard to read", Finding::Unreadable),
            no(unchanged, Finding::Unchanged),
        ];
        if self.plan.has(Setting::Startup) || self.plan.has(Setting::Size) {
            answers.push(no("No, the text is wrong or jumbled", Finding::Jumbled));
        }
        if !self.plan.has(Setting::Startup) {
            words.push("Its text was not changed, so any text will do.");
        }
        let help = Help::saying("Does it look like this?", &words.join(" "), answers);
        Help { glass: Some(self.plan.clone()), ..help }
    }
}
