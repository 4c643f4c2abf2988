//! The profile, and its way to a display.

mod keys;
mod preview;

use perigee_emulator::Memory;
use perigee_flasher::{Decision, Misfit, Plan, Profile, Setting, StoredGlyph, Target};
use perigee_protocol::{Command, Feature, Model, Step};

use super::{State, notices::Topic};

#[derive(Default)]
pub(crate) struct Config {
    pub(crate) profile: Profile,
    /// The last profile that was replaced; empty if none was.
    pub(crate) previous: Profile,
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
    pub(crate) factory_banks: bool,
}

impl Config {
    pub(super) fn new(profile: Profile, previous: Profile) -> Self {
        Self { profile, previous, ..Self::default() }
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
        self.connection.target().cloned().unwrap_or_else(|| Target::typical(self.model()))
    }

    pub(crate) fn plan(&self) -> Result<Plan, Vec<Misfit>> {
        self.connection.course.plan(&self.config.profile, &self.profile_target()).map_err(|it| it.0)
    }

    /// Changes one setting, starting from the value that is shown for it.
    pub(crate) fn edit_setting(&mut self, setting: Setting, change: impl FnOnce(&mut Profile)) {
        let mut shown = self.config.shown(self.profile_target().model);
        change(&mut shown);
        self.config.profile.copy(setting, &shown);
        self.connection.decide(perigee_flasher::Decision::GoBack);
        self.preview_live(setting);
    }

    /// Contrast and brightness show on a connected display at once, without being saved.
    fn preview_live(&mut self, setting: Setting) {
        let (Some(target), profile) = (self.connection.target(), &self.config.profile) else {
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
        self.connection.decide(perigee_flasher::Decision::GoBack);
        if let Some(model) =
            self.config.profile.known_model().filter(|_| self.connection.target().is_none())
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
        self.connection.decide(perigee_flasher::Decision::GoBack);
    }

    pub(crate) fn show_plan(&mut self) {
        self.connection.decide(Decision::Review(self.config.profile.clone().into()));
    }
}
