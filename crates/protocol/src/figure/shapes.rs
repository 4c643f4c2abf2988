//! The dots of gauges and tall digits. They are sent as custom glyphs, since not every model has
//! bars and digits of its own, and the shapes of those are unpublished.

use crate::{Glyph, glyph::FULL_ROW as FULL};

pub(super) const GAUGE: [Glyph; 5] =
    [[0b10000; 8], [0b11000; 8], [0b11100; 8], [0b11110; 8], [FULL; 8]];

/// A size of tall digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Digits {
    /// One column by two rows.
    Medium,
    /// Three columns by three rows, with a column between them.
    Large,
}

impl Digits {
    pub const fn rows(self) -> usize {
        match self {
            Self::Medium => 2,
            Self::Large => 3,
        }
    }

    /// The columns of one character.
    pub const fn width(self, is_point: bool) -> usize {
        if matches!(self, Self::Large) && !is_point { 3 } else { 1 }
    }

    /// The blank columns between two characters.
    pub const fn gap(self) -> usize {
        if matches!(self, Self::Large) { 1 } else { 0 }
    }

    pub const fn shapes(self) -> &'static [Glyph] {
        match self {
            Self::Medium => &MEDIUM_SHAPES,
            Self::Large => &LARGE_SHAPES,
        }
    }

    /// One cell of a character: below 8 it is one of the [`shapes`](Self::shapes), and otherwise
    /// ASCII. A large point has only the middle column.
    pub fn cell(self, character: u8, column: usize, row: usize) -> u8 {
        let place = CHARACTERS.iter().position(|&it| it == character).unwrap_or(BLANK);
        let sign = match self {
            Self::Medium => MEDIUM.get(row).map(|signs| signs[place]),
            Self::Large => LARGE.get(row).map(|signs| signs[place * 4 + column.min(3)]),
        };
        match sign.unwrap_or(b' ') {
            shape @ b'0'..=b'7' => shape - b'0',
            b'@' => 0,
            b'^' => 1,
            b'=' => 2,
            ascii => ascii,
        }
    }
}

const CHARACTERS: &[u8; 15] = b"0123456789-+.# ";
const BLANK: usize = 14;

const LARGE_SHAPES: [Glyph; 3] =
    [[FULL; 8], [FULL, FULL, FULL, FULL, 0, 0, 0, 0], [0, 0, 0, 0, FULL, FULL, FULL, FULL]];

/// `@` is a full cell, `^` its upper half, and `=` its lower.
const LARGE: [&[u8; 60]; 3] = [
    b"@^@ ^@  ^^@ ^^@ @ @ @^^ @^^ ^^@ @^@ @^@      =      ###     ",
    b"@ @  @  @^^  ^@ ^^@ ^^@ @^@   @ @^@ ^^@ ^^^ ^@^     ###     ",
    b"@=@ =@= @== ==@   @ ==@ @=@   @ @=@ ==@          =  ###     ",
];

/// Half of a seven-segment digit: a top row, sides, and a bottom row.
const fn half(top: u8, sides: u8, bottom: u8) -> Glyph {
    [top, sides, sides, sides, sides, sides, sides, bottom]
}

const MEDIUM_SHAPES: [Glyph; 8] = [
    half(0b00001, 0b00001, 0b00001),
    half(FULL, 0b10001, 0b10001),
    half(0b10001, 0b10001, FULL),
    half(FULL, 0b00001, FULL),
    half(FULL, 0b10000, FULL),
    half(FULL, 0b10001, FULL),
    half(FULL, 0b00001, 0b00001),
    half(0b00001, 0b00001, FULL),
];

/// A digit here is one of the shapes.
const MEDIUM: [&[u8; 15]; 2] = [b"1063244655_+ # ", b"2047072027  .# "];
