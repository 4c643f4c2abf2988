//! Where `perigee send` gets a script's values: from this computer, and from lines of text.

mod lines;
mod sources;

use std::{
    mem,
    path::Path,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use perigee_emulator::Values;
use perigee_protocol::Step;

use sources::Sources;

/// How long the first drawing waits: for rates to be measured, and for the first lines.
const WARM_UP: Duration = Duration::from_millis(250);
/// So that a flood of bad lines does not become a flood in a log.
const MAX_WARNINGS_A_SECOND: usize = 10;

pub(crate) struct Feed {
    latest: Shared,
    sources: Sources,
    warned_at: Option<Instant>,
}

/// Lines are applied as they come, so a flood of them takes no memory.
#[derive(Clone)]
struct Shared(Arc<Mutex<Latest>>);

#[derive(Default)]
struct Latest {
    values: Values,
    is_new: bool,
    expects_lines: bool,
    warnings: Vec<String>,
    untold_warnings: u64,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Latest> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Latest {
    fn has_sources(&self) -> bool {
        self.values.all().iter().any(|value| value.source.is_some())
    }

    fn warn(&mut self, warning: String) {
        if self.warnings.len() < MAX_WARNINGS_A_SECOND {
            self.warnings.push(warning);
        } else {
            self.untold_warnings += 1;
        }
    }
}

impl Feed {
    /// `lines` is the path of `--values`.
    pub(crate) fn start(steps: &[Step<Vec<u8>>], lines: Option<&Path>) -> Result<Self> {
        let values = Values::of(steps);
        ensure!(
            lines.is_none() || !values.all().is_empty(),
            "--values needs a script with values; declare one with a line such as `value level 0..100 = 58`"
        );
        let sources = Sources::new(&values);
        let first =
            Latest { values, is_new: true, expects_lines: lines.is_some(), ..Latest::default() };
        let is_live = first.expects_lines || first.has_sources();
        let latest = Shared(Arc::new(first.into()));
        if let Some(path) = lines {
            lines::follow(path, latest.clone())?;
        }
        if is_live {
            thread::sleep(WARM_UP);
        }
        Ok(Self { latest, sources, warned_at: None })
    }

    /// The values, if any may have changed since the last call.
    pub(crate) fn news(&mut self) -> Option<Values> {
        let mut latest = self.latest.lock();
        if latest.has_sources() && self.sources.refresh_if_due() {
            latest.values.fill(|source| Some(self.sources.read(source)));
            latest.is_new = true;
        }
        mem::take(&mut latest.is_new).then(|| latest.values.clone())
    }

    /// What has gone wrong since the last call that returned any, a second ago or more.
    pub(crate) fn warnings(&mut self) -> Vec<String> {
        if self.warned_at.is_some_and(|time| time.elapsed() < Duration::from_secs(1)) {
            return Vec::new();
        }
        let warnings = self.last_warnings();
        self.warned_at = (!warnings.is_empty()).then(Instant::now);
        warnings
    }

    pub(crate) fn last_warnings(&mut self) -> Vec<String> {
        let mut latest = self.latest.lock();
        let mut warnings = self.sources.take_warnings();
        warnings.append(&mut latest.warnings);
        if latest.untold_warnings > 0 {
            warnings.push(format!("and {} more", mem::take(&mut latest.untold_warnings)));
        }
        warnings
    }

    /// Whether there will be no more news.
    pub(crate) fn has_ended(&self) -> bool {
        let latest = self.latest.lock();
        !latest.is_new && !latest.expects_lines && !latest.has_sources()
    }
}
