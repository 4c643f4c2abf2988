//! Files to text, however they were saved.

use std::fmt;

use perigee_protocol::PREFIX;

/// How a text file was encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    Utf8,
    Utf16,
    /// Assumed for text that is neither of the others; say so wherever it is.
    Windows1252,
}

/// Where Windows-1252 differs from Latin-1: codes 80 to 9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
/// Some DOS tools end a file with this.
const END_OF_FILE: char = '\u{1A}';
const ESCAPE: char = '\u{1B}';

/// The text of a file, without a byte-order mark and with `\n` for every line break.
pub fn decode(bytes: &[u8]) -> (String, Encoding) {
    let (text, encoding) = decode_verbatim(bytes);
    let text = text.trim_end_matches(END_OF_FILE);
    let text = without_colours(text).unwrap_or_else(|| text.into());
    (text.replace("\r\n", "\n").replace('\r', "\n"), encoding)
}

/// Only drops a byte-order mark. The embed reads no logs, and is spared the code that knows them.
#[doc(hidden)]
pub fn decode_verbatim(bytes: &[u8]) -> (String, Encoding) {
    let (text, encoding) = if let Some(units) = utf16_units(bytes) {
        let characters =
            char::decode_utf16(units).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER));
        (characters.collect(), Encoding::Utf16)
    } else if let Ok(text) = str::from_utf8(bytes) {
        (text.to_owned(), Encoding::Utf8)
    } else {
        let unmarked = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
        (unmarked.iter().map(|&byte| from_windows_1252(byte)).collect(), Encoding::Windows1252)
    };
    (text.trim_start_matches('\u{FEFF}').into(), encoding)
}

/// Whether a file that starts with `bytes` holds a display's own bytes, and not text about them.
pub fn is_binary(bytes: &[u8]) -> bool {
    let is_raw = |&byte: &u8| byte == PREFIX || byte < 0x20 && !b"\t\n\r\x1A".contains(&byte);
    // PowerShell's dumps quote the bytes beside the digits.
    let is_dump = || super::dump::read(&decode(bytes).0).is_some();
    let is_coloured = || str::from_utf8(bytes).ok().and_then(without_colours).is_some();
    utf16_units(bytes).is_none() && bytes.iter().any(is_raw) && !is_dump() && !is_coloured()
}

fn from_windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}

/// The plain text of a log that is printed in a terminal's colours.
fn without_colours(text: &str) -> Option<String> {
    let plain = |piece| {
        let rest = str::strip_prefix(piece, '[')?
            .trim_start_matches(|it: char| it.is_ascii_digit() || it == ';');
        rest.strip_prefix('m')
    };
    let log: String = text.strip_prefix(ESCAPE)?.split(ESCAPE).map(plain).collect::<Option<_>>()?;
    super::log::Tool::of(&log).map(|_| log)
}

/// UTF-16 is known by a start that is mostly ASCII, with a byte-order mark or without.
fn utf16_units(bytes: &[u8]) -> Option<impl Iterator<Item = u16>> {
    let (pairs, _) = bytes.as_chunks();
    let units = |order: fn([u8; 2]) -> u16| pairs.iter().map(move |&pair| order(pair));
    let order = [u16::from_le_bytes, u16::from_be_bytes].into_iter().find(|&order| {
        let sample = || units(order).take(256);
        let ascii = sample().filter(|unit| matches!(unit, 9 | 10 | 13 | 0x20..0x7F)).count();
        match sample().next() {
            Some(0xFEFF) => ascii > 0 || pairs.len() == 1,
            _ => ascii > 1 && ascii * 4 > sample().count() * 3,
        }
    })?;
    Some(units(order))
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16 => "UTF-16",
            Self::Windows1252 => "Windows-1252",
        })
    }
}
