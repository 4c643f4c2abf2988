use core::time::Duration;

use crate::{Definition, Screen, Step};

/// Says whose turn it is among a script's steps, as time passes and keys arrive. The simulator and
/// the sender to a real display both follow one.
///
/// The steps outside screens run in order. A `show` among them lasts until its screen's steps are
/// done, unless those go round for ever; then the two run side by side, as they do after a key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Walk {
    main: Strand,
    /// The screen whose keys are followed, by its first step.
    shown: Option<usize>,
    /// That screen's steps, while some are left.
    screen: Option<Strand>,
    goes_round: bool,
    /// Whether a `show` outside the screens led here, and not a key.
    is_awaited: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Strand {
    next: usize,
    /// What is left of the `wait` before `next`.
    waiting: Duration,
}

impl Walk {
    /// A walk that leaves out the steps before this one.
    pub fn starting_at(step: usize) -> Self {
        Self { main: Strand { next: step, waiting: Duration::ZERO }, ..Self::default() }
    }

    /// The next step that is due now, by its index. Waits are kept here, and never returned.
    pub fn next_due<Bytes>(&mut self, steps: &[Step<Bytes>]) -> Option<usize> {
        loop {
            if let Some(strand) = self.screen.as_mut().filter(|it| it.waiting.is_zero()) {
                let index = strand.next;
                strand.next += 1;
                match steps.get(index) {
                    Some(Step::Define(Definition::Wait(time))) => {
                        strand.waiting = *time;
                        continue;
                    }
                    Some(Step::Define(Definition::Show(screen))) => self.enter(screen),
                    Some(Step::Define(
                        Definition::Send(_) | Definition::Draw(_) | Definition::OnKey { .. },
                    )) => {}
                    _ => {
                        self.screen = None;
                        continue;
                    }
                }
                return Some(index);
            }
            let index = self.main.next;
            let step = steps.get(index).filter(|_| self.main_due() == Some(Duration::ZERO))?;
            self.main.next += 1;
            match step {
                Step::Wait(time) => self.main.waiting = *time,
                Step::Define(_) => {}
                Step::Show(screen) => {
                    self.enter(screen);
                    self.is_awaited = true;
                    return Some(index);
                }
                _ => return Some(index),
            }
        }
    }

    /// How long until a step is due or a wait ends, and which step that wait is.
    pub fn next_event<Bytes>(&self, steps: &[Step<Bytes>]) -> Option<(Duration, usize)> {
        let main = self.main_due().filter(|_| !self.has_main_ended(steps)).map(|_| self.main);
        let soonest = match (main, self.screen) {
            (Some(main), Some(screen)) if main.waiting < screen.waiting => main,
            (main, screen) => screen.or(main)?,
        };
        Some((soonest.waiting, soonest.next.saturating_sub(1)))
    }

    /// Lets time pass, which should not go beyond the [`next_event`](Self::next_event).
    pub fn pass(&mut self, time: Duration) {
        for strand in [Some(&mut self.main), self.screen.as_mut()].into_iter().flatten() {
            strand.waiting = strand.waiting.saturating_sub(time);
        }
    }

    /// The display has sent a key's code. Returns whether the screen follows it.
    pub fn hear<Bytes>(&mut self, heard: u8, steps: &[Step<Bytes>]) -> bool {
        for step in self.shown.and_then(|start| steps.get(start + 1..)).unwrap_or_default() {
            match step {
                Step::Define(Definition::OnKey { code, show }) if *code == heard => {
                    self.show(show);
                    return true;
                }
                Step::Define(Definition::End) => break,
                _ => {}
            }
        }
        false
    }

    /// Shows a screen as a key would.
    pub fn show<Bytes>(&mut self, screen: &Screen<Bytes>) {
        self.enter(screen);
        self.is_awaited = false;
    }

    /// Runs and follows no screen until another is shown.
    pub fn leave_screen(&mut self) {
        self.shown = None;
        self.screen = None;
    }

    /// The first step of the screen whose keys are followed.
    pub const fn shown(&self) -> Option<usize> {
        self.shown
    }

    /// Whether all that would end by itself has ended.
    pub fn has_settled<Bytes>(&self, steps: &[Step<Bytes>]) -> bool {
        self.has_main_ended(steps) && !self.is_screen_finishing()
    }

    fn enter<Bytes>(&mut self, screen: &Screen<Bytes>) {
        self.shown = Some(screen.start);
        self.screen = Some(Strand { next: screen.start + 1, waiting: Duration::ZERO });
        self.goes_round = screen.goes_round;
    }

    /// `None` while a screen holds the main steps up.
    fn main_due(&self) -> Option<Duration> {
        (!self.is_awaited || !self.is_screen_finishing()).then_some(self.main.waiting)
    }

    fn has_main_ended<Bytes>(&self, steps: &[Step<Bytes>]) -> bool {
        self.main.next >= steps.len() && self.main.waiting.is_zero()
    }

    const fn is_screen_finishing(&self) -> bool {
        self.screen.is_some() && !self.goes_round
    }
}
