mod backpack;
pub(crate) mod cautions;
mod rate_choice;
mod steps;

use std::{fmt, time::Duration};

use perigee_protocol::{SAVE_TIME, rate};

pub use rate_choice::RateChoice;
pub(crate) use rate_choice::Way;

use crate::{Profile, Setting, Target, burst::Burst};

/// All that writing a profile will send, for its owner to confirm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    pub(crate) target: Target,
    pub(crate) profile: Box<Profile>,
    pub(crate) steps: Vec<PlanStep>,
}

/// One step of a plan. It leaves remember off, and is followed by a query that proves that the
/// display is still in step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlanStep {
    /// `None` for the steps that prepare and restart the display.
    pub setting: Option<Setting>,
    pub words: String,
    pub(crate) bursts: Vec<Burst>,
    /// Sent after the proof, and stores nothing that the step has not stored.
    pub(crate) closing: Burst,
    /// What its owner should know first: why it is hard to undo, or cannot be made certain.
    pub caution: Option<&'static str>,
    /// How many bytes of memory it writes.
    pub stored_bytes: usize,
    pub(crate) check: Check,
}

/// What is checked after a step, beyond being in step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Check {
    #[default]
    Nothing,
    /// `read data` must give these.
    Data(Vec<u8>),
    /// The display must show that it has `save colour` before it is sent one.
    HasColour,
    /// The display must show whether its startup screen takes a byte for each cell, or two.
    ScreenLength,
    /// The display must answer at each of these rates in turn. Any but the last is a detour.
    Rates(Vec<RateChoice>),
    /// The display must answer at the same rate after a restart. One that turns out to lack the
    /// command has printed some of it, and is sent this to cover that.
    Restarted { otherwise: Burst },
}

/// A part of a profile that a display cannot take.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misfit {
    /// `None` if it is the profile's `model` that differs.
    pub setting: Option<Setting>,
    pub reason: String,
}

/// Why there is no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misfits(pub Vec<Misfit>);

impl Plan {
    /// The plan, provided that the whole profile fits.
    pub fn new(profile: &Profile, target: &Target) -> Result<Self, Misfits> {
        let (steps, misfits) = Self::draft(profile, target);
        if misfits.is_empty() {
            Ok(Self { target: target.clone(), profile: profile.clone().into(), steps })
        } else {
            Err(Misfits(misfits))
        }
    }

    fn draft(profile: &Profile, target: &Target) -> (Vec<PlanStep>, Vec<Misfit>) {
        let mut steps = Vec::from_iter(steps::preparation(profile, target));
        let mut misfits = Vec::new();
        if let Some(model) = profile.known_model().filter(|it| !it.is_same_module_as(target.model))
        {
            let reason = format!(
                "this profile was made for the {model}, and the display is the {}",
                target.model
            );
            misfits.push(Misfit { setting: None, reason });
        }
        let profile = &backpack::with_size(profile, target);
        let mut settings = Vec::from_iter(profile.settings());
        // The size decides how many bytes the startup screen takes, so it comes first.
        settings.sort_by_key(|&setting| setting != Setting::Size);
        for setting in settings {
            match steps::of(setting, profile, target) {
                Ok(own) => {
                    for mut step in own {
                        step.setting = Some(setting);
                        step.caution = step.caution.or(cautions::of(setting, profile, target));
                        steps.push(step);
                    }
                }
                Err(reason) => misfits.push(Misfit { setting: Some(setting), reason }),
            }
        }
        if let Some(restart) = steps::restart(&steps, profile, target) {
            let lock = steps.iter().position(|step| step.setting == Some(Setting::Lock));
            steps.insert(lock.unwrap_or(steps.len()), restart);
        }
        (steps, misfits)
    }

    pub fn steps(&self) -> &[PlanStep] {
        &self.steps
    }

    pub(crate) fn has(&self, setting: Setting) -> bool {
        self.steps.iter().any(|step| step.setting == Some(setting))
    }

    pub fn target(&self) -> &Target {
        &self.target
    }

    /// Every step's bytes, without the queries between them.
    pub fn bytes(&self) -> Vec<u8> {
        self.steps.iter().flat_map(PlanStep::all_bytes).collect()
    }

    /// The least that writing could take: the wire time of those bytes, and the time to save.
    pub fn floor(&self) -> Duration {
        let stored: usize = self.steps.iter().map(|step| step.stored_bytes).sum();
        rate::wire_time(self.target.baud, self.bytes().len()) + SAVE_TIME * stored as u32
    }
}

impl PlanStep {
    /// Whether its owner will notice it, as they will not the preparation.
    pub const fn is_noticed(&self) -> bool {
        self.setting.is_some() || matches!(self.check, Check::Restarted { .. })
    }

    /// Its caution, if that tells of something that an owner could regret.
    pub fn warning(&self) -> Option<&'static str> {
        self.caution.filter(|it| !cautions::ROUTINE.contains(it))
    }

    /// Its caution, if that is only worth knowing.
    pub fn remark(&self) -> Option<&'static str> {
        self.caution.filter(|it| cautions::ROUTINE.contains(it))
    }

    pub(crate) fn only_unlocks(&self) -> bool {
        // A lock is put in place by the step's closing.
        self.setting == Some(Setting::Lock) && self.closing.is_empty()
    }

    /// What it sends, without its query.
    pub fn all_bytes(&self) -> Vec<u8> {
        self.bursts.iter().chain([&self.closing]).flat_map(Burst::bytes).collect()
    }
}

impl Profile {
    /// This profile for the target's model, without the settings that do not fit it.
    #[must_use]
    pub fn fitted_to(&self, target: &Target) -> Self {
        let mut fitted = Self { model: Some(target.model.name.into()), ..self.clone() };
        let (_, misfits) = Plan::draft(self, target);
        for setting in misfits.iter().filter_map(|misfit| misfit.setting) {
            fitted.remove(setting);
        }
        fitted
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}.", self.setting.map_or("Model", Setting::label), self.reason)
    }
}

impl fmt::Display for Misfits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("The profile does not fit this display, so nothing was written.")?;
        self.0.iter().try_for_each(|misfit| write!(f, " {misfit}"))
    }
}

impl std::error::Error for Misfits {}
