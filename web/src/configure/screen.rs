//! Editing the startup screen where it shows: typing overwrites cells, as it does on a display.

use std::rc::Rc;

use perigee_flasher::{Profile, Setting, Startup, StoredGlyph};
use perigee_protocol::{Glyph, Model};

use super::logo::{Adjustment, Logo};
use crate::{
    module::{Shades, moved, painted},
    ui::Stroke,
};

pub(super) const BLANK: u8 = b' ';
const MAX_UNDO: usize = 200;
const NO_FREE_SLOT: &str = "All eight glyphs are on the screen already. Delete one of them first.";

/// A profile's startup screen, with the glyphs of bank 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct StartupScreen {
    pub(super) cells: Vec<u8>,
    pub(super) glyphs: [Option<Glyph>; 8],
}

#[derive(Clone, Default)]
pub(super) struct ScreenEditor {
    /// A cell, counted row by row.
    caret: usize,
    has_focus: bool,
    /// The profile before each edit.
    undo: Vec<Rc<Profile>>,
    /// The logo that can still be adjusted, and the screen under it.
    logo: Option<(Logo, StartupScreen)>,
    /// The slot on the easel.
    painting: Option<u8>,
    error: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Focus(bool),
    /// At that cell, counted row by row.
    PlaceCaret(usize),
    /// By that many cells, row by row.
    MoveCaret(isize),
    Type(String),
    TypeCode(u8),
    Backspace,
    Delete,
    Centre,
    Clear,
    Undo,
    PlaceIcon(Glyph),
    StartPainting,
    Paint(Stroke),
    PlaceLogo(Rc<Shades>),
    AdjustLogo(Adjustment),
    /// Stops adjusting the logo, or painting.
    Finish,
}

impl StartupScreen {
    /// Blank if the profile has none. What does not fit is cut off, or shown as `?`.
    pub(super) fn of(profile: &Profile, model: &Model) -> Self {
        let mut screen = Self { cells: vec![BLANK; model.cells()], glyphs: [None; 8] };
        let rows = profile.startup.iter().flat_map(|startup| &startup.rows);
        for (cells, text) in screen.cells.chunks_mut(model.columns.into()).zip(rows) {
            for (cell, (_, code)) in cells.iter_mut().zip(model.rom.cells(text)) {
                *cell = code.unwrap_or(b'?');
            }
        }
        for glyph in profile.glyphs.iter().flatten().filter(|glyph| glyph.bank == 0) {
            if let Some(slot) = screen.glyphs.get_mut(usize::from(glyph.slot)) {
                *slot = Some(glyph.rows);
            }
        }
        screen
    }

    /// The slots that no cell shows, the empty ones first.
    pub(super) fn free_slots(&self) -> Vec<u8> {
        let mut free = Vec::from_iter(
            (0..8).filter(|slot| !self.cells.iter().any(|code| *code < 0x10 && code % 8 == *slot)),
        );
        free.sort_by_key(|&slot| self.glyphs[usize::from(slot)].is_some());
        free
    }

    fn put_in(&self, profile: &mut Profile, model: &Model) {
        profile.startup = Some(Startup::from_cells(&self.cells, model));
        let own = (0..)
            .zip(self.glyphs)
            .filter_map(|(slot, rows)| Some(StoredGlyph { bank: 0, slot, rows: rows? }));
        let others = profile.glyphs.iter().flatten().filter(|glyph| glyph.bank != 0).copied();
        let glyphs = Vec::from_iter(own.chain(others));
        profile.glyphs = if glyphs.is_empty() { None } else { Some(glyphs) };
    }
}

impl ScreenEditor {
    pub(super) fn reduce(&mut self, action: Action, profile: &mut Profile, model: &'static Model) {
        match action {
            Action::Focus(has_focus) => self.has_focus = has_focus,
            Action::PlaceCaret(cell) => self.caret = cell,
            Action::MoveCaret(cells) => self.caret = moved(self.caret, cells, model),
            Action::Finish => self.finish(),
            Action::Undo => self.undo(profile),
            edit => self.error = self.edit_profile(edit, profile, model).err(),
        }
    }

    /// An edit that fails leaves the profile as it was.
    fn edit_profile(
        &mut self,
        action: Action,
        profile: &mut Profile,
        model: &'static Model,
    ) -> Result<(), String> {
        // A drag, or one adjustment after another, is undone whole.
        let continues =
            matches!(action, Action::Paint(Stroke { continues: true, .. }) | Action::AdjustLogo(_));
        if !matches!(action, Action::Paint(_) | Action::AdjustLogo(_)) {
            self.finish();
        }
        let mut screen = StartupScreen::of(profile, model);
        self.edit(&mut screen, action, model)?;
        if !continues {
            self.undo.drain(..self.undo.len().saturating_sub(MAX_UNDO));
            self.undo.push(profile.clone().into());
        }
        screen.put_in(profile, model);
        Ok(())
    }

    pub(super) fn refuse(&mut self, why: String) {
        self.error = Some(why);
    }

    pub(super) fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    pub(super) fn logo(&self) -> Option<&Logo> {
        self.logo.as_ref().map(|(logo, _)| logo)
    }

    pub(super) const fn painting(&self) -> Option<u8> {
        self.painting
    }

