//! Which keys are held, and when they count. Times are microseconds since the display was made.

use perigee_protocol::Keypad;

const REPEAT_INTERVAL: u64 = 200_000;
const BUFFERED_KEYS: usize = 10;
/// Set in a polled code while more keys wait.
const MORE_KEYS: u8 = 0x80;

#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    /// Keys that are down, each with the time at which it counts; `None` once it has.
    held: Vec<(usize, Option<u64>)>,
    /// The key that repeats, and when it next does.
    repeating: Option<(usize, u64)>,
    /// Keys that wait to be polled.
    pub(crate) waiting: Queue,
    /// Keys that went out on the serial line since the last I2C read.
    pub(crate) sent: Queue,
    /// Keys that went out on the serial line, until a script's screen takes them.
    pub(crate) unanswered: Queue,
}

/// The codes of up to ten keys, oldest first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Queue(Vec<u8>);

/// A key that has come due.
pub(crate) enum Due {
    Press(usize),
    Repeat(usize),
}

/// The earlier of two times, where `None` is never.
pub(crate) fn earlier(one: Option<u64>, other: Option<u64>) -> Option<u64> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        _ => one.or(other),
    }
}

impl Keys {
    pub(crate) fn press(&mut self, key: usize, now: u64, debounce: u8) {
        if self.held.iter().all(|(held, _)| *held != key) {
            let delay = u32::from(debounce) * Keypad::DEBOUNCE_STEP;
            self.held.push((key, Some(now + u64::from(delay))));
        }
    }

    /// Returns whether the press had counted.
    pub(crate) fn release(&mut self, key: usize) -> bool {
        self.repeating.take_if(|(repeating, _)| *repeating == key);
        let place = self.held.iter().position(|(held, _)| *held == key);
        place.is_some_and(|place| self.held.remove(place).1.is_none())
    }

    pub(crate) fn counts_at(&self, key: usize) -> Option<u64> {
        self.held.iter().find(|(held, _)| *held == key)?.1
    }

    pub(crate) fn next_time(&self) -> Option<u64> {
        let repeat = self.repeating.map(|(_, time)| time);
        self.held.iter().fold(repeat, |next, (_, time)| earlier(next, *time))
    }

    /// Takes one event that is due by `now`. A press starts repeating after `repeat_delay`.
    pub(crate) fn take_due(&mut self, now: u64, repeat_delay: u64) -> Option<Due> {
        let is_due = |time: &Option<u64>| time.is_some_and(|time| time <= now);
        if let Some((key, time)) = self.held.iter_mut().find(|(_, time)| is_due(time)) {
            *time = None;
            self.repeating = Some((*key, now + repeat_delay));
            return Some(Due::Press(*key));
        }
        let (key, time) = self.repeating.as_mut().filter(|(_, time)| *time <= now)?;
        *time += REPEAT_INTERVAL;
        Some(Due::Repeat(*key))
    }

    pub(crate) fn clear_queues(&mut self) {
        self.waiting = Queue::default();
        self.sent = Queue::default();
    }

    pub(crate) fn stop_repeating(&mut self) {
        self.repeating = None;
    }
}

impl Queue {
    /// Returns whether there was room.
    pub(crate) fn push(&mut self, code: u8) -> bool {
        let room = self.0.len() < BUFFERED_KEYS;
        if room {
            self.0.push(code);
        }
        room
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn pop(&mut self) -> Option<u8> {
        (!self.is_empty()).then(|| self.0.remove(0))
    }

    pub(crate) fn poll(&mut self) -> Option<u8> {
        self.pop().map(|code| if self.is_empty() { code } else { code | MORE_KEYS })
    }
}
