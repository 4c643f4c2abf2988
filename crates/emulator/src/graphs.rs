//! The custom glyphs, and the bars and digits that are built from them. Placing one only writes
//! codes into cells; whether it looks right depends on the glyphs that are loaded.

use perigee_protocol::{Digits, Direction, Glyph, Rom};

use crate::{
    screen::{BLANK, Screen},
    shapes::{self, Shapes},
};

#[derive(Clone, Debug)]
pub(crate) struct CustomGlyphs {
    pub(crate) dots: [Glyph; 8],
    pub(crate) shapes: Shapes,
    /// Which way the tips of horizontal bars point, where there is room for only one set. Where
    /// there is room for two, left once a bar has used those.
    tips: Direction,
    /// Whether a glyph has been drawn in a slot that rightward bars leave alone.
    has_guest: bool,
    /// A bit for each slot that `glyph` has filled, and for each of those that `init` has since wiped.
    drawn: u8,
    wiped: u8,
}

impl CustomGlyphs {
    pub(crate) fn new(dots: [Glyph; 8], shapes: Shapes) -> Self {
        Self { dots, shapes, tips: Direction::Right, has_guest: false, drawn: 0, wiped: 0 }
    }

    /// Takes note of what `init` has done to the glyphs that were there before.
    pub(crate) fn wipe(&mut self, before: &Self) {
        let changed = (0..8).filter(|&slot| self.dots[slot] != before.dots[slot]);
        self.wiped = before.wiped | before.drawn & changed.fold(0, |bits, slot| bits | 1 << slot);
    }

    /// Whether `code` was meant to show a glyph that has been wiped. It says so once.
    #[inline]
    pub(crate) fn take_wiped(&mut self, code: u8) -> bool {
        let bit = if code < 8 { 1 << code } else { 0 };
        let is_wiped = self.wiped & bit != 0;
        self.wiped &= !bit;
        is_wiped
    }

    /// Returns whether the slot was one that the loaded shapes need.
    pub(crate) fn define(&mut self, slot: u8, dots: Glyph, rom: Rom) -> bool {
        self.dots[usize::from(slot)] = shapes::five_wide(dots);
        let first_spare = match (self.shapes, rom, self.tips) {
            (Shapes::HorizontalBars, Rom::European, _) => 5,
            (Shapes::HorizontalBars, Rom::Japanese, Direction::Right) => 4,
            _ => 8,
        };
        self.has_guest = true;
        self.drawn |= 1 << slot;
        self.wiped &= !(1 << slot);
        if slot < first_spare {
            self.shapes = Shapes::Custom;
        }
        slot < first_spare
    }

    /// Makes ready for a bar in that direction. Returns whether that mirrored the European tips.
    pub(crate) fn point_tips(&mut self, direction: Direction, rom: Rom) -> bool {
        let turn = self.shapes == Shapes::HorizontalBars && self.tips != direction;
        match (rom, direction) {
            (Rom::European, _) if turn => {
                self.tips = direction;
                for row in self.dots[..4].iter_mut().flatten() {
                    *row = row.reverse_bits() >> 3;
                }
            }
            (Rom::Japanese, Direction::Left) if turn && self.has_guest => {
                self.shapes = Shapes::Custom
            }
            (Rom::Japanese, Direction::Left) => self.tips = direction,
            _ => {}
        }
        turn && rom == Rom::European
    }
}

pub(crate) fn horizontal_bar(
    screen: &mut Screen,
    rom: Rom,
    (column, row): (usize, usize),
    direction: Direction,
    length: u8,
) {
    let (solid, first_tip) = match (rom, direction) {
        (Rom::European, _) => (4, 0),
        (Rom::Japanese, Direction::Right) => (0xFF, 0),
        (Rom::Japanese, Direction::Left) => (0xFF, 4),
    };
    let mut left = length;
    for distance in 0..screen.columns {
        let code = match left {
            0 => BLANK,
            1..5 => first_tip + left - 1,
            _ => solid,
        };
        left = left.saturating_sub(5);
        let place = match direction {
            Direction::Right => column + distance,
            Direction::Left => column.wrapping_sub(distance),
        };
        screen.set(place, row, code);
    }
}

pub(crate) fn vertical_bar(screen: &mut Screen, column: usize, height: u8) {
    let mut left = height;
    for row in (0..screen.rows).rev() {
        screen.set(column, row, left.min(8).checked_sub(1).unwrap_or(BLANK));
        left = left.saturating_sub(8);
    }
}

pub(crate) fn medium_digit(screen: &mut Screen, (column, row): (usize, usize), digit: u8) {
    for half in 0..2 {
        screen.set(column, row + half, Digits::Medium.cell(b'0' + digit, 0, half));
    }
}

pub(crate) fn large_digit(screen: &mut Screen, column: usize, digit: u8) {
    for row in 0..4 {
        for across in 0..3 {
            screen.set(column + across, row, shapes::large_digit_cell(digit, across, row));
        }
    }
    screen.move_to(column + 2, 3);
}
