//! Memory as text: a header, then the commands that bring a new display to the same state.
//! Reading it back is emulation, so no file can produce a state that a display could not reach.

use std::fmt::{self, Write};

use perigee_protocol::{Command, Feature, Hex, Id, Model, PREFIX, backpack};

use crate::{Display, Memory, Rate, Settings};

const FORMAT: &str = "perigee-memory/1";

/// Why a memory file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MemoryFileError {
    line: usize,
    expected: String,
}

impl Memory {
    /// The text of a memory file.
    pub fn to_file(&self, model: &'static Model) -> String {
        let mut text = format!("{FORMAT}\nmodel {}\nwrites {}\n", model.name, self.writes);
        let mut line = |bytes: &[u8]| _ = writeln!(text, "{}", Hex(bytes));
        if let Some(eeprom) = &self.eeprom {
            // A backpack does not check the slot, so 64 of them reach all of its memory.
            for slot in 0..64 {
                let rows: [u8; 8] = eeprom.read(backpack::glyph_address(0, slot));
                line(&[&[PREFIX], Id::SaveGlyph.spec().opcode, &[0, slot], &rows].concat());
            }
            return text;
        }
        for frame in self.commands(model).iter().filter_map(|it| it.encode(model).ok()) {
            line(&frame);
        }
        // The encoder refuses a lost rate and reserved lock bits, which memory can hold.
        let mut unchecked = |id: Id, arguments: &[u8]| {
            if id.spec().is_on(model) {
                line(&[&[PREFIX], id.spec().opcode, arguments].concat());
            }
        };
        match self.settings.rate {
            Rate::Code(code) => unchecked(Id::Baud, &[code]),
            Rate::Divisor(divisor) => unchecked(Id::BaudDivisor, &divisor.to_le_bytes()),
        }
        unchecked(Id::SaveLock, &[self.settings.lock.0]);
        text
    }

    /// Reads what [`to_file`](Self::to_file) wrote for the same model.
    pub fn from_file(text: &str, model: &'static Model) -> Result<Self, MemoryFileError> {
        let error = |line, expected: &str| MemoryFileError { line, expected: expected.into() };
        let mut lines = text.lines().map(str::trim);
        for (number, header) in [(1, FORMAT), (2, &format!("model {}", model.name))] {
            lines.next().filter(|line| *line == header).ok_or_else(|| error(number, header))?;
        }
        let writes = lines.next().and_then(|line| line.strip_prefix("writes ")?.parse().ok());
        let writes = writes.ok_or_else(|| error(3, "writes, and a number"))?;

        let mut display = Display::new(model);
        for (number, line) in (4..).zip(lines) {
            for digits in line.split_ascii_whitespace() {
                let byte =
                    u8::from_str_radix(digits, 16).map_err(|_| error(number, "hex bytes"))?;
                display.write(&[byte]);
            }
            if !display.pending().is_empty() {
                return Err(error(number, "a whole command"));
            }
        }
        Ok(Self { writes, ..display.memory().clone() })
    }

    /// Everything but the rate and the lock, for any model: the encoder sorts out which apply.
    fn commands(&self, model: &Model) -> Vec<Command<'_>> {
        use Command::*;
        let Settings { colour: [red, green, blue], .. } = self.settings;
        let saved = &self.settings;
        let either = |state, on, off| if state { on } else { off };
        let keys = model.keypad.places().min(saved.key_down.len());
        let mut commands = vec![
            Remember { state: true },
            I2cAddress { address: saved.i2c_address },
            Replies { route: saved.replies },
            either(saved.wrap, WrapOn, WrapOff),
            either(saved.scroll, ScrollOn, ScrollOff),
            either(saved.underline, UnderlineOn, UnderlineOff),
            either(saved.block, BlockOn, BlockOff),
            saved.backlight_minutes.map_or(BacklightOff, |minutes| BacklightOn { minutes }),
            SaveBrightness { level: saved.brightness },
            SaveVfdBrightness { level: saved.brightness },
            SaveContrast { level: saved.contrast },
            SaveColour { red, green, blue },
            SaveKeyLight { level: saved.key_light },
            Pins { outputs: saved.pins_are_outputs },
            either(saved.auto_transmit, AutoTransmitOn, AutoTransmitOff),
            Debounce { steps: saved.debounce },
            saved.repeat.map_or(RepeatOff, |mode| RepeatMode { mode }),
            SaveKeymap { down: &saved.key_down[..keys], up: &saved.key_up[..keys] },
            SaveStartup { cells: &self.startup[..model.cells()] },
            SaveData { data: &self.data },
            SaveSerial { number: &self.data[..2] },
        ];
        if !model.has_command(Id::SaveVfdBrightness) {
            let rises = model.has(Feature::RisingBrightness);
            let level =
                if rises { 3_u8.saturating_sub(saved.brightness) } else { saved.brightness };
            commands.push(VfdBrightness { level });
        }
        commands.extend((!saved.key_light_on).then_some(KeyLightOff));
        commands
            .extend((1..=model.gpos).map(|number| SaveGpo { number, state: saved.gpo(number) }));
        for (bank, glyphs) in (0..).zip(self.banks) {
            commands.extend((0..).zip(glyphs).map(|(slot, dots)| SaveGlyph { bank, slot, dots }));
        }
        if !model.has_command(Id::SaveGlyph) {
            commands.extend(
                (0..).zip(self.banks[0]).map(|(slot, dots)| SaveStartupGlyph { slot, dots }),
            );
        }
        commands
    }
}

impl fmt::Display for MemoryFileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: expected “{}”", self.line, self.expected)
    }
}

impl std::error::Error for MemoryFileError {}
