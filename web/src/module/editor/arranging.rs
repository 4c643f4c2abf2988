//! Adding, moving, changing and deleting things. None of that covers another thing.

use perigee_protocol::{Digits, Direction, Glyph};

use super::{Area, BLANK, Edited, Editor, Figure, Sight, Surface, Thing};
use crate::{module::painted, ui::Stroke};

pub(super) const NO_ROOM: &str = "There is no room for that. Move or delete something first.";
/// A new digit lights every stroke, until its owner changes it.
const DIGIT: u8 = 8;

/// What the menus offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Logo,
    Icon,
    OwnGlyph,
    Character,
    Field,
    Gauge,
    Bar,
    UprightBar,
    MediumDigit,
    LargeDigit,
    MediumNumber,
    LargeNumber,
    /// It is no thing on the glass, so the script adds it.
    Screen,
}

impl Editor {
    /// Returns whether anything has been added yet.
    pub(super) fn choose(
        &mut self,
        choice: Choice,
        is_replacing: bool,
        surface: &mut dyn Surface,
    ) -> Result<bool, String> {
        self.is_replacing = is_replacing;
        self.awaited = matches!(choice, Choice::Icon | Choice::Character).then_some(choice);
        match choice {
            Choice::Logo | Choice::Icon | Choice::Character | Choice::Screen => return Ok(false),
            Choice::OwnGlyph => self.add_own_glyph(surface)?,
            _ => self.add_figure(choice, surface)?,
        }
        Ok(true)
    }

    /// Deletes the thing that is being replaced, and leaves the caret in its place.
    pub(super) fn make_way(&mut self, surface: &mut dyn Surface) -> Edited {
        let Some(thing) = self.selected.take_if(|_| self.is_replacing) else { return Ok(()) };
        self.place_caret(thing.area.corner(surface.sight().columns()));
        delete(&thing, surface)
    }

    pub(super) fn add_icon(&mut self, dots: Glyph, surface: &mut dyn Surface) -> Edited {
        self.make_way(surface)?;
        let sight = surface.sight();
        let code = sight.code_for(dots).map_or_else(|| claim(dots, surface), Ok)?;
        self.type_glyph(code, &sight, surface)
    }

    fn add_own_glyph(&mut self, surface: &mut dyn Surface) -> Edited {
        self.make_way(surface)?;
        let sight = surface.sight();
        let slot = claim([0; 8], surface)?;
        self.type_glyph(slot, &sight, surface)?;
        // Beside another glyph it would be taken for half of a logo.
        let cell = self.caret.unwrap_or(1) - 1;
        self.place_caret(cell);
        self.selected = Thing::new(None, vec![(cell, slot)], sight.columns());
        Ok(())
    }

    /// At the caret, unless there is none or a thing is there.
    fn type_glyph(&mut self, code: u8, sight: &Sight, surface: &mut dyn Surface) -> Edited {
        self.caret = Some(self.room_for((1, 1), sight)?.corner(sight.columns()));
        self.type_code(code, surface)
    }

    /// The selected thing's glyph that the caret is on, or else its first.
    pub(super) fn slot_to_paint(&self) -> Option<u8> {
        let thing = self.selected.as_ref()?;
        let at_caret =
            thing.cells.iter().find(|&&(cell, code)| Some(cell) == self.caret && code < 8);
        at_caret.map(|&(_, code)| code).or(thing.slots().next())
    }

    pub(super) fn paint(&self, stroke: Stroke, surface: &mut dyn Surface) -> Edited {
        let Some(slot) = self.slot_to_paint() else { return Ok(()) };
        surface.define(slot, painted(surface.sight().dots(slot), stroke))
    }

