//! What is on the glass: its cells, and the things that they make up.

use perigee_protocol::{Digits, Direction, Glyph, Model, PREFIX};

use crate::module::ICONS;

pub(crate) const BLANK: u8 = b' ';
const SOLID: Glyph = [31; 8];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sight {
    pub(crate) model: &'static Model,
    pub(crate) cells: Vec<u8>,
    /// How many of them can be written, which is all or all but the last.
    pub(crate) writable: usize,
    pub(crate) glyphs: [Glyph; 8],
    /// The slots that a new glyph may take, the best first.
    pub(crate) free_slots: Vec<u8>,
    /// A sentence on what has the others.
    pub(crate) shortage: String,
    /// What commands and values have drawn. Logos and icons are found from the cells.
    pub(crate) figures: Vec<Thing>,
    /// The last has no name, and stands for a new one.
    pub(crate) values: Vec<Offer>,
}

/// A value that can be shown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Offer {
    pub(crate) name: String,
    pub(crate) is_number: bool,
    /// The cells that a field needs for it.
    pub(crate) width: u8,
}

/// A rectangle of cells, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub(crate) column: usize,
    pub(crate) row: usize,
    pub(crate) columns: usize,
    pub(crate) rows: usize,
}

/// What is selected, moved and deleted whole.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Thing {
    /// None for a logo or an icon, which is only its cells.
    pub(crate) figure: Option<Figure>,
    pub(crate) area: Area,
    /// Each of its cells, and the code there.
    pub(crate) cells: Vec<(usize, u8)>,
}

/// A `value` is a name, or empty for a new one. A `format` is what follows the name in braces.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Figure {
    Bar { direction: Direction, length: u8 },
    UprightBar { height: u8 },
    Digit { digits: Digits, digit: u8 },
    Gauge { value: String, cells: u8 },
    Field { value: String, format: String, width: u8 },
    Number { value: String, format: String, digits: Digits, size: (usize, usize) },
}

impl Figure {
    /// A field that is wide enough for the value, or the same in tall digits.
    pub(super) fn showing(offer: &Offer, digits: Option<Digits>) -> Self {
        let Offer { name: value, width, .. } = offer.clone();
        let format = format!(":{width}");
        let Some(digits) = digits else { return Self::Field { value, format, width } };
        let with_gaps = usize::from(width) * (digits.width(false) + digits.gap());
        let size = (with_gaps.saturating_sub(digits.gap()), digits.rows());
        Self::Number { value, format, digits, size }
    }

    pub(crate) fn value(&self) -> Option<&str> {
        match self {
            Self::Gauge { value, .. } | Self::Field { value, .. } | Self::Number { value, .. } => {
                Some(value)
            }
            _ => None,
        }
    }

    /// Its columns and rows.
    pub(super) fn size(&self, model: &Model) -> (usize, usize) {
        match *self {
            Self::Bar { length, .. } => (length.div_ceil(5).max(1).into(), 1),
            Self::UprightBar { .. } => (1, model.rows.into()),
            Self::Digit { digits: Digits::Medium, .. } => (1, 2),
            Self::Digit { .. } => (3, 4),
            Self::Gauge { cells, .. } | Self::Field { width: cells, .. } => (cells.into(), 1),
            Self::Number { size, .. } => size,
        }
    }
}

impl Area {
    pub(super) const fn at(cell: usize, (columns, rows): (usize, usize), across: usize) -> Self {
        Self { column: cell % across, row: cell / across, columns, rows }
    }

    /// Row by row, on a glass that is so many cells across.
    pub(crate) fn cells(self, across: usize) -> impl Iterator<Item = usize> {
        let row = move |row| (row * across + self.column..).take(self.columns);
        (self.row..self.row + self.rows).flat_map(row)
    }

    pub(super) const fn corner(self, across: usize) -> usize {
        self.row * across + self.column
    }

    pub(super) const fn size(self) -> (usize, usize) {
        (self.columns, self.rows)
    }
}

impl Thing {
    /// None if it has no cells.
    pub(crate) fn new(
        figure: Option<Figure>,
        cells: Vec<(usize, u8)>,
        across: usize,
    ) -> Option<Self> {
        let columns = || cells.iter().map(|(cell, _)| cell % across);
        let rows = || cells.iter().map(|(cell, _)| cell / across);
        let column = columns().min()?;
        let row = rows().min()?;
        let area = Area {
            column,
            row,
            columns: columns().max()? + 1 - column,
            rows: rows().max()? + 1 - row,
        };
        Some(Self { figure, area, cells })
    }

    pub(crate) fn has(&self, cell: usize) -> bool {
        self.cells.iter().any(|&(own, _)| own == cell)
    }

    pub(super) fn value(&self) -> Option<&str> {
        self.figure.as_ref()?.value()
    }

    pub(crate) fn places(&self) -> Vec<usize> {
        self.cells.iter().map(|&(cell, _)| cell).collect()
    }

    /// The glyph slots that it shows.
    pub(crate) fn slots(&self) -> impl Iterator<Item = u8> {
        self.cells.iter().filter(|(_, code)| *code < 0x10).map(|(_, code)| code % 8)
    }

    /// One cell, which typing treats as a character.
    pub(super) fn is_icon(&self) -> bool {
        self.figure.is_none() && self.cells.len() == 1
    }

    pub(super) fn is_logo(&self) -> bool {
        self.figure.is_none() && self.cells.len() > 1
    }

