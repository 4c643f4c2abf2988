//! Rewrites bytes for a real display, so that they do what the simulator shows whichever
//! [`Reading`] the display follows. Plans, scripts and exported programs all pass through here.

use core::{fmt, mem};

use crate::{
    Command, Effect, Effects, Frame, Id, Keypad, Lock, Model, PREFIX, Reading, Readings, Spec, rate,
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

/// Why a command is never sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hazard {
    UnknownRate,
    DoubtfulFirmware,
    HiddenCommand,
    OtherModel,
    RateLocked,
    LaterFirmware,
    /// It needs consent, and nobody can tell how often keys would send it.
    AmongScreens,
    ImpossibleSize,
    Spill,
    NoReset,
    Unfinished,
    /// It saves, in a part of a script that is repeated without end.
    Wear,
}

/// Bytes that belong together, of which the last `stored_bytes` may go to memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    pub bytes: Frame,
    pub stored_bytes: usize,
}

/// The pieces that stand for one command, in order.
#[derive(Clone, Debug)]
pub struct Pieces([Option<Piece>; 3]);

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
        if let Some(hazard) = self.hazard(&frame, effect) {
            return Some(Passage::Withheld(hazard));
        }
        if let Some(Id::SetLock | Id::SaveLock) = effect.spec.map(|spec| spec.id) {
            self.lock = Lock(frame[frame.len() - 1]);
        }
        let switch = |state| {
            let is_needed = effect.spec.is_some_and(|spec| spec.may_need_remember(self.model));
            let bytes = Command::Remember { state }.encode(self.model).ok();
            bytes.filter(|_| is_needed && !was_remembering).map(Piece::unstored)
        };
        let pieces = Pieces([switch(true), Some(self.rewritten(frame, effect)), switch(false)]);
        Some(Passage::Command { effect, pieces })
    }

    /// The bytes of the unfinished command, which would swallow whatever is sent next.
    pub fn pending(&self) -> &[u8] {
        &self.held
    }

    /// What must follow the stream so that remember ends off.
    pub fn closing(&self) -> impl Iterator<Item = Piece> {
        // The commands lock would drop it. That lock was set under remember, so it is a stored one.
        let is_locked = self.lock.has(Lock::COMMANDS);
        let commands = [
            is_locked.then_some(Command::SetLock { level: Lock::NONE }),
            Some(Command::Remember { state: false }),
            is_locked.then_some(Command::SaveLock { level: self.lock }),
        ];
        let needed = commands.into_iter().flatten().filter(|_| self.effects.is_remembering());
        needed.filter_map(move |it| {
            Some(Piece { bytes: it.encode(self.model).ok()?, stored_bytes: is_locked.into() })
        })
    }

    fn hazard(&self, frame: &[u8], effect: Effect) -> Option<Hazard> {
        let Some(spec) = effect.spec else {
            if frame[1..] == Id::Reset.spec().opcode[..1] && Id::Reset.spec().is_on(self.model) {
                return Some(Hazard::NoReset);
            }
            // It does nothing if the model is right, and who knows what if it is wrong.
            let is_foreign =
                frame.len() == 2 && Spec::all().iter().any(|it| it.opcode[0] == frame[1]);
            return is_foreign.then_some(Hazard::OtherModel);
        };
        let differs_by_family =
            effect.new_baud.is_some() || matches!(spec.id, Id::SaveData | Id::SaveSerial);
        let hides_command =
            spec.id != Id::SaveColour && frame[1..frame.len() - 1].contains(&PREFIX);
        let by_code = |baud| {
            matches!(rate::command_for(self.model, self.version, baud), Some(Command::Baud { .. }))
        };
        let differs_later = matches!(spec.id, Id::BaudDivisor | Id::SaveKeyLight)
            || effect.new_baud.is_some_and(|it| !by_code(it));
        if spec.id == Id::Size && spec.check(self.model, &frame[2..]).is_err() {
            Some(Hazard::ImpossibleSize)
        } else if spec.id == Id::SaveGlyph && self.model.is_backpack() && frame[3] > 7 {
            Some(Hazard::Spill)
        } else if effect.loses_display {
            Some(Hazard::UnknownRate)
        } else if effect.new_baud.is_some() && self.lock.has(Lock::COMMANDS | Lock::ADDRESS) {
            Some(Hazard::RateLocked)
        } else if differs_later && self.version >= rate::LATER_FIRMWARE {
            Some(Hazard::LaterFirmware)
        } else if differs_by_family && self.certainty == Certainty::Contradicted {
            Some(Hazard::DoubtfulFirmware)
        } else {
            (hides_command && self.may_lack(spec)).then_some(Hazard::HiddenCommand)
        }
    }

    fn may_lack(&self, spec: &Spec) -> bool {
        spec.id == Id::SaveColour || self.certainty != Certainty::Known && !spec.is_universal()
    }

    fn rewritten(&self, frame: Frame, effect: Effect) -> Piece {
        let Some(spec) = effect.spec else { return Piece::unstored(frame) };
        let arguments = &frame[1 + spec.opcode.len()..];
        let mut piece = Piece { bytes: Frame::EMPTY, stored_bytes: effect.stored_bytes };
        piece.bytes.push(PREFIX);
        piece.bytes.extend(spec.opcode);
        match spec.id {
            Id::SaveStartup if Reading::Startup80.applies_to(self.model) => {
                piece.pad_startup(arguments)
            }
            Id::SaveKeymap => piece.spell_out_keymap(arguments, self.model.keypad),
            // Nobody can see the difference, and a unit without the command sees no FE.
            Id::SaveColour => {
                piece.bytes.extend(&[brighter(arguments[0]), brighter(arguments[1]), arguments[2]]);
            }
            Id::SetLock => {
                piece.bytes.extend(arguments);
                piece.stored_bytes = 1;
            }
            Id::Baud => {
                let command = effect
                    .new_baud
                    .and_then(|baud| rate::command_for(self.model, self.version, baud));
                piece.bytes =
                    command.and_then(|it| it.encode(self.model).ok()).unwrap_or(frame.clone());
                piece.stored_bytes = piece.bytes.len() - 2;
            }
            _ => piece.bytes.extend(arguments),
        }
        if piece.bytes.last() == Some(&PREFIX) && self.may_lack(spec) {
            // A unit without the command would swallow the next one. This query is there to be lost.
            piece.append(Id::ReadVersion);
        }
        piece
    }
}

