//! pyserial's `spy://` ports.

use std::time::Duration;

use super::{Tool, hex_row, lines, time};
use crate::{
    dump::as_characters,
    syntax::Parsed,
    traffic::{Role, Traffic},
};

const BYTES_IN_A_ROW: usize = 16;

pub(super) fn is_line(line: &str) -> bool {
    split(line).is_some()
}

/// The time and the rest, in a line such as `000000.002 TX …`.
fn split(line: &str) -> Option<(Duration, &str)> {
    let (stamp, rest) = line.split_once(' ')?;
    let is_stamp = stamp.len() == 10 && stamp.find('.') == Some(6);
    if !is_stamp || !rest.starts_with(|it: char| it.is_ascii_uppercase()) {
        return None;
    }
    Some((time(stamp)?, rest))
}

pub(super) fn read(text: &str, traffic: &mut Traffic) -> Parsed<()> {
    let port = traffic.port("", Role::Serial);
    for line in lines(text) {
        let (stamp, rest) = split(line.text).ok_or_else(|| line.is_not_from(Tool::Spy))?;
        let Some(row) = rest.strip_prefix("TX ") else { continue };
        let (_offset, row) = row.trim_start().split_once(' ').unwrap_or_default();
        let bytes = Vec::from_iter(hex_row(row.trim_start()).take(BYTES_IN_A_ROW));
        // The characters at the right prove where the hex ends.
        let shown = as_characters(&bytes);
        let characters = row.split_whitespace().skip(bytes.len());
        if bytes.is_empty() || !characters.eq(shown.split_whitespace()) {
            return Err(line.is_not_from(Tool::Spy));
        }
        traffic.reach(stamp, line.start);
        traffic.send(port, bytes, line.start);
    }
    Ok(())
}
