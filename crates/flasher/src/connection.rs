//! A [`Course`] on a real port. Every front drives one of these, and only presents its course.

use std::time::Duration;

use perigee_emulator::Values;
use perigee_protocol::Step;

use crate::{
    Course, Decision, Failure, Found, JournalStore, PortError, Progress, Remedy, Review, Session,
    Stage, Target, Transcript, Transport, closing::ClosingCheck, course::Journal, screens::Screens,
    session::LATENCY,
};

/// Takes an owner's decisions, and does on the port whatever they call for. Each method returns
/// once the course needs another decision.
pub struct Connection<T> {
    course: Course,
    port: Option<Port<T>>,
    /// That of the last port, once it has closed.
    transcript: Transcript,
    values: Values,
}

struct Port<T> {
    session: Session<T>,
    store: Box<dyn JournalStore>,
    /// The journal as the store has it.
    stored: Journal,
}

impl<T> Default for Connection<T> {
    fn default() -> Self {
        Self {
            course: Course::default(),
            port: None,
            transcript: Transcript::default(),
            values: Values::default(),
        }
    }
}

impl<T: Transport> Connection<T> {
    pub fn course(&self) -> &Course {
        &self.course
    }

    /// All that has been exchanged on the present port, or else on the last one.
    pub fn transcript(&self) -> &Transcript {
        self.port.as_ref().map_or(&self.transcript, |port| port.session.transcript())
    }

    pub fn transport(&mut self) -> Option<&mut T> {
        self.port.as_mut().map(|port| port.session.transport())
    }

    /// Closes any port that is open, and looks for a display on this one, with queries only.
    pub async fn open(
        &mut self,
        transport: T,
        store: Box<dyn JournalStore>,
        progress: &dyn Progress,
    ) {
        self.release().await;
        let stored = Journal::load(&*store);
        self.course.on_opened(transport.usb_id(), stored.clone());
        let mut session = Session::new(transport);
        session.values.clone_from(&self.values);
        self.port = Some(Port { session, store, stored });
        self.work(progress).await;
    }

    /// Notes why no port came of asking for one.
    pub fn refuse(&mut self, error: PortError, progress: &dyn Progress) {
        self.course.on_refused(error);
        progress.moved_on(&self.course);
    }

    pub async fn decide(&mut self, decision: Decision, progress: &dyn Progress) {
        let before = self.course.clone();
        self.course.decide(decision);
        if self.course != before {
            self.work(progress).await;
        }
    }

    /// Sends the part of `steps` that needs no consent, if the display is idle and not being checked.
    pub async fn show(&mut self, steps: &[Step<Vec<u8>>], progress: &dyn Progress) {
        self.show_part(steps, Review::harmless, progress).await;
    }

    /// The same, for a display that has been sent all of `steps` before, and still has what they stored.
    pub async fn show_again(&mut self, steps: &[Step<Vec<u8>>], progress: &dyn Progress) {
        self.show_part(steps, Review::repeated, progress).await;
    }

    async fn show_part(
        &mut self,
        steps: &[Step<Vec<u8>>],
        part: fn(Review) -> Review,
        progress: &dyn Progress,
    ) {
        let Some(port) = &mut self.port else { return };
        let Some(mut target) = self.course.idle_target().cloned() else { return };
        // What it drew could pass for the startup screen.
        if self.course.check().is_some() {
            return;
        }
        let review = part(Review::new(steps, &target));
        match port.session.play(&review, &mut target, progress).await {
            Ok(()) | Err(Failure::Cancelled) => {}
            Err(failure) => self.fail(failure, progress).await,
        }
    }

    /// Takes `values` in place of the samples of the same names, in the script that was last sent and
    /// in any later one. It sends nothing: [`listen`](Self::listen) sends the difference once the
    /// wire is free, so a slow line gets only the latest.
    pub fn set_values(&mut self, values: &Values) {
        self.values.clone_from(values);
        if let Some(Port { session, .. }) = &mut self.port {
            session.values.clone_from(values);
            if let Some(screens) = &mut session.screens {
                screens.set_values(values);
            }
        }
    }

    /// Whether all of the last script and the latest values has been sent, so that only a key or
    /// another value could change the glass.
    pub fn is_at_rest(&self) -> bool {
        let screens = self.port.as_ref().and_then(|port| port.session.screens.as_ref());
        screens.is_none_or(Screens::is_at_rest)
    }

