//! Moving a display to a new rate, and following it there.

use perigee_protocol::{Command, Model, rate};

use crate::{
    Failure, Found, PortError, RateChoice, Session, Target, Transport,
    burst::{Burst, encoded},
    plan::Way,
};

/// The rate that a display was last known at, and any others that it may have reached since.
#[derive(Clone, Debug)]
pub(crate) struct Whereabouts {
    pub(crate) baud: u32,
    pub(crate) others: Vec<u32>,
}

impl Whereabouts {
    pub(crate) const fn at(baud: u32) -> Self {
        Self { baud, others: Vec::new() }
    }

    /// One that answers near the rate that it was sent to may be there after all, and only just
    /// understand a port that rounds.
    pub(crate) fn found_at(baud: u32, wanted: u32) -> Self {
        let is_near = baud != wanted && baud.abs_diff(wanted) * 10 < wanted;
        Self { baud, others: Vec::from_iter(is_near.then_some(wanted)) }
    }
}

impl<T: Transport> Session<T> {
    /// A display must never be moved to a rate at which the port cannot follow it.
    pub(crate) async fn try_port_for(
        &mut self,
        wanted: u32,
        way: Way,
        present: u32,
    ) -> Result<(), Failure> {
        for baud in [wanted].into_iter().chain(way.doubled()) {
            let tried = self.open(baud).await;
            self.open(present).await?;
            match tried {
                Err(PortError::Unavailable(_)) => return Err(Failure::RateRefused(baud)),
                tried => tried?,
            }
        }
        Ok(())
    }

    /// Changes the display's rate, which the port has been tried for, and leaves the port there.
    pub(crate) async fn move_rate(
        &mut self,
        choice: &RateChoice,
        target: &Target,
        place: &mut Whereabouts,
    ) -> Result<(), Failure> {
        let old = place.baud;
        let stayed = Err(Failure::RateMissed { wanted: choice.baud, found: old });
        let mut at_power_up = vec![choice.baud];
        // The first way is also the last, in case the display stores each without moving.
        for way in [Some(choice.way), choice.fallback, Some(choice.way)].into_iter().flatten() {
            if way != choice.way {
                self.try_port_for(choice.baud, way, old).await?;
            }
            let moved = self.move_by(way, choice.baud, target, place).await;
            if moved != stayed {
                return moved;
            }
            // If it was taken to have the faster crystal and has not, it will start at half the rate.
            let by_other_crystal =
                way.doubled().map(|it| if rate::agree(it, old) { choice.baud / 2 } else { it });
            at_power_up.extend(by_other_crystal.filter(|it| !at_power_up.contains(it)));
        }
        place.others = at_power_up.into_iter().filter(|&baud| baud != old).collect();
        stayed
    }

    async fn move_by(
        &mut self,
        way: Way,
        wanted: u32,
        target: &Target,
        place: &mut Whereabouts,
    ) -> Result<(), Failure> {
        let old = place.baud;
        let others = way.doubled().into_iter();
        let Some(found) = &target.found else {
            *place = Whereabouts { baud: wanted, others: others.collect() };
            self.send_rate(way.command, target.model).await?;
            return Ok(self.open(wanted).await?);
        };
        *place = Whereabouts {
            baud: wanted,
            others: others.chain([old]).filter(|&it| it != wanted).collect(),
        };
        self.send_rate(way.command, target.model).await?;
        if self.answers_at(wanted, found).await? {
            *place = Whereabouts::at(wanted);
            return Ok(());
        }
        if let Some((doubled, command)) = way.second_try
            && self.answers_at(doubled, found).await?
        {
            self.send_rate(command, target.model).await?;
        }
        let likely = Vec::from_iter([old, wanted].into_iter().chain(way.doubled()));
        *place = match self.detect(&likely, &()).await {
            Err(Failure::Silent) => return Err(Failure::Lost),
            found => Whereabouts::found_at(found?.baud, wanted),
        };
        if place.baud == wanted {
            Ok(())
        } else {
            Err(Failure::RateMissed { wanted, found: place.baud })
        }
    }

    async fn send_rate(
        &mut self,
        command: Command<'_>,
        model: &'static Model,
    ) -> Result<(), PortError> {
        // A choice of rate holds only commands that its model takes.
        let frame = encoded(command, model);
        self.send_and_wait(&Burst::exactly(&frame, frame.len().saturating_sub(2))).await
    }

    pub(crate) async fn answers_at(&mut self, baud: u32, found: &Found) -> Result<bool, PortError> {
        match self.open(baud).await {
            Ok(()) => self.answers(found).await,
            Err(PortError::Unavailable(_)) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// This uses the probe of detection, which is harmless if the rate is wrong.
    pub(crate) async fn answers(&mut self, found: &Found) -> Result<bool, PortError> {
        Ok(self.probe().await?.contains(&found.type_byte))
    }
}
