//! How the course moves on when the port has done something.

use perigee_protocol::{Model, ModuleType, UsbId, rate};

use super::{Course, Ending, Journal, Search, Stage, journal::Rescue};
use crate::{
    Failure, Found, Outcome, Plan, PortError, Remedy, Report, Review, Setting, Target, Thermometer,
};

impl Course {
    pub(crate) fn opened(&mut self, usb: Option<UsbId>, mut journal: Journal) {
        self.forget_display(Stage::Closed);
        if self.next_profile.is_some() {
            self.search = Search::default();
            journal.rescue = None;
            self.journal
                .serial_numbers
                .iter()
                .for_each(|&number| journal.note_serial_number(number));
        }
        self.usb = usb;
        self.journal = journal;
        if self.journal.is_cut_short {
            self.stage = Stage::NeedsPowerCycle;
            self.ending = None;
        } else {
            self.begin_meeting();
        }
    }

    /// The owner has closed the port.
    pub(crate) fn closed(&mut self) {
        self.forget_display(Stage::Closed);
        self.search = Search::default();
        self.ending = None;
    }

    /// No port came of asking for one. A port that is open already stays in use.
    pub(crate) fn refused(&mut self, error: PortError) {
        self.next_profile = None;
        if self.stage == Stage::Closed {
            self.ending = Some(Ending::Failed(error.into()));
        }
    }

    pub(crate) fn searched(&mut self, remedy: Remedy, result: Result<Found, Failure>) {
        match (result, self.usb.and_then(UsbId::module)) {
            (Ok(found), _) => self.meet(found),
            // Its baud codes and locks differ, so no remedy is safe.
            (Err(Failure::Silent), Some(ModuleType::Graphic(name))) => {
                self.adopt(Err(Failure::Graphic(name)))
            }
            (Err(failure), _) => {
                if failure == Failure::Silent {
                    // Each remedy but the override also does what those before it do.
                    let done = Remedy::LADDER
                        .into_iter()
                        .filter(|&it| it == remedy || it < remedy && remedy < Remedy::Override);
                    let new = Vec::from_iter(done.filter(|it| !self.search.tried.contains(it)));
                    self.search.tried.extend(new);
                }
                self.stage = Stage::Silent;
                self.failed(failure);
            }
        }
    }

    pub(crate) fn written(&mut self, plan: &Plan, report: Report) {
        let cure = self.cure();
        if Setting::ALL.iter().all(|&setting| !cure.has(setting) || report.wrote(setting)) {
            self.journal.rescue = None;
        }
        if let Some(number) = self.batch.serial_number
            && report.outcome_of(Setting::SerialNumber).is_some_and(|it| it != Outcome::NotSent)
        {
            self.journal.note_serial_number(number);
            if let Some(found) = self.target.as_mut().and_then(|target| target.found.as_mut()) {
                found.data =
                    report.wrote(Setting::SerialNumber).then(|| number.to_be_bytes().into());
            }
        }
        self.batch.record(plan, &report);
        self.finish(report.baud, report.failure);
        self.ending = Some(Ending::Written(report));
    }

    pub(crate) fn sent(&mut self, review: Review, target: &Target, result: Result<(), Failure>) {
        review.serial_number.into_iter().for_each(|number| self.journal.note_serial_number(number));
        self.ending = Some(Ending::Sent(review));
        self.finish(target.baud, result.err());
    }

    pub(crate) fn measured(&mut self, result: Result<Vec<Thermometer>, Failure>) {
        self.stage = Stage::Ready;
        match result {
            Ok(thermometers) => self.ending = Some(Ending::Measured(thermometers)),
            Err(failure) => self.failed(failure),
        }
    }

    pub(crate) fn failed(&mut self, failure: Failure) {
        match failure {
            Failure::Port(_) => {
                self.journal = self.journal();
                self.forget_display(Stage::Closed);
            }
            _ if failure.loses_display() => self.forget_display(Stage::NeedsPowerCycle),
            _ => {}
        }
        self.ending = Some(Ending::Failed(failure));
    }

    pub(super) fn meet(&mut self, found: Found) {
        self.search = Search::default();
        // A display at another rate is not under the override, whatever was tried.
        let most = if found.baud == rate::FACTORY { Remedy::Override } else { Remedy::PowerCycle };
        let own =
            self.journal.rescue.filter(|it| it.type_byte.is_none_or(|own| own == found.type_byte));
        self.journal.rescue =
            own.map(|it| Rescue { remedy: it.remedy.min(most), type_byte: Some(found.type_byte) });
        self.adopt(match found.target() {
            Err(Failure::Unsupported { name: Some(_), .. }) => found.target_as(Model::OTHER),
            target => target,
        });
        self.found = Some(found);
        if let Some(profile) = self.next_profile.take().filter(|_| self.is_ready()) {
            self.review(&profile);
        }
    }

    /// Ends a write or a script, after which the display is at `baud`.
    pub(super) fn finish(&mut self, baud: u32, failure: Option<Failure>) {
        self.stage = Stage::Ready;
        self.target.iter_mut().for_each(|target| target.move_to(baud));
        self.found.iter_mut().for_each(|found| found.baud = baud);
        self.journal.is_cut_short &= failure.is_some_and(Failure::loses_display);
        if let Some(failure) = failure {
            self.failed(failure);
        }
    }

    fn forget_display(&mut self, stage: Stage) {
        self.stage = stage;
        self.found = None;
        self.target = None;
    }
}
