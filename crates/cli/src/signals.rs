//! The signals that ask the command to stop.

use signal_hook::consts::signal;

#[cfg(unix)]
pub(crate) const STOP: &[i32] = &[signal::SIGINT, signal::SIGTERM, signal::SIGHUP];
#[cfg(not(unix))]
pub(crate) const STOP: &[i32] = &[signal::SIGINT, signal::SIGTERM];
