use std::{collections::VecDeque, fmt, time::Duration};

use perigee_protocol::Hex;

const MAX_LINES: usize = 5000;
const MAX_BYTES_IN_A_LINE: usize = 32;

/// The latest bytes exchanged with a display, as text for a bug report.
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    lines: VecDeque<String>,
    dropped: u64,
}

impl Transcript {
    pub(crate) fn note(&mut self, time: Duration, what: fmt::Arguments) {
        if self.lines.len() == MAX_LINES {
            self.lines.pop_front();
            self.dropped += 1;
        }
        self.lines.push_back(format!("{:4}.{:03} {what}", time.as_secs(), time.subsec_millis()));
    }

    pub(crate) fn bytes(&mut self, time: Duration, arrow: char, bytes: &[u8]) {
        for chunk in bytes.chunks(MAX_BYTES_IN_A_LINE) {
            self.note(time, format_args!("{arrow} {}", Hex(chunk)));
        }
    }
}

impl fmt::Display for Transcript {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "perigee-log/1\nSeconds, then > for bytes to the display and < for bytes from it."
        )?;
        if self.dropped > 0 {
            writeln!(f, "{} earlier lines were dropped.", self.dropped)?;
        }
        self.lines.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}
