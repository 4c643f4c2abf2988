//! The words of pasted text, which may be in any programming language.

use crate::syntax::{self, Shape, Word, digits_in};

/// Strings, names, numbers and the punctuation that matters; comments and separators are dropped.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Word<'_>> {
    let slashed = is_slashed(text);
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let first = rest.chars().next()?;
            let through = |end: &str| rest.find(end).map_or(rest.len(), |index| index + end.len());
            let in_name = |it: char| it.is_alphanumeric() || "_$.-".contains(it);
            let (length, shape) = match first {
                '#' => (through("\n"), None),
                '/' if !slashed && rest.starts_with("//") => (through("\n"), None),
                '/' if rest.starts_with("/*") => (through("*/"), None),
                ',' | ';' | ':' | '/' | '+' | '&' | '!' | '\u{FEFF}' => (first.len_utf8(), None),
                _ if first.is_whitespace() => (first.len_utf8(), None),
                _ if in_name(first) => {
                    // A hyphen parts bytes, as in FE-58, but starts an option or a negative number.
                    let length =
                        rest.char_indices().skip(1).find(|&(_, it)| !in_name(it) || it == '-');
                    let length = length.map_or(rest.len(), |(index, _)| index);
                    let word = Word { text: &rest[..length], start: at, shape: Shape::Bare };
                    at += length + usize::from(rest[length..].starts_with('-'));
                    return Some(word);
                }
                _ => syntax::quoted(rest)
                    .map_or((first.len_utf8(), Some(Shape::Bare)), |(length, shape)| {
                        (length, Some(shape))
                    }),
            };
            at += length;
            if let Some(shape) = shape {
                return Some(Word { text: &rest[..length], start: at - length, shape });
            }
        }
    })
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
