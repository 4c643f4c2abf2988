//! What the editor's keys and the warnings' buttons do to the script.

use std::ops::Range;

use super::{
    Script,
    history::{Direction, Version},
    lines::{self, LineEdit},
};
use crate::request::{Request, Requests};

impl Script {
    /// The present state, as the history keeps it.
    pub(super) fn version(&self) -> Version {
        Version { draft: self.draft.clone(), caret: self.caret, has_own_model: false }
    }

    /// Undoes or redoes one step.
    pub(super) fn travel(&mut self, direction: Direction, requests: &mut Requests) {
        let present = self.version();
        let way_back = |to: &Version| Version { has_own_model: to.has_own_model, ..present };
        let Some(version) = self.history.travel(direction, way_back) else { return };
        if version.has_own_model {
            self.draft.model = version.draft.model;
            self.draft.glass = version.draft.glass;
            requests.push(Request::StopFollowingScript);
        }
        self.edit(version.draft.script.clone(), version.caret, requests);
    }

    pub(super) fn edit_lines(
        &mut self,
        edit: LineEdit,
        selection: Range<usize>,
        requests: &mut Requests,
    ) {
        let (text, selection) = edit.apply(&self.draft.script, selection);
        self.edit(text, selection.end, requests);
        self.anchor = selection.start;
    }

    /// Puts the caret there, or at the end of a shorter line. Lines and columns count from 1.
    pub(super) fn go_to(&mut self, line: usize, column: usize) {
        let start = lines::start_of(&self.draft.script, line);
        let on_line = self.draft.script[start..].chars().take_while(|&it| it != '\n');
        let bytes_before: usize = on_line.take(column - 1).map(char::len_utf8).sum();
        self.caret = start + bytes_before;
        self.anchor = self.caret;
        self.typing = None;
        self.caret_placings += 1;
    }

    /// Goes round the errors, or the warnings if there are none.
    pub(super) fn go_to_problem(&mut self, direction: Direction) {
        let mut places = Vec::from_iter(self.errors.iter().map(|it| (it.line, it.column)));
        if places.is_empty() {
            places.extend(self.analysis.warnings.iter().filter_map(|it| Some((it.line?, 1))));
        }
        places.sort_unstable();
        let here = self.caret_line();
        let place = match direction {
            Direction::Forward => places.iter().find(|(line, _)| *line > here).or(places.first()),
            Direction::Back => places.iter().rfind(|(line, _)| *line < here).or(places.last()),
        };
        if let Some(&(line, column)) = place {
            self.go_to(line, column);
        }
    }

    /// Adds `missing` as a line above that one, indented alike, and leaves the caret at its end.
    pub(super) fn insert_before(&mut self, line: usize, missing: &str, requests: &mut Requests) {
        let (before, after) = self.draft.script.split_at(lines::start_of(&self.draft.script, line));
        let up_to_caret = format!("{before}{}{missing}", lines::indent(after));
        self.edit(format!("{up_to_caret}\n{after}"), up_to_caret.len(), requests);
    }

    pub(super) fn caret_line(&self) -> usize {
        lines::number_at(&self.draft.script, self.caret)
    }

    /// Whether `text` is the script with one more letter at the caret.
    pub(super) fn is_one_letter_more(&self, text: &str) -> bool {
        let Some((before, after)) = self.draft.script.split_at_checked(self.caret) else {
            return false;
        };
        let added = text.strip_prefix(before).and_then(|rest| rest.strip_suffix(after));
        added.is_some_and(|added| added.chars().count() == 1 && added != "\n")
    }
}
