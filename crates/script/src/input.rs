//! Input as people have it: scripts, binary captures, and bytes written out in any common way.

mod dump;
mod encoding;
mod glyphs;
mod literals;
mod misleading;
mod tokens;

use std::fmt;

use perigee_protocol::{Model, Spec};

pub use encoding::{Encoding, decode, is_binary};
pub use glyphs::glyphs;

use crate::{CAPTURE_FORMAT, Error, Script, lex, parse, vocabulary};

/// What input turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    Script,
    Capture,
    Binary,
    /// `FE 58`, or `0xFE, 0x58`.
    Hex,
    /// `254 88`.
    Decimal,
    /// `/254/ /88/`.
    VendorTool,
    /// `254 "X"`.
    Manual,
    /// `\xFE\x58`.
    Escapes,
    /// A C array, a Python byte string, or the like.
    Code,
    HexDump,
}

/// How to read numbers that could be either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    Hex,
    Decimal,
}

/// Input, understood.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    pub form: Form,
    pub script: Script,
}

/// Recognises the form of `text` and reads it. Bare numbers are read in `radix`; without one, the
/// numbers themselves must settle it, or the error is [`ambiguous`](Error::ambiguous).
pub fn read(text: &str, model: &'static Model, radix: Option<Radix>) -> Result<Reading, Error> {
    parse::refuse_too_long(text)?;
    let (form, bytes) = if let Some(bytes) = dump::read(text) {
        (Form::HexDump, bytes.map_err(|fault| fault.locate(text, 1))?)
    } else if is_script(text) {
        let first = text.lines().next().unwrap_or_default();
        let form = if lex::words(first).any(|word| word.is(CAPTURE_FORMAT)) {
            Form::Capture
        } else {
            Form::Script
        };
        return Ok(Reading { form, script: Script::parse(text, model)? });
    } else {
        literals::read(text, radix).map_err(|error| blame_first_line(error, text))?
    };
    Ok(Reading { form, script: Script::sending(bytes) })
}

/// Whether `text` is to be read as a script. Its first line decides, and doubt favours a script,
/// whose errors suggest commands.
pub fn is_script(text: &str) -> bool {
    let mut lines = text.lines().filter_map(|line| Some((line, lex::words(line).next()?)));
    let Some((line, first)) = lines.find(|(_, first)| first.shape != lex::Shape::Comment) else {
        return true;
    };
    let is_assignment = lex::words(line).nth(1).is_some_and(|word| word.is("="));
    match first.shape {
        lex::Shape::Bare => {
            starts_step(&first) && !is_assignment
                || !literals::starts_here(line.trim_start()) && dump::read(text).is_none()
        }
        _ => !line.trim_end().ends_with(';'),
    }
}

fn starts_step(word: &lex::Word) -> bool {
    let begins_name = |spec: &Spec| spec.name.split(' ').next().is_some_and(|name| word.is(name));
    vocabulary::keyword(word).is_some() || Spec::all().iter().any(begins_name)
}

/// A good command fails among bytes when the first line only looked like bytes.
fn blame_first_line(mut error: Error, text: &str) -> Error {
    let first = text.lines().nth(error.line - 1).and_then(|line| lex::words(line).next());
    if error.column == 1 && first.is_some_and(|word| starts_step(&word)) {
        error.message += ". The first line made this read as bytes. In a script, comments start with #, text stands alone in quotes, and bytes follow `hex`";
    }
    error
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Script => "a script",
            Self::Capture => "a timed capture",
            Self::Binary => "binary",
            Self::Hex => "hex bytes",
            Self::Decimal => "decimal bytes",
            Self::VendorTool => "the vendor tool's notation",
            Self::Manual => "the manuals' notation",
            Self::Escapes => "escaped bytes",
            Self::Code => "source code",
            Self::HexDump => "a hex dump",
        })
    }
}
