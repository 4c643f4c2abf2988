use std::fmt::{self, Write};

use crate::{Failure, Plan, Setting, follow::Whereabouts};

/// What came of writing a plan. Displaying it gives a summary that starts with "Done" or "Failed".
/// The alternate form, `{:#}`, leaves out what a list of its steps would repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Each step's words, and how far it got.
    pub steps: Vec<(String, Outcome)>,
    pub failure: Option<Failure>,
    /// Where the display was last known to be, or last sent.
    pub baud: u32,
    /// Where else it may be, if nothing has shown that it arrived there.
    pub other_rates: Vec<u32>,
    /// The setting of each step.
    settings: Vec<Option<Setting>>,
    answered: bool,
    /// What was written to, in words.
    display: String,
    /// Whether the display has been looked at after a power cycle.
    pub(crate) is_checked: bool,
    /// Whether it has answered after one.
    has_returned: bool,
    /// Whether the startup screen has proved some of the glyphs, but not all.
    has_some_glyphs_proved: bool,
}

/// How far one step got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It was read back, or the display answers at the new rate.
    Verified,
    /// It cannot be read back.
    Sent,
    /// It was begun, and may or may not have been stored.
    Uncertain,
    NotSent,
    /// The display showed that it has no such setting.
    Skipped,
    /// It was in effect after a power cycle.
    Proved,
    /// The glass looked right after a power cycle, which cannot show the exact value.
    LooksRight,
}

impl Outcome {
    pub const fn label(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Sent => "sent",
            Self::Uncertain => "uncertain",
            Self::NotSent => "not sent",
            Self::Skipped => "skipped",
            Self::Proved => "proved",
            Self::LooksRight => "looks right",
        }
    }

    /// Whether all of the step went to the display.
    pub const fn is_written(self) -> bool {
        matches!(self, Self::Verified | Self::Sent | Self::Proved | Self::LooksRight)
    }
}

impl Report {
    pub(crate) fn new(
        plan: &Plan,
        outcomes: &[Outcome],
        failure: Option<Failure>,
        place: Whereabouts,
    ) -> Self {
        Self {
            steps: plan
                .steps
                .iter()
                .map(|step| step.words.clone())
                .zip(outcomes.iter().copied())
                .collect(),
            failure,
            baud: place.baud,
            other_rates: place.others,
            settings: plan.steps.iter().map(|step| step.setting).collect(),
            answered: plan.target.found.is_some(),
            display: plan.target.to_string(),
            is_checked: false,
            has_returned: false,
            has_some_glyphs_proved: false,
        }
    }

    /// How far `setting` got, if it was in the plan. Of several steps, the last one counts.
    pub fn outcome_of(&self, setting: Setting) -> Option<Outcome> {
        Some(self.steps[self.settings.iter().rposition(|it| *it == Some(setting))?].1)
    }

    /// Whether all of `setting` was written.
    pub fn wrote(&self, setting: Setting) -> bool {
        self.outcome_of(setting).is_some_and(Outcome::is_written)
    }

    /// A text to attach to a bug report. `log` is the connection's transcript.
    pub fn for_bug(&self, log: &str) -> String {
        let mut text = format!("perigee-write/1\nDisplay: {}\nOutcome: {self}\n", self.display);
        for (words, outcome) in &self.steps {
            _ = writeln!(text, "{}: {words}", outcome.label());
        }
        format!("{text}\n{log}")
    }

    /// Notes what the closing check has shown of `setting`.
    pub(crate) fn note(&mut self, setting: Setting, outcome: Outcome) {
        for (step, own) in self.steps.iter_mut().zip(&self.settings) {
            if *own == Some(setting) && step.1 != Outcome::Skipped {
                step.1 = outcome;
            }
        }
    }

    /// Notes that the display has answered at its rate after a power cycle. That rules out only
    /// the commands lock, so the lock as a whole is not proved.
    pub(crate) fn note_return(&mut self) {
        self.has_returned = true;
        self.note(Setting::Baud, Outcome::Proved);
        if self.wrote(Setting::Replies) {
            self.note(Setting::Replies, Outcome::Proved);
        }
    }

