//! Having a few keys pressed, and comparing their codes with the keymap that was written.

use perigee_protocol::{Key, Keypad};

use super::Finding;
use crate::{
    Decision, Pins, Plan,
    help::{Answer, Help},
};

/// A keymap is stored by one command, so a few keys stand for all.
const KEYS_ASKED: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct KeyTrial {
    /// The keys that are still to be pressed, the next one first.
    waiting: Vec<MappedKey>,
    /// Codes that say nothing of the next key: releases, and repeats of the keys before it.
    ignored: Vec<u8>,
    has_heard_key: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct MappedKey {
    key: Key,
    code: u8,
    is_changed: bool,
}

/// Where a trial stands after a key has been heard or passed over.
pub(crate) enum Keystroke {
    GoOn,
    Proved,
    /// Every key was passed over.
    Unproved,
    Failed(Finding),
}

impl KeyTrial {
    /// `None` if the plan has no keymap that presses could prove, or leaves the display sending no keys.
    pub(crate) fn of(plan: &Plan) -> Option<Self> {
        let profile = &plan.profile;
        if profile.auto_transmit == Some(false) || profile.pins == Some(Pins::Gpo) {
            return None;
        }
        let keymap = profile.keymap.as_ref()?;
        let keypad = plan.target.model.keypad;
        let mut waiting = Vec::<MappedKey>::new();
        let mut ignored = Vec::new();
        let mut changes_releases = false;
        for (index, key) in keypad.keys().enumerate() {
            let factory = keypad.factory_code(index);
            let or_factory = |code: u8, factory| if code == u8::MAX { factory } else { code };
            let code = or_factory(keymap.down[index], factory);
            let factory_release = factory + Keypad::KEY_UP_OFFSET;
            let release = or_factory(keymap.up[index], factory_release);
            changes_releases |= release != factory_release;
            ignored.push(release);
            // A repeat of one key must not pass for the next.
            if keypad.is_fitted(key) && waiting.iter().all(|earlier| earlier.code != code) {
                waiting.push(MappedKey { key, code, is_changed: code != factory });
            }
        }
        // A key with its factory code proves nothing, unless the whole keymap is the factory's.
        if waiting.iter().any(|it| it.is_changed) {
            waiting.retain(|it| it.is_changed);
        } else if changes_releases {
            return None;
        }
        waiting.truncate(KEYS_ASKED);
        Some(Self { waiting, ignored, has_heard_key: false })
    }

    pub(crate) fn question(&self) -> Help {
        let answers = vec![
            Answer::deciding("It has no such key", Decision::PassCheck),
            Answer::deciding(
                "I pressed it, and nothing happened",
                Decision::FailCheck(Finding::SilentKey),
            ),
        ];
        let words = match self.waiting.len() {
            1 => "It is the last one.".into(),
            count => format!("There are {count} to press."),
        };
        let help = Help::saying("Press this key on the display", &words, answers);
        Help { key: self.waiting.first().map(|it| it.key), ..help }
    }

    pub(crate) fn hear(&mut self, sent: u8) -> Keystroke {
        match self.waiting.first() {
            Some(next) if next.code == sent => {
                self.has_heard_key = true;
                self.pass_over()
            }
            Some(next) if !self.ignored.contains(&sent) => {
                Keystroke::Failed(Finding::WrongKeyCode { wanted: next.code, sent })
            }
            _ => Keystroke::GoOn,
        }
    }

    /// Goes on to the next key.
    pub(crate) fn pass_over(&mut self) -> Keystroke {
        if !self.waiting.is_empty() {
            self.ignored.push(self.waiting.remove(0).code);
        }
        if !self.waiting.is_empty() {
            Keystroke::GoOn
        } else if self.has_heard_key {
            Keystroke::Proved
        } else {
            Keystroke::Unproved
        }
    }
}
