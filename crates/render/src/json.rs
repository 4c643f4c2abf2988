//! The JSON state, written by hand to keep a serialiser out of the embed's download.

use std::fmt::{self, Display as Show, Write};

use perigee_emulator::{Cursor, Display, Warning};

use crate::dot_rows;

/// The state of `display`, as the command line and the embed give it.
pub fn state_json(display: &Display) -> String {
    let (model, settings) = (display.model(), display.settings());
    let Cursor { column, row } = display.cursor();
    let (underline, block) = (settings.underline, settings.block);
    let warnings = display.warnings().items().iter().copied().chain(display.unfinished());
    let fields: [(&str, &dyn Show); 22] = [
        ("format", &Quoted("perigee-state/1")),
        ("model", &Quoted(model.name)),
        ("inferred", &model.inferred),
        ("cells", &list(display.cells().chunks(model.columns.into()).map(list))),
        ("text", &strings(&display.text())),
        ("dots", &strings(&dot_rows(display))),
        (
            "cursor",
            &format!(
                r#"{{"column":{column},"row":{row},"underline":{underline},"block":{block}}}"#
            ),
        ),
        ("backlight", &settings.backlight_minutes.is_some()),
        ("brightness", &settings.brightness),
        ("contrast", &settings.contrast),
        ("lock", &settings.lock.0),
        ("i2c_address", &settings.i2c_address),
        ("baud", &display.baud().map_or("null".into(), |baud| baud.to_string())),
        ("gpo", &list((1..=model.gpos).map(|number| settings.gpo(number)))),
        ("remember", &display.is_remembering()),
        ("writes", &display.memory().writes),
        ("replies", &list(display.replies().items())),
        ("replies_dropped", &display.replies().dropped()),
        ("i2c_reads", &list(display.i2c_reads().items())),
        ("pending", &display.pending().len()),
        ("warnings", &list(warnings.map(warning))),
        ("warnings_dropped", &display.warnings().dropped()),
    ];
    let mut json = String::new();
    for (name, value) in fields {
        _ = write!(json, r#"{}"{name}":{value}"#, if json.is_empty() { '{' } else { ',' });
    }
    json + "}"
}

/// Just some replies and warnings, under the same keys as in the state.
pub fn output_json(replies: &[u8], warnings: &[Warning]) -> String {
    format!(
        r#"{{"replies":{},"warnings":{}}}"#,
        list(replies),
        list(warnings.iter().copied().map(warning))
    )
}

fn warning(warning: Warning) -> String {
    format!(r#"{{"offset":{},"message":{}}}"#, warning.offset, Quoted(&warning.to_string()))
}

/// Shows text as a JSON string.
struct Quoted<'a>(&'a str);

impl Show for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(f, "\\{character}"),
            ..' ' => write!(f, "\\u{:04X}", character as u8),
            _ => f.write_char(character),
        })?;
        f.write_char('"')
    }
}

fn strings(texts: &[String]) -> String {
    list(texts.iter().map(|text| Quoted(text)))
}

fn list(items: impl IntoIterator<Item = impl Show>) -> String {
    let mut json = String::from("[");
    items.into_iter().for_each(|item| append(&mut json, &item));
    json + "]"
}

fn append(list: &mut String, item: &dyn Show) {
    _ = write!(list, "{}{item}", if list.len() > 1 { "," } else { "" });
}
