//! Hex dumps from xxd, hexdump, od, Wireshark and PowerShell.

use std::ops::Range;

use super::traffic::Traffic;
use crate::syntax::{Fault, Parsed, digits_in, hex_pair, hex_pairs};

/// The most that lines of `*` may expand a dump to.
const MAX_BYTES: usize = 16 << 20;
/// How far down the first line of data can be; PowerShell puts a heading above it.
const MAX_HEADING_LINES: usize = 6;
const HEADINGS: [&str; 7] = ["Path", "Label", "Offset", "--", "00 01 02 03 04 05 06 07", "$ ", "#"];
const BYTES_IN_A_LINE: usize = 16;

/// `None` if `text` is not a dump.
pub(super) fn read(text: &str) -> Option<Parsed<Traffic>> {
    let (start, first) = first_line(text)?;
    // Only od counts in octal, and its offsets have seven digits, as do plain hexdump's.
    let mut fields = first.split_whitespace().map(str::len);
    let radixes: &[u32] = match (fields.next(), fields.next()) {
        (Some(7), Some(4)) => &[16, 8],
        (Some(7), _) if !first.contains(':') => &[8, 16, 10],
        _ => &[16],
    };
    let attempt = |radix: &u32| read_lines(text, start, *radix);
    Some(radixes.iter().map(attempt).find(Result::is_ok).unwrap_or_else(|| attempt(&radixes[0])))
}

/// The first line of data, and where it starts. Only a heading may come before it.
fn first_line(text: &str) -> Option<(usize, &str)> {
    let mut start = 0;
    for line in text.split_inclusive('\n').take(MAX_HEADING_LINES) {
        if is_first_line(line) {
            return Some((start, line.trim()));
        }
        let heading = line.trim_start();
        if !heading.is_empty() && !HEADINGS.iter().any(|it| heading.starts_with(it)) {
            break;
        }
        start += line.len();
    }
    None
}

fn is_first_line(line: &str) -> bool {
    let Some((offset, rest)) = line.trim().split_once([' ', '\t']) else { return false };
    let digits = offset.trim_end_matches(':');
    let is_set_apart = digits.len() >= 6 || rest.starts_with(' ');
    digits.len() >= 4
        && match digits_in(digits.as_bytes(), 16) {
            Some(0) => is_set_apart || digits != offset,
            Some(_) => digits != offset || digits.starts_with("000") && rest.starts_with(' '),
            None => false,
        }
}

fn read_lines(text: &str, mut at: usize, radix: u32) -> Parsed<Traffic> {
    let mut bytes = Vec::new();
    let mut origin = None;
    let mut last_line = 0..0;
    // Where each line's bytes start, and where the line does.
    let mut starts = Vec::new();
    let mut repeating = false;
    for line in text[at..].split_inclusive('\n') {
        let span = at..at + line.trim_end().len();
        let fault = |message| Fault::new(span.clone(), message);
        at += line.len();
        let (offset, data) = line.trim().split_once([' ', '\t']).unwrap_or((line.trim(), ""));
        if offset.is_empty() || offset == "*" {
            repeating |= offset == "*";
            continue;
        }
        let is_xxd = offset.ends_with(':');
        let offset = digits_in(offset.trim_end_matches(':').as_bytes(), radix)
            .ok_or_else(|| fault("expected an offset, then bytes"))?;
        let offset = offset.saturating_sub(*origin.get_or_insert(offset)) as usize;
        if offset > MAX_BYTES {
            return Err(fault("the dump is longer than 16 MB; use the binary file"));
        }
        if std::mem::take(&mut repeating) {
            repeat(&mut bytes, &last_line, offset);
        }
        // A closing offset cuts off the padding of a last 16-bit word.
        if data.is_empty() && offset + 1 == bytes.len() {
            bytes.pop();
        }
        if offset != bytes.len() {
            return Err(fault(
                "this offset does not follow from the line above; a line is missing or cut short",
            ));
        }
        starts.push((offset, span.start));
        let append = if is_xxd { append_xxd_line } else { append_line };
        append(data, &mut bytes)
            .ok_or_else(|| fault("expected hex bytes; dump them with `xxd` or `hexdump -C`"))?;
        last_line = offset..bytes.len();
        if is_xxd && is_belied_by_its_characters(data, &bytes[offset..]) {
            return Err(fault(
                "these digits are not the bytes at the right; run `xxd` without `-e` or `-b`",
            ));
        }
    }
    let mut traffic = Traffic::default();
    let ends = starts.iter().skip(1).map(|&(offset, _)| offset).chain([bytes.len()]);
    for (&(start, at), end) in starts.iter().zip(ends) {
        traffic.send_as_data(bytes.get(start..end.min(bytes.len())).unwrap_or_default().into(), at);
    }
    Ok(traffic)
}

/// `xxd -e` and `xxd -b` look like groups of four bytes, but for that column.
fn is_belied_by_its_characters(data: &str, bytes: &[u8]) -> bool {
    let Some((digits, characters)) = data.trim_start().split_once("  ") else { return false };
    digits.split(' ').any(|group| group.len() == 8)
        && as_characters(bytes).trim() != characters.trim()
}

/// The column that a dump has at its right.
pub(super) fn as_characters(bytes: &[u8]) -> String {
    let shown = |&byte| if (b' '..=b'~').contains(&byte) { char::from(byte) } else { '.' };
    bytes.iter().map(shown).collect()
}

fn repeat(bytes: &mut Vec<u8>, line: &Range<usize>, until: usize) {
    while !line.is_empty() && bytes.len() < until {
        bytes.extend_from_within(line.clone());
    }
}

fn append_xxd_line(data: &str, bytes: &mut Vec<u8>) -> Option<()> {
    for group in groups(data, "  ") {
        bytes.extend(hex_pairs(group)?);
    }
    Some(())
}

/// Single bytes, or 16-bit words in hex or octal.
fn append_line(data: &str, bytes: &mut Vec<u8>) -> Option<()> {
    let end = bytes.len() + BYTES_IN_A_LINE;
    for group in groups(data, "   ") {
        if bytes.len() == end {
            break;
        }
        match group.len() {
            4 => bytes.extend((digits_in(group, 16)? as u16).to_le_bytes()),
            6 => bytes.extend(u16::try_from(digits_in(group, 8)?).ok()?.to_le_bytes()),
            _ => bytes.push(hex_pair(group)?),
        }
    }
    Some(())
}

/// The characters at the right can look like hex too, so they are cut off by their `margin`.
fn groups<'a>(data: &'a str, margin: &str) -> impl Iterator<Item = &'a [u8]> {
    let before_margin = data.trim_start().split(margin).next().unwrap_or_default();
    let digits = before_margin.split(['|', '>']).next().unwrap_or_default();
    digits.split_whitespace().map(str::as_bytes)
}
