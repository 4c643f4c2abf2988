use perigee_protocol::{
    Command, Family, Feature, Keypad, Lock, MAX_MAPPED_KEYS, Model, Reading, Readings, Repeat,
    Route, rate,
};

/// The settings that exist twice: live, and saved for the next power-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    pub rate: Rate,
    pub i2c_address: u8,
    pub replies: Route,
    pub lock: Lock,
    pub wrap: bool,
    pub scroll: bool,
    pub underline: bool,
    pub block: bool,
    /// `None` is off, `Some(0)` is on for good.
    pub backlight_minutes: Option<u8>,
    /// 0 to 255 on an LCD; 0 (bright) to 3 (dim) on a VFD.
    pub brightness: u8,
    pub contrast: u8,
    pub colour: [u8; 3],
    pub key_light_on: bool,
    pub key_light: u8,
    /// Bit 0 is GPO 1.
    pub gpos: u16,
    /// Whether shared pins serve the GPOs, and not the keypad.
    pub pins_are_outputs: bool,
    pub auto_transmit: bool,
    pub debounce: u8,
    pub repeat: Option<Repeat>,
    /// The codes for presses, row by row. Keys past these have their factory codes.
    pub key_down: [u8; MAX_MAPPED_KEYS],
    /// The codes for releases.
    pub key_up: [u8; MAX_MAPPED_KEYS],
}

/// A baud rate, as it was set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    Code(u8),
    Divisor(u16),
}

/// What one of the 1U panel's LEDs shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Led {
    Dark,
    Green,
    Red,
    Yellow,
}

impl Rate {
    /// `None` if the code is not in the table of that model and firmware version.
    pub fn baud(self, model: &Model, version: u8) -> Option<u32> {
        self.baud_under(model, version, Readings::NONE)
    }

    pub(crate) fn baud_under(self, model: &Model, version: u8, readings: Readings) -> Option<u32> {
        match self {
            Self::Code(code) => {
                let is_meant =
                    |it: &&(u32, u8)| it.1 == code && readings.has(Reading::SlowCodesByFormula);
                let by_formula = rate::BY_FORMULA.iter().find(is_meant).map(|it| it.0);
                by_formula.or(rate::from_code(model, version, code))
            }
            Self::Divisor(divisor) if readings.has(Reading::Crystal16) => {
                Some(rate::from_divisor(rate::USUAL_CRYSTAL_HZ, divisor))
            }
            Self::Divisor(divisor) => Some(rate::from_divisor(model.crystal_hz, divisor)),
        }
    }
}

impl Led {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Dark => "dark",
            Self::Green => "green",
            Self::Red => "red",
            Self::Yellow => "yellow",
        }
    }
}

impl Settings {
    pub fn factory(model: &Model) -> Self {
        let newer = model.family == Family::Newer;
        let key_down = std::array::from_fn(|index| model.keypad.factory_code(index));
        Self {
            rate: Rate::Code(rate::code_for(model, 0, rate::FACTORY).unwrap_or_default()),
            i2c_address: 0x50,
            replies: Route::Serial,
            lock: Lock::NONE,
            wrap: true,
            scroll: newer,
            underline: false,
            block: false,
            backlight_minutes: Some(0),
            brightness: if model.has(Feature::Vfd) { 0 } else { u8::MAX },
            contrast: 128,
            colour: [u8::MAX; 3],
            key_light_on: true,
            key_light: u8::MAX,
            gpos: 0,
            pins_are_outputs: false,
            auto_transmit: true,
            debounce: 8,
            repeat: newer.then_some(Repeat::Typematic),
            key_down,
            key_up: key_down.map(|code| code + Keypad::KEY_UP_OFFSET),
        }
    }

    /// Whether the GPO with that number, counted from 1, is on.
    pub fn gpo(&self, number: u8) -> bool {
        (1..=16).contains(&number) && self.gpos >> (number - 1) & 1 == 1
    }

    /// The 1U panel's LEDs from the top, by the manual's table or, `inverted`, as host programs
    /// drive them.
    pub fn leds(&self, inverted: bool) -> [Led; 3] {
        [1, 3, 5].map(|odd| match (self.gpo(odd) != inverted, self.gpo(odd + 1) != inverted) {
            (false, false) => Led::Yellow,
            (true, false) => Led::Green,
            (false, true) => Led::Red,
            (true, true) => Led::Dark,
        })
    }

