//! Undo and redo. The browser's own knows only of typing, and would mix two scripts up.

use std::rc::Rc;

use perigee_script::link::Link;

const MAX_STEPS: usize = 100;

#[derive(Clone, Default)]
pub(super) struct History {
    past: Vec<Rc<Version>>,
    future: Vec<Rc<Version>>,
    /// Whether the last change was a letter typed, which the next one joins.
    is_in_word: bool,
}

#[derive(Clone)]
pub(super) struct Version {
    pub(super) draft: Link,
    pub(super) caret: usize,
    /// Whether the model changed with the script. If not, going back leaves the model alone.
    pub(super) has_own_model: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Back,
    Forward,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Letter,
    Other,
}

impl History {
    pub(super) fn record(&mut self, before: Version, change: Change) {
        let is_letter = change == Change::Letter;
        let joins_word = self.is_in_word && is_letter;
        self.is_in_word = is_letter;
        if !joins_word {
            self.past.drain(..self.past.len().saturating_sub(MAX_STEPS - 1));
            self.past.push(before.into());
        }
        self.future.clear();
    }

    pub(super) const fn end_word(&mut self) {
        self.is_in_word = false;
    }

    /// The version to go to from `present`, if there is one.
    pub(super) fn travel(&mut self, direction: Direction, present: Version) -> Option<Rc<Version>> {
        self.end_word();
        let (from, to) = match direction {
            Direction::Back => (&mut self.past, &mut self.future),
            Direction::Forward => (&mut self.future, &mut self.past),
        };
        let version = from.pop()?;
        to.push(Version { has_own_model: version.has_own_model, ..present }.into());
        Some(version)
    }
}
