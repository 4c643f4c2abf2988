//! A picture as dots: scaled, reduced to lit and dark, and cut into cells.

use std::ops::Range;

use perigee_protocol::{Glyph, Model};

/// A cell's dots, with the gap after it.
const CELL_WIDTH: usize = 6;
const CELL_HEIGHT: usize = 9;
/// A pixel this close to the background's shade is margin.
const FAINT: u8 = 16;
const WHITE: Colour = [255; 3];

/// A picture without its margins. A pixel's ink is how far its colour is from the background's.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Shades {
    pub(super) width: usize,
    height: usize,
    ink: Vec<u8>,
    /// Its pixels, with whatever was transparent filled in.
    pub(super) rgba: Vec<u8>,
}

type Colour = [u8; 3];

impl Shades {
    /// A picture is scaled down to this before it is looked at; a screen is 240 dots wide at most.
    pub(crate) const MAX_SIDE: u32 = 480;

    pub(crate) fn from_rgba(width: usize, rgba: &[u8]) -> Self {
        let width = width.max(1);
        let pixels: &[[u8; 4]] = rgba.as_chunks().0;
        let matte = matte(pixels);
        let colours = Vec::from_iter(pixels.iter().map(|&pixel| over(matte, pixel)));
        let is_cut_out = pixels.iter().any(|&[.., alpha]| alpha < 128);
        let background = if is_cut_out { matte } else { background(&colours, width) };
        let ink = Vec::from_iter(colours.iter().map(|&colour| distance(colour, background)));

        let marked = || (0..ink.len()).filter(|&pixel| ink[pixel] >= FAINT);
        let across = span(marked().map(|pixel| pixel % width)).unwrap_or(0..width);
        let down = span(marked().map(|pixel| pixel / width)).unwrap_or(0..ink.len() / width);
        let kept = || down.clone().flat_map(|row| across.clone().map(move |x| row * width + x));
        Self {
            width: across.len(),
            height: down.len(),
            ink: kept().map(|pixel| ink[pixel]).collect(),
            rgba: kept().flat_map(|pixel| colours[pixel].into_iter().chain([255])).collect(),
        }
    }

    /// Half the ink of its paler parts, so that they are kept. A mark on a tile would then be lost
    /// in the tile, so there the threshold goes between the two.
    pub(super) fn threshold(&self) -> u8 {
        let inked = Vec::from_iter(self.ink.iter().copied().filter(|&ink| ink >= FAINT));
        let at = |percent| percentile(&inked, percent);
        let share = inked.len() * 100 / self.ink.len().max(1);
        match share {
            // Thin lines fill only a part of each dot.
            ..15 => at(50) / 4,
            85.. if at(92) - at(8) >= 2 * FAINT => at(8).midpoint(at(92)),
            _ => at(25) / 2,
        }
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

/// What to show through a picture: white, unless most of the picture is white itself.
fn matte(pixels: &[[u8; 4]]) -> Colour {
    let solid = || pixels.iter().filter(|[.., alpha]| *alpha >= 128);
    let pale = solid().filter(|&&pixel| distance(over(WHITE, pixel), WHITE) < 2 * FAINT).count();
    if pale * 4 > solid().count() * 3 { [0; 3] } else { WHITE }
}

fn over(matte: Colour, pixel: [u8; 4]) -> Colour {
    let alpha = u32::from(pixel[3]);
    let mixed = |it: usize| u32::from(pixel[it]) * alpha + u32::from(matte[it]) * (255 - alpha);
    std::array::from_fn(|channel| (mixed(channel) / 255) as u8)
}

/// White if much of the border is, as a shape may touch the edge. Otherwise the border's usual colour.
fn background(colours: &[Colour], width: usize) -> Colour {
    let is_border = |&pixel: &usize| {
        pixel < width || pixel + width >= colours.len() || (pixel + 1) % width <= 1
    };
    let border = Vec::from_iter((0..colours.len()).filter(is_border).map(|it| colours[it]));
    let white = border.iter().filter(|&&colour| distance(colour, WHITE) < FAINT).count();
    if white * 4 >= border.len() {
        return WHITE;
    }
    std::array::from_fn(|channel| {
        percentile(&Vec::from_iter(border.iter().map(|it| it[channel])), 50)
    })
}

/// The level that so many in a hundred of `levels` are below.
fn percentile(levels: &[u8], percent: usize) -> u8 {
    let mut counts = [0; 256];
    for &level in levels {
        counts[usize::from(level)] += 1;
    }
    let mut below = 0;
    let is_reached = |count: &usize| {
        below += count;
        below > levels.len() * percent / 100
    };
    counts.iter().position(is_reached).map_or(u8::MAX, |level| level as u8)
}

/// Hue counts as well as lightness, or yellow would be lost on white.
fn distance(one: Colour, other: Colour) -> u8 {
    let apart: [u8; 3] = std::array::from_fn(|channel| one[channel].abs_diff(other[channel]));
    let [red, green, blue] = apart.map(u32::from);
    let lightness = (red * 3 + green * 6 + blue) / 10;
    lightness.midpoint(red.max(green).max(blue)) as u8
}
