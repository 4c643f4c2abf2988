//! Carrying out a plan.

use std::time::Duration;

use perigee_protocol::{Id, rate};

use crate::{
    Failure, Found, Outcome, Plan, PlanStep, Progress, Report, Session, Target, Transport,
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
                self.try_port_at(choice.baud, report.baud).await?;
                if let Some((doubled, _)) = choice.second_try {
                    self.try_port_at(doubled, report.baud).await?;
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
}
