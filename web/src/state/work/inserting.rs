//! What the other tabs and the palette add to the script.

use perigee_script::{Listing, assist, input::Form, link::MAX_SCRIPT_BYTES};

use super::Work;

impl Work {
    /// Adds lines after the caret's.
    pub(crate) fn insert_lines(&mut self, lines: &str) {
        self.rewrite_as_script();
        let (mut script, caret) = (self.draft.script.clone(), self.safe_caret());
        let end = script[caret..].find('\n').map_or(script.len(), |end| caret + end);
        let lines =
            format!("{}{lines}", if script[..end].ends_with('\n') || end == 0 { "" } else { "\n" });
        script.insert_str(end, &lines);
        self.caret = end + lines.len();
        self.edit(script);
    }

    /// Adds a character of the ROM to the text at the caret, or on a line of its own.
    pub(crate) fn insert_code(&mut self, code: u8) {
        self.rewrite_as_script();
        let (quoted, caret) = (assist::quote(&[code], self.draft.model), self.safe_caret());
        if assist::is_in_text(self.draft.script[..caret].rsplit('\n').next().unwrap_or_default()) {
            let (before, after) = self.draft.script.split_at(caret);
            self.edit([before, &quoted[1..quoted.len() - 1], after].concat());
            self.caret = caret + quoted.len() - 2;
        } else {
            self.insert_lines(&quoted);
            self.caret -= 1;
        }
    }

    /// Turns pasted bytes into the script that sends them.
    pub(crate) fn rewrite_as_script(&mut self) {
        if self.capture.is_some() || !self.errors.is_empty() || self.is_script() {
            return;
        }
        let script = Listing::of(&self.steps, self.draft.model);
        // Room is left for what is about to be added.
        if script.len() < MAX_SCRIPT_BYTES - 4096 {
            self.remember_draft();
            self.edit(script);
            (self.caret, self.form) = (self.draft.script.len(), Form::Script);
        }
    }

    fn safe_caret(&self) -> usize {
        if self.draft.script.is_char_boundary(self.caret) {
            self.caret
        } else {
            self.draft.script.len()
        }
    }
}
