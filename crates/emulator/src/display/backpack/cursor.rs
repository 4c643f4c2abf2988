//! The firmware's own cells and cursor, which the panel follows as far as it can.

use crate::screen::{BLANK, Screen};

/// Columns and rows count from 0.
#[derive(Clone, Debug)]
pub(super) struct Buffer {
    cells: [[u8; 20]; 4],
    columns: u8,
    rows: u8,
    /// The rows that the panel was started with. Later ones are drawn on the last of these.
    started_rows: u8,
    column: u8,
    row: u8,
    has_just_wrapped: bool,
}

impl Buffer {
    pub(super) const fn new([columns, rows]: [u8; 2]) -> Self {
        Self {
            cells: [[BLANK; 20]; 4],
            columns,
            rows,
            started_rows: rows,
            column: 0,
            row: 0,
            has_just_wrapped: false,
        }
    }

    pub(super) const fn columns(&self) -> u8 {
        self.columns
    }

    pub(super) const fn has_just_wrapped(&self) -> bool {
        self.has_just_wrapped
    }

    /// Returns whether the panel has that many rows yet.
    pub(super) const fn resize(&mut self, [columns, rows]: [u8; 2]) -> bool {
        self.columns = columns;
        self.rows = rows;
        rows <= self.started_rows
    }

    /// Returns whether that scrolled the screen.
    pub(super) fn print(&mut self, code: u8, screen: &mut Screen, scrolls: bool) -> bool {
        self.put(self.column, self.row, code, screen);
        if self.column + 1 < self.columns {
            self.move_to(self.column + 1, self.row, screen);
            return false;
        }
        let has_scrolled = self.next_row(screen, scrolls);
        self.has_just_wrapped = true;
        has_scrolled
    }

    pub(super) fn end_row(&mut self, screen: &mut Screen, scrolls: bool) {
        for column in self.column..self.columns {
            self.put(column, self.row, BLANK, screen);
        }
        self.next_row(screen, scrolls);
    }

    pub(super) fn backspace(&mut self, screen: &mut Screen) {
        self.back(screen);
        self.put(self.column, self.row, BLANK, screen);
    }

    pub(super) fn back(&mut self, screen: &mut Screen) {
        match self.column.checked_sub(1) {
            Some(column) => self.move_to(column, self.row, screen),
            None => self.move_to(
                self.columns - 1,
                self.row.checked_sub(1).unwrap_or(self.rows - 1),
                screen,
            ),
        }
    }

    pub(super) fn forward(&mut self, screen: &mut Screen) {
        match (self.column + 1, self.row + 1) {
            (column, _) if column < self.columns => self.move_to(column, self.row, screen),
            (_, row) => self.move_to(0, if row < self.rows { row } else { 0 }, screen),
        }
    }

    /// Takes the command's own arguments, with the firmware's 8-bit arithmetic.
    pub(super) fn goto(&mut self, column: u8, row: u8, screen: &mut Screen) {
        let column = column.wrapping_sub(1);
        let row = row.wrapping_sub(1).wrapping_add(column / self.columns);
        self.move_to(column % self.columns, row % self.rows, screen);
    }

    pub(super) fn clear(&mut self, screen: &mut Screen) {
        self.cells = [[BLANK; 20]; 4];
        screen.clear();
        self.move_to(0, 0, screen);
    }

    fn next_row(&mut self, screen: &mut Screen, scrolls: bool) -> bool {
        let next = self.row + 1;
        let last = self.rows - 1;
        if next <= last || !scrolls {
            self.move_to(0, if next <= last { next } else { 0 }, screen);
            return false;
        }
        for row in 0..self.rows {
            let below = if row < last { self.cells[usize::from(row + 1)] } else { [BLANK; 20] };
            for (column, code) in (0..self.columns).zip(below) {
                self.cells[usize::from(row)][usize::from(column)] = code;
                screen.restore(column.into(), self.on_panel(row), code);
            }
        }
        screen.scroll_signatures(self.rows.into());
        self.move_to(0, last, screen);
        true
    }

    fn put(&mut self, column: u8, row: u8, code: u8, screen: &mut Screen) {
        self.cells[usize::from(row)][usize::from(column)] = code;
        screen.set(column.into(), self.on_panel(row), code);
    }

    fn move_to(&mut self, column: u8, row: u8, screen: &mut Screen) {
        self.column = column;
        self.row = row;
        self.has_just_wrapped = false;
        screen.move_to(column.into(), self.on_panel(row));
    }

    fn on_panel(&self, row: u8) -> usize {
        row.min(self.started_rows - 1).into()
    }
}
