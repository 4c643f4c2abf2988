//! The script's own glyphs: which slots are free, and the lines that fill them.

use perigee_protocol::{Command, Glyph, Token};

use super::Sheet;
use crate::{
    module::editor::{Edited, Thing},
    script::slots::{self, Holder},
};

impl Sheet {
    /// The highest first, which leaves the bars theirs, and a sentence on what has the others.
    pub(super) fn free_slots(&self) -> (Vec<u8>, String) {
        let holders = self.holders();
        let in_text = self.slots_in_text();
        let is_free = |&slot: &u8| {
            holders[usize::from(slot)].is_none()
                && !in_text[usize::from(slot)]
                && !self.is_shown(slot)
        };
        let mut names = Vec::from_iter(holders.iter().flatten().map(Holder::words));
        names.dedup();
        if names.is_empty() {
            names.push("the script's text".into());
        }
        (
            (0..8).rev().filter(is_free).collect(),
            format!("The eight are held by {}.", names.join(", ")),
        )
    }

    pub(super) fn define_glyph(&mut self, slot: u8, dots: Glyph) -> Edited {
        let words = self.line_for(Command::DefineGlyph { slot, dots })?;
        let has_dots = |sheet: &Self| sheet.display.glyph(slot) == dots;
        let is_repainted = self.is_shown(slot);
        // The line that loaded it is in its own screen, if any is.
        let steps = (0..self.steps.len()).chain(self.scope());
        for step in steps.rev().filter(|&step| is_repainted && self.defines(step, slot)) {
            let sheet = self.reworded(self.step_lines[step], &words)?;
            if has_dots(&sheet) {
                *self = sheet;
                return Ok(());
            }
        }
        let is_glyph = |line: &&String| line.trim_start().starts_with("glyph ");
        let top = self.top() + self.lines[self.top()..].iter().take_while(is_glyph).count();
        self.insert(
            &[words],
            &[top, self.end()],
            &|it, _| has_dots(it),
            "the script replaces that glyph",
        )
    }

    pub(super) fn release_glyphs(&mut self, thing: &Thing) {
        let in_text = self.slots_in_text();
        for slot in thing.slots().filter(|&slot| !in_text[usize::from(slot)]) {
            self.prune(&|sheet, step| sheet.defines(step, slot));
        }
    }

    pub(super) fn holders(&self) -> slots::Slots {
        let lines = Vec::from_iter(self.step_lines.iter().map(|line| line + 1));
        slots::holders(&self.steps, &lines, &self.start)
    }

    pub(super) fn is_shown(&self, slot: u8) -> bool {
        self.display.cells().iter().any(|&code| code < 0x10 && code % 8 == slot)
    }

    fn defines(&self, step: usize, slot: u8) -> bool {
        matches!(self.command(step), Some(Command::DefineGlyph { slot: own, .. }) if own == slot)
    }

    /// For each slot, whether any text has its glyph.
    fn slots_in_text(&self) -> [bool; 8] {
        let mut slots = [false; 8];
        self.decode(0..self.steps.len(), &mut |token| {
            if let Token::Text(slot @ ..8) = token {
                slots[usize::from(slot)] = true;
            }
        });
        slots
    }
}
