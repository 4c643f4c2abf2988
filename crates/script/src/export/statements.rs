//! Steps as the statements of a program, in any language.

use std::{fmt::Display, mem, time::Duration};

use perigee_protocol::{
    Certainty, Definition, Effect, Escort, Hazard, Id, Key, MAX_CELLS, Model, Passage, Piece,
    RESET_TIME, Reading, SLOW_SAVE_TIME, Step, rate,
};

use super::{
    Language,
    tracker::{Act, Tracker, View, starts_with},
};
use crate::describe;

/// The slowest reported save, and a margin for an adapter that passes one byte on late.
pub(super) const SAVE_PAUSE: Duration = SLOW_SAVE_TIME.saturating_add(Duration::from_millis(7));
/// Lets the last bytes leave a USB adapter before its rate changes.
const DRAIN: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pace {
    AtOnce,
    /// With [`SAVE_PAUSE`] after each byte.
    Slowly,
}

pub(super) enum Statement {
    /// A command.
    Send {
        bytes: Vec<u8>,
        remark: String,
        pace: Pace,
    },
    Text(Vec<u8>),
    /// A pause that the display needs, or that no key ends.
    Wait {
        millis: u128,
    },
    /// A pause in a screen, which a key may end.
    WaitForKey {
        millis: u128,
    },
    /// A pause in which values are kept current.
    KeepCurrent {
        millis: u128,
    },
    /// Draws these figures, and makes them the ones that are kept current.
    Draw(View),
    SetRate(u32),
    /// Shows the screen of this name, from outside any.
    Show(String),
    Remark(String),
    /// Why something is not done.
    Omission(String),
}

/// Takes steps in order, and adds the safeguards and the pauses that they need.
pub(super) struct Writer {
    model: &'static Model,
    version: u8,
    is_over_i2c: bool,
    /// Whether the steps in hand are done again and again, with no key pressed.
    pub(super) is_in_circle: bool,
    /// Whether they are in a screen that reads keys.
    pub(super) reads_keys: bool,
    /// `None` for a script with no figures.
    pub(super) tracker: Option<Tracker>,
    escort: Escort,
    statements: Vec<Statement>,
    text: Vec<u8>,
    baud: u32,
    /// How long the bytes written so far may still be on their way. Not every system can be
    /// asked, so a pause that the display needs starts only after this.
    backlog: Duration,
    has_saved: bool,
}

impl Writer {
    /// A script that has `reset` is taken to be for the firmware that knows it.
    pub(super) fn new(steps: &[Step<Vec<u8>>], model: &'static Model, language: Language) -> Self {
        let reset = Id::Reset.spec().opcode;
        let is_reset = |bytes: &Vec<u8>| bytes.windows(reset.len()).any(|it| it == reset);
        let resets = steps.iter().filter_map(Step::sent_in_turn).any(is_reset);
        let version = if resets { rate::RESET_FIRMWARE } else { model.usual_version() };
        let is_over_i2c = language == Language::ArduinoI2c;
        let has_figures = steps.iter().any(|step| step.figure().is_some());
        Self {
            model,
            version,
            is_in_circle: false,
            reads_keys: false,
            tracker: has_figures.then(|| Tracker::new(model, is_over_i2c)),
            is_over_i2c,
            escort: Escort::new(model, version, Certainty::Known),
            statements: Vec::new(),
            text: Vec::new(),
            baud: model.factory_baud(),
            backlog: Duration::ZERO,
            has_saved: false,
        }
    }

    pub(super) fn perform(&mut self, step: &Step<Vec<u8>>) {
        let acts = self.tracker.as_mut().map(|tracker| tracker.perform(step));
        let is_tracked = acts.is_some();
        self.act(acts);
        match step {
            Step::I2cWrite { .. } if !self.is_over_i2c => self.not_sent(step),
            Step::Send(bytes)
            | Step::Define(Definition::Send(bytes))
            | Step::I2cWrite { bytes, .. } => {
                if !is_tracked {
                    self.escort(bytes);
                }
            }
            Step::Wait(time) | Step::Define(Definition::Wait(time)) => self.pause(*time),
            Step::Press(Key { row, column }) => {
                self.add(Statement::Remark(format!(
                    "Here the key at row {row}, column {column} is pressed."
                )));
            }
            // A program keeps to the display's rate by itself.
            Step::Release(_) | Step::HostBaud(_) | Step::Define(_) | Step::Show(_) => {}
            Step::Value(_) | Step::Draw(_) => {}
            _ => self.not_sent(step),
        }
        self.end_text();
    }

    /// Draws the figures that are on the glass, where the steps end.
    pub(super) fn settle(&mut self) {
        let acts = self.tracker.as_mut().map(Tracker::settle);
        self.act(acts);
    }

    pub(super) fn shows_values(&self) -> bool {
        self.tracker.as_ref().is_some_and(Tracker::shows_values)
    }

    pub(super) fn add(&mut self, statement: Statement) {
        self.end_text();
        self.statements.push(statement);
    }

    pub(super) const fn has_saved(&self) -> bool {
        self.has_saved
    }

    /// The statements so far, which leave no command unfinished and remember off.
    pub(super) fn take(&mut self) -> Vec<Statement> {
        if !self.escort.pending().is_empty() {
            self.omit(Hazard::Unfinished);
        }
        let fresh = Escort::new(self.model, self.version, Certainty::Known);
        for piece in mem::replace(&mut self.escort, fresh).closing() {
            self.send_piece(&piece);
        }
        mem::take(&mut self.statements)
    }

