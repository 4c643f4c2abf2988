//! Each part of the work, as text under its key.

use perigee_emulator::Memory;
use perigee_flasher::Profile;
use perigee_protocol::{Family, Hex, Model, glyph::FULL_ROW};
use perigee_script::link::Link;

use super::{Shelf, Work};
use crate::{
    glyphs::{self, Banks},
    script::{self, Earlier, Memories},
};

impl Work {
    pub(super) fn load(shelf: &mut Shelf) -> Self {
        let profile = |text: &str| Profile::from_json(text).ok();
        let links = |text: &str| text.lines().map(|line| Link::parse(line).ok()).collect();
        let memories = load_memories(shelf);
        Self {
            draft: shelf
                .fetch("script", |text| Link::parse(text).ok())
                .unwrap_or_else(script::welcome),
            earlier: shelf.fetch("earlier", links).unwrap_or_default(),
            memories,
            profile: shelf.fetch("profile", profile).unwrap_or_default(),
            previous_profile: shelf.fetch("previous-profile", profile).unwrap_or_default(),
            banks: shelf.fetch("glyphs", parse_banks).unwrap_or_else(glyphs::first_banks),
            leds_inverted: shelf
                .fetch("leds-inverted", |text| text.parse().ok())
                .unwrap_or_default(),
        }
    }

    /// Stores each part of `new` that differs, and takes it over once it is stored.
    pub(super) fn update(&mut self, new: &Self, shelf: &mut Shelf) {
        let lines =
            |links: &Earlier| links.iter().map(Link::to_string).collect::<Vec<_>>().join("\n");
        // Earlier work goes first, so that a replaced script is never in neither place.
        if shelf.update("earlier", &mut self.earlier, &new.earlier, lines) {
            shelf.update("script", &mut self.draft, &new.draft, Link::to_string);
        }
        shelf.update(
            "previous-profile",
            &mut self.previous_profile,
            &new.previous_profile,
            Profile::to_json,
        );
        shelf.update("profile", &mut self.profile, &new.profile, Profile::to_json);
        shelf.update("glyphs", &mut self.banks, &new.banks, |it| {
            Hex(it.as_flattened().as_flattened()).to_string()
        });
        shelf.update("leds-inverted", &mut self.leds_inverted, &new.leds_inverted, bool::to_string);

        let mut changed =
            new.memories.iter().filter(|(model, memory)| self.memories.of(model) != **memory);
        if changed.all(|(model, memory)| shelf.put(&memory_key(model), &memory.to_file(model))) {
            self.memories = new.memories.clone();
        }
    }
}

impl Shelf {
    /// Returns whether the storage now holds `new`.
    fn update<T: Clone + PartialEq>(
        &mut self,
        key: &str,
        stored: &mut T,
        new: &T,
        text: impl Fn(&T) -> String,
    ) -> bool {
        if stored != new && self.put(key, &text(new)) {
            stored.clone_from(new);
        }
        stored == new
    }
}

fn load_memories(shelf: &mut Shelf) -> Memories {
    let mut memories = Memories::default();
    for model in Model::all() {
        for family in [Family::Newer, Family::Older] {
            let Some(model) = model.with_firmware(family) else { continue };
            let parse = |text: &str| Memory::from_file(text, model).ok();
            if let Some(memory) = shelf.fetch(&memory_key(model), parse) {
                memories.set(model, memory);
            }
        }
    }
    memories
}

fn memory_key(model: &Model) -> String {
    let family = if model.family == Family::Older { "older" } else { "newer" };
    format!("memory/{}/{family}", model.name)
}

fn parse_banks(text: &str) -> Option<Banks> {
    let mut banks = Banks::default();
    let mut bytes = text.split_ascii_whitespace();
    for row in banks.as_flattened_mut().as_flattened_mut() {
        *row = u8::from_str_radix(bytes.next()?, 16).ok()? & FULL_ROW;
    }
    bytes.next().is_none().then_some(banks)
}
