//! The glass's editor, at work on the profile's startup screen.

use perigee_flasher::{Profile, Setting, Startup, StoredGlyph};
use perigee_protocol::{Glyph, Model};
use yew::prelude::*;

use super::{Action, Configure, panel::Props};
use crate::{
    module::{
        Marks, Pad,
        editor::{self, BLANK, Edit, Edited, Editor, Outcome, Sight, Surface, Thing, Tools},
    },
    place::ConfigurePage,
    ui::{Change, Direction, History},
};

/// A profile's startup screen, with the glyphs of bank 0.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct StartupScreen {
    model: &'static Model,
    pub(super) cells: Vec<u8>,
    pub(super) glyphs: [Option<Glyph>; 8],
    /// The profile has more than these cells show.
    is_cut: bool,
}

#[derive(Clone, Default)]
pub(super) struct ScreenEditor {
    pub(super) editor: Editor,
    history: History<Profile>,
}

impl StartupScreen {
    /// Blank if the profile has none. What does not fit is cut off, or shown as `?`.
    pub(super) fn of(profile: &Profile, model: &'static Model) -> Self {
        let cells = vec![BLANK; model.cells()];
        let mut screen = Self { model, cells, glyphs: [None; 8], is_cut: false };
        let columns = usize::from(model.columns);
        for (row, text) in profile.startup.iter().flat_map(|startup| &startup.rows).enumerate() {
            for (column, (_, code)) in model.rom.cells(text).enumerate() {
                let cell =
                    screen.cells.get_mut(row * columns + column).filter(|_| column < columns);
                screen.is_cut |= code.is_err() || cell.is_none() && code != Ok(BLANK);
                if let Some(cell) = cell {
                    *cell = code.unwrap_or(b'?');
                }
            }
        }
        for glyph in profile.glyphs.iter().flatten().filter(|glyph| glyph.bank == 0) {
            if let Some(slot) = screen.glyphs.get_mut(usize::from(glyph.slot)) {
                *slot = Some(glyph.rows);
            }
        }
        screen
    }

    fn is_shown(&self, slot: u8) -> bool {
        self.cells.iter().any(|&code| code < 0x10 && code % 8 == slot)
    }

    fn put_in(&self, profile: &mut Profile) {
        profile.startup = Some(Startup::from_cells(&self.cells, self.model));
        let own = (0..)
            .zip(self.glyphs)
            .filter_map(|(slot, rows)| Some(StoredGlyph { bank: 0, slot, rows: rows? }));
        let others = profile.glyphs.iter().flatten().filter(|glyph| glyph.bank != 0).copied();
        let glyphs = Vec::from_iter(own.chain(others));
        profile.glyphs = if glyphs.is_empty() { None } else { Some(glyphs) };
    }
}

impl Surface for StartupScreen {
    fn sight(&self) -> Sight {
        let model = self.model;
        // A glyph that is stored may be meant for the host, though the screen does not show it.
        let glyphs = self.glyphs.map(Option::unwrap_or_default);
        let is_free = |&slot: &u8| !self.is_shown(slot) && glyphs[usize::from(slot)] == [0; 8];
        let mut free_slots = Vec::from_iter((0..8).filter(is_free));
        let shortage = if Startup::can_have_glyphs(model) {
            "All eight are in use. Delete one from the screen, or put back the profile's glyphs."
                .into()
        } else {
            free_slots.clear();
            format!("The {model} has no glyphs at power-up, so its startup screen is text only.")
        };
        Sight {
            model,
            cells: self.cells.clone(),
            writable: self.cells.len(),
            glyphs,
            free_slots,
            shortage,
            figures: Vec::new(),
            values: Vec::new(),
        }
    }

    fn write(&mut self, cell: usize, code: u8) -> Edited {
        self.cells[cell] = code;
        Ok(())
    }

    fn define(&mut self, slot: u8, dots: Glyph) -> Edited {
        self.glyphs[usize::from(slot)] = Some(dots);
        Ok(())
    }

    fn release(&mut self, thing: &Thing) {
        for slot in thing.slots() {
            if !self.is_shown(slot) {
                self.glyphs[usize::from(slot)] = None;
            }
        }
    }
}

impl ScreenEditor {
    pub(super) fn reduce(&mut self, edit: &Edit, profile: &mut Profile, model: &'static Model) {
        let mut screen = StartupScreen::of(profile, model);
        if let Some(direction) = edit.travel() {
            if let Some(other) = self.history.travel(direction, |_| profile.clone()) {
                profile.copy(Setting::Startup, &other);
                profile.copy(Setting::Glyphs, &other);
            }
            return self.editor.follow(
                direction,
                &screen.sight(),
                &StartupScreen::of(profile, model).sight(),
            );
        }
        let before = screen.clone();
        match self.editor.reduce(edit, &mut screen) {
            Outcome::Unchanged => return,
            Outcome::NewStep => self.history.end_word(),
            Outcome::SameStep => {}
        }
        // Only asking for it makes a blank screen a change.
        let is_cleared = matches!(edit, Edit::Clear);
        if screen == before && !is_cleared {
            return;
        }
        if before.is_cut && !is_cleared {
            self.editor.refuse(format!(
                "What the {model} cannot show has been cut from the startup screen. Undo brings it back."
            ));
        }
        self.history.record(profile.clone(), Change::Letter);
        screen.put_in(profile);
    }

    /// The screen or the glyphs are about to be changed by other means, which is a step of its own.
    pub(super) fn stand_back(&mut self, profile: &Profile) {
        self.history.record(profile.clone(), Change::Other);
        self.editor.leave();
    }

    /// Leaves the screen or the glyphs as the display has them. A logo is a part of both, so it goes whole.
    pub(super) fn put_back(
        &mut self,
        setting: Setting,
        profile: &mut Profile,
        model: &'static Model,
    ) {
        self.stand_back(profile);
        let mut screen = StartupScreen::of(profile, model);
        let is_stored = |slot: u8| screen.glyphs[usize::from(slot)].is_some();
        let mut pictures = screen.sight().things();
        pictures.retain(|thing| thing.slots().any(is_stored));
        for thing in &pictures {
            for &(cell, _) in &thing.cells {
                screen.cells[cell] = BLANK;
            }
            thing.slots().for_each(|slot| screen.glyphs[usize::from(slot)] = None);
        }
        if !pictures.is_empty() {
            screen.put_in(profile);
            profile.startup.take_if(|_| screen.cells.iter().all(|&code| code == BLANK));
        }
        profile.copy(setting, &Profile::default());
    }
}

impl Configure {
    pub(crate) fn marks(&self) -> Marks {
        self.screen.editor.marks(self.model().cells())
    }
}

/// Typing on the glass edits the startup screen.
#[function_component]
pub(crate) fn Typewriter(Props { configure, act, .. }: &Props) -> Html {
    let on_touch = act.reform(|touch| Action::Screen(Edit::Touch(touch)));
    html! { <Pad label="Startup screen" model={configure.model()} {on_touch} /> }
}

#[function_component]
pub(crate) fn ScreenTools(Props { configure, page, act, .. }: &Props) -> Html {
    let model = configure.model();
    let ScreenEditor { editor, history } = &configure.screen;
    let tools = Tools::Startup {
        can_have_glyphs: Startup::can_have_glyphs(model),
        can_undo: history.can_go(Direction::Back),
        can_redo: history.can_go(Direction::Forward),
        is_page_open: *page == ConfigurePage::Screen,
    };
    html! {
        if Setting::Startup.is_on(model) {
            <editor::Toolbar editor={editor.clone()} {model} {tools} on_edit={act.reform(Action::Screen)} />
        }
    }
}
