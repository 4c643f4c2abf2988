//! Carrying out a plan.

use std::time::Duration;

use perigee_protocol::{Command, Id, PREFIX, RESET_REPLY, RESET_TIME, rate};

use crate::{
    Failure, Found, Outcome, Plan, PlanStep, Progress, RateChoice, Report, Session, Setting,
    Target, Transport,
    burst::Burst,
    follow::Whereabouts,
    plan::Check,
    session::{LATENCY, go_on, holds, queries},
};

/// How long after the slowest memory would have finished a display may take to answer.
const PATIENCE: Duration = Duration::from_secs(2);
/// How often something is sent when its answer comes damaged.
const TRIES: usize = 4;
/// How many queries are spent on completing a command that has lost some of its bytes.
const FILLERS: usize = 24;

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
        // Set when the display has stayed at its old rate, and so can still be spoken to.
        let mut unmoved = None;
        for (index, step) in plan.steps.iter().enumerate() {
            go_on(progress)?;
            // It may yet move at power-up, and must then be no harder to reach than before.
            if unmoved.is_some() && !step.only_unlocks() {
                continue;
            }
            if let Check::Rates(moves) = &step.check {
                for choice in moves {
                    self.try_port_for(choice.baud, choice.way, place.baud).await?;
                }
            }
            outcomes[index] = Outcome::Uncertain;
            match self.write_step(step, &plan.target, place).await {
                Ok(outcome) => outcomes[index] = outcome,
                Err(failure) if failure.stays_at(plan.target.baud) => unmoved = Some(failure),
                Err(failure) => return Err(failure),
            }
            progress.ended(index, outcomes[index]);
            progress.finished(index + 1);
        }
        unmoved.map_or(Ok(()), Err)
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
                return self.restart(step, otherwise, found, place).await;
            }
            // One lost byte would look like a no, so a no is asked again.
            (Check::HasColour, Some(found))
                if !self.has_colour(found).await? && !self.has_colour(found).await? =>
            {
                return Ok(Outcome::Skipped);
            }
            _ => {}
        }
        match &target.found {
            Some(_) if step.setting == Some(Setting::SerialNumber) => self.send_once(step).await?,
            Some(found) => self.deliver_twice(step, found, target).await?,
            None => {
                for burst in &step.bursts {
                    self.send_and_wait(burst).await?;
                }
            }
        }
        self.send_and_wait(&step.closing).await?;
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
        self.deliver(reopening, found)
            .await
            .map_err(|it| if it == Failure::OutOfStep { Failure::Lost } else { it })?;
        if !has_restarted {
            self.send_and_wait(otherwise).await?;
        }
        Ok(if has_restarted { Outcome::Verified } else { Outcome::Sent })
    }

    async fn write_rate(
        &mut self,
        moves: &[RateChoice],
        target: &Target,
        place: &mut Whereabouts,
    ) -> Result<Outcome, Failure> {
        for (index, choice) in moves.iter().enumerate() {
            let moved = self.move_rate(choice, target, place).await;
            let is_on_detour = index + 1 < moves.len();
            if is_on_detour && moved.is_err_and(|failure| failure.stays_at(target.baud)) {
                // It may have stored the detour's rate all the same, so it is sent the way back.
                let way_back = &moves[index + 1];
                let mut others = std::mem::take(&mut place.others);
                others.extend(way_back.way.doubled());
                self.move_rate(way_back, target, place).await?;
                place.others = others;
                return Err(Failure::RateIgnored);
            }
            moved?;
        }
        // An answer at the rate that it already had says nothing of what was stored.
        let has_moved = moves.iter().any(|choice| !rate::agree(target.baud, choice.baud));
        Ok(if has_moved && target.found.is_some() { Outcome::Verified } else { Outcome::Sent })
    }

    /// A command that loses its FE on the way only prints, and no answer shows that. So each is
    /// sent twice, and no one lost byte can leave a setting unwritten.
    async fn deliver_twice(
        &mut self,
        step: &PlanStep,
        found: &Found,
        target: &Target,
    ) -> Result<(), Failure> {
        for burst in &step.bursts {
            if step.check == Check::ScreenLength {
                self.deliver_screen(burst, found, target.model.cells()).await?;
            } else {
                self.deliver(burst, found).await?;
                self.deliver(burst, found).await?;
            }
        }
        // The same goes for the last `remember off`.
        match Burst::of(&[Command::Remember { state: false }], target) {
            Ok(forget) => self.deliver(&forget, found).await,
            Err(_) => Ok(()),
        }
    }

    /// The padding that suits a 20x2 of either length would also hide a lost byte. So the screen
    /// goes without it first, and with just enough of it if the display wants more.
    async fn deliver_screen(
        &mut self,
        padded: &Burst,
        found: &Found,
        cells: usize,
    ) -> Result<(), Failure> {
        let short = padded.with_startup_cells(cells);
        if self.try_once(&short, found).await? && self.try_once(&short, found).await? {
            return Ok(());
        }
        let long = padded.with_startup_cells(2 * cells);
        self.deliver(&long, found).await?;
        self.deliver(&long, found).await
    }

    /// Sends a burst until every query in it is answered. A missing answer was lost on its way
    /// back, or swallowed in place of a byte lost on the way there; sending again mends both.
    async fn deliver(&mut self, burst: &Burst, found: &Found) -> Result<(), Failure> {
        for _ in 0..TRIES {
            if self.try_once(burst, found).await? {
                return Ok(());
            }
        }
        Err(Failure::OutOfStep)
    }

    /// Whether every query in the burst is answered. If not, the display is ready for it again.
    async fn try_once(&mut self, burst: &Burst, found: &Found) -> Result<bool, Failure> {
        let (burst, answers) = burst.with_queries(found.signature());
        self.listen(Duration::ZERO).await?;
        self.send_paced(&burst).await?;
        let is_whole = |reply: &[u8]| holds(reply, &answers);
        if is_whole(&self.collect(self.idle_at() + PATIENCE, &is_whole).await?) {
            Ok(true)
        } else if self.regain_step(found).await? {
            Ok(false)
        } else {
            Err(Failure::OutOfStep)
        }
    }

    /// Whether the display answers again. If it holds half of a command of ours, it takes these
    /// queries for the rest and stores them, which sending the command again puts right.
    async fn regain_step(&mut self, found: &Found) -> Result<bool, Failure> {
        let query = queries(&[Id::ReadType]);
        let is_answer = |reply: &[u8]| reply.contains(&found.type_byte);
        for _ in 0..FILLERS {
            self.send_paced(&Burst::exactly(&query, query.len())).await?;
            if is_answer(&self.collect(self.idle_at() + LATENCY, &is_answer).await?) {
                return Ok(self.answers(found).await?);
            }
        }
        Ok(false)
    }

    /// A serial number cannot be put right, so nothing may follow it until its echo has shown
    /// that the display has all of it.
    async fn send_once(&mut self, step: &PlanStep) -> Result<(), Failure> {
        for burst in &step.bursts {
            self.listen(Duration::ZERO).await?;
            self.send_paced(burst).await?;
            let echo = self.collect(self.idle_at() + PATIENCE, &|reply| reply.len() >= 2).await?;
            if echo.is_empty() {
                return Err(Failure::OutOfStep);
            }
        }
        Ok(())
    }

    async fn read_back(&mut self, data: &[u8], found: &Found) -> Result<Outcome, Failure> {
        let query = queries(&[Id::ReadData, Id::ReadType, Id::ReadVersion]);
        let expected = [data, &found.signature()].concat();
        // This reply is long, and so more often damaged.
        for _ in 0..2 * TRIES {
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
        let colour = [queries(&[Id::SaveColour, Id::ReadVersion]), vec![PREFIX]].concat();
        let query = Burst::exactly(&colour, 3).then(Burst::exactly(&queries(&[Id::ReadType]), 0));
        let is_answer = |reply: &[u8]| found.signature().iter().any(|it| reply.contains(it));
        for _ in 0..TRIES {
            self.listen(Duration::ZERO).await?;
            self.send_paced(&query).await?;
            let mut reply = self.collect(self.idle_at() + PATIENCE, &is_answer).await?;
            if is_answer(&reply) {
                reply.extend(self.stragglers(1).await?);
                return Ok(!reply.contains(&found.version));
            }
        }
        Err(Failure::OutOfStep)
    }
}
