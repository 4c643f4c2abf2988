//! What every kind of port is to the bench. Each passes on what its host does as events.

use std::time::{Duration, Instant};

use anyhow::Result;
use perigee_protocol::rate;

/// A host may be this far ahead of the wire before its writes block, as they would on a real port.
const MAX_BACKLOG: Duration = Duration::from_secs(30);
/// How many writes may wait for a host that does not read. The rest are lost.
pub(super) const MAX_UNREAD: usize = 1024;

pub(super) trait Port {
    /// Where a host finds it.
    fn name(&self) -> String;

    /// Never blocks. As on a real port, what no host takes is lost.
    fn write(&mut self, bytes: &[u8]);

    /// The rate at which the host listens. A port that cannot tell follows the display.
    fn host_baud(&mut self, display_baud: u32) -> Result<u32>;
}

/// Keeps a reader from taking bytes much faster than the wire carries them.
pub(super) struct Pace {
    idle_at: Instant,
    /// There is then no wire to wait for.
    is_instant: bool,
}

impl Pace {
    pub(super) fn new(is_instant: bool) -> Self {
        Self { idle_at: Instant::now(), is_instant }
    }

    /// Counts `length` more bytes, and gives how long to rest before reading on.
    pub(super) fn count(&mut self, length: usize, baud: u32) -> Duration {
        if self.is_instant {
            return Duration::ZERO;
        }
        self.idle_at = self.idle_at.max(Instant::now()) + rate::wire_time(baud, length);
        self.backlog().saturating_sub(MAX_BACKLOG)
    }

    pub(super) fn backlog(&self) -> Duration {
        self.idle_at.saturating_duration_since(Instant::now())
    }
}
