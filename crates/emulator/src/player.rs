use std::{rc::Rc, time::Duration};

use perigee_protocol::{Definition, Step, Walk};

use crate::{Display, Updater, Values, warning::Problem};

/// The steps of a script or capture, cheap to share.
pub type Steps = Rc<[Step<Vec<u8>>]>;

/// How many bytes and steps screens may take at one go. A short cycle in a long wait would
/// otherwise take hours to simulate.
const MAX_SCREEN_WORK: usize = 4 << 20;

/// Plays steps into a display as time passes, stopping at each `wait` and following the keys of
/// screens. Each step [signs](Display::sign_cells) the cells that it writes with its index.
#[derive(Clone, Debug)]
pub struct Player {
    steps: Steps,
    walk: Walk,
    updater: Updater,
}

/// What a script with screens or values comes to: the steps that happen, in order, and neither of those.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    pub steps: Vec<Step<Vec<u8>>>,
    /// For each of those, the index of the script's step that it comes from.
    pub origins: Vec<usize>,
    /// Whether the screens were stopped for doing too much.
    pub is_cut_short: bool,
}

/// What a player has just done.
enum Event {
    /// A step, and all that was sent for it.
    Performed(usize, Vec<u8>),
    Waited(Duration, usize),
    CutShort,
}

impl Player {
    pub fn new(steps: Steps) -> Self {
        Self { updater: Updater::new(&steps), steps, walk: Walk::default() }
    }

    pub const fn values(&self) -> &Values {
        &self.updater.values
    }

    /// Takes other values, and brings the cells that show them up to date. The cursor stays where it is.
    pub fn set_values(&mut self, values: Values, display: &mut Display) {
        self.updater.values = values;
        self.updater.update_in_passing(&self.steps, display);
    }

    /// Whether playing takes any time at all.
    pub fn has_waits(&self) -> bool {
        self.steps.iter().any(Step::takes_time)
    }

    /// How long until the next step or the end; `None` once it has ended.
    pub fn next_event(&self) -> Option<Duration> {
        self.walk.next_event(&self.steps).map(|(time, _)| time)
    }

    /// The first step of the screen whose keys are followed.
    pub const fn screen(&self) -> Option<usize> {
        self.walk.shown()
    }

    /// Shows the screen that this step begins, as a key would.
    pub fn show(&mut self, step: usize) {
        if let Some(Step::Define(Definition::Begin(screen))) = self.steps.get(step) {
            self.walk.show(screen);
        }
    }

    /// How far it has come. If this repeats with no key pressed, so does all that follows.
    pub const fn position(&self) -> Walk {
        self.walk
    }

    /// Performs the next step, or lets a whole `wait` pass, and returns its index.
    pub fn step(&mut self, display: &mut Display) -> Option<usize> {
        self.hear_keys(display);
        if let Some(index) = self.walk.next_due(&self.steps) {
            self.updater.perform(&self.steps, index, display);
            return Some(index);
        }
        let (wait, index) = self.walk.next_event(&self.steps)?;
        display.advance(wait);
        self.walk.pass(wait);
        Some(index)
    }

    pub fn rewind(&mut self) {
        self.walk = Walk::default();
        self.updater.rewind();
    }

    /// Lets `time` pass for the display and the steps. Returns the time left over at the end,
    /// which has not passed for the display. A screen that is shown has no end.
    pub fn advance(&mut self, display: &mut Display, time: Duration) -> Duration {
        self.play(display, Some(time), &mut |_| {})
    }

    /// Plays, in simulated time, all that would end by itself.
    pub fn finish(&mut self, display: &mut Display) {
        self.play(display, None, &mut |_| {});
    }

    /// Takes the keys that the display has sent, and returns whether one of them showed a screen.
    pub fn hear_keys(&mut self, display: &mut Display) -> bool {
        let mut is_followed = false;
        while let Some(code) = display.take_key() {
            is_followed |= self.walk.hear(code, &self.steps);
        }
        is_followed
    }

    fn play(
        &mut self,
        display: &mut Display,
        mut time: Option<Duration>,
        note: &mut dyn FnMut(Event),
    ) -> Duration {
        let mut work = 0;
        loop {
            self.hear_keys(display);
            if self.screen().is_some() {
                work += 1;
            }
            if work > MAX_SCREEN_WORK && self.screen().is_some() {
                self.walk.leave_screen();
                display.warn(Problem::ScreensCutShort);
                note(Event::CutShort);
            }
            if let Some(index) = self.walk.next_due(&self.steps) {
                let sent = self.updater.perform(&self.steps, index, display);
                if self.steps[index].concerns_screens() {
                    work += sent.len();
                }
                note(Event::Performed(index, sent));
                continue;
            }
            let (due, wait) = match (self.walk.next_event(&self.steps), time) {
                (_, Some(Duration::ZERO)) => return Duration::ZERO,
                (_, None) if self.walk.has_settled(&self.steps) => return Duration::ZERO,
                (Some(event), _) => event,
                (None, Some(time)) if self.screen().is_some() => (time, 0),
                (None, time) => return time.unwrap_or_default(),
            };
            // A screen answers a key at the moment that it counts.
            let key = display.next_event().filter(|_| self.screen().is_some());
            let passed = due.min(key.unwrap_or(due)).min(time.unwrap_or(due));
            display.advance(passed);
            self.walk.pass(passed);
            time = time.map(|time| time - passed);
            note(Event::Waited(passed, wait));
        }
    }
}

impl Run {
    /// Plays `steps` on `display` to find out, since its keymap decides what a `press` sends.
    pub fn of(steps: &Steps, mut display: Display) -> Self {
        Self::on(steps, &mut display)
    }

    /// The same, and leaves `display` at their end. It then has the warnings about what could not be
    /// sent, which the run's own steps would not draw.
    pub fn on(steps: &Steps, display: &mut Display) -> Self {
        let mut run = Self::default();
        Player::new(steps.clone()).play(display, None, &mut |event| match event {
            Event::Performed(index, sent) => {
                if !sent.is_empty() {
                    run.push(Step::Send(sent), index);
                }
                if !steps[index].needs_playing() && steps[index].sent().is_none() {
                    run.push(steps[index].clone(), index);
                }
            }
            Event::Waited(time, index) => match run.steps.last_mut() {
                Some(Step::Wait(earlier)) if run.origins.last() == Some(&index) => *earlier += time,
                _ => run.push(Step::Wait(time), index),
            },
            Event::CutShort => run.is_cut_short = true,
        });
        run
    }

    fn push(&mut self, step: Step<Vec<u8>>, origin: usize) {
        self.steps.push(step);
        self.origins.push(origin);
    }
}
