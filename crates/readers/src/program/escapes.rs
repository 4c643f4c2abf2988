//! Backslash escapes, which no two languages read alike.

use std::ops::RangeInclusive;

use crate::syntax::{digits_in, leading_digits};

pub(super) struct Rules {
    /// How many digits `\x` takes.
    pub(super) hex: RangeInclusive<usize>,
    /// How many digits an octal escape takes. `0..=0` allows only `\0`.
    pub(super) octal: RangeInclusive<usize>,
}

pub(super) const C: Rules = Rules { hex: 1..=usize::MAX, octal: 1..=3 };
pub(super) const PYTHON: Rules = Rules { hex: 2..=2, octal: 1..=3 };

/// One part of a string.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    Character(char),
    /// A hex or octal escape: a byte in some languages, and a code point in others.
    Code(u32),
}

impl Rules {
    /// `None` if it has an escape that is unknown, or that compilers differ on.
    pub(super) fn units(&self, inside: &str) -> Option<Vec<Unit>> {
        let mut units = Vec::new();
        let mut rest = inside;
        while let Some((plain, escape)) = rest.split_once('\\') {
            units.extend(plain.chars().map(Unit::Character));
            let (unit, length) = self.escape(escape.as_bytes())?;
            units.push(unit);
            rest = &escape[length..];
        }
        units.extend(rest.chars().map(Unit::Character));
        Some(units)
    }

    /// Where a code is a byte, and the source is UTF-8.
    pub(super) fn bytes(&self, inside: &str) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        for unit in self.units(inside)? {
            match unit {
                Unit::Character(it) => bytes.extend(it.encode_utf8(&mut [0; 4]).bytes()),
                Unit::Code(code) => bytes.push(code.try_into().ok()?),
            }
        }
        Some(bytes)
    }

    /// Where a code is a character.
    pub(super) fn text(&self, inside: &str) -> Option<String> {
        let character = |unit| match unit {
            Unit::Character(it) => Some(it),
            Unit::Code(code) => char::from_u32(code),
        };
        self.units(inside)?.into_iter().map(character).collect()
    }

    fn escape(&self, text: &[u8]) -> Option<(Unit, usize)> {
        let number = |skip: usize, count: &RangeInclusive<usize>, radix| {
            let digits = leading_digits(&text[skip..], *count.end(), radix);
            if !count.contains(&digits.len()) {
                return None;
            }
            Some((digits_in(digits, radix)?, skip + digits.len()))
        };
        let character = match text {
            [b'x', ..] => {
                return number(1, &self.hex, 16).map(|(code, length)| (Unit::Code(code), length));
            }
            [b'u', ..] => {
                let (code, length) = number(1, &(4..=4), 16)?;
                return Some((Unit::Character(char::from_u32(code)?), length));
            }
            [b'0'] | [b'0', ..b'0' | b':'.., ..] if self.octal == (0..=0) => '\0',
            [b'0'..=b'7', ..] => {
                return number(0, &self.octal, 8).map(|(code, length)| (Unit::Code(code), length));
            }
            [b'b', ..] => '\x08',
            [b't', ..] => '\t',
            [b'n', ..] => '\n',
            [b'v', ..] => '\x0B',
            [b'f', ..] => '\x0C',
            [b'r', ..] => '\r',
            [plain @ (b'\\' | b'"' | b'\''), ..] => char::from(*plain),
            _ => return None,
        };
        Some((Unit::Character(character), 1))
    }
}

/// `None` if a character is above `most`.
pub(super) fn one_byte_each(text: &str, most: u8) -> Option<Vec<u8>> {
    text.chars().map(|it| u8::try_from(it).ok().filter(|&byte| byte <= most)).collect()
}

/// As .NET's ASCII encoding does it, with a `?` for each UTF-16 unit that is not ASCII.
pub(super) fn lossy_ascii(text: &str) -> Vec<u8> {
    text.encode_utf16()
        .map(|unit| u8::try_from(unit).ok().filter(u8::is_ascii).unwrap_or(b'?'))
        .collect()
}

pub(super) const LOST_TO_ASCII: &str = "Text is sent as ASCII here, so the prefix FE and any other code above 7F become `?`. Write an array of bytes instead";
