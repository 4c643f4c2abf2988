//! The options that say which display is meant.

use std::ffi::OsStr;

use anyhow::{Context, Result};
use clap::{
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
    error::ErrorKind,
};
use perigee_emulator::{Display, Memory};
use perigee_protocol::{Family, Glass, Model, PartNumber, Reading};

const UNKNOWN_INSERT: &str = "an MX6 bay insert is probably a PK202-24-USB, which Perigee knows only by name. `perigee models` lists the models\n";

#[derive(clap::Args)]
pub(crate) struct Device {
    /// The display, or its whole part number; `perigee models` describes them
    #[arg(long, short, ignore_case = true, value_parser = PartNumbers)]
    model: PartNumber,
    /// The same module with the older firmware family
    #[arg(long)]
    older_firmware: bool,
    /// The version that it reports, such as 5.6
    #[arg(long, value_name = "X.Y", value_parser = version_byte)]
    firmware: Option<u8>,
    /// The colour of its glass, as in the part number: YG, WB, ...
    #[arg(long, alias = "color", value_name = "CODE")]
    colour: Option<String>,
    /// Follow another reading of the manuals; repeatable. `perigee readings` describes them
    #[arg(long = "reading", value_name = "NAME", ignore_case = true, hide_possible_values = true, value_parser = reading_names())]
    readings: Vec<Reading>,
    /// How the host reaches a backpack [default: usb for `simulate` and `pty`, otherwise pins]
    #[arg(long, value_enum)]
    via: Option<Via>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Via {
    /// Its USB port, which takes any rate
    Usb,
    /// Its serial pins, at the stored rate
    Pins,
}

impl Device {
    pub(crate) fn model(&self) -> &'static Model {
        let older = self.model.model.with_firmware(Family::Older);
        older.filter(|_| self.older_firmware).unwrap_or(self.model.model)
    }

    pub(crate) fn glass(&self) -> Result<Glass> {
        let PartNumber { model, glass, .. } = self.model;
        let Some(code) = &self.colour else { return Ok(glass.unwrap_or(model.glasses[0])) };
        model
            .glass(code)
            .with_context(|| format!("the {model} comes in {}, not {code}", glass_codes(model)))
    }

    /// `usual` holds unless the user has chosen.
    pub(crate) fn power_up(&self, memory: Memory, usual: Via) -> Display {
        let model = self.model();
        let display = Display::with_memory(model, memory)
            .with_version(self.firmware.unwrap_or(model.usual_version()))
            .with_readings(self.readings.iter().copied().collect());
        match self.via.unwrap_or(usual) {
            Via::Usb => display.on_usb(),
            Via::Pins => display,
        }
    }
}

pub(crate) fn glass_codes(model: &Model) -> String {
    model.glasses.iter().map(|glass| glass.code()).collect::<Vec<_>>().join(" ")
}

/// Takes any part number, and offers the models' names in help, completions and suggestions.
#[derive(Clone)]
pub(crate) struct PartNumbers;

impl TypedValueParser for PartNumbers {
    type Value = PartNumber;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<PartNumber, clap::Error> {
        if let Some(part) = value.to_str().and_then(PartNumber::parse) {
            return Ok(part);
        }
        if value.to_string_lossy().to_ascii_uppercase().starts_with("MX6") {
            return Err(clap::Error::raw(ErrorKind::InvalidValue, UNKNOWN_INSERT).with_cmd(command));
        }
        let names = PossibleValuesParser::new(Model::all().iter().map(|model| model.name));
        names
            .try_map(|name| PartNumber::parse(&name).ok_or("unknown model"))
            .parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Model::all().iter().map(|model| PossibleValue::new(model.name))))
    }
}

fn reading_names() -> impl TypedValueParser<Value = Reading> {
    PossibleValuesParser::new(Reading::ALL.iter().map(|reading| reading.name()))
        .try_map(|name| Reading::named(&name).ok_or("unknown reading"))
}

fn version_byte(text: &str) -> Result<u8, &'static str> {
    u8::from_str_radix(&text.replace('.', ""), 16).map_err(|_| "expected two digits, such as 5.7")
}
