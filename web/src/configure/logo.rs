//! A picture as a logo: scaled, reduced to lit and dark dots, and cut into cells.

use std::rc::Rc;

use perigee_protocol::{Glyph, Model};

use super::screen::{BLANK, Screen};

/// A cell's dots, with the gap after it, across and down.
const PITCH: (usize, usize) = (6, 9);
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

/// A picture, and how it is put on the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Logo {
    shades: Rc<Shades>,
    /// Its width in cells. The height follows.
    pub(super) columns: u8,
    /// The cells to its left.
    pub(super) indent: u8,
    /// A dot is lit where the picture has more ink than this.
    pub(super) threshold: u8,
    pub(super) is_inverted: bool,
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
        let (background, width) = (ink.first().copied().unwrap_or(0), width.max(1));
        let marked = || (0..ink.len()).filter(|&pixel| ink[pixel].abs_diff(background) >= FAINT);
        let span = |place: &dyn Fn(usize) -> usize, all| {
            marked().map(place).min().unwrap_or(0)
                ..marked().map(place).max().map_or(all, |last| last + 1)
        };
        let (across, down) =
            (span(&|pixel| pixel % width, width), span(&|pixel| pixel / width, ink.len() / width));
        let cropped = down.clone().flat_map(|row| &ink[row * width..][across.clone()]);
        Self {
            width: across.len(),
            height: down.len(),
            ink: cropped.copied().collect(),
            is_on_dark: background > 127,
        }
    }

    /// The mean ink under one dot of a copy that is `dots` wide. Outside the picture there is none to tell.
    fn ink_at(&self, x: usize, y: usize, dots: usize) -> Option<u8> {
        let pixels = |dot: usize, all: usize| {
            let start = dot * self.width / dots;
            start..((dot + 1) * self.width / dots).max(start + 1).min(all)
        };
        let (across, down) = (pixels(x, self.width), pixels(y, self.height));
        let count = across.len() * down.len();
        let sum: usize = down
            .flat_map(|row| {
                across.clone().map(move |it| usize::from(self.ink[row * self.width + it]))
            })
            .sum();
        sum.checked_div(count).map(|mean| mean as u8)
    }
}

impl Logo {
    /// As large as the free glyphs allow, in the first place where it covers nothing.
    pub(super) fn new(shades: Rc<Shades>, under: &Screen, model: &Model) -> Self {
        let logo =
            Self { is_inverted: shades.is_on_dark, shades, columns: 1, indent: 0, threshold: 127 };
        let mut logo = logo.fitted(under, model);
        let covers_nothing = |&indent: &u8| {
            let cells = Self { indent, ..logo.clone() }.cells(model);
            cells.iter().all(|(cell, _)| under.cells[*cell] == BLANK)
        };
        logo.indent = (0..=model.columns - logo.columns).find(covers_nothing).unwrap_or(0);
        logo
    }

    /// The width at which it is as high as the screen, or as wide.
    pub(super) fn widest(&self, model: &Model) -> u8 {
        let dots =
            (usize::from(model.rows) * PITCH.1 - 1) * self.shades.width / self.shades.height.max(1);
        ((dots + 1) / PITCH.0).clamp(1, model.columns.into()) as u8
    }

    pub(super) fn fitted(&self, under: &Screen, model: &Model) -> Self {
        let sized = |columns| Self { columns, ..self.clone() };
        let largest =
            (1..=self.widest(model)).rev().map(sized).find(|logo| logo.over(under, model).is_ok());
        largest.unwrap_or_else(|| sized(1))
    }

    /// The screen with this logo on it. Equal cells share a glyph, and one that the ROM has needs none.
    pub(super) fn over(&self, under: &Screen, model: &Model) -> Result<Screen, String> {
        let (mut screen, mut shapes) = (under.clone(), Vec::new());
        let cells = self.cells(model);
        cells.iter().for_each(|(cell, _)| screen.cells[*cell] = BLANK);
        let free = screen.free_slots();
        for (cell, dots) in cells.into_iter().filter(|(_, dots)| *dots != [0; 8]) {
            if let Some(code) = (0x20..=u8::MAX).find(|&code| model.rom.glyph(code) == dots) {
                screen.cells[cell] = code;
                continue;
            }
            if !shapes.contains(&dots) {
                shapes.push(dots);
            }
            if let Some(&slot) =
                shapes.iter().position(|it| *it == dots).and_then(|index| free.get(index))
            {
                screen.cells[cell] = slot;
                screen.glyphs[usize::from(slot)] = Some(dots);
            }
        }
        match (shapes.len(), free.len()) {
            (needed, free) if needed <= free => Ok(screen),
            (needed, free) => Err(format!(
                "At this size the logo needs {needed} glyphs, and {free} of the eight are free. Make it narrower, move the threshold, or use a simpler picture."
            )),
        }
    }

    /// Each cell that it covers, and that cell's dots.
    fn cells(&self, model: &Model) -> Vec<(usize, Glyph)> {
        let (columns, screen_columns) = (usize::from(self.columns), usize::from(model.columns));
        // A picture too high for one cell's width is drawn narrower than that.
        let highest =
            (usize::from(model.rows) * PITCH.1 - 1) * self.shades.width / self.shades.height.max(1);
        let dots = (columns * PITCH.0 - 1).min(highest).max(1);
        let rows = (dots * self.shades.height / self.shades.width.max(1))
            .div_ceil(PITCH.1)
            .clamp(1, model.rows.into());
        let (left, top) = (
            usize::from(self.indent).min(screen_columns - columns),
            (usize::from(model.rows) - rows) / 2,
        );
        let is_lit = |x, y| {
            self.shades
                .ink_at(x, y, dots)
                .is_some_and(|ink| (ink > self.threshold) != self.is_inverted)
        };
        let cell = |column: usize, row: usize| {
            let line = |y| {
                (0..5).fold(0, |bits, x| {
                    bits << 1 | u8::from(is_lit(column * PITCH.0 + x, row * PITCH.1 + y))
                })
            };
            ((top + row) * screen_columns + left + column, std::array::from_fn(line))
        };
        (0..rows).flat_map(|row| (0..columns).map(move |column| cell(column, row))).collect()
    }
}
