//! Text that survives a reload.

use std::cell::RefCell;

use perigee_flasher::JournalStore;
use wasm_bindgen::JsCast;
use web_sys::{Storage, StorageEvent};

use crate::page;

/// Why text could not be kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StorageError {
    Blocked,
    Full,
}

pub fn get(key: &str) -> Option<String> {
    storage().ok()?.get_item(key).ok()?
}

pub fn set(key: &str, text: &str) -> Result<(), StorageError> {
    storage()?.set_item(key, text).map_err(|_| StorageError::Full)
}

/// Calls `listener` with the key whenever another tab changes a value.
pub fn on_foreign_change(listener: impl Fn(&str) + 'static) {
    page::listen("storage", move |event| {
        if let Some(key) = event.dyn_ref().and_then(StorageEvent::key) {
            listener(&key);
        }
    });
}

/// The journal of this site's serial ports. A browser does not tell its ports apart, so they share one.
pub struct Journal;

impl Journal {
    pub const KEY: &str = "perigee/1/journal";
}

thread_local! {
    /// The journal, while the storage will not take it.
    static UNSTORED: RefCell<Option<String>> = const { RefCell::new(None) };
}

impl JournalStore for Journal {
    fn load(&self) -> Option<String> {
        UNSTORED.with_borrow(Clone::clone).or_else(|| get(Self::KEY))
    }

    fn save(&self, text: &str) {
        let is_stored = set(Self::KEY, text).is_ok();
        UNSTORED.set(if is_stored { None } else { Some(text.into()) });
    }
}

fn storage() -> Result<Storage, StorageError> {
    web_sys::window().and_then(|window| window.local_storage().ok()?).ok_or(StorageError::Blocked)
}
