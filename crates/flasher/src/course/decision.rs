//! How the course moves on when the owner has decided something.

use perigee_protocol::{Feature, Model, Step};

use super::{Course, Stage};
use crate::{Failure, Finding, Profile, Remedy, Review, Target};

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
    /// Show the plan for this profile.
    Review(Box<Profile>),
    /// Send this script, or ask first if anything in it lasts.
    Send(Vec<Step<Vec<u8>>>),
    /// Write the plan, or send the whole script.
    Confirm,
    SendOnlyHarmless,
    /// Drop the plan or the script that awaits a yes.
    GoBack,
    ReadThermometers,
    /// Give the next unit this number, or stop counting.
    CountFrom(Option<u32>),
    /// Drop the tally and the numbering, once a unit has been written. Given serial numbers stay given.
    EndBatch,
    /// Serial numbers that have been given may be given again.
    ForgetSerialNumbers,
    /// The next port has another unit on it, whose plan is to be shown at once.
    NextUnit(Box<Profile>),
    /// From now on, follow each write with the closing check, which [`Course::question`] leads.
    OfferChecks,
    /// Go on to the closing check's next question.
    PassCheck,
    FailCheck(Finding),
    SkipCheck,
}

impl Course {
    pub(crate) fn decide(&mut self, decision: Decision) {
        if self.is_busy() {
            return;
        }
        match decision {
            Decision::ExpectRates(rates) => self.likely_rates = rates,
            Decision::ExpectModel(model) => self.expects_mute_model = !model.has(Feature::Answers),
            Decision::PowerCycled => self.go_on_after_power_cycle(),
            Decision::Consider(remedy) => self.search.considered = Some(remedy),
            Decision::Try(remedy) => self.try_remedy(remedy),
            Decision::Overridden => self.note_override(),
            Decision::NameModel(model) => self.name_model(model),
            Decision::GoOnUnverified { baud } => self.go_on_unverified(baud),
            Decision::LeaveCureOut => {
                self.journal.rescue = None;
                self.withdraw_question();
            }
            Decision::Review(profile) => self.review(&profile),
            Decision::Send(steps) => self.send(&steps),
            Decision::Confirm => self.confirm(),
            Decision::SendOnlyHarmless => {
                if let Stage::Consenting(review) = &self.stage {
                    self.enter(Stage::Sending(review.clone().harmless()));
                }
            }
            Decision::GoBack => self.withdraw_question(),
            Decision::ReadThermometers => {
                if self.is_ready() {
                    self.enter(Stage::Measuring);
                }
            }
            Decision::CountFrom(number) => {
                self.batch.next_number = number;
                self.withdraw_question();
            }
            Decision::EndBatch => {
                self.batch.end();
                self.next_profile = None;
                self.withdraw_question();
            }
            Decision::ForgetSerialNumbers => self.journal.serial_numbers.clear(),
            Decision::NextUnit(profile) => {
                self.next_profile = Some(*profile);
                self.expects_new_unit = true;
                self.end_check();
            }
            Decision::OfferChecks => self.offers_checks = true,
            Decision::PassCheck => self.pass_check(),
            Decision::FailCheck(finding) => self.fail_check(finding),
            Decision::SkipCheck => self.end_check(),
        }
    }

    fn go_on_after_power_cycle(&mut self) {
        if self.stage == Stage::NeedsPowerCycle {
            self.journal.may_be_cut_short = false;
            self.look_for_display();
        } else if self.awaits_power_cycle_for_check() {
            self.stage = Stage::Returning;
        }
    }

    fn try_remedy(&mut self, remedy: Remedy) {
        let may_send = self.is_ready()
            || matches!(self.stage, Stage::Silent | Stage::Unrecognised | Stage::Backpack);
        let is_safe = match self.failure() {
            Some(Failure::Graphic(_)) => false,
            Some(Failure::Echo | Failure::EchoingAdapter) => remedy == Remedy::Scan,
            _ => true,
        };
        if may_send && is_safe {
            self.begin_search(remedy);
        }
    }

    fn note_override(&mut self) {
        self.journal.note_remedy(Remedy::Override);
        // Meeting the display again ties the rescue to it.
        if self.stage != Stage::Away
            && let Some(found) = self.found.clone()
        {
            self.meet(found);
        }
    }

    fn name_model(&mut self, model: &'static Model) {
        if self.stage == Stage::Away {
            return;
        }
        self.search.named = Some(model);
        let would_answer = model.has(Feature::Answers);
        if let Some(found) = &self.found {
            // What has answered cannot be a model that never does.
            if would_answer {
                self.set_target(found.target_as(model));
                self.review_for_next_unit();
            }
        } else if let Some(assumed) = &self.target {
            self.set_target(Ok(Target::unverified(model, assumed.baud)));
        } else if !would_answer && matches!(self.stage, Stage::Silent | Stage::Backpack) {
            // Its silence is explained, so there was nothing to rescue.
            self.journal.rescue = None;
            self.set_target(Ok(Target::typical(model)));
            self.review_for_next_unit();
        }
    }

    fn go_on_unverified(&mut self, baud: u32) {
        // One that answers is taken on its owner's word only where its answers leave a doubt.
        let is_unproved = self.found.as_ref().is_none_or(|found| found.family.is_none());
        let is_open = matches!(self.stage, Stage::Silent | Stage::Ready);
        if is_unproved
            && is_open
            && let Some(model) = self.search.named
        {
            let baud = self.found.take().map_or(baud, |found| found.baud);
            self.set_target(Ok(Target::unverified(model, baud)));
        }
    }

    pub(super) fn review(&mut self, profile: &Profile) {
        let Some(target) = self.idle_target() else { return };
        let plan = self.plan(profile, target);
        self.batch.serial_number = self.batch.profile_for_unit(profile, target.model).serial_number;
        match plan {
            Ok(plan) => self.enter(Stage::Reviewing(plan)),
            // The app and the command show the misfits, from `Course::plan`.
            Err(_) => self.enter(Stage::Ready),
        }
    }

    fn send(&mut self, steps: &[Step<Vec<u8>>]) {
        let Some(target) = self.idle_target() else { return };
        let review = Review::new(steps, target);
        if let Some(number) = review.serial_number
            && self.journal.is_repeat(number, target)
        {
            self.finish(target.baud, Some(Failure::RepeatedSerialNumber(number)));
        } else if review.lasting().is_empty() {
            self.enter(Stage::Sending(review));
        } else {
            self.enter(Stage::Consenting(review));
        }
    }

    fn confirm(&mut self) {
        match &self.stage {
            Stage::Reviewing(plan) => self.enter(Stage::Writing(plan.clone())),
            Stage::Consenting(review) => self.enter(Stage::Sending(review.clone())),
            _ => {}
        }
    }

    /// Drops the plan or the script that awaits a yes.
    fn withdraw_question(&mut self) {
        if self.is_ready() {
            self.stage = Stage::Ready;
        }
    }
}
