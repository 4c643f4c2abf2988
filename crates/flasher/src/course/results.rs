//! How the course moves on when the port has done something.

use perigee_protocol::{Model, ModuleType, UsbId};

use super::{Course, Ending, Journal, Search, Stage};
use crate::{
    Failure, Found, Outcome, Plan, PortError, Remedy, Report, Review, Setting, Target, Thermometer,
    closing::Asking,
};

impl Course {
    pub(crate) fn on_opened(&mut self, usb: Option<UsbId>, mut journal: Journal) {
        if self.stage == Stage::Away && usb == self.usb && !journal.may_be_cut_short {
            return self.resume_check(journal);
        }
        self.forget_display(Stage::Closed);
        self.check = None;
        // Only once: a unit that is being rescued may need its port opened several times.
        let is_new_unit = std::mem::take(&mut self.expects_new_unit);
        if is_new_unit {
            self.search = Search::default();
            self.batch.begin_unit();
            journal.rescue = None;
        }
        if is_new_unit || self.batch.follows_numbered {
            // The next unit may be on another port, which has another journal.
            for &number in &self.journal.serial_numbers {
                journal.note_serial_number(number);
            }
        }
        self.usb = usb;
        self.journal = journal;
        if self.journal.may_be_cut_short {
            self.stage = Stage::NeedsPowerCycle;
            self.ending = None;
        } else {
            self.look_for_display();
        }
    }

    /// The owner has closed the port.
    pub(crate) fn on_closed(&mut self) {
        self.forget_display(Stage::Closed);
        self.search = Search::default();
        self.check = None;
        self.ending = None;
    }

    /// No port came of asking for one. A port that is open already stays in use.
    pub(crate) fn on_refused(&mut self, error: PortError) {
        self.next_profile = None;
        self.expects_new_unit = false;
        if self.stage != Stage::Closed {
            return;
        }
        if error == PortError::NotChosen {
            self.was_chooser_cancelled = true;
            self.ending.take_if(|ending| matches!(ending, Ending::Failed(_)));
        } else {
            self.check = None;
            self.ending = Some(Ending::Failed(error.into()));
        }
    }

    pub(crate) fn on_searched(&mut self, remedy: Remedy, result: Result<Found, Failure>) {
        let failure = match result {
            Ok(found) => return self.meet(found),
            Err(failure) => failure,
        };
        if matches!(failure, Failure::Echo | Failure::EchoingAdapter) {
            return self.set_target(Err(failure));
        }
        if failure == Failure::Silent {
            // A graphic display's baud codes and locks differ, so no remedy is safe.
            if let Some(ModuleType::Graphic(name)) = self.usb.and_then(UsbId::module) {
                return self.set_target(Err(Failure::Graphic(name)));
            }
            self.search.note_silence(remedy);
        }
        self.stage = Stage::Silent;
        self.on_failed(failure);
    }

    pub(crate) fn on_written(&mut self, plan: &Plan, mut report: Report) {
        self.carry_pending_rates(plan, &mut report);
        if self.cure().settings().all(|setting| report.wrote(setting)) {
            self.journal.rescue = None;
        }
        self.note_serial_number(&report);
        self.batch.record(plan, &report);
        self.finish(report.baud, report.failure);
        // A report holds its own failure, so it replaces the ending that `finish` gave.
        self.ending = Some(Ending::Written(report));
        self.offer_check(plan);
    }

    /// Every report names them, until a rate has been seen to take.
    fn carry_pending_rates(&mut self, plan: &Plan, report: &mut Report) {
        if report.outcome_of(Setting::Baud) == Some(Outcome::Verified) {
            self.pending_rates.clear();
        }
        self.pending_rates.retain(|baud| !report.other_rates.contains(baud));
        report.other_rates.extend(&self.pending_rates);
        if report.failure.is_some_and(|it| it.stays_at(plan.target.baud)) {
            self.pending_rates.clone_from(&report.other_rates);
        }
    }

    /// A number counts as given as soon as any of it has been sent.
    fn note_serial_number(&mut self, report: &Report) {
        let Some(number) = self.batch.serial_number else { return };
        if matches!(report.outcome_of(Setting::SerialNumber), None | Some(Outcome::NotSent)) {
            return;
        }
        self.journal.note_serial_number(number);
        if let Some(Target { found: Some(found), .. }) = &mut self.target {
            found.data = report.wrote(Setting::SerialNumber).then(|| number.to_be_bytes().into());
        }
    }

    pub(crate) fn on_sent(&mut self, review: Review, target: &Target, result: Result<(), Failure>) {
        if let Some(number) = review.serial_number {
            self.journal.note_serial_number(number);
        }
        self.ending = Some(Ending::Sent(review));
        self.finish(target.baud, result.err());
    }

    pub(crate) fn on_measured(&mut self, result: Result<Vec<Thermometer>, Failure>) {
        self.stage = Stage::Ready;
        match result {
            Ok(thermometers) => self.ending = Some(Ending::Measured(thermometers)),
            Err(failure) => self.on_failed(failure),
        }
    }

    pub(crate) fn on_failed(&mut self, failure: Failure) {
        match failure {
            Failure::Port(_) if self.check.is_some() => {
                return self.lose_port_in_check(Asking::PowerCycle);
            }
            Failure::Port(_) => {
                self.journal = self.journal_to_store();
                self.forget_display(Stage::Closed);
            }
            _ if failure.loses_display() => self.forget_display(Stage::NeedsPowerCycle),
            _ => {}
        }
        self.ending = Some(Ending::Failed(failure));
    }

    /// A display has answered.
    pub(super) fn meet(&mut self, found: Found) {
        self.search = Search::default();
        self.journal.tie_rescue_to(&found);
        self.set_target(match found.target() {
            // A type that is known only by name is written as the generic model.
            Err(Failure::Unsupported { name: Some(_), .. }) => found.target_as(Model::OTHER),
            target => target,
        });
        self.found = Some(found);
        self.review_for_next_unit();
    }

    /// Ends a write or a script, after which the display is at `baud`.
    pub(super) fn finish(&mut self, baud: u32, failure: Option<Failure>) {
        self.stage = Stage::Ready;
        if let Some(target) = &mut self.target {
            target.move_to(baud);
        }
        if let Some(found) = &mut self.found {
            found.baud = baud;
        }
        if !failure.is_some_and(Failure::loses_display) {
            self.journal.may_be_cut_short = false;
        }
        if let Some(failure) = failure {
            self.on_failed(failure);
        }
    }

    pub(super) fn forget_display(&mut self, stage: Stage) {
        self.stage = stage;
        self.was_chooser_cancelled = false;
        self.pending_rates.clear();
        self.found = None;
        self.target = None;
    }
}
