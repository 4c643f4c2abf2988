//! Carrying out a plan.

use std::time::Duration;

use perigee_protocol::{Id, Model, rate};

use crate::{
    Failure, Found, Outcome, Plan, PlanStep, PortError, Progress, RateChoice, Report, Session,
    Target, Transport,
    plan::Check,
    session::{go_on, holds, queries},
};

/// How long after it should have finished a display may take to answer.
const PATIENCE: Duration = Duration::from_secs(1);

impl<T: Transport> Session<T> {
    /// Writes a plan that its owner has confirmed.
    pub async fn write(&mut self, plan: &Plan, progress: &dyn Progress) -> Report {
        let mut report = Report {
            steps: plan.steps.iter().map(|step| (step.words.clone(), Outcome::NotSent)).collect(),
            failure: None,
            baud: plan.target.baud,
            answered: plan.target.found.is_some(),
        };
        report.failure = self.write_steps(plan, progress, &mut report).await.err();
        report
    }

    async fn write_steps(
        &mut self,
        plan: &Plan,
        progress: &dyn Progress,
        report: &mut Report,
    ) -> Result<(), Failure> {
        self.open(plan.target.baud).await?;
        // The display may have been swapped or switched off since it was found.
        if let Some(found) = &plan.target.found {
            self.prove_present(found, plan).await?;
        }
        for (index, step) in plan.steps.iter().enumerate() {
            go_on(progress)?;
            let outcome = &mut report.steps[index].1;
            if let Check::Rate(choice) = step.check {
                for baud in
                    std::iter::once(choice.baud).chain(choice.second_try.map(|(baud, _)| baud))
                {
                    self.try_port_at(baud, report.baud).await?;
                }
            }
            *outcome = Outcome::Uncertain;
            *outcome = self.write_step(step, &plan.target, &mut report.baud).await?;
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
        baud: &mut u32,
    ) -> Result<Outcome, Failure> {
        self.listen(Duration::ZERO).await?;
        let finished = self.send_paced(&step.bytes, step.paced_bytes).await?;
        let outcome = match (&target.found, &step.check) {
            (None, check) => {
                self.pause_until(finished).await?;
                if let Check::Rate(choice) = check {
                    *baud = choice.baud;
                    self.open(choice.baud).await?;
                }
                Outcome::Sent
            }
            (Some(found), Check::Nothing) => {
                self.prove_in_step(found, finished, &[]).await?;
                Outcome::Sent
            }
            (Some(found), Check::Data(data)) => {
                self.prove_in_step(found, finished, &[]).await?;
                let reply = self.prove_in_step(found, self.now(), &[Id::ReadData]).await?;
                self.finish_data(reply, data, found).await?;
                Outcome::Verified
            }
            (Some(found), Check::Rate(choice)) => {
                self.pause_until(finished).await?;
                // An answer at the rate that it already had says nothing of what was stored.
                let moves = !rate::agree(*baud, choice.baud);
                self.follow_rate(choice, found, target.model, baud).await?;
                if moves { Outcome::Verified } else { Outcome::Sent }
            }
        };
        if !step.closing_bytes.is_empty() {
            self.send(&step.closing_bytes).await?;
        }
        Ok(outcome)
    }

    /// Two answers in order, since a key's code can equal either one. They come only once the
    /// display has dealt with all before them, and not at all if it took the query for arguments.
    async fn prove_in_step(
        &mut self,
        found: &Found,
        finished: Duration,
        first: &[Id],
    ) -> Result<Vec<u8>, Failure> {
        self.send(&queries(&[first, &[Id::ReadType, Id::ReadVersion]].concat())).await?;
        let is_proof = |reply: &[u8]| holds(reply, &found.signature());
        let reply = self.collect(finished.max(self.now()) + PATIENCE, &is_proof).await?;
        if is_proof(&reply) { Ok(reply) } else { Err(Failure::OutOfStep) }
    }

    /// The data can itself look like the proof, so there may be more of it to come.
    async fn finish_data(
        &mut self,
        mut reply: Vec<u8>,
        data: &[u8],
        found: &Found,
    ) -> Result<(), Failure> {
        let expected = [data, &found.signature()].concat();
        let is_whole = |rest: &[u8]| holds(&[&reply, rest].concat(), &expected);
        reply.extend(self.collect(self.now() + PATIENCE, &is_whole).await?);
        if holds(&reply, &expected) { Ok(()) } else { Err(Failure::NotStored) }
    }

    /// A display must never be moved to a rate at which the port cannot follow it.
    pub(crate) async fn try_port_at(&mut self, wanted: u32, present: u32) -> Result<(), Failure> {
        let tried = self.open(wanted).await;
        self.open(present).await?;
        tried.map_err(|_| Failure::RateRefused(wanted))
    }

    /// Looks for the display at its new rate, then at its old one, then everywhere.
    async fn follow_rate(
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
    async fn answers(&mut self, found: &Found) -> Result<bool, PortError> {
        Ok(self.probe().await?.contains(&found.type_byte))
    }
}
