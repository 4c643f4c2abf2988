//! Follows a script on a simulated display, to learn where its figures are whenever it pauses.
//!
//! A program sends the fixed text as the script does, and steps over the figures. At each pause it
//! draws those that are on the glass by then, and keeps them current.

use std::collections::{BTreeMap, BTreeSet};

use perigee_emulator::{Cursor, Display, Updater};
use perigee_protocol::{
    Command, Decoder, Definition, Figure, Glyph, Id, Model, PREFIX, Step, Token,
};

use crate::describe;

/// The figures that are on the glass together. Cells are counted from 0, row by row.
#[derive(Clone, Default, PartialEq)]
pub(super) struct View {
    /// Each with its first cell. A later one covers an earlier.
    pub(super) figures: Vec<(usize, Figure<Vec<u8>>)>,
    /// The cells within those that must be left as they are.
    pub(super) held: Vec<usize>,
    /// Whether writing one of their cells would scroll the screen.
    pub(super) would_scroll: bool,
    /// Where the cursor belongs, if it can be seen.
    pub(super) cursor: Option<Cursor>,
}

/// What a program does for a step.
#[derive(Clone, PartialEq)]
pub(super) enum Act {
    Send(Vec<u8>),
    Draw(View),
    Omit(String),
}

#[derive(Clone)]
pub(super) struct Tracker {
    display: Display,
    /// One that has begun on this display, and has not moved its cursor.
    updater: Updater,
    is_over_i2c: bool,
    /// The figures so far, which sign their cells with their places here.
    drawn: Vec<Step<Vec<u8>>>,
    /// What the program keeps current, unless a figure has been drawn since.
    view: Option<View>,
    /// Whether the program's cursor may be elsewhere than the script's.
    is_displaced: bool,
    /// What the program is sure to have loaded.
    glyphs: BTreeMap<u8, Glyph>,
    acts: Vec<Act>,
}

impl Tracker {
    pub(super) fn new(model: &'static Model, is_over_i2c: bool) -> Self {
        let mut display = Display::new(model);
        let mut updater = Updater::default();
        updater.update(&[], &mut display);
        Self {
            display,
            updater,
            is_over_i2c,
            drawn: Vec::new(),
            view: None,
            is_displaced: true,
            glyphs: BTreeMap::new(),
            acts: Vec::new(),
        }
    }

    /// For a place in the program that can be reached in several ways.
    pub(super) fn forget(&mut self) {
        self.view = None;
        self.is_displaced = true;
        self.glyphs.clear();
    }

    pub(super) fn shows_values(&self) -> bool {
        self.view.as_ref().is_some_and(|view| !view.figures.is_empty())
    }