    /// Passes on what the display sends within `patience`, and follows the screens and values of the
    /// script that was last sent. It is also repainted every ten seconds, in case the
    /// display has restarted. Returns false at once if the port is not open at any rate, since
    /// nothing could come.
    pub async fn listen(&mut self, patience: Duration, progress: &dyn Progress) -> bool {
        let Some(port) = self.port.as_mut().filter(|port| port.session.baud().is_some()) else {
            return false;
        };
        match port.session.attend(self.course.idle_target(), patience, progress).await {
            Ok(heard) if self.course.on_heard(&heard) => progress.moved_on(&self.course),
            Ok(_) => {}
            Err(error) => self.fail(error.into(), progress).await,
        }
        true
    }

    /// Lets what was written leave, and releases the port.
    pub async fn close(&mut self, progress: &dyn Progress) {
        self.course.on_closed();
        self.work(progress).await;
    }

    async fn fail(&mut self, failure: Failure, progress: &dyn Progress) {
        self.course.on_failed(failure);
        self.work(progress).await;
    }

    async fn work(&mut self, progress: &dyn Progress) {
        while let Some(port) = &mut self.port {
            let journal = self.course.journal_to_store();
            if journal != port.stored {
                journal.save(&*port.store);
                port.stored = journal;
            }
            if !self.course.is_busy() {
                break;
            }
            progress.moved_on(&self.course);
            port.session.perform(&mut self.course, progress).await;
        }
        match (self.course.stage(), &mut self.port) {
            (Stage::Closed, _) => self.release().await,
            // It is kept, so that it can be taken up again.
            (Stage::Away, Some(port)) => port.session.close().await,
            _ => {}
        }
        progress.moved_on(&self.course);
    }

    async fn release(&mut self) {
        if let Some(Port { mut session, .. }) = self.port.take() {
            session.close().await;
            self.transcript = session.transcript().clone();
        }
    }
}

impl<T: Transport> Session<T> {
    /// Does the work of a busy course, which then is no longer busy.
    async fn perform(&mut self, course: &mut Course, progress: &dyn Progress) {
        self.screens = None;
        match (course.stage().clone(), course.target().cloned()) {
            (Stage::Finding(remedy), _) => {
                let found = self.find(remedy, course.likely_rates(), progress).await;
                course.on_searched(remedy, found);
            }
            (Stage::Writing(plan), _) => {
                course.on_written(&plan, self.write(&plan, progress).await)
            }
            (Stage::Sending(review), Some(mut target)) => {
                let played = self.play(&review, &mut target, progress).await;
                let played = match played {
                    Ok(()) => self.hear_last_replies(progress).await,
                    stopped => stopped,
                };
                course.on_sent(review, &target, played);
            }
            (Stage::Measuring, Some(target)) => {
                course.on_measured(self.thermometers(&target).await)
            }
            (Stage::Returning, _) => {
                let found = match course.check() {
                    Some(check) => self.find_again(check, progress).await,
                    None => Err(Failure::OutOfStep),
                };
                course.on_returned(found);
            }
            _ => course.on_failed(Failure::OutOfStep),
        }
    }

    /// Returns what the display has sent, once any screens have followed it.
    async fn attend(
        &mut self,
        target: Option<&Target>,
        patience: Duration,
        progress: &dyn Progress,
    ) -> Result<Vec<u8>, PortError> {
        if let Some(target) = target {
            self.follow_screens(&[], target).await?;
        }
        let heard = self.listen(patience).await?;
        progress.received(&heard);
        if let Some(target) = target {
            self.follow_screens(&heard, target).await?;
        }
        Ok(heard)
    }

    /// Finds the display after its power cycle, with queries only, and first at the rate that it should start at.
    async fn find_again(
        &mut self,
        check: &ClosingCheck,
        progress: &dyn Progress,
    ) -> Result<Found, Failure> {
        let target = check.plan.target();
        self.regain_port(check.baud()).await?;
        self.pause_until(self.now() + target.model.start_time()).await?;
        let mut likely = vec![check.baud(), target.baud];
        likely.extend(check.plan.profile.likely_rates());
        // `find` would also try the rates beside a non-standard one, and so print on the glass.
        self.detect(&likely, progress).await
    }

    async fn hear_last_replies(&mut self, progress: &dyn Progress) -> Result<(), Failure> {
        progress.received(&self.collect(self.idle_at() + LATENCY, &|_| false).await?);
        Ok(())
    }

    async fn find(
        &mut self,
        remedy: Remedy,
        likely: &[u32],
        progress: &dyn Progress,
    ) -> Result<Found, Failure> {
        let mut found = self.rescue(remedy, likely, progress).await?;
        self.undo_rounding(&mut found).await?;
        Ok(found)
    }
}
