//! The ways to show a value. Each has a fixed size, so that nothing beside it moves.

mod shapes;

use crate::Glyph;

pub use shapes::Digits;

/// Cells that follow a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Figure<Bytes> {
    /// The codes between the fields of an `f"…"`. Like those, they never scroll the screen.
    Label(Bytes),
    /// Text at the cursor.
    Field(Field<Bytes>),
    /// A solid bar over a number's range. The cursor stays.
    Gauge { name: Bytes, at: Placing, cells: u8 },
    /// A number in tall digits. The cursor stays.
    Number { field: Field<Bytes>, at: Placing, digits: Digits },
}

/// How a value is written: `{name:*>8.1f}`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field<Bytes> {
    pub name: Bytes,
    pub width: u8,
    pub align: Align,
    /// The code that fills the rest of the width.
    pub fill: u8,
    /// A number's decimals, or the most characters of a text. `None` leaves a text whole.
    pub precision: Option<u8>,
    /// Whether a number that is not negative gets a `+`.
    pub has_plus: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// To the right, with the fill after the sign, as in `-007`.
    AfterSign,
}

/// Where a gauge or a tall number is, and which glyphs it has been given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placing {
    /// Of its top left cell, counted from 1.
    pub column: u8,
    pub row: u8,
    /// The code that shows each of the figure's [`shapes`](Figure::shapes).
    pub codes: [u8; 8],
}

impl Placing {
    pub const fn new(column: u8, row: u8) -> Self {
        Self { column, row, codes: [0, 1, 2, 3, 4, 5, 6, 7] }
    }
}

impl<Bytes> Field<Bytes> {
    /// A text, to the left.
    pub const fn new(name: Bytes, width: u8) -> Self {
        Self { name, width, align: Align::Left, fill: b' ', precision: None, has_plus: false }
    }

    /// Which character of a number is its point, provided that it is aligned to the right.
    pub fn point(&self) -> Option<u8> {
        self.width.checked_sub(self.precision.filter(|&it| it > 0)? + 1)
    }
}

impl<Bytes> Figure<Bytes> {
    /// The name of the value that it shows.
    pub const fn name(&self) -> Option<&Bytes> {
        match self {
            Self::Label(_) => None,
            Self::Field(field) | Self::Number { field, .. } => Some(&field.name),
            Self::Gauge { name, .. } => Some(name),
        }
    }

    /// `None` for one that is drawn at the cursor.
    pub const fn placing(&self) -> Option<&Placing> {
        match self {
            Self::Label(_) | Self::Field(_) => None,
            Self::Gauge { at, .. } | Self::Number { at, .. } => Some(at),
        }
    }

    /// The dots that it is built from. A gauge's are one to five dots long.
    pub const fn shapes(&self) -> &'static [Glyph] {
        match self {
            Self::Label(_) | Self::Field(_) => &[],
            Self::Gauge { .. } => &shapes::GAUGE,
            Self::Number { digits, .. } => digits.shapes(),
        }
    }

    /// The custom glyphs that it needs, each with its slot.
    pub fn glyphs(&self) -> impl Iterator<Item = (u8, Glyph)> {
        let codes = self.placing().map(|at| at.codes).unwrap_or_default();
        codes.into_iter().zip(self.shapes().iter().copied()).filter(|&(code, _)| code < 8)
    }
}

impl<Bytes: AsRef<[u8]>> Figure<Bytes> {
    /// Its columns and rows.
    pub fn size(&self) -> (usize, usize) {
        match self {
            Self::Label(codes) => (codes.as_ref().len(), 1),
            Self::Field(field) => (field.width.into(), 1),
            Self::Gauge { cells, .. } => (usize::from(*cells), 1),
            Self::Number { field, digits, .. } => {
                let widths = (0..field.width).map(|it| digits.width(field.point() == Some(it)));
                let with_gaps: usize = widths.map(|width| width + digits.gap()).sum();
                (with_gaps.saturating_sub(digits.gap()), digits.rows())
            }
        }
    }
}
