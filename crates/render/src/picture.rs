use perigee_emulator::{Cursor, Display};
use perigee_protocol::{
    Glass, Glyph,
    glyph::{FULL_ROW, is_lit},
};

use crate::Palette;

/// All that decides how a display looks at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    /// The dots of each cell, row by row, cursors included.
    pub cells: Vec<Glyph>,
    pub palette: Palette,
}

impl Picture {
    /// `blink` is the phase in which a block cursor shows.
    pub fn of(display: &Display, glass: Glass, blink: bool) -> Self {
        let model = display.model();
        let settings = display.settings();
        let mut cells: Vec<Glyph> =
            display.cells().iter().map(|&code| display.glyph(code)).collect();
        let Cursor { column, row } = display.cursor();
        if column <= model.columns && row <= model.rows {
            let cell = &mut cells[usize::from((row - 1) * model.columns + column - 1)];
            if settings.underline {
                cell[7] = FULL_ROW;
            }
            if settings.block && blink {
                *cell = [FULL_ROW; 8];
            }
        }
        Self { cells, palette: Palette::new(glass, settings) }
    }
}

/// The screen as rows of `#` and `.`, without cursor or gaps.
pub fn dot_rows(display: &Display) -> Vec<String> {
    (0..usize::from(display.model().rows) * 8).map(|y| dot_row(display, y)).collect()
}

pub(crate) fn dot_row(display: &Display, y: usize) -> String {
    let columns = usize::from(display.model().columns);
    let mut line = String::new();
    for x in 0..columns * 5 {
        let glyph = display.glyph(display.cells()[y / 8 * columns + x / 5]);
        line.push(if is_lit(&glyph, x % 5, y % 8) { '#' } else { '.' });
    }
    line
}
