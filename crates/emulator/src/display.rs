//! The facade. What characters do is in `text`, commands in `execute`, and keys and time in `input`.
//! Adafruit's dialect is all in `backpack`.

mod authors;
pub(crate) mod backpack;
mod execute;
mod i2c;
mod input;
mod text;

use std::time::Duration;

use perigee_protocol::{
    Boot, Decoder, Feature, Glyph, Id, Lock, Model, Reading, Readings, SAVE_TIME, SLOW_SAVE_TIME,
    Spec, Step, Token, rate,
};

use crate::{
    Cursor, Log, Memory, Settings, Warning, graphs::CustomGlyphs, keypad::Keys, lint::Lint,
    one_wire::Bus, screen::Screen, shapes::Shapes, warning::Problem,
};

pub(crate) const MAX_REPLY_BYTES: usize = 1 << 18;
const MAX_WARNINGS: usize = 1000;

/// One simulated display. It takes bytes as fast as they come; [`Line`](crate::Line) adds the
/// timing of a real cable.
#[derive(Clone, Debug)]
pub struct Display {
    decoder: Decoder,
    state: State,
}

/// Everything but the decoder, whose tokens it borrows while it acts on them.
#[derive(Clone, Debug)]
struct State {
    model: &'static Model,
    version: u8,
    readings: Readings,
    memory: Memory,
    live: Live,
    bus: Bus,
    /// Microseconds since the display was made.
    now: u64,
    /// Bytes received.
    offset: u64,
    /// Where the command or character in hand began.
    token_offset: u64,
    over_i2c: bool,
    /// Whether the host reaches it over a USB port that takes any rate.
    is_on_usb: bool,
    /// The rate that the host is known to send at, and the last mismatch that was warned of.
    host_baud: Option<u32>,
    mismatch: Option<Problem>,
    replies: Log<u8>,
    i2c_reads: Log<u8>,
    warnings: Log<Warning>,
}

/// What a power cycle wipes.
#[derive(Clone, Debug)]
struct Live {
    settings: Settings,
    screen: Screen,
    glyphs: CustomGlyphs,
    /// The kind of bar or digit last placed since the screen was cleared.
    placed: Option<Shapes>,
    remember: bool,
    flow_control: Option<FlowMarks>,
    /// When the backlight timer runs out.
    backlight_due: Option<u64>,
    has_override_jumper: bool,
    keys: Keys,
    i2c_buffer: Vec<u8>,
    lint: Lint,
    backpack: Option<Box<backpack::Backpack>>,
    /// When a backpack takes the next step of its power-up.
    boot_due: Option<u64>,
}

/// When the display tells the host how full its input buffer is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlowMarks {
    /// It is nearly full with this many bytes free.
    pub(crate) free: u8,
    /// It has drained once it holds this many.
    pub(crate) held: u8,
}

impl Display {
    /// A display fresh from the factory, just powered up.
    pub fn new(model: &'static Model) -> Self {
        Self::with_memory(model, Memory::factory(model))
    }

    /// A display just powered up with that memory.
    pub fn with_memory(model: &'static Model, memory: Memory) -> Self {
        let state = State {
            model,
            version: model.usual_version(),
            readings: Readings::NONE,
            live: Live::powered_up(model, &memory),
            memory,
            bus: Bus::default(),
            now: 0,
            offset: 0,
            token_offset: 0,
            over_i2c: false,
            is_on_usb: false,
            host_baud: None,
            mismatch: None,
            replies: Log::new(MAX_REPLY_BYTES),
            i2c_reads: Log::new(MAX_REPLY_BYTES),
            warnings: Log::new(MAX_WARNINGS),
        };
        let mut display = Self { decoder: Decoder::new(model), state };
        display.power_cycle(Boot::Normal);
        display
    }

    /// A new display that has been sent `bytes`, and then switched off and on. It stays at its
    /// startup screen.
    pub fn started_after(model: &'static Model, bytes: &[u8]) -> Self {
        let mut display = Self::new(model);
        display.write(bytes);
        display.power_cycle(Boot::Normal);
        display.hold_startup_screen();
        display
    }

    /// The same display, answering `read version` with this byte.
    #[must_use]
    pub fn with_version(mut self, version: u8) -> Self {
        self.state.version = version;
        self.decoder = self.decoder.with_version(version);
        self
    }

    /// The same display, switched on again and following those of `readings` that apply to it.
    #[must_use]
    pub fn with_readings(mut self, readings: Readings) -> Self {
        self.state.readings = readings.on(self.model());
        self.decoder =
            Decoder::following(self.model(), self.state.readings).with_version(self.state.version);
        self.power_cycle(Boot::Normal);
        self
    }

    /// The same display, reached over USB and not on its serial pins. That matters only to a
    /// backpack, which then takes any rate, and sends the host nothing.
    #[must_use]
    pub fn on_usb(mut self) -> Self {
        self.state.is_on_usb = self.model().has(Feature::AnyRateOverUsb);
        self
    }

