//! The keys that `send` prints. A reader that stops reading must not stop the display.

use std::{
    sync::mpsc::{self, SyncSender, TrySendError},
    thread::{self, JoinHandle},
};

use crate::output::{self, remark};

/// How many keys may wait for their reader.
const MAX_WAITING: usize = 256;

pub(super) struct KeyLines {
    sender: SyncSender<String>,
    printer: JoinHandle<anyhow::Result<()>>,
}

impl KeyLines {
    pub(super) fn start() -> Self {
        let (sender, lines) = mpsc::sync_channel::<String>(MAX_WAITING);
        let print_all = move || lines.iter().try_for_each(|line| output::print(line.as_bytes()));
        Self { sender, printer: thread::spawn(print_all) }
    }

    pub(super) fn print(&self, key: &str) {
        if let Err(TrySendError::Full(_)) = self.sender.try_send(format!("{key}\n")) {
            remark(format_args!(
                "warning: key {key} is dropped, as standard output is not being read"
            ));
        }
    }

    pub(super) fn has_lost_its_reader(&self) -> bool {
        self.printer.is_finished()
    }
}
