//! A display's dots as a terminal's characters.

use crossterm::style::{Color, Stylize};
use perigee_protocol::glyph;
use perigee_render::{Palette, Picture, Rgb};

/// A cell's five by eight dots, and the gap after it.
const PITCH: (usize, usize) = (6, 9);

/// A picture as a grid of dots with a one-dot gap around each cell.
pub(super) struct Dots<'a> {
    pub(super) picture: &'a Picture,
    pub(super) columns: usize,
}

impl Dots<'_> {
    pub(super) fn width(&self) -> usize {
        self.columns * PITCH.0 + 1
    }

    pub(super) fn height(&self) -> usize {
        self.picture.cells.len() / self.columns * PITCH.1 + 1
    }

    /// `None` in a gap.
    fn is_lit(&self, x: usize, y: usize) -> Option<bool> {
        let across = (x % PITCH.0).checked_sub(1)?;
        let down = (y % PITCH.1).checked_sub(1)?;
        let cell = y / PITCH.1 * self.columns + x / PITCH.0;
        let dots = self.picture.cells.get(cell).filter(|_| x < self.width())?;
        Some(glyph::is_lit(dots, across, down))
    }

    /// Two dots to a character, each in its own colour.
    pub(super) fn in_blocks(&self) -> Vec<String> {
        let Palette { background, lit, unlit, .. } = self.picture.palette;
        let at =
            |x, y| colour(self.is_lit(x, y).map_or(background, |on| if on { lit } else { unlit }));
        let line = |y| {
            (0..self.width()).map(|x| '▀'.with(at(x, y)).on(at(x, y + 1)).to_string()).collect()
        };
        (0..self.height()).step_by(2).map(line).collect()
    }

    /// Eight dots to a character, for a small terminal.
    pub(super) fn in_braille(&self) -> Vec<String> {
        const BITS: [(usize, usize); 8] =
            [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
        let Palette { background, lit, .. } = self.picture.palette;
        let pattern = |x, y| {
            let raised = BITS
                .iter()
                .enumerate()
                .filter(|(_, (dx, dy))| self.is_lit(x + dx, y + dy) == Some(true));
            char::from_u32(0x2800 + raised.map(|(bit, _)| 1 << bit).sum::<u32>()).unwrap_or(' ')
        };
        let line = |y| (0..self.width()).step_by(2).map(|x| pattern(x, y)).collect::<String>();
        (0..self.height())
            .step_by(4)
            .map(|y| line(y).with(colour(lit)).on(colour(background)).to_string())
            .collect()
    }
}

fn colour([r, g, b]: Rgb) -> Color {
    Color::Rgb { r, g, b }
}
