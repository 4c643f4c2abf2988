//! What a script would do to a real display, and which of it needs consent.

use std::time::Duration;

use perigee_protocol::{Effect, Effects, Id, PREFIX, Spec, Step};

use crate::{Target, plan::startup_padding};

/// Plain bytes are sent about this many at a time.
const BATCH: usize = 64;

/// A script, sorted for a real display. Steps that only a simulator can take are left out, and
/// so is an unfinished command at the end, which would swallow whatever is sent next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Review {
    pub(crate) parts: Vec<Part>,
    lasting: Vec<Id>,
    withholds: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Plain(Vec<u8>),
    /// A command that needs consent.
    Lasting {
        bytes: Vec<u8>,
        stored: usize,
        new_baud: Option<u32>,
    },
    Wait(Duration),
}

impl Review {
    pub fn new(steps: &[Step<Vec<u8>>], target: &Target) -> Self {
        let mut effects = Effects::new(target.model, target.version());
        let (mut review, mut held) = (Self::default(), Vec::new());
        for step in steps {
            if let Step::Wait(time) = step {
                review.parts.push(Part::Wait(*time));
            }
            for &byte in step.sent().into_iter().flatten() {
                held.push(byte);
                if let Some(effect) = effects.push(byte) {
                    review.add(std::mem::take(&mut held), effect, target);
                }
            }
        }
        review
    }

    /// Takes one whole command or character.
    fn add(&mut self, mut bytes: Vec<u8>, effect: Effect, target: &Target) {
        let differs_by_firmware = effect.new_baud.is_some()
            || effect.spec.is_some_and(|spec| [Id::SaveData, Id::SaveSerial].contains(&spec.id));
        if effect.loses_display || differs_by_firmware && target.has_doubtful_firmware() {
            self.withholds = true;
            return;
        }
        match (effect.spec, self.parts.last_mut()) {
            (None, _) if is_foreign_command(&bytes) => {}
            (Some(spec), _) if effect.needs_consent => {
                if !self.lasting.contains(&spec.id) {
                    self.lasting.push(spec.id);
                }
                let mut stored = effect.stored_bytes;
                if spec.id == Id::SaveStartup {
                    let padding = startup_padding(&bytes[2..], target.model);
                    stored += padding.len();
                    bytes.extend(padding);
                }
                self.parts.push(Part::Lasting { bytes, stored, new_baud: effect.new_baud });
            }
            (_, Some(Part::Plain(batch))) if batch.len() < BATCH => batch.extend(bytes),
            _ => self.parts.push(Part::Plain(bytes)),
        }
    }

    /// The commands in it that save, lock, silence or change the rate. They need the owner's consent.
    pub fn lasting(&self) -> &[Id] {
        &self.lasting
    }

    /// The bytes of each of those, in order.
    pub fn lasting_bytes(&self) -> impl Iterator<Item = &[u8]> {
        self.parts.iter().filter_map(|part| match part {
            Part::Lasting { bytes, .. } => Some(bytes.as_slice()),
            _ => None,
        })
    }

    /// Whether it had a command that is never sent: a rate that the display would be lost at, or
    /// one that firmware in doubt could take for its write-once serial number.
    pub fn withholds(&self) -> bool {
        self.withholds
    }

    /// Only what needs no consent.
    #[must_use]
    pub fn harmless(mut self) -> Self {
        self.parts.retain(|part| !matches!(part, Part::Lasting { .. }));
        self.lasting.clear();
        self
    }
}

/// Another model's opcode does nothing if the model is right, and who knows what if it is wrong.
fn is_foreign_command(bytes: &[u8]) -> bool {
    matches!(bytes, [PREFIX, opcode] if Spec::all().iter().any(|spec| spec.opcode[0] == *opcode))
}
