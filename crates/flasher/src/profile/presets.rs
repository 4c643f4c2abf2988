//! Profiles and keymaps that come built in.

use perigee_protocol::{Feature, Key, Keypad, Model, backpack, rate};

use super::{AutoRepeat, Keymap, Light, Pins, Profile, Replies, Setting, Startup};
use crate::Target;

impl Profile {
    /// What the factory profile cannot restore, for the person who chooses it.
    pub const FACTORY_NOTE: &str = "The factory's bar and digit shapes are unknown to us, so the custom characters are left alone unless you ask for Perigee's own shapes. The startup screen is our guess at the wording. Customer data and the serial number are kept.";

    /// The same for `model`, which may be a backpack.
    pub fn factory_note(model: &Model) -> &'static str {
        if model.has(Feature::Splash) {
            "What a new backpack holds is unpublished, so these are our guesses. Its built-in startup screen comes back."
        } else {
            Self::FACTORY_NOTE
        }
    }

    /// The settings that `model` leaves the factory with. See [`Self::FACTORY_NOTE`].
    pub fn factory(model: &'static Model) -> Self {
        if model.has(Feature::Splash) {
            return Self::factory_backpack(model);
        }
        let columns = usize::from(model.columns);
        let blank_rows = vec![String::new(); usize::from(model.rows / 2 - 1)];
        let greeting =
            model.greeting().map(|text| " ".repeat(columns.saturating_sub(text.len()) / 2) + text);
        let mut everything = Self {
            baud: Some(rate::FACTORY),
            i2c_address: Some(0x50),
            replies: Some(Replies::Serial),
            contrast: Some(128),
            brightness: Some(if model.has(Feature::Vfd) { 0 } else { u8::MAX }),
            backlight: Some(Light::On),
            colour: Some([u8::MAX; 3]),
            key_light: Some(Light::On),
            startup: Some(Startup { rows: [&blank_rows[..], &greeting].concat() }),
            keymap: Some(KeymapPreset::Factory.keymap(model)),
            debounce: Some(8),
            repeat: Some(AutoRepeat::Typematic),
            auto_transmit: Some(true),
            wrap: Some(true),
            scroll: Some(true),
            underline: Some(false),
            block: Some(false),
            gpos: Some(vec![Some(false); model.gpos.into()]),
            pins: Some(Pins::Keypad),
            lock: Some(Vec::new()),
            ..Self::default()
        };
        for &setting in Setting::ALL.iter().filter(|it| !it.is_on(model)) {
            everything.remove(setting);
        }
        everything.fitted_to(&Target::unverified(model, rate::FACTORY))
    }

    fn factory_backpack(model: &'static Model) -> Self {
        Self {
            model: Some(model.name.into()),
            baud: Some(backpack::FACTORY_BAUD),
            contrast: Some(backpack::FACTORY_CONTRAST),
            brightness: Some(u8::MAX),
            colour: Some([u8::MAX; 3]),
            startup: Some(Startup::from_cells(&[backpack::BUILT_IN_SPLASH], model)),
            scroll: Some(true),
            gpos: Some(vec![Some(true); model.gpos.into()]),
            ..Self::default()
        }
    }
}

/// A common way to label a keypad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeymapPreset {
    Factory,
    Phone,
    Hex,
    Arrows,
    /// The panel's seven keys, counted as they are read.
    Numbers,
}

impl KeymapPreset {
    /// The four of the first release. [`suiting`](Self::suiting) has those to offer.
    pub const ALL: [Self; 4] = [Self::Factory, Self::Phone, Self::Hex, Self::Arrows];

    /// Those that the model's keypad has the keys for.
    pub fn suiting(model: &Model) -> &'static [Self] {
        match model.keypad.places() {
            ..12 => &[Self::Factory, Self::Arrows, Self::Numbers],
            12..16 => &[Self::Factory, Self::Phone, Self::Arrows],
            _ => &Self::ALL,
        }
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Factory => "Factory",
            Self::Phone => "Phone",
            Self::Hex => "Hex",
            Self::Arrows => "Arrows",
            Self::Numbers => "Numbers",
        }
    }

    /// The preset from the top left of the model's keypad. Other keys keep their factory codes,
    /// unless the preset uses those.
    pub fn keymap(self, model: &Model) -> Keymap {
        let rows: &[&str] = match (self, model.keypad.rows, model.keypad.columns) {
            (Self::Factory, ..) => &[],
            (Self::Phone, 3, 4) => &["123*", "4560", "789#"],
            (Self::Phone, ..) => &["123A", "456B", "789C", "*0#D"],
            (Self::Hex, ..) => &["0123", "4567", "89AB", "CDEF"],
            // The 1U panel's right arrow is wired to the top row.
            (Self::Arrows, 3, 3) => &["MUR", "LE", "BD"],
            (Self::Numbers, ..) => &["125", "34", "67"],
            (Self::Arrows, ..) => &["MU", "LER", "BD"],
        };
        let labelled = |Key { row, column }| {
            rows.get(usize::from(row - 1))?.as_bytes().get(usize::from(column - 1)).copied()
        };
        let is_free = |code: &u8| !rows.iter().any(|row| row.as_bytes().contains(code));
        let mut spare = (b'!'..=b')').chain(b':'..=b'@').filter(is_free);
        let down: Vec<u8> = (model.keypad.keys().enumerate())
            .map(|(index, key)| {
                let factory = model.keypad.factory_code(index);
                labelled(key)
                    .or(Some(factory).filter(is_free))
                    .or_else(|| spare.next())
                    .unwrap_or(factory)
            })
            .collect();
        // The factory's offset would make a digit's release look like a letter's press.
        let release = |index| model.keypad.factory_code(index).wrapping_add(Keypad::KEY_UP_OFFSET);
        Keymap { up: (0..down.len()).map(release).collect(), down }
    }
}
