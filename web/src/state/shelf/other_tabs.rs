//! Sharing the storage with other tabs, none of which overwrites another's work unasked.

use std::mem::replace;

use perigee_browser::storage;

use super::{PREFIX, Shelf, put};
use crate::{
    state::{
        State,
        notices::{Notices, Topic},
    },
    store,
};

/// A tab writes the first as it opens, and any other answers with the second.
const HELLO: &str = "tab-opened";
const HERE: &str = "tab-present";

impl State {
    /// Tells other tabs of this one, and listens for theirs.
    pub(crate) fn watch_other_tabs(&mut self) {
        storage::on_foreign_change(|key| {
            if let Some(key) = key.strip_prefix(PREFIX).filter(|_| key != storage::Journal::KEY) {
                store::update(|state| state.hear_other_tab(key));
            }
        });
        signal(HELLO, &mut self.notices);
    }

    fn hear_other_tab(&mut self, key: &str) {
        if key == HELLO {
            signal(HERE, &mut self.notices);
        }
        if self.shelf.yielded {
            return;
        }
        if [HELLO, HERE].contains(&key) {
            let text = "Perigee is open in another tab too. Only one tab's work can be stored, and only one can use a port.";
            return self.notices.post(Topic::OtherTab, text);
        }
        self.shelf.yielded = true;
        self.notices.dismiss(Topic::OtherTab);
        self.notices.post(
            Topic::Conflict,
            "Another tab has changed the stored work, so changes here are not being stored.",
        );
        self.notices.offer("Load that tab's work", Self::load_other_tabs_work);
        self.notices.offer("Store this tab's work", Self::store_own_work);
    }

    fn load_other_tabs_work(&mut self) {
        self.reload_shelf();
        self.glyphs.replace(self.shelf.banks);
        self.replace_profile(self.shelf.profile.clone(), "the other tab's profile");
        self.replace_draft(self.shelf.draft.clone(), "the other tab's script");
    }

    /// The other tab's work passes through this one's editors, which leaves it under their undo.
    fn store_own_work(&mut self) {
        self.reload_shelf();
        let banks = replace(&mut self.glyphs.banks, self.shelf.banks);
        let profile = replace(&mut self.config.profile, self.shelf.profile.clone());
        let draft = replace(&mut self.work.draft, self.shelf.draft.clone());
        self.work.is_untouched = false;
        self.glyphs.replace(banks);
        self.replace_profile(profile, "this tab's");
        self.replace_draft(draft, "this tab's script");
    }

    /// The two tabs' earlier work is merged.
    fn reload_shelf(&mut self) {
        self.shelf = Shelf::load(&mut self.notices);
        let own = replace(&mut self.work.earlier, self.shelf.earlier.clone());
        self.work.earlier.extend(own.into_iter().filter(|link| !self.shelf.earlier.contains(link)));
    }
}

/// Other tabs hear only of values that change.
fn signal(key: &str, notices: &mut Notices) {
    let was_on = storage::get(&format!("{PREFIX}{key}")).is_some_and(|value| value == "1");
    put(key, if was_on { "0" } else { "1" }, notices);
}