    /// The codes that the key at `index` sends going down and coming up.
    pub fn key_codes(&self, model: &Model, index: usize) -> (u8, u8) {
        let factory = model.keypad.factory_code(index);
        match (self.key_down.get(index), self.key_up.get(index)) {
            (Some(&down), Some(&up)) => (down, up),
            _ => (factory, factory.wrapping_add(Keypad::KEY_UP_OFFSET)),
        }
    }

    /// Restores what the manual override does.
    pub(crate) fn apply_override(&mut self, model: &Model, readings: Readings) {
        let factory = Self::factory(model);
        let is_partial = readings.has(Reading::OverrideKeepsLock);
        self.rate = factory.rate;
        self.i2c_address = factory.i2c_address;
        if model.family == Family::Older {
            return;
        }
        self.backlight_minutes = factory.backlight_minutes;
        self.brightness = factory.brightness;
        if !is_partial {
            self.replies = factory.replies;
            self.lock = factory.lock;
        }
        // The LK162-12 is the model with shared pins.
        if !(is_partial && model.has(Feature::SharedPins)) {
            self.contrast = factory.contrast;
        }
    }

    /// Makes the change that `command` asks for, if it is a setting.
    #[inline]
    pub(crate) fn apply(&mut self, command: Command, model: &Model, readings: Readings) {
        use Command::*;
        match command {
            Baud { rate } => self.rate = Rate::Code(rate),
            BaudDivisor { divisor } => self.rate = Rate::Divisor(divisor),
            I2cAddress { address } => self.i2c_address = address,
            Replies { route } => self.replies = route,
            SetLock { level } | SaveLock { level } => self.lock = level,
            WrapOn | WrapOff => self.wrap = matches!(command, WrapOn),
            ScrollOn | ScrollOff => self.scroll = matches!(command, ScrollOn),
            UnderlineOn | UnderlineOff => self.underline = matches!(command, UnderlineOn),
            BlockOn | BlockOff => self.block = matches!(command, BlockOn),
            BacklightOn { minutes } => self.backlight_minutes = Some(minutes),
            BacklightOff => self.backlight_minutes = None,
            Brightness { level }
            | SaveBrightness { level }
            | VfdBrightness { level }
            | SaveVfdBrightness { level } => self.brightness = level,
            Contrast { level } | SaveContrast { level } => self.contrast = level,
            SaveColour { red, green, blue } => self.colour = [red, green, blue],
            KeyLightOff => self.key_light_on = false,
            KeyLight { level } | SaveKeyLight { level } => {
                (self.key_light_on, self.key_light) = (true, level);
            }
            GpoOn { number } => self.set_gpo(number, true),
            GpoOff { number } => self.set_gpo(number, false),
            Fan { number, level } => self.set_gpo(number, level > 0),
            OutputOn | OutputOff => self.set_gpo(1, matches!(command, OutputOn)),
            Pins { outputs } => self.pins_are_outputs = outputs,
            AutoTransmitOn | AutoTransmitOff => {
                self.auto_transmit = matches!(command, AutoTransmitOn)
            }
            Debounce { steps } => self.debounce = steps,
            RepeatMode { mode } => self.repeat = Some(mode),
            RepeatOff => self.repeat = None,
            SaveKeymap { down, up } => {
                let keeps = readings.has(Reading::KeymapFfKeeps);
                let fallback = if keeps { *self } else { Self::factory(model) };
                remap(&mut self.key_down, down, &fallback.key_down);
                remap(&mut self.key_up, up, &fallback.key_up);
            }
            _ => {}
        }
    }

    pub(crate) fn set_gpo(&mut self, number: u8, on: bool) {
        self.gpos = self.gpos & !(1 << (number - 1)) | u16::from(on) << (number - 1);
    }
}

fn remap(codes: &mut [u8], wanted: &[u8], fallback: &[u8]) {
    for ((code, &wanted), &fallback) in codes.iter_mut().zip(wanted).zip(fallback) {
        *code = if wanted == 0xFF { fallback } else { wanted };
    }
}
