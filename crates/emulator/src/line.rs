mod guess;
mod wire;

use std::{collections::VecDeque, time::Duration};

use perigee_protocol::{Boot, Reading, SAVE_TIME, Step, rate};

use crate::{Display, Log, display::MAX_REPLY_BYTES, warning::Problem};
pub use guess::likely_host_baud;
use wire::{Arrival, Wire};

/// The host's receive buffer; what it does not read in time is lost.
const HOST_BUFFER: usize = 4096;
/// What a display sends under flow control.
const NEARLY_FULL: u8 = 0xFE;
const DRAINED: u8 = 0xFF;

/// A display at the end of a serial cable, in simulated time. Bytes take their time on the wire,
/// saving keeps the display busy, its input buffer overflows, and bytes at the wrong rate arrive
/// as a UART would sample them.
#[derive(Clone, Debug)]
pub struct Line {
    display: Display,
    host_baud: u32,
    /// See [`Line::set_lost_baud`].
    lost_baud: Option<u32>,
    /// Nanoseconds, as are the other times.
    now: u64,
    to_display: Wire,
    to_host: Wire,
    input: VecDeque<u8>,
    busy_until: u64,
    overflowing: bool,
    /// Whether flow control has told the host to stop, and not yet to go on.
    has_said_full: bool,
    lost_bytes: u64,
    heard: Vec<u8>,
    replies: Log<u8>,
    received: Vec<u8>,
}

impl Line {
    /// Connects a host at the display's own rate.
    pub fn new(display: Display) -> Self {
        Self {
            host_baud: display.baud().unwrap_or(rate::FACTORY),
            lost_baud: None,
            display,
            now: 0,
            to_display: Wire::default(),
            to_host: Wire::default(),
            input: VecDeque::new(),
            busy_until: 0,
            overflowing: false,
            has_said_full: false,
            lost_bytes: 0,
            heard: Vec::new(),
            replies: Log::new(MAX_REPLY_BYTES),
            received: Vec::new(),
        }
    }

    pub fn display(&self) -> &Display {
        &self.display
    }

    /// Unplugs the display. Its log of replies again holds all that it sent.
    pub fn into_display(mut self) -> Display {
        *self.display.replies_mut() = self.replies;
        self.display
    }

    /// The time since the line was made.
    pub fn now(&self) -> Duration {
        Duration::from_nanos(self.now)
    }

    /// How many bytes the display has dropped while it was saving.
    pub fn lost_bytes(&self) -> u64 {
        self.lost_bytes
    }

    /// Sets the rate at which the host sends and listens from now on.
    pub fn set_host_baud(&mut self, baud: u32) {
        self.host_baud = baud;
    }

    /// Has a display that a wrong baud code has lost listen at `baud`, and so print stray
    /// characters. Without this it hears nothing, since no manual tells its rate.
    pub fn set_lost_baud(&mut self, baud: u32) {
        self.lost_baud = Some(baud);
    }

    /// Queues bytes at the host's end.
    pub fn send(&mut self, bytes: &[u8]) {
        self.to_display.send(bytes, self.host_baud, self.now);
    }

    /// Hands bytes straight to the display and its replies straight to the host, as no cable
    /// could: whatever the rate, and with no time for saving.
    pub fn send_instantly(&mut self, bytes: &[u8]) {
        self.display.write(bytes);
        self.heard = bytes.to_vec();
        for byte in self.display.take_replies() {
            self.replies.push(byte);
            self.arrive_at_host(byte);
        }
    }

    /// How long until all that the host has queued has left it.
    pub fn backlog(&self) -> Duration {
        Duration::from_nanos(self.to_display.idle_from().saturating_sub(self.now))
    }

