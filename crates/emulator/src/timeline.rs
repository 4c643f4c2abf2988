use std::ops::Range;

use perigee_protocol::{Model, PREFIX, Step};

use crate::{Display, Steps, Warning};

/// Seeking replays at most this many rows.
const ROWS_PER_CHECKPOINT: usize = 2048;
const MAX_TEXT_IN_A_ROW: usize = 40;
const MAX_WARNED_ROWS: usize = 10_000;

/// Steps cut into rows (a command, a run of text, or any other step), with the display's state at
/// each of them. Only checkpoints are stored, so a long capture costs little memory.
#[derive(Debug)]
pub struct Timeline {
    steps: Steps,
    checkpoints: Vec<Replay>,
    rows: usize,
    warned_rows: Vec<usize>,
}

/// One row of a [`Timeline`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// How many bytes came before it.
    pub offset: u64,
    /// Which of the timeline's steps it begins in.
    pub origin: usize,
    /// A command that another step interrupts has two rows, and the second holds all of it.
    pub step: Step<Vec<u8>>,
    /// What came back, on the serial line or from an I2C read.
    pub reply: Vec<u8>,
    pub warnings: Vec<Warning>,
    /// The display's rate as the row began.
    pub baud: Option<u32>,
}

/// A display, part of the way through the steps.
#[derive(Clone, Debug)]
struct Replay {
    display: Display,
    step: usize,
    byte: usize,
    row: usize,
}

impl Timeline {
    /// Runs all the steps once, starting from `display`.
    pub fn new(mut display: Display, steps: Steps) -> Self {
        display.clear_logs();
        let mut replay = Replay { display, step: 0, byte: 0, row: 0 };
        let mut checkpoints = Vec::new();
        let mut warned_rows = Vec::new();
        let mut rows = 0;
        loop {
            if rows % ROWS_PER_CHECKPOINT == 0 {
                replay.display.clear_logs();
                checkpoints.push(replay.clone());
            }
            if !replay.next_row(&steps, |_| {}) {
                return Self { steps, checkpoints, rows, warned_rows };
            }
            let warned =
                !replay.display.warnings().items().is_empty() || replay.cut_short(&steps).is_some();
            if warned && warned_rows.len() < MAX_WARNED_ROWS {
                warned_rows.push(rows);
            }
            rows += 1;
        }
    }

    pub fn model(&self) -> &'static Model {
        self.checkpoints[0].display.model()
    }

    pub fn len(&self) -> usize {
        self.rows
    }

    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// The first ten thousand rows that have warnings, in order.
    pub fn warned_rows(&self) -> &[usize] {
        &self.warned_rows
    }

    /// The display once that many rows have happened. Each row has [signed](Display::sign_cells) its cells.
    pub fn after(&self, rows: usize) -> Display {
        self.seek(rows).display
    }

    /// The rows in `range`, as far as they exist.
    pub fn rows(&self, range: Range<usize>) -> impl Iterator<Item = Row> {
        let mut replay = self.seek(range.start);
        range.map_while(move |_| {
            let first = self.steps.get(replay.step)?;
            let baud = replay.display.baud();
            let origin = replay.step;
            let mut bytes = replay.display.pending().to_vec();
            let offset = replay.display.offset() - bytes.len() as u64;
            replay.next_row(&self.steps, |fed| bytes.extend(fed));
            let display = &replay.display;
            Some(Row {
                offset,
                origin,
                step: if let Step::Send(_) = first { Step::Send(bytes) } else { first.clone() },
                reply: [display.replies().items(), display.i2c_reads().items()].concat(),
                warnings: display
                    .warnings()
                    .items()
                    .iter()
                    .copied()
                    .chain(replay.cut_short(&self.steps))
                    .collect(),
                baud,
            })
        })
    }

    fn seek(&self, rows: usize) -> Replay {
        let rows = rows.min(self.rows);
        let mut replay = self.checkpoints[rows / ROWS_PER_CHECKPOINT].clone();
        for _ in 0..rows % ROWS_PER_CHECKPOINT {
            replay.next_row(&self.steps, |_| {});
        }
        replay
    }
}

impl Replay {
    /// Performs one row, showing `fed` its bytes; afterwards the display's logs hold only what that
    /// row caused. Returns false at the end.
    fn next_row(&mut self, steps: &[Step<Vec<u8>>], mut fed: impl FnMut(&[u8])) -> bool {
        let Some(step) = steps.get(self.step) else { return false };
        self.display.clear_logs();
        self.display.sign_cells(self.row);
        self.row += 1;
        if !matches!(step, Step::Send(_)) {
            self.display.apply(step);
            self.step += 1;
            return true;
        }
        while let Some(Step::Send(bytes)) = steps.get(self.step) {
            let rest = &bytes[self.byte..];
            let text = rest.iter().take(MAX_TEXT_IN_A_ROW).take_while(|&&byte| byte != PREFIX);
            let length = if self.display.pending().is_empty() { text.count().max(1) } else { 1 };
            let piece = &rest[..length.min(rest.len())];
            self.display.write(piece);
            fed(piece);
            self.byte += piece.len();
            if self.byte == bytes.len() {
                (self.step, self.byte) = (self.step + 1, 0);
            }
            if self.display.pending().is_empty() {
                break;
            }
        }
        true
    }

    fn cut_short(&self, steps: &[Step<Vec<u8>>]) -> Option<Warning> {
        if self.step == steps.len() { self.display.unfinished() } else { None }
    }
}
