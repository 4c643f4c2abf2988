//! `perigee send`: a script goes to the display, which is then kept current.

use std::{path::Path, thread, time::Duration};

use perigee_emulator::Display;
use perigee_flasher::{Decision, Progress, Review, Stage, Target, Transport};
use perigee_protocol::{Feature, Hex, Model, Step, UsbId};
use pollster::block_on;

use super::{DRY_RUN, Dialogue, Flow, KEY_PATIENCE, key_lines::KeyLines};
use crate::{
    feed::Feed,
    hardware::{self, Format, ending::Stop, journal_file::JournalFile, port::Port},
    input::Input,
    output::{self, remark},
};

/// How often a display that has gone is looked for.
const SEARCH_PERIOD: Duration = Duration::from_millis(500);
/// The most keys that a report holds.
const MAX_REPLIES: usize = 4096;

impl Dialogue<'_> {
    /// `lines` is the path of `--values`.
    pub(in crate::hardware) fn send(&mut self, input: &Input, lines: Option<&Path>) -> Flow {
        if input.path().is_none() || lines.is_some_and(hardware::is_standard_input) {
            self.ask_on_terminal();
        }
        // A script is read for its model, so it cannot be read until the display is known.
        self.find(Vec::new())?;
        let target = self.target()?;
        let script = input.whole(Some(target.model)).map_err(Stop::BadInput)?.script;
        if script.steps.iter().any(|step| step.figure().is_some()) {
            output::rehearse(&script, Display::new(target.model));
        }
        let steps = script.steps;
        let review = Review::new(&steps, &target);
        self.prints_keys = review.is_live() && !self.is_dry_run();
        self.say_review(&review, target.model);
        if self.is_dry_run() {
            self.conclusion = Some(DRY_RUN);
            return Ok(());
        }

        let mut go_ahead = Decision::Send(steps.clone());
        if !review.lasting().is_empty() {
            self.decide(std::mem::replace(&mut go_ahead, Decision::Confirm));
            self.result()?;
            self.ask_consent("Send all of it?")?;
        }
        self.watcher.hold_signals();
        let mut feed = Feed::start(&steps, lines).map_err(Stop::BadInput)?;
        self.pass_on_values(&mut feed);
        self.decide(go_ahead);
        if review.is_live() && self.watcher.is_cancelled() {
            return self.stop();
        }
        self.result()?;
        let replies = self.watcher.replies.borrow().clone();
        if !replies.is_empty() {
            self.say(&format!("replies: {}", Hex(&replies)));
        }
        let mut flow = Ok(());
        if review.is_live() {
            flow = self.keep_current(&steps, review.follows_keys(), &mut feed);
        }
        warn(feed.last_warnings());
        flow
    }

    fn say_review(&self, review: &Review, model: &'static Model) {
        if !review.lasting().is_empty() {
            self.say("These commands outlast the script:");
        }
        for bytes in review.lasting_bytes() {
            self.say(&format!("  {}", perigee_script::describe(&Step::Send(bytes), model)));
        }
        for why in review.hazards() {
            self.say(&format!("A command will be left out: {why}."));
        }
        for caution in review.cautions() {
            self.say(&format!("Caution: {caution}"));
        }
    }

    /// Goes on until a signal comes, or until nothing could change the glass any more.
    fn keep_current(
        &mut self,
        steps: &[Step<Vec<u8>>],
        follows_keys: bool,
        feed: &mut Feed,
    ) -> Flow {
        let target = self.target()?;
        let usb = self.connection.transport().and_then(|port| port.usb_id());
        if follows_keys {
            self.say("Following the display's keys. Press Ctrl+C to stop.");
        } else if !feed.has_ended() {
            self.say("Keeping the display current. Press Ctrl+C to stop.");
        }
        let key_lines = KeyLines::start();
        while !self.watcher.is_cancelled() {
            self.pass_on_values(feed);
            if !self.course().is_ready() {
                self.say("The display has gone. Waiting for it to come back.");
                if self.await_return(&target, usb)? {
                    self.say("The display is back.");
                    self.pass_on_values(feed);
                    block_on(self.connection.show_again(steps, &self.watcher));
                }
            } else if !follows_keys && feed.has_ended() && self.connection.is_at_rest() {
                self.conclusion = Some("Done: the script was sent.");
                return Ok(());
            } else if key_lines.has_lost_its_reader() {
                // Whoever read them has all that they want, as with `| head -1`.
                self.conclusion = Some("Done: nothing reads the keys any more.");
                return Ok(());
            } else {
                self.pass_on_keys(target.model, &key_lines);
            }
        }
        self.stop()
    }

    /// SIGTERM is how a service is meant to end, and so is no failure.
    fn stop(&mut self) -> Flow {
        self.conclusion = Some("Done: stopped.");
        if self.watcher.is_terminated() { Ok(()) } else { Err(Stop::Interrupted) }
    }

    fn pass_on_values(&mut self, feed: &mut Feed) {
        if let Some(values) = feed.news() {
            self.connection.set_values(&values);
        }
        warn(feed.warnings());
    }

    fn pass_on_keys(&mut self, model: &Model, key_lines: &KeyLines) {
        let earlier = self.watcher.replies.borrow().len();
        block_on(self.connection.listen(KEY_PATIENCE, &self.watcher));
        let mut replies = self.watcher.replies.borrow_mut();
        // A backpack has no keys, but may greet its host when it starts.
        let keys = if model.has(Feature::Answers) { &replies[earlier..] } else { &[] };
        for &code in keys {
            let key = if code.is_ascii_graphic() {
                char::from(code).into()
            } else {
                format!("0x{code:02X}")
            };
            match self.link.output.format {
                Format::Text => key_lines.print(&key),
                Format::Json => remark(format_args!("{key}")),
            }
        }
        replies.truncate(earlier.max(MAX_REPLIES));
    }

    /// Returns false if a signal comes first.
    fn await_return(&mut self, target: &Target, usb: Option<UsbId>) -> Result<bool, Stop> {
        while !self.watcher.is_cancelled() {
            thread::sleep(SEARCH_PERIOD);
            // Another device may have been given the port's name meanwhile.
            let Some(port) = self.free_port().filter(|port| port.usb_id() == usb) else { continue };
            let journal = JournalFile::of(self.link.port()).map_err(Stop::BadInput)?;
            thread::sleep(target.model.start_time());
            self.decide(Decision::ExpectRates(vec![target.baud]));
            self.decide(Decision::ExpectModel(target.model));
            block_on(self.connection.open(port, Box::new(journal), &self.watcher));
            if *self.course().stage() == Stage::NeedsPowerCycle {
                return Err(Stop::NeedsPowerCycle);
            }
            match (&target.found, self.course().found()) {
                (Some(before), Some(now)) if before.type_byte != now.type_byte => {
                    return Err(Stop::OtherDisplay);
                }
                (Some(_), _) => self.decide(Decision::NameModel(target.model)),
                (None, _) => {
                    self.decide(Decision::NameModel(target.model));
                    self.decide(Decision::GoOnUnverified { baud: target.baud });
                }
            }
            if self.course().is_ready() {
                return Ok(true);
            }
            block_on(self.connection.close(&self.watcher));
        }
        Ok(false)
    }

    fn free_port(&self) -> Option<Port> {
        self.link.refuse_if_held().ok()?;
        Port::open(self.link.port()).ok()
    }
}

fn warn(warnings: Vec<String>) {
    for warning in warnings {
        remark(format_args!("warning: {warning}"));
    }
}
