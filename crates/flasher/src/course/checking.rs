//! How the course moves on during the [closing check](crate::closing).

use perigee_protocol::{UsbId, rate};

use super::{Course, Ending, Journal, Stage};
use crate::{
    Failure, Finding, Found, Outcome, Plan, Remedy, Report, Setting,
    closing::{Asking, ClosingCheck, KeyTrial, Keystroke, VISIBLE},
    follow::Whereabouts,
};

impl Course {
    /// After a write that went through, or whose new rate may yet come with a power-up.
    pub(super) fn offer_check(&mut self, plan: &Plan) {
        let Some(report) = self.report() else { return };
        let may_have_worked = report.failure.is_none_or(|it| it.stays_at(plan.target.baud));
        let check = ClosingCheck::new(plan.clone(), report);
        // Without answers, only the glass can show anything, and it cannot show a rate.
        let has_use = check.expects_answers || (check.changes_glass() && report.failure.is_none());
        if self.offers_checks && may_have_worked && has_use {
            self.check = Some(check);
        }
    }

    pub(super) fn awaits_power_cycle_for_check(&self) -> bool {
        let asking = self.check.as_ref().map(|check| &check.asking);
        matches!(asking, Some(Asking::PowerCycle | Asking::Reconnection))
    }

    /// The port has gone during the check, as a USB display's does with its power.
    pub(super) fn lose_port_in_check(&mut self, asking: Asking) {
        match &mut self.check {
            Some(check) if check.expects_answers => {
                check.asking = asking;
                self.stage = Stage::Away;
            }
            // What is left to ask needs no port.
            _ => self.forget_display(Stage::Closed),
        }
    }

    /// The owner has brought the port back by hand.
    pub(super) fn resume_check(&mut self, journal: Journal) {
        self.journal = journal;
        // An adapter can come and go while the display behind it stays on.
        let has_lost_power = self.usb.is_some_and(UsbId::is_matrix_orbital);
        let has_said_so = self.check.as_ref().is_some_and(|it| it.asking == Asking::Reconnection);
        self.stage = if has_lost_power || has_said_so { Stage::Returning } else { Stage::Ready };
    }

    /// The display has been looked for after its power cycle.
    pub(crate) fn on_returned(&mut self, result: Result<Found, Failure>) {
        self.stage = Stage::Ready;
        match result {
            Ok(found) => self.judge_return(found),
            Err(Failure::Port(_)) => self.lose_port_in_check(Asking::Reconnection),
            Err(Failure::Cancelled) => self.stage = Stage::Away,
            Err(Failure::Silent) => {
                self.fail_check(Finding::Silent);
                self.forget_display(Stage::Silent);
                self.search.note_silence(Remedy::Scan);
            }
            Err(_) => {
                self.fail_check(Finding::OtherDisplay);
                self.forget_display(Stage::Closed);
            }
        }
    }

    fn judge_return(&mut self, found: Found) {
        let Some(check) = &self.check else { return };
        let wanted = check.baud();
        let changes_glass = check.changes_glass();
        if !check.is_for(&found) {
            self.fail_check(Finding::OtherDisplay);
            return self.forget_display(Stage::Closed);
        }
        self.pending_rates.clear();
        self.finish(found.baud, None);
        self.amend_report(|report| {
            report.baud = found.baud;
            report.other_rates = Whereabouts::found_at(found.baud, wanted).others;
        });
        if !rate::agree(wanted, found.baud) {
            return self.fail_check(Finding::OtherRate { wanted, found: found.baud });
        }
        self.amend_report(|report| {
            report.note_return();
            report.failure = None;
            report.is_checked = true;
        });
        if self.report().is_some_and(Report::has_unsent_setting) {
            return self.fail_check(Finding::StepsLeft);
        }
        // It has started by itself and answers, so no rescue is at work.
        self.journal.rescue = None;
        if changes_glass {
            self.ask_in_check(Some(Asking::Glass));
        } else {
            self.ask_for_keys();
        }
    }

    /// The owner has said yes to the glass, or has no such key as was asked for.
    pub(super) fn pass_check(&mut self) {
        match self.check.as_mut().map(|check| &mut check.asking) {
            Some(Asking::Glass) => {
                let shown = self.check.as_ref().map(ClosingCheck::glyphs_shown).unwrap_or_default();
                self.amend_report(|report| {
                    report.note_glyphs(&shown);
                    report.is_checked = true;
                    report.note(Setting::Startup, Outcome::Proved);
                    for setting in VISIBLE {
                        report.note(setting, Outcome::LooksRight);
                    }
                });
                self.ask_for_keys();
            }
            Some(Asking::Keys(trial)) => {
                let keystroke = trial.pass_over();
                self.follow_keys(keystroke);
            }
            _ => {}
        }
    }

    /// The display has sent these unasked. Returns whether the course cares.
    pub(crate) fn on_heard(&mut self, bytes: &[u8]) -> bool {
        let mut cares = false;
        for &code in bytes {
            if let Some(ClosingCheck { asking: Asking::Keys(trial), .. }) = &mut self.check {
                let keystroke = trial.hear(code);
                self.follow_keys(keystroke);
                cares = true;
            }
        }
        cares
    }

    pub(super) fn fail_check(&mut self, finding: Finding) {
        if self.check.is_some() {
            self.amend_report(|report| report.failure = Some(Failure::Check(finding)));
            self.end_check();
        }
    }

    pub(super) fn end_check(&mut self) {
        self.check = None;
        if self.stage == Stage::Away {
            self.forget_display(Stage::Closed);
        }
    }

    fn ask_for_keys(&mut self) {
        let check = self.check.as_ref().filter(|check| check.expects_answers);
        let trial = check.and_then(|check| KeyTrial::of(&check.plan));
        self.ask_in_check(trial.map(Asking::Keys));
    }

    /// `None` ends the check.
    fn ask_in_check(&mut self, asking: Option<Asking>) {
        match (&mut self.check, asking) {
            (Some(check), Some(asking)) => check.asking = asking,
            _ => self.end_check(),
        }
    }

    fn follow_keys(&mut self, keystroke: Keystroke) {
        match keystroke {
            Keystroke::GoOn => {}
            Keystroke::Proved => {
                self.amend_report(|report| report.note(Setting::Keymap, Outcome::Proved));
                self.end_check();
            }
            Keystroke::Unproved => self.end_check(),
            Keystroke::Failed(finding) => self.fail_check(finding),
        }
    }

    fn amend_report(&mut self, amend: impl FnOnce(&mut Report)) {
        if let Some(Ending::Written(report)) = &mut self.ending {
            amend(report);
            self.batch.amend(report);
        }
    }
}
