//! The one editor of the glass. It edits a [`Surface`], which a script and a profile each have.

mod arranging;
mod logo;
mod shades;
mod sight;
mod toolbar;
mod typing;

use std::{
    mem::{Discriminant, discriminant},
    rc::Rc,
};

use perigee_protocol::Glyph;

pub(crate) use arranging::Choice;
pub(crate) use logo::Adjustment;
use logo::Logo;
pub(crate) use shades::Shades;
pub(crate) use sight::{Area, BLANK, Figure, Offer, Sight, Thing};
pub(crate) use toolbar::{Toolbar, Tools};

use super::{Marks, Touch};
use crate::ui::{Direction, Stroke};

/// The error says why an edit was not made.
pub(crate) type Edited = Result<(), String>;

/// What the glass is a picture of. Cells are counted row by row.
pub(crate) trait Surface {
    fn sight(&self) -> Sight;
    fn write(&mut self, cell: usize, code: u8) -> Edited;
    fn define(&mut self, slot: u8, dots: Glyph) -> Edited;
    /// Drops what only served a thing that has gone, such as its glyphs.
    fn release(&mut self, thing: &Thing);

    /// Draws a figure on blank cells.
    fn put(&mut self, _: &Figure, _: Area) -> Edited {
        Err("Only text and glyphs can go here.".into())
    }

    /// Takes a figure off the glass.
    fn lift(&mut self, _: &Thing) -> Edited {
        Ok(())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Touch(Touch),
    Add(Choice),
    Replace(Choice),
    PickIcon(Glyph),
    PickCode(u8),
    /// A file that was to be the logo, or why it could not be read.
    PickPicture(Result<Rc<Shades>, String>),
    /// Gives the selected figure another length, digit or value.
    Alter(Figure),
    AdjustLogo(Adjustment),
    Paint(Stroke),
    Centre,
    Clear,
}

/// What an edit means to the history of the surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Unchanged,
    NewStep,
    /// Letters, a drag or the pull of a slider are undone together.
    SameStep,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Editor {
    /// None until the glass is used. It can rest just past the last cell.
    caret: Option<usize>,
    /// Typing has just filled a row, so the caret is where Enter would put it.
    has_wrapped: bool,
    selected: Option<Thing>,
    /// The choice whose icons or characters are laid out.
    awaited: Option<Choice>,
    is_replacing: bool,
    /// The last picture that was made a logo, and its cells' dots.
    source: Option<(Logo, Vec<Glyph>)>,
    /// The surface, as of the last edit.
    sight: Option<Rc<Sight>>,
    last_change: Option<(Discriminant<Edit>, Option<Discriminant<Touch>>)>,
    error: Option<String>,
}

impl Edit {
    pub(crate) const fn travel(&self) -> Option<Direction> {
        match self {
            Self::Touch(Touch::Undo) => Some(Direction::Back),
            Self::Touch(Touch::Redo) => Some(Direction::Forward),
            _ => None,
        }
    }

    /// Whether it only moves the caret, or does nothing.
    pub(crate) const fn only_looks(&self) -> bool {
        use Touch::*;
        matches!(
            self,
            Self::Touch(
                Focus(_) | Point(_) | Click(_) | Move(_) | Home | End | Escape | Enter | Find
            )
        )
    }

    fn can_continue(&self) -> bool {
        match self {
            Self::Touch(touch) => matches!(touch, Touch::Type(_) | Touch::Drag(_)),
            Self::Paint(stroke) => stroke.continues,
            other => matches!(other, Self::Alter(_) | Self::AdjustLogo(_)),
        }
    }
}

impl Editor {
    /// An edit that fails leaves the editor as it was, and says why. The surface may then be half
    /// edited, so it is to be kept only if the outcome is a step.
    pub(crate) fn reduce(&mut self, edit: &Edit, surface: &mut dyn Surface) -> Outcome {
        let error = match edit {
            // The toolbar gives the glass the focus after an edit, even one that failed.
            Edit::Touch(Touch::Focus(true)) => self.error.clone(),
            Edit::Touch(Touch::Point(_) | Touch::Focus(false)) => return Outcome::Unchanged,
            _ => None,
        };
        // A key of the module may have shown another screen since.
        self.selected.take_if(|thing| !surface.sight().shows(thing));
        let mut editor = Self { error, ..self.clone() };
        let is_changed = match editor.perform(edit, surface) {
            Ok(is_changed) => is_changed,
            Err(why) => {
                self.refuse(why);
                return Outcome::Unchanged;
            }
        };
        *self = Self { sight: Some(surface.sight().into()), ..editor };
        if !is_changed {
            self.last_change.take_if(|_| edit.only_looks());
            return Outcome::Unchanged;
        }
        let touch = if let Edit::Touch(touch) = edit { Some(discriminant(touch)) } else { None };
        let before = self.last_change.replace((discriminant(edit), touch));
        if edit.can_continue() && before == self.last_change {
            Outcome::SameStep
        } else {
            Outcome::NewStep
        }
    }

