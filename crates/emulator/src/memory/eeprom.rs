//! A backpack's memory: one array, in which the splash and the glyph banks overlap.

use perigee_protocol::{
    Model,
    backpack::{self, MEMORY_BYTES, glyph_address, splash_address},
    rate,
};

use super::Memory;
use crate::{Rate, screen::BLANK, shapes};

pub(crate) const SIZE: usize = 0;
pub(crate) const COLOUR: usize = 100;
pub(crate) const BRIGHTNESS: usize = 104;
pub(crate) const SCROLL: usize = 105;
pub(crate) const BAUD: usize = 106;
pub(crate) const CONTRAST: usize = 109;
pub(crate) const GPOS: usize = 431;

const BUILT_IN_SPLASH: [&[u8]; 2] = [b"USB/Serial LCD", b"Adafruit.com"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Eeprom([u8; MEMORY_BYTES]);

impl Eeprom {
    pub(crate) fn read<const N: usize>(&self, address: usize) -> [u8; N] {
        std::array::from_fn(|offset| self.0[(address + offset) % MEMORY_BYTES])
    }

    pub(crate) fn write(&mut self, address: usize, bytes: &[u8]) {
        for (address, &byte) in (address..).zip(bytes) {
            self.0[address % MEMORY_BYTES] = byte;
        }
    }

    pub(crate) fn baud(&self) -> u32 {
        let [high, middle, low] = self.read(BAUD);
        u32::from_be_bytes([0, high, middle, low])
    }

    pub(crate) fn size(&self) -> [u8; 2] {
        let [columns, rows] = self.read(SIZE);
        backpack::nearest_size(columns, rows)
    }

    pub(crate) fn has_own_splash(&self) -> bool {
        self.read(splash_address(0, 0)) != [backpack::BUILT_IN_SPLASH]
    }

    fn splash_cell(&self, column: u8, row: u8) -> u8 {
        let [columns, rows] = self.size();
        let code = match self.has_own_splash() {
            true => (column < columns && row < rows).then(|| self.0[splash_address(column, row)]),
            false => BUILT_IN_SPLASH
                .get(usize::from(row))
                .and_then(|it| it.get(usize::from(column)))
                .copied(),
        };
        code.unwrap_or(BLANK)
    }
}

impl Memory {
    /// The panel's size as a backpack has it stored, as columns and rows.
    pub fn panel_size(&self) -> Option<[u8; 2]> {
        Some(self.eeprom.as_ref()?.read(SIZE))
    }

    /// Makes this a new backpack's memory: blank, but for its size, rate and contrast.
    pub(super) fn fit_eeprom(&mut self, model: &Model) {
        self.eeprom = Some(Eeprom([0xFF; MEMORY_BYTES]).into());
        self.change_eeprom(model, &|eeprom| {
            eeprom.write(SIZE, &[model.columns, model.rows]);
            eeprom.write(BAUD, &backpack::FACTORY_BAUD.to_be_bytes()[1..]);
            eeprom.write(CONTRAST, &[backpack::FACTORY_CONTRAST]);
        });
    }

    /// The public fields are only a view of the array, and are renewed with it.
    pub(crate) fn change_eeprom(&mut self, model: &Model, change: &dyn Fn(&mut Eeprom)) {
        let Self { eeprom: Some(eeprom), settings, startup, banks, .. } = self else { return };
        change(eeprom);
        [settings.contrast] = eeprom.read(CONTRAST);
        [settings.brightness] = eeprom.read(BRIGHTNESS);
        settings.colour = eeprom.read(COLOUR);
        settings.scroll = eeprom.read(SCROLL) != [0];
        settings.rate = Rate::Code(rate::code_for(model, 0, eeprom.baud()).unwrap_or_default());
        for (number, level) in (1..).zip(eeprom.read::<4>(GPOS)) {
            settings.set_gpo(number, level != 0);
        }
        for (cell, code) in (0..).zip(&mut startup[..model.cells()]) {
            *code = eeprom.splash_cell(cell % model.columns, cell / model.columns);
        }
        for (index, dots) in (0..).zip(banks.as_flattened_mut()) {
            *dots = shapes::five_wide(eeprom.read(glyph_address(0, index)));
        }
    }
}
