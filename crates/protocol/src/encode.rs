use core::{fmt, ops::Deref};

use crate::{Command, Family, Kind, MAX_CELLS, Model, OutOfRange, PREFIX, Spec};

/// The bytes of one command, held without allocating.
#[derive(Clone)]
pub struct Frame {
    bytes: [u8; Self::CAPACITY],
    length: usize,
}

impl Frame {
    /// The longest command: a 40x4 startup screen.
    pub const CAPACITY: usize = 2 + MAX_CELLS;

    pub(crate) const EMPTY: Self = Self { bytes: [0; Self::CAPACITY], length: 0 };

    /// The bytes of `spec` that come before its arguments.
    pub(crate) fn starting(spec: &Spec) -> Self {
        let mut frame = Self::EMPTY;
        frame.push(PREFIX);
        frame.extend(spec.opcode);
        frame
    }

    /// Bytes past the capacity are counted but not kept, so that their length can be reported.
    pub(crate) fn extend(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.push(byte);
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, byte: u8) {
        if let Some(place) = self.bytes.get_mut(self.length) {
            *place = byte;
        }
        self.length += 1;
    }

    /// How many bytes it was given, kept or not.
    pub(crate) fn counted(&self) -> usize {
        self.length
    }

    pub(crate) fn clear(&mut self) {
        self.length = 0;
    }
}

impl Deref for Frame {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..self.length.min(Self::CAPACITY)]
    }
}

impl AsRef<[u8]> for Frame {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Frame({})", crate::Hex(self))
    }
}

/// Why a command cannot be sent to a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodeError {
    /// The model lacks the command.
    Unsupported {
        spec: &'static Spec,
        model: &'static Model,
    },
    /// A run of bytes is too short or too long, and would swallow or print what follows.
    Length {
        spec: &'static Spec,
        expected: usize,
        given: usize,
    },
    OutOfRange(OutOfRange),
}

impl Command<'_> {
    /// The bytes for `model`, provided that it has the command and accepts the arguments.
    pub fn encode(&self, model: &'static Model) -> Result<Frame, EncodeError> {
        if let Some(stand_in) = self.stand_in(model) {
            return stand_in.encode(model);
        }
        let spec = self.id().spec();
        if !spec.is_on(model) {
            return Err(EncodeError::Unsupported { spec, model });
        }
        let mut frame = Frame::starting(spec);
        let start = frame.length;
        self.write_arguments(&mut frame);

        let (expected, given) = match self {
            // Two runs could be wrong by amounts that cancel out.
            Self::SaveKeymap { down, .. } if down.len() != model.keypad.places() => {
                (Kind::KeyCodes.length(model, &[]), down.len())
            }
            _ => (spec.arguments_length(model, &frame[start..]), frame.length - start),
        };
        if given != expected {
            return Err(EncodeError::Length { spec, expected, given });
        }
        spec.check(model, &frame[start..]).map_err(EncodeError::OutOfRange)?;
        Ok(frame)
    }

    /// The command with which `model` does the same, if it has one in place of this.
    fn stand_in(&self, model: &Model) -> Option<Command<'static>> {
        let other = match *self {
            Self::OutputOn if model.family == Family::Older => Command::GpoOn { number: 1 },
            Self::OutputOff if model.family == Family::Older => Command::GpoOff { number: 1 },
            Self::SaveGpo { number, state } => {
                Command::SaveFan { number, level: if state { u8::MAX } else { 0 } }
            }
            _ => return None,
        };
        model.has_command(other.id()).then_some(other)
    }
}

impl Spec {
    /// The bytes with which `model` does what this command would, if it lacks the command and has
    /// another for the purpose. A bay insert has `save fan` for `save gpo`, for example.
    pub fn stand_in(&self, model: &'static Model, arguments: &[u8]) -> Option<Frame> {
        let command = Command::read(self.id, self.split(model, arguments));
        command.stand_in(model)?.encode(model).ok()
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsupported { spec, model } => {
                write!(f, "the {model} has no `{}`", spec.name)?;
                if let Some(twin) = Spec::on(model).find(|other| other.opcode == spec.opcode) {
                    write!(f, " (there, the same opcode is `{}`)", twin.name)?;
                }
                let owners = Model::all()
                    .iter()
                    .filter(|model| spec.is_on(model) && !model.inferred && !model.is_usb());
                for (index, owner) in owners.enumerate() {
                    let lead = if index == 0 { "; it exists on " } else { ", " };
                    write!(f, "{lead}{owner}")?;
                }
                Ok(())
            }
            Self::Length { spec, expected, given } => {
                write!(f, "`{}` takes {expected} bytes here, not {given}", spec.name)
            }
            Self::OutOfRange(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for EncodeError {}
