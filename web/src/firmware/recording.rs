//! The latest bytes that the board's display has heard, for the Inspector.

use perigee_emulator::{Display, Steps};
use perigee_protocol::Step;

pub(super) const MAX_BYTES: usize = 32 << 10;

#[derive(Clone)]
pub(super) struct Recording {
    /// It has taken the bytes that were dropped, so the rest still leads to the right glass.
    start: Display,
    bytes: Vec<u8>,
    /// The same bytes, as the Inspector takes them.
    steps: Steps,
    is_cut: bool,
}

impl Recording {
    pub(super) fn new(start: Display) -> Self {
        Self { start, bytes: Vec::new(), steps: [].into(), is_cut: false }
    }

    pub(super) fn extend(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
        let excess = self.bytes.len().saturating_sub(MAX_BYTES);
        if excess > 0 {
            self.start.write(self.bytes.drain(..excess).as_slice());
            self.is_cut = true;
        }
        self.steps = [Step::Send(self.bytes.clone())].into();
    }

    pub(super) const fn start(&self) -> &Display {
        &self.start
    }

    pub(super) const fn steps(&self) -> &Steps {
        &self.steps
    }

    pub(super) const fn is_cut(&self) -> bool {
        self.is_cut
    }
}
