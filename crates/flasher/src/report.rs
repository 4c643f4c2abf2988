use std::fmt;

use crate::{Failure, Plan, Setting, follow::Whereabouts};

/// What came of writing a plan. Displaying it gives a summary that starts with "Done" or "Failed".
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
}

impl Outcome {
    pub const fn label(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Sent => "sent",
            Self::Uncertain => "uncertain",
            Self::NotSent => "not sent",
            Self::Skipped => "skipped",
        }
    }

    const fn is_written(self) -> bool {
        matches!(self, Self::Verified | Self::Sent)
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

    fn rates(&self) -> String {
        self.other_rates.iter().fold(self.baud.to_string(), |all, baud| format!("{all} or {baud}"))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rates = self.rates();
        let settings = match Setting::ALL.iter().filter(|&&setting| self.wrote(setting)).count() {
            1 => "1 setting was".into(),
            count => format!("{count} settings were"),
        };
        match self.failure {
            Some(failure) => {
                let finished =
                    self.steps.iter().filter(|it| it.1.is_written() || it.1 == Outcome::Skipped);
                write!(
                    f,
                    "Failed after {} of {} steps. {failure}",
                    finished.count(),
                    self.steps.len()
                )?;
                match failure {
                    Failure::RateMissed { .. } | Failure::RateIgnored
                        if self.other_rates.is_empty() =>
                    {
                        Ok(())
                    }
                    _ => write!(f, " The display should be at {rates} baud."),
                }
            }
            None if self.answered => {
                write!(f, "Done: {settings} stored. The display answers at {rates} baud.")?;
                match self.outcome_of(Setting::Colour) {
                    Some(Outcome::Skipped) => {
                        f.write_str(" It has no colour backlight, so it took no colour.")
                    }
                    _ => Ok(()),
                }
            }
            None => write!(
                f,
                "Done, unverified: {settings} sent, and nothing shows what arrived. Switch the display off and on, and check it at {rates} baud."
            ),
        }
    }
}
