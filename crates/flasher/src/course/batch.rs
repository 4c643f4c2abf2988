use perigee_protocol::Model;

use crate::{Plan, Profile, Report, Setting};

const MAX_RESULTS: usize = 1000;

/// One profile, written to one unit after another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Batch {
    pub(super) next_number: Option<u32>,
    /// The serial number in the latest plan.
    pub(super) serial_number: Option<u16>,
    results: Vec<String>,
    /// The unit that was last written, in words.
    unit: String,
    /// Whether that unit has used up its number.
    is_counted: bool,
    /// Whether each earlier unit's last write went through.
    earlier: Vec<bool>,
    /// The same for the unit in hand, once it has been written.
    present: Option<bool>,
    /// Whether an earlier batch was numbered, so that its numbers could come round again.
    pub(super) follows_numbered: bool,
}

impl Batch {
    /// The next unit's number, if units are being counted. See [`Profile::numbered`].
    pub fn next_number(&self) -> Option<u32> {
        self.next_number
    }

    /// A line for each write so far.
    pub fn results(&self) -> &[String] {
        &self.results
    }

    /// The place of the unit in hand, from 1. Writing a unit again does not move it on.
    pub fn place(&self) -> usize {
        self.earlier.len() + 1
    }

    /// How many units' last write went through.
    pub fn done(&self) -> usize {
        self.earlier.iter().chain(&self.present).filter(|&&is_done| is_done).count()
    }

    /// How many units' last write failed.
    pub fn failed(&self) -> usize {
        self.earlier.iter().chain(&self.present).filter(|&&is_done| !is_done).count()
    }

    pub(super) fn end(&mut self) {
        if !self.results.is_empty() {
            let follows_numbered = self.follows_numbered || self.next_number.is_some();
            *self = Self { follows_numbered, ..Self::default() };
        }
    }

    pub(super) fn begin_unit(&mut self) {
        self.earlier.extend(self.present.take());
    }

    pub(super) fn profile_for_unit(&self, profile: &Profile, model: &Model) -> Profile {
        let can_count = profile.serial_number.is_some() || Setting::CustomerData.is_on(model);
        match self.next_number {
            Some(number) if can_count => profile.numbered(number),
            _ => profile.clone(),
        }
    }

    pub(super) fn record(&mut self, plan: &Plan, report: &Report) {
        let number = self.next_number.map(|it| format!(", number {it}")).unwrap_or_default();
        self.unit = format!("{}{number}", plan.target().model);
        self.is_counted = false;
        if self.results.len() == MAX_RESULTS {
            self.results.remove(0);
        }
        self.results.push(String::new());
        self.amend(report);
    }

    /// Takes `report` for the latest unit's. The closing check can turn a failure into a success.
    pub(super) fn amend(&mut self, report: &Report) {
        if let Some(latest) = self.results.last_mut() {
            *latest = format!("{}. {report}", self.unit);
        }
        self.present = Some(report.failure.is_none());
        let is_numbered =
            report.wrote(Setting::CustomerData) || report.wrote(Setting::SerialNumber);
        if is_numbered && report.failure.is_none() && !self.is_counted {
            self.next_number = self.next_number.map(|number| number.saturating_add(1));
            self.is_counted = true;
        }
    }
}
