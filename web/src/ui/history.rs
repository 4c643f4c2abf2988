//! Undo and redo. The browser's own knows only of typing, and would mix two documents up.

use std::rc::Rc;

const MAX_STEPS: usize = 100;

#[derive(Clone)]
pub(crate) struct History<Version> {
    past: Vec<Rc<Version>>,
    future: Vec<Rc<Version>>,
    /// Whether the last change was a letter typed, which the next one joins.
    is_in_word: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Back,
    Forward,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Change {
    Letter,
    Other,
}

impl<Version> Default for History<Version> {
    fn default() -> Self {
        Self { past: Vec::new(), future: Vec::new(), is_in_word: false }
    }
}

impl<Version> History<Version> {
    pub(crate) fn record(&mut self, before: Version, change: Change) {
        let is_letter = change == Change::Letter;
        let joins_word = self.is_in_word && is_letter;
        self.is_in_word = is_letter;
        if !joins_word {
            self.past.drain(..self.past.len().saturating_sub(MAX_STEPS - 1));
            self.past.push(before.into());
        }
        self.future.clear();
    }

    pub(crate) const fn end_word(&mut self) {
        self.is_in_word = false;
    }

    pub(crate) const fn can_go(&self, direction: Direction) -> bool {
        match direction {
            Direction::Back => !self.past.is_empty(),
            Direction::Forward => !self.future.is_empty(),
        }
    }

    /// The version to go to, if there is one. Given that, `present` makes the one to come back to.
    pub(crate) fn travel(
        &mut self,
        direction: Direction,
        present: impl FnOnce(&Version) -> Version,
    ) -> Option<Rc<Version>> {
        self.end_word();
        let (from, to) = match direction {
            Direction::Back => (&mut self.past, &mut self.future),
            Direction::Forward => (&mut self.future, &mut self.past),
        };
        let version = from.pop()?;
        to.push(present(&version).into());
        Some(version)
    }
}
