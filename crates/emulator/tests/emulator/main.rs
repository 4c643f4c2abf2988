#![cfg(test)]

mod backpack;
mod commands;
#[cfg(feature = "embedded")]
mod embedded;
mod line;
mod older;
mod properties;
mod readings;
mod rules;
mod screens;
mod values;
mod warnings;

use perigee_emulator::Display;
use perigee_protocol::{Hex, Model};
use perigee_script::Script;

/// A name that starts with "older" is that model with its older firmware.
fn model(name: &str) -> &'static Model {
    match name.strip_prefix("older ") {
        Some(name) => model(name).with_firmware(perigee_protocol::Family::Older).unwrap(),
        None => Model::named(name).unwrap(),
    }
}

fn matrix_orbital_models() -> impl Iterator<Item = &'static Model> {
    Model::all().iter().filter(|model| model.has(perigee_protocol::Feature::Answers))
}

/// A new display, cleared, after a script whose lines are parted by semicolons.
fn try_run(model: &'static Model, script: &str) -> Result<Display, perigee_script::Error> {
    let mut display = Display::new(model);
    let script = Script::parse(&format!("clear;{script}").replace(';', "\n"), model)?;
    script.steps.iter().for_each(|step| display.apply(step));
    Ok(display)
}

fn run(name: &str, script: &str) -> Display {
    try_run(model(name), script).unwrap()
}

/// The rows parted by `/`, with `|` before the cursor and without trailing blanks.
fn screen(display: &Display) -> String {
    let cursor = display.cursor();
    let rows = (1..).zip(display.text()).map(|(number, row)| {
        let mut cells: Vec<char> = row.chars().collect();
        if number == cursor.row {
            cells.insert(cells.len().min(usize::from(cursor.column - 1)), '|');
        }
        cells.into_iter().collect::<String>().trim_end().to_owned()
    });
    rows.collect::<Vec<_>>().join("/").trim_end_matches('/').into()
}

fn replies(display: &Display) -> String {
    Hex(display.replies().items()).to_string()
}

/// One row of dots through the first `cells` cells.
fn dots(display: &Display, row: usize, cells: usize) -> String {
    let codes = &display.cells()[row / 8 * usize::from(display.model().columns)..][..cells];
    let bits: String =
        codes.iter().map(|&code| format!("{:05b}", display.glyph(code)[row % 8])).collect();
    bits.replace('0', ".").replace('1', "#")
}
