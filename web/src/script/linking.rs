//! Which line wrote each cell of the glass.

use perigee_browser::Stage;
use perigee_emulator::Display;

use super::Script;
use crate::module::Marks;

/// What the glass shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Shown {
    /// The step that wrote each cell.
    pub(super) authors: Vec<Option<usize>>,
    /// The first step of the screen.
    pub(super) screen: Option<usize>,
}

impl Shown {
    pub(crate) fn on(stage: &Stage) -> Self {
        stage.read(|display| Self::of(display, stage.screen()))
    }

    pub(super) fn of(display: &Display, screen: Option<usize>) -> Self {
        let authors = (0..display.cells().len()).map(|cell| display.author_of(cell)).collect();
        Self { authors, screen }
    }
}

impl Script {
    /// The cells that the lit line wrote, and the one that is being drawn in.
    pub(crate) fn marks(&self, shown: &Shown) -> Marks {
        let line = self.lit_line();
        let cells = 0..shown.authors.len();
        Marks {
            cells: cells.filter(|&cell| self.line_that_wrote(cell, shown) == Some(line)).collect(),
            label: "Cells that this line wrote",
            ..self.drawing.marks(self.model().cells())
        }
    }

    pub(super) fn lit_line(&self) -> usize {
        self.pointed.unwrap_or_else(|| self.caret_line())
    }

    /// Whether the steps are those of the lines in the editor.
    pub(super) fn is_linked(&self) -> bool {
        self.errors.is_empty() && self.capture.is_none()
    }

    pub(super) fn line_that_wrote(&self, cell: usize, shown: &Shown) -> Option<usize> {
        if !self.is_linked() {
            return None;
        }
        let step = (*shown.authors.get(cell)?)?;
        self.analysis.lines.get(step).copied()
    }
}