    /// Whether it understands a host at any rate.
    pub fn takes_any_rate(&self) -> bool {
        self.state.is_on_usb
    }

    pub fn readings(&self) -> Readings {
        self.state.readings
    }

    /// Takes out the jumper of a manual override, which matters under [`Reading::JumperLeftIn`].
    pub fn remove_override_jumper(&mut self) {
        self.state.live.has_override_jumper = false;
    }

    /// Receives bytes on the serial line.
    pub fn write(&mut self, bytes: &[u8]) {
        if let Some(host) = self.state.host_baud.filter(|_| !self.state.over_i2c) {
            self.compare_rates(host);
        }
        if self.state.live.backpack.is_some() {
            return self.write_to_backpack(bytes);
        }
        if !self.state.follows(Reading::LockedArgumentsPrint) {
            return self.decode(bytes);
        }
        for &byte in bytes {
            self.decode(&[byte]);
            if let Some((spec, _)) = self.decoder.awaiting()
                && self.state.is_locked(Lock::COMMANDS)
                && !matches!(spec.id, Id::SetLock | Id::SaveLock)
            {
                self.decoder.reset();
                self.state.warn(Problem::Locked(spec, "commands"));
                self.state.token_offset = self.state.offset;
            }
        }
    }

    /// Warns once, if bytes that are sent at `host` baud would not be understood.
    pub(crate) fn compare_rates(&mut self, host: u32) {
        let mismatch = self
            .baud()
            .filter(|&own| !rate::agree(own, host) && !self.takes_any_rate())
            .map(|own| Problem::WrongRate { host, own });
        let is_new = self.state.mismatch != mismatch;
        self.state.mismatch = mismatch;
        if is_new && let Some(problem) = mismatch {
            self.state.warn(problem);
        }
    }

    fn decode(&mut self, mut bytes: &[u8]) {
        self.state.offset += bytes.len() as u64;
        while !bytes.is_empty() {
            match self.decoder.take(&mut bytes) {
                None => continue,
                Some(Token::Text(byte)) => {
                    self.state.text(byte);
                    bytes = self.state.print_plain_run(bytes);
                }
                Some(Token::Command(received)) => self.state.command(&received),
                Some(Token::Unknown { opcode }) => self.state.warn(Problem::UnknownOpcode(opcode)),
                Some(Token::Malformed(spec)) => self.state.malformed(spec),
            }
            self.state.token_offset = self.state.offset - bytes.len() as u64;
        }
    }

    /// Performs one step of a script. Screens and values need a [`Player`](crate::Player).
    pub fn apply(&mut self, step: &Step<impl AsRef<[u8]>>) {
        match *step {
            Step::Send(ref bytes) => self.write(bytes.as_ref()),
            Step::Wait(time) => self.advance(time),
            Step::Press(key) => self.press(key),
            Step::Release(key) => self.release(key),
            Step::PowerCycle(boot) => self.power_cycle(boot),
            Step::Probe { number, sixteenths_celsius } => {
                self.state.bus.set_probe(number, sixteenths_celsius);
            }
            Step::I2cWrite { address, ref bytes } => _ = self.i2c_write(address, bytes.as_ref()),
            Step::I2cRead { address, count } => self.log_i2c_read(address, count),
            Step::HostBaud(baud) => self.state.host_baud = Some(baud),
            _ => {}
        }
    }

    pub fn power_cycle(&mut self, boot: Boot) {
        if let Some(warning) = self.unfinished() {
            self.state.warnings.push(warning);
        }
        self.decoder.reset();
        self.state.token_offset = self.state.offset;
        let can_be_overridden = self.model().has(Feature::ManualOverride);
        self.state.power_up(if can_be_overridden { boot } else { Boot::Normal });
        self.start_backpack();
    }

