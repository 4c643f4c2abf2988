use crate::{
    Family, Feature, Id, Kind, Model, OutOfRange, Parameter, Reading, Readings, backpack,
    command::SPECS,
};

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
    Remappable,
    /// Those with stored banks of glyphs.
    Banked,
    /// Those whose outputs have numbers.
    Numbered,
    /// None of Matrix Orbital's.
    Adafruit,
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
        if model.is_backpack() {
            return backpack::saves(self.id).is_some();
        }
        let newer = model.family == Family::Newer;
        match self.models {
            Models::All => true,
            Models::Older => !newer,
            Models::Newer => newer,
            Models::NewerWith(feature) => newer && model.has(feature),
            Models::Lcd => !model.has(Feature::Vfd) && !model.has(Feature::Oled),
            Models::NewerLcd => newer && !model.has(Feature::Vfd),
            Models::Tube => model.has(Feature::Vfd),
            Models::FourRows => model.rows == 4,
            Models::Keyed => model.keypad.rows > 0,
            Models::Remappable => newer && model.keypad.rows > 0 && !model.has(Feature::NoKeymap),
            Models::Banked => newer && !model.has(Feature::BayInsert),
            Models::Numbered => newer && model.gpos > 0,
            Models::Adafruit => false,
        }
    }

    /// What it does on `model`, in a sentence or two.
    pub fn summary(&self, model: &Model) -> &'static str {
        backpack::summary(self.id).filter(|_| model.is_backpack()).unwrap_or(self.id.summary())
    }

    pub fn saves(&self, model: &Model) -> Saves {
        if model.is_backpack() {
            return backpack::saves(self.id).unwrap_or(Saves::Never);
        }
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

    /// The same, on a display that follows `readings`.
    #[inline]
    pub fn saves_under(&self, model: &Model, readings: Readings) -> Saves {
        use Id::*;
        match self.id {
            SaveStartup | SaveContrast | SaveVfdBrightness | SaveGlyph | SaveStartupGlyph
                if readings.has(Reading::SavesNeedRemember) =>
            {
                Saves::WhileRemembering
            }
            SetLock if readings.has(Reading::LockAlwaysSaved) => Saves::Always,
            _ => self.saves(model),
        }
    }

    /// Whether it writes to memory now, given the state of `remember`.
    pub fn would_save(&self, model: &Model, is_remembering: bool) -> bool {
        self.saves(model).applies(is_remembering)
    }

    /// Whether every model has it.
    pub(crate) fn is_universal(&self) -> bool {
        self.models == Models::All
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

impl Saves {
    /// Whether memory is written, given the state of `remember`.
    pub const fn applies(self, is_remembering: bool) -> bool {
        match self {
            Self::Never => false,
            Self::WhileRemembering => is_remembering,
            Self::Always => true,
        }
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
