//! Sending scripts to a real display.

use std::time::Duration;

use perigee_protocol::{Command, Id};

use crate::{
    Failure, Progress, Review, Session, Target, Transport,
    review::Part,
    session::{LATENCY, go_on},
};

/// How often a wait looks whether it has been cancelled.
const WAIT_SLICE: Duration = Duration::from_millis(100);

impl<T: Transport> Session<T> {
    /// Sends a reviewed script, pacing what saves and following changes of rate in `target`.
    /// Remember is turned off before it, so that nothing is saved unasked, and again after it.
    pub async fn play(
        &mut self,
        review: &Review,
        target: &mut Target,
        progress: &dyn Progress,
    ) -> Result<(), Failure> {
        let forget = Command::Remember { state: false }
            .encode(target.model)
            .map(|it| it.to_vec())
            .unwrap_or_default();
        self.open(target.baud).await?;
        self.send(&forget).await?;
        let played = self.play_parts(&review.parts, target, progress).await;
        if review.lasting().contains(&Id::Remember) && !played.is_err_and(Failure::loses_display) {
            self.send(&forget).await?;
        }
        played
    }

    async fn follow(&mut self, target: &mut Target, mut baud: u32) -> Result<(), Failure> {
        self.open(baud).await?;
        let followed = match &target.found {
            Some(found) if !self.answers_at(baud, found).await? => {
                self.search_after_move(target.baud, &mut baud).await
            }
            _ => Ok(()),
        };
        target.move_to(baud);
        followed
    }

    async fn play_parts(
        &mut self,
        parts: &[Part],
        target: &mut Target,
        progress: &dyn Progress,
    ) -> Result<(), Failure> {
        for part in parts {
            go_on(progress)?;
            let until = match part {
                Part::Wait(time) => self.now() + *time,
                // Running a little ahead of the wire keeps it full, and cancelling prompt.
                Part::Plain(bytes) => self.send_paced(bytes, 0).await?.saturating_sub(LATENCY),
                Part::Lasting { bytes, stored, new_baud } => {
                    if let Some(baud) = *new_baud {
                        self.try_port_at(baud, target.baud).await?;
                    }
                    let finished = self.send_paced(bytes, *stored).await?;
                    self.pause_until(finished).await?;
                    if let Some(baud) = *new_baud {
                        self.follow(target, baud).await?;
                    }
                    finished
                }
            };
            loop {
                let left = until.saturating_sub(self.now());
                progress.received(&self.listen(left.min(WAIT_SLICE)).await?);
                if left.is_zero() || progress.is_cancelled() {
                    break;
                }
            }
        }
        Ok(())
    }
}
