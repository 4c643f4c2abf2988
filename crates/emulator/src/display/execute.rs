//! What each command does.

use perigee_protocol::{
    Boot, Command, Feature, Glyph, Id, Keypad, Kind, Lock, RESET_REPLY, Reading, Received, Route,
    Saves, Spec,
    one_wire::{crc8, status},
};

use super::{FlowMarks, State};
use crate::{
    Rate,
    graphs::{self, CustomGlyphs},
    one_wire,
    shapes::{self, Shapes},
    warning::Problem,
};

/// Zero is a baud code of neither family.
const LOST_RATE: Command = Command::Baud { rate: 0 };
/// The LK202-25's manual gives it for two rows, and four have no more dots than that.
const HIGHEST_BAR: u8 = 32;

impl State {
    pub(super) fn malformed(&mut self, spec: &'static Spec) {
        self.warn(Problem::Malformed(spec));
        if spec.id == Id::OneWireSearch && !self.is_locked(Lock::COMMANDS) {
            self.reply(&one_wire::packet(false, status::UNKNOWN_COMMAND, &[]));
        }
    }

    pub(super) fn command(&mut self, received: &Received) {
        let spec = received.spec;
        let command = self.understood(received);
        let swallowed = self.live.lint.command(received, self.model);
        if let Some(problem) = self.refusal(spec) {
            self.live.lint.forget_command();
            return self.warn(problem);
        }
        let checked = received.check();
        if checked.is_err() && received.arguments.windows(2).any(|pair| pair == b"\r\n") {
            self.warn(Problem::LineEndTranslated);
        }
        match (checked, command) {
            (Ok(()), _) => {
                if let Some(problem) = swallowed {
                    self.warn(problem);
                }
            }
            (Err(error), Command::Goto { column, row }) => {
                self.live.screen.goto(column, row);
                return self.warn(Problem::CursorMoved(error, self.live.screen.cursor()));
            }
            // Its warning comes with its effect, which depends on the firmware version.
            (Err(_), Command::Baud { .. }) => {}
            (Err(error), Command::BaudDivisor { .. }) => {
                self.live.lint.forget_command();
                self.warn(Problem::BadDivisor(error));
                if self.follows(Reading::BadDivisorLoses) {
                    self.memory.store(LOST_RATE, self.model, self.readings);
                    self.live.settings.apply(LOST_RATE, self.model, self.readings);
                }
                return;
            }
            (Err(error), _) if matches!(error.parameter.kind, Kind::Dots | Kind::LockLevel) => {
                self.warn(swallowed.unwrap_or(Problem::Masked(error)));
            }
            (Err(error), _) => {
                self.live.lint.forget_command();
                return self.warn(Problem::Ignored(spec, error));
            }
        }
        if self.would_save(spec) {
            self.save(spec, command);
        }
        self.act(command);
    }

