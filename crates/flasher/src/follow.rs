//! Following a display to a new rate.

use perigee_protocol::Model;

use crate::{Failure, Found, PortError, RateChoice, Session, Transport};

impl<T: Transport> Session<T> {
    /// A display must never be moved to a rate at which the port cannot follow it.
    pub(crate) async fn try_port_at(&mut self, wanted: u32, present: u32) -> Result<(), Failure> {
        let tried = self.open(wanted).await;
        self.open(present).await?;
        tried.map_err(|_| Failure::RateRefused(wanted))
    }

    /// Looks for the display at its new rate, then at its old one, then everywhere.
    pub(crate) async fn follow_rate(
        &mut self,
        choice: &RateChoice,
        found: &Found,
        model: &'static Model,
        baud: &mut u32,
    ) -> Result<(), Failure> {
        let old = std::mem::replace(baud, choice.baud);
        if self.answers_at(choice.baud, found).await? {
            return Ok(());
        }
        if let Some((doubled, command)) = choice.second_try
            && let Ok(frame) = command.encode(model)
            && self.answers_at(doubled, found).await?
        {
            let finished = self.send_paced(&frame, frame.len()).await?;
            self.pause_until(finished).await?;
        }
        self.search_after_move(old, baud).await
    }

    /// Finds a display that should have moved from `old` to `baud`, and sets `baud` to where it is.
    pub(crate) async fn search_after_move(
        &mut self,
        old: u32,
        baud: &mut u32,
    ) -> Result<(), Failure> {
        let wanted = *baud;
        // The 1U's crystal may be twice as fast as assumed.
        *baud = match self.detect(&[old, wanted, wanted * 2], &()).await {
            Err(Failure::Silent) => return Err(Failure::Lost),
            found => found?.baud,
        };
        if *baud == wanted { Ok(()) } else { Err(Failure::RateMissed { wanted, found: *baud }) }
    }

    pub(crate) async fn answers_at(&mut self, baud: u32, found: &Found) -> Result<bool, PortError> {
        self.open(baud).await?;
        self.answers(found).await
    }

    /// This uses the probe of detection, which is harmless if the rate is wrong.
    pub(crate) async fn answers(&mut self, found: &Found) -> Result<bool, PortError> {
        Ok(self.probe().await?.contains(&found.type_byte))
    }
}
