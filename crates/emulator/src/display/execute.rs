//! What each byte and command does.

use perigee_protocol::{
    Command, Feature, Glyph, Id, Kind, Lock, PREFIX, Received, Rom, Route, Spec, Token,
    one_wire::status,
};

use super::State;
use crate::{
    Warning,
    graphs::{self, CustomGlyphs},
    lint, one_wire,
    screen::Printed,
    shapes::{self, Shapes},
    warning::Problem,
};

const BACKSPACE: u8 = 0x08;
const LINE_FEED: u8 = 0x0A;
const FORM_FEED: u8 = 0x0C;
const CARRIAGE_RETURN: u8 = 0x0D;

/// Whether a byte is neither a control code, nor the prefix, nor of interest to the lints.
static IS_PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < PREFIX {
        let is_control = matches!(byte, BACKSPACE | LINE_FEED | FORM_FEED | CARRIAGE_RETURN);
        table[byte as usize] = !is_control && !lint::may_start_utf8(byte);
        byte += 1;
    }
    table
};

impl State {
    #[inline]
    pub(super) fn execute(&mut self, token: Token) {
        match token {
            // `Display::write` deals with text before it is a token.
            Token::Text(_) => {}
            Token::Command(received) => self.command(&received),
            Token::Unknown { opcode } => self.warn(Problem::UnknownOpcode(opcode)),
            Token::Malformed(spec) => {
                self.warn(Problem::Malformed(spec));
                if spec.id == Id::OneWireSearch && !self.is_locked(Lock::COMMANDS) {
                    self.reply(&one_wire::packet(false, status::UNKNOWN_COMMAND, &[]));
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn text(&mut self, byte: u8) {
        if let Some((earlier, problem)) = self.live.lint.text(byte, self.model) {
            let offset = self.token_offset.saturating_sub(earlier);
            self.warnings.push(Warning { offset, ..self.warning(problem) });
        }
        if self.is_locked(Lock::DISPLAY) {
            if !self.live.lint.is_within_text() {
                self.warn(Problem::CellsLocked);
            }
            return;
        }
        let (screen, settings) = (&mut self.live.screen, &self.live.settings);
        match byte {
            BACKSPACE => screen.backspace(settings),
            LINE_FEED => _ = screen.new_line(settings),
            FORM_FEED => self.clear(),
            CARRIAGE_RETURN => screen.carriage_return(),
            _ => match screen.print(byte, settings) {
                Printed::Plainly => {}
                Printed::AndScrolled => self.warn(Problem::LastCellScrolled),
                Printed::OutOfSight => self.warn(Problem::OutOfSight),
            },
        }
    }

    /// A short cut for the bytes after some text that would only fill cells. Returns the rest.
    #[inline]
    pub(super) fn print_plain_run<'a>(&mut self, bytes: &'a [u8]) -> &'a [u8] {
        let mut count = 0;
        if !self.is_locked(Lock::DISPLAY) && self.live.lint.is_at_ease() {
            for (cell, &byte) in self.live.screen.cells_ahead().iter_mut().zip(bytes) {
                if !IS_PLAIN[usize::from(byte)] {
                    break;
                }
                *cell = byte;
                self.live.lint.note(byte);
                count += 1;
            }
            self.live.screen.skip(count);
        }
        &bytes[count..]
    }

    fn command(&mut self, received: &Received) {
        let (spec, command) = (received.spec, received.command());
        let swallowed = self.live.lint.command(received, self.model);
        if let Some(problem) = self.refusal(spec) {
            self.live.lint.forget_command();
            return self.warn(problem);
        }
        match (received.check(), command) {
            (Ok(()), _) => swallowed.into_iter().for_each(|problem| self.warn(problem)),
            (Err(error), Command::Goto { column, row }) => {
                self.live.screen.goto(column, row);
                return self.warn(Problem::CursorMoved(error, self.live.screen.cursor()));
            }
            // Its warning comes with its effect, which depends on the firmware version.
            (Err(_), Command::Baud { .. }) => {}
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

    /// Why the display drops this command, whatever its arguments.
    fn refusal(&self, spec: &'static Spec) -> Option<Problem> {
        use Id::*;
        Some(match spec.id {
            SetLock | SaveLock => return None,
            _ if self.is_locked(Lock::COMMANDS) => Problem::Locked(spec, "commands"),
            Baud | BaudDivisor | I2cAddress if self.is_locked(Lock::ADDRESS) => {
                Problem::Locked(spec, "address")
            }
            Baud | BaudDivisor if self.over_i2c => Problem::NotOverI2c(spec),
            Clear | HorizontalBar | VerticalBar | MediumDigit | LargeDigit
                if self.is_locked(Lock::DISPLAY) =>
            {
                Problem::CellsLocked
            }
            GpoOn | GpoOff
                if self.model.has(Feature::SharedPins) && !self.live.settings.pins_are_outputs =>
            {
                Problem::PinsServeKeypad
            }
            _ => return None,
        })
    }

    fn save(&mut self, spec: &'static Spec, command: Command) {
        use Id::*;
        let exempt = matches!(spec.id, SetLock | SaveLock | Baud | BaudDivisor | I2cAddress);
        if self.is_locked(Lock::SETTINGS) && !exempt {
            self.warn(Problem::Locked(spec, "settings"));
        } else if spec.id == SaveSerial && self.memory.has_serial_number() {
            self.warn(Problem::SerialNumberKept);
        } else {
            self.memory.store(command, self.model);
            self.live.lint.saved(spec).into_iter().for_each(|problem| self.warn(problem));
        }
    }

    /// The command's effect on the running display.
    fn act(&mut self, command: Command) {
        use Command::*;
        let index = |counted_from_one: u8| usize::from(counted_from_one - 1);
        let (model, live) = (self.model, &mut self.live);
        live.settings.apply(command, model);
        match command {
            Clear => self.clear(),
            Home => live.screen.move_to(0, 0),
            Goto { column, row } => live.screen.goto(column, row),
            Back => live.screen.back(&live.settings),
            Forward => live.screen.forward(&live.settings),

            DefineGlyph { slot, dots } => {
                live.glyphs.define(slot, dots);
                if let Some(shown) = live.placed.take_if(|_| live.screen.cells().contains(&slot)) {
                    self.warn(Problem::ShapesReplaced { shown, loaded: Shapes::Custom });
                }
            }
            LoadBank { bank } => {
                let bank = usize::from(bank);
                self.load(self.memory.banks[bank], Shapes::BANKS[bank]);
            }
            InitHorizontalBars => self.initialise(Shapes::HorizontalBars),
            InitWideBars => self.initialise(Shapes::VerticalBars),
            InitNarrowBars => self.load(shapes::narrow_bars(), Shapes::VerticalBars),
            InitMediumDigits => self.initialise(Shapes::MediumDigits),
            InitLargeDigits => self.initialise(Shapes::LargeDigits),
            HorizontalBar { column, row, direction, length } => {
                let start = (index(column), index(row));
                let is_tip =
                    |(cell, &code): (usize, &u8)| code < 4 && cell / live.screen.columns != start.1;
                let others_shown = live.screen.cells().iter().enumerate().any(is_tip);
                graphs::horizontal_bar(&mut live.screen, model.rom, start, direction, length);
                if model.rom == Rom::European && live.glyphs.point_tips(direction) && others_shown {
                    self.warn(Problem::TipsMirrored);
                }
                self.placed(Shapes::HorizontalBars);
            }
            VerticalBar { column, height } => {
                graphs::vertical_bar(&mut live.screen, index(column), height);
                self.placed(Shapes::VerticalBars);
            }
            MediumDigit { row, column, digit } => {
                graphs::medium_digit(&mut live.screen, (index(column), index(row)), digit);
                self.placed(Shapes::MediumDigits);
            }
            LargeDigit { column, digit } => {
                graphs::large_digit(&mut live.screen, index(column), digit);
                self.placed(Shapes::LargeDigits);
            }

            BacklightOn { .. } | BacklightOff => live.start_backlight_timer(self.now),
            Remember { state } => live.remember = state,
            ClearKeys => live.keys.clear_buffer(),
            SaveKeymap { down, up } => {
                if let Some(&code) = down.iter().chain(up).find(|it| matches!(it, 0 | 0x80..=0xFE))
                {
                    self.warn(Problem::AmbiguousKeyCode(code));
                }
            }
            Baud { rate } if live.settings.rate.baud(model, self.version).is_none() => {
                self.warn(Problem::LostRate(rate));
            }

            Poll => {
                let code = live.keys.poll();
                self.reply(&[code]);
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
                let packet = self.bus.transfer(flags, data, receive_bits, self.now);
                self.reply(&packet);
                if self.bus.read_too_early() {
                    self.warn(Problem::ReadTooEarly);
                }
            }
            _ => {}
        }
    }

    fn is_locked(&self, lock: Lock) -> bool {
        self.live.settings.lock.has(lock)
    }

    fn clear(&mut self) {
        self.live.screen.clear();
        self.live.placed = None;
    }

    fn initialise(&mut self, shapes: Shapes) {
        let stored = self.model.has(Feature::Revision4);
        let dots = if stored {
            self.memory.banks[shapes as usize]
        } else {
            shapes.factory(self.model.rom)
        };
        self.load(dots, shapes);
    }

    fn load(&mut self, dots: [Glyph; 8], loaded: Shapes) {
        self.live.glyphs = CustomGlyphs::new(dots, loaded);
        if let Some(shown) = self.live.placed.take_if(|shown| *shown != loaded)
            && self.live.screen.cells().iter().any(|&code| code < 8)
        {
            self.warn(Problem::ShapesReplaced { shown, loaded });
        }
    }

    fn placed(&mut self, needed: Shapes) {
        let loaded = self.live.glyphs.shapes;
        if loaded == needed {
            self.live.placed = Some(needed);
        } else {
            self.warn(Problem::NotInitialised { needed, loaded });
        }
    }

    fn reply(&mut self, bytes: &[u8]) {
        match self.live.settings.replies {
            Route::Serial => bytes.iter().for_each(|&byte| self.replies.push(byte)),
            Route::I2c => self.keep_for_i2c(bytes),
        }
    }
}
