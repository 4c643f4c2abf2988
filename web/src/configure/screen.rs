//! Editing the startup screen where it shows: typing overwrites cells, as it does on a display.

use std::rc::Rc;

use perigee_flasher::{Profile, Setting, Startup, StoredGlyph};
use perigee_protocol::{Glyph, Model};

use super::logo::Logo;
use crate::{
    module::{Shades, moved, painted},
    ui::Stroke,
};

pub(super) const BLANK: u8 = b' ';
const MAX_UNDO: usize = 200;
const NO_FREE_SLOT: &str = "All eight glyphs are on the screen already. Delete one of them first.";

/// A profile's startup screen, with the glyphs of bank 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Screen {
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
    logo: Option<(Logo, Screen)>,
    /// The slot on the easel.
    painting: Option<u8>,
    error: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Focus(bool),
    PlaceCaret {
        column: usize,
        row: usize,
    },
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
    AdjustLogo(Logo),
    /// Stops adjusting the logo, or painting.
    Finish,
}

impl Screen {
    /// Blank if the profile has none. What does not fit is cut off, or shown as `?`.
    pub(super) fn of(profile: &Profile, model: &Model) -> Self {
        let mut screen = Self { cells: vec![BLANK; model.cells()], glyphs: [None; 8] };
        let rows = profile.startup.iter().flat_map(|startup| &startup.rows);
        for (cells, text) in screen.cells.chunks_mut(model.columns.into()).zip(rows) {
            cells
                .iter_mut()
                .zip(model.rom.cells(text))
                .for_each(|(cell, (_, code))| *cell = code.unwrap_or(b'?'));
        }
        for glyph in profile.glyphs.iter().flatten().filter(|glyph| glyph.bank == 0) {
            screen
                .glyphs
                .get_mut(usize::from(glyph.slot))
                .into_iter()
                .for_each(|slot| *slot = Some(glyph.rows));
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
        profile.glyphs =
            Some(own.chain(others).collect()).filter(|glyphs: &Vec<_>| !glyphs.is_empty());
    }
}

impl ScreenEditor {
    pub(super) fn reduce(&mut self, action: Action, profile: &mut Profile, model: &'static Model) {
        let (mut screen, columns) = (Screen::of(profile, model), usize::from(model.columns));
        // A drag, or one adjustment after another, is undone whole.
        let continues =
            matches!(action, Action::Paint(Stroke { continues: true, .. }) | Action::AdjustLogo(_));
        let edited = match action {
            Action::Focus(has_focus) => return self.has_focus = has_focus,
            Action::PlaceCaret { column, row } => return self.caret = row * columns + column,
            Action::MoveCaret(cells) => return self.caret = moved(self.caret, cells, model),
            Action::Finish => return self.finish(),
            Action::Undo => return self.undo(profile),
            Action::Paint(stroke) => self.paint(&mut screen, stroke),
            Action::AdjustLogo(logo) => self.adjust_logo(&mut screen, logo, model),
            edit => {
                self.finish();
                self.edit(&mut screen, edit, model)
            }
        };
        self.error = edited.err();
        if self.error.is_none() {
            if !continues {
                self.undo.drain(..self.undo.len().saturating_sub(MAX_UNDO));
                self.undo.push(profile.clone().into());
            }
            screen.put_in(profile, model);
        }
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

    /// The largest size at which the logo needs no more glyphs than are free.
    pub(super) fn fitted_logo(&self, model: &Model) -> Option<Logo> {
        self.logo.as_ref().map(|(logo, under)| logo.fitted(under, model))
    }

    fn edit(
        &mut self,
        screen: &mut Screen,
        action: Action,
        model: &'static Model,
    ) -> Result<(), String> {
        let has_banks = || match Startup::can_have_glyphs(model) {
            true => Ok(()),
            false => Err(format!(
                "The {model} has no glyphs at power-up, so its startup screen is text only."
            )),
        };
        match action {
            Action::Type(text) => self.type_text(screen, &text, model)?,
            Action::TypeCode(code) => self.type_code(screen, code),
            Action::Backspace => {
                self.caret = self.caret.saturating_sub(1);
                screen.cells[self.caret] = BLANK;
            }
            Action::Delete => {
                screen.cells.get_mut(self.caret).into_iter().for_each(|cell| *cell = BLANK)
            }
            Action::Centre => screen.cells.chunks_mut(model.columns.into()).for_each(centre),
            Action::Clear => {
                screen.cells.fill(BLANK);
                self.caret = 0;
            }
            Action::PlaceIcon(icon) => {
                has_banks()?;
                let same = (0..8).find(|&slot| screen.glyphs[usize::from(slot)] == Some(icon));
                let slot = same.or(screen.free_slots().first().copied()).ok_or(NO_FREE_SLOT)?;
                screen.glyphs[usize::from(slot)] = Some(icon);
                self.type_code(screen, slot);
            }
            Action::StartPainting => {
                has_banks()?;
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
                has_banks()?;
                let logo = Logo::new(shades, screen, model);
                self.logo = Some((logo.clone(), screen.clone()));
                self.adjust_logo(screen, logo, model)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Nothing is typed unless all of it can be.
    fn type_text(&mut self, screen: &mut Screen, text: &str, model: &Model) -> Result<(), String> {
        let (columns, start) = (usize::from(model.columns), self.caret);
        for (index, line) in text.split('\n').enumerate() {
            // After a line that fills its row, the caret is on the next row already.
            if index > 0
                && (self.caret == start || !self.caret.is_multiple_of(columns) || line.is_empty())
            {
                self.caret = ((self.caret / columns + 1) * columns).min(model.cells());
            }
            for (_, code) in model.rom.cells(line.trim_end_matches('\r')) {
                let fits = if self.caret < model.cells() {
                    Ok(())
                } else {
                    Err("that does not fit on the screen".into())
                };
                match fits.and(code.map_err(|missing| missing.to_string())) {
                    Ok(code) => self.type_code(screen, code),
                    Err(why) => {
                        self.caret = start;
                        return Err(format!("Not typed: {why}."));
                    }
                }
            }
        }
        Ok(())
    }

    /// The caret can rest just past the last cell, so that Backspace then deletes that cell.
    fn type_code(&mut self, screen: &mut Screen, code: u8) {
        self.caret = self.caret.min(screen.cells.len() - 1);
        screen.cells[self.caret] = code;
        self.caret += 1;
    }

    fn paint(&self, screen: &mut Screen, stroke: Stroke) -> Result<(), String> {
        let glyph = &mut screen.glyphs[usize::from(self.painting.ok_or(NO_FREE_SLOT)?)];
        *glyph = Some(painted(glyph.unwrap_or_default(), stroke));
        Ok(())
    }

    fn adjust_logo(
        &mut self,
        screen: &mut Screen,
        adjusted: Logo,
        model: &Model,
    ) -> Result<(), String> {
        if let Some((logo, under)) = &mut self.logo {
            *logo = adjusted;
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
            [Setting::Startup, Setting::Glyphs]
                .into_iter()
                .for_each(|setting| profile.copy(setting, &before));
        }
    }
}

fn centre(row: &mut [u8]) {
    let leading = row.iter().take_while(|&&code| code == BLANK).count();
    row.rotate_left(leading);
    let trailing = row.iter().rev().take_while(|&&code| code == BLANK).count();
    row.rotate_right(trailing / 2);
}
