//! What only a keypad or a listing asks. Lines count from 1, and 0 is none.

use perigee_emulator::{Display, Updater};
use perigee_protocol::{Hex, Step};
use perigee_render::face::legend;
use perigee_script::assist::{Highlight, highlight};
use wasm_bindgen::prelude::*;

use crate::Simulator;

/// A letter for each character of a line, which is its class in the listing's styles.
#[wasm_bindgen]
pub fn kinds_in(line: &str) -> String {
    let mut stretches = highlight(line).into_iter().peekable();
    let mut kinds = String::new();
    for (at, _) in line.char_indices() {
        while stretches.next_if(|(range, _)| range.end <= at).is_some() {}
        let stretch = stretches.peek().filter(|(range, _)| range.start <= at);
        kinds.push(match stretch.map(|&(_, kind)| kind) {
            Some(Highlight::Command) => 'c',
            Some(Highlight::Keyword) => 'k',
            Some(Highlight::Argument) => 'a',
            Some(Highlight::Text) => 't',
            Some(Highlight::Comment) => 'n',
            None => ' ',
        });
    }
    kinds
}

#[wasm_bindgen]
impl Simulator {
    /// The code that the key at this place in the keymap sends.
    pub fn key_legend(&self, index: usize) -> String {
        let display = &self.presenter.show.display;
        legend(display.settings().key_codes(display.model(), index).0)
    }

    /// What a line sends, in hex. One that shows values is drawn by itself, with their samples.
    pub fn line_bytes(&self, line: usize) -> String {
        let first = self.lines.partition_point(|&it| it < line);
        let count = self.lines[first..].partition_point(|&it| it == line);
        let mut updater = Updater::new(&self.steps);
        let mut display = Display::new(self.presenter.show.display.model());
        let mut bytes = Vec::new();
        for index in first..first + count {
            match &self.steps[index] {
                Step::I2cWrite { bytes: written, .. } => bytes.extend(written),
                _ => bytes.extend(updater.perform(&self.steps, index, &mut display)),
            }
        }
        Hex(&bytes).to_string()
    }

    /// An SVG path around the cells that a line wrote, in the image's pixels.
    pub fn line_outline(&self, line: usize) -> String {
        let cells = 0..self.presenter.show.display.cells().len();
        self.painter.layout().outline(cells.filter(|&cell| self.line_of(cell) == line))
    }

    /// The line that wrote the cell at a pixel of the image.
    pub fn line_at(&self, x: usize, y: usize) -> usize {
        let (column, row) = self.painter.layout().cell_at(x, y);
        self.line_of(row * usize::from(self.presenter.show.display.model().columns) + column)
    }

    /// Pauses, performs the next line, and returns it.
    pub fn line_step(&mut self) -> usize {
        let mut step = self.presenter.show.step();
        let line = self.line(step);
        // A line has a step for each of its fields.
        while line > 0 && self.line(step.map(|it| it + 1)) == line {
            step = self.presenter.show.step();
        }
        line
    }

    fn line_of(&self, cell: usize) -> usize {
        self.line(self.presenter.show.display.author_of(cell))
    }

    fn line(&self, step: Option<usize>) -> usize {
        step.and_then(|step| self.lines.get(step)).copied().unwrap_or(0)
    }
}
