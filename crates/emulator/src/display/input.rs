//! What keys and the passing of time do.

use std::time::Duration;

use perigee_protocol::{Feature, Key, Reading, Repeat, Route};

use super::{Display, State};
use crate::{
    keypad::{Due, earlier},
    warning::Problem,
};

/// Time stops here, some 140,000 years on, so that adding a delay to it cannot overflow.
const END_OF_TIME: u64 = u64::MAX / 4;

impl Display {
    /// Holds a key down. It counts once it has been held for the debounce time.
    pub fn press(&mut self, key: Key) {
        let state = &mut self.state;
        match state.model.keypad.index(key).filter(|_| state.model.keypad.is_fitted(key)) {
            None => state.warn(Problem::NoSuchKey(key)),
            Some(_) if state.live.settings.pins_are_outputs => {
                state.warn(Problem::PinsServeOutputs)
            }
            Some(index) => state.live.keys.press(index, state.now, state.live.settings.debounce),
        }
        self.advance(Duration::ZERO);
    }

    pub fn release(&mut self, key: Key) {
        let state = &mut self.state;
        if let Some(index) = state.model.keypad.index(key)
            && state.live.keys.release(index)
            && state.live.settings.repeat == Some(Repeat::UpDown)
        {
            state.send_key(state.live.settings.key_codes(state.model, index).1);
        }
    }

    /// How much longer `key` must be held to count. A click is quicker than a finger on a real
    /// key, so an interface lets this pass before releasing.
    pub fn debounce_left(&self, key: Key) -> Duration {
        let State { model, live, now, .. } = &self.state;
        let counts_at = model.keypad.index(key).and_then(|index| live.keys.counts_at(index));
        Duration::from_micros(counts_at.map_or(0, |time| time - now))
    }

    /// Whether a held key is still to count, or repeating.
    pub fn is_key_held(&self) -> bool {
        self.state.live.keys.next_time().is_some()
    }

    /// Whether it has sent a key that no [`Player`](crate::Player) has heard yet.
    pub fn has_unanswered_key(&self) -> bool {
        !self.state.live.keys.unanswered.is_empty()
    }

    pub(crate) fn take_key(&mut self) -> Option<u8> {
        self.state.live.keys.unanswered.pop()
    }

    /// Lets time pass.
    pub fn advance(&mut self, time: Duration) {
        let state = &mut self.state;
        let seconds = time.as_secs().min(END_OF_TIME / 1_000_000);
        let end =
            END_OF_TIME.min(state.now + seconds * 1_000_000 + u64::from(time.subsec_micros()));
        while let Some(next) = state.next_time().filter(|&next| next <= end) {
            state.now = next;
            state.fire_due();
        }
        state.now = end;
    }

    /// How long until the display does something by itself, if it will.
    pub fn next_event(&self) -> Option<Duration> {
        self.state.next_time().map(|next| Duration::from_micros(next - self.state.now))
    }
}

impl State {
    fn next_time(&self) -> Option<u64> {
        earlier(self.live.keys.next_time(), earlier(self.live.backlight_due, self.live.boot_due))
    }

    fn fire_due(&mut self) {
        if self.live.boot_due.is_some_and(|time| time <= self.now) {
            self.go_on_booting();
        }
        if self.live.backlight_due.take_if(|time| *time <= self.now).is_some() {
            self.live.settings.backlight_minutes =
                self.follows(Reading::BacklightAfter).then_some(0);
        }
        let delay = if self.model.has(Feature::Revision4) { 1_000_000 } else { 500_000 };
        let repeats = self.live.settings.repeat == Some(Repeat::Typematic) && self.sends_keys();
        match self.live.keys.take_due(self.now, delay) {
            Some(Due::Repeat(_)) if !repeats => self.live.keys.stop_repeating(),
            // Repeats never reach an I2C read.
            Some(Due::Repeat(index)) if !self.live.settings.pins_are_outputs => {
                self.transmit_key(self.live.settings.key_codes(self.model, index).0);
            }
            Some(Due::Press(index) | Due::Repeat(index)) => {
                self.send_key(self.live.settings.key_codes(self.model, index).0);
            }
            None => {}
        }
    }

    /// Whether keys go out on the serial line unasked.
    fn sends_keys(&self) -> bool {
        self.live.settings.auto_transmit && self.live.settings.replies == Route::Serial
    }

    fn transmit_key(&mut self, code: u8) {
        self.replies.push(code);
        _ = self.live.keys.unanswered.push(code);
    }

    fn send_key(&mut self, code: u8) {
        if self.live.settings.pins_are_outputs {
            self.warn(Problem::PinsServeOutputs);
        } else if self.sends_keys() {
            self.transmit_key(code);
            _ = self.live.keys.sent.push(code);
        } else if !self.live.keys.waiting.push(code) {
            self.warn(Problem::KeyBufferFull);
        }
    }
}
