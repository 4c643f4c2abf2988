//! Where the owner is on the way from connecting to a finished display.

use perigee_flasher::{Plan, Setting, Stage};

use super::{Configure, generation::is_generation_unknown};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Settings,
    WhichPanel,
    WhichGeneration,
    /// Something keeps the display from being written, and is being asked about.
    Trouble,
    /// A silent display has answered.
    Rescued,
    Plan,
    Writing,
    Outcome,
}

impl Configure {
    pub(crate) fn step(&self) -> Step {
        let course = &self.course;
        match course.stage() {
            Stage::Reviewing(_) => Step::Plan,
            Stage::Writing(_) => Step::Writing,
            _ if self.shows_outcome && course.report().is_some() => Step::Outcome,
            Stage::Backpack => Step::WhichPanel,
            Stage::Silent | Stage::NeedsPowerCycle | Stage::Unrecognised => Step::Trouble,
            Stage::Finding(_) if self.rescue.is_some() => Step::Trouble,
            Stage::Ready if is_generation_unknown(course) => Step::WhichGeneration,
            Stage::Ready if self.rescue.is_some() => Step::Rescued,
            _ => Step::Settings,
        }
    }

    pub(crate) fn plans_keymap(&self) -> bool {
        let mut steps = self.shown_plan().into_iter().flat_map(Plan::steps);
        steps.any(|step| step.setting == Some(Setting::Keymap))
    }

    /// What the module shows, where the profile cannot be edited and there is no demo to show.
    pub(crate) fn caption(&self) -> &'static str {
        let mut steps = self.shown_plan().into_iter().flat_map(Plan::steps);
        let keeps_screen = !steps.any(|step| step.setting == Some(Setting::Startup));
        match self.step() {
            Step::Plan | Step::Writing | Step::Outcome if keeps_screen => {
                "Yours keeps its own startup screen, which may differ"
            }
            Step::Plan | Step::Writing => "How your display will start",
            Step::Outcome => "How your display should start",
            _ => "A picture of the model, not what yours shows",
        }
    }

    /// The plan that the present step is about.
    pub(super) fn shown_plan(&self) -> Option<&Plan> {
        match (self.course.stage(), self.step()) {
            (Stage::Reviewing(plan), _) => Some(plan),
            (_, Step::Writing | Step::Outcome) => self.written.as_deref(),
            _ => None,
        }
    }
}