    /// Notes, for each glyph, whether it was seen after a power cycle.
    pub(crate) fn note_glyphs(&mut self, seen: &[bool]) {
        if seen.contains(&false) {
            self.has_some_glyphs_proved = seen.contains(&true);
        } else {
            self.note(Setting::Glyphs, Outcome::Proved);
        }
    }

    pub(crate) fn has_unsent_setting(&self) -> bool {
        Setting::ALL.iter().any(|&it| self.outcome_of(it) == Some(Outcome::NotSent))
    }

    fn rates(&self) -> String {
        self.other_rates.iter().fold(self.baud.to_string(), |all, baud| format!("{all} or {baud}"))
    }

    /// Writes a sentence that lists the settings that `is_listed` picks, if there are any.
    fn list(
        &self,
        f: &mut fmt::Formatter,
        lead: &str,
        is_listed: &dyn Fn(Setting, Outcome) -> bool,
    ) -> fmt::Result {
        let listed = Setting::ALL.iter().filter(|&&setting| {
            self.outcome_of(setting).is_some_and(|outcome| is_listed(setting, outcome))
        });
        let labels = Vec::from_iter(listed.map(|&it| match it {
            Setting::Glyphs if self.has_some_glyphs_proved => {
                "custom characters that the startup screen does not show".into()
            }
            Setting::Replies => "where replies go".into(),
            Setting::Lock if self.has_returned => "the other locks".into(),
            _ => it.label().to_lowercase().replace("i2c", "I2C"),
        }));
        if labels.is_empty() { Ok(()) } else { write!(f, " {lead}: {}.", labels.join(", ")) }
    }

    fn describe_evidence(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // A display that has moved to a rate has not shown that it will start at it.
        let is_read_back =
            |setting, outcome| outcome == Outcome::Verified && setting != Setting::Baud;
        self.list(f, "Read back, and so stored", &is_read_back)?;
        self.list(f, "Proved by a power cycle", &|_, outcome| outcome == Outcome::Proved)?;
        if self.has_returned && self.wrote(Setting::Lock) {
            f.write_str(" It starts without the commands lock.")?;
        }
        self.list(f, "Looks right", &|_, outcome| outcome == Outcome::LooksRight)?;
        if self.is_checked {
            self.list(f, "Not checked", &|_, outcome| outcome == Outcome::Sent)?;
        }
        Ok(())
    }

    fn describe_failure(&self, f: &mut fmt::Formatter, failure: Failure) -> fmt::Result {
        if let Failure::Check(finding) = failure {
            return write!(f, "Failed in the check after the power cycle. {finding}");
        }
        let is_finished = |outcome: Outcome| outcome.is_written() || outcome == Outcome::Skipped;
        let finished = self.steps.iter().filter(|(_, outcome)| is_finished(*outcome)).count();
        write!(f, "Failed after {finished} of {} steps. {failure}", self.steps.len())?;
        let names_rate = matches!(failure, Failure::RateMissed { .. } | Failure::RateIgnored);
        if names_rate && self.other_rates.is_empty() {
            return Ok(());
        }
        write!(f, " The display should be at {} baud.", self.rates())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(failure) = self.failure {
            return self.describe_failure(f, failure);
        }
        let rates = self.rates();
        let settings = match Setting::ALL.iter().filter(|&&setting| self.wrote(setting)).count() {
            1 => "1 setting was".into(),
            count => format!("{count} settings were"),
        };
        if self.answered {
            write!(f, "Done: {settings} written.")?;
            if !f.alternate() {
                write!(f, " The display answers at {} baud.", self.baud)?;
            }
            if !self.other_rates.is_empty() {
                write!(f, " After an earlier write, it may start at {rates} baud.")?;
            }
        } else if self.is_checked {
            write!(f, "Done: {settings} sent.")?;
        } else {
            return write!(
                f,
                "Done, unverified: {settings} sent, and nothing shows what arrived. Switch the display off and on, and check it at {rates} baud."
            );
        }
        if !f.alternate() {
            self.describe_evidence(f)?;
        }
        if self.outcome_of(Setting::Colour) == Some(Outcome::Skipped) {
            f.write_str(" It has no colour backlight, so it took no colour.")?;
        }
        Ok(())
    }
}
