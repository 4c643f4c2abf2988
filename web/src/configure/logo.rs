//! A picture as the logo of a startup screen.

use std::rc::Rc;

use perigee_protocol::{Glyph, Model};

use super::screen::{BLANK, StartupScreen};
use crate::module::Shades;

/// A picture, and how it is put on the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Logo {
    shades: Rc<Shades>,
    /// Its width in cells. The height follows.
    pub(super) columns: u8,
    /// The cells to its left.
    pub(super) indent: u8,
    /// A dot is lit where the picture has more ink than this.
    pub(super) threshold: u8,
    pub(super) is_inverted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Adjustment {
    Columns(u8),
    Indent(u8),
    Threshold(u8),
    Inverted(bool),
    /// To the largest size at which it needs no more glyphs than are free.
    Fit,
}

impl Logo {
    /// As large as the free glyphs allow, in the first place where it covers nothing.
    pub(super) fn new(shades: Rc<Shades>, under: &StartupScreen, model: &Model) -> Self {
        let logo = Self {
            is_inverted: shades.is_on_dark(),
            shades,
            columns: 1,
            indent: 0,
            threshold: 127,
        };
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
        self.shades.widest(model)
    }

    pub(super) fn adjust(&mut self, adjustment: Adjustment, under: &StartupScreen, model: &Model) {
        match adjustment {
            Adjustment::Columns(columns) => self.columns = columns,
            Adjustment::Indent(indent) => self.indent = indent,
            Adjustment::Threshold(threshold) => self.threshold = threshold,
            Adjustment::Inverted(is_inverted) => self.is_inverted = is_inverted,
            Adjustment::Fit => *self = self.fitted(under, model),
        }
    }

    fn fitted(&self, under: &StartupScreen, model: &Model) -> Self {
        let sized = |columns| Self { columns, ..self.clone() };
        let largest =
            (1..=self.widest(model)).rev().map(sized).find(|logo| logo.over(under, model).is_ok());
        largest.unwrap_or_else(|| sized(1))
    }

    /// The screen with this logo on it. Equal cells share a glyph, and one that the ROM has needs none.
    pub(super) fn over(
        &self,
        under: &StartupScreen,
        model: &Model,
    ) -> Result<StartupScreen, String> {
        let mut screen = under.clone();
        let mut shapes = Vec::new();
        let cells = self.cells(model);
        for (cell, _) in &cells {
            screen.cells[*cell] = BLANK;
        }
        let free = screen.free_slots();
        for (cell, dots) in cells.into_iter().filter(|(_, dots)| *dots != [0; 8]) {
            if let Some(code) = (0x20..=u8::MAX).find(|&code| model.rom.glyph(code) == dots) {
                screen.cells[cell] = code;
                continue;
            }
            let index = shapes.iter().position(|it| *it == dots).unwrap_or(shapes.len());
            if index == shapes.len() {
                shapes.push(dots);
            }
            if let Some(&slot) = free.get(index) {
                screen.cells[cell] = slot;
                screen.glyphs[usize::from(slot)] = Some(dots);
            }
        }
        if shapes.len() > free.len() {
            return Err(format!(
                "At this size the logo needs {} glyphs, and {} of the eight are free. Make it narrower, move the threshold, or use a simpler picture.",
                shapes.len(),
                free.len()
            ));
        }
        Ok(screen)
    }

    /// Each cell that it covers, and that cell's dots.
    fn cells(&self, model: &Model) -> Vec<(usize, Glyph)> {
        let rows = self
            .shades
            .cut(self.columns, model.rows, &|ink| (ink > self.threshold) != self.is_inverted);
        let left = usize::from(self.indent.min(model.columns - self.columns));
        let top = (usize::from(model.rows) - rows.len()) / 2;
        (top..)
            .zip(rows)
            .flat_map(|(row, cells)| (row * usize::from(model.columns) + left..).zip(cells))
            .collect()
    }
}
