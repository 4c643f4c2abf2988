use std::ops::Range;

use perigee_protocol::{MAX_CELLS, Model};

use crate::Settings;

pub(crate) const BLANK: u8 = b' ';

/// Where the next character goes, counted from 1. With wrap off, a two-row display's column can
/// exceed its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub column: u8,
    pub row: u8,
}

/// The cells and the cursor. Columns and rows count from 0 in here.
#[derive(Clone, Debug)]
pub(crate) struct Screen {
    cells: [u8; MAX_CELLS],
    pub(crate) columns: usize,
    pub(crate) rows: usize,
    column: usize,
    row: usize,
    /// Kept only once somebody signs, so that plain use pays nothing for it.
    signatures: Option<Box<Signatures>>,
}

/// Who wrote each cell, and who is writing now.
#[derive(Clone, Debug)]
struct Signatures {
    cells: [Option<Signature>; MAX_CELLS],
    author: Signature,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) author: u32,
    /// Which cell of the author's figure this is, if it is one.
    pub(crate) part: Option<u16>,
}

/// What else came of printing a character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Printed {
    Plainly,
    AndScrolled,
    /// It is the first to land in the gap after a row.
    OutOfSight,
}

impl Screen {
    pub(crate) fn showing(model: &Model, cells: [u8; MAX_CELLS]) -> Self {
        let columns = model.columns.into();
        let rows = model.rows.into();
        Self { cells, columns, rows, column: 0, row: 0, signatures: None }
    }

    pub(crate) fn sign(&mut self, author: Signature) {
        let blank = || Box::new(Signatures { cells: [None; MAX_CELLS], author });
        self.signatures.get_or_insert_with(blank).author = author;
    }

    pub(crate) fn forget_parts(&mut self) {
        for signature in self.signatures.iter_mut().flat_map(|it| &mut it.cells).flatten() {
            signature.part = None;
        }
    }

    pub(crate) fn signature_of(&self, cell: usize) -> Option<Signature> {
        *self.signatures.as_ref()?.cells.get(cell)?
    }

    #[inline]
    fn note_written(&mut self, cells: Range<usize>) {
        if let Some(signatures) = &mut self.signatures {
            signatures.cells[cells].fill(Some(signatures.author));
        }
    }

    pub(crate) fn cells(&self) -> &[u8] {
        &self.cells[..self.columns * self.rows]
    }

    pub(crate) fn cursor(&self) -> Cursor {
        Cursor { column: self.column as u8 + 1, row: self.row as u8 + 1 }
    }

    /// Places outside the screen are clipped.
    #[inline]
    pub(crate) fn set(&mut self, column: usize, row: usize, code: u8) {
        if column < self.columns && row < self.rows {
            let cell = row * self.columns + column;
            self.cells[cell] = code;
            self.note_written(cell..cell + 1);
        }
    }

    #[inline]
    pub(crate) fn print(&mut self, code: u8, settings: &Settings) -> Printed {
        self.set(self.column, self.row, code);
        self.column += 1;
        if self.column < self.columns { Printed::Plainly } else { self.pass_row_end(settings) }
    }

    /// From the cursor up to the row's last cell, which is left out: printing there does more.
    #[inline]
    pub(crate) fn cells_ahead(&mut self) -> &mut [u8] {
        let start = self.row * self.columns;
        self.cells.get_mut(start + self.column..start + self.columns - 1).unwrap_or_default()
    }

    /// Moves past that many of the [`cells_ahead`](Self::cells_ahead).
    #[inline]
    pub(crate) fn skip(&mut self, cells: usize) {
        let start = self.row * self.columns + self.column.min(self.columns);
        self.note_written(start..start + cells);
        self.column += cells;
    }

    fn pass_row_end(&mut self, settings: &Settings) -> Printed {
        if settings.wrap {
            return self.new_line(settings);
        }
        // Without wrap, text follows the controller's own memory layout.
        if self.rows == 4 {
            self.move_to(0, [2, 3, 1, 0][self.row]);
        } else if self.column == 2 * self.columns {
            self.move_to(0, 1 - self.row);
        } else if self.column == self.columns + 1 {
            return Printed::OutOfSight;
        }
        Printed::Plainly
    }

    pub(crate) fn new_line(&mut self, settings: &Settings) -> Printed {
        if self.row + 1 < self.rows || !settings.scroll {
            self.move_to(0, (self.row + 1) % self.rows);
            return Printed::Plainly;
        }
        let last_row = self.row * self.columns;
        self.cells.copy_within(self.columns..last_row + self.columns, 0);
        self.cells[last_row..][..self.columns].fill(BLANK);
        self.scroll_signatures(self.rows);
        self.column = 0;
        Printed::AndScrolled
    }

    /// Moves the signatures of the first `rows` rows up by one.
    pub(crate) fn scroll_signatures(&mut self, rows: usize) {
        let end = rows.min(self.rows) * self.columns;
        if let Some(signatures) = &mut self.signatures {
            signatures.cells.copy_within(self.columns..end, 0);
            signatures.cells[end - self.columns..end].fill(None);
        }
    }

    /// Like `set`, for a cell that has only moved, and keeps its author.
    pub(crate) fn restore(&mut self, column: usize, row: usize, code: u8) {
        if column < self.columns && row < self.rows {
            self.cells[row * self.columns + column] = code;
        }
    }

    pub(crate) fn carriage_return(&mut self) {
        self.column = 0;
    }

    pub(crate) fn backspace(&mut self, settings: &Settings) {
        self.back(settings);
        self.set(self.column, self.row, BLANK);
    }

    pub(crate) fn clear(&mut self) {
        self.cells.fill(BLANK);
        if let Some(signatures) = &mut self.signatures {
            signatures.cells.fill(None);
        }
        self.move_to(0, 0);
    }

    pub(crate) fn move_to(&mut self, column: usize, row: usize) {
        (self.column, self.row) = (column, row);
    }

    /// Takes the command's own arguments: counted from 1, and perhaps out of range.
    pub(crate) fn goto(&mut self, column: u8, row: u8) {
        let column = usize::from(column.saturating_sub(1));
        let row = usize::from(row.saturating_sub(1)).min(self.rows - 1);
        if column < self.columns {
            self.move_to(column, row);
        } else {
            self.move_to(0, (row + 1) % self.rows);
        }
    }

    pub(crate) fn back(&mut self, settings: &Settings) {
        if self.column > 0 {
            self.column -= 1;
        } else if settings.wrap {
            self.move_to(self.columns - 1, (self.row + self.rows - 1) % self.rows);
        }
    }

    pub(crate) fn forward(&mut self, settings: &Settings) {
        if self.column + 1 < self.columns {
            self.column += 1;
        } else if settings.wrap {
            self.move_to(0, (self.row + 1) % self.rows);
        }
    }
}
