//! A script as a program that sends the same bytes to a real display, with the pauses that saving
//! needs and the changes of rate followed.

mod dialects;

use std::fmt::Write;

use perigee_protocol::{Effects, Hex, Model, PREFIX, SAVE_TIME, Step, rate};

use crate::describe;

/// What a script can be exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    Hex,
    Arduino,
    C,
    Python,
    Rust,
    JavaScript,
    Shell,
}

impl Language {
    pub const ALL: [Self; 7] = [
        Self::Arduino,
        Self::C,
        Self::Python,
        Self::Rust,
        Self::JavaScript,
        Self::Shell,
        Self::Hex,
    ];

    pub const fn name(self) -> &'static str {
        self.names().0
    }

    pub const fn file_extension(self) -> &'static str {
        self.names().1
    }

    const fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Hex => ("Hex", "txt"),
            Self::Arduino => ("Arduino", "ino"),
            Self::C => ("C", "c"),
            Self::Python => ("Python", "py"),
            Self::Rust => ("Rust", "rs"),
            Self::JavaScript => ("JavaScript", "js"),
            Self::Shell => ("Shell", "sh"),
        }
    }
}

/// Less than half of the smallest input buffer.
const SAVED_BYTES_AT_ONCE: usize = 32;
/// Lets the last bytes leave a USB adapter before its rate changes.
const DRAIN_MILLIS: u128 = 100;

/// One statement of an exported program.
enum Statement {
    Send { bytes: Vec<u8>, is_text: bool, remark: String },
    Wait { millis: u128 },
    SetRate(u32),
    Remark(String),
}

/// The source code of a program that performs `steps` on a display at its factory rate.
pub fn program(steps: &[Step<Vec<u8>>], model: &'static Model, language: Language) -> String {
    let statements = statements(steps, model);
    if let Some(dialect) = dialects::of(language) {
        return dialect.program(&statements, model);
    }
    statements.iter().fold(String::new(), |mut text, statement| {
        if let Statement::Send { bytes, .. } = statement {
            _ = writeln!(text, "{}", Hex(bytes));
        }
        text
    })
}

fn statements(steps: &[Step<Vec<u8>>], model: &'static Model) -> Vec<Statement> {
    let mut effects = Effects::new(model, model.usual_version());
    let (mut statements, mut held, mut baud) = (Vec::new(), Vec::new(), rate::FACTORY);
    let send = |bytes: &[u8], remark: bool| {
        let is_text = !bytes.contains(&PREFIX);
        let remark =
            if remark && !is_text { describe(&Step::Send(bytes), model) } else { String::new() };
        Statement::Send { bytes: bytes.to_vec(), is_text, remark }
    };
    let flush = |held: &mut Vec<u8>| (!held.is_empty()).then(|| send(&std::mem::take(held), true));

    for step in steps {
        let Step::Send(bytes) = step else {
            statements.extend(flush(&mut held));
            statements.push(match step {
                Step::Wait(time) => Statement::Wait { millis: time.as_micros().div_ceil(1000) },
                _ => Statement::Remark(format!("Not sent: {}", describe(step, model))),
            });
            continue;
        };
        for &byte in bytes {
            if byte == PREFIX && held.first() != Some(&PREFIX) {
                statements.extend(flush(&mut held));
            }
            held.push(byte);
            let Some(effect) = effects.push(byte).filter(|_| held[0] == PREFIX) else { continue };
            if effect.stored_bytes == 0 {
                statements.extend(flush(&mut held));
                continue;
            }
            for chunk in held.chunks(SAVED_BYTES_AT_ONCE) {
                let busy = SAVE_TIME * chunk.len().min(effect.stored_bytes) as u32
                    + rate::wire_time(baud, chunk.len());
                statements.push(send(chunk, chunk.len() == held.len()));
                statements.push(Statement::Wait { millis: busy.as_millis() });
            }
            held.clear();
            if let Some(new_baud) = effect.new_baud {
                baud = new_baud;
                statements
                    .extend([Statement::Wait { millis: DRAIN_MILLIS }, Statement::SetRate(baud)]);
            }
        }
        if held.first() != Some(&PREFIX) {
            statements.extend(flush(&mut held));
        }
    }
    statements.extend(flush(&mut held));
    statements
}
