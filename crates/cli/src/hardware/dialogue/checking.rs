//! The closing check, at a terminal.

use std::time::{Duration, Instant};

use perigee_flasher::{
    Decision, Failure, Progress,
    help::{Help, SIGHTS, WHAT_SHOWS},
};
use perigee_protocol::{Key, Model};
use perigee_render::face::key_name;
use pollster::block_on;

use super::{Dialogue, KEY_PATIENCE};
use crate::{files, hardware::journal_file::state_folder, output::remark};

/// How long a key is waited for, before its owner is asked about it.
const KEY_WAIT: Duration = Duration::from_secs(15);

impl Dialogue<'_> {
    /// With `--yes` nobody is there to ask, unless `--check` says so.
    pub(super) fn check(&mut self) {
        if !self.may_ask() && !self.writing.is_some_and(|it| it.check) {
            return self.say_what_to_look_for();
        }
        if self.course().question().is_some() {
            // Ctrl+C at a question ends the process, so what is known is told first.
            remark(format_args!("So far: {}", self.course()));
            self.save_log();
        }
        while let Some(help) = self.course().question() {
            if let Some(decision) = self.answer_check(help) {
                self.decide(decision);
            }
        }
        if matches!(self.course().failure(), Some(Failure::Check(_))) {
            self.save_bug_report();
        }
    }

    /// `None` if the display's own key has answered.
    fn answer_check(&mut self, mut help: Help) -> Option<Decision> {
        if self.watcher.is_cancelled() {
            return Some(Decision::SkipCheck);
        }
        if let Some(key) = help.key {
            if self.hears(key) {
                return None;
            }
            help.title = "No key has come";
            help.words.clear();
        } else if help.answers[0].decision == Some(Decision::PowerCycled)
            && let Some(port) = self.connection.transport()
        {
            // A USB port that is held while it is unplugged comes back under another name.
            port.release();
        }
        let is_about_glass = help.glass.is_some();
        let decision = self.ask(help).and_then(|answer| answer.decision);
        if is_about_glass {
            // Keys that were pressed meanwhile must not pass for the ones that are asked for next.
            block_on(self.connection.listen(Duration::ZERO, &self.watcher));
        }
        if decision.is_none() {
            remark(format_args!("There was no answer, so the check is skipped."));
        }
        decision.or(Some(Decision::SkipCheck))
    }

    fn hears(&mut self, key: Key) -> bool {
        let model = self.course().target().map_or(Model::DEFAULT, |target| target.model);
        remark(format_args!("Press this key on the display: {}", key_name(model, key)));
        let asked = self.course().question();
        let deadline = Instant::now() + KEY_WAIT;
        while Instant::now() < deadline && !self.watcher.is_cancelled() {
            block_on(self.connection.listen(KEY_PATIENCE, &self.watcher));
            if self.course().question() != asked {
                return true;
            }
        }
        false
    }

    fn say_what_to_look_for(&self) {
        if self.course().asks_what_shows() {
            self.say(WHAT_SHOWS);
            for (sight, advice) in SIGHTS {
                self.say(&format!("  {sight}? {advice}"));
            }
        }
    }

    fn save_bug_report(&self) {
        let Some(report) = self.course().report() else { return };
        let text = report.for_bug(&self.connection.transcript().to_string());
        let saved = state_folder().map(|folder| folder.join("last-write.txt")).and_then(|path| {
            files::replace(&path, text.as_bytes())?;
            Ok(path)
        });
        match saved {
            Ok(path) => self.say(&format!("To report this as a bug, attach {}", path.display())),
            Err(error) => remark(format_args!("warning: no report was saved: {error:#}")),
        }
    }
}
