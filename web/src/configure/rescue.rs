//! The story of a rescue: what has been tried, what is next, and in the end what was wrong.

#[cfg(test)]
mod tests;

use perigee_flasher::{Advice, Course, Failure, Remedy, Stage, help::Question};
use perigee_protocol::rate;

use super::Configure;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Rescue {
    /// The remedies that found nothing. The course forgets them once the display answers.
    pub(super) tried: Vec<Remedy>,
    /// The one that is being tried, or was last.
    pub(super) latest: Remedy,
}

impl Rescue {
    /// The rescue, if there is one, once the connection has come to `course`.
    pub(super) fn after(earlier: Option<Self>, course: &Course) -> Option<Self> {
        match course.stage() {
            // A first search that was cancelled has shown nothing to be wrong.
            Stage::Silent if !course.tried().is_empty() => {
                let latest = earlier.map_or(Remedy::Scan, |it| it.latest);
                Some(Self { tried: course.tried().to_vec(), latest })
            }
            Stage::Finding(remedy) => Some(Self { latest: *remedy, ..earlier? }),
            // A USB display's port goes with its power, and the rescue goes on when it is back.
            Stage::Closed | Stage::NeedsPowerCycle if !course.tried().is_empty() => earlier,
            Stage::Ready | Stage::Reviewing(_) | Stage::Unrecognised
                if course.found().is_some() =>
            {
                earlier
            }
            _ => None,
        }
    }

    /// What was wrong with the display that `course` has found. Each remedy also does what the
    /// milder ones do, so it names one cause only if those were tried first.
    pub(super) fn cause(&self, course: &Course) -> &'static str {
        let has_tried = |remedy| self.tried.contains(&remedy);
        let is_at_factory_rate = course.found().is_some_and(|it| it.baud == rate::FACTORY);
        match self.latest {
            Remedy::Unlock => "It was locked, so it ignored every command.",
            Remedy::RouteReplies if has_tried(Remedy::Unlock) => {
                "It was set to send its replies to I2C, so none came back on this cable."
            }
            Remedy::RouteReplies => "It was locked, or set to send its replies to I2C.",
            Remedy::PowerCycle if has_tried(Remedy::RouteReplies) => {
                "It was most likely stuck in the middle of a command."
            }
            Remedy::Override if is_at_factory_rate && has_tried(Remedy::PowerCycle) => {
                "It was at a baud rate that no scan finds, as happens after a wrong baud code."
            }
            Remedy::Override if is_at_factory_rate => {
                "It may have been at a baud rate that no scan finds, as happens after a wrong baud code. The override also undoes a lock and replies to I2C, so those are not ruled out."
            }
            Remedy::Scan if !course.has_tried_remedy() => {
                "Its power, its wiring, the port or an unusual baud rate kept it from answering."
            }
            _ => {
                "It was locked, stuck, replying to I2C or at an unknown baud rate. The steps that were taken undo all of these, so they do not tell which."
            }
        }
    }
}

impl Configure {
    /// How a rescue stands, once its owner has taken a first step. Until then the course tells.
    pub(crate) fn rescue_status(&self) -> Option<String> {
        let course = &self.course;
        if *course.stage() != Stage::Silent || course.failure() != Some(Failure::Silent) {
            return None;
        }
        let latest = self.rescue.as_ref()?.latest;
        if latest == Remedy::Scan && self.question == Question::default() {
            return None;
        }
        let next = match (self.question, course.advice()) {
            (_, Advice::Exhausted) => {
                return Some("Failed. Every remedy has been tried, and nothing answered.".into());
            }
            (Question::Remedies, Advice::Try { remedy, .. }) => remedy.title(),
            (Question::Remedies, Advice::NameModel) => Remedy::Override.title(),
            _ => LOOKING_OVER,
        };
        Some(format!("No answer yet. Tried: “{}”. Next: “{next}”.", latest.title()))
    }
}

/// The step of a rescue that its questions make up.
pub(super) const LOOKING_OVER: &str = "Check its power and wiring";
