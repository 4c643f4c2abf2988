//! A script as a program that does the same to a real display, with the flasher's safeguards, the
//! pauses that saving needs, and the changes of rate followed.

mod dialects;
mod statements;

use perigee_protocol::{Decoder, Hex, Model, PREFIX, Step, Token};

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

/// One statement of an exported program.
enum Statement {
    Send {
        bytes: Vec<u8>,
        is_text: bool,
        remark: String,
    },
    Wait {
        millis: u128,
    },
    SetRate(u32),
    Remark(String),
    /// Why a command is not sent.
    Omission(String),
}

/// The source code of a program that performs `steps` on a display at its factory rate.
/// [`Language::Hex`] is no program, and has exactly their bytes.
pub fn program(steps: &[Step<Vec<u8>>], model: &'static Model, language: Language) -> String {
    match dialects::of(language) {
        Some(dialect) => dialect.program(&statements::of(steps, model), model),
        None => hex(steps, model),
    }
}

/// Why each command that a [`program`] leaves out for safety's sake is left out.
pub fn omissions(steps: &[Step<Vec<u8>>], model: &'static Model) -> Vec<String> {
    let statements = statements::of(steps, model).into_iter();
    statements
        .filter_map(|it| if let Statement::Omission(why) = it { Some(why) } else { None })
        .collect()
}

/// A line for each command and each run of text.
fn hex(steps: &[Step<Vec<u8>>], model: &'static Model) -> String {
    let (mut decoder, mut lines) = (Decoder::new(model), Vec::<Vec<u8>>::new());
    for bytes in steps.iter().filter_map(Step::sent) {
        let mut is_in_text = false;
        for &byte in bytes {
            let is_between = decoder.pending().is_empty();
            if is_between && (byte == PREFIX || !is_in_text) {
                lines.push(Vec::new());
            }
            is_in_text = matches!(decoder.push(byte), Some(Token::Text(_)));
            lines.last_mut().into_iter().for_each(|line| line.push(byte));
        }
    }
    lines.iter().map(|line| format!("{}\n", Hex(line))).collect()
}
