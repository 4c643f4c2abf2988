//! Adafruit's USB + Serial RGB backpack, which speaks a dialect of this protocol. These facts are
//! from its published firmware.

use core::{ops::RangeInclusive, time::Duration};

use crate::{Id, Model, PREFIX, UsbId};

pub const USB_ID: UsbId = UsbId { vendor: 0x239A, product: 0x0001 };
/// That of its serial pins. Over USB, any rate will do.
pub const FACTORY_BAUD: u32 = 9600;
/// Assumed, as is all of its factory memory.
pub const FACTORY_CONTRAST: u8 = 200;
/// The sizes that its firmware can take. It does not check.
pub const COLUMNS: RangeInclusive<u8> = 1..=20;
pub const ROWS: RangeInclusive<u8> = 1..=4;
/// A splash that starts with this stands for the built-in one.
pub const BUILT_IN_SPLASH: u8 = 0xFF;

/// Without a USB host, from power-up to the end of the splash. Until then its input only piles up.
pub const START_TIME: Duration = Duration::from_millis(4200);

/// The bytes of memory. Addresses past the end wrap round.
pub const MEMORY_BYTES: usize = 512;
const BANKS_START: usize = 110;

/// What a command does on a backpack, where that is not what the manuals say.
pub(crate) const SUMMARIES: &[(Id, &str)] = {
    const CONTRAST: &str = "Sets and stores the contrast.";
    const BRIGHTNESS: &str = "Sets and stores the backlight's brightness, and lights it.";
    const CURSORS: &str = "Hides both cursors, the line and the block.";
    &[
        (Id::Baud, "Changes and stores the rate of the serial pins, at once. USB takes any rate."),
        (Id::SaveStartup, "Stores the splash, which shows for a second at power-up."),
        (Id::Contrast, CONTRAST),
        (Id::Brightness, BRIGHTNESS),
        (Id::SaveBrightness, BRIGHTNESS),
        (
            Id::BacklightOn,
            "Turns the backlight on. A backpack has no timer, and drops the minutes.",
        ),
        (Id::UnderlineOff, CURSORS),
        (Id::BlockOff, CURSORS),
        (
            Id::SaveGlyph,
            "Stores a glyph in one of the five banks, which share memory with the splash.",
        ),
    ]
};

/// Whether its firmware can take a panel of that size.
pub fn takes_size(columns: u8, rows: u8) -> bool {
    COLUMNS.contains(&columns) && ROWS.contains(&rows)
}

/// The size that stands in for any other, as columns and rows.
pub fn nearest_size(columns: u8, rows: u8) -> [u8; 2] {
    [columns.clamp(1, *COLUMNS.end()), rows.clamp(1, *ROWS.end())]
}

/// The size that `bytes` give to `model`'s panel, if they are a `size` command.
pub fn size_set_by(bytes: &[u8], model: &Model) -> Option<[u8; 2]> {
    let &[PREFIX, opcode, columns, rows] = bytes else { return None };
    let is_size = model.has_command(Id::Size) && [opcode] == Id::Size.spec().opcode;
    is_size.then(|| nearest_size(columns, rows))
}

/// Where a cell of the splash is stored. Both count from 0.
pub const fn splash_address(column: u8, row: u8) -> usize {
    (2 + 40 * column as usize + row as usize) % MEMORY_BYTES
}

/// Where a glyph's first row is stored.
pub const fn glyph_address(bank: u8, slot: u8) -> usize {
    (BANKS_START + 64 * bank as usize + 8 * slot as usize) % MEMORY_BYTES
}

/// The stored glyphs that share memory with a splash of that width, as (bank, slot).
pub fn glyphs_under_splash(columns: u8) -> impl Iterator<Item = (u8, u8)> {
    (0..40).map(|index| (index / 8, index % 8)).filter(move |&(bank, slot)| {
        let rows = glyph_address(bank, slot)..glyph_address(bank, slot) + 8;
        (0..columns).any(|column| rows.contains(&splash_address(column, 0)))
    })
}
