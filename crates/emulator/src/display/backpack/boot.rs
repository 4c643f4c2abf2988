//! Power-up: a pause for USB, a banner, the splash, and then a blank screen.

use perigee_protocol::backpack::FACTORY_BAUD;

use super::{Backpack, Buffer};
use crate::{Display, display::State, graphs::CustomGlyphs, memory::eeprom, shapes::Shapes};

/// In microseconds. The first is with a USB host; without one it is 2.5 s.
const USB_WAIT: u64 = 200_000;
const BANNER_TIME: u64 = 280_000;
const SPLASH_TIME: u64 = 1_190_000;
const BANNER_CONTRAST: u8 = 205;
const FASTEST: u32 = 115_200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Banner,
    Splash,
    Blank,
}

impl Display {
    /// It does nothing to a display without a backpack's memory.
    pub(in crate::display) fn start_backpack(&mut self) {
        let State { model, memory, live, now, .. } = &mut self.state;
        memory.change_eeprom(model, &|eeprom| {
            if eeprom.baud() > FASTEST {
                eeprom.write(eeprom::BAUD, &FACTORY_BAUD.to_be_bytes()[1..]);
            }
        });
        let Some(eeprom) = &memory.eeprom else { return };
        let size @ [columns, rows] = eeprom.size();
        self.decoder.resize(columns, rows);
        live.screen.clear();
        live.glyphs = CustomGlyphs::new([[0; 8]; 8], Shapes::Custom);
        live.boot_due = Some(*now + USB_WAIT);
        let backpack = Backpack {
            buffer: Buffer::new(size),
            baud: eeprom.baud(),
            boot: Some(Phase::Banner),
            last_byte: 0,
        };
        live.backpack = Some(backpack.into());
    }

    /// Goes to the startup screen and stays there, where a backpack would clear it after a second.
    pub fn hold_startup_screen(&mut self) {
        let state = &mut self.state;
        while let Some(backpack) = &mut state.live.backpack {
            if matches!(backpack.boot, None | Some(Phase::Blank)) {
                backpack.boot = None;
                break;
            }
            state.go_on_booting();
        }
        state.live.boot_due = None;
    }
}

impl State {
    pub(in crate::display) fn go_on_booting(&mut self) {
        if let Some(mut backpack) = self.live.backpack.take() {
            backpack.go_on_booting(self);
            self.live.backpack = Some(backpack);
        }
    }
}

impl Backpack {
    pub(super) fn go_on_booting(&mut self, state: &mut State) {
        let State { model, memory, live, replies, now, is_on_usb, .. } = state;
        let next = match self.boot {
            Some(Phase::Banner) => {
                let [columns, rows] = memory.eeprom.as_ref().map_or([0; 2], |it| it.size());
                let first = format!("{} baud {columns}x{rows}", self.baud);
                let contrast = memory.settings.contrast;
                // The spelling is the firmware's.
                if !*is_on_usb {
                    replies.extend(format!("{first} constrast = {contrast}").as_bytes());
                }
                for (row, text) in [first, format!("Constrast = {contrast}")].iter().enumerate() {
                    for (column, code) in text.bytes().enumerate() {
                        live.screen.set(column, row, code);
                    }
                }
                live.settings.contrast = BANNER_CONTRAST;
                live.settings.brightness = u8::MAX;
                live.settings.colour = [u8::MAX; 3];
                Some((Phase::Splash, BANNER_TIME))
            }
            Some(Phase::Splash) => {
                live.settings = memory.settings;
                let columns = usize::from(model.columns);
                for (cell, &code) in memory.startup.iter().enumerate() {
                    live.screen.set(cell % columns, cell / columns, code);
                }
                Some((Phase::Blank, SPLASH_TIME))
            }
            Some(Phase::Blank) | None => {
                self.buffer.clear(&mut live.screen);
                None
            }
        };
        self.boot = next.map(|(phase, _)| phase);
        live.boot_due = next.map(|(_, time)| *now + time);
    }
}
