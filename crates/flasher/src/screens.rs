//! A script's screens on a real display, following its real keys.

use std::time::Duration;

use perigee_protocol::{Step, Walk};

use crate::{PortError, Review, Session, Target, Transport, review::Part};

/// The most that is sent before the keys are looked at again.
const MAX_BYTES_AT_ONCE: usize = 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Screens {
    steps: Vec<Step<Vec<u8>>>,
    walk: Walk,
    /// The port's time when the walk was last brought up to date.
    walked_at: Option<Duration>,
}

impl Screens {
    pub(crate) fn new(steps: &[Step<Vec<u8>>], first_show: usize) -> Self {
        Self { steps: steps.to_vec(), walk: Walk::starting_at(first_show), walked_at: None }
    }

    /// What is to be sent now, given what the display has sent.
    fn due(&mut self, now: Duration, heard: &[u8]) -> Vec<u8> {
        self.walk.pass(now - self.walked_at.replace(now).unwrap_or(now));
        let mut bytes = Vec::new();
        let mut heard = heard.iter();
        loop {
            while bytes.len() < MAX_BYTES_AT_ONCE
                && let Some(index) = self.walk.next_due(&self.steps)
            {
                bytes.extend(self.steps[index].sent_in_turn().into_iter().flatten());
            }
            let Some(&code) = heard.next() else { return bytes };
            self.walk.hear(code, &self.steps);
        }
    }
}

impl<T: Transport> Session<T> {
    /// Sends what the screens of the last script have come to, without what would need consent.
    pub(crate) async fn follow_screens(
        &mut self,
        heard: &[u8],
        target: &Target,
    ) -> Result<(), PortError> {
        // Screens that ask for more than the wire can carry are slowed down, not queued.
        let now = self.now();
        let is_wire_busy = self.idle_at() > now && heard.is_empty();
        let Some(screens) = self.screens.as_mut().filter(|_| !is_wire_busy) else { return Ok(()) };
        for part in Review::new(&[Step::Send(screens.due(now, heard))], target).parts {
            if let Part::Plain(bytes) = part {
                self.send(&bytes).await?;
            }
        }
        Ok(())
    }
}
