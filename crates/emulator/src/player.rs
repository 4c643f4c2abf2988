use std::{rc::Rc, time::Duration};

use perigee_protocol::Step;

use crate::Display;

/// The steps of a script or capture, cheap to share.
pub type Steps = Rc<[Step<Vec<u8>>]>;

/// Plays steps into a display as time passes, stopping at each `wait`.
#[derive(Clone, Debug)]
pub struct Player {
    steps: Steps,
    next: usize,
    /// What is left of the `wait` before `next`.
    waiting: Duration,
}

impl Player {
    pub fn new(steps: Steps) -> Self {
        Self { steps, next: 0, waiting: Duration::ZERO }
    }

    /// Whether playing takes any time at all.
    pub fn has_waits(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Wait(time) if !time.is_zero()))
    }

    /// How long until the next step or the end; `None` once it has ended.
    pub fn next_event(&self) -> Option<Duration> {
        (self.next < self.steps.len() || !self.waiting.is_zero()).then_some(self.waiting)
    }

    pub fn rewind(&mut self) {
        (self.next, self.waiting) = (0, Duration::ZERO);
    }

    /// Lets `time` pass for the display and the steps. Returns the time left over at the end,
    /// which has not passed for the display.
    pub fn advance(&mut self, display: &mut Display, mut time: Duration) -> Duration {
        loop {
            let passed = self.waiting.min(time);
            display.advance(passed);
            self.waiting -= passed;
            time -= passed;
            match self.steps.get(self.next).filter(|_| self.waiting.is_zero()) {
                None => return time,
                Some(Step::Wait(wait)) => self.waiting = *wait,
                Some(step) => display.apply(step),
            }
            self.next += 1;
        }
    }
}