    pub(crate) fn name(&self) -> String {
        let tall = |digits: &Digits| if *digits == Digits::Medium { "Medium" } else { "Large" };
        match &self.figure {
            None if self.is_icon() => "Icon".into(),
            None => "Logo".into(),
            Some(Figure::Bar { .. }) => "Bar".into(),
            Some(Figure::UprightBar { .. }) => "Upright bar".into(),
            Some(Figure::Digit { digits, .. }) => format!("{} digit", tall(digits)),
            Some(Figure::Gauge { value, .. }) => format!("Gauge of {value}"),
            Some(Figure::Field { value, .. }) => format!("Field of {value}"),
            Some(Figure::Number { value, digits, .. }) => {
                format!("{} number of {value}", tall(digits))
            }
        }
    }
}

impl Sight {
    pub(crate) fn columns(&self) -> usize {
        self.model.columns.into()
    }

    pub(crate) fn free_slot(&self) -> Result<u8, String> {
        self.free_slots.first().copied().ok_or(format!("No glyph is free. {}", self.shortage))
    }

    pub(crate) fn dots(&self, code: u8) -> Glyph {
        if code < 0x10 { self.glyphs[usize::from(code % 8)] } else { self.model.rom.glyph(code) }
    }

    /// A code that shows these dots already. Of the ROM only the block counts, as any other
    /// character in a logo would be taken for text when the logo is next looked for.
    pub(super) fn code_for(&self, dots: Glyph) -> Option<u8> {
        let block = (BLANK..=u8::MAX).filter(|&code| dots == SOLID && code != PREFIX);
        let shown = self.picture_cells().map(|cell| self.cells[cell]);
        block.chain(shown).find(|&code| self.dots(code) == dots)
    }

    pub(crate) fn things(&self) -> Vec<Thing> {
        let pictures = self.pictures().into_iter().filter_map(|cells| {
            let cells = cells.into_iter().map(|cell| (cell, self.cells[cell]));
            Thing::new(None, cells.collect(), self.columns())
        });
        self.figures.iter().cloned().chain(pictures).collect()
    }

    pub(super) fn shows(&self, thing: &Thing) -> bool {
        match thing.figure {
            Some(_) => self.figures.contains(thing),
            None => thing.cells.iter().all(|(cell, code)| self.cells.get(*cell) == Some(code)),
        }
    }

    /// The blanks within a thing count as part of it.
    pub(super) fn thing_at(&self, cell: usize) -> Option<Thing> {
        let things = self.things();
        let surrounds = |thing: &&Thing| {
            self.cells[cell] == BLANK && thing.area.cells(self.columns()).any(|it| it == cell)
        };
        things.iter().find(|thing| thing.has(cell)).or(things.iter().find(surrounds)).cloned()
    }

    /// For each cell, whether it has neither text nor any thing but `except`.
    pub(super) fn vacancies(&self, except: Option<&Thing>) -> Vec<bool> {
        let mut vacant = Vec::from_iter(self.cells.iter().map(|&code| code == BLANK));
        for thing in self.things().iter().filter(|&thing| Some(thing) != except) {
            thing.area.cells(self.columns()).for_each(|cell| vacant[cell] = false);
        }
        for &(cell, _) in except.iter().flat_map(|thing| &thing.cells) {
            vacant[cell] = true;
        }
        vacant
    }

    /// Whether the area is on the glass, and all of its cells are among the `usable`.
    pub(super) fn fits(&self, area: Area, usable: &[bool]) -> bool {
        area.column + area.columns <= self.columns()
            && area.cells(self.columns()).all(|cell| cell < self.writable && usable[cell])
    }

    /// The cell after the last that is written in a row.
    pub(super) fn end_of_row(&self, row: usize) -> usize {
        let start = row * self.columns();
        let cells = &self.cells[start..start + self.columns()];
        start + cells.iter().rposition(|&code| code != BLANK).map_or(0, |last| last + 1)
    }

    /// The cells after `from`, at steps of `by`.
    pub(super) fn ray(&self, from: usize, by: isize) -> impl Iterator<Item = usize> {
        let next =
            move |cell: &usize| cell.checked_add_signed(by).filter(|&it| it < self.cells.len());
        std::iter::successors(next(&from), next)
    }

    fn picture_cells(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&cell| {
            let code = self.cells[cell];
            (code < 0x10 || self.dots(code) == SOLID) && !self.figures.iter().any(|it| it.has(cell))
        })
    }

    /// Nothing that is stored says which glyphs are one logo. Those that touch are, and a logo
    /// also reaches across one blank cell. A stock icon always stands alone.
    fn pictures(&self) -> Vec<Vec<usize>> {
        let mut groups = Vec::from_iter(self.picture_cells().map(|cell| vec![cell]));
        let across = self.columns();
        let is_stock = |cell: usize| {
            let dots = self.dots(self.cells[cell]);
            dots != SOLID && ICONS.iter().any(|(_, icon)| *icon == dots)
        };
        let belong_together = |one: &[usize], other: &[usize]| {
            let reach = if one.len() + other.len() > 2 { 2 } else { 1 };
            let are_near = |a: usize, b: usize| {
                let distance =
                    (a % across).abs_diff(b % across).max((a / across).abs_diff(b / across));
                distance <= 1 || distance <= reach && self.cells[a.midpoint(b)] == BLANK
            };
            let has_neighbour = |&a: &usize| other.iter().any(|&b| are_near(a, b));
            one.iter().any(has_neighbour) && !is_stock(one[0]) && !is_stock(other[0])
        };
        loop {
            let mut pairs = (0..groups.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            let Some((a, b)) = pairs.find(|&(a, b)| belong_together(&groups[a], &groups[b])) else {
                return groups;
            };
            let joined = groups.remove(b);
            let is_own = |cell: &usize| groups[a].contains(cell) || joined.contains(cell);
            groups[a] = (0..self.cells.len()).filter(is_own).collect();
        }
    }
}
