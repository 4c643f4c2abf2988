//! The search for a silent display: which remedies have been tried, and which is next.

use perigee_protocol::Model;

use crate::Remedy;

/// What to do about a silent display.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    /// The manual override differs by model, so it cannot be explained yet.
    NameModel,
    Try {
        remedy: Remedy,
        explanation: String,
    },
    /// Every remedy has been tried.
    Exhausted,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Search {
    /// The remedies that have found nothing.
    pub(super) tried: Vec<Remedy>,
    /// One that the owner wants next, out of its turn.
    pub(super) considered: Option<Remedy>,
    /// The model that the owner has read from the label.
    pub(super) named: Option<&'static Model>,
}

impl Search {
    pub(super) fn advice(&self) -> Advice {
        let untried = Remedy::LADDER.into_iter().find(|it| !self.tried.contains(it));
        let Some(remedy) = self.considered.or(untried) else { return Advice::Exhausted };
        if remedy == Remedy::Override && self.named.is_none() {
            return Advice::NameModel;
        }
        let explanation = remedy.explanation(self.named.unwrap_or(Model::DEFAULT));
        Advice::Try { remedy, explanation }
    }

    pub(super) fn note_silence(&mut self, remedy: Remedy) {
        for other in Remedy::LADDER {
            // Each remedy but the override also does what those before it do.
            let is_included = other < remedy && remedy != Remedy::Override;
            if (other == remedy || is_included) && !self.tried.contains(&other) {
                self.tried.push(other);
            }
        }
    }
}
