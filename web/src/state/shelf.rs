//! What survives a reload. Each part has its own key, and the `1` in the keys is the version.

mod other_tabs;

use perigee_browser::storage::{self, StorageError};
use perigee_emulator::Memory;
use perigee_flasher::Profile;
use perigee_protocol::{Family, Hex, Model, glyph::FULL_ROW};
use perigee_script::{input::Radix, link::Link};

use super::{
    State,
    glyphs::{self, Banks},
    notices::{Notices, Topic},
};
use crate::examples;

const PREFIX: &str = "perigee/1/";

/// What the storage is known to hold.
pub(super) struct Shelf {
    pub(super) draft: Link,
    pub(super) earlier: Vec<Link>,
    pub(super) profile: Profile,
    pub(super) previous_profile: Profile,
    pub(super) banks: Banks,
    pub(super) leds_inverted: bool,
    /// Another tab has stored its work, which this one must not overwrite unasked.
    yielded: bool,
}

impl Shelf {
    pub(super) fn load(notices: &mut Notices) -> Self {
        let welcome = || Link::new(Model::DEFAULT, examples::welcome(Model::DEFAULT).into());
        let profile = |text: &str| Profile::from_json(text).ok();
        let links = |text: &str| text.lines().map(|line| Link::parse(line).ok()).collect();
        Self {
            draft: fetch("script", notices, |text| Link::parse(text).ok()).unwrap_or_else(welcome),
            earlier: fetch("earlier", notices, links).unwrap_or_default(),
            profile: fetch("profile", notices, profile).unwrap_or_default(),
            previous_profile: fetch("previous-profile", notices, profile).unwrap_or_default(),
            banks: fetch("glyphs", notices, parse_banks).unwrap_or_else(glyphs::first_banks),
            leds_inverted: fetch("leds-inverted", notices, |text| text.parse().ok())
                .unwrap_or_default(),
            yielded: false,
        }
    }
}

impl State {
    /// Stores whatever has changed.
    pub(super) fn keep(&mut self) {
        let Self { shelf, work, notices, .. } = self;
        if shelf.yielded {
            return;
        }
        // Earlier work goes first, so that a replaced script is never in neither place.
        let lines =
            |links: &Vec<Link>| links.iter().map(Link::to_string).collect::<Vec<_>>().join("\n");
        if keep("earlier", &work.earlier, &mut shelf.earlier, notices, lines) {
            keep("script", &work.draft, &mut shelf.draft, notices, Link::to_string);
        }
        keep(
            "previous-profile",
            &self.config.previous,
            &mut shelf.previous_profile,
            notices,
            Profile::to_json,
        );
        keep("profile", &self.config.profile, &mut shelf.profile, notices, Profile::to_json);
        keep("glyphs", &self.glyphs.banks, &mut shelf.banks, notices, |it| {
            Hex(it.as_flattened().as_flattened()).to_string()
        });
        keep(
            "leds-inverted",
            &self.leds_inverted,
            &mut shelf.leds_inverted,
            notices,
            bool::to_string,
        );
    }

    pub(super) fn has_unstored_work(&self) -> bool {
        let Self { shelf, work, config, glyphs, .. } = self;
        (&shelf.draft, &shelf.profile, &shelf.banks)
            != (&work.draft, &config.profile, &glyphs.banks)
    }

    pub(super) fn load_memory(&mut self) {
        let model = self.model();
        let memory = fetch(&memory_key(model), &mut self.notices, |text| {
            Memory::from_file(text, model).ok()
        });
        self.work.memory = memory.unwrap_or_else(|| Memory::factory(model));
        self.work.restart();
    }

    pub(super) fn keep_memory(&mut self) {
        if !self.shelf.yielded {
            put(
                &memory_key(self.model()),
                &self.work.memory.to_file(self.model()),
                &mut self.notices,
            );
        }
    }
}

fn memory_key(model: &Model) -> String {
    format!(
        "memory/{}/{}",
        model.name,
        if model.family == Family::Older { "older" } else { "newer" }
    )
}

fn parse_banks(text: &str) -> Option<Banks> {
    let bytes =
        perigee_script::input::read(text, Model::DEFAULT, Some(Radix::Hex)).ok()?.script.bytes();
    let mut banks = Banks::default();
    let rows = banks.as_flattened_mut().as_flattened_mut();
    (rows.len() == bytes.len())
        .then(|| rows.iter_mut().zip(bytes).for_each(|(row, byte)| *row = byte & FULL_ROW))?;
    Some(banks)
}

/// What cannot be read is set aside, since the next change would overwrite it.
fn fetch<T>(key: &str, notices: &mut Notices, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let text = storage::get(&format!("{PREFIX}{key}"))?;
    let value = parse(&text);
    if value.is_none() && put(&format!("unreadable/{key}"), &text, notices) {
        notices.post(Topic::Storage, format!("The stored {key} could not be read. It is set aside in this site's storage, as {PREFIX}unreadable/{key}."));
    }
    value
}

/// Returns whether the storage now holds `value`.
fn keep<T: Clone + PartialEq>(
    key: &str,
    value: &T,
    kept: &mut T,
    notices: &mut Notices,
    text: impl Fn(&T) -> String,
) -> bool {
    if value != kept && put(key, &text(value), notices) {
        kept.clone_from(value);
    }
    value == kept
}

fn put(key: &str, text: &str, notices: &mut Notices) -> bool {
    let Err(error) = storage::set(&format!("{PREFIX}{key}"), text) else { return true };
    let cause = if error == StorageError::Full { "is full" } else { "is blocked" };
    notices.post(Topic::Storage, format!("This site's storage {cause}, so your work will not survive a reload. Save it as a file, or copy a link."));
    false
}
