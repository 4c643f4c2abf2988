//! When to wake, blink and renew the caption. A host supplies only a clock, a timer and a canvas.

use std::time::Duration;

use crate::{Picture, Show, show::sooner};

/// Half a blink of the block cursor, as on an HD44780.
const BLINK_MILLIS: u64 = 410;
/// Rewriting the caption costs a layout, so it keeps to a reader's pace.
const CAPTION_MILLIS: u64 = 250;
/// Changes this close together are one update, and share the layout that the first has cost.
const BURST_MILLIS: u64 = 8;

/// Keeps a [`Show`] in step with its host's clock. While nothing changes, it asks for no timer.
#[derive(Debug)]
pub struct Presenter {
    pub show: Show,
    /// Whether the viewer has asked for no motion, which stops the cursor blinking.
    pub is_calm: bool,
    now: Duration,
    /// The cells that the caption has, and when it got them.
    captioned: Vec<u8>,
    captioned_at: Option<u64>,
}

impl Presenter {
    pub const fn new(show: Show, now: Duration) -> Self {
        Self { show, is_calm: false, now, captioned: Vec::new(), captioned_at: None }
    }

    /// Lets the time since the last call pass.
    pub fn catch_up(&mut self, now: Duration) {
        self.show.advance(now.saturating_sub(self.now));
        self.now = now;
    }

    /// How long after the last [`catch_up`](Self::catch_up) the next is due, if it ever is.
    pub fn next_wake(&self) -> Option<Duration> {
        let blink = self.blinks().then(|| BLINK_MILLIS - self.millis() % BLINK_MILLIS);
        let caption =
            self.is_caption_stale().then(|| CAPTION_MILLIS.saturating_sub(self.caption_age()));
        let own = sooner(blink, caption).map(Duration::from_millis);
        sooner(own, self.show.next_event())
    }

    pub fn picture(&self) -> Picture {
        self.show.picture(!self.blinks() || (self.millis() / BLINK_MILLIS).is_multiple_of(2))
    }

    /// The screen's text for a screen reader, a line to a row, if it is time to renew that.
    pub fn take_caption(&mut self) -> Option<String> {
        let age = self.caption_age();
        if !self.is_caption_stale() || (BURST_MILLIS..CAPTION_MILLIS).contains(&age) {
            return None;
        }
        if age >= CAPTION_MILLIS {
            self.captioned_at = Some(self.millis());
        }
        self.captioned = self.show.display.cells().to_vec();
        Some(self.show.display.text().join("\n"))
    }

    /// The host has a new, empty caption.
    pub fn forget_caption(&mut self) {
        self.captioned.clear();
        self.captioned_at = None;
    }

    fn blinks(&self) -> bool {
        self.show.display.settings().block && self.show.visible && !self.is_calm
    }

    fn is_caption_stale(&self) -> bool {
        self.captioned != self.show.display.cells()
    }

    fn caption_age(&self) -> u64 {
        self.captioned_at.map_or(u64::MAX, |then| self.millis().saturating_sub(then))
    }

    fn millis(&self) -> u64 {
        self.now.as_secs() * 1000 + u64::from(self.now.subsec_millis())
    }
}
