//! The lines of script that put something on the glass, and spoil nothing that is there.

use std::rc::Rc;

use perigee_emulator::Display;
use perigee_protocol::{Command, Direction, Glyph, Id, Model, Step};
use perigee_script::{assist, describe};

use super::slots::{self, Filler, Slots};
use crate::module::Shades;

/// Its owner changes it in the script.
const DIGIT: u8 = 8;
const NARROWED: &str = "# This picture was made narrower, for want of free glyph slots";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Figure {
    Bar,
    UprightBar,
    MediumDigit,
    LargeDigit,
    Icon(Glyph),
    Picture(Rc<Shades>),
}

/// The glass as it is, and the cell that a figure starts in.
pub(super) struct Site<'a> {
    pub(super) display: &'a Display,
    pub(super) slots: &'a Slots,
    pub(super) cell: usize,
}

impl Site<'_> {
    pub(super) fn lines_for(&self, figure: &Figure) -> Result<Vec<String>, String> {
        let model = self.model();
        let (column, row) = self.place(self.cell);
        match figure {
            Figure::Bar => {
                let length = ((model.columns - column + 1) * 3).min(100);
                let bar =
                    Command::HorizontalBar { column, row, direction: Direction::Right, length };
                let lines = self.shaped(bar, Command::InitHorizontalBars)?;
                Ok([lines, self.rest_of_row(length.div_ceil(5))].concat())
            }
            Figure::UprightBar => {
                let height = (model.rows - row + 1) * 8 - 2;
                self.shaped(Command::VerticalBar { column, height }, Command::InitWideBars)
            }
            Figure::MediumDigit => {
                let digit = Command::MediumDigit {
                    row: row.min(model.rows - 1).max(1),
                    column,
                    digit: DIGIT,
                };
                self.shaped(digit, Command::InitMediumDigits)
            }
            Figure::LargeDigit => {
                let digit =
                    Command::LargeDigit { column: column.min(model.columns - 2), digit: DIGIT };
                self.shaped(digit, Command::InitLargeDigits)
            }
            Figure::Icon(dots) => self.drawn(&[vec![*dots]]),
            Figure::Picture(shades) => self.picture(shades),
        }
    }

    /// As wide as the room and the free slots allow.
    fn picture(&self, shades: &Shades) -> Result<Vec<String>, String> {
        let model = self.model();
        let (column, row) = self.place(self.cell);
        let is_lit = |ink| (ink > 127) != shades.is_on_dark();
        let at_width = |columns| self.drawn(&shades.cut(columns, model.rows - row + 1, &is_lit));
        let widest = shades.widest(model).min(model.columns - column + 1).max(1);
        let mut columns = widest;
        let mut lines = loop {
            match at_width(columns) {
                Err(_) if columns > 1 => columns -= 1,
                outcome => break outcome?,
            }
        };
        if columns < widest {
            lines.insert(0, NARROWED.into());
        }
        Ok(lines)
    }

    /// Codes from `cell` on, row after row.
    pub(super) fn text(&self, mut cell: usize, codes: &[u8]) -> Vec<String> {
        let model = self.model();
        let mut lines = Vec::new();
        if cell + codes.len() >= model.cells() && self.display.settings().scroll {
            lines.push("scroll off".into());
        }
        let mut rest = codes;
        while !rest.is_empty() && cell < model.cells() {
            let (column, row) = self.place(cell);
            let room = usize::from(model.columns - column + 1);
            let (in_row, further) = rest.split_at(room.min(rest.len()));
            lines.extend([format!("goto {column} {row}"), assist::quote(in_row, model)]);
            cell += room;
            rest = further;
        }
        lines
    }

    /// The highest free slot, which leaves the bars theirs, and the line that draws `dots` in it.
    pub(super) fn claim(&self, dots: Glyph, taken: &[u8]) -> Result<(u8, String), String> {
        let is_free = |&slot: &u8| {
            self.slots[usize::from(slot)].is_none()
                && !self.is_shown(slot)
                && !taken.contains(&slot)
        };
        let slot = (0..8).rev().find(is_free).ok_or_else(|| {
            let mut holders = Vec::from_iter(self.slots.iter().flatten().map(slots::Holder::words));
            holders.dedup();
            format!("No glyph slot is free: the eight are held by {}.", holders.join(", "))
        })?;
        Ok((slot, self.line(Command::DefineGlyph { slot, dots })?))
    }

    /// Rows of cells. Equal ones share a glyph, and one that the display has already needs none.
    fn drawn(&self, rows: &[Vec<Glyph>]) -> Result<Vec<String>, String> {
        let mut definitions = Vec::new();
        let mut texts = Vec::new();
        let mut shapes = Vec::new();
        let mut taken = Vec::new();
        for (cell, row) in (self.cell..).step_by(self.model().columns.into()).zip(rows) {
            let mut codes = Vec::new();
            for &dots in row {
                let held = (0..8)
                    .filter(|&slot| self.slots[usize::from(slot)].is_some_and(|it| it.is_fixed()));
                if let Some(code) =
                    (b' '..0xFE).chain(held).find(|&code| self.display.glyph(code) == dots)
                {
                    codes.push(code);
                } else if let Some(index) = shapes.iter().position(|shape| *shape == dots) {
                    codes.push(taken[index]);
                } else {
                    let (slot, definition) = self.claim(dots, &taken)?;
                    shapes.push(dots);
                    taken.push(slot);
                    definitions.push(definition);
                    codes.push(slot);
                }
            }
            texts.extend(self.text(cell, &codes));
        }
        Ok([definitions, texts].concat())
    }

    /// A bar or digit, with the `init` that it needs. That wipes all eight slots, so the other
    /// glyphs on the glass are drawn again.
    fn shaped(&self, figure: Command, init: Command) -> Result<Vec<String>, String> {
        let model = self.model();
        let line = self.line(figure)?;
        let mut trial = self.display.clone();
        trial.take_warnings();
        if let Ok(frame) = figure.encode(model) {
            trial.write(&frame);
        }
        if trial.warnings().items().is_empty() {
            return Ok(vec![line]);
        }
        let needed = slots::loaded_by(init, self.display)
            .filter(|&(slot, _)| !slots::is_left_tip(Filler::Command(init.id()), slot, model));
        let needed = Vec::from_iter(needed);
        let mut lines = vec![self.line(init)?, line];
        for slot in (0..8).filter(|&slot| self.is_shown(slot)) {
            let dots = self.display.glyph(slot);
            match needed.iter().find(|(own, _)| *own == slot) {
                Some((_, own)) if *own == dots => {}
                Some(_) => {
                    let holder = self.slots[usize::from(slot)]
                        .map_or("the startup screen".into(), |it| it.words());
                    return Err(format!(
                        "`{}` cannot use the free slots: its shapes always go in the same ones, and {holder} is using slot {slot}. Take what that drew off the glass first.",
                        figure.id().spec().name
                    ));
                }
                None => lines.push(self.line(Command::DefineGlyph { slot, dots })?),
            }
        }
        Ok(lines)
    }

    /// A bar blanks its row to the end, so what lies past its own cells is written again. The
    /// remains of an older bar are not.
    fn rest_of_row(&self, cells: u8) -> Vec<String> {
        let columns = usize::from(self.model().columns);
        let start = self.cell + usize::from(cells);
        let end = (self.cell / columns + 1) * columns;
        let is_bar = |code: u8| {
            code < 0x10
                && self.slots[usize::from(code % 8)]
                    .is_some_and(|it| it.by == Filler::Command(Id::InitHorizontalBars))
        };
        let kept = |&code: &u8| if is_bar(code) { b' ' } else { code };
        let codes = Vec::from_iter(self.display.cells()[start.min(end)..end].iter().map(kept));
        let is_written = |code: &u8| *code != b' ';
        let Some(first) = codes.iter().position(is_written) else { return Vec::new() };
        let last = codes.iter().rposition(is_written).unwrap_or(first);
        self.text(start + first, &codes[first..=last])
    }

    fn line(&self, command: Command) -> Result<String, String> {
        let frame = command.encode(self.model()).map_err(|error| format!("Not drawn: {error}."))?;
        Ok(describe(&Step::Send(frame), self.model()))
    }

    fn is_shown(&self, slot: u8) -> bool {
        self.display.cells().iter().any(|&code| code < 0x10 && code % 8 == slot)
    }

    /// The column and the row, counted from 1.
    pub(super) fn place(&self, cell: usize) -> (u8, u8) {
        let columns = usize::from(self.model().columns);
        ((cell % columns + 1) as u8, (cell / columns + 1) as u8)
    }

    fn model(&self) -> &'static Model {
        self.display.model()
    }
}
