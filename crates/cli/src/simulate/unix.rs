//! What only Linux and macOS have. `windows.rs` has the same functions.

mod hosts;
mod pty;

use std::{io, path::Path, sync::mpsc::Sender};

use anyhow::Result;

use super::{
    Event,
    port::{Pace, Port},
};

pub(super) fn open_link(
    link: &Path,
    baud: u32,
    pace: Pace,
    events: Sender<Event>,
) -> Result<Box<dyn Port>> {
    Ok(Box::new(pty::Pty::open(link, baud, pace, events)?))
}

/// A background job would be stopped for touching the terminal.
pub(super) fn is_foreground() -> bool {
    rustix::termios::tcgetpgrp(io::stdin()).is_ok_and(|group| group == rustix::process::getpgrp())
}
