use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
};

use super::*;

/// A browser's storage, without the browser.
#[derive(Default)]
pub(crate) struct Table {
    pub(crate) entries: RefCell<BTreeMap<String, String>>,
    pub(crate) is_full: Cell<bool>,
}

impl Storage for Table {
    fn get(&self, key: &str) -> Option<String> {
        self.entries.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, text: &str) -> Result<(), StorageError> {
        if self.is_full.get() {
            return Err(StorageError::Full);
        }
        self.entries.borrow_mut().insert(key.into(), text.into());
        Ok(())
    }
}

#[test]
fn the_first_version_opens_whole() {
    let entries =
        serde_json::from_str(include_str!("../../../tests/fixtures/storage-1.json")).unwrap();
    let mut keeper = Keeper::load(Rc::new(Table { entries, ..Table::default() }));
    assert_eq!(keeper.take_trouble(), None);
    let work = keeper.work();
    assert_eq!((&*work.draft.script, &*work.earlier[0].script), ("\"Hi\"", "\"older\""));
    assert_eq!(
        (work.profile.contrast, work.banks[0][0], work.leds_inverted),
        (Some(140), [1, 2, 3, 4, 5, 6, 7, 8], true)
    );
    assert!(work.memories.of(work.draft.model).startup.starts_with(b"Kept"));
}

#[test]
fn what_cannot_be_read_is_set_aside() {
    let table = Rc::new(Table::default());
    table.set("perigee/1/script", "garbage").unwrap();
    assert!(Keeper::load(table.clone()).take_trouble().unwrap().contains("could not be read"));
    assert_eq!(table.get("perigee/1/unreadable/script").unwrap(), "garbage");
}

#[test]
fn only_work_stored_by_another_tab_stops_this_one_from_storing() {
    let mut keeper = Keeper::load(Rc::new(Table::default()));
    assert_eq!(keeper.hear(Journal::KEY), None);
    assert_eq!(keeper.hear("perigee/1/tab-opened"), Some(OtherTab::IsOpen));
    assert_eq!(keeper.hear("perigee/1/script"), Some(OtherTab::HasStoredWork));
    keeper.store(&Work { leds_inverted: true, ..keeper.work().clone() });
    assert!(!keeper.work().leds_inverted);
}