    pub fn model(&self) -> &'static Model {
        self.state.model
    }

    /// The code in every cell, row by row.
    pub fn cells(&self) -> &[u8] {
        self.state.live.screen.cells()
    }

    /// The rows as Unicode, one character to a cell. Custom glyphs appear as ⓪ to ⑦.
    pub fn text(&self) -> Vec<String> {
        let Model { rom, columns, .. } = *self.model();
        let row = |codes: &[u8]| codes.iter().map(|&code| rom.character(code)).collect();
        self.cells().chunks(columns.into()).map(row).collect()
    }

    /// The dots that `code` shows now.
    pub fn glyph(&self, code: u8) -> Glyph {
        match code {
            ..0x10 => self.state.live.glyphs.dots[usize::from(code % 8)],
            _ => self.model().rom.glyph(code),
        }
    }

    pub fn cursor(&self) -> Cursor {
        self.state.live.screen.cursor()
    }

    /// The live settings.
    pub fn settings(&self) -> &Settings {
        &self.state.live.settings
    }

    pub fn memory(&self) -> &Memory {
        &self.state.memory
    }

    pub fn is_remembering(&self) -> bool {
        self.state.live.remember
    }

    /// The rate that it listens at, or `None` after a code that it does not know.
    pub fn baud(&self) -> Option<u32> {
        if let Some(backpack) = &self.state.live.backpack {
            return Some(backpack.baud).filter(|&baud| baud > 0);
        }
        self.settings().rate.baud_under(self.state.model, self.state.version, self.state.readings)
    }

    /// The 1-Wire probes: each one's number, and its temperature in sixteenths of a degree.
    pub fn probes(&self) -> impl Iterator<Item = (u8, i16)> {
        self.state.bus.probes()
    }

    /// How many bytes it has received.
    pub fn offset(&self) -> u64 {
        self.state.offset
    }

    /// The bytes of the unfinished command that it holds.
    pub fn pending(&self) -> &[u8] {
        self.decoder.pending()
    }

    /// The warning that applies if the input ends here, in the middle of a command.
    pub fn unfinished(&self) -> Option<Warning> {
        let problem = Problem::Unfinished { awaiting: self.decoder.awaiting() };
        (!self.pending().is_empty()).then(|| self.state.warning(problem))
    }

    /// What it has sent on the serial line.
    pub fn replies(&self) -> &Log<u8> {
        &self.state.replies
    }

    /// What the I2C reads of a script returned.
    pub fn i2c_reads(&self) -> &Log<u8> {
        &self.state.i2c_reads
    }

    pub fn warnings(&self) -> &Log<Warning> {
        &self.state.warnings
    }

    pub fn take_replies(&mut self) -> Vec<u8> {
        self.state.replies.take()
    }

    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.state.warnings.take()
    }

    pub(crate) fn replies_mut(&mut self) -> &mut Log<u8> {
        &mut self.state.replies
    }

    pub(crate) fn clear_logs(&mut self) {
        self.state.replies.clear();
        self.state.i2c_reads.clear();
        self.state.warnings.clear();
    }

    pub(crate) fn warn(&mut self, problem: Problem) {
        self.state.warn(problem);
    }

    /// For something that should have followed it, and so belongs to the same line of a script.
    pub(crate) fn warn_of_last_byte(&mut self, problem: Problem) {
        let offset = self.state.offset.saturating_sub(1);
        self.state.warnings.push(Warning { offset, ..self.state.warning(problem) });
    }

    /// Whether the byte just received goes to memory, though its command is not complete.
    pub(crate) fn is_storing(&self) -> bool {
        self.decoder.awaiting().is_some_and(|(spec, missing)| {
            let is_screen = spec.id == Id::SaveStartup && self.pending().len() > 2;
            self.state.would_save(spec) && (is_screen || missing < spec.stored_bytes(self.model()))
        })
    }

    pub(crate) fn flow_control(&self) -> Option<FlowMarks> {
        self.state.live.flow_control
    }

    /// How long it takes to store one byte.
    pub(crate) fn save_time(&self) -> Duration {
        if self.state.follows(Reading::SlowMemory) { SLOW_SAVE_TIME } else { SAVE_TIME }
    }
}

impl State {
    fn power_up(&mut self, boot: Boot) {
        let remember = self.live.remember && self.follows(Reading::RememberKept);
        self.live = Live { remember, ..Live::powered_up(self.model, &self.memory) };
        if boot == Boot::Override {
            self.live.settings.apply_override(self.model, self.readings);
            self.live.has_override_jumper = true;
        }
        self.start_backlight_timer(None);
        self.bus.power_up();
    }

    fn follows(&self, reading: Reading) -> bool {
        self.readings.has(reading)
    }

    fn would_save(&self, spec: &Spec) -> bool {
        spec.saves_under(self.model, self.readings).applies(self.live.remember)
    }

    /// `before` is what the backlight was doing until it was given its minutes.
    fn start_backlight_timer(&mut self, before: Option<u8>) {
        let minutes = self.live.settings.backlight_minutes.filter(|&minutes| minutes > 0);
        self.live.backlight_due = minutes.map(|minutes| self.now + u64::from(minutes) * 60_000_000);
        if minutes.is_some() && self.follows(Reading::BacklightAfter) {
            self.live.settings.backlight_minutes = before;
        }
    }

    fn is_locked(&self, lock: Lock) -> bool {
        self.live.settings.lock.has(lock)
    }

    fn clear(&mut self) {
        self.live.screen.clear();
        self.live.placed = None;
    }

    fn warning(&self, problem: Problem) -> Warning {
        Warning { offset: self.token_offset, model: self.model, problem }
    }

    fn warn(&mut self, problem: Problem) {
        self.warnings.push(self.warning(problem));
    }
}

impl Live {
    fn powered_up(model: &Model, memory: &Memory) -> Self {
        Self {
            settings: memory.settings,
            screen: Screen::showing(model, memory.startup),
            glyphs: CustomGlyphs::new(memory.banks[0], Shapes::Custom),
            placed: None,
            remember: false,
            flow_control: None,
            backlight_due: None,
            has_override_jumper: false,
            keys: Keys::default(),
            i2c_buffer: Vec::new(),
            lint: Lint::new(),
            backpack: None,
            boot_due: None,
        }
    }
}
