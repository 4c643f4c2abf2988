//! The progress bar, and a Ctrl+C that stops only between commands.

use std::{
    cell::{Cell, RefCell},
    io,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
};

use indicatif::{ProgressBar, ProgressStyle};
use perigee_flasher::{Course, Progress, Stage};
use signal_hook::{consts::SIGTERM, flag};

use crate::signals;

pub(super) const INTERRUPTED: u8 = 130;

pub(super) struct Watcher {
    bar: RefCell<ProgressBar>,
    /// While the port is idle, as it is at a question, a signal ends the process at once.
    is_idle: Arc<AtomicBool>,
    holds_signals: Cell<bool>,
    is_cancelled: Arc<AtomicBool>,
    is_terminated: Arc<AtomicBool>,
    pub(super) replies: RefCell<Vec<u8>>,
}

impl Watcher {
    pub(super) fn new() -> io::Result<Self> {
        let is_idle = Arc::new(AtomicBool::new(true));
        let is_cancelled = Arc::default();
        let is_terminated = Arc::default();
        flag::register(SIGTERM, Arc::clone(&is_terminated))?;
        for &signal in signals::STOP {
            flag::register_conditional_shutdown(signal, INTERRUPTED.into(), Arc::clone(&is_idle))?;
            flag::register(signal, Arc::clone(&is_cancelled))?;
        }
        Ok(Self {
            bar: ProgressBar::hidden().into(),
            is_idle,
            holds_signals: Cell::new(false),
            is_cancelled,
            is_terminated,
            replies: RefCell::default(),
        })
    }

    /// From now on a signal only asks to stop.
    pub(super) fn hold_signals(&self) {
        self.holds_signals.set(true);
        self.is_idle.store(false, SeqCst);
    }

    /// Whether it was SIGTERM that asked.
    pub(super) fn is_terminated(&self) -> bool {
        self.is_terminated.load(SeqCst)
    }
}

impl Progress for Watcher {
    fn moved_on(&self, course: &Course) {
        self.is_idle.store(!course.is_busy() && !self.holds_signals.get(), SeqCst);
        self.bar.borrow().finish_and_clear();
        let (bar, template) = match course.stage() {
            Stage::Writing(plan) => {
                (ProgressBar::new(plan.steps().len() as u64), "{bar:30} {pos}/{len} {msg}")
            }
            _ if course.is_busy() => (ProgressBar::no_length(), "{msg}"),
            _ => return,
        };
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style()));
        bar.set_message(course.to_string());
        self.bar.replace(bar);
    }

    fn trying(&self, baud: u32) {
        self.bar.borrow().set_message(format!("Looking for a display at {baud} baud…"));
    }

    fn finished(&self, steps: usize) {
        self.bar.borrow().set_position(steps as u64);
    }

    fn received(&self, bytes: &[u8]) {
        self.replies.borrow_mut().extend(bytes);
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(SeqCst)
    }
}
