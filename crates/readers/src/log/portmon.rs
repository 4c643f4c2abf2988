//! Sysinternals' Portmon.

use super::{Tool, hex_byte, lines, time};
use crate::{
    syntax::Parsed,
    traffic::{Role, Traffic},
};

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
            // A log file has each result on a line of its own, under its request's number.
            match (&*words, last_write) {
                ([number, _, result, ..], Some(write))
                    if *number == write && *result != "SUCCESS" =>
                {
                    return Err(line.fault(&"this write failed, so it is not known what it sent"));
                }
                ([number, _, "SUCCESS" | "TIMEOUT" | "CANCELLED" | "INVALID", ..], _)
                    if time(number).is_some() =>
                {
                    continue;
                }
                _ => return Err(line.is_not_from(Tool::Portmon)),
            }
        };
        let port = traffic.port(words.get(request + 1).unwrap_or(&""), Role::Serial);
        let after = |label: &str| {
            words.iter().position(|word| *word == label).map_or(&[][..], |at| &words[at + 1..])
        };
        if let ("IOCTL_SERIAL_SET_BAUD_RATE", Some(Ok(baud @ 50..))) =
            (words[request], after("Rate:").first().map(|it| it.parse()))
        {
            traffic.set_baud(port, baud, line.start);
        } else if matches!(words[request], "IRP_MJ_WRITE" | "VCOMM_WriteComm") {
            if !matches!(words.get(request + 2), Some(&"SUCCESS" | &"Length")) {
                return Err(line.fault(&"this write failed, so it is not known what it sent"));
            }
            let (length, digits) =
                after("Length").split_first().ok_or_else(|| line.fault(&NOT_WHOLE))?;
            let bytes: Option<Vec<u8>> = digits.iter().map(|it| hex_byte(it)).collect();
            let bytes = bytes
                .filter(|it| length.trim_end_matches(':').parse() == Ok(it.len()))
                .ok_or_else(|| line.fault(&NOT_WHOLE))?;
            // Without Clock Time, the column says how long the request took.
            words
                .get(1)
                .filter(|it| it.contains(':'))
                .and_then(|it| time(it))
                .into_iter()
                .for_each(|stamp| traffic.reach(stamp, line.start));
            traffic.send(port, bytes, line.start);
            last_write = Some(words[0]);
        }
    }
    Ok(())
}
