pub(crate) mod eeprom;
mod file;

use perigee_protocol::{Command, Feature, Glyph, MAX_CELLS, Model, Readings};

pub use file::MemoryFileError;

use crate::{Settings, screen::BLANK, shapes::Shapes};

/// What unwritten memory reads as (assumed).
const ERASED: u8 = 0xFF;

/// What a display keeps without power.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Memory {
    pub settings: Settings,
    /// Row by row; cells past the model's own stay blank.
    pub startup: [u8; MAX_CELLS],
    pub banks: [[Glyph; 8]; 5],
    /// The customer data. On the older firmware, the first two bytes are the serial number.
    pub data: [u8; 16],
    /// How many commands have written to it. It lasts about 100,000 writes.
    pub writes: u32,
    /// A backpack's, of which the rest is a view.
    pub(crate) eeprom: Option<Box<eeprom::Eeprom>>,
}

impl Memory {
    pub fn factory(model: &Model) -> Self {
        let mut startup = [BLANK; MAX_CELLS];
        let rows = startup.chunks_mut(model.columns.into()).skip(usize::from(model.rows / 2 - 1));
        for (row, text) in rows.zip(model.greeting()) {
            let margin = row.len().saturating_sub(text.len()) / 2;
            for (cell, code) in row[margin..].iter_mut().zip(text.bytes()) {
                *cell = code;
            }
        }
        let mut memory = Self {
            settings: Settings::factory(model),
            startup,
            banks: Shapes::BANKS.map(|shapes| shapes.factory(model.rom)),
            data: [ERASED; 16],
            writes: 0,
            eeprom: None,
        };
        if model.has(Feature::Splash) {
            memory.fit_eeprom(model);
        }
        memory
    }

    pub(crate) fn has_serial_number(&self) -> bool {
        self.data[..2] != [ERASED; 2]
    }

    pub(crate) fn store(&mut self, command: Command, model: &Model, readings: Readings) {
        use Command::*;
        self.writes = self.writes.saturating_add(1);
        match command {
            SaveStartup { cells } => self.startup[..cells.len()].copy_from_slice(cells),
            SaveData { data } | SaveSerial { number: data } => {
                self.data[..data.len()].copy_from_slice(data);
            }
            SaveGlyph { bank, slot, dots } => self.store_glyph(bank, slot, dots),
            SaveStartupGlyph { slot, dots } | DefineGlyph { slot, dots } => {
                self.store_glyph(0, slot, dots);
            }
            SaveGpo { number, state } => self.settings.set_gpo(number, state),
            SaveFan { number, level } => self.settings.set_gpo(number, level > 0),
            _ => self.settings.apply(command, model, readings),
        }
    }

    fn store_glyph(&mut self, bank: u8, slot: u8, dots: Glyph) {
        self.banks[usize::from(bank)][usize::from(slot)] = crate::shapes::five_wide(dots);
    }
}
