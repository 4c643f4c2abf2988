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
    DefineGlyph, BacklightOn, BacklightOff, Contrast, SaveContrast, SaveStartup,
]);

#[rustfmt::skip]
pub(crate) const IN_ALL_OF_MATRIX_ORBITALS: Commands = IN_EVERY_DIALECT.with(&[
    InitHorizontalBars, HorizontalBar, InitWideBars, InitNarrowBars, VerticalBar, VfdBrightness,
    AutoTransmitOn, AutoTransmitOff, Poll, ClearKeys, Debounce, RepeatMode, RepeatOff,
    ReadVersion, ReadType,
]);

const IN_BOTH_FAMILIES: Commands = IN_ALL_OF_MATRIX_ORBITALS.with(&[
    InitLargeDigits,
    LargeDigit,
    SaveVfdBrightness,
    Baud,
    I2cAddress,
]);

/// The firmware of four of the five manuals.
pub(crate) const NEWER: Dialect = Dialect {
    maker: "Matrix Orbital",
    factory_baud: rate::FACTORY,
    // No manual says.
    start_time: Duration::from_millis(500),
    commands: IN_NEWER,
    always_saved: Commands::NONE,
    summaries: &[],
    features: &[Answers, ManualOverride],
};

#[rustfmt::skip]
const IN_NEWER: Commands = IN_BOTH_FAMILIES.with(&[
    WrapOn, WrapOff, SaveGlyph, SaveStartupGlyph, LoadBank, InitMediumDigits, MediumDigit,
    Brightness, SaveBrightness, SaveColour, KeyLightOff, KeyLight, SaveKeyLight,
    GpoOn, GpoOff, SaveGpo, Pins, SaveKeymap,
    Remember, SetLock, SaveLock, SaveData, ReadData, BaudDivisor, Replies, Reset,
    OneWireSearch, OneWireTransfer,
]);

/// The firmware of the LK404-55's manual, and of the older models that have one output.
pub(crate) const OLDER: Dialect = Dialect {
    commands: IN_BOTH_FAMILIES.with(&[OutputOn, OutputOff, SaveSerial, ReadSerial]),
    ..NEWER
};

pub(crate) const OLDER_LCD4041: Dialect =
    Dialect { commands: OLDER.commands.with(&[FlowControlOn, FlowControlOff]), ..OLDER };

/// That of the older models with a keypad, by their later manuals. The earlier ones lack `remember`.
pub(crate) const OLDER_KEYED: Dialect = Dialect {
    commands: IN_OLDER_KEYED,
    features: &[Answers, ManualOverride, I2cKeys, MayLackRemember],
    ..OLDER
};

#[rustfmt::skip]
const IN_OLDER_KEYED: Commands = IN_BOTH_FAMILIES.without(&[SaveVfdBrightness]).with(&[
    WrapOn, WrapOff, GpoOn, GpoOff, Remember, SaveSerial, ReadSerial, FlowControlOn, FlowControlOff,
]);

pub(crate) const OLDER_VK202: Dialect = Dialect {
    summaries: &[(VfdBrightness, "Sets the brightness, from 0 (dim) to 3 (bright).")],
    features: &[Answers, ManualOverride, I2cKeys, MayLackRemember, RisingBrightness],
    ..OLDER_KEYED
};

/// The `-24-USB` models. They drive fans with the opcodes of the glyph banks, and their rate is fixed.
pub(crate) const BAY_INSERT: Dialect = Dialect {
    commands: IN_BAY_INSERT,
    features: &[Answers, ManualOverride, BayInsert, NoKeymap],
    ..NEWER
};

#[rustfmt::skip]
const IN_BAY_INSERT: Commands = IN_ALL_OF_MATRIX_ORBITALS.with(&[
    WrapOn, WrapOff, SaveStartupGlyph, Brightness, SaveBrightness,
    GpoOn, GpoOff, Fan, SaveFan, ReadFan,
    Remember, SaveSerial, ReadSerial, FlowControlOn, FlowControlOff, OneWireSearch, OneWireTransfer,
]);

/// Adafruit's, from its published firmware.
pub(crate) const BACKPACK: Dialect = Dialect {
    maker: "Adafruit",
    factory_baud: backpack::FACTORY_BAUD,
    start_time: backpack::START_TIME,
    commands: IN_BACKPACK,
    always_saved: Commands::NONE.with(&[Contrast, Brightness, ScrollOn, ScrollOff]),
    summaries: backpack::SUMMARIES,
    features: &[Backpack, PublishedFirmware, Splash, AnyRateOverUsb, IgnoresUnknownRate],
};

#[rustfmt::skip]
const IN_BACKPACK: Commands = IN_EVERY_DIALECT.with(&[
    SaveGlyph, LoadBank, Brightness, SaveBrightness, Colour, GpoOn, GpoOff, SaveGpo,
    Size, Baud, ReadBaud,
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
