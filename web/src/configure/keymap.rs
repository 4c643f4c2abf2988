//! Which key is being edited, and which key a connected display says was pressed.

use perigee_flasher::{Keymap, KeymapPreset, Profile};
use perigee_protocol::{Command, Model, Step};

use super::preview::encoded;
use crate::{
    module::key_name,
    request::{Effect, Request},
};

#[derive(Clone, Debug, Default)]
pub(super) struct KeyPicker {
    picked: usize,
    /// Whether keys from the display pick themselves, and are reported.
    is_testing: bool,
    heard: Option<u8>,
    /// The keymap last written to this display.
    written: Option<Keymap>,
}

/// The two moments at which a key can send a code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Edge {
    Press,
    Release,
}

impl Edge {
    pub(super) const fn codes(self, keymap: &mut Keymap) -> &mut Vec<u8> {
        match self {
            Self::Press => &mut keymap.down,
            Self::Release => &mut keymap.up,
        }
    }
}

impl KeyPicker {
    pub(super) const fn picked(&self) -> usize {
        self.picked
    }

    pub(super) const fn is_testing(&self) -> bool {
        self.is_testing
    }

    pub(super) const fn pick(&mut self, index: usize) {
        self.picked = index;
    }

    pub(super) fn note_written(&mut self, keymap: Option<Keymap>) {
        self.written = keymap;
    }

    /// A display that keeps its keys for polling must be told to send them.
    pub(super) fn test(&mut self, is_testing: bool, model: &'static Model) -> Option<Request> {
        self.is_testing = is_testing;
        self.heard = None;
        if !is_testing {
            return None;
        }
        let send_keys = Step::Send(encoded([Command::AutoTransmitOn], model));
        Some(Effect::Show([send_keys].into()).into())
    }

    pub(super) fn hear(&mut self, bytes: &[u8], model: &Model) {
        if self.is_testing {
            let last_press = bytes.iter().rfind(|&&code| self.key_with(code, model).is_some());
            self.heard = last_press.or(bytes.last()).copied();
            if let Some(code) = self.heard
                && let Some(index) = self.key_with(code, model)
            {
                self.picked = index;
            }
        }
    }

    /// What the test has to say.
    pub(super) fn remark(&self, model: &Model) -> String {
        let Some(code) = self.heard else {
            return if self.is_testing { "Press a key on the display." } else { "" }.into();
        };
        let sent = if code.is_ascii_graphic() {
            format!("“{}” (hex {code:02X})", char::from(code))
        } else {
            format!("hex {code:02X}")
        };
        match self.key_with(code, model).and_then(|index| model.keypad.keys().nth(index)) {
            Some(key) => format!("{} sent {sent}.", key_name(model, key)),
            None => format!(
                "The display sent {sent}: a release, or a code from a keymap written earlier."
            ),
        }
    }

    /// The place of the key that sends `code`, as far as the display's keymap is known.
    fn key_with(&self, code: u8, model: &Model) -> Option<usize> {
        let written = |index: usize| {
            self.written.as_ref()?.down.get(index).copied().filter(|&it| it != u8::MAX)
        };
        (0..model.keypad.places())
            .find(|&index| written(index).unwrap_or(model.keypad.factory_code(index)) == code)
    }
}

/// The profile's keymap if it fits, and otherwise the factory's.
pub(super) fn shown(profile: &Profile, model: &Model) -> Keymap {
    let places = model.keypad.places();
    let fits = |keymap: &Keymap| keymap.down.len() == places && keymap.up.len() == places;
    profile.keymap.clone().filter(fits).unwrap_or_else(|| KeymapPreset::Factory.keymap(model))
}

/// One character, or two hex digits.
pub(super) fn parse_code(text: &str) -> Option<u8> {
    match text.as_bytes() {
        &[character] => Some(character),
        _ => u8::from_str_radix(text.trim().strip_prefix("0x").unwrap_or(text.trim()), 16).ok(),
    }
}
