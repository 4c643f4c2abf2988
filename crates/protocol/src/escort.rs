//! Rewrites bytes for a real display, so that they do what the simulator shows whichever
//! [`Reading`] the display follows. Plans, scripts and exported programs all pass through here.

mod hazard;
mod piece;

use core::mem;

pub use hazard::Hazard;
pub use piece::{Piece, Pieces};

use crate::{
    Command, Effect, Effects, Feature, Frame, Id, Lock, Model, PREFIX, Reading, Readings, Received,
    Spec, backpack, rate,
};

/// Follows a stream of bytes, and says what to send for each character and command in it.
#[derive(Clone, Debug)]
pub struct Escort {
    model: &'static Model,
    version: u8,
    certainty: Certainty,
    effects: Effects,
    /// The lock that the stream has set.
    lock: Lock,
    /// The bytes of the command that is still arriving.
    held: Frame,
}

/// How sure it is that the display is the model that it is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certainty {
    /// It said so itself, or the code is written for that model.
    Known,
    /// Its owner says so. It may lack any command that some model lacks.
    Assumed,
    /// It answers otherwise than that model's firmware would.
    Contradicted,
}

/// What becomes of one character or command.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is no allocator to box it with")]
pub enum Passage {
    Text(u8),
    /// A command, with whatever must go before and after it.
    Command {
        effect: Effect,
        pieces: Pieces,
    },
    /// No bytes would be safe, so none are to be sent.
    Withheld(Hazard),
}

impl Escort {
    /// For a display with that firmware version, and remember off.
    pub fn new(model: &'static Model, version: u8, certainty: Certainty) -> Self {
        Self {
            model,
            version,
            certainty,
            effects: Effects::new(model, version),
            lock: Lock::NONE,
            held: Frame::EMPTY,
        }
    }

    /// Takes the next byte, and returns the passage of what it completes.
    pub fn push(&mut self, byte: u8) -> Option<Passage> {
        if self.held.is_empty() && byte != PREFIX {
            return Some(Passage::Text(byte));
        }
        self.held.push(byte);
        let was_remembering = self.effects.is_remembering();
        let effect = self.effects.push(byte)?;
        let frame = mem::replace(&mut self.held, Frame::EMPTY);
        let Some(spec) = effect.spec else {
            return Some(self.pass_non_command(frame, effect));
        };
        let received = Received::in_frame(&frame, spec, self.model);
        if let Some(hazard) = self.hazard(&received, effect) {
            return Some(Passage::Withheld(hazard));
        }
        if let Command::SetLock { level } | Command::SaveLock { level } = received.command() {
            self.lock = level;
        }
        let piece = Some(self.safe_form(&received, effect));
        let pieces = if spec.may_need_remember(self.model) && !was_remembering {
            let remember = |state| Piece::unstored(Command::Remember { state }, self.model);
            Pieces([remember(true), piece, remember(false)])
        } else {
            Pieces([piece, None, None])
        };
        Some(Passage::Command { effect, pieces })
    }

    /// The bytes of the unfinished command, which would swallow whatever is sent next.
    pub fn pending(&self) -> &[u8] {
        &self.held
    }

    /// What must follow the stream so that remember ends off.
    pub fn closing(&self) -> impl Iterator<Item = Piece> {
        let forget = Command::Remember { state: false };
        let pieces = if !self.effects.is_remembering() {
            [None, None, None]
        } else if self.lock.has(Lock::COMMANDS) {
            // That lock would drop `remember off`, so it is lifted meanwhile. It was set while
            // remember was on, so it is a stored lock, and is put back as one.
            let unlock = Command::SetLock { level: Lock::NONE };
            let relock = Command::SaveLock { level: self.lock };
            // Any of the three may be stored, by some reading.
            [unlock, forget, relock].map(|command| Piece::stored(command, self.model))
        } else {
            [Piece::unstored(forget, self.model), None, None]
        };
        Pieces(pieces).into_iter()
    }

    /// For bytes that start with FE, but are no command of this model's.
    fn pass_non_command(&self, frame: Frame, effect: Effect) -> Passage {
        let is_opcode_of = |spec: &Spec| *frame == [PREFIX, spec.opcode[0]];
        if is_opcode_of(Id::Reset.spec()) && self.model.has_command(Id::Reset) {
            // The model has `reset`, but not in this version of its firmware.
            Passage::Withheld(Hazard::NoReset)
        } else if Spec::all().iter().any(is_opcode_of) {
            // It does nothing if the model is right, and who knows what if it is wrong.
            Passage::Withheld(Hazard::OtherModel)
        } else {
            let piece = Piece { bytes: frame, stored_bytes: 0 };
            Passage::Command { effect, pieces: Pieces([Some(piece), None, None]) }
        }
    }

