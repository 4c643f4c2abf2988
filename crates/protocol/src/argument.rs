//! The Rust types of commands' arguments, and their bytes.

use core::ops::BitOr;

use crate::{Frame, Glyph, Parameter};

/// Which way a horizontal bar grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Right,
    Left,
}

/// What a held key sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// Its code, again and again.
    Typematic,
    /// Its code once, and another on release.
    UpDown,
}

/// Where replies and keys go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    I2c,
    Serial,
}

/// A level of the data lock. Combine the constants with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lock(pub u8);

impl Lock {
    pub const NONE: Self = Self(0);
    /// The rate and the I2C address cannot change.
    pub const ADDRESS: Self = Self(0x08);
    /// Nothing else can be saved.
    pub const SETTINGS: Self = Self(0x10);
    /// Only the lock commands work.
    pub const COMMANDS: Self = Self(0x40);
    /// The cells cannot change.
    pub const DISPLAY: Self = Self(0x80);

    /// Each lock, under the name that scripts and profiles use.
    pub const NAMED: [(&'static str, Self); 4] = [
        ("address", Self::ADDRESS),
        ("settings", Self::SETTINGS),
        ("commands", Self::COMMANDS),
        ("display", Self::DISPLAY),
    ];

    pub(crate) const RESERVED: Self = Self(0x27);

    /// Whether any of `other` is set.
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The names of the locks that are set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        Self::NAMED.into_iter().filter(move |(_, lock)| self.has(*lock)).map(|(name, _)| name)
    }
}

impl BitOr for Lock {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

pub(crate) trait Argument<'a>: Sized {
    /// Reads as many bytes as the parameter's kind says. Ranges are checked elsewhere.
    fn read(bytes: &'a [u8]) -> Self;

    #[inline]
    fn read_next(arguments: &mut impl Iterator<Item = (&'static Parameter, &'a [u8])>) -> Self {
        Self::read(arguments.next().map_or(&[], |(_, bytes)| bytes))
    }
    fn write(&self, frame: &mut Frame);
}

macro_rules! single_byte {
    ($($type:ty: $read:expr, $write:expr;)*) => {$(
        impl Argument<'_> for $type {
            fn read(bytes: &[u8]) -> Self {
                $read(bytes.first().copied().unwrap_or_default())
            }

            fn write(&self, frame: &mut Frame) {
                frame.extend(&[$write(*self)]);
            }
        }
    )*};
}

single_byte! {
    u8: u8::from, u8::from;
    bool: |byte| byte != 0, u8::from;
    Lock: Lock, |lock: Lock| lock.0;
    Direction: |byte| if byte == 0 { Direction::Right } else { Direction::Left }, |it| it as u8;
    Repeat: |byte| if byte == 0 { Repeat::Typematic } else { Repeat::UpDown }, |it| it as u8;
    Route: |byte| if byte == 0 { Route::I2c } else { Route::Serial }, |it| it as u8;
}

impl Argument<'_> for u16 {
    fn read(bytes: &[u8]) -> Self {
        Self::from_le_bytes(bytes.try_into().unwrap_or_default())
    }

    fn write(&self, frame: &mut Frame) {
        frame.extend(&self.to_le_bytes());
    }
}

impl Argument<'_> for Glyph {
    fn read(bytes: &[u8]) -> Self {
        bytes.try_into().unwrap_or_default()
    }

    fn write(&self, frame: &mut Frame) {
        frame.extend(self);
    }
}

impl<'a> Argument<'a> for &'a [u8] {
    fn read(bytes: &'a [u8]) -> Self {
        bytes
    }

    fn write(&self, frame: &mut Frame) {
        frame.extend(self);
    }
}
