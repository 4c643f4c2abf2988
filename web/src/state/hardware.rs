//! Uses of a port other than configuring.

use perigee_flasher::{
    Decision, Target,
    checkup::{self, Check, Verdict},
};
use perigee_protocol::{Step, one_wire::MAX_DEVICES};
use perigee_script::{Script, describe};

use super::State;

#[derive(Default)]
pub(crate) struct Hardware {
    pub(crate) as_you_type: bool,
    pub(crate) checkup: Option<Checkup>,
    pub(crate) acting: Acting,
}

/// The simulator standing in for a display, on a real port.
#[derive(Default)]
pub(crate) struct Acting {
    pub(crate) is_on: bool,
    pub(crate) baud: Option<u32>,
    pub(crate) status: String,
    /// The latest part of what the host sent.
    pub(crate) recording: Vec<u8>,
}

pub(crate) struct Checkup {
    pub(crate) target: Target,
    pub(crate) checks: Vec<Check>,
    pub(crate) results: Vec<(Check, Verdict)>,
    pub(crate) seen: String,
}

impl Checkup {
    pub(crate) fn current(&self) -> Option<&Check> {
        self.checks.get(self.results.len())
    }
}

impl State {
    /// Sends the script, after asking if anything in it lasts.
    pub(crate) fn send_script(&mut self) {
        self.hardware.as_you_type = false;
        self.work.set_playing(true);
        self.connection.decide(Decision::Send(self.work.steps.to_vec()));
    }

    pub(crate) fn set_as_you_type(&mut self, on: bool) {
        self.hardware.as_you_type = on;
        // Sending nothing stops what is still being sent.
        if on { self.work.restart() } else { self.send_harmless(&[]) }
    }

    pub(crate) fn start_checkup(&mut self) {
        self.hardware.as_you_type = false;
        self.hardware.checkup = self.connection.target().cloned().map(|target| Checkup {
            checks: checkup::checks(target.model),
            target,
            results: Vec::new(),
            seen: String::new(),
        });
        self.show_check();
    }

    pub(crate) fn answer_check(&mut self, verdict: fn(String) -> Verdict) {
        if let Some(checkup) = &mut self.hardware.checkup
            && let Some(check) = checkup.current().cloned()
        {
            checkup.results.push((check, verdict(std::mem::take(&mut checkup.seen))));
            self.show_check();
        }
    }

    fn show_check(&mut self) {
        let checkup = self
            .hardware
            .checkup
            .as_ref()
            .filter(|it| Some(&it.target) == self.connection.target());
        if let Some(script) =
            checkup.and_then(|it| Script::parse(&it.current()?.script, it.target.model).ok())
        {
            self.send_harmless(&script.steps);
        }
    }

    pub(crate) fn virtual_probes(&self) -> Vec<(u8, i16)> {
        let probes: Vec<_> = self.work.stage.read(|display| display.probes().collect());
        (1..=MAX_DEVICES)
            .filter_map(|number| probes.iter().find(|it| it.0 == number).copied())
            .collect()
    }

    /// Probes are lines at the top of the script, so that they are stored and shared with it.
    pub(crate) fn set_probe(&mut self, number: u8, sixteenths_celsius: Option<i16>) {
        let step = Step::<Vec<u8>>::Probe { number, sixteenths_celsius };
        self.work.rewrite_as_script();
        let model = self.model();
        let step_on = |line: &str| Script::parse(line, model).ok()?.steps.pop();
        let is_own = |line: &&str| matches!(step_on(line), Some(Step::Probe { number: own, .. }) if own == number);
        let is_step =
            |line: &&str| step_on(line).is_some_and(|step| !matches!(step, Step::Probe { .. }));
        let mut lines: Vec<&str> = self.work.draft.script.split('\n').collect();
        let (place, line) = (lines.iter().position(is_own), describe(&step, model));
        match (place, sixteenths_celsius) {
            (Some(place), Some(_)) => lines[place] = &line,
            (None, Some(_)) => lines.insert(lines.iter().position(is_step).unwrap_or(0), &line),
            (_, None) => lines.retain(|line| !is_own(line)),
        }
        self.work.edit(lines.join("\n"));
        // While acting as the display the script does not run, so the host's screen stays.
        if self.hardware.acting.is_on {
            self.work.stage.update(|display| display.apply(&step));
        }
    }
}
