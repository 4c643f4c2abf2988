//! The glass. A run of dots is one dashed line, and what repeats is defined once.

use std::fmt::Write;

use perigee_protocol::{Glyph, Model, glyph::is_lit};

use super::ID_PREFIX;
use crate::{Layout, Picture, Rgb};

pub(super) struct Dots {
    layout: Layout,
    /// Each one's place is its id.
    defined: Vec<String>,
}

impl Dots {
    pub(super) fn new(model: &Model) -> Self {
        Self { layout: Layout::for_print(model), defined: Vec::new() }
    }

    pub(super) const fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(super) fn definitions(&self) -> String {
        let each = self.defined.iter().enumerate();
        each.map(|(id, markup)| markup.replacen(' ', &format!(r#" id="{ID_PREFIX}{id}" "#), 1))
            .collect()
    }

    pub(super) fn draw(&mut self, Picture { cells, palette }: &Picture) -> String {
        let Layout { width, height, across, down } = self.layout;
        let unlit = self.rows(&vec![[u8::MAX; 8]; cells.len()]);
        let unlit = self.define(format!("<g >{unlit}</g>"));
        format!(
            r##"<rect width="{width}" height="{height}" fill="{}"/><g fill="none" stroke-width="{}" stroke-dasharray="{} {}"><use href="#{unlit}" stroke="{}"/><g stroke="{}">{}</g></g>"##,
            colour(palette.background),
            down.dot,
            across.dot,
            across.dot_pitch - across.dot,
            colour(palette.unlit),
            colour(palette.lit),
            self.rows(cells),
        )
    }

    fn rows(&mut self, cells: &[Glyph]) -> String {
        let mut rows = String::new();
        for (row, glyphs) in cells.chunks(self.layout.across.cells).enumerate() {
            let mut uses = String::new();
            for (column, glyph) in glyphs.iter().enumerate().filter(|(_, glyph)| **glyph != [0; 8])
            {
                let id = self.define(format!(r#"<path d="{}"/>"#, self.path(glyph)));
                let [left, ..] = self.layout.cell(column, row);
                _ = write!(uses, r##"<use href="#{id}" x="{left}"/>"##);
            }
            if !uses.is_empty() {
                let id = self.define(format!("<g >{uses}</g>"));
                _ = write!(rows, r##"<use href="#{id}" y="{}"/>"##, self.layout.cell(0, row)[1]);
            }
        }
        rows
    }

    fn path(&self, glyph: &Glyph) -> String {
        let Layout { across, down, .. } = self.layout;
        let mut path = String::new();
        for y in 0..8 {
            // A line's middle, in half pixels.
            let halves = 2 * (down.inset + y * down.dot_pitch) + down.dot;
            let middle = halves / 2;
            let half = if halves % 2 == 1 { ".5" } else { "" };
            for run in
                [0, 1, 2, 3, 4].split(|&x| !is_lit(glyph, x, y)).filter(|run| !run.is_empty())
            {
                let length = (run.len() - 1) * across.dot_pitch + across.dot;
                let left = across.inset + run[0] * across.dot_pitch;
                _ = write!(path, "M{left} {middle}{half}h{length}");
            }
        }
        path
    }

    /// Returns its id.
    fn define(&mut self, markup: String) -> String {
        let id = self.defined.iter().position(|it| *it == markup).unwrap_or(self.defined.len());
        if id == self.defined.len() {
            self.defined.push(markup);
        }
        format!("{ID_PREFIX}{id}")
    }
}

fn colour([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
