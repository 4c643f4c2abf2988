//! The words of pasted text, which may be in any programming language.

use crate::syntax::{self, Shape, Word, digits_in};

/// Strings, names, numbers and the punctuation that matters; comments and separators are dropped.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Word<'_>> {
    let has_line_comments = !is_slashed(text);
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let first = rest.chars().next()?;
            let through = |end: &str| rest.find(end).map_or(rest.len(), |index| index + end.len());
            at += match first {
                '#' => through("\n"),
                '/' if has_line_comments && rest.starts_with("//") => through("\n"),
                '/' if rest.starts_with("/*") => through("*/"),
                ',' | ';' | ':' | '/' | '+' | '&' | '!' | '\u{FEFF}' => first.len_utf8(),
                _ if first.is_whitespace() => first.len_utf8(),
                _ => {
                    let (length, shape) = token(rest, first);
                    let word = Word { text: &rest[..length], start: at, shape };
                    // A hyphen parts bytes, as in FE-58, but starts an option or a negative number.
                    let has_hyphen = is_in_name(first) && rest[length..].starts_with('-');
                    at += length + usize::from(has_hyphen);
                    return Some(word);
                }
            };
        }
    })
}

/// The length and shape of the token that `text` starts with, whose first character is `first`.
fn token(text: &str, first: char) -> (usize, Shape<'_>) {
    if !is_in_name(first) {
        return syntax::quoted(text).unwrap_or((first.len_utf8(), Shape::Bare));
    }
    let end = text.char_indices().skip(1).find(|&(_, it)| !is_in_name(it) || it == '-');
    (end.map_or(text.len(), |(index, _)| index), Shape::Bare)
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "_$.-".contains(character)
}

/// Whether it is in the vendor tool's notation: `/254/ /88/`.
pub(super) fn is_slashed(text: &str) -> bool {
    matches!(text.trim_start().as_bytes(), [b'/', b'0'..=b'9', ..])
}

/// A number that states its own radix.
pub(super) fn prefixed(word: &Word) -> Option<u32> {
    match word.text.as_bytes() {
        [b'0', b'x' | b'X', digits @ ..] | [b'$', digits @ ..] | [digits @ .., b'h' | b'H'] => {
            digits_in(digits, 16)
        }
        // Shorter ones could be hex: 0B, B1.
        [b'0', b'b', digits @ ..] | [b'B', digits @ ..] if digits.len() > 4 => digits_in(digits, 2),
        _ => None,
    }
}

pub(super) fn is_number(word: &Word) -> bool {
    prefixed(word).is_some() || word.text.bytes().all(|it| it.is_ascii_hexdigit()) && !word.is("b")
}
