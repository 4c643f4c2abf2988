//! Text that survives a reload.

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Storage, StorageEvent};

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
pub fn on_foreign_change(listener: impl Fn(&str) + 'static) -> Option<EventListener> {
    Some(EventListener::new(web_sys::window()?.as_ref(), "storage", move |event| {
        event.dyn_ref().and_then(StorageEvent::key).inspect(|key| listener(key));
    }))
}

fn storage() -> Result<Storage, StorageError> {
    web_sys::window().and_then(|window| window.local_storage().ok()?).ok_or(StorageError::Blocked)
}
