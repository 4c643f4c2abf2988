//! The annotations of sigrok's and PulseView's UART decoder.

use super::{
    Tool, lines,
    monitor::{Entry, numbers, send},
};
use crate::{
    Radix,
    syntax::Parsed,
    traffic::{Role, Traffic},
};

pub(super) fn is_line(line: &str) -> bool {
    annotation(line).is_some() || line.contains("i2c-1: ")
}

pub(super) fn read(text: &str, radix: Option<Radix>, traffic: &mut Traffic) -> Parsed<()> {
    let has_bits = text.contains("Start bit");
    let mut entries = Vec::new();
    for line in lines(text) {
        if line.text.contains("i2c-1: ") {
            return Err(line.fault(
                "only the UART decoder is read; copy the data bytes alone, and paste those",
            ));
        }
        let (row, value) = annotation(line.text).ok_or_else(|| line.is_not_from(Tool::Sigrok))?;
        if value == "Frame error" {
            return Err(line.fault("a frame error means that the host sends at another rate than the decoder's; measure the shortest pulse, and set both it and the display to that rate"));
        }
        let is_frame = ["Start bit", "Stop bit", "Parity bit"].contains(&value)
            || has_bits && matches!(value, "0" | "1");
        if !is_frame && !row.to_ascii_lowercase().contains("bits") {
            let port = traffic.port(row, Role::Serial);
            entries.push(Entry {
                stamp: None,
                port,
                words: numbers(text, line, value.len(), Tool::Sigrok)?,
            });
        }
    }
    send(&entries, radix, traffic)
}

/// The row and the value in `uart-1: FE` or `120-180 UART: RX data: FE`.
fn annotation(line: &str) -> Option<(&str, &str)> {
    let rest = line.trim_start_matches(|it: char| it.is_ascii_digit() || it == '-' || it == ' ');
    rest.rsplit_once(": ").filter(|_| rest.starts_with("uart-") || rest.starts_with("UART:"))
}
