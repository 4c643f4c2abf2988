//! What characters and control codes do.

use perigee_protocol::{Lock, PREFIX};

use super::State;
use crate::{Warning, lint, screen::Printed, warning::Problem};

const BACKSPACE: u8 = 0x08;
const LINE_FEED: u8 = 0x0A;
const FORM_FEED: u8 = 0x0C;
const CARRIAGE_RETURN: u8 = 0x0D;

/// In a download, the short cut for plain text is not worth its bytes.
const HAS_SHORT_CUT: bool = cfg!(not(target_family = "wasm"));

/// Whether a byte is neither a control code, nor a custom glyph, nor the prefix, nor of interest to the lints.
static IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < PREFIX {
        let is_control = matches!(byte, BACKSPACE | LINE_FEED | FORM_FEED | CARRIAGE_RETURN);
        table[byte as usize] = byte >= 8 && !is_control && !lint::may_start_utf8(byte);
        byte += 1;
    }
    table
};

impl State {
    #[inline(always)]
    pub(super) fn text(&mut self, byte: u8) {
        self.lint_text(byte);
        if self.is_locked(Lock::DISPLAY) {
            if !self.live.lint.is_within_text() {
                self.warn(Problem::CellsLocked);
            }
            return;
        }
        self.check_glyph(byte);
        let screen = &mut self.live.screen;
        let settings = &self.live.settings;
        match byte {
            BACKSPACE => screen.backspace(settings),
            LINE_FEED => _ = screen.new_line(settings),
            FORM_FEED => self.clear(),
            CARRIAGE_RETURN => screen.carriage_return(),
            _ => match screen.print(byte, settings) {
                Printed::Plainly => {}
                Printed::AndScrolled => self.warn(Problem::LastCellScrolled),
                Printed::OutOfSight => self.warn(Problem::OutOfSight),
            },
        }
    }

    #[inline(always)]
    pub(super) fn lint_text(&mut self, byte: u8) {
        if let Some((earlier, problem)) = self.live.lint.text(byte, self.model) {
            let offset = self.token_offset.saturating_sub(earlier);
            self.warnings.push(Warning { offset, ..self.warning(problem) });
        }
    }

    /// A short cut for the bytes after some text that would only fill cells. Returns the rest.
    #[inline]
    pub(super) fn print_plain_run<'a>(&mut self, bytes: &'a [u8]) -> &'a [u8] {
        let mut count = 0;
        if HAS_SHORT_CUT && !self.is_locked(Lock::DISPLAY) && self.live.lint.is_at_ease() {
            for (cell, &byte) in self.live.screen.cells_ahead().iter_mut().zip(bytes) {
                if !IS_PLAIN[usize::from(byte)] {
                    break;
                }
                *cell = byte;
                self.live.lint.note(byte);
                count += 1;
            }
            self.live.screen.skip(count);
        }
        &bytes[count..]
    }
}
