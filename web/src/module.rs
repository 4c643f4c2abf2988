//! The module on the bench, and the pictures of displays and glyphs that every feature uses.

mod choice;
pub(crate) mod editor;
mod face;
mod glass;
mod glyphs;
mod keypad;
mod mount;
mod pad;
mod readouts;
mod snapshot;

pub(crate) use choice::{FirmwarePicker, ModelChoice, ModelPicker};
pub(crate) use face::Face;
pub(crate) use glass::{GlassView, Marks, Sample, after};
pub(crate) use glyphs::{ICONS, Icons, RomChart, dots_of, glyph_picture, painted};
pub(crate) use keypad::{Keypad, Keys};
pub(crate) use pad::{ID as PAD_ID, Pad, Touch, moved};
pub(crate) use perigee_render::face::{key_name, legend};
pub(crate) use readouts::{Readouts, outputs};
pub(crate) use snapshot::Snapshot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Module {
    leds_inverted: bool,
    /// Whether all that lies under the module is asked for, and not only what matters now.
    is_drawer_open: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    InvertLeds(bool),
    ToggleDrawer,
}

impl Module {
    pub(crate) const fn new(leds_inverted: bool) -> Self {
        Self { leds_inverted, is_drawer_open: false }
    }

    pub(crate) const fn leds_inverted(self) -> bool {
        self.leds_inverted
    }

    pub(crate) const fn shows_details(self) -> bool {
        self.is_drawer_open
    }

    pub(crate) const fn reduce(&mut self, action: Action) {
        match action {
            Action::InvertLeds(inverted) => self.leds_inverted = inverted,
            Action::ToggleDrawer => self.is_drawer_open = !self.is_drawer_open,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_drawer_toggles_and_the_leds_keep_their_setting() {
        let mut module = Module::new(false);
        module.reduce(Action::InvertLeds(true));
        module.reduce(Action::ToggleDrawer);
        assert!(module.leds_inverted() && module.is_drawer_open);
        module.reduce(Action::ToggleDrawer);
        assert_eq!(module, Module::new(true));
    }
}
