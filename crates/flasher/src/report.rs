use std::fmt;

use crate::Failure;

/// What came of writing a plan. Displaying it gives a summary that starts with "Done" or "Failed".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Each step's words, and how far it got.
    pub steps: Vec<(String, Outcome)>,
    pub failure: Option<Failure>,
    /// Where the display was last known to be.
    pub baud: u32,
    pub(crate) answered: bool,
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
}

impl Outcome {
    pub const fn label(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Sent => "sent",
            Self::Uncertain => "uncertain",
            Self::NotSent => "not sent",
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |outcome| self.steps.iter().filter(|step| step.1 == outcome).count();
        let (verified, sent) = (count(Outcome::Verified), count(Outcome::Sent));
        match self.failure {
            Some(failure) => write!(
                f,
                "Failed after {} of {} steps. {failure}",
                verified + sent,
                self.steps.len()
            ),
            None if self.answered => write!(
                f,
                "Done: {verified} verified, {sent} sent. The display answers at {} baud.",
                self.baud
            ),
            None => write!(
                f,
                "Done, unverified: {sent} sent, and nothing shows that they arrived. Check the display after a power cycle."
            ),
        }
    }
}
