use core::fmt;

use crate::{
    Command, Frame, Hex, Id, Model, OutOfRange, PREFIX, Reading, Readings, Spec, backpack, rate,
};

/// Reads a byte stream as one model would. The way the stream was split does not
/// matter. Like the hardware, it never times out or resynchronises.
#[derive(Clone)]
pub struct Decoder {
    model: &'static Model,
    readings: Readings,
    opcodes: [Opcode; 256],
    frame: Frame,
    /// The frame's length when it is next worth looking at; zero between commands.
    needed: usize,
    /// The columns and rows of a startup screen, which a backpack's `size` changes.
    size: [u8; 2],
}

/// The model's first command that starts with some byte.
#[derive(Clone, Copy)]
struct Opcode {
    /// Its place in the table; past the end if there is none.
    place: u8,
    /// That of the byte and the arguments; zero if later bytes decide it.
    length: u8,
}

/// What a byte completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// A character or a control code.
    Text(u8),
    Command(Received<'a>),
    /// `FE` and an opcode that the model lacks. Any arguments will arrive as text.
    Unknown {
        opcode: u8,
    },
    /// A command whose fixed bytes are wrong: a lock without its key, or an unknown 1-Wire request.
    Malformed(&'static Spec),
}

/// A whole command, as it arrived. Its arguments may be out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Received<'a> {
    pub spec: &'static Spec,
    pub arguments: &'a [u8],
    model: &'static Model,
}

impl<'a> Received<'a> {
    /// `frame` is all the bytes of a command that is known to be `spec`.
    pub(crate) fn in_frame(frame: &'a [u8], spec: &'static Spec, model: &'static Model) -> Self {
        Self { spec, arguments: &frame[1 + spec.opcode.len()..], model }
    }

    #[inline]
    pub fn command(&self) -> Command<'a> {
        Command::read(self.spec.id, self.spec.split(self.model, self.arguments))
    }

    /// Finds the first argument that the model does not accept.
    #[inline]
    pub fn check(&self) -> Result<(), OutOfRange> {
        self.spec.check(self.model, self.arguments)
    }
}

impl Decoder {
    pub fn new(model: &'static Model) -> Self {
        Self::following(model, Readings::NONE)
    }

    /// For a display that follows `readings`, some of which change the length of a command.
    pub fn following(model: &'static Model, readings: Readings) -> Self {
        let opcodes = [Opcode { place: u8::MAX, length: 0 }; 256];
        let size =
            if readings.has(Reading::Startup80) { [20, 4] } else { [model.columns, model.rows] };
        let mut decoder = Self { model, readings, opcodes, frame: Frame::EMPTY, needed: 0, size };
        let is_lacking = |id| id == Id::Reset || readings.take_away(id);
        for spec in Spec::all().iter().rev().filter(|it| it.is_on(model) && !is_lacking(it.id)) {
            let is_fixed = spec.opcode.len() == 1 && !matches!(spec.id, Id::SaveStartup | Id::Size);
            let length = u8::from(is_fixed) * (1 + decoder.arguments_length(spec, &[]) as u8);
            decoder.opcodes[usize::from(spec.opcode[0])] = Opcode { place: spec.id as u8, length };
        }
        decoder
    }

    /// The same for a display with that firmware version, which decides whether it has `reset`.
    #[must_use]
    pub fn with_version(mut self, version: u8) -> Self {
        let reset = Id::Reset.spec();
        let has_reset = version >= rate::RESET_FIRMWARE && reset.is_on(self.model);
        self.opcodes[usize::from(reset.opcode[0])].place =
            if has_reset { Id::Reset as u8 } else { u8::MAX };
        self
    }

    /// Tells it the size that a backpack has stored. One that the firmware cannot take counts as the nearest.
    pub fn resize(&mut self, columns: u8, rows: u8) {
        self.size = backpack::nearest_size(columns, rows);
    }

    /// The columns and rows that `save startup` takes now.
    pub const fn screen_size(&self) -> [u8; 2] {
        self.size
    }

    /// Takes the next byte, and returns what it completes.
    #[inline]
    pub fn push(&mut self, byte: u8) -> Option<Token<'_>> {
        if self.needed == 0 {
            if byte != PREFIX {
                return Some(Token::Text(byte));
            }
            self.frame.clear();
            self.needed = 2;
        }
        self.frame.push(byte);
        if self.frame.counted() < self.needed { None } else { self.examine() }
    }

    /// Takes the next byte off `bytes`, or a whole command if it starts there, which is faster.
    /// Returns what that completes.
    #[inline]
    pub fn take<'a, 'b: 'a>(&'a mut self, bytes: &mut &'b [u8]) -> Option<Token<'a>> {
        if let (0, [PREFIX, opcode, later @ ..]) = (self.needed, *bytes)
            && let Opcode { place, length: length @ 1.. } = self.opcodes[usize::from(*opcode)]
            && let Some((arguments, rest)) = later.split_at_checked(usize::from(length) - 1)
        {
            *bytes = rest;
            let spec = Spec::all().get(usize::from(place))?;
            return Some(Token::Command(Received { spec, arguments, model: self.model }));
        }
        self.push(*bytes.split_off_first()?)
    }

    /// The bytes of the unfinished command, if there is one.
    pub fn pending(&self) -> &[u8] {
        if self.needed == 0 { &[] } else { &self.frame }
    }

    /// The unfinished command, once its opcode is in, and how many bytes it still needs at least.
    pub fn awaiting(&self) -> Option<(&'static Spec, usize)> {
        let spec = self.identify(self.pending().get(1..)?)?;
        Some((spec, self.needed - self.frame.counted()))
    }

    /// Forgets the unfinished command, as a power cycle does.
    pub fn reset(&mut self) {
        self.needed = 0;
    }

    fn examine(&mut self) -> Option<Token<'_>> {
        let body = &self.frame[1..];
        self.needed = 0;
        let Some(spec) = self.identify(body) else {
            return Some(Token::Unknown { opcode: body[0] });
        };
        let arguments = body.get(spec.opcode.len()..).unwrap_or_default();
        let length = spec.opcode.len() + self.arguments_length(spec, arguments);
        if self.frame.counted() <= length {
            self.needed = 1 + length;
            None
        } else if spec.opcode.len() == 1 || body.starts_with(spec.opcode) {
            if let (Id::Size, &[columns, rows]) = (spec.id, arguments) {
                self.size = backpack::nearest_size(columns, rows);
            }
            Some(Token::Command(Received { spec, arguments, model: self.model }))
        } else {
            Some(Token::Malformed(spec))
        }
    }

    fn arguments_length(&self, spec: &Spec, so_far: &[u8]) -> usize {
        match (spec.id, so_far) {
            (Id::SaveStartup, _) => usize::from(self.size[0] * self.size[1]),
            (Id::OneWireTransfer, &[_, count, ..])
                if self.readings.has(Reading::WireCountsBytes) =>
            {
                3 + usize::from(count)
            }
            _ => spec.arguments_length(self.model, so_far),
        }
    }

    /// The command that `body` begins. Where several share a first byte, later bytes decide.
    #[inline]
    fn identify(&self, body: &[u8]) -> Option<&'static Spec> {
        let first =
            Spec::all().get(usize::from(self.opcodes[usize::from(*body.first()?)].place))?;
        if first.opcode.len() == 1 {
            return Some(first);
        }
        Spec::on(self.model).find(|spec| body.starts_with(spec.opcode)).or(Some(first))
    }
}

/// All its state: the rest follows from the model, or is left over from finished commands.
impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Decoder({}, [{}])", self.model, Hex(self.pending()))
    }
}
