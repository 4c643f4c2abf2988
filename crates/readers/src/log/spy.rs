//! pyserial's `spy://` ports.

use super::{Tool, hex_row, lines, time};
use crate::{
    syntax::Parsed,
    traffic::{Role, Traffic},
};

const BYTES_IN_A_ROW: usize = 16;

pub(super) fn is_line(line: &str) -> bool {
    matches!(line.split_once(' '), Some((stamp, rest)) if stamp.len() == 10 && stamp.find('.') == Some(6) && time(stamp).is_some()
        && rest.starts_with(|it: char| it.is_ascii_uppercase()))
}

pub(super) fn read(text: &str, traffic: &mut Traffic) -> Parsed<()> {
    let port = traffic.port("", Role::Serial);
    for line in lines(text) {
        let (stamp, rest) = line
            .text
            .split_once(' ')
            .filter(|_| is_line(line.text))
            .ok_or_else(|| line.is_not_from(Tool::Spy))?;
        let Some(row) = rest.strip_prefix("TX ") else { continue };
        let (_offset, row) = row.trim_start().split_once(' ').unwrap_or_default();
        let bytes = Vec::from_iter(hex_row(row.trim_start()).take(BYTES_IN_A_ROW));
        // The characters at the right prove where the hex ends.
        let shown = String::from_iter(
            bytes.iter().map(|&it| if (b' '..=b'~').contains(&it) { char::from(it) } else { '.' }),
        );
        let characters = row.split_whitespace().skip(bytes.len());
        if bytes.is_empty() || !characters.eq(shown.split_whitespace()) {
            return Err(line.is_not_from(Tool::Spy));
        }
        time(stamp).into_iter().for_each(|stamp| traffic.reach(stamp, line.start));
        traffic.send(port, bytes, line.start);
    }
    Ok(())
}
