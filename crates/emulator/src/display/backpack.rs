//! Adafruit's backpack. It shares the decoder and the glass with the other models, and has its own
//! rules for all that comes between.

mod boot;
mod commands;
mod cursor;

use perigee_protocol::{Id, Token};

use super::{Display, State};
use crate::warning::Problem;
use boot::Phase;
use cursor::Buffer;

/// What a backpack's firmware keeps in RAM.
#[derive(Clone, Debug)]
pub(super) struct Backpack {
    buffer: Buffer,
    pub(super) baud: u32,
    /// What is next, while it is starting.
    boot: Option<Phase>,
    last_byte: u8,
}

/// A Matrix Orbital habit that fails on a backpack, or a quirk of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quirk {
    LineFeed,
    FormFeed,
    ReturnAfterFullRow,
    NoTimer,
    BothCursorsOff,
    Relit,
    Overlap,
    Spill,
    ImpossibleSize,
    RowsAtPowerUp,
}

impl Display {
    /// A real one keeps what comes while it starts, and runs it afterwards. Here that takes no time.
    pub(super) fn write_to_backpack(&mut self, bytes: &[u8]) {
        let state = &mut self.state;
        let Some(mut backpack) = state.live.backpack.take() else { return };
        while backpack.boot.is_some() && !bytes.is_empty() {
            backpack.go_on_booting(state);
        }
        for &byte in bytes {
            state.offset += 1;
            match self.decoder.push(byte) {
                None => {
                    // It does not wait for the argument, which it then drops.
                    if self.decoder.pending()[1..] == *Id::BacklightOn.spec().opcode {
                        state.light_up();
                    }
                    continue;
                }
                Some(Token::Text(byte)) => backpack.text(byte, state),
                Some(Token::Command(received)) => backpack.command(&received, state),
                Some(Token::Unknown { opcode }) => state.warn(Problem::UnknownOpcode(opcode)),
                Some(Token::Malformed(_)) => {}
            }
            backpack.last_byte = byte;
            state.token_offset = state.offset;
        }
        state.live.backpack = Some(backpack);
    }
}

impl Backpack {
    fn text(&mut self, byte: u8, state: &mut State) {
        state.lint_text(byte);
        let screen = &mut state.live.screen;
        let scrolls = state.live.settings.scroll;
        let problem = match byte {
            b'\n' => (self.last_byte != b'\r').then_some(Quirk::LineFeed.into()),
            b'\r' => {
                let is_after_full_row = self.buffer.has_just_wrapped();
                self.buffer.end_row(screen, scrolls);
                is_after_full_row.then_some(Quirk::ReturnAfterFullRow.into())
            }
            0x08 => return self.buffer.backspace(screen),
            _ if self.buffer.print(byte, screen, scrolls) => Some(Problem::LastCellScrolled),
            _ => (byte == 0x0C).then_some(Quirk::FormFeed.into()),
        };
        if let Some(problem) = problem {
            state.warn(problem);
        }
    }
}

impl From<Quirk> for Problem {
    fn from(quirk: Quirk) -> Self {
        Self::Backpack(quirk)
    }
}

impl Quirk {
    pub(crate) const fn explanation(self) -> &'static str {
        match self {
            Self::LineFeed => "A backpack ignores 0A. Send 0D for a new line",
            Self::FormFeed => "A backpack prints 0C as a glyph. Send `clear`",
            Self::ReturnAfterFullRow => {
                "After a full row, 0D blanks the whole next row. Leave it out"
            }
            Self::NoTimer => "A backpack has no timer, so the light stays on",
            Self::BothCursorsOff => "A backpack turns both cursors off. Turn the other on again",
            Self::Relit => "This turns a backpack's light on again. Send `backlight off` after it",
            Self::Overlap => {
                "The splash and the glyph banks share memory, so this has changed the other. Use other slots"
            }
            Self::Spill => "A slot past 7 overwrites other glyphs or settings",
            Self::ImpossibleSize => {
                "A real backpack may crash. Use 1 to 20 columns and 1 to 4 rows"
            }
            Self::RowsAtPowerUp => "The new rows are drawn over the last one until a power cycle",
        }
    }
}
