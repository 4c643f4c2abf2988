//! What each kind of firmware can do. A dialect is one such kind: a generation of Matrix
//! Orbital's, or another maker's. Other code asks a [`Model`](crate::Model) for a command or a
//! [`Feature`], and never for its dialect. A [`Family`](crate::Family) only groups the dialects
//! that share baud codes and defaults.

use core::time::Duration;

use crate::{Feature, Feature::*, Id, Id::*, backpack, rate};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    pub(crate) maker: &'static str,
    pub(crate) factory_baud: u32,
    pub(crate) start_time: Duration,
    /// Whether its models were sold with the older family's firmware before.
    pub(crate) replaced_older: bool,
    /// The commands that this firmware knows. A model has those that suit its hardware.
    pub(crate) commands: Commands,
    /// Commands that write to memory each time, though the table in `command.rs` says otherwise.
    pub(crate) always_saved: Commands,
    /// What a command does, where that is not what that table says.
    pub(crate) summaries: &'static [(Id, &'static str)],
    pub(crate) features: &'static [Feature],
}

/// A set of commands, as one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Commands(u128);

#[rustfmt::skip]
const IN_EVERY_DIALECT: Commands = Commands::NONE.with(&[
    Clear, Home, Goto, Back, Forward, ScrollOn, ScrollOff,
    UnderlineOn, UnderlineOff, BlockOn, BlockOff,
    DefineGlyph, BacklightOn, BacklightOff, Contrast, SaveContrast, SaveStartup, Baud,
]);

#[rustfmt::skip]
pub(crate) const IN_ALL_OF_MATRIX_ORBITALS: Commands = IN_EVERY_DIALECT.with(&[
    InitHorizontalBars, HorizontalBar, InitWideBars, InitNarrowBars, VerticalBar,
    InitLargeDigits, LargeDigit, VfdBrightness, SaveVfdBrightness,
    AutoTransmitOn, AutoTransmitOff, Poll, ClearKeys, Debounce, RepeatMode, RepeatOff,
    ReadVersion, ReadType, I2cAddress,
]);

/// The firmware of four of the five manuals.
pub(crate) const NEWER: Dialect = Dialect {
    maker: "Matrix Orbital",
    factory_baud: rate::FACTORY,
    // No manual says.
    start_time: Duration::from_millis(500),
    replaced_older: true,
    commands: IN_NEWER,
    always_saved: Commands::NONE,
    summaries: &[],
    features: &[Answers, ManualOverride],
};

#[rustfmt::skip]
const IN_NEWER: Commands = IN_ALL_OF_MATRIX_ORBITALS.with(&[
    WrapOn, WrapOff, SaveGlyph, SaveStartupGlyph, LoadBank, InitMediumDigits, MediumDigit,
    Brightness, SaveBrightness, SaveColour, KeyLightOff, KeyLight, SaveKeyLight,
    GpoOn, GpoOff, SaveGpo, Pins, SaveKeymap,
    Remember, SetLock, SaveLock, SaveData, ReadData, BaudDivisor, Replies, Reset,
    OneWireSearch, OneWireTransfer,
]);

/// The firmware of the LK404-55's manual.
pub(crate) const OLDER: Dialect = Dialect {
    replaced_older: false,
    commands: IN_ALL_OF_MATRIX_ORBITALS.with(&[OutputOn, OutputOff, SaveSerial, ReadSerial]),
    ..NEWER
};

/// The `-24-USB` models, where the opcodes of the glyph banks drive fans.
pub(crate) const BAY_INSERT: Dialect = Dialect {
    replaced_older: false,
    commands: IN_NEWER.without(&[SaveGlyph, LoadBank]),
    features: &[Answers, ManualOverride, BayInsert, NoKeymap],
    ..NEWER
};

/// Adafruit's, from its published firmware.
pub(crate) const BACKPACK: Dialect = Dialect {
    maker: "Adafruit",
    factory_baud: backpack::FACTORY_BAUD,
    start_time: backpack::START_TIME,
    replaced_older: false,
    commands: IN_BACKPACK,
    always_saved: Commands::NONE.with(&[Contrast, Brightness, ScrollOn, ScrollOff]),
    summaries: backpack::SUMMARIES,
    features: &[Backpack, PublishedFirmware, Splash, AnyRateOverUsb, IgnoresUnknownRate],
};

#[rustfmt::skip]
const IN_BACKPACK: Commands = IN_EVERY_DIALECT.with(&[
    SaveGlyph, LoadBank, Brightness, SaveBrightness, Colour, GpoOn, GpoOff, SaveGpo, Size, ReadBaud,
]);

impl Commands {
    const NONE: Self = Self(0);

    pub(crate) const fn has(self, id: Id) -> bool {
        (self.0 >> (id as u32)) & 1 == 1
    }

    const fn with(mut self, mut ids: &[Id]) -> Self {
        while let [id, rest @ ..] = ids {
            self.0 |= 1 << *id as u32;
            ids = rest;
        }
        self
    }

    const fn without(self, ids: &[Id]) -> Self {
        Self(self.0 & !Self::NONE.with(ids).0)
    }
}
