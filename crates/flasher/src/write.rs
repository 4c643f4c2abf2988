//! Carrying out a plan.

use std::time::Duration;

use perigee_protocol::{Id, PREFIX, RESET_REPLY, RESET_TIME, rate};

use crate::{
    Failure, Found, Outcome, Plan, PlanStep, Progress, RateChoice, Report, Session, Target,
    Transport,
    burst::Burst,
    follow::Whereabouts,
    plan::Check,
    session::{go_on, holds, queries},
};

/// How long after the slowest memory would have finished a display may take to answer.
const PATIENCE: Duration = Duration::from_secs(2);
/// How often something is sent when its answer comes damaged.
const TRIES: usize = 4;

impl<T: Transport> Session<T> {
    /// Writes a plan that its owner has confirmed.
    pub async fn write(&mut self, plan: &Plan, progress: &dyn Progress) -> Report {
        let mut outcomes = vec![Outcome::NotSent; plan.steps.len()];
        let mut place = Whereabouts::at(plan.target.baud);
        let written = self.write_steps(plan, progress, &mut outcomes, &mut place).await;
        Report::new(plan, &outcomes, written.err(), place)
    }

    async fn write_steps(
        &mut self,
        plan: &Plan,
        progress: &dyn Progress,
        outcomes: &mut [Outcome],
        place: &mut Whereabouts,
    ) -> Result<(), Failure> {
        self.open(plan.target.baud).await?;
        // The display may have been swapped or switched off since it was found.
        if let Some(found) = &plan.target.found {
            self.prove_present(found, plan).await?;
        }
        for (index, step) in plan.steps.iter().enumerate() {
            go_on(progress)?;
            if let Check::Rates(moves) = &step.check {
                for choice in moves {
                    self.try_port_for(choice.baud, choice.way, place.baud).await?;
                }
            }
            outcomes[index] = Outcome::Uncertain;
            outcomes[index] = self.write_step(step, &plan.target, place).await?;
            progress.finished(index + 1);
        }
        Ok(())
    }

    /// A first step that unlocks is its own proof, and a locked display could give no other.
    async fn prove_present(&mut self, found: &Found, plan: &Plan) -> Result<(), Failure> {
        let prepares = plan.steps.first().is_some_and(|step| step.setting.is_none());
        if prepares || self.answers(found).await? { Ok(()) } else { Err(Failure::OutOfStep) }
    }

    async fn write_step(
        &mut self,
        step: &PlanStep,
        target: &Target,
        place: &mut Whereabouts,
    ) -> Result<Outcome, Failure> {
        match (&step.check, &target.found) {
            (Check::Rates(moves), _) => return self.write_rate(moves, target, place).await,
            (Check::Restarted { otherwise }, Some(found)) => {
                return self.restart(step, otherwise, found, target, place).await;
            }
            (Check::HasColour, Some(found)) if !self.has_colour(found).await? => {
                return Ok(Outcome::Skipped);
            }
            _ => {}
        }
        for burst in &step.bursts {
            match &target.found {
                Some(found) => self.deliver(burst, found, target).await?,
                None => self.send_and_wait(burst, target.model).await?,
            }
        }
        self.send_and_wait(&step.closing, target.model).await?;
        match (&step.check, &target.found) {
            (Check::Data(data), Some(found)) => self.read_back(data, found).await,
            _ => Ok(Outcome::Sent),
        }
    }

