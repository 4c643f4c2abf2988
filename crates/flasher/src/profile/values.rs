//! The words that a profile's values can be, in any letter case.

use std::fmt;

use perigee_protocol::Lock;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

macro_rules! words {
    ($($(#[$meta:meta])* $visibility:vis enum $name:ident { $($(#[$own:meta])* $variant:ident = $word:literal),+ })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name { $($(#[$own])* $variant),+ }

        impl $name {
            $visibility const ALL: &[Self] = &[$(Self::$variant),+];
            /// How a profile writes each of [`ALL`](Self::ALL).
            $visibility const WORDS: &[&str] = &[$($word),+];
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(Self::WORDS[*self as usize])
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Ok(Self::ALL[position(&String::deserialize(deserializer)?, Self::WORDS)?])
            }
        }
    )*};
}

words! {
    #[derive(Default)]
    pub(crate) enum Format { #[default] First = "perigee-profile/1" }

    /// Where replies and keys go.
    pub enum Replies { Serial = "serial", I2c = "i2c" }

    /// What a held key does.
    pub enum AutoRepeat { Typematic = "typematic", UpDown = "up-down", Off = "off" }

    /// What shared pins serve.
    pub enum Pins { Keypad = "keypad", Gpo = "gpo" }

    /// One of the locks.
    pub enum LockName { Address = "address", Settings = "settings", Commands = "commands", Display = "display" }
}

impl LockName {
    pub(crate) fn combined(names: &[Self]) -> Lock {
        names.iter().fold(Lock::NONE, |lock, name| lock | Lock::NAMED[*name as usize].1)
    }
}

/// `"off"`, `"on"`, or a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Light {
    Off,
    On,
    At(u8),
}

impl Serialize for Light {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Off => serializer.serialize_str("off"),
            Self::On => serializer.serialize_str("on"),
            Self::At(number) => serializer.serialize_u8(number),
        }
    }
}

impl<'de> Deserialize<'de> for Light {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(LightVisitor)
    }
}

struct LightVisitor;

impl de::Visitor<'_> for LightVisitor {
    type Value = Light;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(r#""off", "on" or a number from 0 to 255"#)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Light, E> {
        u8::try_from(number)
            .map(Light::At)
            .map_err(|_| E::invalid_value(de::Unexpected::Unsigned(number), &self))
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Light, E> {
        Ok([Light::Off, Light::On][position(word, &["off", "on"])?])
    }
}

fn position<E: de::Error>(word: &str, words: &'static [&str]) -> Result<usize, E> {
    words
        .iter()
        .position(|it| it.eq_ignore_ascii_case(word.trim()))
        .ok_or_else(|| E::unknown_variant(word, words))
}
