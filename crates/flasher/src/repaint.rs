//! A display tells nobody that it has restarted. So all that a script has made of it is sent again
//! now and then, in a way that changes nothing on one that has not.

use std::time::Duration;

use perigee_emulator::{Cursor, Display};
use perigee_protocol::{Command, Group, Id, PREFIX, Passage};

use crate::{
    Target,
    burst::{Burst, encoded},
};

/// Stands for a cell of the owner's startup screen. No script can print it.
pub(crate) const UNKNOWN_CELL: u8 = PREFIX;

const PERIOD: Duration = Duration::from_secs(10);
/// More than can be in force at once.
const MAX_COMMANDS: usize = 128;

#[derive(Debug)]
pub(crate) struct Repainter {
    /// The commands whose effect may still last, oldest first.
    commands: Vec<(Id, Vec<u8>)>,
    commands_due: Duration,
    cells_due: Duration,
    /// The display, had its owner left it otherwise than a new one. Only what both show is certain.
    contrary: Option<Display>,
}

impl Repainter {
    /// For a script that first makes the display as a new one is.
    pub(crate) fn new(now: Duration) -> Self {
        let due = now + PERIOD;
        Self { commands: Vec::new(), commands_due: due, cells_due: due, contrary: None }
    }

    /// For one that takes it as it comes: it may wrap, scroll and have its cursor otherwise than `shadow`.
    pub(crate) fn in_doubt_of(shadow: &Display, now: Duration) -> Self {
        use Command::*;
        let wrap = if shadow.settings().wrap { WrapOff } else { WrapOn };
        let scroll = if shadow.settings().scroll { ScrollOff } else { ScrollOn };
        let mut contrary = shadow.clone();
        for command in [wrap, scroll, Goto { column: 2, row: 1 }] {
            contrary.write(&encoded(command, shadow.model()));
        }
        Self { contrary: Some(contrary), ..Self::new(now) }
    }

    /// Takes note of whole commands that have been sent.
    pub(crate) fn note(&mut self, sent: &[u8], target: &Target, now: Duration) {
        if let Some(contrary) = &mut self.contrary {
            contrary.write(sent);
        }
        let mut escort = target.escort();
        for &byte in sent {
            let Some(Passage::Command { effect, pieces }) = escort.push(byte) else { continue };
            let Some(spec) = effect.spec.filter(|_| !effect.needs_consent) else { continue };
            let frame = Vec::from_iter(Burst::from(pieces).bytes());
            if spec.id == Id::Clear {
                // Screens that take turns repaint the cells anyway.
                self.cells_due = now + PERIOD;
            } else if can_be_repeated(spec.id, &frame) {
                self.commands.retain(|(_, earlier)| *earlier != frame);
                self.commands.push((spec.id, frame));
            }
        }
        self.commands.drain(..self.commands.len().saturating_sub(MAX_COMMANDS));
    }

    /// What is to be sent again now.
    pub(crate) fn due(&mut self, shadow: &mut Display, now: Duration) -> Vec<u8> {
        let mut bytes = Vec::new();
        if self.contrary.as_ref().is_some_and(|it| it.cells() != shadow.cells()) {
            return bytes;
        }
        if now >= self.commands_due {
            self.commands_due = now + PERIOD;
            self.commands.retain(|(_, frame)| changes_nothing(frame, shadow));
            bytes.extend(self.commands.iter().flat_map(|(_, frame)| frame));
        }
        if now >= self.cells_due {
            self.cells_due = now + PERIOD;
            bytes.extend(self.cells(shadow));
        }
        bytes
    }

    /// Writes every cell that is known, and puts the cursor back.
    fn cells(&self, shadow: &mut Display) -> Vec<u8> {
        let model = shadow.model();
        let columns = usize::from(model.columns);
        let can_write_last_cell = self.can_write_last_cell(shadow);
        let mut bytes = Vec::new();
        let mut is_in_place = false;
        for (cell, &code) in shadow.cells().iter().enumerate() {
            let is_last = cell + 1 == shadow.cells().len();
            let would_scroll = is_last && shadow.settings().scroll;
            if !self.knows(code) || is_last && !can_write_last_cell {
                is_in_place = false;
                continue;
            }
            if !is_in_place || cell % columns == 0 {
                let column = (cell % columns + 1) as u8;
                let row = (cell / columns + 1) as u8;
                bytes.extend(encoded(Command::Goto { column, row }, model));
            }
            is_in_place = true;
            if would_scroll {
                bytes.extend(encoded(Command::ScrollOff, model));
                bytes.push(code);
                bytes.extend(encoded(Command::ScrollOn, model));
            } else {
                bytes.push(code);
            }
        }
        let Cursor { column, row } = shadow.cursor();
        let back = encoded(Command::Goto { column, row }, model);
        shadow.write(&back);
        bytes.extend(back);
        bytes
    }

    /// Only if it is known whether the display scrolls, and scrolling is off or can be turned off.
    fn can_write_last_cell(&self, shadow: &Display) -> bool {
        let scrolls = shadow.settings().scroll;
        let is_known = self.contrary.as_ref().is_none_or(|it| it.settings().scroll == scrolls);
        is_known && (!scrolls || can_switch_scroll(shadow))
    }

    /// The firmware's bars and digits use glyphs in an order that is unpublished, so only their own
    /// commands can draw them again.
    fn knows(&self, code: u8) -> bool {
        let has_firmware_shapes =
            self.commands.iter().any(|(id, _)| id.spec().group == Group::Graphs);
        code != UNKNOWN_CELL && !(has_firmware_shapes && code < 0x10)
    }
}

/// Some displays store every change of it.
pub(crate) fn can_switch_scroll(display: &Display) -> bool {
    !Id::ScrollOff.spec().would_save(display.model(), false)
}

fn can_be_repeated(id: Id, frame: &[u8]) -> bool {
    match id {
        Id::Home | Id::Goto | Id::Back | Id::Forward | Id::Poll | Id::ClearKeys => false,
        // Its timer would never run out.
        Id::BacklightOn => frame.ends_with(&[0]),
        _ => matches!(
            id.spec().group,
            Group::Text
                | Group::Glyphs
                | Group::Graphs
                | Group::Light
                | Group::Outputs
                | Group::Keys
        ),
    }
}

/// Whether nothing has undone a command since it was sent.
fn changes_nothing(frame: &[u8], display: &Display) -> bool {
    let mut after = display.clone();
    after.write(frame);
    after.settings() == display.settings()
        && after.cells() == display.cells()
        && after.cursor() == display.cursor()
        && (0..8).all(|slot| after.glyph(slot) == display.glyph(slot))
}