    async fn restart(
        &mut self,
        step: &PlanStep,
        otherwise: &Burst,
        found: &Found,
        target: &Target,
        place: &mut Whereabouts,
    ) -> Result<Outcome, Failure> {
        let [reset, reopening] = &step.bursts[..] else { return Ok(Outcome::Skipped) };
        let is_back = |reply: &[u8]| reply.contains(&RESET_REPLY[1]);
        let has_restarted =
            is_back(&self.ask(&Vec::from_iter(reset.bytes()), RESET_TIME, &is_back).await?);
        // Only queries may go to a display that could be at another rate now.
        if !has_restarted && !self.answers(found).await? {
            match self.detect(&[place.baud], &()).await {
                Ok(Found { baud, .. }) if baud != place.baud => {
                    let wanted = std::mem::replace(place, Whereabouts::at(baud)).baud;
                    return Err(Failure::RateMissed { wanted, found: baud });
                }
                // Its stored lock or route may have silenced it.
                Ok(_) | Err(Failure::Silent) => {}
                Err(failure) => return Err(failure),
            }
            self.open(place.baud).await?;
            // This completes any stray `FE` that the other rates left.
            self.probe().await?;
        }
        self.deliver(reopening, found, target)
            .await
            .map_err(|it| if it == Failure::OutOfStep { Failure::Lost } else { it })?;
        if !has_restarted {
            self.send_and_wait(otherwise, target.model).await?;
        }
        Ok(if has_restarted { Outcome::Verified } else { Outcome::Sent })
    }

    async fn write_rate(
        &mut self,
        moves: &[RateChoice],
        target: &Target,
        place: &mut Whereabouts,
    ) -> Result<Outcome, Failure> {
        for choice in moves {
            match self.move_rate(choice, target, place).await {
                Err(Failure::RateMissed { found, .. })
                    if moves.len() > 1 && found == target.baud =>
                {
                    return Err(Failure::RateIgnored);
                }
                moved => moved?,
            }
        }
        // An answer at the rate that it already had says nothing of what was stored.
        let has_moved = moves.iter().any(|choice| !rate::agree(target.baud, choice.baud));
        Ok(if has_moved && target.found.is_some() { Outcome::Verified } else { Outcome::Sent })
    }

    /// Sends a burst until every query in it is answered. A missing answer was lost on its way
    /// back, or swallowed in place of a byte lost on the way there; sending again mends both.
    async fn deliver(
        &mut self,
        burst: &Burst,
        found: &Found,
        target: &Target,
    ) -> Result<(), Failure> {
        let (burst, answers) = burst.with_queries(found.signature());
        for _ in 0..TRIES {
            self.listen(Duration::ZERO).await?;
            let finished = self.send_paced(&burst, target.model).await?;
            let reply = self.collect(finished + PATIENCE, &|reply| holds(reply, &answers)).await?;
            if holds(&reply, &answers) {
                return Ok(());
            }
            // A silent display may hold half a command, and would store whatever came next.
            if !reply.iter().any(|byte| answers.contains(byte)) || !self.answers(found).await? {
                break;
            }
        }
        Err(Failure::OutOfStep)
    }

    async fn read_back(&mut self, data: &[u8], found: &Found) -> Result<Outcome, Failure> {
        let query = queries(&[Id::ReadData, Id::ReadType, Id::ReadVersion]);
        let expected = [data, &found.signature()].concat();
        for _ in 0..TRIES {
            let patience = self.wire_time(expected.len()) + PATIENCE;
            let reply = self.ask(&query, patience, &|reply| holds(reply, &expected)).await?;
            if holds(&reply, &expected) {
                return Ok(Outcome::Verified);
            } else if reply.is_empty() {
                return Err(Failure::OutOfStep);
            }
        }
        Err(Failure::NotStored)
    }

    /// A unit with `save colour` takes `FE 36 FE` for a colour and answers `read type`. One without
    /// answers `read version`, and loses the last query to `FE FE`.
    async fn has_colour(&mut self, found: &Found) -> Result<bool, Failure> {
        let query =
            [queries(&[Id::SaveColour, Id::ReadVersion]), vec![PREFIX], queries(&[Id::ReadType])];
        for _ in 0..TRIES {
            let is_answer = |reply: &[u8]| found.signature().iter().any(|it| reply.contains(it));
            let mut reply = self.ask(&query.concat(), PATIENCE, &is_answer).await?;
            if is_answer(&reply) {
                reply.extend(self.stragglers(1).await?);
                return Ok(!reply.contains(&found.version));
            }
        }
        Err(Failure::OutOfStep)
    }
}
