use std::fmt::Write;

use anyhow::Result;
use perigee_protocol::{Family, Feature, Model, Reading};

use crate::{device::glass_codes, output};

pub(crate) fn list() -> Result<()> {
    let mut table = String::from(
        "MODEL             TYPE  SIZE  ROM       KEYS  GPOS  FIRMWARE  BASIS     COLOURS\n",
    );
    for model in Model::all() {
        let Model { name, type_byte, columns, rows, keypad, gpos, .. } = model;
        let keys = keypad.keys().filter(|&key| keypad.is_fitted(key)).count();
        let type_byte =
            if model.has(Feature::Answers) { format!("{type_byte:02X}") } else { "--".into() };
        let (family, basis) = origins(model);
        let size = format!("{columns}x{rows}");
        let rom = model.rom.to_string();
        let colours = glass_codes(model);
        writeln!(
            table,
            "{name:17} {type_byte}    {size:5} {rom:9} {keys:<5} {gpos:<5} {family:9} {basis:9} {colours}"
        )?;
    }
    output::print(table.as_bytes())
}

/// The family of its firmware, and what is known of it rests on.
fn origins(model: &Model) -> (&'static str, &'static str) {
    if model.has(Feature::PublishedFirmware) {
        return ("own", "firmware");
    }
    let family = match model.family {
        _ if model.has(Feature::BayInsert) => "own",
        Family::Older => "older",
        Family::Newer => "newer",
    };
    (family, if model.inferred { "inferred" } else { "manual" })
}

pub(crate) fn list_readings() -> Result<()> {
    let mut text = String::new();
    for reading in Reading::ALL {
        let (basis, source) = reading.source();
        writeln!(text, "{}", reading.name())?;
        writeln!(text, "  By default: {}", reading.default_behaviour())?;
        writeln!(text, "  Instead:    {}", reading.behaviour())?;
        writeln!(text, "  Why:        {source} ({})", basis.label())?;
    }
    output::print(text.as_bytes())
}
