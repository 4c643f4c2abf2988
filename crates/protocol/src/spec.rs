use crate::{Family, Feature, Id, Kind, Model, OutOfRange, Parameter, command::SPECS};

/// A command's entry in the table.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spec {
    pub id: Id,
    /// Its name in scripts: one or two words.
    pub name: &'static str,
    /// The fixed bytes after `FE`.
    pub opcode: &'static [u8],
    pub parameters: &'static [Parameter],
    pub group: Group,
    pub(crate) models: Models,
    pub(crate) saving: Saving,
}

/// A chapter of the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    Text,
    Glyphs,
    Graphs,
    Light,
    Outputs,
    Keys,
    Memory,
    Link,
    OneWire,
}

/// When a command writes to non-volatile memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Saves {
    Never,
    WhileRemembering,
    Always,
}

/// Why a behaviour is believed. None of them means "tried on hardware".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// A manual says so; where they conflict, most of them do.
    Manual,
    /// Host programs' source, siblings' manuals or owners' reports say so.
    FieldReport,
    /// Nothing says; this is the likeliest.
    Assumption,
}

/// Who has a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Models {
    All,
    Older,
    Newer,
    NewerWith(Feature),
    Lcd,
    NewerLcd,
    Tube,
    FourRows,
    Keyed,
    NewerKeyed,
}

/// [`Saves`], before the model is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Saving {
    Never,
    Always,
    Remembered,
    /// The LK202-25's manual marks it as remembered, and the others do not.
    RememberedOnRevision4,
    /// The reverse.
    RememberedBeforeRevision4,
}

impl Spec {
    /// The whole table.
    pub fn all() -> &'static [Self] {
        SPECS
    }

    /// The commands that `model` has.
    pub fn on(model: &Model) -> impl Iterator<Item = &'static Self> {
        SPECS.iter().filter(|spec| spec.is_on(model))
    }

    pub fn is_on(&self, model: &Model) -> bool {
        let newer = model.family == Family::Newer;
        match self.models {
            Models::All => true,
            Models::Older => !newer,
            Models::Newer => newer,
            Models::NewerWith(feature) => newer && model.has(feature),
            Models::Lcd => !model.has(Feature::Vfd),
            Models::NewerLcd => newer && !model.has(Feature::Vfd),
            Models::Tube => model.has(Feature::Vfd),
            Models::FourRows => model.rows == 4,
            Models::Keyed => model.keypad.rows > 0,
            Models::NewerKeyed => newer && model.keypad.rows > 0,
        }
    }

    pub fn saves(&self, model: &Model) -> Saves {
        let remembered = match self.saving {
            Saving::Always => return Saves::Always,
            Saving::Never => false,
            Saving::Remembered => true,
            Saving::RememberedOnRevision4 => model.has(Feature::Revision4),
            Saving::RememberedBeforeRevision4 => !model.has(Feature::Revision4),
        };
        if remembered && model.family == Family::Newer {
            Saves::WhileRemembering
        } else {
            Saves::Never
        }
    }

    /// How many bytes of memory it writes when it saves. They are the last bytes of its frame.
    pub fn stored_bytes(&self, model: &Model) -> usize {
        match self.parameters.last().map(|last| last.kind) {
            Some(Kind::Dots) => 8,
            _ => self.arguments_length(model, &[]).max(1),
        }
    }

    /// The length of its arguments, given those that have arrived so far.
    pub(crate) fn arguments_length(&self, model: &Model, so_far: &[u8]) -> usize {
        self.parameters.iter().map(|parameter| parameter.kind.length(model, so_far)).sum()
    }

    /// Each parameter with its share of `arguments`.
    pub fn split<'a>(
        &self,
        model: &Model,
        arguments: &'a [u8],
    ) -> impl Iterator<Item = (&'static Parameter, &'a [u8])> {
        let mut rest = arguments;
        self.parameters.iter().map(move |parameter| {
            let length = parameter.kind.length(model, arguments).min(rest.len());
            let (own, later) = rest.split_at(length);
            rest = later;
            (parameter, own)
        })
    }

    /// Finds the first argument that `model` does not accept.
    #[inline]
    pub fn check(&self, model: &'static Model, arguments: &[u8]) -> Result<(), OutOfRange> {
        self.split(model, arguments).try_for_each(|(parameter, bytes)| {
            match parameter.kind.refused(model, bytes) {
                Some(value) => Err(OutOfRange { parameter, value, model }),
                None => Ok(()),
            }
        })
    }
}

impl Group {
    pub const ALL: [Self; 9] = [
        Self::Text,
        Self::Glyphs,
        Self::Graphs,
        Self::Light,
        Self::Outputs,
        Self::Keys,
        Self::Memory,
        Self::Link,
        Self::OneWire,
    ];

    pub const fn title(self) -> &'static str {
        match self {
            Self::Text => "Text and cursor",
            Self::Glyphs => "Custom glyphs",
            Self::Graphs => "Bars and digits",
            Self::Light => "Light and contrast",
            Self::Outputs => "Outputs",
            Self::Keys => "Keypad",
            Self::Memory => "Memory and locks",
            Self::Link => "Communication",
            Self::OneWire => "1-Wire",
        }
    }
}

impl Basis {
    /// The rulings that belong to no one command. Each command's are in [`Id::rulings`].
    pub const GENERAL_RULINGS: &[(Self, &str)] = &[
        (
            Self::FieldReport,
            "FE is a valid argument, and a command waits for its arguments for ever.",
        ),
        (
            Self::FieldReport,
            "An opcode that the model lacks vanishes with its FE; its arguments print as text.",
        ),
        (
            Self::Assumption,
            "A command with an argument out of range is consumed, and does nothing.",
        ),
        (
            Self::Manual,
            "0D goes to column 1, 0A to the next row, 0C clears, and 08 moves back and blanks that cell.",
        ),
        (Self::Manual, "Codes 00 to 07 show the custom glyphs; 09, 0B, 0E and 0F mirror them."),
        (
            Self::FieldReport,
            "Storing a byte takes about 10 ms, and what overflows the input buffer meanwhile is dropped.",
        ),
        (
            Self::Assumption,
            "That buffer holds 80 bytes, except on the 1U (128, by its manual) and the LK404-55 (96, by report).",
        ),
        (Self::Assumption, "The 1U has the European character set."),
        (
            Self::Manual,
            "The manual override gives 19200 baud and I2C address 50 for one power-up; on the newer firmware also contrast 128, full backlight, no lock, and replies on serial.",
        ),
    ];

    pub const fn label(self) -> &'static str {
        match self {
            Self::Manual => "manual",
            Self::FieldReport => "field report",
            Self::Assumption => "assumption",
        }
    }
}
