//! One direction of a serial cable: the levels that a sender makes, and what a UART at any rate
//! makes of them. Times are nanoseconds.

use std::collections::VecDeque;

use perigee_protocol::rate;

/// A start bit, eight data bits and a stop bit.
const BITS: u64 = 10;

#[derive(Clone, Debug, Default)]
pub(super) struct Wire {
    frames: VecDeque<Frame>,
    /// The receiver looks for a start bit from here on.
    listening_from: u64,
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    start: u64,
    baud: u32,
    byte: u8,
}

/// The receiver's next result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    pub(super) time: u64,
    /// `None` for a dip too short to be a start bit.
    pub(super) byte: Option<u8>,
    /// The sender's rate.
    pub(super) sent_at: u32,
}

impl Wire {
    pub(super) fn send(&mut self, bytes: &[u8], baud: u32, now: u64) {
        for &byte in bytes {
            self.frames.push_back(Frame { start: self.idle_from().max(now), baud, byte });
        }
    }

    /// That of the byte that is arriving.
    pub(super) fn sending_rate(&self) -> Option<u32> {
        self.frames.front().map(|frame| frame.baud)
    }

    pub(super) fn idle_from(&self) -> u64 {
        self.frames.back().map_or(0, Frame::end)
    }

    /// What a receiver at `baud` gets next. It is final only once its time has come, since bytes
    /// sent before then can change it.
    pub(super) fn peek(&self, baud: u32) -> Option<Arrival> {
        let first = self.frames.front()?;
        if first.start >= self.listening_from && rate::agree(baud, first.baud) {
            return Some(Arrival {
                time: first.end(),
                byte: Some(first.byte),
                sent_at: first.baud,
            });
        }
        let mut edges = self.frames.iter().flat_map(|frame| frame.falling_edges());
        let edge = edges.find(|&edge| edge >= self.listening_from)?;
        let sent_at = self.frames.iter().find(|frame| edge < frame.end())?.baud;
        let middle_of = |bit: u64| edge + bit * bit_time(baud) + bit_time(baud) / 2;
        if self.is_high(middle_of(0)) {
            return Some(Arrival { time: middle_of(0), byte: None, sent_at });
        }
        // A bad stop bit does not hold the byte back: neither end acts on framing errors.
        let byte = (0..8).map(|bit| u8::from(self.is_high(middle_of(bit + 1))) << bit).sum();
        Some(Arrival { time: middle_of(BITS - 1), byte: Some(byte), sent_at })
    }

    /// Moves the receiver on to `time`.
    pub(super) fn skip_to(&mut self, time: u64) {
        self.listening_from = time;
        while self.frames.front().is_some_and(|frame| frame.end() <= time) {
            self.frames.pop_front();
        }
    }

    /// Drops what has not begun to leave by `time`.
    pub(super) fn cut_off(&mut self, time: u64) {
        self.frames.retain(|frame| frame.start < time);
    }

    fn is_high(&self, time: u64) -> bool {
        let frame = self.frames.iter().find(|frame| time < frame.end());
        frame.is_none_or(|it| time < it.start || it.is_high((time - it.start) / bit_time(it.baud)))
    }
}

impl Frame {
    fn end(&self) -> u64 {
        self.start + BITS * bit_time(self.baud)
    }

    fn is_high(&self, bit: u64) -> bool {
        (u16::from(self.byte) << 1 | 1 << (BITS - 1)) >> bit & 1 == 1
    }

    fn falling_edges(&self) -> impl Iterator<Item = u64> {
        (0..BITS)
            .filter(|&bit| !self.is_high(bit) && (bit == 0 || self.is_high(bit - 1)))
            .map(|bit| self.start + bit * bit_time(self.baud))
    }
}

fn bit_time(baud: u32) -> u64 {
    (1_000_000_000 / u64::from(baud.max(1))).max(2)
}
