//! The course of a connection, as a state machine. It does no I/O: a
//! [`Connection`](crate::Connection) does what its stage calls for, and tells it the result.

mod batch;
mod journal;
mod results;
mod status;

use perigee_protocol::{Model, ModuleType, Step, UsbId, backpack};

pub use batch::Batch;
pub(crate) use journal::Journal;
pub use journal::JournalStore;

use crate::{
    Failure, Found, Misfit, Misfits, Plan, Profile, Remedy, Report, Review, Setting, Target,
    Thermometer,
};

/// All that is known of the display on a port, and what may happen to it next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Course {
    stage: Stage,
    ending: Option<Ending>,
    journal: Journal,
    usb: Option<UsbId>,
    likely_rates: Vec<u32>,
    found: Option<Found>,
    target: Option<Target>,
    search: Search,
    batch: Batch,
    /// The profile to review as soon as the next unit is found.
    next_profile: Option<Profile>,
    expects_backpack: bool,
}

/// Where a connection stands.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    #[default]
    Closed,
    /// The display may hold half a command, so nothing is sent until it has been off.
    NeedsPowerCycle,
    Finding(Remedy),
    /// It is taken for Adafruit's backpack, which answers nothing. No byte is sent until its owner
    /// has named its model, and so its panel's size.
    Backpack,
    /// Nothing has answered. [`Course::advice`] says what to try.
    Silent,
    /// It answered, but not as a model that can be written.
    Unrecognised,
    Ready,
    /// The plan awaits confirmation.
    Reviewing(Plan),
    Writing(Plan),
    /// The lasting commands of a script await consent.
    Consenting(Review),
    Sending(Review),
    Measuring,
}

/// What came of the last thing that was done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    Failed(Failure),
    Written(Report),
    Sent(Review),
    Measured(Vec<Thermometer>),
}

