use core::{fmt, time::Duration};

use crate::{Glass, Id, Keypad, Optics, Rom, dialect::Dialect};

mod catalogue;

pub(crate) const CONNECTORS: [&str; 2] = ["USB", "422"];

/// One kind of display.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    pub name: &'static str,
    /// Its answer to `read type`; zero if it gives none.
    pub type_byte: u8,
    pub family: Family,
    pub columns: u8,
    pub rows: u8,
    pub rom: Rom,
    pub keypad: Keypad,
    /// How many general-purpose outputs it has.
    pub gpos: u8,
    /// Bytes that can wait while the display is busy saving.
    pub input_buffer: u8,
    /// What non-standard rates are divided from.
    pub crystal_hz: u32,
    /// The longest backlight timer.
    pub max_backlight_minutes: u8,
    /// Its colour options, the standard one first.
    pub glasses: &'static [Glass],
    pub optics: Optics,
    /// Whether this row is deduced from a sibling, for want of a manual of its own.
    pub inferred: bool,
    pub(crate) dialect: &'static Dialect,
    /// The dialect that it had before the newer family, if it may have had one.
    older_dialect: Option<&'static Dialect>,
    /// Those that do not come with its dialect.
    features: &'static [Feature],
}

/// A generation of firmware. The two differ in commands, in baud codes and in defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Older,
    Newer,
}

/// What only some models have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// A vacuum fluorescent tube: four levels of brightness and no contrast.
    Vfd,
    OneWire,
    /// The 1U front panel: seven lit keys, three LEDs and a backlight colour.
    Panel,
    /// The keypad and the GPOs share their pins.
    SharedPins,
    /// The firmware of the LK202-25 manual's fourth revision. It adds 76800 baud, initialises bars
    /// and digits from the stored banks, and differs in what `remember` covers.
    Revision4,
    /// An I2C read gives the keys with no command before it.
    I2cKeys,
    /// It ignores `auto-transmit` and `poll` over I2C.
    SerialOnlyKeyCommands,
    /// It takes `baud` over I2C.
    RateOverI2c,
    /// An OLED, which has no contrast.
    Oled,
    /// Its keys cannot be given other codes, or nothing says how many bytes that takes.
    NoKeymap,
    /// It fits a drive bay, and the opcodes of the glyph banks drive its fans.
    BayInsert,
    /// It is Adafruit's, and speaks [its own dialect](crate::backpack).
    Backpack,
    /// It stands for any display that is known only by name.
    OnlyByName,
    /// It answers queries, so it can be searched for, and a write to it can be checked.
    Answers,
    /// Something that is held at power-up restores the way in.
    ManualOverride,
    /// What is known of it comes from its firmware's source, so nothing about it is in doubt.
    PublishedFirmware,
    /// Its startup screen shows only for a second, has no custom glyphs, and shares memory with
    /// the glyph banks. Those hold nothing from the factory.
    Splash,
    /// Its rate is only that of its serial pins.
    AnyRateOverUsb,
    /// A baud code that it does not know does nothing, where it would strand another display.
    IgnoresUnknownRate,
    /// Some units of it have `remember` and some do not, and no answer tells which.
    MayLackRemember,
    /// A VFD's brightness runs from 0 (dim) to 3 (bright), the reverse of the others.
    RisingBrightness,
}

impl Model {
    /// The model that examples use unless told otherwise.
    pub const DEFAULT: &'static Self = &catalogue::MODELS[0];

    /// Stands for a character display that is known only by name. Its size is a placeholder.
    pub const OTHER: &'static Self = &catalogue::OTHERS[0];

