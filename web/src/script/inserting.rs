//! What the form and the other features add to the script.

use perigee_protocol::Step;
use perigee_script::{Listing, assist, describe, link::MAX_SCRIPT_BYTES};

use super::Script;
use crate::request::Requests;

/// A rewritten script leaves this much room for what is about to be added.
const ROOM: usize = 4096;

impl Script {
    /// Adds lines after the caret's.
    pub(super) fn insert_lines(&mut self, lines: &str, requests: &mut Requests) {
        self.rewrite_as_script(requests);
        let text = &self.draft.script;
        let caret = self.safe_caret();
        let line_end = text[caret..].find('\n').map_or(text.len(), |end| caret + end);
        let (before, after) = text.split_at(line_end);
        let separator = if before.ends_with('\n') || before.is_empty() { "" } else { "\n" };
        let start = format!("{before}{separator}{lines}");
        self.edit(format!("{start}{after}"), start.len(), requests);
    }

    /// Adds a character of the ROM to the text at the caret, or on a line of its own.
    pub(super) fn insert_code(&mut self, code: u8, requests: &mut Requests) {
        self.rewrite_as_script(requests);
        let quoted = assist::quote(&[code], self.model());
        let (before, after) = self.draft.script.split_at(self.safe_caret());
        if assist::is_in_text(before.rsplit('\n').next().unwrap_or_default()) {
            let start = format!("{before}{}", &quoted[1..quoted.len() - 1]);
            self.edit(format!("{start}{after}"), start.len(), requests);
        } else {
            self.insert_lines(&quoted, requests);
            self.caret -= 1;
            self.anchor = self.caret;
        }
    }

    /// Probes are lines at the top of the script, so that they are stored and shared with it.
    pub(super) fn set_probe(
        &mut self,
        number: u8,
        sixteenths_celsius: Option<i16>,
        requests: &mut Requests,
    ) {
        self.rewrite_as_script(requests);
        let model = self.model();
        let step_on = |line: &str| perigee_script::Script::parse(line, model).ok()?.steps.pop();
        let is_own = |line: &&str| matches!(step_on(line), Some(Step::Probe { number: own, .. }) if own == number);
        let is_step =
            |line: &&str| step_on(line).is_some_and(|step| !matches!(step, Step::Probe { .. }));
        let line = describe(&Step::<Vec<u8>>::Probe { number, sixteenths_celsius }, model);
        let mut lines: Vec<&str> = self.draft.script.split('\n').collect();
        match (lines.iter().position(is_own), sixteenths_celsius) {
            (Some(place), Some(_)) => lines[place] = &line,
            (None, Some(_)) => lines.insert(lines.iter().position(is_step).unwrap_or(0), &line),
            (_, None) => lines.retain(|line| !is_own(line)),
        }
        self.edit(lines.join("\n"), self.caret, requests);
    }

    /// Turns pasted bytes into the script that sends them.
    pub(super) fn rewrite_as_script(&mut self, requests: &mut Requests) {
        if self.capture.is_some() || !self.errors.is_empty() || self.analysis.is_script() {
            return;
        }
        let text = Listing::of(self.steps(), self.model());
        if text.len() < MAX_SCRIPT_BYTES - ROOM {
            self.set_draft_aside();
            let end = text.len();
            self.edit(text, end, requests);
        }
    }

    fn safe_caret(&self) -> usize {
        let text = &self.draft.script;
        if text.is_char_boundary(self.caret) { self.caret } else { text.len() }
    }
}
