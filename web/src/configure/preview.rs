//! The profile as it will look: on the module, and on a connected display.

use perigee_emulator::{Display, Steps};
use perigee_flasher::{Plan, Profile, Startup, Target};
use perigee_protocol::{Boot, Command, Feature, Model, Step};

use super::{Configure, screen::StartupScreen};

impl Configure {
    /// A new display, after as much of the profile as fits it and a power cycle.
    pub(crate) fn display(&self) -> Display {
        let model = self.model();
        let mut display = Display::new(model);
        let target = Target::typical(model);
        let mut profile = self.profile.clone();
        // A screen that does not fit is shown as far as it does.
        if let Some(startup) = &mut profile.startup {
            *startup = Startup::from_cells(&StartupScreen::of(&self.profile, model).cells, model);
        }
        if let Ok(plan) = Plan::new(&profile.fitted_to(&target), &target) {
            display.write(&plan.bytes());
        }
        display.power_cycle(Boot::Normal);
        display.hold_startup_screen();
        display
    }

    /// A new display after the plan that is shown, which may hold more than the profile.
    pub(crate) fn display_as_planned(&self) -> Display {
        match self.shown_plan() {
            Some(plan) => Display::started_after(plan.target().model, &plan.bytes()),
            None => self.display(),
        }
    }
}

/// What shows a change of contrast or brightness without saving it. It has both, since it may take
/// the place of an earlier change that has not been sent yet.
pub(super) fn levels(before: &Profile, after: &Profile, model: &'static Model) -> Option<Steps> {
    if before.contrast == after.contrast && before.brightness == after.brightness {
        return None;
    }
    // What a display had cannot be read, so a level that is put back shows as the factory's.
    let factory = Profile::factory(model);
    let level = |of: fn(&Profile) -> Option<u8>| of(after).or(of(before).and(of(&factory)));
    let dim = |level| {
        if model.has(Feature::Vfd) {
            Command::VfdBrightness { level }
        } else {
            Command::Brightness { level }
        }
    };
    let levels = [
        level(|it| it.contrast).map(|level| Command::Contrast { level }),
        level(|it| it.brightness).map(dim),
    ];
    Some([Step::Send(encoded(levels.into_iter().flatten(), model))].into())
}

/// What shows a change of the startup screen without saving it.
pub(super) fn screen(before: &Profile, after: &Profile, model: &'static Model) -> Option<Steps> {
    let screen = StartupScreen::of(after, model);
    if after.startup.is_none() || screen == StartupScreen::of(before, model) {
        return None;
    }
    let glyphs = (0..)
        .zip(screen.glyphs)
        .filter_map(|(slot, dots)| Some(Command::DefineGlyph { slot, dots: dots? }));
    let mut bytes = encoded(glyphs, model);
    bytes.extend(Startup::showing(&screen.cells, model));
    Some([Step::Send(bytes)].into())
}

/// Those of the commands that `model` has.
pub(super) fn encoded<'a>(
    commands: impl IntoIterator<Item = Command<'a>>,
    model: &'static Model,
) -> Vec<u8> {
    commands
        .into_iter()
        .filter_map(|command| command.encode(model).ok())
        .flat_map(|frame| frame.to_vec())
        .collect()
}
