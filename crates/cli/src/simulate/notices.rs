//! Warnings about the host and the port, of which the display knows nothing.

use crate::output;

/// Older ones are forgotten, so that a host that keeps failing cannot fill the memory.
const MAX_KEPT: usize = 100;

/// When they go to standard error.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Telling {
    AtOnce,
    AtTheEnd,
}

pub(super) struct Notices {
    telling: Telling,
    kept: Vec<String>,
}

impl Notices {
    pub(super) fn new(telling: Telling) -> Self {
        Self { telling, kept: Vec::new() }
    }

    /// One that repeats is told only once.
    pub(super) fn add(&mut self, notice: String) {
        if self.kept.contains(&notice) {
            return;
        }
        if self.telling == Telling::AtOnce {
            tell(&notice);
        }
        if self.kept.len() == MAX_KEPT {
            self.kept.remove(0);
        }
        self.kept.push(notice);
    }

    pub(super) fn latest(&self, count: usize) -> &[String] {
        &self.kept[self.kept.len().saturating_sub(count)..]
    }

    pub(super) fn finish(&self) {
        if self.telling == Telling::AtTheEnd {
            for notice in &self.kept {
                tell(notice);
            }
        }
    }
}

fn tell(notice: &str) {
    output::remark(format_args!("warning: {notice}"));
}
