//! Whether completions are offered, and which of them is chosen.

use std::rc::Rc;

use perigee_protocol::Model;
use perigee_script::assist::{self, Completion};
use yew::Reducible;

use super::typed_part_of_line;

const MAX_COMPLETIONS: usize = 8;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Completing {
    #[default]
    Closed,
    /// Something has just been typed. Nothing is chosen until an arrow key is pressed.
    AfterTyping { chosen: Option<usize> },
    /// Ctrl+Space has been pressed.
    Asked { chosen: usize },
}

/// What opens the completions, moves in them or closes them.
pub(super) enum Cue {
    Type,
    Ask,
    Choose(usize),
    Close,
}

impl Reducible for Completing {
    type Action = Cue;

    fn reduce(self: Rc<Self>, cue: Cue) -> Rc<Self> {
        Rc::new(match (cue, *self) {
            (Cue::Type, _) => Self::AfterTyping { chosen: None },
            (Cue::Ask, _) => Self::Asked { chosen: 0 },
            (Cue::Choose(chosen), Self::Asked { .. }) => Self::Asked { chosen },
            (Cue::Choose(index), _) => Self::AfterTyping { chosen: Some(index) },
            (Cue::Close, _) => Self::Closed,
        })
    }
}

impl Completing {
    /// The index of the chosen completion, unless the list has since become too short for it.
    pub(super) fn chosen_among(self, offered: &[Completion]) -> Option<usize> {
        let index = match self {
            Self::Closed => return None,
            Self::AfterTyping { chosen } => chosen?,
            Self::Asked { chosen } => chosen,
        };
        (index < offered.len()).then_some(index)
    }

    /// Unasked, completions come only at the end of a line that has something on it, or of a field.
    pub(super) fn offered(
        self,
        text: &str,
        caret: usize,
        model: &'static Model,
    ) -> Vec<Completion> {
        let typed = typed_part_of_line(text, caret);
        let after = text.get(caret..).unwrap_or_default();
        let is_at_line_end = after.is_empty() || after.starts_with('\n');
        let is_at_field_end = after.starts_with(['}', '"']) && assist::is_in_text(typed);
        let is_open = match self {
            Self::Closed => false,
            Self::AfterTyping { .. } => {
                is_at_field_end || is_at_line_end && !typed.trim().is_empty()
            }
            Self::Asked { .. } => true,
        };
        if !is_open {
            return Vec::new();
        }
        let mut completions = assist::complete_in(text, typed, model);
        completions.truncate(MAX_COMPLETIONS);
        completions
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completions_come_unasked_only_after_typing_at_the_end_of_a_line() {
        for (cue, text, caret, is_offered) in [
            (Cue::Type, "got\nhome", 3, true),
            (Cue::Type, "got 1", 3, false),
            (Cue::Type, "home\n", 5, false),
            (Cue::Ask, "home\n", 5, true),
            (Cue::Close, "got", 3, false),
        ] {
            let completing = Rc::new(Completing::default()).reduce(cue);
            let offered = completing.offered(text, caret, Model::DEFAULT);
            assert_eq!(!offered.is_empty(), is_offered, "{text:?}");
        }
    }
}
