//! Who holds each of the eight custom glyphs.

use perigee_emulator::Display;
use perigee_protocol::{
    Command, Decoder, Digits, Direction, Figure, Glyph, Id, Model, Rom, Step, Token,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Holder {
    pub(super) by: Filler,
    pub(super) line: usize,
    pub(super) dots: Glyph,
}

pub(super) type Slots = [Option<Holder>; 8];

/// What filled a slot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Filler {
    Command(Id),
    Gauge,
    Number(Digits),
}

impl Holder {
    /// The first words of its line.
    pub(super) fn name(&self) -> &'static str {
        match self.by {
            Filler::Command(id) => id.spec().name,
            Filler::Gauge => "gauge",
            Filler::Number(Digits::Medium) => "medium-number",
            Filler::Number(_) => "large-number",
        }
    }

    pub(super) fn words(&self) -> String {
        format!("`{}` on line {}", self.name(), self.line)
    }
}

/// The last holder of each slot, in the order of the lines.
pub(super) fn holders(steps: &[Step<Vec<u8>>], lines: &[usize], start: &Display) -> Slots {
    let mut slots = Slots::default();
    let mut decoder = Decoder::new(start.model());
    let mut has_left_bar = false;
    for (step, &line) in steps.iter().zip(lines) {
        if let Some(figure) = step.figure() {
            let by = match figure {
                Figure::Number { digits, .. } => Filler::Number(*digits),
                _ => Filler::Gauge,
            };
            for (slot, dots) in figure.glyphs() {
                slots[usize::from(slot)] = Some(Holder { by, line, dots });
            }
        }
        for &byte in step.sent_in_turn().into_iter().flatten() {
            let Some(Token::Command(received)) = decoder.push(byte) else { continue };
            let id = received.spec.id;
            let by = Filler::Command(id);
            let mut hold =
                |slot: u8, dots| slots[usize::from(slot % 8)] = Some(Holder { by, line, dots });
            match received.command() {
                Command::DefineGlyph { slot, dots } => hold(slot, dots),
                Command::HorizontalBar { direction, .. } => {
                    has_left_bar |= direction == Direction::Left
                }
                command if loads_all(command) => {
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

/// Whether a command replaces all eight glyphs.
pub(super) fn loads_all(command: Command) -> bool {
    command.id() == Id::LoadBank || command.id().spec().name.starts_with("init")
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
pub(super) fn is_left_tip(by: Filler, slot: u8, model: &Model) -> bool {
    by == Filler::Command(Id::InitHorizontalBars) && model.rom == Rom::Japanese && slot >= 4
}
