//! What the display gets, line by line, and the mistakes that show on the way.

use std::time::Duration;

use perigee_protocol::{Decoder, Model, Step, Token};

use crate::{
    Form,
    syntax::{Fault, MAX_DURATION, Parsed},
    traffic::{Event, Heard, Traffic, When},
};

/// What a text sends to the display.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transcript {
    pub form: Form,
    pub steps: Vec<Step<Vec<u8>>>,
    /// The line that each step is on, counted from 1.
    pub lines: Vec<usize>,
    /// What was taken for granted: the language or tool, and which port is the display's.
    pub notes: Vec<String>,
    /// Mistakes that show in the text, and not in its bytes.
    pub warnings: Vec<Remark>,
}

/// A warning about one line of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

impl Transcript {
    pub(crate) fn of(
        traffic: Traffic,
        form: Form,
        text: &str,
        model: &'static Model,
    ) -> Parsed<Self> {
        let Heard { events, notes } = traffic.heard_by_display(model)?;
        let line_ends = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at));
        let mut transcript =
            Self { form, steps: Vec::new(), lines: Vec::new(), notes, warnings: Vec::new() };
        let mut decoder = Decoder::new(model);
        let mut waited = Duration::ZERO;
        // The control codes that have just come outside any command.
        let mut rows = Vec::new();
        for (at, event) in events {
            let line = line_ends.partition_point(|&end| end < at) + 1;
            match event {
                Event::Wait(time) => {
                    waited = waited.saturating_add(time);
                    if waited > MAX_DURATION {
                        return Err(Fault::at(at, "this waits for more than 30 days in all"));
                    }
                    transcript.append(Step::Wait(time), line);
                }
                Event::Step(_, step) => {
                    for &byte in bytes_of(&step) {
                        match decoder.push(byte) {
                            Some(Token::Text(row @ ..32)) if form == Form::Code => rows.push(row),
                            _ => rows.clear(),
                        }
                        if rows.len() == 8 && transcript.warnings.is_empty() {
                            transcript.warnings.extend(loose_glyph(&rows, line));
                        }
                    }
                    transcript.append(step, line);
                }
                Event::Withdrawn => {}
                Event::Warning(_, when, message) => {
                    let applies = when == When::Always || !decoder.pending().is_empty();
                    if applies && !transcript.warnings.iter().any(|it| it.message == message) {
                        transcript.warnings.push(Remark { line, message });
                    }
                }
            }
        }
        transcript.warn_if_only_glyphs();
        Ok(transcript)
    }

    /// What one line sends on the serial line stays one step.
    fn append(&mut self, step: Step<Vec<u8>>, line: usize) {
        match (self.steps.last_mut(), step) {
            (Some(Step::Send(earlier)), Step::Send(bytes)) if self.lines.last() == Some(&line) => {
                earlier.extend(bytes)
            }
            (_, step) => {
                self.steps.push(step);
                self.lines.push(line);
            }
        }
    }

    fn warn_if_only_glyphs(&mut self) {
        if self.warnings.is_empty()
            && let Some(&line) = self.lines.first()
        {
            let sent = Vec::from_iter(self.steps.iter().filter_map(Step::sent).flatten().copied());
            self.warnings.extend(loose_glyph(&sent, line));
        }
    }
}

/// What a step sends, on the serial line or over I2C.
fn bytes_of(step: &Step<Vec<u8>>) -> &[u8] {
    match step {
        Step::Send(bytes) | Step::I2cWrite { bytes, .. } => bytes,
        _ => &[],
    }
}

/// The warning for a glyph's rows that are sent with no command before them.
fn loose_glyph(bytes: &[u8], line: usize) -> Option<Remark> {
    let (rows, _) = bytes.split_first_chunk::<8>().filter(|_| bytes.len().is_multiple_of(8))?;
    // Glyphs are shown, and lines are ended, with codes below 14.
    let is_glyph =
        bytes.iter().all(|&it| it < 32) && rows.iter().any(|it| matches!(it, 9 | 11 | 14..));
    is_glyph.then(|| {
        let rows = rows.map(|row| row.to_string()).join(" ");
        let message = format!("These look like a glyph's rows, which print as junk with no command before them. Send FE 4E and a slot first, as `glyph 0 {rows}` does");
        Remark { line, message }
    })
}
