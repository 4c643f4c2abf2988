//! The glyphs behind bars and digits. The factory's are unpublished, so all of these are assumed.

use std::array::from_fn;

use perigee_protocol::{Digits, Glyph, Rom, glyph::FULL_ROW as FULL};

/// What the eight custom glyphs are meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shapes {
    Custom,
    HorizontalBars,
    VerticalBars,
    MediumDigits,
    LargeDigits,
}

impl Shapes {
    /// What each bank holds from the factory.
    pub(crate) const BANKS: [Self; 5] = [
        Self::Custom,
        Self::HorizontalBars,
        Self::VerticalBars,
        Self::MediumDigits,
        Self::LargeDigits,
    ];

    pub(crate) fn factory(self, rom: Rom) -> [Glyph; 8] {
        match self {
            Self::Custom => [[0; 8]; 8],
            // Tips one to four dots long; then a solid cell, or the leftward tips if the ROM has one.
            Self::HorizontalBars => from_fn(|slot| match (slot, rom) {
                (..4, _) | (4, Rom::European) => [FULL << (4 - slot) & FULL; 8],
                (_, Rom::Japanese) => [FULL >> (8 - slot); 8],
                (_, Rom::European) => [0; 8],
            }),
            Self::VerticalBars => vertical_bars(FULL),
            Self::MediumDigits => from_fn(|slot| Digits::Medium.shapes()[slot]),
            Self::LargeDigits => LARGE_GLYPHS,
        }
    }

    /// The commands' word for these, as in `init hbars`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Custom => "glyphs",
            Self::HorizontalBars => "hbars",
            Self::VerticalBars => "vbars",
            Self::MediumDigits => "medium-digits",
            Self::LargeDigits => "large-digits",
        }
    }
}

pub(crate) fn narrow_bars() -> [Glyph; 8] {
    vertical_bars(0b01100)
}

pub(crate) fn five_wide(dots: Glyph) -> Glyph {
    dots.map(|row| row & FULL)
}

fn vertical_bars(dots: u8) -> [Glyph; 8] {
    from_fn(|slot| from_fn(|row| if row + slot >= 7 { dots } else { 0 }))
}

/// The signs that stand for [`LARGE_GLYPHS`] in [`LARGE_DIGITS`].
const LARGE_SIGNS: [u8; 8] = *br"#^_/\(),";

const LARGE_GLYPHS: [Glyph; 8] = [
    [FULL; 8],
    [FULL, FULL, FULL, FULL, 0, 0, 0, 0],
    [0, 0, 0, 0, FULL, FULL, FULL, FULL],
    [0b00011, 0b01111, 0b01111, FULL, FULL, FULL, FULL, FULL],
    [0b11000, 0b11110, 0b11110, FULL, FULL, FULL, FULL, FULL],
    [FULL, 0b01111, 0b01111, 0b00011, 0, 0, 0, 0],
    [FULL, 0b11110, 0b11110, 0b11000, 0, 0, 0, 0],
    [0, 0, 0, 0, 0b11000, 0b11110, 0b11110, FULL],
];

const LARGE_DIGITS: [&[u8; 39]; 4] = [
    br"/^\ ^#  ^^\ ^^\ # # #^^ /^^ ^^# /^\ /^\",
    br"# #  #  __#  _# #_# #_, #_,   # #_# #_#",
    br"# #  #  #     #   #   # # #   # # #   #",
    br"(^) ^^^ ^^^ ^^)   ^ ^^) (^)   ^ (^) ^^)",
];

/// The code in one of a large digit's twelve cells.
pub(crate) fn large_digit_cell(digit: u8, column: usize, row: usize) -> u8 {
    let sign = LARGE_DIGITS[row][usize::from(digit) * 4 + column];
    LARGE_SIGNS.iter().position(|&it| it == sign).map_or(sign, |slot| slot as u8)
}
