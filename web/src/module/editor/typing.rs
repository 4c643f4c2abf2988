//! Typing overwrites text and icons, as it does on a display, and flows around everything else.

use super::{Area, BLANK, Edited, Editor, Sight, Surface, Thing, arranging};

impl Editor {
    pub(super) fn type_text(&mut self, text: &str, surface: &mut dyn Surface) -> Edited {
        let rom = surface.sight().model.rom;
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.new_line(&surface.sight());
            }
            for (_, code) in rom.cells(line.trim_end_matches('\r')) {
                let code = code.and_then(|code| rom.sendable(code));
                self.type_code(code.map_err(|missing| format!("Not typed: {missing}."))?, surface)?;
            }
        }
        Ok(())
    }

    pub(super) fn type_code(&mut self, code: u8, surface: &mut dyn Surface) -> Edited {
        let sight = surface.sight();
        let cell =
            self.cell_to_type_in(&sight).ok_or("Not typed: that does not fit on the screen.")?;
        surface.write(cell, code)?;
        if let Some(icon) = sight.thing_at(cell) {
            surface.release(&icon);
        }
        self.place_caret(cell + 1);
        self.has_wrapped = (cell + 1).is_multiple_of(sight.columns());
        Ok(())
    }

    /// The caret's, or the first after whatever is there. Text keeps a cell away from a logo.
    fn cell_to_type_in(&self, sight: &Sight) -> Option<usize> {
        let mut cell = self.caret.unwrap_or(0);
        while cell < sight.cells.len() {
            let Some(thing) = sight.thing_at(cell).filter(|it| !it.is_icon()) else {
                return Some(cell);
            };
            let row = cell - cell % sight.columns();
            let after = thing.area.column + thing.area.columns + usize::from(thing.is_logo());
            cell = row + after.min(sight.columns());
        }
        None
    }

    /// The end of a full row is the start of the next, as it is after typing.
    pub(super) fn go_to_end(&mut self, sight: &Sight) {
        let cell = self.cell(sight.cells.len()).unwrap_or(0);
        if !self.has_wrapped {
            let row = cell / sight.columns();
            self.place_caret(sight.end_of_row(row));
            self.has_wrapped = self.caret == Some((row + 1) * sight.columns());
        }
    }

    pub(super) fn new_line(&mut self, sight: &Sight) {
        let row = self.caret.unwrap_or(0) / sight.columns() + usize::from(!self.has_wrapped);
        self.place_caret((row * sight.columns()).min(sight.cells.len()));
        self.caret = self.cell_to_type_in(sight).or(self.caret);
    }

    /// A thing that the caret backs into is selected first, and deleted by the next press.
    pub(super) fn backspace(&mut self, surface: &mut dyn Surface) -> Result<bool, String> {
        let sight = surface.sight();
        let caret = self.caret.unwrap_or(0).min(sight.cells.len());
        if self.selected.is_some() {
            return self.erase(caret, surface).map(|()| true);
        }
        let Some(cell) = caret.checked_sub(1) else { return Ok(false) };
        if sight.thing_at(cell).is_some_and(|thing| !thing.is_icon()) {
            self.point_at(cell, &sight);
        } else if caret.is_multiple_of(sight.columns()) && sight.cells[cell] == BLANK {
            self.place_caret(sight.end_of_row(cell / sight.columns()));
        } else {
            return self.erase(cell, surface).map(|()| true);
        }
        Ok(false)
    }

    /// Deletes the thing in a cell, or its character.
    pub(super) fn erase(&mut self, cell: usize, surface: &mut dyn Surface) -> Edited {
        let thing = self.selected.take().or_else(|| surface.sight().thing_at(cell));
        self.place_caret(cell);
        match thing {
            Some(thing) => arranging::delete(&thing, surface),
            None => surface.write(cell, BLANK),
        }
    }

    pub(super) fn clear(&mut self, surface: &mut dyn Surface) -> Edited {
        let sight = surface.sight();
        self.place_caret(0);
        sight.things().iter().try_for_each(|thing| arranging::delete(thing, surface))?;
        (0..sight.cells.len()).try_for_each(|cell| surface.write(cell, BLANK))
    }

    /// Text is centred in the room beside a logo. A logo that has its rows to itself is centred too.
    pub(super) fn centre(&mut self, surface: &mut dyn Surface) -> Edited {
        let mut sight = surface.sight();
        let across = sight.columns();
        for logo in sight.things().into_iter().filter(Thing::is_logo) {
            let rows = Area { column: 0, columns: across, ..logo.area };
            if sight.fits(rows, &sight.vacancies(Some(&logo))) {
                let column = (across - logo.area.columns) / 2;
                arranging::shift(&logo, Area { column, ..logo.area }, surface)?;
            }
        }
        sight = surface.sight();
        let is_fixed = |&cell: &usize| sight.thing_at(cell).is_some_and(|it| !it.is_icon());
        let all = Vec::from_iter(0..sight.cells.len());
        for stretch in all.chunks(across).flat_map(|row| row.split(is_fixed)) {
            let mut codes = Vec::from_iter(stretch.iter().map(|&cell| sight.cells[cell]));
            let leading = codes.iter().take_while(|&&code| code == BLANK).count();
            codes.rotate_left(leading);
            let trailing = codes.iter().rev().take_while(|&&code| code == BLANK).count();
            codes.rotate_right(trailing / 2);
            stretch.iter().zip(codes).try_for_each(|(&cell, code)| surface.write(cell, code))?;
        }
        self.selected = None;
        Ok(())
    }
}
