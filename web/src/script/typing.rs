//! The errors of a line that is being typed wait until it is left. Only the telling waits: whatever
//! sends, exports or shares the script sees them all.

use perigee_script::Error;

use super::Script;
use crate::request::Requests;

/// The line that is being typed, and how the script stood before its first key.
#[derive(Clone)]
pub(super) struct Typing {
    line: usize,
    /// The lines whose errors had been told.
    wrong_lines: Vec<usize>,
    line_count: usize,
}

impl Script {
    pub(super) fn type_key(&mut self, text: String, caret: usize, requests: &mut Requests) {
        let mut typing = self.typing.take().unwrap_or_else(|| Typing {
            line: self.caret_line(),
            wrong_lines: Vec::from_iter(self.errors.iter().map(|error| error.line)),
            line_count: self.line_count(),
        });
        self.type_text(text, caret, requests);
        typing.line = self.caret_line();
        self.typing = Some(typing);
    }

    /// Ends the wait, if the caret is no longer on the line.
    pub(super) fn note_line_left(&mut self) {
        let line = self.caret_line();
        self.typing.take_if(|typing| typing.line != line);
    }

    /// The errors to tell of. Half a name also breaks the lines that use it, so theirs wait too.
    pub(super) fn told_errors(&self) -> impl Iterator<Item = &Error> {
        self.errors.iter().filter(|error| match &self.typing {
            Some(typing) => error.line != typing.line && typing.wrong_lines.contains(&error.line),
            None => true,
        })
    }

    /// Whether all that is wrong is a line that is not finished yet.
    pub(crate) fn is_half_typed(&self) -> bool {
        !self.errors.is_empty() && !self.is_part() && self.told_errors().next().is_none()
    }

    /// Whether the last run has this line's bytes. The lines around a half-typed one keep theirs.
    pub(super) fn knows_bytes_of(&self, line: usize) -> bool {
        let is_untouched = |typing: &Typing| {
            typing.line != line
                && typing.wrong_lines.is_empty()
                && typing.line_count == self.line_count()
        };
        self.is_linked() || self.is_half_typed() && self.typing.as_ref().is_some_and(is_untouched)
    }

    fn line_count(&self) -> usize {
        self.draft.script.matches('\n').count() + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::{Action, Earlier, Memories, history::Direction, welcome};

    fn act(script: &mut Script, action: Action) -> Requests {
        let mut requests = Requests::new();
        script.reduce(action, &mut requests);
        requests
    }

    /// `text` is pasted, and then `keys` are typed where it has a `|`.
    fn typed(text: &str, keys: &str) -> Script {
        let mut script = Script::new(welcome(), Earlier::default(), Memories::default());
        let (before, after) = text.split_once('|').unwrap();
        act(&mut script, Action::Type { text: format!("{before}{after}"), caret: before.len() });
        for count in 1..=keys.len() {
            let text = format!("{before}{}{after}", &keys[..count]);
            act(&mut script, Action::TypeKey { text, caret: before.len() + count });
        }
        script
    }

    fn told(script: &Script) -> Vec<usize> {
        Vec::from_iter(script.told_errors().map(|error| error.line))
    }

    #[test]
    fn an_error_waits_until_its_line_is_left_or_it_is_asked_for() {
        for (action, lines) in [
            (Action::MoveCaret(7), vec![]),
            (Action::MoveCaret(0), vec![2]),
            (Action::StopTyping, vec![2]),
            (Action::GoToProblem(Direction::Forward), vec![2]),
            (Action::Type { text: "clear\ngot\n".into(), caret: 10 }, vec![2]),
        ] {
            let mut script = typed("clear\n|", "got");
            assert!(script.is_half_typed() && script.shareable(None).has_errors);
            assert!(script.knows_bytes_of(1) && !script.knows_bytes_of(2));
            act(&mut script, action.clone());
            assert_eq!(told(&script), lines, "{action:?}");
        }
    }

    #[test]
    fn a_pasted_error_is_told_at_once_and_stays_while_another_line_is_typed() {
        assert_eq!(told(&typed("clear\ngot|", "")), [2]);
        let script = typed("clear\nclaer\n|", "got");
        assert_eq!(told(&script), [2]);
        assert!(!script.is_half_typed());
    }

    #[test]
    fn the_lines_that_a_half_typed_name_breaks_wait_with_it() {
        let script = typed("value a| 0..9 = 1\nf\"{a}\"", "b");
        assert_eq!(script.errors()[0].line, 2);
        assert!(script.is_half_typed());
    }
}
