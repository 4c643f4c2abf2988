//! The words, numbers, quotes and faults that Perigee's scripts and these readers have in common.
//! It is public only for `perigee-script`, and may change in any release.

mod fault;

use std::{fmt::Display, ops::Range, time::Duration};

pub use fault::{Fault, Parsed, excerpt};

/// The longest that any input may wait in all.
pub const MAX_DURATION: Duration = Duration::from_secs(30 * 24 * 60 * 60);

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    /// As written, with any quotes.
    pub text: &'a str,
    pub start: usize,
    pub shape: Shape<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape<'a> {
    Bare,
    /// What is between the quotes, escapes and all.
    Quoted(&'a str),
    Unclosed,
    Comment,
}

impl Word<'_> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn is(&self, name: &str) -> bool {
        self.text.eq_ignore_ascii_case(name)
    }

    pub fn fault(&self, message: impl Display) -> Fault {
        Fault::new(self.span(), message)
    }

    /// The error for finding this word where `what` should be.
    pub fn is_not(&self, what: impl Display) -> Fault {
        self.fault(format_args!("expected {what}, not `{}`", excerpt(self.text)))
    }

    /// Decimal, `0x` hex or `0b` binary.
    pub fn number(&self) -> Option<u32> {
        match self.text.as_bytes() {
            [b'0', b'x' | b'X', digits @ ..] => digits_in(digits, 16),
            [b'0', b'b' | b'B', digits @ ..] => digits_in(digits, 2),
            digits => digits_in(digits, 10),
        }
    }
}

/// Unlike `from_str_radix`, this takes no sign, and saturates.
pub fn digits_in(digits: &[u8], radix: u32) -> Option<u32> {
    digits.first()?;
    digits.iter().try_fold(0_u32, |value, &digit| {
        Some(value.saturating_mul(radix).saturating_add(char::from(digit).to_digit(radix)?))
    })
}

/// Two hex digits for each byte, with nothing between them.
pub(crate) fn hex_pairs(digits: &[u8]) -> Option<Vec<u8>> {
    digits.chunks(2).map(hex_pair).collect()
}

pub(crate) fn hex_pair(digits: &[u8]) -> Option<u8> {
    if digits.len() != 2 {
        return None;
    }
    digits_in(digits, 16)?.try_into().ok()
}

/// The digits that `text` starts with, up to `most` of them.
pub(crate) fn leading_digits(text: &[u8], most: usize, radix: u32) -> &[u8] {
    let digits = text.iter().take(most).take_while(|&&it| char::from(it).is_digit(radix));
    &text[..digits.count()]
}

/// The length and shape of the quoted text that `text` starts with, if it does. Word processors'
/// curly quotes count.
pub fn quoted(text: &str) -> Option<(usize, Shape<'_>)> {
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
pub fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let numeric = |skip: usize, most: usize, radix: u32| {
        let digits = leading_digits(&text[skip..], most, radix);
        let byte = u8::try_from(digits_in(digits, radix)?).ok()?;
        Some((byte, skip + digits.len()))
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
    let text = text.as_bytes();
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        let (byte, length) = match byte {
            b'\\' => escape(&text[at + 1..])
                .ok_or_else(|| Fault::new(start + at..start + at + 1, BAD_ESCAPE))?,
            _ => (byte, 0),
        };
        bytes.push(byte);
        at += 1 + length;
    }
    Ok(())
}

/// A decimal number, without the weight of a floating-point parser.
pub fn millionths(text: &str) -> Option<u64> {
    let (whole, rest) = text.as_bytes().split_at(text.bytes().take_while(|&it| it != b'.').count());
    let fraction = rest.get(1..).unwrap_or(b"0");
    digits_in(fraction, 10)?;
    let mut value = u64::from(digits_in(whole, 10)?);
    for place in 0..6 {
        let digit = fraction.get(place).map_or(0, |digit| digit - b'0');
        value = value * 10 + u64::from(digit);
    }
    Some(value)
}

pub const UNCLOSED: &str = "this text has no closing quote";
pub const BAD_ESCAPE: &str =
    r#"unknown escape; write \\ for a backslash, \" for a quote or \xNN for any code"#;
