use core::{fmt, ops::RangeInclusive};

use crate::{Lock, Model, argument::Argument, glyph::FULL_ROW, rate};

/// One parameter of a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
}

/// What a parameter holds, which settles its length and range on each model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// From zero to this.
    UpTo(u8),
    Column,
    /// The leftmost of a large digit's three columns.
    WideColumn,
    Row,
    Gpo,
    /// The backlight timer; zero is for ever.
    Minutes,
    /// One of these words, numbered from zero.
    Choice(&'static [&'static str]),
    /// An even, 8-bit I2C address.
    Address,
    /// A code from the model's table of rates.
    RateCode,
    /// Two bytes, low first.
    Divisor,
    LockLevel,
    /// Eight rows of five dots.
    Dots,
    /// A code for every cell.
    Screen,
    /// A code for every key.
    KeyCodes,
    /// This many bytes.
    Data(u8),
    /// As many bits as the transaction says it sends.
    WireData,
    /// From the one to the other.
    Between(u8, u8),
}

impl Kind {
    /// Its length in bytes, given the argument bytes that come before it.
    #[inline]
    pub fn length(self, model: &Model, earlier: &[u8]) -> usize {
        match self {
            Self::Divisor => 2,
            Self::Dots => 8,
            Self::Screen => model.cells(),
            Self::KeyCodes => model.keypad.places(),
            Self::Data(length) => length.into(),
            Self::WireData => earlier.get(1).map_or(0, |bits| bits.div_ceil(8).into()),
            _ => 1,
        }
    }

    /// The bounds of a plain number; `None` for the other kinds.
    pub fn range(self, model: &Model) -> Option<RangeInclusive<u16>> {
        let (least, most) = match self {
            Self::UpTo(most) => (0, most),
            Self::Between(least, most) => (least, most),
            Self::Column => (1, model.columns),
            Self::WideColumn => (1, model.columns - 2),
            Self::Row => (1, model.rows),
            Self::Gpo => (1, model.gpos),
            Self::Minutes => (0, model.max_backlight_minutes),
            Self::Divisor => return Some(rate::DIVISORS),
            _ => return None,
        };
        Some(least.into()..=most.into())
    }

    /// What it accepts on `model`, in words.
    pub fn accepts(self, model: &Model) -> impl fmt::Display {
        Accepts(self, model)
    }

    /// The value among `bytes` that the model does not accept, if any.
    #[inline]
    pub fn refused(self, model: &Model, bytes: &[u8]) -> Option<u16> {
        let byte = u8::read(bytes);
        let value = if self == Self::Divisor { u16::read(bytes) } else { byte.into() };
        let accepted = match self {
            Self::Dots => return bytes.iter().find(|&&row| row > FULL_ROW).map(|&row| row.into()),
            Self::Choice(words) => usize::from(byte) < words.len(),
            Self::Address => byte % 2 == 0,
            Self::RateCode => rate::from_code(model, model.usual_version(), byte).is_some(),
            Self::LockLevel => !Lock(byte).has(Lock::RESERVED),
            _ => self.range(model).is_none_or(|range| range.contains(&value)),
        };
        (!accepted).then_some(value)
    }
}

struct Accepts<'a>(Kind, &'a Model);

impl fmt::Display for Accepts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(kind, model) = *self;
        if let Some(range) = kind.range(model) {
            return write!(f, "{} to {}", range.start(), range.end());
        }
        match kind {
            Kind::Choice(words) => words.iter().enumerate().try_for_each(|(number, word)| {
                write!(f, "{}{word} ({number})", if number == 0 { "" } else { " or " })
            }),
            Kind::RateCode => {
                f.write_str("one of")?;
                rate::codes(model, model.usual_version())
                    .try_for_each(|(baud, _)| write!(f, " {baud}"))
            }
            Kind::Address => f.write_str("an even number up to 254"),
            Kind::LockLevel => f.write_str("none, or any of address, settings, commands, display"),
            Kind::Dots => f.write_str("eight rows, each 0 to 31"),
            Kind::Screen => write!(f, "{} rows of {} characters", model.rows, model.columns),
            Kind::WireData => f.write_str("a byte for every eight bits to send"),
            _ => write!(f, "{} bytes", kind.length(model, &[])),
        }
    }
}

/// An argument that the model does not accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfRange {
    pub parameter: &'static Parameter,
    pub value: u16,
    pub model: &'static Model,
}

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { parameter: Parameter { name, kind }, value, model } = self;
        write!(f, "{name} must be {}, not {value}", kind.accepts(model))
    }
}
