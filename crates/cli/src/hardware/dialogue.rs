//! The course of a connection, as questions and answers at a terminal.

mod asking;
mod checking;
mod finding;
mod key_lines;
mod sending;

use std::{process::ExitCode, time::Duration};

use anyhow::Result;
use perigee_flasher::{Connection, Course, Decision, Plan, Profile, Stage, Target};
use perigee_protocol::{Feature, Hex, Model};
use pollster::block_on;

use super::{
    Cure, Format, Link, Writing,
    ending::{self, Stop},
    owner::Owner,
    port::Port,
    progress::Watcher,
};
use crate::{files, output};

/// How late a screen or a value may be, while the port is listened to for keys.
const KEY_PATIENCE: Duration = Duration::from_millis(20);
const DRY_RUN: &str = "This was a dry run: only queries were sent.";

type Flow = Result<(), Stop>;

pub(super) struct Dialogue<'a> {
    link: &'a Link,
    /// `None` for a command that only asks.
    writing: Option<&'a Writing>,
    connection: Connection<Port>,
    watcher: Watcher,
    owner: Owner,
    plan: Option<Plan>,
    /// The model that the profile names.
    pub(super) profile_model: Option<&'static Model>,
    /// Whether an earlier run left a rescue unstored, perhaps of another unit.
    has_earlier_cure: bool,
    /// What to say at the end, where the course has nothing to add.
    conclusion: Option<&'static str>,
    prints_keys: bool,
}

impl<'a> Dialogue<'a> {
    /// Goes through `steps`, closes the port, and prints what came of it.
    pub(super) fn hold(
        link: &'a Link,
        writing: Option<&'a Writing>,
        steps: impl FnOnce(&mut Self) -> Flow,
    ) -> Result<ExitCode> {
        let connection = Connection::default();
        let watcher = Watcher::new()?;
        let owner = Owner::on_standard_input();
        let mut dialogue = Self {
            link,
            writing,
            connection,
            watcher,
            owner,
            plan: None,
            profile_model: None,
            has_earlier_cure: false,
            conclusion: None,
            prints_keys: false,
        };
        let flow = steps(&mut dialogue);
        let course = dialogue.course().clone();
        dialogue.watcher.hold_signals();
        block_on(dialogue.connection.close(&dialogue.watcher));

        let (status, summary) = match flow {
            Err(Stop::BadInput(error)) if link.output.format == Format::Text => return Err(error),
            Err(stop) => (stop.status(&course), stop.summary(&course)),
            Ok(()) => (0, dialogue.conclusion.map_or_else(|| course.to_string(), Into::into)),
        };
        // The exit status must still tell the truth to a script that has stopped reading.
        match link.output.format {
            Format::Text => dialogue.say(&summary),
            Format::Json => {
                let replies = dialogue.watcher.replies.take();
                let report =
                    ending::json(&course, dialogue.plan.as_ref(), status, &summary, &replies);
                _ = output::print(format!("{report}\n").as_bytes());
            }
        }
        dialogue.save_log();
        Ok(status.into())
    }

    fn save_log(&self) {
        if let Some(path) = &self.link.log
            && let Err(error) =
                files::replace(path, self.connection.transcript().to_string().as_bytes())
        {
            output::remark(format_args!("warning: {error:#}"));
        }
    }

    pub(super) fn ask_on_terminal(&mut self) {
        self.owner = Owner::on_terminal();
    }

    pub(super) fn forget_serial_numbers(&mut self) {
        self.decide(Decision::ForgetSerialNumbers);
    }

    pub(super) fn write(&mut self, profile: Profile, unit: Option<u32>) -> Flow {
        match self.writing.and_then(|it| it.cure) {
            Some(Cure::Skip) => self.decide(Decision::LeaveCureOut),
            None if self.has_earlier_cure && !self.may_ask() => return Err(Stop::EarlierCure),
            _ => {}
        }
        self.decide(Decision::CountFrom(unit));
        let target = self.target()?;
        let plan =
            self.course().plan(&profile, &target).map_err(|it| Stop::Misfit(it.to_string()))?;
        if plan.steps().iter().all(|step| step.setting.is_none()) {
            self.conclusion = Some("Done: there is nothing to store.");
            return Ok(());
        }
        self.say(&self.course().to_string());
        self.say_plan(&plan);
        self.plan = Some(plan);
        self.decide(Decision::OfferChecks);
        self.decide(Decision::Review(profile.into()));
        self.confirm("Write this?")?;
        self.check();
        for (words, outcome) in self.course().report().iter().flat_map(|report| &report.steps) {
            self.say(&format!("  {:11} {words}", outcome.label()));
        }
        self.result()
    }

    pub(super) fn rescue(&mut self) -> Flow {
        self.find(Vec::new())?;
        self.has_earlier_cure = false;
        if self.course().cure().is_empty() { Ok(()) } else { self.write(Profile::default(), None) }
    }

    pub(super) fn restore_factory(&mut self) -> Flow {
        self.find(Vec::new())?;
        let target = self.target()?;
        self.say(Profile::factory_note(target.model));
        let whole = Profile::factory(target.model);
        let fitted = whole.fitted_to(&target);
        // If none of it fits, writing the whole of it says why.
        self.write(if fitted.is_empty() { whole } else { fitted }, None)
    }

    /// Gets the consent that the course awaits, if it awaits any, and goes on.
    fn confirm(&mut self, question: &str) -> Flow {
        if self.is_dry_run() {
            self.conclusion = Some(DRY_RUN);
            return Ok(());
        }
        if matches!(self.course().stage(), Stage::Reviewing(_)) {
            self.ask_consent(question)?;
            self.decide(Decision::Confirm);
        }
        Ok(())
    }

    fn ask_consent(&mut self, question: &str) -> Flow {
        if self.may_ask() && !self.owner.agrees(question) {
            Err(Stop::NotConfirmed)
        } else {
            Ok(())
        }
    }

    fn result(&self) -> Flow {
        if self.course().failure().is_some() { Err(Stop::Failed) } else { Ok(()) }
    }

    fn say_plan(&self, plan: &Plan) {
        if plan.target().found.is_none() && plan.target().model.has(Feature::Answers) {
            self.say(Target::UNVERIFIED);
        }
        self.say("The plan:");
        for (number, step) in (1..).zip(plan.steps()) {
            self.say(&format!("{number:3}. {}", step.words));
            if let Some(warning) = step.warning() {
                self.say(&format!("     Caution: {warning}"));
            }
            if let Some(remark) = step.remark() {
                self.say(&format!("     Note: {remark}"));
            }
            if self.writing.is_some_and(|it| it.bytes) {
                self.say(&format!("     {}", Hex(&step.all_bytes())));
            }
        }
    }

    /// With JSON or keys, standard output holds nothing else.
    fn say(&self, line: &str) {
        if self.link.output.format == Format::Json || self.prints_keys {
            output::remark(format_args!("{line}"));
        } else {
            _ = output::print(format!("{line}\n").as_bytes());
        }
    }

    fn decide(&mut self, decision: Decision) {
        block_on(self.connection.decide(decision, &self.watcher));
    }

    fn course(&self) -> &Course {
        self.connection.course()
    }

    fn target(&self) -> Result<Target, Stop> {
        self.course().target().cloned().ok_or(Stop::NoDisplay)
    }

    fn is_dry_run(&self) -> bool {
        self.writing.is_some_and(|it| it.dry_run)
    }

    fn may_ask(&self) -> bool {
        !self.writing.is_some_and(|it| it.yes)
    }
}
