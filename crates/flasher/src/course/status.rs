use std::fmt;

use perigee_protocol::Feature;

use super::{Course, Ending, Stage};
use crate::{PortError, Target};

impl Course {
    /// Why nothing is sent in [`Stage::NeedsPowerCycle`], and what the owner must do.
    pub const POWER_CYCLE_FIRST: &str = "A write was cut short, so the display may hold half a command, and would store whatever came next. Switch it off and on before going on.";
}

/// A sentence or two for the owner. An outcome starts with "Done" or "Failed".
impl fmt::Display for Course {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.stage, &self.ending, &self.target) {
            (Stage::Finding(_), ..) => f.write_str("Looking for a display…"),
            (Stage::Returning, ..) => f.write_str("Looking for the display after its power cycle…"),
            (Stage::Writing(_), ..) => f.write_str("Writing. Leave the cable in."),
            (Stage::Sending(_), ..) => f.write_str("Sending the script…"),
            (Stage::Measuring, ..) => f.write_str("Reading the thermometers…"),
            (_, Some(Ending::Written(report)), _) => report.fmt(f),
            (_, Some(Ending::Failed(failure)), _) => write!(f, "Failed. {failure}"),
            (_, Some(Ending::Sent(review)), Some(target)) => {
                write!(f, "Done: the script was sent. The display is at {} baud.", target.baud)?;
                for why in review.hazards() {
                    write!(f, " A command was left out: {why}.")?;
                }
                Ok(())
            }
            (Stage::NeedsPowerCycle, ..) => f.write_str(Self::POWER_CYCLE_FIRST),
            (Stage::Backpack, ..) if self.has_backpack_id() => {
                f.write_str("Found an Adafruit backpack. It cannot say which panel it has.")
            }
            (Stage::Backpack, ..) => {
                f.write_str("You chose an Adafruit backpack. It cannot say which panel it has.")
            }
            (.., Some(Target { model, .. })) if !model.has(Feature::Answers) => write!(
                f,
                "Ready for your {model}. A backpack never answers, so you check the result by eye."
            ),
            (.., Some(target)) if target.found.is_none() => write!(f, "Assuming {target}."),
            (.., Some(target)) => {
                write!(f, "Found {target}.")?;
                if target.has_unknown_generation() {
                    f.write_str(" It does not tell its generation, so no setting can be written.")?;
                }
                f.write_str(match self.journal.rescue {
                    None => "",
                    Some(_) => {
                        " The rescue may last only until its next power-up. A write makes it last."
                    }
                })
            }
            (.., None) if self.was_chooser_cancelled => PortError::NotChosen.fmt(f),
            (.., None) => f.write_str("No display is connected."),
        }
    }
}
