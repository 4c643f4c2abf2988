use std::fmt;

use perigee_protocol::{Certainty, Escort, Family, Feature, Id, Model, ModuleType, rate};

use crate::Failure;

/// What a display said about itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    pub baud: u32,
    pub type_byte: u8,
    pub version: u8,
    /// `None` if it did not answer the query that tells.
    pub family: Option<Family>,
    /// Its customer data or serial number, if a reading came through free of key codes.
    pub data: Option<Vec<u8>>,
}

/// A display that can be written to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target {
    pub model: &'static Model,
    pub baud: u32,
    /// `None` for a display that never answers, on which nothing can be verified.
    pub found: Option<Found>,
}

impl Found {
    /// The display as the model that its type byte names.
    pub fn target(&self) -> Result<Target, Failure> {
        let unsupported = |name| Err(Failure::Unsupported { type_byte: self.type_byte, name });
        let module = ModuleType::of(self.type_byte);
        if let Some(rival) = ModuleType::rival(self.type_byte)
            && let ModuleType::Supported(&Model { name: listed, .. })
            | ModuleType::Character(listed) = module
        {
            return Err(Failure::TwoModels { listed, rival });
        }
        match module {
            ModuleType::Supported(model) => self.target_as(model),
            ModuleType::Graphic(name) => Err(Failure::Graphic(name)),
            ModuleType::Ambiguous { character, graphic } => {
                Err(Failure::Ambiguous { character, graphic })
            }
            ModuleType::Character(name) => unsupported(Some(name)),
            _ => unsupported(None),
        }
    }

    /// The display as the model that its owner says it is, with the firmware that was detected.
    /// A graphic module is refused all the same.
    pub fn target_as(&self, model: &'static Model) -> Result<Target, Failure> {
        if let ModuleType::Graphic(name) = ModuleType::of(self.type_byte) {
            return Err(Failure::Graphic(name));
        }
        let model = self.family.and_then(|family| model.with_firmware(family)).unwrap_or(model);
        Ok(Target { model, baud: self.baud, found: Some(self.clone()) })
    }

    /// Its answer to `read type`, then `read version`.
    pub(crate) fn signature(&self) -> [u8; 2] {
        [self.type_byte, self.version]
    }
}

impl Target {
    /// What going on without answers means, for the person who is asked.
    pub const UNVERIFIED: &str = "Some displays never answer: one on a cable with no return line, for example. You can write to one unverified. Nothing then checks the model, the rate, or that a byte arrived, and a baud code for the wrong model can strand it.";

    /// A display that never answers, taken on its owner's word.
    pub fn unverified(model: &'static Model, baud: u32) -> Self {
        Self { model, baud, found: None }
    }

    /// A stand-in for a new display of that model which answers if it can, for planning before one is at hand.
    pub fn typical(model: &'static Model) -> Self {
        if !model.has(Feature::Answers) {
            return Self::unverified(model, model.factory_baud());
        }
        let baud = rate::FACTORY;
        let version = model.usual_version();
        let found = Found {
            baud,
            type_byte: model.type_byte,
            version,
            family: Some(family_by_reply(model)),
            data: None,
        };
        Self { model, baud, found: Some(found) }
    }

    pub(crate) fn escort(&self) -> Escort {
        let certainty = match &self.found {
            _ if self.has_doubtful_firmware() => Certainty::Contradicted,
            // Its commands are not Matrix Orbital's anyway, so no doubt about them would help.
            None if self.model.has(Feature::PublishedFirmware) => Certainty::Known,
            Some(found) if found.type_byte == self.model.type_byte => Certainty::Known,
            _ => Certainty::Assumed,
        };
        Escort::new(self.model, self.version(), certainty)
    }

    /// Whether it answered otherwise than its model's family does, so that no command that
    /// differs between the families is safe.
    pub(crate) fn has_doubtful_firmware(&self) -> bool {
        self.found.as_ref().is_some_and(|found| found.family != Some(family_by_reply(self.model)))
    }

    /// Whether it answers, but not the query that tells the generations apart.
    pub(crate) fn has_unknown_generation(&self) -> bool {
        self.found.as_ref().is_some_and(|found| found.family.is_none())
    }

    /// Notes that the display is at another rate now.
    pub fn move_to(&mut self, baud: u32) {
        self.baud = baud;
        if let Some(found) = &mut self.found {
            found.baud = baud;
        }
    }

    /// The firmware version, detected or assumed.
    pub fn version(&self) -> u8 {
        self.found.as_ref().map_or(self.model.usual_version(), |found| found.version)
    }
}

/// The family that `model`'s answer to `read data` suggests. A bay insert answers as the older does.
pub(crate) fn family_by_reply(model: &Model) -> Family {
    if model.has_command(Id::ReadSerial) { Family::Older } else { Family::Newer }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.found.as_ref().and_then(|found| match ModuleType::of(found.type_byte) {
            ModuleType::Character(name) => Some(name),
            _ => ModuleType::rival(found.type_byte),
        });
        match name {
            Some(name) if self.model.has(Feature::OnlyByName) => {
                write!(f, "{name} (known only by name)")?
            }
            _ => self.model.fmt(f)?,
        }
        write!(f, " at {} baud, ", self.baud)?;
        match &self.found {
            Some(Found { version, .. }) => {
                write!(f, "firmware {:X}.{:X}", version >> 4, version & 0xF)
            }
            None => f.write_str("unverified"),
        }
    }
}