    pub(super) fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    /// The caret's column and row, counted from 1, while the glass has the focus.
    pub(super) fn caret_place(&self, model: &Model) -> Option<(u8, u8)> {
        let caret = self.caret.min(model.cells() - 1) as u8;
        self.has_focus.then_some((caret % model.columns + 1, caret / model.columns + 1))
    }

    fn edit(
        &mut self,
        screen: &mut StartupScreen,
        action: Action,
        model: &'static Model,
    ) -> Result<(), String> {
        let needs_glyphs =
            matches!(action, Action::PlaceIcon(_) | Action::StartPainting | Action::PlaceLogo(_));
        if needs_glyphs && !Startup::can_have_glyphs(model) {
            return Err(format!(
                "The {model} has no glyphs at power-up, so its startup screen is text only."
            ));
        }
        match action {
            Action::Type(text) => {
                let start = self.caret;
                if let Err(why) = self.type_text(screen, &text, model) {
                    self.caret = start;
                    return Err(format!("Not typed: {why}."));
                }
            }
            Action::TypeCode(code) => self.type_code(screen, code),
            Action::Backspace => {
                self.caret = self.caret.saturating_sub(1);
                screen.cells[self.caret] = BLANK;
            }
            Action::Delete => {
                if let Some(cell) = screen.cells.get_mut(self.caret) {
                    *cell = BLANK;
                }
            }
            Action::Centre => screen.cells.chunks_mut(model.columns.into()).for_each(centre),
            Action::Clear => {
                screen.cells.fill(BLANK);
                self.caret = 0;
            }
            Action::PlaceIcon(icon) => {
                let same = (0..8).find(|&slot| screen.glyphs[usize::from(slot)] == Some(icon));
                let slot = same.or(screen.free_slots().first().copied()).ok_or(NO_FREE_SLOT)?;
                screen.glyphs[usize::from(slot)] = Some(icon);
                self.type_code(screen, slot);
            }
            Action::StartPainting => {
                let under_caret = screen.cells.get(self.caret).copied().filter(|&code| code < 8);
                let slot =
                    under_caret.or(screen.free_slots().first().copied()).ok_or(NO_FREE_SLOT)?;
                if under_caret.is_none() {
                    screen.glyphs[usize::from(slot)] = Some([0; 8]);
                    self.type_code(screen, slot);
                }
                self.painting = Some(slot);
            }
            Action::PlaceLogo(shades) => {
                let logo = Logo::new(shades, screen, model);
                let (logo, under) = self.logo.insert((logo, screen.clone()));
                *screen = logo.over(under, model)?;
            }
            Action::Paint(stroke) => self.paint(screen, stroke)?,
            Action::AdjustLogo(adjustment) => self.adjust_logo(screen, adjustment, model)?,
            Action::Focus(_)
            | Action::PlaceCaret(_)
            | Action::MoveCaret(_)
            | Action::Finish
            | Action::Undo => {}
        }
        Ok(())
    }

    fn type_text(
        &mut self,
        screen: &mut StartupScreen,
        text: &str,
        model: &Model,
    ) -> Result<(), String> {
        let columns = usize::from(model.columns);
        let start = self.caret;
        for (index, line) in text.split('\n').enumerate() {
            // After a line that fills its row, the caret is on the next row already.
            let has_wrapped = self.caret != start && self.caret.is_multiple_of(columns);
            if index > 0 && (!has_wrapped || line.is_empty()) {
                self.caret = ((self.caret / columns + 1) * columns).min(model.cells());
            }
            for (_, code) in model.rom.cells(line.trim_end_matches('\r')) {
                if self.caret >= model.cells() {
                    return Err("that does not fit on the screen".into());
                }
                self.type_code(screen, code.map_err(|missing| missing.to_string())?);
            }
        }
        Ok(())
    }

    /// The caret can rest just past the last cell, so that Backspace then deletes that cell.
    fn type_code(&mut self, screen: &mut StartupScreen, code: u8) {
        self.caret = self.caret.min(screen.cells.len() - 1);
        screen.cells[self.caret] = code;
        self.caret += 1;
    }

    fn paint(&self, screen: &mut StartupScreen, stroke: Stroke) -> Result<(), String> {
        let glyph = &mut screen.glyphs[usize::from(self.painting.ok_or(NO_FREE_SLOT)?)];
        *glyph = Some(painted(glyph.unwrap_or_default(), stroke));
        Ok(())
    }

    fn adjust_logo(
        &mut self,
        screen: &mut StartupScreen,
        adjustment: Adjustment,
        model: &Model,
    ) -> Result<(), String> {
        if let Some((logo, under)) = &mut self.logo {
            logo.adjust(adjustment, under, model);
            *screen = logo.over(under, model)?;
        }
        Ok(())
    }

    fn finish(&mut self) {
        self.logo = None;
        self.painting = None;
        self.error = None;
    }

    fn undo(&mut self, profile: &mut Profile) {
        self.logo = None;
        self.error = None;
        if let Some(before) = self.undo.pop() {
            profile.copy(Setting::Startup, &before);
            profile.copy(Setting::Glyphs, &before);
        }
    }
}

fn centre(row: &mut [u8]) {
    let leading = row.iter().take_while(|&&code| code == BLANK).count();
    row.rotate_left(leading);
    let trailing = row.iter().rev().take_while(|&&code| code == BLANK).count();
    row.rotate_right(trailing / 2);
}
