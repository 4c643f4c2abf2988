//! What a program must do, in any language.

use std::{fmt::Display, mem, time::Duration};

use perigee_protocol::{
    Certainty, Escort, Id, Model, Passage, Piece, Reading, SLOW_SAVE_TIME, Step, rate,
};

use super::Statement;
use crate::describe;

/// Less than half of the smallest input buffer.
const SAVED_BYTES_AT_ONCE: usize = 32;
/// Lets the last bytes leave a USB adapter before its rate changes.
const DRAIN: Duration = Duration::from_millis(100);

struct Writer {
    model: &'static Model,
    statements: Vec<Statement>,
    text: Vec<u8>,
    baud: u32,
    /// How long the bytes written so far may still be on their way. Not every system can be
    /// asked, so a pause that the display needs starts only after this.
    backlog: Duration,
}

pub(super) fn of(steps: &[Step<Vec<u8>>], model: &'static Model) -> Vec<Statement> {
    let mut escort = Escort::new(model, model.usual_version(), Certainty::Known);
    let mut writer = Writer {
        model,
        statements: Vec::new(),
        text: Vec::new(),
        baud: rate::FACTORY,
        backlog: Duration::ZERO,
    };
    for step in steps {
        match step {
            Step::Send(bytes) => {
                bytes.iter().filter_map(|&it| escort.push(it)).for_each(|it| writer.pass(it))
            }
            Step::Wait(time) => writer.wait(*time),
            // An exported program keeps to the display's rate by itself.
            Step::HostBaud(_) => {}
            _ => writer.remark(format!("Not sent: {}", describe(step, model))),
        }
        writer.end_text();
    }
    if !escort.pending().is_empty() {
        writer.omit("it is unfinished");
    }
    escort.closing().for_each(|piece| writer.send_piece(&piece));
    // Closing a port may discard what has not left it; every template waits a little by itself.
    if writer.backlog > DRAIN / 4 {
        writer.wait(writer.backlog);
    }
    writer.statements
}

impl Writer {
    fn pass(&mut self, passage: Passage) {
        match passage {
            Passage::Text(byte) => self.text.push(byte),
            Passage::Withheld(hazard) => self.omit(hazard),
            Passage::Command { pieces, .. }
                if pieces.clone().into_iter().any(|it| self.has_two_crystals(&it)) =>
            {
                self.omit("this rate depends on the crystal, which only `perigee flash` can tell");
            }
            Passage::Command { effect, pieces } => {
                self.end_text();
                pieces.into_iter().for_each(|piece| self.send_piece(&piece));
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

    fn send_piece(&mut self, Piece { bytes, stored_bytes, .. }: &Piece) {
        let remark = describe(&Step::Send(bytes), self.model);
        if *stored_bytes == 0 {
            return self.send(bytes.to_vec(), remark);
        }
        for chunk in bytes.chunks(SAVED_BYTES_AT_ONCE) {
            self.send(
                chunk.into(),
                if chunk.len() == bytes.len() { remark.clone() } else { String::new() },
            );
            self.wait(self.backlog + SLOW_SAVE_TIME * chunk.len().min(*stored_bytes) as u32);
        }
    }

    fn send(&mut self, bytes: Vec<u8>, remark: String) {
        self.backlog += rate::wire_time(self.baud, bytes.len());
        let is_text = !bytes.contains(&perigee_protocol::PREFIX);
        self.statements.push(Statement::Send { bytes, is_text, remark });
    }

    fn end_text(&mut self) {
        if !self.text.is_empty() {
            let text = mem::take(&mut self.text);
            self.send(text, String::new());
        }
    }

    fn wait(&mut self, time: Duration) {
        self.backlog = self.backlog.saturating_sub(time);
        self.statements.push(Statement::Wait { millis: time.as_micros().div_ceil(1000) });
    }

    fn omit(&mut self, why: impl Display) {
        self.end_text();
        self.statements.push(Statement::Omission(format!("A command is left out: {why}")));
    }

    fn remark(&mut self, remark: String) {
        self.end_text();
        self.statements.push(Statement::Remark(remark));
    }
}
