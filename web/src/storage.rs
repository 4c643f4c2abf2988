//! What survives a reload. Each part has its own key, and the `1` in the keys is the version.

mod formats;
#[cfg(test)]
pub(crate) mod tests;

use std::rc::Rc;

use perigee_browser::storage::{self, Journal, StorageError};
use perigee_flasher::Profile;
use perigee_script::link::Link;

use crate::{
    glyphs::Banks,
    script::{Earlier, Memories},
};

const PREFIX: &str = "perigee/1/";
/// A tab writes the first as it opens, and any other answers with the second.
const HELLO: &str = "tab-opened";
const HERE: &str = "tab-present";

/// Text under keys.
pub(crate) trait Storage {
    fn get(&self, key: &str) -> Option<String>;

    fn set(&self, key: &str, text: &str) -> Result<(), StorageError>;
}

/// The browser's.
pub(crate) struct LocalStorage;

/// All that is kept.
#[derive(Clone, PartialEq)]
pub(crate) struct Work {
    pub(crate) draft: Link,
    pub(crate) earlier: Earlier,
    pub(crate) memories: Memories,
    pub(crate) profile: Profile,
    pub(crate) previous_profile: Profile,
    pub(crate) banks: Banks,
    pub(crate) leds_inverted: bool,
}

/// Keeps the storage equal to this tab's work, but never overwrites another tab's unasked.
#[derive(Clone)]
pub(crate) struct Keeper {
    shelf: Shelf,
    /// What the storage is known to hold.
    work: Work,
    has_yielded: bool,
}

/// What another tab has done.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum OtherTab {
    IsOpen,
    HasStoredWork,
}

/// The storage under our prefix, and the latest trouble with it.
#[derive(Clone)]
struct Shelf {
    storage: Rc<dyn Storage>,
    trouble: Option<String>,
}

impl Keeper {
    pub(crate) fn load(storage: Rc<dyn Storage>) -> Self {
        let mut shelf = Shelf { storage, trouble: None };
        Self { work: Work::load(&mut shelf), shelf, has_yielded: false }
    }

    pub(crate) fn work(&self) -> &Work {
        &self.work
    }

    /// Stores whatever has changed.
    pub(crate) fn store(&mut self, work: &Work) {
        if !self.has_yielded {
            self.work.update(work, &mut self.shelf);
        }
    }

    /// Reads the storage again, after which it may be written to again.
    pub(crate) fn reload(&mut self) {
        self.work = Work::load(&mut self.shelf);
        self.has_yielded = false;
    }

    pub(crate) fn has_trouble(&self) -> bool {
        self.shelf.trouble.is_some()
    }

    /// What has gone wrong since the last call, in words for the person.
    pub(crate) fn take_trouble(&mut self) -> Option<String> {
        self.shelf.trouble.take()
    }

    /// Tells other tabs of this one.
    pub(crate) fn greet(&mut self) {
        self.shelf.signal(HELLO);
    }

    /// Takes note that another tab has changed `key`. Returns what that means, if it is news.
    pub(crate) fn hear(&mut self, key: &str) -> Option<OtherTab> {
        if key == Journal::KEY {
            return None;
        }
        let own = key.strip_prefix(PREFIX)?;
        if own == HELLO {
            self.shelf.signal(HERE);
        }
        if self.has_yielded {
            return None;
        }
        if own == HELLO || own == HERE {
            return Some(OtherTab::IsOpen);
        }
        self.has_yielded = true;
        Some(OtherTab::HasStoredWork)
    }
}

impl Shelf {
    /// What cannot be read is set aside, since the next change would overwrite it.
    fn fetch<T>(&mut self, key: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
        let text = self.storage.get(&format!("{PREFIX}{key}"))?;
        let value = parse(&text);
        if value.is_none() && self.put(&format!("unreadable/{key}"), &text) {
            self.trouble = Some(format!(
                "The stored {key} could not be read. It is set aside in this site's storage, as {PREFIX}unreadable/{key}."
            ));
        }
        value
    }

    /// Returns whether the storage took it.
    fn put(&mut self, key: &str, text: &str) -> bool {
        let Err(error) = self.storage.set(&format!("{PREFIX}{key}"), text) else { return true };
        let cause = if error == StorageError::Full { "is full" } else { "is blocked" };
        self.trouble = Some(format!(
            "This site's storage {cause}, so your work will not survive a reload. Save it as a file, or copy a link."
        ));
        false
    }

    /// Other tabs hear only of values that change.
    fn signal(&mut self, key: &str) {
        let was_on = self.storage.get(&format!("{PREFIX}{key}")).is_some_and(|value| value == "1");
        self.put(key, if was_on { "0" } else { "1" });
    }
}

impl Storage for LocalStorage {
    fn get(&self, key: &str) -> Option<String> {
        storage::get(key)
    }

    fn set(&self, key: &str, text: &str) -> Result<(), StorageError> {
        storage::set(key, text)
    }
}