/// What an owner can decide. One that does not fit the stage does nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// Searches are to try these rates first.
    ExpectRates(Vec<u32>),
    /// The next port probably has this model on it. A backpack is then not searched for.
    ExpectModel(&'static Model),
    /// The display has been switched off and on.
    PowerCycled,
    /// Be advised of this remedy next, out of its turn.
    Consider(Remedy),
    Try(Remedy),
    /// The display that was found is under the manual override, and so needs its cure.
    Overridden,
    /// The display is this model, whatever it said or did not say.
    NameModel(&'static Model),
    /// Take the silent display for the named model, at this rate.
    GoOnUnverified {
        baud: u32,
    },
    /// Do not store what the rescue had to undo.
    LeaveCureOut,
    Review(Box<Profile>),
    Send(Vec<Step<Vec<u8>>>),
    /// Write the plan, or send the whole script.
    Confirm,
    SendOnlyHarmless,
    GoBack,
    ReadThermometers,
    /// Give the next unit this number, or stop counting.
    CountFrom(Option<u32>),
    /// Serial numbers that have been given may be given again.
    ForgetSerialNumbers,
    /// The next port has another unit on it, whose plan is to be shown at once.
    NextUnit(Box<Profile>),
}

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

/// How the search for one display has gone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Search {
    /// The remedies that have found nothing.
    tried: Vec<Remedy>,
    considered: Option<Remedy>,
    named: Option<&'static Model>,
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

    /// Whether a backpack has just been written, so that only its owner can tell how that went.
    pub fn asks_what_shows(&self) -> bool {
        self.report().is_some_and(|it| it.failure.is_none())
            && self.target.as_ref().is_some_and(|it| it.model.is_backpack())
    }

    /// Whether the port is at work, and takes no decision until it has finished.
    pub fn is_busy(&self) -> bool {
        matches!(
            self.stage,
            Stage::Finding(_) | Stage::Writing(_) | Stage::Sending(_) | Stage::Measuring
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

    pub fn advice(&self) -> Advice {
        let Search { tried, considered, named, .. } = &self.search;
        match (
            considered.or_else(|| Remedy::LADDER.into_iter().find(|it| !tried.contains(it))),
            named,
        ) {
            (None, _) => Advice::Exhausted,
            (Some(Remedy::Override), None) => Advice::NameModel,
            (Some(remedy), model) => Advice::Try {
                remedy,
                explanation: remedy.explanation(model.unwrap_or(Model::DEFAULT)),
            },
        }
    }

    /// What must be stored for a rescued display to stay reachable. It joins every plan until then.
    pub fn cure(&self) -> Profile {
        let rescue = self.journal.rescue.zip(self.target.as_ref().filter(|it| it.found.is_some()));
        rescue.map(|(rescue, target)| rescue.remedy.lasting_cure(target)).unwrap_or_default()
    }

    /// The plan that reviewing `profile` would give. Without a display, it is for `stand_in`.
    pub fn plan(&self, profile: &Profile, stand_in: &Target) -> Result<Plan, Misfits> {
        let (target, cure) = (self.target.as_ref().unwrap_or(stand_in), self.cure());
        let mut whole = self.batch.profile_for_unit(profile, target.model);
        let is_cure = |setting: &Setting| cure.has(*setting) && !profile.has(*setting);
        Setting::ALL
            .iter()
            .filter(|it| is_cure(it))
            .for_each(|&setting| whole.copy(setting, &cure));
        let mut plan = Plan::new(&whole, target)?;
        if let Some(number) = whole.serial_number.filter(|&it| self.journal.is_repeat(it, target)) {
            let reason = format!(
                "{number} has been given to another display; count the units, or choose another number"
            );
            return Err(Misfits(vec![Misfit { setting: Some(Setting::SerialNumber), reason }]));
        }
        for step in plan.steps.iter_mut().filter(|step| step.setting.as_ref().is_some_and(is_cure))
        {
            step.words += " (so that the rescue lasts)";
        }
        Ok(plan)
    }

    pub(crate) fn decide(&mut self, decision: Decision) {
        let is_searchable = self.is_ready()
            || matches!(self.stage, Stage::Silent | Stage::Unrecognised | Stage::Backpack);
        match (decision, &self.stage) {
            _ if self.is_busy() => {}
            (Decision::ExpectRates(rates), _) => self.likely_rates = rates,
            (Decision::ExpectModel(model), _) => self.expects_backpack = model.is_backpack(),
            (Decision::PowerCycled, Stage::NeedsPowerCycle) => {
                self.journal.is_cut_short = false;
                self.begin_meeting();
            }
            (Decision::Consider(remedy), _) => self.search.considered = Some(remedy),
            (Decision::Try(remedy), _) if is_searchable && !self.is_graphic() => {
                self.begin_search(remedy)
            }
            (Decision::Overridden, _) => {
                self.journal.note_remedy(Remedy::Override);
                self.found.clone().into_iter().for_each(|found| self.meet(found));
            }
            (Decision::NameModel(model), _) => self.name_model(model),
            (Decision::GoOnUnverified { baud }, Stage::Silent | Stage::Ready)
                if self.found.is_none() =>
            {
                if let Some(model) = self.search.named {
                    self.adopt(Ok(Target::unverified(model, baud)));
                }
            }
            (Decision::LeaveCureOut, _) => {
                self.journal.rescue = None;
                self.drop_consent();
            }
            (Decision::Review(profile), _) if self.is_ready() => self.review(&profile),
            (Decision::Send(steps), _) if self.is_ready() => self.send(&steps),
            (Decision::Confirm, Stage::Reviewing(plan)) => self.begin(Stage::Writing(plan.clone())),
            (Decision::Confirm, Stage::Consenting(review)) => {
                self.begin(Stage::Sending(review.clone()))
            }
            (Decision::SendOnlyHarmless, Stage::Consenting(review)) => {
                self.begin(Stage::Sending(review.clone().harmless()));
            }
            (Decision::GoBack, _) => self.drop_consent(),
            (Decision::ReadThermometers, _) if self.is_ready() => self.begin(Stage::Measuring),
            (Decision::CountFrom(number), _) => {
                self.batch.next_number = number;
                self.drop_consent();
            }
            (Decision::ForgetSerialNumbers, _) => self.journal.serial_numbers.clear(),
            (Decision::NextUnit(profile), _) => self.next_profile = Some(*profile),
            _ => {}
        }
    }

    /// A USB display's port goes with its power, and may take the page or the process with it. So
    /// an owner who is being told how to override is taken to have done so, until they close the port.
    pub(crate) fn journal(&self) -> Journal {
        let mut journal = self.journal.clone();
        if self.stage == Stage::Silent
            && matches!(self.advice(), Advice::Try { remedy: Remedy::Override, .. })
        {
            journal.note_remedy(Remedy::Override);
        }
        journal
    }

    pub(crate) fn likely_rates(&self) -> &[u32] {
        &self.likely_rates
    }

    /// The journal is marked before the first byte, since nothing can be noted after a tab has gone.
    fn begin(&mut self, stage: Stage) {
        self.journal.is_cut_short = match &stage {
            Stage::Writing(_) => true,
            Stage::Sending(review) => !review.lasting().is_empty(),
            _ => false,
        };
        self.stage = stage;
        self.ending = None;
    }

    /// A search at wrong rates would print on a backpack, and could never find it.
    fn begin_meeting(&mut self) {
        let is_expected = self.expects_backpack && !self.usb.is_some_and(UsbId::is_matrix_orbital);
        if is_expected || self.has_backpack_id() {
            self.begin(Stage::Backpack);
        } else {
            self.begin_search(Remedy::Scan);
        }
    }

    fn begin_search(&mut self, remedy: Remedy) {
        self.found = None;
        self.target = None;
        self.search.considered = None;
        self.journal.note_remedy(remedy);
        self.begin(Stage::Finding(remedy));
    }

    fn name_model(&mut self, model: &'static Model) {
        self.search.named = Some(model);
        match (&self.found, &self.target) {
            // What has answered is no backpack.
            (Some(_), _) if model.is_backpack() => {}
            (Some(found), _) => self.adopt(found.target_as(model)),
            (None, Some(assumed)) => self.adopt(Ok(Target::unverified(model, assumed.baud))),
            (None, None)
                if model.is_backpack() && matches!(self.stage, Stage::Silent | Stage::Backpack) =>
            {
                self.journal.rescue = None;
                self.adopt(Ok(Target::typical(model)));
                self.next_profile.take().into_iter().for_each(|profile| self.review(&profile));
            }
            (None, None) => {}
        }
    }

    fn adopt(&mut self, target: Result<Target, Failure>) {
        self.stage = if target.is_ok() { Stage::Ready } else { Stage::Unrecognised };
        self.ending = target.as_ref().err().copied().map(Ending::Failed);
        self.target = target.ok();
    }

    fn review(&mut self, profile: &Profile) {
        let plan = self.target.as_ref().and_then(|target| self.plan(profile, target).ok());
        self.batch.serial_number = self
            .target
            .as_ref()
            .and_then(|target| self.batch.profile_for_unit(profile, target.model).serial_number);
        self.begin(plan.map_or(Stage::Ready, Stage::Reviewing));
    }

    fn send(&mut self, steps: &[Step<Vec<u8>>]) {
        let Some(target) = &self.target else { return };
        let review = Review::new(steps, target);
        match review.serial_number.filter(|&number| self.journal.is_repeat(number, target)) {
            Some(number) => self.finish(target.baud, Some(Failure::RepeatedSerialNumber(number))),
            None if review.lasting().is_empty() => self.begin(Stage::Sending(review)),
            None => self.begin(Stage::Consenting(review)),
        }
    }

    fn drop_consent(&mut self) {
        if self.is_ready() {
            self.stage = Stage::Ready;
        }
    }

    fn is_graphic(&self) -> bool {
        matches!(self.failure(), Some(Failure::Graphic(_)))
    }
}