    /// Why no bytes for this command would be safe, if that is so. The first reason is given.
    fn hazard(&self, received: &Received, effect: Effect) -> Option<Hazard> {
        let changes_rate = effect.new_baud.is_some();
        let is_rate_locked = self.lock.has(Lock::COMMANDS) || self.lock.has(Lock::ADDRESS);
        let is_later_firmware = self.version >= rate::LATER_FIRMWARE;
        let is_contradicted = self.certainty == Certainty::Contradicted;
        Some(match received.command() {
            Command::Size { columns, rows } if !backpack::takes_size(columns, rows) => {
                Hazard::ImpossibleSize
            }
            // Where the glyphs share one array with the splash, nothing checks the slot.
            Command::SaveGlyph { slot: 8.., .. } if self.model.has(Feature::Splash) => {
                Hazard::Spill
            }
            _ if effect.loses_display => Hazard::UnknownRate,
            _ if changes_rate && is_rate_locked => Hazard::RateLocked,
            Command::BaudDivisor { .. } | Command::SaveKeyLight { .. } if is_later_firmware => {
                Hazard::LaterFirmware
            }
            Command::Baud { .. } if is_later_firmware && self.has_doubtful_code(effect) => {
                Hazard::LaterFirmware
            }
            // The generations of firmware give these opcodes different meanings.
            _ if is_contradicted && changes_rate => Hazard::DoubtfulFirmware,
            Command::SaveData { .. } | Command::SaveSerial { .. } if is_contradicted => {
                Hazard::DoubtfulFirmware
            }
            _ if self.may_hide_command(received) => Hazard::HiddenCommand,
            _ => return None,
        })
    }

    /// A unit that lacks a command takes its arguments for text, in which FE starts another command.
    fn may_hide_command(&self, received: &Received) -> bool {
        // `safe_form` replaces the FEs of a colour.
        if received.spec.id == Id::SaveColour {
            return false;
        }
        // It also pads an FE that comes last.
        let Some((_, all_but_last)) = received.arguments.split_last() else { return false };
        self.may_lack(received.spec) && all_but_last.contains(&PREFIX)
    }

    fn may_lack(&self, spec: &Spec) -> bool {
        // Only tricolour glass has it, and no answer tells the glass.
        if spec.id == Id::SaveColour {
            return true;
        }
        self.certainty != Certainty::Known && !spec.is_universal()
    }

    /// The command that is sure to give the rate that `effect` asks for.
    fn sure_rate_command(&self, effect: Effect) -> Option<Command<'static>> {
        rate::command_for(self.model, self.version, effect.new_baud?)
    }

    fn has_doubtful_code(&self, effect: Effect) -> bool {
        !matches!(self.sure_rate_command(effect), Some(Command::Baud { .. }))
    }

    /// Bytes that have the command's effect under every reading.
    fn safe_form(&self, received: &Received, effect: Effect) -> Piece {
        let mut bytes = Frame::starting(received.spec);
        bytes.extend(received.arguments);
        let mut piece = Piece { bytes, stored_bytes: effect.stored_bytes };
        match received.command() {
            Command::SaveStartup { cells } if Reading::Startup80.applies_to(self.model) => {
                piece.repeat_screen(cells);
            }
            Command::SaveKeymap { down, up } => {
                piece = Piece::spelled_out_keymap(down, up, self.model.keypad);
            }
            Command::SaveColour { red, green, blue } => {
                // Blue comes last, so the padding below covers it.
                let colour = Command::SaveColour { red: not_fe(red), green: not_fe(green), blue };
                piece = Piece::stored(colour, self.model).unwrap_or(piece);
            }
            // By one reading, every lock is stored.
            Command::SetLock { .. } => piece.stored_bytes = 1,
            Command::Baud { .. } => {
                if let Some(command) = self.sure_rate_command(effect) {
                    piece = Piece::stored(command, self.model).unwrap_or(piece);
                }
            }
            _ => {}
        }
        if piece.bytes.last() == Some(&PREFIX) && self.may_lack(received.spec) {
            // A unit without the command would take this FE for the start of one, and so swallow
            // the next command. It is given a query to swallow instead.
            piece.append(Id::ReadVersion);
        }
        piece
    }
}

/// Nobody can see the difference between levels FE and FF, and only FE could start a command.
fn not_fe(level: u8) -> u8 {
    if level == PREFIX { u8::MAX } else { level }
}

impl Spec {
    /// Whether some reading stores it only while remember is on, though the default always does.
    pub fn may_need_remember(&self, model: &Model) -> bool {
        let doubted = Readings::from(Reading::SavesNeedRemember).on(model);
        self.saves_under(model, doubted) != self.saves(model)
    }
}
