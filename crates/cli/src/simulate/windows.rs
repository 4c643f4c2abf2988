//! What stands for `unix.rs` on Windows.

use std::{path::Path, sync::mpsc::Sender};

use anyhow::{Result, bail};

use super::{
    Event,
    port::{Pace, Port},
};

pub(super) fn open_link(_: &Path, _: u32, _: Pace, _: Sender<Event>) -> Result<Box<dyn Port>> {
    bail!(
        "--link needs a pseudo-terminal, and Windows has none. Use `perigee simulate` with \
         --listen rfc2217://127.0.0.1:7000, or with --port and one end of a virtual pair of COM ports"
    )
}

/// A console has no background jobs.
pub(super) fn is_foreground() -> bool {
    true
}