    /// Whether the same steps would have the same figures on both.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.display.cursor() == other.display.cursor()
            && self.display.settings() == other.display.settings()
            && self.survey() == other.survey()
    }

    /// All that a program does for these steps and a pause after them, however it got here.
    pub(super) fn rehearse(&mut self, steps: &[&Step<Vec<u8>>]) -> Vec<Act> {
        self.forget();
        let mut acts = Vec::from_iter(steps.iter().flat_map(|step| self.perform(step)));
        acts.extend(self.settle());
        acts
    }

    pub(super) fn perform(&mut self, step: &Step<Vec<u8>>) -> Vec<Act> {
        match step {
            Step::Send(bytes) | Step::Define(Definition::Send(bytes)) => self.send(bytes),
            Step::I2cWrite { bytes, .. } if self.is_over_i2c => self.send(bytes),
            Step::Draw(figure) | Step::Define(Definition::Draw(figure)) => self.draw(figure),
            Step::Wait(_) | Step::Define(Definition::Wait(_)) => return self.settle(),
            _ => {}
        }
        std::mem::take(&mut self.acts)
    }

    /// What a program does before it pauses.
    pub(super) fn settle(&mut self) -> Vec<Act> {
        let (view, omissions) = self.survey();
        if view.figures.is_empty() && self.visible_cursor().is_some() {
            self.return_cursor();
        }
        self.is_displaced |= !view.figures.is_empty();
        if self.view.as_ref() != Some(&view) {
            self.acts.extend(omissions.into_iter().map(Act::Omit));
            self.acts.push(Act::Draw(view.clone()));
            self.view = Some(view);
        }
        std::mem::take(&mut self.acts)
    }

    fn send(&mut self, mut bytes: &[u8]) {
        if self.is_displaced && self.display.pending().is_empty() {
            // A backpack ignores a new line after a full row, but not after a `goto`.
            if bytes.starts_with(b"\n") && !self.would_move_cursor(b"\n") {
                let mut after = self.display.clone();
                after.write(b"\n");
                if after.cells() == self.display.cells() {
                    self.display = after;
                    bytes = &bytes[1..];
                }
            }
            if [Id::Clear, Id::Home, Id::Goto].iter().any(|&id| starts_with(bytes, id)) {
                self.is_displaced = false;
            } else if self.has_text(bytes) || self.would_move_cursor(bytes) {
                self.return_cursor();
            }
        }
        self.display.write(bytes);
        self.glyphs.retain(|&slot, dots| self.display.glyph(slot) == *dots);
        self.acts.push(Act::Send(bytes.into()));
    }

    fn has_text(&self, bytes: &[u8]) -> bool {
        let mut decoder = Decoder::new(self.display.model());
        bytes.iter().any(|&byte| matches!(decoder.push(byte), Some(Token::Text(_))))
    }

    fn would_move_cursor(&self, bytes: &[u8]) -> bool {
        let mut after = self.display.clone();
        after.write(bytes);
        after.cursor() != self.display.cursor()
    }

    fn draw(&mut self, figure: &Figure<Vec<u8>>) {
        if !self.display.pending().is_empty() {
            let why = self.omission(figure, "it comes in the middle of a command");
            return self.acts.push(Act::Omit(why));
        }
        for (slot, dots) in figure.glyphs() {
            if self.glyphs.insert(slot, dots) != Some(dots) {
                self.acts.push(Act::Send(self.encoded(Command::DefineGlyph { slot, dots })));
            }
        }
        let Cursor { column, row } = self.display.cursor();
        let end = usize::from(column - 1) + figure.size().0;
        let leaves_row = end > self.display.model().columns.into();
        if figure.name().is_none() {
            self.return_cursor();
        } else if figure.placing().is_none() && leaves_row && !self.display.settings().wrap {
            let why = self.omission(figure, "it runs past its row with `wrap off`");
            self.acts.push(Act::Omit(why));
            return self.send(&vec![b' '; figure.size().0]);
        }
        self.drawn.push(Step::Draw(figure.clone()));
        let sent =
            self.updater.clone().perform(&self.drawn, self.drawn.len() - 1, &mut self.display);
        if figure.name().is_none() {
            return self.acts.push(Act::Send(sent));
        }
        self.view = None;
        if figure.placing().is_some() {
            self.display.write(&self.encoded(Command::Goto { column, row }));
        } else {
            self.is_displaced = true;
        }
    }

    fn return_cursor(&mut self) {
        if !std::mem::take(&mut self.is_displaced) {
            return;
        }
        let Cursor { column, row } = self.display.cursor();
        self.acts.push(if column > self.display.model().columns {
            Act::Omit("The cursor cannot be put back beyond the end of a row; add a `goto`".into())
        } else {
            Act::Send(self.encoded(Command::Goto { column, row }))
        });
    }

    /// What is on the glass now, and why any of it cannot be shown.
    fn survey(&self) -> (View, BTreeSet<String>) {
        let model = self.display.model();
        let columns = usize::from(model.columns);
        let count = self.display.cells().len();
        let mut omissions = BTreeSet::new();
        let mut found = BTreeMap::new();
        let mut live = BTreeSet::new();
        for cell in 0..count {
            let Some((author, figure, part)) = self.figure_in(cell) else { continue };
            let (width, rows) = figure.size();
            let first = cell.checked_sub(part / width * columns + part % width);
            let is_whole = |first: &usize| first + (rows - 1) * columns + width <= count;
            match first.filter(is_whole) {
                Some(first) => {
                    found.insert((author, first), figure);
                    live.insert(cell);
                }
                None => _ = omissions.insert(self.omission(figure, "part of it is off the glass")),
            }
        }

        let scrolls = self.display.settings().scroll;
        if !self.display.can_write_last_cell() {
            live.remove(&(count - 1));
        }
        let mut view =
            View { would_scroll: scrolls && live.contains(&(count - 1)), ..View::default() };
        let mut held = BTreeSet::new();
        for ((_, first), figure) in found {
            let (width, rows) = figure.size();
            let cells = (0..width * rows).map(|part| first + part / width * columns + part % width);
            held.extend(cells.filter(|cell| !live.contains(cell)));
            view.figures.push((first, figure.clone()));
            view.cursor = self.visible_cursor();
        }
        view.held.extend(held);
        (view, omissions)
    }

    /// The figure that shows a value in a cell, after its author and before the cell's place in it.
    fn figure_in(&self, cell: usize) -> Option<(usize, &Figure<Vec<u8>>, usize)> {
        let part = self.display.part_of(cell)?;
        let author = self.display.author_of(cell)?;
        let figure = self.drawn.get(author)?.figure()?;
        figure.name().map(|_| (author, figure, part))
    }

    fn visible_cursor(&self) -> Option<Cursor> {
        let settings = self.display.settings();
        (settings.underline || settings.block).then(|| self.display.cursor())
    }

    fn encoded(&self, command: Command) -> Vec<u8> {
        command.encode(self.display.model()).map(|frame| frame.to_vec()).unwrap_or_default()
    }

    fn omission(&self, figure: &Figure<Vec<u8>>, why: &str) -> String {
        let line = describe(&Step::Draw(figure.clone()), self.display.model());
        format!("`{line}` is left out: {why}")
    }
}

pub(super) fn starts_with(bytes: &[u8], id: Id) -> bool {
    bytes.strip_prefix(&[PREFIX]).is_some_and(|rest| rest.starts_with(id.spec().opcode))
}
