//! Splits a line into words. It never fails, so that half-typed lines can be highlighted.

use std::{fmt::Display, ops::Range};

use crate::error::{Fault, Parsed, excerpt};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'a> {
    /// As written, with any quotes.
    pub(crate) text: &'a str,
    pub(crate) start: usize,
    pub(crate) shape: Shape<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape<'a> {
    Bare,
    /// What is between the quotes, escapes and all.
    Quoted(&'a str),
    Unclosed,
    Comment,
}

impl Word<'_> {
    pub(crate) fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub(crate) fn is(&self, name: &str) -> bool {
        self.text.eq_ignore_ascii_case(name)
    }

    pub(crate) fn fault(&self, message: &dyn Display) -> Fault {
        Fault::new(self.span(), &message)
    }

    /// The error for finding this word where `what` should be.
    pub(crate) fn is_not(&self, what: &dyn Display) -> Fault {
        self.fault(&format_args!("expected {what}, not `{}`", excerpt(self.text)))
    }

    /// Decimal, `0x` hex or `0b` binary.
    pub(crate) fn number(&self) -> Option<u32> {
        match self.text.as_bytes() {
            [b'0', b'x' | b'X', digits @ ..] => digits_in(digits, 16),
            [b'0', b'b' | b'B', digits @ ..] => digits_in(digits, 2),
            digits => digits_in(digits, 10),
        }
    }
}

/// Unlike `from_str_radix`, this takes no sign, and saturates.
pub(crate) fn digits_in(digits: &[u8], radix: u32) -> Option<u32> {
    digits.first()?;
    digits.iter().try_fold(0_u32, |value, &digit| {
        Some(value.saturating_mul(radix).saturating_add(char::from(digit).to_digit(radix)?))
    })
}

/// Unlike `str::lines`, which brings a text searcher into the embed, this leaves any CR in place.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (line, later) = text.split_at(text.bytes().take_while(|&it| it != b'\n').count());
        let is_last = text.is_empty();
        text = later.get(1..).unwrap_or_default();
        (!is_last).then_some(line)
    })
}

pub(crate) fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_separator);
        let start = line.len() - rest.len();
        let (length, shape) = match rest.chars().next()? {
            '#' => (rest.len(), Shape::Comment),
            _ => quoted(rest).unwrap_or_else(|| {
                let ends_word = |it| is_separator(it) || it == '#' || it == '"';
                (rest.find(ends_word).unwrap_or(rest.len()), Shape::Bare)
            }),
        };
        let (text, later) = rest.split_at(length);
        rest = later;
        Some(Word { text, start, shape })
    })
}

/// The length and shape of the quoted text that `text` starts with, if it does. Word processors'
/// curly quotes count.
pub(crate) fn quoted(text: &str) -> Option<(usize, Shape<'_>)> {
    let opening = text.chars().next()?;
    let closing: &[char] = match opening {
        '"' => &['"'],
        '\'' => &['\''],
        '“' | '”' | '„' => &['”', '“', '"'],
        '‘' | '’' => &['’', '\''],
        _ => return None,
    };
    let mut escaped = false;
    let inside = &text[opening.len_utf8()..];
    for (length, character) in inside.char_indices() {
        let index = opening.len_utf8() + length;
        if character == '\n' {
            return Some((index, Shape::Unclosed));
        }
        if !escaped && closing.contains(&character) {
            return Some((index + character.len_utf8(), Shape::Quoted(&inside[..length])));
        }
        escaped = !escaped && character == '\\';
    }
    Some((text.len(), Shape::Unclosed))
}

/// Reads the escape that follows a backslash: its byte, and its length.
pub(crate) fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let numeric = |skip: usize, most: usize, radix: u32| {
        let digits =
            text[skip..].iter().take(most).take_while(|&&it| char::from(it).is_digit(radix));
        let end = skip + digits.count();
        Some((u8::try_from(digits_in(&text[skip..end], radix)?).ok()?, end))
    };
    let byte = match *text.first()? {
        b'x' | b'X' => return numeric(1, 2, 16),
        b'0'..=b'7' => return numeric(0, 3, 8),
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0B,
        b'f' => 0x0C,
        b'r' => b'\r',
        plain @ (b'\\' | b'"' | b'\'' | b'?') => plain,
        _ => return None,
    };
    Some((byte, 1))
}

/// Other characters go as UTF-8, as they would from the program that this text came from.
pub(crate) fn unescape(text: &str, start: usize, bytes: &mut Vec<u8>) -> Parsed<()> {
    let (text, mut at) = (text.as_bytes(), 0);
    while let Some(&byte) = text.get(at) {
        let (byte, length) = match byte {
            b'\\' => escape(&text[at + 1..])
                .ok_or_else(|| Fault::new(start + at..start + at + 1, &BAD_ESCAPE))?,
            _ => (byte, 0),
        };
        bytes.push(byte);
        at += 1 + length;
    }
    Ok(())
}

/// A decimal number, without the weight of a floating-point parser.
pub(crate) fn millionths(text: &str) -> Option<u64> {
    let (whole, rest) = text.as_bytes().split_at(text.bytes().take_while(|&it| it != b'.').count());
    let fraction = rest.get(1..).unwrap_or(b"0");
    digits_in(fraction, 10)?;
    let digit = |place: usize| u64::from(fraction.get(place).map_or(0, |digit| digit - b'0'));
    Some((0..6).fold(digits_in(whole, 10)?.into(), |value: u64, place| value * 10 + digit(place)))
}

pub(crate) const UNCLOSED: &str = "this text has no closing quote";
pub(crate) const BAD_ESCAPE: &str =
    r#"unknown escape; write \\ for a backslash, \" for a quote or \xNN for any code"#;

fn is_separator(character: char) -> bool {
    matches!(character, ',' | ' ' | '\t'..='\r')
        || matches!(
            character,
            '\u{A0}' | '\u{2000}'..='\u{200B}' | '\u{202F}' | '\u{3000}' | '\u{FEFF}'
        )
}
