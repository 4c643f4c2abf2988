use crate::{
    Feature, Id, Kind, Model, OutOfRange, Parameter, Reading, Readings, command::SPECS,
    dialect::IN_ALL_OF_MATRIX_ORBITALS,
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
    pub(crate) hardware: Hardware,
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

/// What a model must be built with, to have a command of its dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hardware {
    Any,
    With(Feature),
    Lcd,
    /// An LCD or an OLED.
    Backlit,
    Tube,
    FourRows,
    Keyed,
    Remappable,
    WithOutputs,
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
        let has_hardware = match self.hardware {
            Hardware::Any => true,
            Hardware::With(feature) => model.has(feature),
            Hardware::Lcd => !model.has(Feature::Vfd) && !model.has(Feature::Oled),
            Hardware::Backlit => !model.has(Feature::Vfd),
            Hardware::Tube => model.has(Feature::Vfd),
            Hardware::FourRows => model.rows == 4,
            Hardware::Keyed => model.keypad.rows > 0,
            Hardware::Remappable => model.keypad.rows > 0 && !model.has(Feature::NoKeymap),
            Hardware::WithOutputs => model.gpos > 0,
        };
        has_hardware && model.dialect.commands.has(self.id)
    }

    /// What it does on `model`, in a sentence or two.
    pub fn summary(&self, model: &Model) -> &'static str {
        match model.dialect.summaries.iter().find(|(id, _)| *id == self.id) {
            Some((_, own)) => own,
            None => self.id.summary(),
        }
    }

    pub fn saves(&self, model: &Model) -> Saves {
        let is_remembered = match self.saving {
            Saving::Never => return Saves::Never,
            Saving::Always => return Saves::Always,
            Saving::Remembered => true,
            Saving::RememberedOnRevision4 => model.has(Feature::Revision4),
            Saving::RememberedBeforeRevision4 => !model.has(Feature::Revision4),
        };
        if model.dialect.always_saved.has(self.id) {
            Saves::Always
        } else if is_remembered && model.dialect.commands.has(Id::Remember) {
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
                if readings.has(Reading::SavesNeedRemember)
                    && !readings.has(Reading::NoRemember) =>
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

    /// Whether every model of Matrix Orbital's has it.
    pub(crate) fn is_universal(&self) -> bool {
        self.hardware == Hardware::Any && IN_ALL_OF_MATRIX_ORBITALS.has(self.id)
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
        for (parameter, bytes) in self.split(model, arguments) {
            if let Some(value) = parameter.kind.refused(model, bytes) {
                return Err(OutOfRange { parameter, value, model });
            }
        }
        Ok(())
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