    /// The command as this display takes it.
    #[inline]
    fn understood<'a>(&self, received: &Received<'a>) -> Command<'a> {
        use Command::*;
        let is_swapped = self.follows(Reading::GpoSwapped);
        match received.command() {
            GpoOn { number } if is_swapped => GpoOff { number },
            GpoOff { number } if is_swapped => GpoOn { number },
            OutputOn if is_swapped => OutputOff,
            OutputOff if is_swapped => OutputOn,
            VfdBrightness { level: level @ ..=3 } if self.model.has(Feature::RisingBrightness) => {
                VfdBrightness { level: 3 - level }
            }
            OneWireTransfer { flags, send_bits, receive_bits, .. }
                if self.follows(Reading::WireCountsBytes) =>
            {
                let receive_bits = receive_bits.min(31) * 8;
                OneWireTransfer { flags, send_bits, receive_bits, data: &received.arguments[3..] }
            }
            command => command,
        }
    }

    /// Why the display drops this command, whatever its arguments.
    fn refusal(&self, spec: &'static Spec) -> Option<Problem> {
        use Id::*;
        Some(match spec.id {
            SetLock | SaveLock => return None,
            _ if self.is_locked(Lock::COMMANDS) => Problem::Locked(spec, "commands"),
            Baud | BaudDivisor | I2cAddress if self.is_locked(Lock::ADDRESS) => {
                Problem::Locked(spec, "address")
            }
            Baud if self.live.has_override_jumper && self.follows(Reading::JumperLeftIn) => {
                Problem::JumperIn
            }
            Baud if self.model.has(Feature::RateOverI2c) => return None,
            Baud | BaudDivisor if self.over_i2c => Problem::NotOverI2c(spec),
            AutoTransmitOn | AutoTransmitOff | Poll
                if self.over_i2c && self.model.has(Feature::SerialOnlyKeyCommands) =>
            {
                Problem::NotOverI2c(spec)
            }
            _ if self.follows(Reading::SettingsLockFreezes)
                && self.is_locked(Lock::SETTINGS)
                && spec.saves(self.model) != Saves::Never
                && !escapes_settings_lock(spec.id) =>
            {
                Problem::Locked(spec, "settings")
            }
            Clear | HorizontalBar | VerticalBar | MediumDigit | LargeDigit
                if self.is_locked(Lock::DISPLAY) =>
            {
                Problem::CellsLocked
            }
            GpoOn | GpoOff
                if self.model.has_command(Pins) && !self.live.settings.pins_are_outputs =>
            {
                Problem::PinsServeKeypad
            }
            _ => return None,
        })
    }

    fn save(&mut self, spec: &'static Spec, command: Command) {
        if self.is_locked(Lock::SETTINGS) && !escapes_settings_lock(spec.id) {
            self.warn(Problem::Locked(spec, "settings"));
        } else if spec.id == Id::SaveSerial && self.memory.has_serial_number() {
            self.warn(Problem::SerialNumberKept);
        } else {
            self.memory.store(command, self.model, self.readings);
            if let Some(problem) = self.live.lint.saved(spec) {
                self.warn(problem);
            }
        }
    }

    /// The command's effect on the running display.
    fn act(&mut self, command: Command) {
        use Command::*;
        let index = |counted_from_one: u8| usize::from(counted_from_one - 1);
        let model = self.model;
        let live = &mut self.live;
        let backlight = live.settings.backlight_minutes;
        let waits_for_power_up = self.readings.has(Reading::BaudAfterRestart)
            && matches!(command, Baud { .. } | BaudDivisor { .. });
        if !waits_for_power_up {
            live.settings.apply(command, model, self.readings);
        }
        match command {
            Clear => self.clear(),
            Home => live.screen.move_to(0, 0),
            Goto { column, row } => live.screen.goto(column, row),
            Back => live.screen.back(&live.settings),
            Forward => live.screen.forward(&live.settings),

            DefineGlyph { slot, dots } => {
                let spoils = live.glyphs.define(slot, dots, model.rom)
                    && live.screen.cells().contains(&slot);
                if let Some(shown) = live.placed.take_if(|_| spoils) {
                    self.warn(Problem::ShapesReplaced { shown, loaded: Shapes::Custom });
                }
            }
            LoadBank { bank } => {
                let bank = usize::from(bank);
                _ = self.load(self.memory.banks[bank], Shapes::BANKS[bank]);
            }
            InitHorizontalBars => self.initialise(Shapes::HorizontalBars),
            InitWideBars => self.initialise(Shapes::VerticalBars),
            InitNarrowBars => self.wipe_with(shapes::narrow_bars(), Shapes::VerticalBars),
            InitMediumDigits => self.initialise(Shapes::MediumDigits),
            InitLargeDigits => self.initialise(Shapes::LargeDigits),
            HorizontalBar { column, row, direction, length } => {
                let start = (index(column), index(row));
                let is_tip =
                    |(cell, &code): (usize, &u8)| code < 4 && cell / live.screen.columns != start.1;
                let others_shown = live.screen.cells().iter().enumerate().any(is_tip);
                graphs::horizontal_bar(&mut live.screen, model.rom, start, direction, length);
                if live.glyphs.point_tips(direction, model.rom) && others_shown {
                    self.warn(Problem::TipsMirrored);
                }
                self.placed(Shapes::HorizontalBars);
                self.check_bar(length, model.columns.max(20) * 5);
            }
            VerticalBar { column, height } => {
                graphs::vertical_bar(&mut live.screen, index(column), height);
                self.placed(Shapes::VerticalBars);
                self.check_bar(height, HIGHEST_BAR);
            }
            MediumDigit { row, column, digit } => {
                graphs::medium_digit(&mut live.screen, (index(column), index(row)), digit);
                self.placed(Shapes::MediumDigits);
            }
            LargeDigit { column, digit } => {
                graphs::large_digit(&mut live.screen, index(column), digit);
                self.placed(Shapes::LargeDigits);
            }

            BacklightOn { .. } | BacklightOff => self.start_backlight_timer(backlight),
            Remember { state } => live.remember = state,
            FlowControlOn { free, held } => live.flow_control = Some(FlowMarks { free, held }),
            FlowControlOff => live.flow_control = None,
            SaveFan { number: 1..=4, level: 1 } => self.warn(Problem::FanNearlyOff),
            ReadFan { number } => self.reply(&[0x23, 0x2A, 0x03, 0x52, number, 0xFF, 0xFF]),
            ClearKeys => live.keys.clear_queues(),
            SaveKeymap { down, up } => {
                if let Some(&code) = down.iter().chain(up).find(|&&it| Keypad::is_ambiguous(it)) {
                    self.warn(Problem::AmbiguousKeyCode(code));
                }
            }
            Baud { rate } if Rate::Code(rate).baud(model, self.version).is_none() => {
                self.warn(Problem::LostRate(rate));
            }

            Poll => {
                let code = live.keys.waiting.poll().unwrap_or(0);
                self.reply(&[code]);
            }
            Reset => {
                let is_overridden = live.has_override_jumper && self.follows(Reading::JumperLeftIn);
                self.power_up(if is_overridden { Boot::Override } else { Boot::Normal });
                self.reply(&RESET_REPLY);
            }
            ReadVersion => self.reply(&[self.version]),
            ReadType => self.reply(&[model.type_byte]),
            ReadData => self.reply(&{ self.memory.data }),
            ReadSerial | SaveSerial { .. } => {
                self.reply(&[self.memory.data[0], self.memory.data[1]])
            }
            OneWireSearch => {
                let packets = self.bus.search();
                self.reply(&packets);
            }
            OneWireTransfer { flags, receive_bits, data, .. } => {
                let adds_crc = self.follows(Reading::WireCrcByte);
                let (status, mut received) = self.bus.transfer(flags, data, receive_bits, self.now);
                if adds_crc && status != status::NO_DEVICES {
                    received.push(crc8(&received));
                }
                let packet = one_wire::packet(false, status, &received);
                self.reply(&packet);
                if self.bus.read_too_early() {
                    self.warn(Problem::ReadTooEarly);
                }
            }
            _ => {}
        }
    }

    fn initialise(&mut self, shapes: Shapes) {
        let stored = self.model.has(Feature::Revision4);
        let dots = if stored {
            self.memory.banks[shapes as usize]
        } else {
            shapes.factory(self.model.rom)
        };
        self.wipe_with(dots, shapes);
    }

    /// Unlike `load bank`, an `init` is easily taken to leave one's own glyphs alone.
    fn wipe_with(&mut self, dots: [Glyph; 8], shapes: Shapes) {
        let before = self.load(dots, shapes);
        self.live.glyphs.wipe(&before);
        for slot in 0..8 {
            if self.live.screen.cells().contains(&slot) {
                self.check_glyph(slot);
            }
        }
    }

    /// For a code that is on the glass, or about to be.
    #[inline]
    pub(super) fn check_glyph(&mut self, code: u8) {
        if self.live.glyphs.take_wiped(code) {
            self.warn(Problem::GlyphWiped(code));
        }
    }

    /// Returns the glyphs that were there.
    fn load(&mut self, dots: [Glyph; 8], loaded: Shapes) -> CustomGlyphs {
        if let Some(shown) = self.live.placed.take_if(|shown| *shown != loaded)
            && self.live.screen.cells().iter().any(|&code| code < 8)
        {
            self.warn(Problem::ShapesReplaced { shown, loaded });
        }
        std::mem::replace(&mut self.live.glyphs, CustomGlyphs::new(dots, loaded))
    }

    fn placed(&mut self, needed: Shapes) {
        let loaded = self.live.glyphs.shapes;
        if loaded == needed {
            self.live.placed = Some(needed);
        } else {
            self.warn(Problem::NotInitialised { needed, loaded });
        }
    }

    fn check_bar(&mut self, length: u8, limit: u8) {
        if length > limit {
            self.warn(Problem::LongBar { length, limit });
        }
    }

    fn reply(&mut self, bytes: &[u8]) {
        match self.live.settings.replies {
            Route::Serial => {
                self.live.lint.replied(bytes);
                self.replies.extend(bytes);
            }
            Route::I2c => self.keep_for_i2c(bytes),
        }
    }
}

fn escapes_settings_lock(id: Id) -> bool {
    matches!(id, Id::SetLock | Id::SaveLock | Id::Baud | Id::BaudDivisor | Id::I2cAddress)
}
