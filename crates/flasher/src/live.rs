//! Sending scripts to a real display.

use std::time::Duration;

use perigee_protocol::{Command, Id};

use crate::{
    Failure, Progress, RateChoice, Review, Session, Target, Transport,
    burst::encoded,
    follow::Whereabouts,
    review::{Change, Part},
    screens::Screens,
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
        let forget = encoded(Command::Remember { state: false }, target.model);
        self.screens = None;
        self.open(target.baud).await?;
        self.send(&forget).await?;
        let played = self.play_parts(&review.parts, target, progress).await;
        match played {
            Ok(()) => {
                self.send_and_wait(&review.closing).await?;
                if let Some(part) = &review.live_part {
                    let mut screens = Screens::new(part, &review.bytes(), target, self.now());
                    screens.set_values(&self.values);
                    self.screens = Some(screens);
                }
                self.follow_screens(&[], target).await?;
            }
            Err(failure)
                if review.lasting().contains(&Id::Remember) && !failure.loses_display() =>
            {
                self.send(&forget).await?
            }
            Err(_) => {}
        }
        played
    }

    async fn follow(&mut self, choice: &RateChoice, target: &mut Target) -> Result<(), Failure> {
        self.try_port_for(choice.baud, choice.way, target.baud).await?;
        let mut place = Whereabouts::at(target.baud);
        let moved = self.move_rate(choice, target, &mut place).await;
        target.move_to(place.baud);
        moved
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
                Part::Stored(_) => continue,
                Part::Wait(time) => self.now() + *time,
                // Running a little ahead of the wire keeps it full, and cancelling prompt.
                Part::Plain(bytes) => {
                    self.send(bytes).await?;
                    self.idle_at().saturating_sub(LATENCY)
                }
                Part::Lasting(_, change) => {
                    match change {
                        Change::Store(burst) => self.send_and_wait(burst).await?,
                        Change::Move { choice, is_answered: true } => {
                            self.follow(choice, target).await?
                        }
                        Change::Move { choice, is_answered: false } => {
                            self.follow(choice, &mut Target::unverified(target.model, target.baud))
                                .await?;
                            target.move_to(choice.baud);
                        }
                    }
                    self.now()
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
