//! The profile, and its way to a display.

mod keys;
mod preview;

use perigee_emulator::Memory;
use perigee_flasher::{Misfit, Plan, Profile, Remedy, Report, Setting, StoredGlyph, Target};
use perigee_protocol::{Command, Feature, Model, Step, rate};

use super::{State, connection::Job, notices::Topic};

const MAX_BATCH_RESULTS: usize = 1000;

#[derive(Default)]
pub(crate) struct Config {
    pub(crate) profile: Profile,
    /// The last profile that was replaced; empty if none was.
    pub(crate) previous: Profile,
    /// The plan that awaits confirmation. Any change to the profile or the display drops it.
    pub(crate) pending: Option<Plan>,
    pub(crate) report: Option<Report>,
    /// The caret in the startup screen's text, as a byte index, while that is being edited.
    pub(crate) startup_caret: Option<usize>,
    /// The keymap's selected key.
    pub(crate) key: usize,
    /// Whether keys from the display select themselves and are reported.
    pub(crate) listening: bool,
    pub(crate) key_remark: String,
    /// The codes last written to this display's keys.
    pub(crate) written_keymap: Option<Vec<u8>>,
    pub(crate) rescuing: bool,
    /// The rungs of the rescue that have found nothing.
    pub(crate) tried: Vec<Remedy>,
    pub(crate) factory_banks: bool,
    pub(crate) batch: Batch,
}

#[derive(Default)]
pub(crate) struct Batch {
    /// The next unit's number, if units are counted in the customer data.
    pub(crate) counter: Option<u32>,
    pub(crate) results: Vec<String>,
    /// The plan is to be shown as soon as the next display is found.
    pub(crate) is_waiting: bool,
}

impl Config {
    pub(super) fn new(profile: Profile, previous: Profile) -> Self {
        Self { profile, previous, ..Self::default() }
    }

    pub(crate) fn next_remedy(&self) -> Option<Remedy> {
        Remedy::LADDER.into_iter().find(|remedy| !self.tried.contains(remedy))
    }

    /// The profile, with factory values where it has none.
    pub(crate) fn shown(&self, model: &'static Model) -> Profile {
        let mut shown = Profile::factory(model);
        (shown.customer_data, shown.serial_number, shown.glyphs) =
            (Some(String::new()), Some(1), Some(Vec::new()));
        for &setting in Setting::ALL.iter().filter(|&&setting| self.profile.has(setting)) {
            shown.copy(setting, &self.profile);
        }
        shown
    }

    pub(crate) fn startup_text(&self, model: &'static Model) -> String {
        self.shown(model).startup.unwrap_or_default().rows.join("\n")
    }
}

/// With `banks`, the simulator's own shapes stand in for the factory's.
fn factory_profile(model: &'static Model, banks: bool) -> Profile {
    let mut profile = Profile::factory(model);
    if banks && Setting::Glyphs.is_on(model) {
        let shapes = Memory::factory(model).banks;
        let glyphs = (0..).zip(shapes.as_flattened()).map(|(index, &rows)| StoredGlyph {
            bank: index / 8,
            slot: index % 8,
            rows,
        });
        profile.glyphs = Some(glyphs.collect());
    }
    profile
}

impl State {
    /// The display that is connected, or else a stand-in for the chosen model.
    pub(crate) fn profile_target(&self) -> Target {
        self.connection
            .target
            .clone()
            .unwrap_or_else(|| Target::unverified(self.model(), rate::FACTORY))
    }

    pub(crate) fn plan(&self) -> Result<Plan, Vec<Misfit>> {
        let Config { profile, batch, .. } = &self.config;
        let target = self.profile_target();
        let count = batch.counter.filter(|_| Setting::CustomerData.is_on(target.model));
        Plan::new(&count.map_or_else(|| profile.clone(), |count| profile.numbered(count)), &target)
            .map_err(|misfits| misfits.0)
    }

    /// Changes one setting, starting from the value that is shown for it.
    pub(crate) fn edit_setting(&mut self, setting: Setting, change: impl FnOnce(&mut Profile)) {
        let mut shown = self.config.shown(self.profile_target().model);
        change(&mut shown);
        self.config.profile.copy(setting, &shown);
        self.config.pending = None;
        self.preview_live(setting);
    }

