//! Who holds each of the eight custom glyphs.

use perigee_emulator::Display;
use perigee_protocol::{Command, Decoder, Direction, Glyph, Id, Model, Rom, Step, Token};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Holder {
    /// The command that filled the slot.
    pub(super) by: Id,
    pub(super) line: usize,
    pub(super) dots: Glyph,
}

pub(super) type Slots = [Option<Holder>; 8];

impl Holder {
    pub(super) fn words(&self) -> String {
        format!("`{}` on line {}", self.by.spec().name, self.line)
    }
}

/// The last holder of each slot, in the order of the lines.
pub(super) fn holders(steps: &[Step<Vec<u8>>], lines: &[usize], start: &Display) -> Slots {
    let mut slots = Slots::default();
    let mut decoder = Decoder::new(start.model());
    let mut has_left_bar = false;
    for (step, &line) in steps.iter().zip(lines) {
        for &byte in step.sent_in_turn().into_iter().flatten() {
            let Some(Token::Command(received)) = decoder.push(byte) else { continue };
            let by = received.spec.id;
            let mut hold =
                |slot: u8, dots| slots[usize::from(slot % 8)] = Some(Holder { by, line, dots });
            match received.command() {
                Command::DefineGlyph { slot, dots } => hold(slot, dots),
                Command::HorizontalBar { direction, .. } => {
                    has_left_bar |= direction == Direction::Left
                }
                command if by == Id::LoadBank || by.spec().name.starts_with("init") => {
                    for (slot, dots) in loaded_by(command, start) {
                        hold(slot, dots);
                    }
                }
                _ => {}
            }
        }
    }
    for (slot, holder) in (0..).zip(&mut slots) {
        holder.take_if(|it| !has_left_bar && is_left_tip(it.by, slot, start.model()));
    }
    slots
}

/// The slots that `command` draws something in.
pub(super) fn loaded_by(
    command: Command,
    start: &Display,
) -> impl Iterator<Item = (u8, Glyph)> + use<> {
    let mut display = Display::with_memory(start.model(), start.memory().clone());
    if let Ok(frame) = command.encode(start.model()) {
        display.write(&frame);
    }
    (0..8).map(move |slot| (slot, display.glyph(slot))).filter(|(_, dots)| *dots != [0; 8])
}

/// With the Japanese ROM, half of the bars' glyphs serve only bars that grow leftwards.
pub(super) fn is_left_tip(by: Id, slot: u8, model: &Model) -> bool {
    by == Id::InitHorizontalBars && model.rom == Rom::Japanese && slot >= 4
}
