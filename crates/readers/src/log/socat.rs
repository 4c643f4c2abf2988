//! `socat -x`, with or without `-v`.

use std::time::Duration;

use super::{Tool, hex_row, lines, time};
use crate::{
    syntax::Parsed,
    traffic::{Role, Traffic},
};

const SHORT: &str =
    "the hex under this line is not as long as it says; socat needs `-x`, and the whole log";

pub(super) fn is_line(line: &str) -> bool {
    line.starts_with(['>', '<']) && line.contains(" length=")
}

pub(super) fn read(text: &str, traffic: &mut Traffic) -> Parsed<()> {
    // Version 1.7.4 pads microseconds to nine digits, at the front.
    let is_padded = lines(text)
        .filter(|line| is_line(line.text))
        .all(|line| clock(line.text).is_some_and(|(_, it)| it.len() == 9 && it.starts_with("000")));
    let mut lines = lines(text).filter(|line| line.text != "--" && !line.text.contains(" socat["));
    while let Some(heading) = lines.next() {
        let mut missing = length(heading.text).ok_or_else(|| heading.is_not_from(Tool::Socat))?;
        let stamp = clock(heading.text).and_then(|(whole, part)| {
            time(&format!("{whole}.{}", if is_padded { &part[3..] } else { part }))
        });
        traffic.reach(stamp.unwrap_or(Duration::ZERO), heading.start);
        // Either address may be the display's, and it is usually the second.
        let port = if heading.text.starts_with('>') {
            traffic.port("the second address (>)", Role::Serial)
        } else {
            traffic.port("the first address (<)", Role::Doubtful)
        };
        while missing > 0 {
            let row = lines.next().ok_or_else(|| heading.fault(SHORT))?;
            // With -v a row has at most 16 bytes, and then the same as characters.
            let columns = if row.text.as_bytes().get(47..49) == Some(b"  ") {
                &row.text[..47]
            } else {
                row.text
            };
            let bytes = Vec::from_iter(hex_row(columns));
            if bytes.is_empty() || bytes.len() > missing {
                return Err(heading.fault(SHORT));
            }
            missing -= bytes.len();
            traffic.send(port, bytes, row.start);
        }
    }
    Ok(())
}

/// How many bytes a heading announces.
fn length(heading: &str) -> Option<usize> {
    let (_, rest) = heading.strip_prefix(['>', '<'])?.split_once(" length=")?;
    rest.split(' ').next()?.parse().ok()
}

/// A heading's time, before and after its point.
fn clock(heading: &str) -> Option<(&str, &str)> {
    heading.split(' ').nth(2)?.split_once('.')
}