    /// Contrast and brightness show on a connected display at once, without being saved.
    fn preview_live(&mut self, setting: Setting) {
        let (Some(target), profile) = (&self.connection.target, &self.config.profile) else {
            return;
        };
        let command = match (setting, profile.contrast, profile.brightness) {
            (Setting::Contrast, Some(level), _) => Command::Contrast { level },
            (Setting::Brightness, _, Some(level)) if target.model.has(Feature::Vfd) => {
                Command::VfdBrightness { level }
            }
            (Setting::Brightness, _, Some(level)) => Command::Brightness { level },
            _ => return,
        };
        self.send_command(command);
    }

    fn send_command(&mut self, command: Command) {
        if let Ok(frame) = command.encode(self.profile_target().model) {
            self.send_harmless(&[Step::Send(frame.to_vec())]);
        }
    }

    pub(crate) fn replace_profile(&mut self, profile: Profile, what: &str) {
        let previous = std::mem::replace(&mut self.config.profile, profile);
        self.config.pending = None;
        if let Some(model) =
            self.config.profile.known_model().filter(|_| self.connection.target.is_none())
        {
            self.choose_model(model);
        }
        self.notices.dismiss(Topic::Profile);
        // A built-in profile is not worth the place of the person's own.
        let is_built_in = previous.known_model().is_some_and(|model| {
            [false, true].iter().any(|&banks| previous == factory_profile(model, banks))
        });
        if !previous.is_empty() && !is_built_in && previous != self.config.profile {
            self.config.previous = previous;
            self.notices.post(Topic::Profile, format!("The profile is now {what}."));
            self.notices.offer("Bring the last one back", State::restore_profile);
        }
    }

    pub(crate) fn restore_profile(&mut self) {
        let previous = std::mem::take(&mut self.config.previous);
        self.replace_profile(previous, "the one before");
    }

    pub(crate) fn choose_factory_profile(&mut self) {
        let profile = factory_profile(self.profile_target().model, self.config.factory_banks);
        self.replace_profile(profile, "the factory's");
    }

    /// Puts the glyph editor's present bank in the profile.
    pub(crate) fn add_bank_to_profile(&mut self) {
        let glyphs = self.config.profile.glyphs.get_or_insert_default();
        glyphs.retain(|glyph| usize::from(glyph.bank) != self.glyphs.bank);
        glyphs.extend(self.glyphs.stored());
        self.config.pending = None;
    }

    pub(crate) fn show_plan(&mut self) {
        (self.config.pending, self.config.report) = (self.plan().ok(), None);
    }

    pub(crate) fn confirm(&mut self) {
        if let Some(plan) = self.config.pending.take() {
            self.connection.submit(Job::Write(plan));
        }
    }

    pub(crate) fn finish_write(&mut self, plan: &Plan, report: Report) {
        if let Some(failure) = report.failure {
            self.fail(failure);
        }
        let Self { config, connection, .. } = self;
        let wrote = |setting| {
            report.failure.is_none()
                && plan.steps().iter().any(|step| step.setting == Some(setting))
        };
        connection.move_to(report.baud);
        connection.status = report.to_string();
        connection.remedy.take_if(|remedy| {
            let cure = remedy.lasting_cure(plan.target());
            Setting::ALL.iter().all(|&setting| !cure.has(setting) || wrote(setting))
        });
        if wrote(Setting::Keymap) {
            config.written_keymap =
                config.profile.keymap.as_ref().map(|keymap| keymap.down.clone());
        }
        let number =
            config.batch.counter.map(|count| format!(", number {count}")).unwrap_or_default();
        if config.batch.results.len() < MAX_BATCH_RESULTS {
            config.batch.results.push(format!("{}{number}. {report}", plan.target().model));
        }
        if wrote(Setting::CustomerData) {
            config.batch.counter = config.batch.counter.map(|count| count.saturating_add(1));
        }
        config.report = Some(report);
    }
}
