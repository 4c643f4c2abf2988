//! What tools print as they watch a port. Each reader keeps the timing, and tells what was sent to
//! the display from what came back.

mod monitor;
mod portmon;
mod saleae;
mod sigrok;
mod socat;
mod spy;
mod strace;

use std::{fmt::Display, time::Duration};

use super::{Radix, traffic::Traffic};
use crate::syntax::{Fault, Parsed, hex_pair, millionths};

/// How far down a log's first telling line can be.
const MAX_HEADING_LINES: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    Strace,
    Socat,
    Spy,
    Portmon,
    Saleae,
    Sigrok,
    Monitor,
}

/// A line that is not blank, without the space around it.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    start: usize,
}

impl Tool {
    pub(super) fn of(text: &str) -> Option<Self> {
        let mut heading = lines(text).take(MAX_HEADING_LINES).map(|line| line.text);
        let first = heading.clone().next()?;
        if let Some(tool) = heading.find_map(Self::that_prints) {
            Some(tool)
        } else if saleae::is_heading(first) {
            Some(Self::Saleae)
        } else if monitor::is_line(first) {
            Some(Self::Monitor)
        } else {
            None
        }
    }

    /// Among the tools that one line proves.
    fn that_prints(line: &str) -> Option<Self> {
        if strace::is_line(line) {
            Some(Self::Strace)
        } else if socat::is_line(line) {
            Some(Self::Socat)
        } else if spy::is_line(line) {
            Some(Self::Spy)
        } else if portmon::is_line(line) {
            Some(Self::Portmon)
        } else if sigrok::is_line(line) {
            Some(Self::Sigrok)
        } else {
            None
        }
    }

    pub(super) fn read(self, text: &str, radix: Option<Radix>) -> Parsed<Traffic> {
        let mut traffic = Traffic::default();
        match self {
            Self::Strace => strace::read(text, &mut traffic),
            Self::Socat => socat::read(text, &mut traffic),
            Self::Spy => spy::read(text, &mut traffic),
            Self::Portmon => portmon::read(text, &mut traffic),
            Self::Saleae => saleae::read(text, radix, &mut traffic),
            Self::Sigrok => sigrok::read(text, radix, &mut traffic),
            Self::Monitor => monitor::read(text, radix, &mut traffic),
        }?;
        if traffic.is_silent() {
            return Err(Fault::at(
                0,
                "this log shows nothing being sent; paste the part in which the program writes",
            ));
        }
        traffic.lead_notes_with(format!("it is from {}", self.name()));
        Ok(traffic)
    }

    const fn name(self) -> &'static str {
        match self {
            Self::Strace => "strace",
            Self::Socat => "socat",
            Self::Spy => "pyserial's spy",
            Self::Portmon => "Portmon",
            Self::Saleae => "Saleae Logic",
            Self::Sigrok => "sigrok",
            Self::Monitor => "a serial monitor",
        }
    }
}

impl Line<'_> {
    fn fault(&self, message: impl Display) -> Fault {
        Fault::new(self.start..self.start + self.text.len(), message)
    }

    fn is_not_from(&self, tool: Tool) -> Fault {
        self.fault(format_args!(
            "this line is not as {} prints it; take it out if it holds no bytes",
            tool.name()
        ))
    }
}

/// A command after a prompt is left out, since people paste it with its output.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let all = text.split_inclusive('\n').scan(0, |start, line| {
        *start += line.len();
        Some(Line { text: line.trim(), start: *start - line.trim_start().len() })
    });
    all.filter(|line| !line.text.is_empty() && !line.text.starts_with("$ "))
}

/// `12.5` or `10:15:02.114`.
fn time(text: &str) -> Option<Duration> {
    let micros = text
        .split(':')
        .try_fold(0_u64, |sum, part| sum.checked_mul(60)?.checked_add(millionths(part)?));
    micros.map(Duration::from_micros)
}

fn hex_byte(text: &str) -> Option<u8> {
    hex_pair(text.as_bytes())
}

/// The bytes in a row of hex, which a wide gap parts from the same bytes as characters.
fn hex_row(text: &str) -> impl Iterator<Item = u8> {
    text.split("   ").next().unwrap_or_default().split_whitespace().map_while(hex_byte)
}
