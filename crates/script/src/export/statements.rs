//! Steps as the statements of a program, in any language.

use std::{fmt::Display, mem, time::Duration};

use perigee_protocol::{
    Certainty, Definition, Effect, Escort, Hazard, Id, Key, Model, Passage, Piece, RESET_TIME,
    Reading, SLOW_SAVE_TIME, Step, rate,
};

use super::Language;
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
        Self {
            model,
            version,
            is_in_circle: false,
            is_over_i2c: language == Language::ArduinoI2c,
            escort: Escort::new(model, version, Certainty::Known),
            statements: Vec::new(),
            text: Vec::new(),
            baud: model.factory_baud(),
            backlog: Duration::ZERO,
            has_saved: false,
        }
    }

    pub(super) fn perform(&mut self, step: &Step<Vec<u8>>) {
        match step {
            Step::Send(bytes) | Step::Define(Definition::Send(bytes)) => self.escort(bytes),
            Step::I2cWrite { bytes, .. } if self.is_over_i2c => self.escort(bytes),
            Step::Wait(time) | Step::Define(Definition::Wait(time)) => self.wait(*time),
            Step::Press(Key { row, column }) => {
                self.add(Statement::Remark(format!(
                    "Here the key at row {row}, column {column} is pressed."
                )));
            }
            // A program keeps to the display's rate by itself.
            Step::Release(_) | Step::HostBaud(_) | Step::Define(_) | Step::Show(_) => {}
            _ => self.add(Statement::Remark(format!("Not sent: {}", describe(step, self.model)))),
        }
        self.end_text();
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