    /// Takes what has reached the host.
    pub fn receive(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.received)
    }

    /// The bytes that the display acted on during the last [`advance`](Self::advance).
    pub fn heard(&self) -> &[u8] {
        &self.heard
    }

    /// Performs one step of a script; its bytes go over the wire.
    pub fn apply(&mut self, step: &Step<impl AsRef<[u8]>>) {
        match *step {
            Step::Send(ref bytes) => self.send(bytes.as_ref()),
            Step::Wait(time) => self.advance(time),
            Step::PowerCycle(boot) => self.power_cycle(boot),
            Step::HostBaud(baud) => self.set_host_baud(baud),
            _ => {
                self.display.apply(step);
                self.transmit_replies();
            }
        }
    }

    /// Reads one byte as an I2C controller would, and keeps no log of it. Zero if nothing waits.
    pub fn i2c_read(&mut self, address: u8) -> u8 {
        let mut byte = [0];
        _ = self.display.i2c_read(address, &mut byte);
        byte[0]
    }

    /// See [`Display::remove_override_jumper`].
    pub fn remove_override_jumper(&mut self) {
        self.display.remove_override_jumper();
    }

    pub fn power_cycle(&mut self, boot: Boot) {
        self.display.power_cycle(boot);
        self.input.clear();
        self.busy_until = 0;
        self.has_said_full = false;
        self.to_display.skip_to(self.now);
        self.to_host.cut_off(self.now);
    }

    /// How long until something next happens, if anything will.
    pub fn next_event(&self) -> Option<Duration> {
        self.next_time().map(|time| Duration::from_nanos(time - self.now))
    }

    /// Lets time pass.
    pub fn advance(&mut self, time: Duration) {
        self.heard.clear();
        let end = self.now.saturating_add(nanos(time)).min(u64::MAX / 2);
        while let Some(next) = self.next_time().filter(|&next| next <= end) {
            self.move_clock(next);
            self.deliver();
            self.process();
            self.transmit_replies();
        }
        self.move_clock(end);
    }

    /// Runs until the display has dealt with all that was sent, and its replies have arrived.
    pub fn settle(&mut self) {
        let mut heard = Vec::new();
        let last_sent = self.to_display.idle_from();
        while self.now < last_sent.max(self.to_host.idle_from()) || !self.input.is_empty() {
            self.advance(SAVE_TIME);
            heard.append(&mut self.heard);
        }
        self.heard = heard;
    }

    fn next_time(&self) -> Option<u64> {
        let events = [
            self.to_display.peek(self.listening_rate()).map(|arrival| arrival.time),
            self.to_host.peek(self.host_baud).map(|arrival| arrival.time),
            (!self.input.is_empty()).then_some(self.busy_until),
            self.display.next_event().map(|delay| self.now.saturating_add(nanos(delay))),
        ];
        events.into_iter().flatten().min().map(|time| time.max(self.now))
    }

    /// At an unknown rate the display understands nothing, but the bytes still go by.
    fn listening_rate(&self) -> u32 {
        match self.display.baud() {
            _ if self.display.takes_any_rate() => {
                self.to_display.sending_rate().unwrap_or(self.host_baud)
            }
            baud => baud.or(self.lost_baud).unwrap_or(self.host_baud),
        }
    }

    fn move_clock(&mut self, time: u64) {
        // The display counts whole microseconds; this way the remainders do not add up.
        self.display.advance(Duration::from_micros(time / 1000 - self.now / 1000));
        self.now = time;
    }

    fn deliver(&mut self) {
        let listening_rate = self.listening_rate();
        if let Some(arrival) = take_arrived(&mut self.to_display, listening_rate, self.now)
            && self.display.baud().or(self.lost_baud).is_some()
        {
            // Even without a byte: a much faster host may make nothing but dips.
            self.display.compare_rates(arrival.sent_at);
            if let Some(byte) = arrival.byte {
                self.arrive_at_display(byte);
            }
        }
        if let Some(arrival) = take_arrived(&mut self.to_host, self.host_baud, self.now)
            && let Some(byte) = arrival.byte
        {
            self.arrive_at_host(byte);
        }
    }

    fn arrive_at_display(&mut self, byte: u8) {
        let capacity = usize::from(self.display.model().input_buffer);
        let is_deaf =
            self.now < self.busy_until && self.display.readings().has(Reading::DeafWhileSaving);
        if is_deaf || self.input.len() >= capacity {
            if !self.overflowing {
                self.display.warn(if is_deaf { Problem::Deaf } else { Problem::Overflow });
            }
            self.overflowing = true;
            self.lost_bytes += 1;
        } else {
            // One overflow lasts until the buffer has been empty.
            self.overflowing &= !self.input.is_empty();
            self.input.push_back(byte);
        }
        if let Some(marks) = self.display.flow_control()
            && capacity - self.input.len() <= marks.free.into()
        {
            self.has_said_full = true;
            self.display.replies_mut().push(NEARLY_FULL);
        }
    }

    fn arrive_at_host(&mut self, byte: u8) {
        if self.received.len() < HOST_BUFFER {
            self.received.push(byte);
        }
    }

    fn process(&mut self) {
        while self.busy_until <= self.now
            && let Some(byte) = self.input.pop_front()
        {
            let writes = self.display.memory().writes;
            self.display.write(&[byte]);
            self.heard.push(byte);
            if self.display.is_storing() || self.display.memory().writes != writes {
                self.busy_until = self.now + nanos(self.display.save_time());
            }
        }
        if let Some(marks) = self.display.flow_control()
            && self.has_said_full
            && self.input.len() <= marks.held.into()
        {
            self.has_said_full = false;
            self.display.replies_mut().push(DRAINED);
        }
    }

    fn transmit_replies(&mut self) {
        let replies = self.display.take_replies();
        if let Some(baud) = self.display.baud() {
            self.to_host.send(&replies, baud, self.now);
        }
        self.replies.extend(&replies);
    }
}

fn take_arrived(wire: &mut Wire, baud: u32, now: u64) -> Option<Arrival> {
    let arrival = wire.peek(baud).filter(|arrival| arrival.time <= now)?;
    wire.skip_to(arrival.time);
    Some(arrival)
}

fn nanos(time: Duration) -> u64 {
    u64::try_from(time.as_nanos()).unwrap_or(u64::MAX)
}
