//! The live part of a script on a real display: screens that follow its keys, and figures that
//! follow their values.

use std::time::Duration;

use perigee_emulator::{Display, Memory, Updater, Values};
use perigee_protocol::{Definition, Escort, Passage, Step, Walk};

use crate::{
    PortError, Session, Target, Transport,
    burst::Burst,
    repaint::{Repainter, UNKNOWN_CELL},
};

/// The most that is sent before the keys are looked at again.
const MAX_BYTES_AT_ONCE: usize = 1024;

/// A script whose steps from `start` on send nothing that needs consent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LivePart {
    steps: Vec<Step<Vec<u8>>>,
    start: usize,
    pub(crate) follows_keys: bool,
}

/// A live part that is under way.
#[derive(Debug)]
pub(crate) struct Screens {
    steps: Vec<Step<Vec<u8>>>,
    walk: Walk,
    /// The port's time when the walk was last brought up to date.
    walked_at: Duration,
    updater: Updater,
    has_new_values: bool,
    /// Stands for the real display, and so gets only what that gets.
    shadow: Display,
    repainter: Repainter,
}

impl LivePart {
    pub(crate) fn new(steps: &[Step<Vec<u8>>], start: usize, target: &Target) -> Self {
        let mut steps = steps.to_vec();
        let mut escort = target.escort();
        for step in &mut steps {
            match step {
                Step::Send(bytes) | Step::Define(Definition::Send(bytes)) => {
                    *bytes = harmless(bytes, &mut escort);
                }
                // A command cannot be finished after a wait or in another screen.
                _ => escort = target.escort(),
            }
        }
        let follows_keys = steps.iter().any(|step| matches!(step, Step::Show(_)));
        Self { steps, start, follows_keys }
    }
}

pub(crate) fn has_figures(steps: &[Step<Vec<u8>>]) -> bool {
    steps.iter().any(|step| step.figure().is_some())
}

/// The safe form of those of `bytes` that need no consent.
fn harmless(bytes: &[u8], escort: &mut Escort) -> Vec<u8> {
    let mut safe = Vec::new();
    for &byte in bytes {
        match escort.push(byte) {
            Some(Passage::Text(byte)) => safe.push(byte),
            Some(Passage::Command { effect, pieces }) if !effect.needs_consent => {
                safe.extend(Burst::from(pieces).bytes());
            }
            _ => {}
        }
    }
    safe
}

impl Screens {
    /// For a display that has just been sent `earlier`.
    pub(crate) fn new(part: &LivePart, earlier: &[u8], target: &Target, now: Duration) -> Self {
        let mut memory = Memory::factory(target.model);
        memory.startup.fill(UNKNOWN_CELL);
        let mut shadow = Display::with_memory(target.model, memory).with_version(target.version());
        shadow.advance(target.model.start_time());
        let mut repainter = if has_figures(&part.steps) {
            Repainter::new(now)
        } else {
            Repainter::in_doubt_of(&shadow, now)
        };
        shadow.write(earlier);
        repainter.note(earlier, target, now);
        Self {
            steps: part.steps.clone(),
            walk: Walk::starting_at(part.start),
            walked_at: now,
            updater: Updater::new(&part.steps),
            has_new_values: false,
            shadow,
            repainter,
        }
    }

    /// Takes those of `values` that the script declares.
    pub(crate) fn set_values(&mut self, values: &Values) {
        values.store_in(&mut self.steps);
        self.updater.values = Values::of(&self.steps);
        self.has_new_values = true;
    }

    /// Whether only a key or another value could change the glass.
    pub(crate) fn is_at_rest(&self) -> bool {
        !self.has_new_values && self.walk.next_event(&self.steps).is_none()
    }

    /// What the steps send now, given what the display has sent.
    fn walk_on(&mut self, now: Duration, heard: &[u8], target: &Target) -> Vec<u8> {
        self.walk.pass(now.saturating_sub(self.walked_at));
        self.walked_at = now;
        let mut bytes = Vec::new();
        let mut heard = heard.iter();
        loop {
            while bytes.len() < MAX_BYTES_AT_ONCE
                && let Some(index) = self.walk.next_due(&self.steps)
            {
                bytes.extend(self.perform(index, target));
            }
            let Some(&code) = heard.next() else { break };
            self.walk.hear(code, &self.steps);
        }
        self.repainter.note(&bytes, target, now);
        bytes
    }

    fn perform(&mut self, index: usize, target: &Target) -> Vec<u8> {
        let step = &self.steps[index];
        if step.sent_in_turn().is_some() {
            self.updater.perform(&self.steps, index, &mut self.shadow)
        } else if step.figure().is_some() {
            let drawn = self.updater.perform(&self.steps, index, &mut self.shadow);
            harmless(&drawn, &mut target.escort())
        } else {
            // A key press or a power cycle happens only in a simulator.
            Vec::new()
        }
    }

    /// What brings the glass up to date.
    fn refresh(&mut self, now: Duration, target: &Target) -> Vec<u8> {
        let mut bytes = Vec::new();
        if std::mem::take(&mut self.has_new_values) {
            bytes = self.updater.update(&self.steps, &mut self.shadow);
        }
        bytes.extend(self.repainter.due(&mut self.shadow, now));
        self.shadow.take_replies();
        self.shadow.take_warnings();
        harmless(&bytes, &mut target.escort())
    }
}

impl<T: Transport> Session<T> {
    /// Sends what the live part of the last script has come to.
    pub(crate) async fn follow_screens(
        &mut self,
        heard: &[u8],
        target: &Target,
    ) -> Result<(), PortError> {
        // What asks for more than the wire can carry is slowed down or dropped, not queued.
        let now = self.now();
        let is_wire_free = self.idle_at() <= now;
        let Some(screens) = &mut self.screens else { return Ok(()) };
        let mut bytes = Vec::new();
        if is_wire_free || !heard.is_empty() {
            bytes = screens.walk_on(now, heard, target);
        }
        if is_wire_free {
            bytes.extend(screens.refresh(now, target));
        }
        if bytes.is_empty() { Ok(()) } else { self.send(&bytes).await }
    }
}
