//! Values and their figures as lines of a script.

use std::{borrow::Cow, fmt::Write};

use perigee_protocol::{Align, Datum, Digits, Field, Figure, Number, Rom, Value};

use super::quoted;

pub(super) fn declaration(value: &Value<impl AsRef<[u8]>>) -> String {
    let mut line = format!("value {}", text(&value.name));
    _ = match (value.scale, &value.datum) {
        (Some(scale), datum) => {
            let written = |number: Number| number.with_decimals(scale.decimals);
            let sample = if let Datum::Number(number) = datum { *number } else { scale.least };
            write!(line, " {}..{} = {}", written(scale.least), written(scale.most), written(sample))
        }
        (None, Datum::Text(sample)) => write!(line, " = \"{}\"", escaped(&text(sample))),
        (None, _) => write!(line, " = \"\""),
    };
    line.extend(value.source.iter().flat_map(|source| [" from ", source.name()]));
    line
}

pub(super) fn figure(figure: &Figure<impl AsRef<[u8]>>, rom: Rom) -> String {
    match figure {
        Figure::Label(codes) => {
            let mut line = String::from('f');
            for character in quoted(codes.as_ref(), Some(rom)).chars() {
                let times = if matches!(character, '{' | '}') { 2 } else { 1 };
                line.extend(std::iter::repeat_n(character, times));
            }
            line
        }
        Figure::Field(field) => template(field, rom),
        Figure::Gauge { name, at, cells } => {
            format!("gauge {} {} {} {cells}", text(name), at.column, at.row)
        }
        Figure::Number { field, at, digits } => {
            let size = if *digits == Digits::Medium { "medium" } else { "large" };
            format!("{size}-number {} {} {}", template(field, rom), at.column, at.row)
        }
        _ => "# a figure that this version cannot write".into(),
    }
}

fn template(field: &Field<impl AsRef<[u8]>>, rom: Rom) -> String {
    let mut line = format!("f\"{{{}:", text(&field.name));
    if field.fill != b' ' {
        line.push(rom.exact_character(field.fill));
    }
    line.push(match field.align {
        Align::Left => '<',
        Align::Centre => '^',
        Align::Right => '>',
        Align::AfterSign => '=',
    });
    _ = write!(line, "{}{}", if field.has_plus { "+" } else { "" }, field.width);
    if let Some(precision) = field.precision {
        _ = write!(line, ".{precision}");
    }
    line + "}\""
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        _ = match character {
            '"' | '\\' => write!(escaped, "\\{character}"),
            ..' ' => write!(escaped, r"\x{:02X}", u32::from(character)),
            _ => escaped.write_char(character),
        };
    }
    escaped
}

fn text(bytes: &impl AsRef<[u8]>) -> Cow<'_, str> {
    String::from_utf8_lossy(bytes.as_ref())
}
