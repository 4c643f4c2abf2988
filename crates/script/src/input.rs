//! Input as people have it: scripts, binary captures, programs, logs, and bytes written out in
//! any common way.

mod dump;
mod encoding;
mod glyphs;
mod literals;
mod log;
mod program;
mod tokens;
mod traffic;

use std::fmt;

use perigee_protocol::{Model, Spec};

pub use encoding::{Encoding, decode, is_binary};
pub use glyphs::glyphs;

use crate::{
    CAPTURE_FORMAT, Error, Script,
    error::{Fault, Parsed},
    lex, parse, vocabulary,
};
use log::Tool;
use program::Language;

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
    /// A program, or an array from one.
    Code,
    HexDump,
    /// What strace, a logic analyser or a serial monitor has printed.
    Log,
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
    /// What was taken for granted: the language or tool, and which port is the display's.
    pub notes: Vec<String>,
    /// Mistakes that show in the text, and not in its bytes.
    pub warnings: Vec<Remark>,
}

/// A warning about one line of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

/// Which reader takes a text.
enum Source {
    Script,
    Literals,
    Dump(Parsed<traffic::Traffic>),
    Log(Tool),
    Program(Language),
}

/// Recognises the form of `text` and reads it. Bare numbers are read in `radix`; without one, the
/// numbers themselves must settle it, or the error is [`ambiguous`](Error::ambiguous).
pub fn read(text: &str, model: &'static Model, radix: Option<Radix>) -> Result<Reading, Error> {
    parse::refuse_too_long(text)?;
    let read = match recognise(text) {
        Source::Script => return read_script(text, model),
        Source::Literals => {
            let read = literals::read(text, radix)
                .and_then(|(form, traffic)| traffic.into_reading(form, text, model));
            return read.map_err(|fault| blame_first_line(fault.locate(text, 1), text));
        }
        Source::Dump(traffic) => traffic.and_then(|it| it.into_reading(Form::HexDump, text, model)),
        Source::Log(tool) => {
            tool.read(text, radix).and_then(|it| it.into_reading(Form::Log, text, model))
        }
        Source::Program(_) if text.contains("\"perigee-profile/") => {
            Err(Fault::new(0..0, &"this is a profile, not bytes; open it on the Configure tab"))
        }
        Source::Program(language) => {
            let read = language.read(text).and_then(|it| it.into_reading(Form::Code, text, model));
            read.map_err(|fault| fault.with_remedy(program::REMEDY))
        }
    };
    read.map_err(|fault| fault.locate(text, 1))
}

/// Whether `text` is to be read as a script. Its first line decides, and doubt favours a script,
/// whose errors suggest commands.
pub fn is_script(text: &str) -> bool {
    matches!(recognise(text), Source::Script)
}

fn read_script(text: &str, model: &'static Model) -> Result<Reading, Error> {
    let is_capture =
        lex::words(text.lines().next().unwrap_or_default()).any(|word| word.is(CAPTURE_FORMAT));
    let form = if is_capture { Form::Capture } else { Form::Script };
    Ok(Reading {
        form,
        script: Script::parse(text, model)?,
        notes: Vec::new(),
        warnings: Vec::new(),
    })
}

fn recognise(text: &str) -> Source {
    let mut lines = text.lines().filter_map(|line| Some((line.trim(), lex::words(line).next()?)));
    let Some((line, first)) = lines.find(|(_, first)| first.shape != lex::Shape::Comment) else {
        return Source::Script;
    };
    let is_step = match first.shape {
        lex::Shape::Bare => {
            starts_step(&first) && !lex::words(line).nth(1).is_some_and(|word| word.is("="))
        }
        // Python's docstrings and BASIC's comments start with quotes too.
        lex::Shape::Quoted("") if Script::parse(text, Model::DEFAULT).is_ok() => true,
        shape => {
            !(line.ends_with(';')
                || line.starts_with("\"\"\"")
                || line.starts_with('\'') && shape == lex::Shape::Unclosed)
        }
    };
    if is_step {
        Source::Script
    } else if let Some(tool) = Tool::of(text) {
        Source::Log(tool)
    } else if let Some(traffic) = dump::read(text) {
        Source::Dump(traffic)
    } else if literals::is_plain(text) {
        Source::Literals
    } else if let Some(language) = Language::of(text) {
        Source::Program(language)
    } else if literals::starts_here(line) || line.ends_with(';') && first.shape != lex::Shape::Bare
    {
        Source::Literals
    } else {
        Source::Script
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
            Self::Log => "a log",
        })
    }
}
