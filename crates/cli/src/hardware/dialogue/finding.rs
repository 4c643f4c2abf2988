//! From a port's name to a display that can be written.

use perigee_flasher::{Course, Decision, Failure, Remedy, Stage, help::Question};
use perigee_protocol::{Feature, Model, rate};
use pollster::block_on;

use super::{Dialogue, Flow};
use crate::hardware::{ending::Stop, journal_file::JournalFile, port::Port};

impl Dialogue<'_> {
    /// Opens the port, and ends with a display that can be written.
    pub(in crate::hardware) fn find(&mut self, likely_rates: Vec<u32>) -> Flow {
        self.open(likely_rates)?;
        if *self.course().stage() == Stage::NeedsPowerCycle {
            self.await_power_cycle()?;
        }
        if *self.course().stage() == Stage::Backpack {
            return self.name_backpack();
        }
        self.has_earlier_cure = !self.course().cure().is_empty();
        self.follow_options();
        if self.writing.is_some() && self.may_ask() && !self.is_dry_run() {
            self.help_while_silent()?;
        }
        if let Some(model) = self.link.model {
            self.decide(Decision::NameModel(model));
        }
        if self.writing.is_some() {
            self.settle_model();
        }
        if self.course().is_ready() { Ok(()) } else { Err(Stop::NoDisplay) }
    }

    fn open(&mut self, likely_rates: Vec<u32>) -> Flow {
        let journal = JournalFile::of(self.link.port()).map_err(Stop::BadInput)?;
        let port = Port::open(self.link.port()).map_err(Stop::BadInput)?;
        self.decide(Decision::ExpectRates(self.link.at.into_iter().chain(likely_rates).collect()));
        if let Some(model) = self.link.model {
            self.decide(Decision::ExpectModel(model));
        }
        block_on(self.connection.open(port, Box::new(journal), &self.watcher));
        Ok(())
    }

    fn await_power_cycle(&mut self) -> Flow {
        let question = format!("{} Have you done so?", Course::POWER_CYCLE_FIRST);
        let is_done = self.link.power_cycled || (self.may_ask() && self.owner.agrees(&question));
        if !is_done {
            return Err(Stop::NeedsPowerCycle);
        }
        self.decide(Decision::PowerCycled);
        Ok(())
    }

    /// Its model is that of `--model`, or of the profile, or else the owner's answer.
    fn name_backpack(&mut self) -> Flow {
        let mut given = [self.link.model, self.profile_model].into_iter().flatten();
        let model = given.find(|model| !model.has(Feature::Answers));
        let model = model.or_else(|| self.ask_panel()).ok_or(Stop::UnknownPanel)?;
        self.decide(Decision::NameModel(model));
        if let Some(baud) = self.link.at {
            self.decide(Decision::GoOnUnverified { baud });
        }
        Ok(())
    }

    fn ask_panel(&mut self) -> Option<&'static Model> {
        if !self.may_ask() {
            return None;
        }
        let size = self.owner.answer("This is an Adafruit backpack. Is its panel 16x2 or 20x4?")?;
        Model::named(&format!("Adafruit-{size}"))
    }

    /// Does what `--remedy` and `--unverified` ask for.
    fn follow_options(&mut self) {
        let Some(writing) = self.writing else { return };
        match writing.remedy.map(Remedy::from) {
            Some(remedy) if self.is_silent() => self.decide(Decision::Try(remedy)),
            Some(Remedy::Override) => self.decide(Decision::Overridden),
            _ => {}
        }
        if writing.unverified
            && let Some(model) = self.link.model
        {
            self.decide(Decision::NameModel(model));
            self.decide(Decision::GoOnUnverified { baud: self.link.at.unwrap_or(rate::FACTORY) });
        }
    }

    /// Goes through the same questions as the app, from the remedies on.
    fn help_while_silent(&mut self) -> Flow {
        let mut question = Question::Remedies;
        while self.is_silent() {
            let answer = self.ask(question.help(self.course())).ok_or(Stop::NoDisplay)?;
            if let Some(decision) = answer.decision {
                self.decide(decision);
            }
            question = answer.next;
        }
        Ok(())
    }

    /// Some type bytes stand for two models. A profile that names one of them says which.
    fn settle_model(&mut self) {
        let Some(help) = self.course().question() else { return };
        let named = self.profile_model.map(Decision::NameModel);
        let decision = match help.answers.iter().find(|it| it.decision == named) {
            Some(answer) => answer.decision.clone(),
            None if self.may_ask() => self.ask(help).and_then(|answer| answer.decision),
            None => None,
        };
        if let Some(decision) = decision {
            self.decide(decision);
        }
    }

    fn is_silent(&self) -> bool {
        *self.course().stage() == Stage::Silent && self.course().failure() == Some(Failure::Silent)
    }
}
