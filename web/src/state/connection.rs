//! What is known of the display on a port, and the jobs that wait for it.

use std::collections::VecDeque;

use perigee_flasher::{Failure, Found, Plan, Remedy, Review, Target};
use perigee_protocol::{Model, Step};

use super::State;
use crate::port::{Demo, Port};

const MAX_HEARD: usize = 64;

#[derive(Default)]
pub(crate) struct Connection {
    pub(crate) is_open: bool,
    pub(crate) demo: Option<Demo>,
    pub(crate) demo_trouble: usize,
    /// A rate that the person expects, to be tried first.
    pub(crate) typed_rate: Option<u32>,
    pub(crate) found: Option<Found>,
    pub(crate) target: Option<Target>,
    /// The remedy that found the display, until a write has made its effect last.
    pub(crate) remedy: Option<Remedy>,
    /// Nothing answered, though the port works.
    pub(crate) is_silent: bool,
    pub(crate) status: String,
    /// The latest bytes that the display sent.
    pub(crate) heard: VecDeque<u8>,
    pub(crate) transcript: String,
    pub(crate) activity: Option<Activity>,
    pub(crate) cancelled: bool,
    pub(crate) jobs: VecDeque<Job>,
}

pub(crate) enum Job {
    /// Close the present port, and go on with this one.
    Switch(Port),
    Find(Remedy),
    Write(Plan),
    /// The script that the person asked to send.
    Play(Review),
    /// Harmless bytes, which give way to any later job.
    Show(Review),
    ReadProbes,
    Close,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Activity {
    Finding,
    Writing { finished: usize, steps: usize },
    Playing,
    ReadingProbes,
}

impl Connection {
    pub(crate) fn submit(&mut self, job: Job) {
        if self.is_open {
            self.jobs.retain(|waiting| !matches!(waiting, Job::Show(_)));
            self.jobs.push_back(job);
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.activity.is_some() || self.jobs.iter().any(|job| !matches!(job, Job::Show(_)))
    }

    pub(crate) fn is_ready(&self) -> bool {
        self.target.is_some() && !self.is_busy()
    }

    pub(crate) fn move_to(&mut self, baud: u32) {
        if let Some(target) = &mut self.target {
            target.move_to(baud);
        }
        if let Some(found) = &mut self.found {
            found.baud = baud;
        }
    }
}

impl State {
    /// Forgets the display, and every consent that was given for it.
    pub(crate) fn forget_display(&mut self) {
        let connection = &mut self.connection;
        (connection.found, connection.target, connection.remedy, connection.is_silent) =
            (None, None, None, false);
        (self.config.pending, self.config.listening, self.config.written_keymap) =
            (None, false, None);
        (self.hardware.as_you_type, self.hardware.pending) = (false, None);
    }

    pub(crate) fn fail(&mut self, failure: Failure) {
        self.connection.status = format!("Failed. {failure}");
        if failure.loses_display() {
            self.forget_display();
        }
    }

    pub(crate) fn likely_rates(&self) -> Vec<u32> {
        self.connection
            .typed_rate
            .filter(|&baud| baud > 0)
            .into_iter()
            .chain(self.config.profile.likely_rates())
            .collect()
    }

    pub(crate) fn finish_search(&mut self, remedy: Remedy, result: Result<Found, Failure>) {
        (self.connection.is_silent, self.config.report) = (result == Err(Failure::Silent), None);
        self.config.tried.extend(self.connection.is_silent.then_some(remedy));
        if result.is_ok() {
            self.config.tried.clear();
        }
        let target = result.and_then(|found| {
            self.connection.remedy = Some(remedy);
            self.connection.found.insert(found).target()
        });
        self.adopt(target);
        if std::mem::take(&mut self.config.batch.is_waiting) && self.connection.target.is_some() {
            self.show_plan();
        }
    }

    /// Takes the display for `model`, whatever it said.
    pub(crate) fn overrule(&mut self, model: &'static Model) {
        if let Some(target) = self.connection.found.as_ref().map(|found| found.target_as(model)) {
            self.adopt(target);
        }
    }

    pub(crate) fn go_on_unverified(&mut self, baud: u32) {
        self.connection.is_silent = false;
        self.adopt(Ok(Target::unverified(self.model(), baud)));
    }

    fn adopt(&mut self, target: Result<Target, Failure>) {
        (self.config.pending, self.hardware.pending, self.hardware.as_you_type) =
            (None, None, false);
        match target {
            Ok(target) => {
                self.choose_model(target.model);
                let cause = match self.connection.remedy {
                    Some(Remedy::Unlock) => " It was locked.",
                    Some(Remedy::RouteReplies) => " Its replies were going to I2C.",
                    _ => "",
                };
                self.connection.status = format!(
                    "{} {target}.{cause}",
                    if target.found.is_some() { "Found" } else { "Assuming" }
                );
                self.connection.target = Some(target);
            }
            Err(failure) => self.fail(failure),
        }
    }

    /// Sends only the part of `steps` that needs no consent.
    pub(crate) fn send_harmless(&mut self, steps: &[Step<Vec<u8>>]) {
        if let Some(target) = &self.connection.target {
            self.connection.submit(Job::Show(Review::new(steps, target).harmless()));
        }
    }

    pub(crate) fn hear(&mut self, bytes: &[u8]) {
        let heard = &mut self.connection.heard;
        heard.extend(bytes);
        heard.drain(..heard.len().saturating_sub(MAX_HEARD));
        if self.config.listening {
            let last_press = bytes.iter().rfind(|&&code| self.key_with_code(code).is_some());
            if let Some(&code) = last_press.or(bytes.last()) {
                self.learn_key(code);
            }
        }
    }
}
