//! Which step wrote each cell, and so which cells still show a value.

use perigee_protocol::{Id, Step};

use super::Display;
use crate::screen::Signature;

impl Display {
    /// Notes `author`, any number, for each cell that is written from now on.
    pub fn sign_cells(&mut self, author: usize) {
        self.state.live.screen.sign(Signature { author: author as u32, part: None });
    }

    /// Prints one cell of a figure. Any text can be a value, so none is taken for a mistake.
    pub(crate) fn print_part(&mut self, code: u8, signature: Signature) {
        self.state.live.lint.trust_next_byte();
        self.state.live.screen.sign(signature);
        self.write(&[code]);
    }

    pub(crate) fn forget_figures(&mut self) {
        self.state.live.screen.forget_parts();
    }

    pub(crate) fn signature_of(&self, cell: usize) -> Option<Signature> {
        self.state.live.screen.signature_of(cell)
    }

    /// Which cell of its author's figure a cell is, if it is one.
    #[doc(hidden)]
    pub fn part_of(&self, cell: usize) -> Option<usize> {
        self.signature_of(cell)?.part.map(usize::from)
    }

    /// Who last wrote a cell, counted row by row. Clearing leaves nobody's.
    pub fn author_of(&self, cell: usize) -> Option<usize> {
        self.signature_of(cell).map(|signature| signature.author as usize)
    }

    /// The note for `steps` that leave their text among what this display shows now.
    #[doc(hidden)]
    pub fn startup_note(mut self, steps: &[Step<Vec<u8>>]) -> Option<&'static str> {
        self.sign_cells(0);
        let cells = 0..self.cells().len();
        for step in steps {
            self.apply(step);
            cells
                .clone()
                .find(|&cell| self.cells()[cell] != b' ' && self.author_of(cell).is_none())?;
        }
        let has_text = cells.into_iter().any(|cell| self.author_of(cell).is_some());
        has_text.then_some(
            "the text has landed on the startup screen, which stays until a `clear` (FE 58)",
        )
    }

    /// Whether a figure can have the last cell. Scrolling has to be off for that, and some
    /// displays store every change of it.
    #[doc(hidden)]
    pub fn can_write_last_cell(&self) -> bool {
        !self.settings().scroll
            || !Id::ScrollOff.spec().would_save(self.model(), self.is_remembering())
    }
}
