//! The states that a demo display can arrive in.

use perigee_emulator::{Display, Line};
use perigee_protocol::{Feature, Id, Model};

use crate::module;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trouble {
    pub(crate) name: &'static str,
    /// What brings it about.
    script: &'static str,
    /// The command without which a model cannot have it.
    cause: Option<Id>,
}

const NONE: Trouble = Trouble { name: "As it left the factory", script: "", cause: None };

const ALL: [Trouble; 5] = [
    NONE,
    Trouble { name: "At 2400 baud", script: "baud 2400", cause: Some(Id::Baud) },
    Trouble { name: "Locked", script: "hex FE CB F5 A0 58", cause: Some(Id::SaveLock) },
    Trouble { name: "Replying to I2C", script: "hex FE 93 01 FE A0 00", cause: Some(Id::Replies) },
    Trouble { name: "Lost to a wrong baud code", script: "hex FE 39 01", cause: Some(Id::Baud) },
];

/// A lost display runs at some rate all the same. No scan tries this one.
const LOST_BAUD: u32 = 6_500;

impl Default for Trouble {
    fn default() -> Self {
        NONE
    }
}

impl Trouble {
    /// Those that `model` can have. The first is no trouble at all.
    pub(crate) fn all_on(model: &Model) -> Vec<Self> {
        ALL.into_iter().filter(|trouble| trouble.suits(model)).collect()
    }

    /// Such a display on its cable.
    pub(crate) fn line(self, model: &'static Model) -> Line {
        let mut line = Line::new(self.display(model));
        line.set_lost_baud(LOST_BAUD);
        line
    }

    /// A new display with two thermometers, and with this trouble if it can have it.
    fn display(self, model: &'static Model) -> Display {
        if !model.has(Feature::Answers) {
            return Display::new(model);
        }
        let script = if self.suits(model) { self.script } else { NONE.script };
        module::after(&format!("probe 1 21.5\nprobe 2 -3.25\n{script}\npower-cycle"), model)
    }

    /// A display that never answers cannot be rescued, so it has no trouble.
    fn suits(self, model: &Model) -> bool {
        self.cause.is_none_or(|id| model.has(Feature::Answers) && model.has_command(id))
    }
}

#[cfg(test)]
mod tests {
    use perigee_protocol::Family;

    use super::*;

    #[test]
    fn every_trouble_that_is_offered_changes_what_the_display_keeps() {
        let older = Model::all().iter().filter_map(|model| model.with_firmware(Family::Older));
        for model in Model::all().iter().chain(older) {
            let healthy = NONE.display(model);
            for trouble in &Trouble::all_on(model)[1..] {
                assert_ne!(
                    trouble.display(model).memory(),
                    healthy.memory(),
                    "{model}: {}",
                    trouble.name
                );
            }
        }
    }

    #[test]
    fn a_bay_insert_has_none_of_them() {
        let insert = Model::all().iter().find(|model| model.has(Feature::BayInsert)).unwrap();
        assert_eq!(Trouble::all_on(insert), [NONE]);
        assert_eq!(ALL[2].display(insert).memory(), NONE.display(insert).memory());
    }
}
