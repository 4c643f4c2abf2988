//! The profile as it will look on a display.

use perigee_emulator::Display;
use perigee_flasher::{Plan, Profile, Setting, Startup, Target};
use perigee_protocol::{Boot, Command, Model, rate};

use super::Config;

impl Config {
    /// A new display, after this profile and a power cycle.
    pub(crate) fn display(&self, model: &'static Model) -> Display {
        written(&self.profile, model)
    }

    /// The startup screen as far as it fits, with the caret as the cursor.
    pub(crate) fn startup_display(&self, model: &'static Model) -> Display {
        let mut profile = Profile::default();
        let text = self.startup_text(model);
        let fitting = |row: &str| {
            let codes: Vec<u8> = model
                .rom
                .cells(row)
                .map(|(_, code)| code.unwrap_or(b'?'))
                .take(model.columns.into())
                .collect();
            Startup::from_cells(&codes, model).rows.concat()
        };
        profile.startup =
            Some(Startup { rows: text.split('\n').take(model.rows.into()).map(fitting).collect() });
        profile.copy(Setting::Glyphs, &self.profile);
        let mut display = written(&profile, model);
        if let Some(before) = self.startup_caret.and_then(|caret| text.get(..caret)) {
            let clamp = |place: usize, most: u8| (place + 1).min(most.into()) as u8;
            let column = clamp(
                before.rsplit('\n').next().unwrap_or_default().chars().count(),
                model.columns,
            );
            let goto =
                Command::Goto { column, row: clamp(before.matches('\n').count(), model.rows) };
            for frame in [Command::UnderlineOn, Command::BlockOn, goto]
                .iter()
                .filter_map(|it| it.encode(model).ok())
            {
                display.write(&frame);
            }
        }
        display
    }
}

fn written(profile: &Profile, model: &'static Model) -> Display {
    let (mut display, target) = (Display::new(model), Target::unverified(model, rate::FACTORY));
    if let Ok(plan) = Plan::new(&profile.fitted_to(&target), &target) {
        display.write(&plan.bytes());
    }
    display.power_cycle(Boot::Normal);
    display.take_replies();
    display
}
