//! The course of a connection, as a state machine. It does no I/O: a
//! [`Connection`](crate::Connection) does what its stage calls for, and tells it the result.
//!
//! Two things move it on: an owner's decision (`decision.rs`), and the result of work on the port
//! (`results.rs`). This file has its state, and what can be asked of it.
//!
//! A *remedy* is one way to reach a silent display. A *rescue* is the journal's note of the
//! strongest remedy that has been tried. Its *cure* is the settings that make its effect last.

mod batch;
mod checking;
mod decision;
mod journal;
mod results;
mod search;
mod stage;
mod status;

use perigee_protocol::{Feature, Model, ModuleType, UsbId, backpack};

pub use batch::Batch;
pub use decision::Decision;
pub(crate) use journal::Journal;
pub use journal::JournalStore;
pub use search::Advice;
use search::Search;
pub use stage::{Ending, Stage};

use crate::{
    Failure, Found, Misfit, Misfits, Plan, Profile, Remedy, Report, Setting, Target,
    closing::ClosingCheck, help::Help, plan::cautions,
};

/// All that is known of the display on a port, and what may happen to it next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Course {
    stage: Stage,
    ending: Option<Ending>,
    journal: Journal,
    usb: Option<UsbId>,
    likely_rates: Vec<u32>,
    /// What the display has said about itself, even if it cannot be written.
    found: Option<Found>,
    /// What it is taken for, even if it has said nothing.
    target: Option<Target>,
    /// Rates that it has been sent without moving to them, and may yet start at.
    pending_rates: Vec<u32>,
    search: Search,
    batch: Batch,
    /// The profile to review as soon as the next unit is found.
    next_profile: Option<Profile>,
    /// Whether the next port to be opened has another unit on it than the last.
    expects_new_unit: bool,
    offers_checks: bool,
    /// The closing check of the latest write, while it has a question open.
    check: Option<ClosingCheck>,
    /// Whether the owner expects a model that never answers, which a search could not find.
    expects_mute_model: bool,
    /// Whether the owner has left the port chooser without choosing, which is no failure.
    was_chooser_cancelled: bool,
}

impl Course {
    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    pub fn report(&self) -> Option<&Report> {
        if let Some(Ending::Written(report)) = &self.ending { Some(report) } else { None }
    }

    /// Why the last thing that was done failed, if it did.
    pub fn failure(&self) -> Option<Failure> {
        match self.ending.as_ref()? {
            Ending::Failed(failure) => Some(*failure),
            Ending::Written(report) => report.failure,
            Ending::Sent(_) | Ending::Measured(_) => None,
        }
    }

    pub fn found(&self) -> Option<&Found> {
        self.found.as_ref()
    }

    pub fn target(&self) -> Option<&Target> {
        self.target.as_ref()
    }

    pub fn batch(&self) -> &Batch {
        &self.batch
    }

    /// The remedies that have found nothing.
    pub fn tried(&self) -> &[Remedy] {
        &self.search.tried
    }

