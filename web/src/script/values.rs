//! What a person has set the script's values to, to see how the display takes it.

use perigee_emulator::{Steps, ValueError, Values};
use perigee_protocol::{Source, Value};

use super::Script;
use crate::request::{Request, Requests};

pub(super) type Declared = Value<Vec<u8>>;

/// It is no part of the script, so it is neither stored nor shared.
#[derive(Clone, Default)]
pub(super) struct Trial {
    /// Each declaration whose value was set, and what was typed for it.
    settings: Vec<(Declared, String)>,
    /// Why the last setting was not taken.
    pub(super) refusal: Option<ValueError>,
}

impl Trial {
    /// Drops the setting of any value that is declared otherwise now, so that a new sample shows.
    pub(super) fn keep_to(&mut self, samples: &Values) {
        self.settings.retain(|(declared, _)| samples.all().contains(declared));
        self.refusal = None;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.settings.is_empty()
    }

    pub(super) fn text_of(&self, value: &Declared) -> Option<&str> {
        let (_, text) = self.settings.iter().find(|(declared, _)| declared.name == value.name)?;
        Some(text)
    }
}

pub(super) fn name_of(value: &Declared) -> &str {
    str::from_utf8(&value.name).unwrap_or_default()
}

/// The clock fills its values itself.
pub(super) fn has_control(value: &Declared) -> bool {
    !value.source.is_some_and(Source::is_clock)
}

impl Script {
    pub(crate) fn has_controls(&self) -> bool {
        self.analysis.samples.all().iter().any(has_control)
    }

    /// The samples, with what has been set in their place.
    pub(crate) fn values(&self) -> Values {
        let mut values = self.analysis.samples.clone();
        for (declared, text) in &self.trial.settings {
            // It fails only while a part of a program is shown, which has no values.
            _ = values.set(name_of(declared), text);
        }
        values
    }

    /// The steps, with those values as their samples.
    pub(crate) fn steps_with_values(&self) -> Steps {
        if self.trial.is_empty() {
            return self.steps().clone();
        }
        let mut steps = self.steps().to_vec();
        self.values().store_in(&mut steps);
        steps.into()
    }

    pub(super) fn set_value(&mut self, name: &str, text: String, requests: &mut Requests) {
        self.trial.refusal = self.values().set(name, &text).err();
        if self.trial.refusal.is_none()
            && let Some(declared) = self.analysis.samples.get(name.as_bytes())
        {
            self.trial.settings.retain(|(other, _)| other != declared);
            self.trial.settings.push((declared.clone(), text));
            requests.push(Request::ShowValues);
        }
    }

    pub(super) fn reset_values(&mut self, requests: &mut Requests) {
        self.trial = Trial::default();
        requests.push(Request::ShowValues);
    }
}
