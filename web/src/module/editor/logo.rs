//! A picture as a logo.

use std::rc::Rc;

use perigee_protocol::Glyph;

use super::{
    Area, BLANK, Edited, Editor, Shades, Sight, Surface, Thing,
    arranging::{self, NO_ROOM, first_fit, pulled_in},
};

/// A picture, and how it is turned into dots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Logo {
    pub(super) shades: Rc<Shades>,
    /// Its width in cells. The height follows.
    pub(super) columns: u8,
    /// A dot is lit where the picture has more ink than this.
    pub(super) threshold: u8,
    pub(super) is_inverted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Adjustment {
    Columns(u8),
    Threshold(u8),
    Inverted(bool),
}

/// A logo's cells, row by row.
struct Cut {
    size: (usize, usize),
    dots: Vec<Glyph>,
}

impl Logo {
    fn cut(&self, sight: &Sight) -> Cut {
        let is_lit = |ink| (ink > self.threshold) != self.is_inverted;
        let rows = self.shades.cut(self.columns, sight.model.rows, &is_lit);
        Cut { size: (self.columns.into(), rows.len()), dots: rows.concat() }
    }

    /// Itself and each narrower one that the free glyphs allow, with its cells.
    fn affordable(&self, sight: &Sight) -> impl Iterator<Item = (Self, Cut)> {
        let sized = (1..=self.columns).rev().map(|columns| Self { columns, ..self.clone() });
        let with_cuts = sized.map(|logo| (logo.clone(), logo.cut(sight)));
        with_cuts.filter(|(_, cut)| cut.new_shapes(sight).len() <= sight.free_slots.len())
    }
}

impl Cut {
    /// Equal cells share a glyph.
    fn new_shapes(&self, sight: &Sight) -> Vec<Glyph> {
        let mut shapes = Vec::new();
        for &dots in &self.dots {
            if dots != [0; 8] && !shapes.contains(&dots) && sight.code_for(dots).is_none() {
                shapes.push(dots);
            }
        }
        shapes
    }
}

impl Editor {
    /// The picture that the selected thing was made from, if that was since the page was loaded.
    pub(super) fn logo(&self, sight: &Sight) -> Option<&Logo> {
        let (logo, dots) = self.source.as_ref()?;
        let shown = self.selected.as_ref()?.cells.iter().map(|&(_, code)| sight.dots(code));
        shown.eq(dots.iter().copied()).then_some(logo)
    }

    /// It takes the place of the logo that there is. It is as large as the free glyphs and cells
    /// allow, and covers text only if it would otherwise be a speck.
    pub(super) fn add_logo(&mut self, shades: Rc<Shades>, surface: &mut dyn Surface) -> Edited {
        let sight = surface.sight();
        let is_on_logo =
            self.selected.as_ref().is_some_and(Thing::is_logo) || self.logo(&sight).is_some();
        if !self.is_replacing && !is_on_logo {
            // A run of solid blocks is text as much as it is a logo.
            let has_glyphs = |thing: &Thing| thing.is_logo() && thing.slots().next().is_some();
            self.selected = sight.things().into_iter().find(has_glyphs);
        }
        self.is_replacing = true;
        self.make_way(surface)?;

        let sight = surface.sight();
        let columns = shades.widest(sight.model);
        let widest = Logo { threshold: shades.threshold(), shades, columns, is_inverted: false };
        let sizes = Vec::from_iter(widest.affordable(&sight));
        let largest =
            sizes.first().ok_or(format!("No glyph is free for a logo. {}", sight.shortage))?;
        let least = largest.0.columns.min(2);
        let mut legible = sizes.iter().filter(|(logo, _)| logo.columns >= least);
        match legible.find_map(|(logo, cut)| Some((logo, cut, self.free_room(cut, &sight)?))) {
            Some((logo, cut, area)) => self.draw(logo, cut, area, surface),
            None => {
                self.draw(&largest.0, &largest.1, self.room_for(largest.1.size, &sight)?, surface)
            }
        }
    }

