use core::fmt::{self, Write};

use crate::{Glyph, PREFIX, spelling};

/// A display's built-in character set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rom {
    European,
    Japanese,
}

struct Table {
    /// What each code's character is in Unicode, less the code. Runs of equal numbers compress well.
    offsets: [i32; 256],
    glyphs: [Glyph; 256],
}

static EUROPEAN: Table = include!(concat!(env!("OUT_DIR"), "/european.rs"));
static JAPANESE: Table = include!(concat!(env!("OUT_DIR"), "/japanese.rs"));

/// How the eight custom glyphs are written in text.
const CUSTOM: [char; 8] = ['⓪', '①', '②', '③', '④', '⑤', '⑥', '⑦'];

/// Adding a code to this gives a private-use character that stands for exactly that code.
const PRIVATE_USE: u32 = 0xE000;
const EXACTLY_PREFIX: char = '\u{E0FE}';

impl Rom {
    /// The dots of `code`. Codes below 10 show custom glyphs, and are blank here.
    pub fn glyph(self, code: u8) -> Glyph {
        self.table().glyphs[usize::from(code)]
    }

    /// The character that `code` looks like.
    pub fn character(self, code: u8) -> char {
        match code {
            ..0x10 => CUSTOM[usize::from(code % 8)],
            _ => {
                let point = i32::from(code) + self.table().offsets[usize::from(code)];
                char::from_u32(point.cast_unsigned()).unwrap_or(' ')
            }
        }
    }

    /// A character that maps back to exactly `code`, even where two codes look alike.
    pub fn exact_character(self, code: u8) -> char {
        let character = self.character(code);
        match self.code(character) {
            Some(found) if found == code => character,
            _ => char::from_u32(PRIVATE_USE + u32::from(code)).unwrap_or(character),
        }
    }

    /// The code that shows `character`, or one that looks the same.
    pub fn code(self, character: char) -> Option<u8> {
        self.own_code(character).or_else(|| self.own_code(spelling::look_alike(character)?))
    }

    /// Maps `text` to the contents of cells, yielding each with its byte index in `text`.
    /// A letter and the combining accent after it make one cell.
    pub fn cells(self, text: &str) -> impl Iterator<Item = (usize, Result<u8, MissingCharacter>)> {
        spelling::composed(text).map(move |(index, character)| {
            (index, self.code(character).ok_or(MissingCharacter { character, rom: self }))
        })
    }

    /// Codes that show any text and do nothing else. A character that the ROM lacks, or that would
    /// be a control code, a custom glyph or a command, gets a stand-in.
    pub fn plain_codes(self, text: &str) -> impl Iterator<Item = u8> {
        let plain = move |character: char| {
            let is_named = !(PRIVATE_USE..PRIVATE_USE + 0x100).contains(&character.into());
            self.code(character).filter(|&code| is_named && code >= 0x10 && code != PREFIX)
        };
        spelling::composed(text).flat_map(move |(_, character)| {
            let own = plain(character);
            let stand_in = match own {
                Some(_) => "",
                None if character.is_whitespace() => " ",
                None => spelling::substitute(character).unwrap_or("?"),
            };
            own.into_iter().chain(stand_in.chars().map(move |it| plain(it).unwrap_or(b'?')))
        })
    }

    /// `code`, provided that it can be sent as text: FE would start a command.
    pub fn sendable(self, code: u8) -> Result<u8, MissingCharacter> {
        match code {
            PREFIX => Err(MissingCharacter { character: EXACTLY_PREFIX, rom: self }),
            _ => Ok(code),
        }
    }

    fn own_code(self, character: char) -> Option<u8> {
        let shows = |code: &u8| self.character(*code) == character;
        match u32::from(character) {
            point @ (..8 | PRIVATE_USE..0xE100) => Some(point as u8),
            point @ 0x20..0x7F if shows(&(point as u8)) => Some(point as u8),
            _ => (0..=u8::MAX).find(shows),
        }
    }

    fn table(self) -> &'static Table {
        match self {
            Self::European => &EUROPEAN,
            Self::Japanese => &JAPANESE,
        }
    }
}

impl fmt::Display for Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::European => "European",
            Self::Japanese => "Japanese",
        })
    }
}

/// A character that a display cannot show. Its message suggests what to write instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MissingCharacter {
    pub character: char,
    pub rom: Rom,
}

impl fmt::Display for MissingCharacter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { character, rom } = *self;
        if character == EXACTLY_PREFIX {
            return f.write_str("code FE starts a command, so only a startup screen can show it");
        }
        if character.is_control() {
            return write!(f, "U+{:04X} is a control character; remove it", u32::from(character));
        }
        write!(f, "the {rom} character set has no “")?;
        f.write_char(character)?;
        f.write_str("”; ")?;
        match spelling::substitute(character) {
            Some(substitute) => write!(f, "write “{substitute}” or ")?,
            None => f.write_str("choose another or ")?,
        }
        f.write_str("draw it as a custom glyph")?;
        if character == '█' {
            f.write_str(" (code FF is an inverted P here)")?;
        }
        Ok(())
    }
}

impl core::error::Error for MissingCharacter {}
