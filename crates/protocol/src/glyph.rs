//! The dots of one cell.

/// Eight rows of five dots, top first. Bit 4 is the leftmost dot.
pub type Glyph = [u8; 8];

/// A row with all five dots lit.
pub const FULL_ROW: u8 = 0b11111;

/// Whether the dot `x` across and `y` down is lit, counted from 0. No dot outside the cell is.
#[inline]
pub fn is_lit(glyph: &Glyph, x: usize, y: usize) -> bool {
    x < 5 && glyph.get(y).is_some_and(|row| row << x & 0x10 != 0)
}