    /// Another threshold may take more glyphs, and then the logo narrows until it fits.
    pub(super) fn adjust_logo(
        &mut self,
        adjustment: Adjustment,
        surface: &mut dyn Surface,
    ) -> Edited {
        let Some(mut wanted) = self.logo(&surface.sight()).cloned() else { return Ok(()) };
        match adjustment {
            Adjustment::Columns(columns) => wanted.columns = columns,
            Adjustment::Threshold(threshold) => wanted.threshold = threshold,
            Adjustment::Inverted(is_inverted) => wanted.is_inverted = is_inverted,
        }
        let Some(thing) = self.selected.take() else { return Ok(()) };
        arranging::delete(&thing, surface)?;
        let sight = surface.sight();
        self.caret = Some(thing.area.corner(sight.columns()));
        let is_resized = matches!(adjustment, Adjustment::Columns(_));
        let fitted = wanted.affordable(&sight).next();
        let Some((logo, cut)) =
            fitted.filter(|(it, _)| !is_resized || it.columns == wanted.columns)
        else {
            return Err(format!(
                "At {} cells wide the logo needs {} glyphs, and {} of the eight are free.",
                wanted.columns,
                wanted.cut(&sight).new_shapes(&sight).len(),
                sight.free_slots.len()
            ));
        };
        let area = self.free_room(&cut, &sight).ok_or(NO_ROOM)?;
        self.draw(&logo, &cut, area, surface)
    }

    /// At the caret, or else half way down at the left, or else anywhere, and apart from its neighbours if it can be.
    fn free_room(&self, cut: &Cut, sight: &Sight) -> Option<Area> {
        let vacant = sight.vacancies(None);
        let columns = sight.columns();
        let is_apart = |cell: usize| {
            let row = cell / columns * columns;
            vacant[cell.saturating_sub(1).max(row)..(cell + 2).min(row + columns)]
                .iter()
                .all(|&it| it)
        };
        let apart = Vec::from_iter((0..vacant.len()).map(is_apart));
        let middle = (usize::from(sight.model.rows) - cut.size.1) / 2 * columns;
        let wanted = pulled_in(self.cell(vacant.len()).unwrap_or(middle), cut.size, sight);
        let beside = Area { column: wanted.column + 1, ..wanted };
        [apart, vacant].iter().find_map(|usable| {
            let near = [wanted, beside].into_iter().find(|&area| sight.fits(area, usable));
            near.or_else(|| first_fit(cut.size, sight, usable))
        })
    }

    fn draw(&mut self, logo: &Logo, cut: &Cut, area: Area, surface: &mut dyn Surface) -> Edited {
        let sight = surface.sight();
        let new = Vec::from_iter(sight.free_slots.iter().copied().zip(cut.new_shapes(&sight)));
        new.iter().try_for_each(|&(slot, dots)| surface.define(slot, dots))?;
        let mut cells = Vec::new();
        for (cell, &dots) in area.cells(sight.columns()).zip(&cut.dots) {
            let own = new.iter().find(|(_, shape)| *shape == dots).map(|&(slot, _)| slot);
            let code = own.or_else(|| sight.code_for(dots)).filter(|_| dots != [0; 8]);
            surface.write(cell, code.unwrap_or(BLANK))?;
            cells.extend(code.map(|code| (cell, code)));
        }
        let thing = Thing::new(None, cells, sight.columns())
            .ok_or("No dot of the picture would be lit. It needs a shape that stands out, or a lower threshold.")?;
        self.place_caret(thing.area.corner(sight.columns()));
        self.selected = Some(thing);
        self.awaited = None;
        let lit = cut.dots.iter().copied().filter(|&dots| dots != [0; 8]);
        self.source = Some((logo.clone(), lit.collect()));
        Ok(())
    }
}
