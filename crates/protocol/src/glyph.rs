//! The dots of one cell.

/// Eight rows of five dots, top first. Bit 4 is the leftmost dot.
pub type Glyph = [u8; 8];

/// A row with all five dots lit.
pub const FULL_ROW: u8 = 0b11111;

/// The icons that the app offers, which exported programs know by name.
#[doc(hidden)]
pub const ICONS: [(&str, Glyph); 12] = [
    ("Heart", [0, 10, 31, 31, 14, 4, 0, 0]),
    ("Bell", [4, 14, 14, 14, 31, 0, 4, 0]),
    ("Note", [2, 3, 2, 2, 14, 30, 12, 0]),
    ("Tick", [0, 1, 3, 22, 28, 8, 0, 0]),
    ("Lock", [14, 17, 17, 31, 27, 27, 31, 0]),
    ("Battery", [14, 27, 17, 17, 31, 31, 31, 31]),
    ("Drop", [4, 4, 10, 10, 17, 17, 14, 0]),
    ("Thermometer", [4, 10, 10, 14, 14, 31, 31, 14]),
    ("Signal", [0, 1, 1, 5, 5, 21, 21, 0]),
    ("Smile", [0, 10, 10, 0, 17, 14, 0, 0]),
    ("Euro", [6, 9, 28, 8, 28, 9, 6, 0]),
    ("Block", [31; 8]),
];

/// Whether the dot `x` across and `y` down is lit, counted from 0. No dot outside the cell is.
#[inline]
pub fn is_lit(glyph: &Glyph, x: usize, y: usize) -> bool {
    x < 5 && glyph.get(y).is_some_and(|row| row << x & 0x10 != 0)
}
