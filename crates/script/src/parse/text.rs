//! Quoted text to bytes.

use std::fmt::Display;

use perigee_protocol::Rom;
use perigee_readers::syntax::{BAD_ESCAPE, Fault, Parsed, Shape, Word, escape};

use crate::lex;

/// What the characters stand for.
#[derive(Clone, Copy)]
pub(super) enum Mapping {
    /// Text that is sent as it is.
    Text(Rom),
    /// The cells of a startup screen.
    Cells(Rom),
    /// Data that no display shows.
    Ascii,
    /// A value's sample, which stays as it is written.
    Unicode,
}

pub(super) fn append(word: &Word, mapping: Mapping, bytes: &mut Vec<u8>) -> Parsed<()> {
    if lex::is_template(word) {
        return Err(word.fault("a value can only be shown on a line of text; take the `f` away"));
    }
    let (inside, at) = inside(word)?;
    append_escaped(inside, at, mapping, bytes)
}

/// What is between a word's quotes, and where that starts in the line.
pub(super) fn inside<'a>(word: &Word<'a>) -> Parsed<(&'a str, usize)> {
    let Shape::Quoted(inside) = word.shape else { return Err(word.is_not("text in quotes")) };
    let closing = word.text.chars().next_back().map_or(0, char::len_utf8);
    Ok((inside, word.span().end - closing - inside.len()))
}

pub(super) fn append_escaped(
    mut rest: &str,
    mut at: usize,
    mapping: Mapping,
    bytes: &mut Vec<u8>,
) -> Parsed<()> {
    loop {
        let (plain, escaped) = rest.split_at(rest.bytes().take_while(|&it| it != b'\\').count());
        append_plain(plain, at, mapping, bytes)?;
        at += plain.len();
        let Some(escaped) = escaped.get(1..) else { return Ok(()) };
        let (byte, length) =
            escape(escaped.as_bytes()).ok_or_else(|| Fault::new(at..at + 1, BAD_ESCAPE))?;
        // An escaped backslash is still a character, which the Japanese ROM lacks.
        if escaped.starts_with('\\') {
            append_plain("\\", at, mapping, bytes)?;
        } else {
            bytes.push(byte);
        }
        rest = &escaped[length..];
        at += 1 + length;
    }
}

fn append_plain(text: &str, at: usize, mapping: Mapping, bytes: &mut Vec<u8>) -> Parsed<()> {
    let fault = |index: usize, message: &dyn Display| Fault::at(at + index, message);
    let (Mapping::Text(rom) | Mapping::Cells(rom)) = mapping else {
        if let Mapping::Ascii = mapping
            && let Some(index) = text.bytes().position(|byte| !byte.is_ascii())
        {
            return Err(fault(index, &r"only ASCII fits here; write other bytes as \xNN"));
        }
        bytes.extend_from_slice(text.as_bytes());
        return Ok(());
    };
    for (index, code) in rom.cells(text) {
        let code = if let Mapping::Text(_) = mapping {
            code.and_then(|it| rom.sendable(it))
        } else {
            code
        };
        bytes.push(code.map_err(|missing| fault(index, &missing))?);
    }
    Ok(())
}
