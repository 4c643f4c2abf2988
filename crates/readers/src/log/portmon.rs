//! Sysinternals' Portmon.

use super::{Line, Tool, hex_byte, lines, time};
use crate::{
    syntax::Parsed,
    traffic::{Role, Traffic},
};

const FAILED: &str = "this write failed, so it is not known what it sent";
const NOT_WHOLE: &str = "this line does not hold all its bytes as hex; in Portmon choose Show Hex, and raise Max Output Bytes";

pub(super) fn is_line(line: &str) -> bool {
    line.starts_with(|it: char| it.is_ascii_digit()) && line.split_whitespace().any(is_request)
}

fn is_request(word: &str) -> bool {
    ["IRP_MJ_", "IOCTL_SERIAL_", "VCOMM_"].iter().any(|it| word.starts_with(it))
}

pub(super) fn read(text: &str, traffic: &mut Traffic) -> Parsed<()> {
    let mut last_write = None;
    for line in lines(text).filter(|line| !line.text.starts_with(['[', '#'])) {
        let words = Vec::from_iter(line.text.split_whitespace());
        let Some(request) = words.iter().position(|word| is_request(word)) else {
            check_result(line, &words, last_write)?;
            continue;
        };
        let port = traffic.port(words.get(request + 1).unwrap_or(&""), Role::Serial);
        match words[request] {
            "IOCTL_SERIAL_SET_BAUD_RATE" => {
                if let Some(Ok(baud @ 50..)) = after("Rate:", &words).first().map(|it| it.parse()) {
                    traffic.set_baud(port, baud, line.start);
                }
            }
            "IRP_MJ_WRITE" | "VCOMM_WriteComm" => {
                if !matches!(words.get(request + 2), Some(&"SUCCESS" | &"Length")) {
                    return Err(line.fault(FAILED));
                }
                let bytes = written(&words).ok_or_else(|| line.fault(NOT_WHOLE))?;
                // Without Clock Time, the column says how long the request took.
                if words[1].contains(':')
                    && let Some(stamp) = time(words[1])
                {
                    traffic.reach(stamp, line.start);
                }
                traffic.send(port, bytes, line.start);
                last_write = Some(words[0]);
            }
            _ => {}
        }
    }
    Ok(())
}

/// A log file has each result on a line of its own, under its request's number.
fn check_result(line: Line, words: &[&str], last_write: Option<&str>) -> Parsed<()> {
    match *words {
        [number, _, result, ..] if last_write == Some(number) && result != "SUCCESS" => {
            Err(line.fault(FAILED))
        }
        [number, _, "SUCCESS" | "TIMEOUT" | "CANCELLED" | "INVALID", ..]
            if time(number).is_some() =>
        {
            Ok(())
        }
        _ => Err(line.is_not_from(Tool::Portmon)),
    }
}

/// The bytes after `Length 2:`, if they are all there.
fn written(words: &[&str]) -> Option<Vec<u8>> {
    let (length, digits) = after("Length", words).split_first()?;
    let length: usize = length.trim_end_matches(':').parse().ok()?;
    if digits.len() != length {
        return None;
    }
    digits.iter().map(|it| hex_byte(it)).collect()
}

fn after<'a>(label: &str, words: &'a [&'a str]) -> &'a [&'a str] {
    words.iter().position(|word| *word == label).map_or(&[], |at| &words[at + 1..])
}