fn brighter(level: u8) -> u8 {
    if level == PREFIX { u8::MAX } else { level }
}

impl Piece {
    const fn unstored(bytes: Frame) -> Self {
        Self { bytes, stored_bytes: 0 }
    }

    /// A 20x2 takes 40 bytes or 80, so the screen is sent twice. The copy either completes the
    /// command or prints harmlessly, and is right even if it wraps over the first.
    fn pad_startup(&mut self, cells: &[u8]) {
        self.bytes.extend(cells);
        cells.iter().for_each(|&code| self.bytes.push(if code == PREFIX { b' ' } else { code }));
        self.stored_bytes += cells.len();
        self.append(Id::Clear);
    }

    /// FF gives a key its factory code by one reading only; the code itself does by both.
    fn spell_out_keymap(&mut self, codes: &[u8], keypad: Keypad) {
        for (index, &code) in codes.iter().enumerate() {
            let offset = if index < keypad.places() { 0 } else { Keypad::KEY_UP_OFFSET };
            let factory = keypad.factory_code(index % keypad.places()) + offset;
            self.bytes.push(if code == u8::MAX { factory } else { code });
        }
    }

    /// Adds a command without arguments, keeping the stored bytes among the last.
    fn append(&mut self, id: Id) {
        self.bytes.extend(&[PREFIX, id.spec().opcode[0]]);
        self.stored_bytes += if self.stored_bytes > 0 { 2 } else { 0 };
    }
}

impl IntoIterator for Pieces {
    type Item = Piece;
    type IntoIter = core::iter::Flatten<core::array::IntoIter<Option<Piece>, 3>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter().flatten()
    }
}

impl Spec {
    /// Whether some reading stores it only while remember is on, though the default always does.
    pub fn may_need_remember(&self, model: &Model) -> bool {
        let doubted = Readings::from(Reading::SavesNeedRemember).on(model);
        self.saves_under(model, doubted) != self.saves(model)
    }
}

impl fmt::Display for Hazard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnknownRate => "it would leave the display at a rate that nobody knows",
            Self::DoubtfulFirmware => {
                "the firmware does not answer as its manual says, so this could strand the display or set its serial number for good"
            }
            Self::HiddenCommand => {
                "it holds the value 254 (FE), which starts another command on a unit that lacks this one; use another value"
            }
            Self::RateLocked => "the lock before it keeps the rate from changing; change the rate first",
            Self::LaterFirmware => {
                "from firmware 8 on, graphic displays take other arguments for this, and no manual says whether character displays do"
            }
            Self::AmongScreens => {
                "from the first `show` on, nothing that saves, locks or changes the rate is sent; put it before that"
            }
            Self::ImpossibleSize => "a backpack takes 1 to 20 columns and 1 to 4 rows, and crashes on any other size",
            Self::Spill => "on a backpack, a slot past 7 overwrites other glyphs or settings",
            Self::NoReset => "`reset` needs firmware 8.4; on any earlier one, its last four bytes print",
            Self::Unfinished => "it is unfinished, and would swallow whatever is sent next",
            Self::Wear => "it saves, and saving again and again wears memory out",
            Self::OtherModel => "it is another model's command",
        })
    }
}