    fn add_figure(&mut self, choice: Choice, surface: &mut dyn Surface) -> Edited {
        // It shows the value of what it replaces, which must last until then, or else the first that it can.
        let replaced = self.selected.take_if(|it| self.is_replacing && it.value().is_some());
        if let Some(thing) = &replaced {
            self.place_caret(thing.area.corner(surface.sight().columns()));
            surface.lift(thing)?;
        }
        self.make_way(surface)?;
        let sight = surface.sight();
        let mut usable = sight.values.iter().filter(|it| it.is_number || choice == Choice::Field);
        let own =
            usable.clone().find(|it| Some(&*it.name) == replaced.as_ref().and_then(Thing::value));
        let offer = own.or(usable.next()).ok_or("Only text and glyphs can go here.")?;
        let figure = match choice {
            Choice::Field => Figure::showing(offer, None),
            Choice::MediumNumber => Figure::showing(offer, Some(Digits::Medium)),
            Choice::LargeNumber => Figure::showing(offer, Some(Digits::Large)),
            Choice::Gauge => {
                Figure::Gauge { value: offer.name.clone(), cells: self.room_in_row(&sight) }
            }
            Choice::Bar => {
                let length = (self.room_in_row(&sight) * 3).min(100);
                Figure::Bar { direction: Direction::Right, length }
            }
            Choice::UprightBar => Figure::UprightBar { height: sight.model.rows * 6 },
            Choice::MediumDigit => Figure::Digit { digits: Digits::Medium, digit: DIGIT },
            _ => Figure::Digit { digits: Digits::Large, digit: DIGIT },
        };
        let area = self.room_for(figure.size(sight.model), &sight)?;
        area.cells(sight.columns()).try_for_each(|cell| surface.write(cell, BLANK))?;
        self.put(&figure, area, replaced, surface)
    }

    /// The free cells from the caret to the next thing or text. If the caret has none, it moves
    /// to the longest such stretch.
    fn room_in_row(&mut self, sight: &Sight) -> u8 {
        let vacant = &sight.vacancies(None)[..sight.writable];
        let room = |cell: usize| {
            let rest = sight.columns() - cell % sight.columns();
            vacant[cell..].iter().take(rest).take_while(|&&it| it).count()
        };
        let at_caret = self.cell(vacant.len()).filter(|&cell| vacant[cell]);
        let longest = (0..vacant.len()).rev().max_by_key(|&cell| room(cell));
        self.caret = at_caret.or(longest);
        self.caret.map_or(0, room).max(1) as u8
    }

    /// At the caret, over any text there, or else on free cells.
    pub(super) fn room_for(&self, size: (usize, usize), sight: &Sight) -> Result<Area, String> {
        let mut coverable = vec![true; sight.cells.len()];
        for thing in sight.things() {
            thing.area.cells(sight.columns()).for_each(|cell| coverable[cell] = false);
        }
        let at_caret = self.cell(coverable.len()).map(|cell| pulled_in(cell, size, sight));
        at_caret
            .filter(|&area| sight.fits(area, &coverable))
            .or_else(|| first_fit(size, sight, &sight.vacancies(None)))
            .ok_or_else(|| NO_ROOM.into())
    }

    pub(super) fn alter(&mut self, figure: &Figure, surface: &mut dyn Surface) -> Edited {
        let Some(thing) = self.selected.take() else { return Ok(()) };
        let sight = surface.sight();
        let size = figure.size(sight.model);
        let mut area = pulled_in(thing.area.corner(sight.columns()), size, &sight);
        if let Figure::Bar { direction: Direction::Left, .. } = figure {
            area.column = (thing.area.column + thing.area.columns).saturating_sub(size.0);
        }
        if !sight.fits(area, &sight.vacancies(Some(&thing))) {
            return Err(NO_ROOM.into());
        }
        surface.lift(&thing)?;
        self.put(figure, area, Some(thing), surface)
    }

    fn put(
        &mut self,
        figure: &Figure,
        area: Area,
        replaced: Option<Thing>,
        surface: &mut dyn Surface,
    ) -> Edited {
        surface.put(figure, area)?;
        if let Some(thing) = replaced {
            surface.release(&thing);
        }
        let sight = surface.sight();
        self.point_at(area.corner(sight.columns()), &sight);
        Ok(())
    }

