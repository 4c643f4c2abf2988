//! Input as people have it: scripts, binary captures, programs, logs, and bytes written out in
//! any common way.

use perigee_protocol::{Model, Spec};
use perigee_readers::{
    Source, Transcript,
    syntax::{Shape, Word},
};

pub use perigee_readers::{Encoding, Form, Radix, Remark, decode, glyphs, is_binary};

use crate::{CAPTURE_FORMAT, Error, Script, lex, parse, vocabulary};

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

/// Recognises the form of `text` and reads it. Bare numbers are read in `radix`; without one, the
/// numbers themselves must settle it, or the error is [`ambiguous`](Error::ambiguous).
pub fn read(text: &str, model: &'static Model, radix: Option<Radix>) -> Result<Reading, Error> {
    parse::refuse_too_long(text)?;
    let Some(source) = foreign_source(text) else { return read_script(text, model) };
    let is_literals = source.is_literals();
    match source.read(model, radix) {
        Ok(transcript) => Ok(reading_of(transcript)),
        Err(error) if is_literals => Err(blame_first_line(error, text)),
        Err(error) => Err(error),
    }
}

/// For a program that [`read`] refuses, what it is sure to send before that. `None` for other text.
#[doc(hidden)]
pub fn read_part(text: &str, model: &'static Model) -> Option<Reading> {
    parse::refuse_too_long(text).ok()?;
    foreign_source(text)?.read_part(model).map(reading_of)
}

fn reading_of(transcript: Transcript) -> Reading {
    let Transcript { form, steps, lines, notes, warnings, .. } = transcript;
    Reading { form, script: Script { steps, lines }, notes, warnings }
}

/// Whether `text` is to be read as a script. Its first line decides, and doubt favours a script,
/// whose errors suggest commands.
pub fn is_script(text: &str) -> bool {
    foreign_source(text).is_none()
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

/// `None` for a script.
fn foreign_source(text: &str) -> Option<Source<'_>> {
    let mut lines = text.lines().filter_map(|line| Some((line.trim(), lex::words(line).next()?)));
    let (line, first) = lines.find(|(_, first)| first.shape != Shape::Comment)?;
    let is_step = match first.shape {
        Shape::Bare => {
            let is_assignment = lex::words(line).nth(1).is_some_and(|word| word.is("="));
            starts_step(&first) && !is_assignment
        }
        // Python's docstrings and BASIC's comments start with quotes too.
        Shape::Quoted("") if Script::parse(text, Model::DEFAULT).is_ok() => true,
        Shape::Quoted("use strict") => Script::parse(text, Model::DEFAULT).is_ok(),
        shape => {
            let is_docstring = line.starts_with("\"\"\"");
            let is_basic_comment = line.starts_with('\'') && shape == Shape::Unclosed;
            !(line.ends_with(';') || is_docstring || is_basic_comment)
        }
    };
    if is_step {
        return None;
    }
    if let Some(source) = Source::of(text) {
        return Some(source);
    }
    let is_quoted_statement = line.ends_with(';') && first.shape != Shape::Bare;
    let is_bytes = is_quoted_statement || perigee_readers::starts_like_bytes(line);
    is_bytes.then(|| Source::literals(text))
}

fn starts_step(word: &Word) -> bool {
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