    /// Closing a port may discard what has not left it; every template waits a little by itself.
    pub(super) fn last_wait(&self) -> Option<Statement> {
        (self.backlog > DRAIN / 4).then(|| Statement::Wait { millis: millis(self.backlog) })
    }

    fn act(&mut self, acts: Option<Vec<Act>>) {
        for act in acts.unwrap_or_default() {
            match act {
                Act::Send(bytes) => self.escort(&bytes),
                Act::Omit(why) => self.add(Statement::Omission(why)),
                Act::Draw(view) if view.figures.is_empty() && !self.reads_keys => {}
                Act::Draw(view) => {
                    self.add(Statement::Draw(view));
                    self.allow_for_update();
                }
            }
        }
    }

    /// A `wait` of the script's own.
    fn pause(&mut self, time: Duration) {
        if self.reads_keys {
            self.add(Statement::WaitForKey { millis: millis(time) });
        } else if self.shows_values() {
            self.add(Statement::KeepCurrent { millis: millis(time) });
            self.backlog = self.backlog.saturating_sub(time);
        } else {
            self.wait(time);
        }
        self.allow_for_update();
    }

    fn allow_for_update(&mut self) {
        if self.shows_values() {
            self.backlog += rate::wire_time(self.baud, 2 * MAX_CELLS);
        }
    }

    fn not_sent(&mut self, step: &Step<Vec<u8>>) {
        self.add(Statement::Remark(format!("Not sent: {}", describe(step, self.model))));
    }

    fn escort(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if let Some(passage) = self.escort.push(byte) {
                self.pass(passage);
            }
        }
    }

    fn pass(&mut self, passage: Passage) {
        match passage {
            Passage::Text(byte) => self.text.push(byte),
            Passage::Withheld(hazard) => self.omit(hazard),
            Passage::Command { pieces, .. }
                if pieces.clone().into_iter().any(|it| self.has_two_crystals(&it)) =>
            {
                self.omit("this rate depends on the crystal, which only `perigee flash` can tell");
            }
            Passage::Command { effect, .. } if self.is_over_i2c && changes_the_way_in(effect) => {
                self.omit(
                    "it changes the rate or the address, which is best done with `perigee flash`",
                );
            }
            Passage::Command { effect, .. } if self.is_in_circle && effect.stored_bytes > 0 => {
                self.omit(Hazard::Wear);
            }
            Passage::Command { effect, pieces } => {
                self.end_text();
                for piece in pieces {
                    self.send_piece(&piece);
                }
                if effect.spec.is_some_and(|spec| spec.id == Id::Reset) {
                    self.wait(RESET_TIME);
                }
                if let Some(baud) = effect.new_baud {
                    self.wait(DRAIN);
                    self.baud = baud;
                    self.statements.push(Statement::SetRate(baud));
                }
            }
        }
    }

    fn has_two_crystals(&self, piece: &Piece) -> bool {
        Reading::Crystal16.applies_to(self.model)
            && piece.bytes[1..].starts_with(Id::BaudDivisor.spec().opcode)
    }

    /// A display may drop what arrives while it saves, so each saved byte is waited out.
    fn send_piece(&mut self, Piece { bytes, stored_bytes, .. }: &Piece) {
        self.has_saved |= *stored_bytes > 0;
        match stored_bytes {
            0 => self.send(bytes, Pace::AtOnce),
            1 => {
                self.send(bytes, Pace::AtOnce);
                self.wait(self.backlog + SAVE_PAUSE);
            }
            _ => {
                // Bytes that queue behind earlier ones would lose their pauses.
                if !self.backlog.is_zero() {
                    self.wait(self.backlog);
                }
                self.send(bytes, Pace::Slowly);
            }
        }
    }

    fn send(&mut self, bytes: &[u8], pace: Pace) {
        self.backlog += rate::wire_time(self.baud, bytes.len());
        if pace == Pace::Slowly {
            self.backlog = self.backlog.saturating_sub(SAVE_PAUSE * bytes.len() as u32);
        }
        // Stepping over a figure can leave a `goto` that leads only to another.
        if self.tracker.is_some() && starts_with(bytes, Id::Goto) {
            self.statements.pop_if(
                |it| matches!(it, Statement::Send { bytes, .. } if starts_with(bytes, Id::Goto)),
            );
        }
        let remark = describe(&Step::Send(bytes), self.model);
        self.statements.push(Statement::Send { bytes: bytes.into(), remark, pace });
    }

    fn end_text(&mut self) {
        if !self.text.is_empty() {
            self.backlog += rate::wire_time(self.baud, self.text.len());
            self.statements.push(Statement::Text(mem::take(&mut self.text)));
        }
    }

    fn wait(&mut self, time: Duration) {
        self.backlog = self.backlog.saturating_sub(time);
        match self.statements.last_mut() {
            Some(Statement::Wait { millis: earlier }) => *earlier += millis(time),
            _ => self.statements.push(Statement::Wait { millis: millis(time) }),
        }
    }

    fn omit(&mut self, why: impl Display) {
        self.add(Statement::Omission(format!("A command is left out: {why}")));
    }
}

fn changes_the_way_in(effect: Effect) -> bool {
    effect.new_baud.is_some() || effect.spec.is_some_and(|spec| spec.id == Id::I2cAddress)
}

pub(super) fn millis(time: Duration) -> u128 {
    time.as_micros().div_ceil(1000)
}
