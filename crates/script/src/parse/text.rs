//! Quoted text to bytes.

use perigee_protocol::{MissingCharacter, Rom};

use crate::{
    error::{Fault, Parsed},
    lex::{self, Shape, Word},
};

/// What the characters stand for.
#[derive(Clone, Copy)]
pub(super) enum Mapping {
    /// Text that is sent as it is.
    Text(Rom),
    /// The cells of a startup screen.
    Cells(Rom),
    /// Data that no display shows.
    Ascii,
}

pub(super) fn append(word: &Word, mapping: Mapping, bytes: &mut Vec<u8>) -> Parsed<()> {
    let Shape::Quoted(mut rest) = word.shape else { return word.expected("text in quotes") };
    let mut at = word.start + word.text.chars().next().map_or(0, char::len_utf8);
    loop {
        let (plain, escaped) = rest.split_once('\\').map_or((rest, None), |(a, b)| (a, Some(b)));
        append_plain(plain, at, mapping, bytes)?;
        at += plain.len();
        let Some(escaped) = escaped else { return Ok(()) };
        let (byte, length) = lex::escape(escaped.as_bytes())
            .ok_or_else(|| Fault::new(at..at + 1, lex::BAD_ESCAPE))?;
        // An escaped backslash is still a character, which the Japanese ROM lacks.
        if escaped.starts_with('\\') {
            append_plain("\\", at, mapping, bytes)?;
        } else {
            bytes.push(byte);
        }
        (rest, at) = (&escaped[length..], at + 1 + length);
    }
}

fn append_plain(text: &str, at: usize, mapping: Mapping, bytes: &mut Vec<u8>) -> Parsed<()> {
    let fault = |index: usize, message: String| Fault::new(at + index..at + index, message);
    let mut push = |(index, code): (usize, Result<u8, MissingCharacter>)| {
        code.map(|code| bytes.push(code)).map_err(|missing| fault(index, missing.to_string()))
    };
    match mapping {
        Mapping::Text(rom) => rom.text(text).try_for_each(&mut push),
        Mapping::Cells(rom) => rom.cells(text).try_for_each(&mut push),
        Mapping::Ascii => match text.bytes().position(|byte| !byte.is_ascii()) {
            Some(index) => {
                Err(fault(index, r"only ASCII fits here; write other bytes as \xNN".into()))
            }
            None => {
                bytes.extend(text.bytes());
                Ok(())
            }
        },
    }
}
