/// A key's place in the matrix, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub row: u8,
    pub column: u8,
}

/// A matrix of keys. A model without a keypad has no rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keypad {
    pub rows: u8,
    pub columns: u8,
    pub(crate) first_code: u8,
    /// Whether the codes count down each column, five to a column, and not along each row.
    pub(crate) counts_down: bool,
    pub(crate) unfitted: &'static [Key],
}

impl Keypad {
    /// What the factory code for a release adds to the one for a press.
    pub const KEY_UP_OFFSET: u8 = 0x20;

    /// One step of the debounce setting, in microseconds.
    pub const DEBOUNCE_STEP: u32 = 6554;

    /// Whether polling would mistake `code` in a keymap: 00 means no key, and bit 7 that more wait.
    /// FF is not sent; it stands for the factory's code.
    pub const fn is_ambiguous(code: u8) -> bool {
        matches!(code, 0 | 0x80..=0xFE)
    }

    /// Places in the matrix, fitted with a key or not.
    pub const fn places(self) -> usize {
        self.rows as usize * self.columns as usize
    }

    /// Every place, row by row: the order of a keymap.
    pub fn keys(self) -> impl Iterator<Item = Key> {
        (1..=self.rows)
            .flat_map(move |row| (1..=self.columns).map(move |column| Key { row, column }))
    }

    /// Where `key` comes in a keymap, if it is in the matrix.
    pub fn index(self, key: Key) -> Option<usize> {
        ((1..=self.rows).contains(&key.row) && (1..=self.columns).contains(&key.column))
            .then(|| usize::from((key.row - 1) * self.columns + key.column - 1))
    }

    /// Whether there is a key to press at that place.
    pub fn is_fitted(self, key: Key) -> bool {
        self.index(key).is_some() && !self.unfitted.contains(&key)
    }

    /// The code that a new display sends when the key at `index` goes down.
    pub const fn factory_code(self, index: usize) -> u8 {
        let columns = self.columns as usize;
        let place = if self.counts_down { index % columns * 5 + index / columns } else { index };
        self.first_code.wrapping_add(place as u8)
    }
}
