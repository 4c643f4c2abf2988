use std::{fs::File, io::Write, path::Path, time::Duration};

use anyhow::{Context, Result, ensure};
use perigee_emulator::Line;
use perigee_protocol::{Model, Step};
use perigee_script::{CAPTURE_FORMAT, Listing};

/// Shorter silences are only the wire's own pace.
const PAUSE: Duration = Duration::from_millis(15);

/// Writes what a display hears as a capture: a script, with the pauses as waits.
pub(super) struct Recorder {
    file: File,
    listing: Listing,
    /// How much time the waits so far add up to.
    recorded: Duration,
    last_heard: Duration,
}

impl Recorder {
    pub(super) fn create(path: &Path, model: &'static Model) -> Result<Self> {
        let is_taken = path.metadata().is_ok_and(|found| found.len() > 0);
        ensure!(
            !is_taken,
            "{} already exists; choose another --record, or remove it",
            path.display()
        );
        let mut file =
            File::create(path).with_context(|| format!("cannot create {}", path.display()))?;
        writeln!(file, "format {CAPTURE_FORMAT}\nmodel {}", model.name)?;
        Ok(Self {
            file,
            listing: Listing::new(model),
            recorded: Duration::ZERO,
            last_heard: Duration::ZERO,
        })
    }

    pub(super) fn heard(&mut self, line: &Line) -> Result<()> {
        if line.heard().is_empty() {
            return Ok(());
        }
        let last_heard = std::mem::replace(&mut self.last_heard, line.now());
        if line.now() - last_heard >= PAUSE {
            self.catch_up(line.now())?;
        }
        self.write(&Step::Send(line.heard().to_vec()))
    }

    pub(super) fn step(&mut self, step: &Step<Vec<u8>>, line: &Line) -> Result<()> {
        self.catch_up(line.now())?;
        self.write(step)
    }

    pub(super) fn finish(mut self) -> Result<()> {
        let mut text = String::new();
        self.listing.flush(&mut text);
        self.append(&text)
    }

    fn catch_up(&mut self, now: Duration) -> Result<()> {
        let wait = Duration::from_millis((now - self.recorded).as_millis().try_into()?);
        self.recorded += wait;
        if wait.is_zero() { Ok(()) } else { self.write(&Step::Wait(wait)) }
    }

    fn write(&mut self, step: &Step<Vec<u8>>) -> Result<()> {
        let mut text = String::new();
        self.listing.push(step, &mut text);
        self.append(&text)
    }

    fn append(&mut self, text: &str) -> Result<()> {
        self.file.write_all(text.as_bytes()).context("cannot write the capture")
    }
}
