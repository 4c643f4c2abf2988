//! Glyphs from the byte arrays that glyph generators give.

use perigee_protocol::{Glyph, Id, PREFIX};

use super::tokens::{prefixed, tokens};
use crate::{
    Error,
    syntax::{Fault, Word, digits_in},
};

/// Reads eight rows for each glyph from an array, in any language, or from `glyph` commands'
/// bytes. Bare numbers are decimal.
pub fn glyphs(text: &str) -> Result<Vec<Glyph>, Error> {
    let words: Vec<Word> = tokens(text).collect();
    // In C, what is outside the braces is declarations and calls.
    let has_braces = words.iter().any(|word| word.is("{"));
    let mut inside = !has_braces;
    let mut rows = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if has_braces && (word.is("{") || word.is("}")) {
            inside =
                word.is("{") && words.get(index + 1).is_some_and(|next| number(next).is_some());
        }
        if inside && let Some(row) = number(word) {
            rows.push((row, word));
        }
    }

    let header = [PREFIX, Id::DefineGlyph.spec().opcode[0]].map(u32::from);
    let mut glyphs = Vec::new();
    let mut rest = rows.as_slice();
    while let Some((first, first_word)) = rest.first() {
        let is_command = rest.get(1).is_some_and(|second| [*first, second.0] == header);
        let own = rest.get(if is_command { 3 } else { 0 }..).unwrap_or_default();
        let Some((own, later)) = own.split_first_chunk::<8>() else {
            let message = format!("a glyph has eight rows, and this one has {}", own.len());
            return Err(first_word.fault(message).locate(text, 1));
        };
        if let Some((_, word)) = own.iter().find(|(row, _)| *row > 31) {
            return Err(word.fault("a row has five dots, so it is at most 31").locate(text, 1));
        }
        glyphs.push(own.map(|(row, _)| row as u8));
        rest = later;
    }
    if glyphs.is_empty() {
        let message = "found no rows; paste an array such as {0, 10, 31, 31, 14, 4, 0, 0}";
        return Err(Fault::at(0, message).locate(text, 1));
    }
    Ok(glyphs)
}

fn number(word: &Word) -> Option<u32> {
    let is_bare_binary = word.text.len() == 5;
    let binary = digits_in(word.text.as_bytes(), 2).filter(|_| is_bare_binary);
    prefixed(word).or(binary).or_else(|| word.number())
}