    /// Every model: those with a manual first, then the inferred ones, then the backpacks.
    pub fn all() -> &'static [Self] {
        &catalogue::MODELS
    }

    /// Finds a model by name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().iter().find(|model| model.name.eq_ignore_ascii_case(name.trim_ascii()))
    }

    /// Finds a model by its answer to `read type`.
    pub fn with_type(type_byte: u8) -> Option<&'static Self> {
        Self::all().iter().find(|model| model.type_byte == type_byte && model.has(Feature::Answers))
    }

    /// The same module with that family's firmware. The LK404-55 is known only with the older,
    /// and a bay insert or a backpack has neither the older one's commands nor its baud codes.
    pub fn with_firmware(&self, family: Family) -> Option<&'static Self> {
        let older = catalogue::OLDER_FIRMWARE.iter().flatten();
        let mut rows = Self::all().iter().chain(older).chain(&catalogue::OTHERS);
        rows.find(|model| model.name == self.name && model.family == family)
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature) || self.dialect.features.contains(&feature)
    }

    pub fn has_command(&self, id: Id) -> bool {
        id.spec().is_on(self)
    }

    pub fn is_backpack(&self) -> bool {
        self.has(Feature::Backpack)
    }

    /// Who makes it.
    pub fn maker(&self) -> &'static str {
        self.dialect.maker
    }

    /// How long a program should wait after power-up before it sends anything.
    pub fn start_time(&self) -> Duration {
        self.dialect.start_time
    }

    /// The two lines of its factory's startup screen, as far as they can be guessed.
    pub fn greeting(&self) -> [&'static str; 2] {
        [if self.columns < 16 { "Matrix" } else { "Matrix Orbital" }, self.name]
    }

    /// The rate that it leaves the factory at.
    pub fn factory_baud(&self) -> u32 {
        self.dialect.factory_baud
    }

    pub const fn cells(&self) -> usize {
        self.columns as usize * self.rows as usize
    }

    /// Whether it speaks USB, and so neither RS-232 nor I2C.
    pub fn is_usb(&self) -> bool {
        self.name.ends_with("-USB")
    }

    /// Whether it can be reached over I2C.
    pub fn has_i2c(&self) -> bool {
        !self.is_usb() && self.has_command(Id::I2cAddress)
    }

    /// Whether the two differ at most in their connector or firmware.
    pub fn is_same_module_as(&self, other: &Self) -> bool {
        self.module_and_connector().0 == other.module_and_connector().0
    }

    /// The two parts of its name. The usual connector has no name.
    pub(crate) fn module_and_connector(&self) -> (&'static str, &'static str) {
        match self.name.rsplit_once('-') {
            Some((module, connector)) if CONNECTORS.contains(&connector) => (module, connector),
            _ => (self.name, ""),
        }
    }

    /// The colour option with that part-number code, in any letter case.
    pub fn glass(&self, code: &str) -> Option<Glass> {
        self.glasses
            .iter()
            .copied()
            .find(|glass| glass.code().eq_ignore_ascii_case(code.trim_ascii()))
    }

    /// The version byte that a simulated display reports unless told otherwise (assumed).
    pub const fn usual_version(&self) -> u8 {
        match self.family {
            Family::Older => 0x19,
            Family::Newer => 0x57,
        }
    }

    /// How to hold the manual override while power comes on.
    pub fn override_action(&self) -> &'static str {
        if self.has(Feature::NoKeymap) {
            "do what its own manual gives for the manual override"
        } else if self.has(Feature::Panel) {
            "hold the bottom left key"
        } else if self.keypad.columns == 11 {
            "bridge row 3 and column 1 of the keypad header (pins 3 and 4, by one part of its manual) with a jumper"
        } else if self.keypad.columns == 5 {
            "bridge the two middle pins of the keypad header (row 5 and column 1) with a jumper"
        } else {
            "bridge the two Manual Override pins with a jumper"
        }
    }
}

/// The name, with whatever a reader must know to trust it.
impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        if self.inferred {
            f.write_str(" (inferred)")?;
        }
        if Self::with_type(self.type_byte).is_some_and(|usual| usual.family != self.family) {
            f.write_str(" with older firmware")?;
        }
        Ok(())
    }
}