    /// The model that the owner has named.
    pub fn named_model(&self) -> Option<&'static Model> {
        self.search.named
    }

    /// The model that the port's USB id suggests.
    pub fn hinted_model(&self) -> Option<&'static Model> {
        if let ModuleType::Supported(model) = self.usb?.module()? { Some(model) } else { None }
    }

    /// Whether the port's USB id is that of Adafruit's backpack, which then takes any rate.
    pub fn has_backpack_id(&self) -> bool {
        self.usb == Some(backpack::USB_ID)
    }

    /// Whether a model that never answers has just been written. Only its owner can tell how that went.
    pub fn asks_what_shows(&self) -> bool {
        let is_written = self.report().is_some_and(|it| it.failure.is_none() && !it.is_checked);
        is_written && self.target().is_some_and(|target| !target.model.has(Feature::Answers))
    }

    /// Whether the port is at work, and takes no decision until it has finished.
    pub fn is_busy(&self) -> bool {
        matches!(
            self.stage,
            Stage::Finding(_)
                | Stage::Writing(_)
                | Stage::Sending(_)
                | Stage::Measuring
                | Stage::Returning
        )
    }

    /// Whether there is a display, and it is idle.
    pub fn is_ready(&self) -> bool {
        matches!(self.stage, Stage::Ready | Stage::Reviewing(_) | Stage::Consenting(_))
    }

    /// Whether stopping now could leave the display with half a command.
    pub fn must_not_be_left(&self) -> bool {
        matches!(self.stage, Stage::Writing(_) | Stage::Sending(_))
    }

    /// Whether a remedy has sent more than queries, and its effect has not been stored.
    pub fn has_tried_remedy(&self) -> bool {
        self.journal.rescue.is_some()
    }

    /// Whether the closing check has begun and not ended. It has no question while it is busy.
    pub fn is_checking(&self) -> bool {
        self.check.is_some()
    }

    /// What the owner is being asked, in the closing check or about a model in doubt. The
    /// questions about a silent display are [`Question`](crate::help::Question)'s.
    pub fn question(&self) -> Option<Help> {
        if self.is_busy() {
            return None;
        }
        match (&self.check, self.failure()) {
            (Some(check), _) => Some(check.question()),
            (_, Some(Failure::TwoModels { listed, rival })) => {
                Some(Help::which_of(&[listed, rival]))
            }
            (_, Some(Failure::Ambiguous { character, .. })) => Some(Help::which_of(&[character])),
            _ => None,
        }
    }

    pub fn advice(&self) -> Advice {
        self.search.advice()
    }

    /// What must be stored for a rescued display to stay reachable. It joins every plan until then.
    pub fn cure(&self) -> Profile {
        match (self.journal.rescue, &self.target) {
            (Some(rescue), Some(target)) if target.found.is_some() => {
                rescue.remedy.lasting_cure(target)
            }
            _ => Profile::default(),
        }
    }

    /// The plan that reviewing `profile` would give. Without a display, it is for `stand_in`.
    pub fn plan(&self, profile: &Profile, stand_in: &Target) -> Result<Plan, Misfits> {
        let target = self.target().unwrap_or(stand_in);
        let cure = self.cure();
        let is_only_for_cure = |setting| cure.has(setting) && !profile.has(setting);

        // A plan that only stores a cure is no unit of a batch.
        let mut whole = if profile.is_empty() && !cure.is_empty() {
            Profile::default()
        } else {
            self.batch.profile_for_unit(profile, target.model)
        };
        for setting in cure.settings().filter(|&it| is_only_for_cure(it)) {
            whole.copy(setting, &cure);
        }
        let mut plan = Plan::new(&whole, target)?;
        if let Some(number) = whole.serial_number
            && self.journal.is_repeat(number, target)
        {
            let reason = format!(
                "{number} has been given to another display; count the units, or choose another number"
            );
            return Err(Misfits(vec![Misfit { setting: Some(Setting::SerialNumber), reason }]));
        }
        let mut cured = plan.steps.iter_mut().filter(|it| it.setting.is_some_and(is_only_for_cure));
        if let Some(first) = cured.find(|step| step.caution.is_none()) {
            first.caution = Some(cautions::CURE);
        }
        Ok(plan)
    }

    /// The journal as it should be stored now.
    ///
    /// A USB display's port goes with its power, and may take the page or the process with it. So
    /// an owner who is being told how to override is taken to have done so, until they close the port.
    pub(crate) fn journal_to_store(&self) -> Journal {
        let mut journal = self.journal.clone();
        let advises_override =
            matches!(self.advice(), Advice::Try { remedy: Remedy::Override, .. });
        if self.stage == Stage::Silent && advises_override {
            journal.note_remedy(Remedy::Override);
        }
        journal
    }

    pub(crate) fn likely_rates(&self) -> &[u32] {
        &self.likely_rates
    }

    pub(crate) fn check(&self) -> Option<&ClosingCheck> {
        self.check.as_ref()
    }

    /// The display, if there is one and it is idle.
    pub(crate) fn idle_target(&self) -> Option<&Target> {
        self.target().filter(|_| self.is_ready())
    }

    /// Enters `stage`, and drops the last ending. A write counts as cut short from before its first
    /// byte until `finish` says otherwise, since a tab that has been closed can note nothing.
    fn enter(&mut self, stage: Stage) {
        self.journal.may_be_cut_short = match &stage {
            Stage::Writing(_) => true,
            Stage::Sending(review) => !review.lasting().is_empty(),
            _ => false,
        };
        self.stage = stage;
        self.ending = None;
        self.check = None;
    }

    /// A search at wrong rates would print on a backpack, and could never find it.
    fn look_for_display(&mut self) {
        let has_matrix_orbital_id = self.usb.is_some_and(UsbId::is_matrix_orbital);
        if self.has_backpack_id() || (self.expects_mute_model && !has_matrix_orbital_id) {
            self.enter(Stage::Backpack);
        } else {
            self.begin_search(Remedy::Scan);
        }
    }

    fn begin_search(&mut self, remedy: Remedy) {
        self.found = None;
        self.target = None;
        self.search.considered = None;
        self.journal.note_remedy(remedy);
        self.enter(Stage::Finding(remedy));
    }

    /// Takes the display for `target`, or notes why it cannot be written.
    fn set_target(&mut self, target: Result<Target, Failure>) {
        self.check = None;
        match target {
            Ok(target) => {
                self.stage = Stage::Ready;
                self.ending = None;
                self.target = Some(target);
            }
            Err(failure) => {
                self.stage = Stage::Unrecognised;
                self.ending = Some(Ending::Failed(failure));
                self.target = None;
            }
        }
    }

    /// In a batch, a unit's plan is shown as soon as it is found.
    fn review_for_next_unit(&mut self) {
        if self.is_ready()
            && let Some(profile) = self.next_profile.take()
        {
            self.review(&profile);
        }
    }
}
