//! A picture as dots: scaled, reduced to lit and dark, and cut into cells.

use std::ops::Range;

use perigee_protocol::{Glyph, Model};

/// A cell's dots, with the gap after it.
const CELL_WIDTH: usize = 6;
const CELL_HEIGHT: usize = 9;
/// A pixel this close to the background's shade is margin.
const FAINT: u8 = 24;

/// How much ink each pixel of a picture has, without the picture's margins.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Shades {
    width: usize,
    height: usize,
    ink: Vec<u8>,
    is_on_dark: bool,
}

impl Shades {
    /// A picture is scaled down to this before it is looked at; a screen is 240 dots wide at most.
    pub(crate) const MAX_SIDE: u32 = 480;

    pub(crate) fn from_rgba(width: usize, rgba: &[u8]) -> Self {
        let pixels = || rgba.as_chunks().0.iter().map(|pixel: &[u8; 4]| pixel.map(u32::from));
        let on_white = |[red, green, blue, alpha]: [u32; 4]| {
            ((255 - (red * 3 + green * 6 + blue) / 10) * alpha / 255) as u8
        };
        let mut ink = Vec::from_iter(pixels().map(on_white));
        if ink.iter().all(|&it| it < FAINT) {
            // A white logo on nothing.
            ink = pixels().map(|[.., alpha]| alpha as u8).collect();
        }
        let background = ink.first().copied().unwrap_or(0);
        let width = width.max(1);
        let marked = || (0..ink.len()).filter(|&pixel| ink[pixel].abs_diff(background) >= FAINT);
        let across = span(marked().map(|pixel| pixel % width)).unwrap_or(0..width);
        let down = span(marked().map(|pixel| pixel / width)).unwrap_or(0..ink.len() / width);
        let cropped = down.clone().flat_map(|row| &ink[row * width..][across.clone()]);
        Self {
            width: across.len(),
            height: down.len(),
            ink: cropped.copied().collect(),
            is_on_dark: background > 127,
        }
    }

    /// Whether its lit dots should be the light ones.
    pub(crate) const fn is_on_dark(&self) -> bool {
        self.is_on_dark
    }

    /// The width in cells at which it is as high as the screen, or as wide.
    pub(crate) fn widest(&self, model: &Model) -> u8 {
        ((self.dots_across(model.rows) + 1) / CELL_WIDTH).clamp(1, model.columns.into()) as u8
    }

    /// Its cells, row by row, when it is that many wide and at most that many high. `is_lit` judges
    /// a dot by its ink.
    pub(crate) fn cut(
        &self,
        columns: u8,
        most_rows: u8,
        is_lit: &dyn Fn(u8) -> bool,
    ) -> Vec<Vec<Glyph>> {
        let columns = usize::from(columns);
        // A picture too high for one cell's width is drawn narrower than that.
        let dots = (columns * CELL_WIDTH - 1).min(self.dots_across(most_rows)).max(1);
        let rows = (dots * self.height / self.width.max(1))
            .div_ceil(CELL_HEIGHT)
            .clamp(1, most_rows.into());
        let cell = |column: usize, row: usize| {
            let is_lit = |x, y| {
                self.ink_at(column * CELL_WIDTH + x, row * CELL_HEIGHT + y, dots)
                    .is_some_and(is_lit)
            };
            std::array::from_fn(|y| (0..5).fold(0, |bits, x| bits << 1 | u8::from(is_lit(x, y))))
        };
        (0..rows).map(|row| (0..columns).map(|column| cell(column, row)).collect()).collect()
    }

    /// Its width in dots when it is that many cells high.
    fn dots_across(&self, rows: u8) -> usize {
        (usize::from(rows) * CELL_HEIGHT - 1) * self.width / self.height.max(1)
    }

    /// The mean ink under one dot of a copy that is `dots` wide. Outside the picture there is none to tell.
    fn ink_at(&self, x: usize, y: usize, dots: usize) -> Option<u8> {
        let pixels = |dot: usize, all: usize| {
            let start = dot * self.width / dots;
            start..((dot + 1) * self.width / dots).max(start + 1).min(all)
        };
        let across = pixels(x, self.width);
        let down = pixels(y, self.height);
        let count = across.len() * down.len();
        if count == 0 {
            return None;
        }
        let rows = down.map(|row| &self.ink[row * self.width..]);
        let sum: usize =
            rows.flat_map(|row| &row[across.clone()]).map(|&ink| usize::from(ink)).sum();
        Some((sum / count) as u8)
    }
}

/// From the least of `places` to the greatest, if there are any.
fn span(places: impl Iterator<Item = usize> + Clone) -> Option<Range<usize>> {
    Some(places.clone().min()?..places.max()? + 1)
}
