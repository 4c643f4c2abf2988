//! What must outlive a closed tab or a killed process.

use std::{cell::RefCell, rc::Rc};

use perigee_protocol::rate;
use serde::{Deserialize, Serialize};

use crate::{Found, Remedy, Target};

/// Somewhere to keep one port's journal, as text.
pub trait JournalStore {
    fn load(&self) -> Option<String>;

    fn save(&self, text: &str);
}

/// Keeps it only for as long as a clone lives, which suits a simulated display.
impl JournalStore for Rc<RefCell<Option<String>>> {
    fn load(&self) -> Option<String> {
        self.borrow().clone()
    }

    fn save(&self, text: &str) {
        self.replace(Some(text.into()));
    }
}

/// The unfinished business of a port.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Journal {
    format: Format,
    /// A write has begun, and has not been seen to end between two commands.
    #[serde(rename = "cut_short")]
    pub(super) may_be_cut_short: bool,
    /// A rescue whose effect has not been stored yet.
    pub(super) rescue: Option<Rescue>,
    /// The write-once numbers that have been given.
    pub(super) serial_numbers: Vec<u16>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
enum Format {
    #[default]
    #[serde(rename = "perigee-journal/1")]
    First,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Rescue {
    pub(super) remedy: Remedy,
    /// The type byte of the rescued display; `None` until one answers.
    pub(super) type_byte: Option<u8>,
}

impl Journal {
    /// A journal that cannot be read is treated as telling of a write that was cut short.
    pub(crate) fn load(store: &dyn JournalStore) -> Self {
        let Some(text) = store.load() else { return Self::default() };
        serde_json::from_str(&text).unwrap_or(Self { may_be_cut_short: true, ..Self::default() })
    }

    pub(crate) fn save(&self, store: &dyn JournalStore) {
        // Words and whole numbers always serialise.
        store.save(&serde_json::to_string(self).unwrap_or_default());
    }

    /// A remedy's effect may outlast a search that it did not end, and the port too.
    pub(super) fn note_remedy(&mut self, remedy: Remedy) {
        if remedy != Remedy::Scan {
            let remedy = self.rescue.map_or(remedy, |earlier| earlier.remedy.max(remedy));
            self.rescue = Some(Rescue { remedy, type_byte: None });
        }
    }

    /// From now on the rescue is that display's. One that was another type's is dropped.
    pub(super) fn tie_rescue_to(&mut self, found: &Found) {
        let Some(Rescue { mut remedy, type_byte }) = self.rescue.take() else { return };
        if type_byte.is_some_and(|own| own != found.type_byte) {
            return;
        }
        // A display at another rate is not under the override, whatever was tried.
        if remedy == Remedy::Override && found.baud != rate::FACTORY {
            remedy = Remedy::PowerCycle;
        }
        self.rescue = Some(Rescue { remedy, type_byte: Some(found.type_byte) });
    }

    pub(super) fn note_serial_number(&mut self, number: u16) {
        if !self.serial_numbers.contains(&number) {
            self.serial_numbers.push(number);
        }
    }

    /// A display may be given its own number again, but not another's.
    pub(super) fn is_repeat(&self, number: u16, target: &Target) -> bool {
        let own = target.found.as_ref().and_then(|found| found.data.as_deref());
        self.serial_numbers.contains(&number) && own != Some(&number.to_be_bytes())
    }
}
