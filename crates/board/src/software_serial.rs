//! Bytes and their rate, from the edges that a sketch makes on a pin.

use std::time::Duration;

use crate::ports::Sent;

/// Slowest first.
const RATES: [u32; 12] =
    [1200, 2400, 4800, 9600, 14_400, 19_200, 28_800, 31_250, 38_400, 57_600, 76_800, 115_200];
/// With fewer edges than this, more than one rate may fit.
const TELLING_EDGES: usize = 12;
/// Longer than a byte at the slowest rate.
const IDLE: Duration = Duration::from_millis(10);
/// How far from its place an edge may be, in bits, and how much further for each bit before it.
const JITTER: f64 = 0.08;
const DRIFT: f64 = 0.025;
const STOP_BIT: u32 = 9;
/// A pin that makes this many pulses in a row that are no bytes has another job.
const MAX_MISSES: u32 = 100;

#[derive(Default)]
pub(crate) struct Listener {
    /// When the pin changed. The first is a fall, so those at even places all are.
    edges: Vec<Duration>,
    baud: Option<u32>,
    misses: u32,
}

/// What a run of edges gives at one rate.
struct Frames {
    bytes: Vec<Sent>,
    edges_used: usize,
    /// Whether every edge is where that rate would put it.
    fits: bool,
}

impl Listener {
    pub(crate) fn hear(&mut self, is_high: bool, now: Duration) {
        let was_high = self.edges.len().is_multiple_of(2);
        if is_high != was_high && self.misses < MAX_MISSES {
            self.edges.push(now);
        }
    }

    /// When the oldest byte that has not been taken yet began.
    pub(crate) fn pending_since(&self) -> Option<Duration> {
        self.edges.first().copied()
    }

    pub(crate) fn take_bytes(&mut self, now: Duration) -> Vec<Sent> {
        let is_telling = self.edges.len() >= TELLING_EDGES;
        let is_idle = self.edges.last().is_some_and(|&last| now > last + IDLE);
        let can_decide = is_telling || (is_idle && self.baud.is_some());
        if !can_decide {
            return Vec::new();
        }
        self.baud = self.likeliest_rate(is_telling, now).or(self.baud);

        let frames = self.baud.map(|baud| self.frames_at(baud, now));
        match frames {
            Some(frames) if frames.fits || frames.edges_used > 0 => {
                self.edges.drain(..frames.edges_used);
                self.misses = 0;
                frames.bytes
            }
            _ => {
                self.edges.drain(..self.edges.len().min(2));
                self.misses += 1;
                Vec::new()
            }
        }
    }

    /// The slowest rate that fits the edges, since what fits one rate may also fit twice that.
    /// The present rate gives way only if it no longer fits, or is such a multiple.
    fn likeliest_rate(&self, is_telling: bool, now: Duration) -> Option<u32> {
        let fits = |&baud: &u32| self.frames_at(baud, now).fits;
        match self.baud.filter(fits) {
            Some(present) if !is_telling => Some(present),
            Some(present) => RATES.into_iter().filter(|&it| present.is_multiple_of(it)).find(fits),
            None => RATES.into_iter().find(fits),
        }
    }

    /// The bytes that are whole by `now`, up to the first edge that does not fit.
    fn frames_at(&self, baud: u32, now: Duration) -> Frames {
        let mut frames = Frames { bytes: Vec::new(), edges_used: 0, fits: false };
        while let Some((&start, later)) = self.edges[frames.edges_used..].split_first() {
            let bits_at = |time: Duration| (time - start).as_secs_f64() * f64::from(baud);
            let middle_of_stop_bit = f64::from(STOP_BIT) + 0.5;
            let places = later.iter().map(|&edge| bits_at(edge));
            let places = Vec::from_iter(places.take_while(|&it| it < middle_of_stop_bit));
            let Some(levels) = levels(&places) else { return frames };
            if bits_at(now) < middle_of_stop_bit {
                break;
            }
            if levels >> STOP_BIT & 1 == 0 {
                return frames;
            }
            frames.bytes.push(Sent { time: start, byte: (levels >> 1) as u8, baud });
            frames.edges_used += 1 + places.len();
        }
        Frames { fits: true, ..frames }
    }
}

/// The level during each bit of a frame, given where its edges are after the first. `None` if
/// they are not on its bits' bounds.
fn levels(places: &[f64]) -> Option<u32> {
    let mut levels = 0;
    let mut last_bit = 0.0;
    for place in places {
        let bit = place.round();
        if bit <= last_bit || (place - bit).abs() > JITTER + DRIFT * bit {
            return None;
        }
        levels ^= u32::MAX << bit as u32;
        last_bit = bit;
    }
    Some(levels)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sends each run at its rate, with `pause` after each byte, and looks every millisecond.
    fn heard(runs: &[(u32, &[u8])], pause: Duration) -> Vec<(u32, u8)> {
        let mut listener = Listener::default();
        let mut now = Duration::ZERO;
        let mut heard = Vec::new();
        for &(baud, bytes) in runs {
            for &byte in bytes {
                for bit in 0..10 {
                    listener.hear((u32::from(byte) << 1 | 1 << 9) >> bit & 1 == 1, now);
                    now += Duration::from_secs(1) / baud;
                    heard.extend(listener.take_bytes(now));
                }
                now += pause;
            }
            now += 2 * IDLE;
            heard.extend(listener.take_bytes(now));
        }
        heard.iter().map(|it| (it.baud, it.byte)).collect()
    }

    #[test]
    fn every_byte_is_heard_at_every_rate_however_it_is_spaced() {
        let bytes = Vec::from_iter(
            b"\xFEXHello".iter().copied().chain(0..=255).chain([0xFE, 0, 0, 0, 0, 0, 0, 0, 0xFE]),
        );
        for baud in RATES {
            for micros in [0, 7, 1000, 50_000] {
                let expected = Vec::from_iter(bytes.iter().map(|&byte| (baud, byte)));
                assert_eq!(
                    heard(&[(baud, &bytes)], Duration::from_micros(micros)),
                    expected,
                    "{baud}, {micros}"
                );
            }
        }
    }

    #[test]
    fn a_change_of_rate_is_followed_either_way() {
        let runs: [(u32, &[u8]); 3] =
            [(19_200, b"\xFEX\xFE9g"), (9600, b"\xFEXslow"), (38_400, b"\xFEXfast")];
        let expected =
            runs.iter().flat_map(|&(baud, bytes)| bytes.iter().map(move |&it| (baud, it)));
        assert_eq!(heard(&runs, Duration::ZERO), Vec::from_iter(expected));
    }

    #[test]
    fn a_blinking_led_is_no_serial_port() {
        let mut listener = Listener::default();
        for tick in 0..1000 {
            let now = Duration::from_millis(500) * tick;
            listener.hear(tick % 2 == 1, now);
            assert!(listener.take_bytes(now + IDLE * 2).is_empty());
        }
    }
}
