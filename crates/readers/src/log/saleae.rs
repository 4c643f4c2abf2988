//! The tables that Saleae's Logic 1 and Logic 2 export from their serial analysers.

use std::time::Duration;

use super::{Line, Tool, lines, time};
use crate::{
    Radix,
    syntax::{Parsed, digits_in},
    traffic::{Role, Traffic, When},
};

const WRONG_RATE: &str = "The analyser saw a framing or parity error here, so it or the host is probably at the wrong rate";
const NOT_HEX: &str =
    "this value is not surely a byte; export the table again with its values shown as hexadecimal";
/// Times count from a trigger, and so can be negative.
const TRIGGER: Duration = Duration::from_secs(1_000_000);

pub(super) fn is_heading(line: &str) -> bool {
    line.starts_with("Time [s]")
        || line.contains("start_time") && line.contains("duration") && !line.contains('=')
}

pub(super) fn read(text: &str, radix: Option<Radix>, traffic: &mut Traffic) -> Parsed<()> {
    let mut rows = lines(text);
    let Some(heading) = rows.next() else { return Ok(()) };
    let separator = [';', '\t'].into_iter().find(|&it| heading.text.contains(it)).unwrap_or(',');
    let titles = cells(heading, separator);
    let column = |names: &[&str]| {
        titles.iter().position(|title| names.iter().any(|it| title.eq_ignore_ascii_case(it)))
    };
    let columns = column(&["Time [s]", "start_time"])
        .zip(column(&["Value", "data"]))
        .filter(|_| column(&["address"]).is_none());
    let (clock, value) = columns
        .ok_or_else(|| heading.fault("this is not the table of an Async Serial analyser"))?;
    // One digit could be a character, so decimal needs a longer number to prove it.
    let is_decimal = radix == Some(Radix::Decimal)
        || rows.clone().any(|row| {
            cells(row, separator)
                .get(value)
                .is_some_and(|it| it.len() > 1 && it.parse::<u8>().is_ok())
        });
    let analyser = column(&["name", "Analyzer Name"]);
    for row in rows {
        let cells = cells(row, separator);
        let (stamp, shown) =
            cells.get(clock).zip(cells.get(value)).ok_or_else(|| row.is_not_from(Tool::Saleae))?;
        let byte = match shown.rsplit_once("0x") {
            Some((_, digits)) => digits_in(digits.trim_end_matches(')').as_bytes(), 16),
            None => digits_in(shown.as_bytes(), 10).filter(|_| is_decimal),
        };
        let byte = byte.and_then(|it| u8::try_from(it).ok()).ok_or_else(|| row.fault(NOT_HEX))?;
        if let Some(stamp) = moment(stamp) {
            traffic.reach(stamp, row.start);
        }
        let port = traffic.port(analyser.and_then(|it| cells.get(it)).unwrap_or(&""), Role::Serial);
        let is_error = |(title, cell): (&&str, &&str)| {
            title.to_ascii_lowercase().contains("error") && !cell.is_empty()
        };
        if titles.iter().zip(&cells).any(is_error) {
            traffic.warn(port, When::Always, WRONG_RATE, row.start);
        }
        traffic.send(port, vec![byte], row.start);
    }
    Ok(())
}

fn moment(stamp: &str) -> Option<Duration> {
    let offset = time(&stamp.trim_start_matches('-').replace(',', "."))?;
    Some(if stamp.starts_with('-') { TRIGGER.saturating_sub(offset) } else { TRIGGER + offset })
}

fn cells(row: Line<'_>, separator: char) -> Vec<&str> {
    row.text.split(separator).map(|cell| cell.trim().trim_matches('"')).collect()
}