    /// After an undo the caret goes to the start of what changed, and after a redo to its end.
    pub(crate) fn follow(&mut self, direction: Direction, before: &Sight, after: &Sight) {
        self.let_go();
        let mut changed = (0..before.cells.len().min(after.cells.len()))
            .filter(|&cell| before.cells[cell] != after.cells[cell]);
        let caret = match direction {
            Direction::Back => changed.next(),
            Direction::Forward => changed.next_back().map(|cell| cell + 1),
        };
        self.caret = caret.or(self.caret);
    }

    /// The surface has been changed by other means.
    pub(crate) fn let_go(&mut self) {
        *self = Self { caret: self.caret, source: self.source.take(), ..Self::default() };
    }

    /// The person has turned to something else.
    pub(crate) fn leave(&mut self) {
        self.let_go();
        self.caret = None;
    }

    pub(crate) fn refuse(&mut self, why: String) {
        self.error = Some(why);
    }

    #[cfg(test)]
    pub(crate) fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    #[cfg(test)]
    pub(crate) fn selected(&self) -> Option<&Thing> {
        self.selected.as_ref()
    }

    /// The caret's cell, on a glass that has so many.
    pub(crate) fn cell(&self, cells: usize) -> Option<usize> {
        Some(self.caret?.min(cells - 1))
    }

    pub(crate) fn marks(&self, cells: usize) -> Marks {
        let frame = self.selected.as_ref().map(|thing| thing.area);
        let caret = self.cell(cells).filter(|_| frame.is_none());
        Marks { cells: Vec::new(), label: "", caret, frame }
    }

    /// Returns whether the surface has been edited.
    fn perform(&mut self, edit: &Edit, surface: &mut dyn Surface) -> Result<bool, String> {
        match edit {
            Edit::Touch(touch) => return self.touch(touch, surface),
            Edit::Add(choice) => return self.choose(*choice, false, surface),
            Edit::Replace(choice) => return self.choose(*choice, true, surface),
            Edit::PickIcon(dots) => self.add_icon(*dots, surface),
            Edit::PickCode(code) => {
                self.make_way(surface)?;
                self.type_code(*code, surface)
            }
            Edit::PickPicture(shades) => self.add_logo(shades.clone()?, surface),
            Edit::Alter(figure) => self.alter(figure, surface),
            Edit::AdjustLogo(adjustment) => self.adjust_logo(*adjustment, surface),
            Edit::Paint(stroke) => self.paint(*stroke, surface),
            Edit::Centre => self.centre(surface),
            Edit::Clear => self.clear(surface),
        }?;
        Ok(true)
    }

    fn touch(&mut self, touch: &Touch, surface: &mut dyn Surface) -> Result<bool, String> {
        let sight = surface.sight();
        let columns = sight.columns();
        let cell = self.cell(sight.cells.len()).unwrap_or(0);
        match *touch {
            Touch::Type(ref text) => return self.type_text(text, surface).map(|()| true),
            Touch::Backspace => return self.backspace(surface),
            Touch::Delete => return self.erase(cell, surface).map(|()| true),
            Touch::Push(by) => return self.push(by, surface),
            Touch::Drag(to) => return self.drag(to, surface),
            Touch::Focus(true) if self.caret.is_none() => self.point_at(0, &sight),
            Touch::Click(cell) => self.point_at(cell, &sight),
            Touch::Move(by) => self.step(by, &sight),
            Touch::Home => self.point_at(cell - cell % columns, &sight),
            Touch::End => self.go_to_end(&sight),
            Touch::Enter => self.new_line(&sight),
            Touch::Escape => self.let_go(),
            Touch::Focus(_) | Touch::Point(_) | Touch::Find | Touch::Undo | Touch::Redo => {}
        }
        Ok(false)
    }

    fn place_caret(&mut self, cell: usize) {
        self.caret = Some(cell);
        self.has_wrapped = false;
        self.selected = None;
        self.is_replacing = false;
    }

    /// Selects the thing that is there, if one is.
    fn point_at(&mut self, cell: usize, sight: &Sight) {
        self.place_caret(cell);
        self.selected = sight.thing_at(cell);
        self.awaited.take_if(|_| self.selected.is_some());
    }

    /// A thing is passed in one step.
    fn step(&mut self, by: isize, sight: &Sight) {
        let Some(from) = self.cell(sight.cells.len()) else { return self.point_at(0, sight) };
        let is_outside =
            |cell: &usize| self.selected.is_none() || sight.thing_at(*cell) != self.selected;
        if let Some(cell) = sight.ray(from, by).find(is_outside) {
            self.point_at(cell, sight);
        }
    }
}
