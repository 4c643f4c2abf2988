//! Backslash escapes, as bash reads them.

use crate::syntax::{self, digits_in, leading_digits};

/// Each has its own octal escapes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    Echo,
    /// `printf`'s format.
    Format,
    /// What `printf` puts in for `%b`.
    Argument,
    /// `$'…'`
    Quote,
}

/// An unknown escape stays as it is. `None` for those that depend on the locale or cut the output.
pub(super) fn unescape(text: &[u8], escapes: Escapes) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = text;
    while let Some(&byte) = rest.split_off_first() {
        if byte != b'\\' {
            bytes.push(byte);
            continue;
        }
        let (code, length) = escape(rest, escapes)?;
        bytes.push(code);
        // A percent sign that an escape makes is no conversion.
        if code == b'%' && escapes == Escapes::Format {
            bytes.push(code);
        }
        rest = &rest[length..];
    }
    Some(bytes)
}

/// Reads what follows a backslash: its byte, and its length.
fn escape(text: &[u8], escapes: Escapes) -> Option<(u8, usize)> {
    let number = |skip: usize, most: usize, radix: u32| {
        let digits = leading_digits(&text[skip..], most, radix);
        Some((digits_in(digits, radix).unwrap_or(0) as u8, skip + digits.len()))
    };
    let is_like_c = matches!(escapes, Escapes::Format | Escapes::Quote);
    let byte = match *text {
        [b'c' | b'u' | b'U' | b'%', ..] => return None,
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => return number(1, 2, 16),
        [b'0', ..] if !is_like_c => return number(1, 3, 8),
        [b'0'..=b'7', ..] if escapes != Escapes::Echo => return number(0, 3, 8),
        [quote @ (b'"' | b'\'' | b'?'), ..] if is_like_c => quote,
        [b'e' | b'E', ..] => 0x1B,
        [b'a' | b'b' | b'f' | b'n' | b'r' | b't' | b'v' | b'\\', ..] => {
            return syntax::escape(text);
        }
        _ => return Some((b'\\', 0)),
    };
    Some((byte, 1))
}
