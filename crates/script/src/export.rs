//! A script as a program that does the same to a real display, with the flasher's safeguards, the
//! pauses that saving needs, and the changes of rate followed.

mod code;
mod names;
mod outline;
mod statements;
mod template;
mod tracker;

use perigee_emulator::Values;
use perigee_protocol::{Decoder, Hex, Model, PREFIX, Step, Token};

use names::Names;
use outline::Outline;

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
    ArduinoI2c,
    MicroPython,
}

impl Language {
    /// Every language, in the order in which to offer them.
    pub const OFFERED: &[Self] = &[
        Self::Arduino,
        Self::ArduinoI2c,
        Self::C,
        Self::Python,
        Self::MicroPython,
        Self::Rust,
        Self::JavaScript,
        Self::Shell,
        Self::Hex,
    ];

    /// The seven of the first release. [`OFFERED`](Self::OFFERED) has them all.
    pub const ALL: [Self; 7] = [
        Self::Arduino,
        Self::C,
        Self::Python,
        Self::Rust,
        Self::JavaScript,
        Self::Shell,
        Self::Hex,
    ];

    /// Whether a program in it could reach `model`.
    pub fn suits(self, model: &Model) -> bool {
        self != Self::ArduinoI2c || model.has_i2c()
    }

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
            Self::ArduinoI2c => ("Arduino I2C", "ino"),
            Self::MicroPython => ("MicroPython", "py"),
            Self::C => ("C", "c"),
            Self::Python => ("Python", "py"),
            Self::Rust => ("Rust", "rs"),
            Self::JavaScript => ("JavaScript", "js"),
            Self::Shell => ("Shell", "sh"),
        }
    }
}

/// How often a program performs its script.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Passes {
    #[default]
    Once,
    /// Again and again, provided that it has a `wait`, shows no screen and saves nothing.
    Endless,
}

/// An exported program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    pub source: String,
    /// What it leaves out, for safety's sake or because it cannot do the same, and why.
    pub omissions: Vec<String>,
}

impl Program {
    /// A program that performs `steps` on a display at its factory rate. [`Language::Hex`] is no
    /// program, and has exactly the bytes that they send outside screens.
    pub fn new(
        steps: &[Step<Vec<u8>>],
        model: &'static Model,
        language: Language,
        passes: Passes,
    ) -> Self {
        Self::with_comments(steps, model, language, passes, "")
    }

    /// The same, with glyphs named after the comments on their lines in the script's `text`.
    pub fn with_comments(
        steps: &[Step<Vec<u8>>],
        model: &'static Model,
        language: Language,
        passes: Passes,
        text: &str,
    ) -> Self {
        if language == Language::Hex {
            return Self { source: hex(steps, model), omissions: Vec::new() };
        }
        let outline = Outline::new(steps, model, language, passes);
        code::write(&outline, &Values::of(steps), Names::new(text, steps, model), language)
    }
}

/// The source of a [`Program`] that runs once.
pub fn program(steps: &[Step<Vec<u8>>], model: &'static Model, language: Language) -> String {
    Program::new(steps, model, language, Passes::Once).source
}

/// Why each command that a [`program`] leaves out for safety's sake is left out.
pub fn omissions(steps: &[Step<Vec<u8>>], model: &'static Model) -> Vec<String> {
    Program::new(steps, model, Language::C, Passes::Once).omissions
}

/// A line for each command and each run of text.
fn hex(steps: &[Step<Vec<u8>>], model: &'static Model) -> String {
    let mut decoder = Decoder::new(model);
    let mut lines = Vec::<Vec<u8>>::new();
    for bytes in steps.iter().filter_map(Step::sent) {
        let mut is_in_text = false;
        for &byte in bytes {
            let is_between = decoder.pending().is_empty();
            if is_between && (byte == PREFIX || !is_in_text) {
                lines.push(Vec::new());
            }
            is_in_text = matches!(decoder.push(byte), Some(Token::Text(_)));
            if let Some(line) = lines.last_mut() {
                line.push(byte);
            }
        }
    }
    lines.iter().map(|line| format!("{}\n", Hex(line))).collect()
}