    /// Moves the selected thing to the next place in that direction that has room for it.
    pub(super) fn push(&mut self, by: isize, surface: &mut dyn Surface) -> Result<bool, String> {
        let sight = surface.sight();
        let Some(thing) = self.selected.clone() else {
            self.step(by, &sight);
            return Ok(false);
        };
        let across = sight.columns();
        let vacant = sight.vacancies(Some(&thing));
        let places = sight
            .ray(thing.area.corner(across), by)
            .map(|cell| Area::at(cell, thing.area.size(), across));
        let mut in_line = places.take_while(|area| by.abs() > 1 || area.row == thing.area.row);
        let area = in_line.find(|&area| sight.fits(area, &vacant));
        self.move_to(&thing, area.ok_or("There is no room for it that way.")?, surface)
    }

    /// The caret is where the thing is held. It waits at the last place that had room.
    pub(super) fn drag(&mut self, to: usize, surface: &mut dyn Surface) -> Result<bool, String> {
        let Some((thing, held)) = self.selected.clone().zip(self.caret) else { return Ok(false) };
        let sight = surface.sight();
        let across = sight.columns();
        let column = (thing.area.column + to % across).saturating_sub(held % across);
        let row = (thing.area.row + to / across).saturating_sub(held / across);
        let area = pulled_in(row * across + column.min(across - 1), thing.area.size(), &sight);
        if area == thing.area || !sight.fits(area, &sight.vacancies(Some(&thing))) {
            return Ok(false);
        }
        self.move_to(&thing, area, surface)
    }

    fn move_to(
        &mut self,
        thing: &Thing,
        area: Area,
        surface: &mut dyn Surface,
    ) -> Result<bool, String> {
        let moved = shift(thing, area, surface)?;
        let across = surface.sight().columns();
        self.caret = self
            .caret
            .map(|it| (it + area.corner(across)).saturating_sub(thing.area.corner(across)));
        // It stays itself while it is held, even if it passes another picture.
        self.selected = Some(moved);
        Ok(true)
    }
}

/// Puts dots in a free slot.
fn claim(dots: Glyph, surface: &mut dyn Surface) -> Result<u8, String> {
    let slot = surface.sight().free_slot()?;
    surface.define(slot, dots)?;
    Ok(slot)
}

/// The area of that size at a cell, moved left and up until it is on the glass.
pub(super) fn pulled_in(cell: usize, size: (usize, usize), sight: &Sight) -> Area {
    let area = Area::at(cell, size, sight.columns());
    Area {
        column: area.column.min(sight.columns().saturating_sub(area.columns)),
        row: area.row.min(usize::from(sight.model.rows).saturating_sub(area.rows)),
        ..area
    }
}

pub(super) fn first_fit(size: (usize, usize), sight: &Sight, usable: &[bool]) -> Option<Area> {
    let mut places = (0..usable.len()).map(|cell| Area::at(cell, size, sight.columns()));
    places.find(|&area| sight.fits(area, usable))
}

fn lift(thing: &Thing, surface: &mut dyn Surface) -> Edited {
    match thing.figure {
        Some(_) => surface.lift(thing),
        None => thing.cells.iter().try_for_each(|&(cell, _)| surface.write(cell, BLANK)),
    }
}

pub(super) fn delete(thing: &Thing, surface: &mut dyn Surface) -> Edited {
    lift(thing, surface)?;
    surface.release(thing);
    Ok(())
}

/// Returns the thing in its new place.
pub(super) fn shift(thing: &Thing, area: Area, surface: &mut dyn Surface) -> Result<Thing, String> {
    let across = surface.sight().columns();
    let moved = |&(cell, code): &(usize, u8)| {
        (cell + area.corner(across) - thing.area.corner(across), code)
    };
    let cells = Vec::from_iter(thing.cells.iter().map(moved));
    lift(thing, surface)?;
    let Some(figure) = &thing.figure else {
        cells.iter().try_for_each(|&(cell, code)| surface.write(cell, code))?;
        return Ok(Thing { figure: None, area, cells });
    };
    surface.put(figure, area)?;
    surface.sight().thing_at(area.corner(across)).ok_or_else(|| NO_ROOM.into())
}
