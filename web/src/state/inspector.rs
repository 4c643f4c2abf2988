//! Which moment of the input is being looked at.

use std::{rc::Rc, time::Duration};

use perigee_browser::clock;
use perigee_emulator::{Display, Row, Steps, Timeline};
use perigee_protocol::{Step, rate};

use super::work::Work;
use crate::store;

pub(crate) const VISIBLE_ROWS: usize = 12;
const FRAME: Duration = Duration::from_millis(30);

#[derive(Default)]
pub(crate) struct Inspector {
    /// The timeline, and the steps that it was made from.
    timeline: Option<(Timeline, Steps)>,
    /// The row that has just happened.
    pub(crate) selected: usize,
    /// The first row in view.
    pub(crate) first: usize,
    playing: Option<Playing>,
}

struct Playing {
    /// When the selected row happened.
    reached_at: Duration,
    _timer: Option<clock::Timeout>,
}

impl Inspector {
    /// Starts at the end of any new input.
    pub(super) fn follow(&mut self, work: &Work) {
        let is_current = |(timeline, steps): &(Timeline, Steps)| {
            Rc::ptr_eq(steps, &work.steps) && timeline.model() == work.draft.model
        };
        if !self.timeline.as_ref().is_some_and(is_current) {
            self.timeline =
                Some((Timeline::new(work.powered_up(), work.steps.clone()), work.steps.clone()));
            self.select(usize::MAX);
        }
    }

    pub(crate) fn timeline(&self) -> Option<&Timeline> {
        self.timeline.as_ref().map(|(timeline, _)| timeline)
    }

    pub(crate) fn len(&self) -> usize {
        self.timeline().map_or(0, Timeline::len)
    }

    pub(super) fn display(&self) -> Option<Display> {
        Some(self.timeline()?.after(self.selected + 1))
    }

    /// The cells whose dots the selected row changed.
    pub(crate) fn changed_cells(&self) -> Vec<usize> {
        let Some((before, after)) =
            self.timeline().map(|it| it.after(self.selected)).zip(self.display())
        else {
            return Vec::new();
        };
        let dots = |display: &Display, cell: usize| display.glyph(display.cells()[cell]);
        (0..after.cells().len()).filter(|&cell| dots(&before, cell) != dots(&after, cell)).collect()
    }

    pub(crate) fn select(&mut self, row: usize) {
        self.pause();
        self.reveal(row);
    }

    /// The next row with a warning, going round at the end.
    pub(crate) fn select_next_warning(&mut self) {
        let warned = self.timeline().map_or(&[][..], Timeline::warned_rows);
        if let Some(&row) = warned.iter().find(|&&row| row > self.selected).or(warned.first()) {
            self.select(row);
        }
    }

    pub(crate) fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    pub(crate) fn pause(&mut self) {
        self.playing = None;
    }

    pub(crate) fn play(&mut self) {
        if self.selected + 1 >= self.len() {
            self.reveal(0);
        }
        self.playing = Some(Playing { reached_at: clock::now(), _timer: None });
        self.tick();
    }

    fn reveal(&mut self, row: usize) {
        self.selected = row.min(self.len().saturating_sub(1));
        self.first =
            self.first.clamp((self.selected + 1).saturating_sub(VISIBLE_ROWS), self.selected);
        self.first = self.first.min(self.len().saturating_sub(VISIBLE_ROWS));
    }

    /// Moves on by as many rows as would have crossed the wire by now.
    fn tick(&mut self) {
        let (Some(timeline), Some(Playing { mut reached_at, .. })) =
            (self.timeline.as_ref().map(|it| &it.0), self.playing.take())
        else {
            return;
        };
        let (now, mut row) = (clock::now(), self.selected);
        for next in timeline.rows(row + 1..usize::MAX) {
            let due = reached_at + duration(&next);
            if due > now {
                let timer = clock::after(FRAME.max(due - now), || {
                    store::update(|state| state.inspector.tick())
                });
                self.playing = Some(Playing { reached_at, _timer: Some(timer) });
                break;
            }
            (reached_at, row) = (due, row + 1);
        }
        self.reveal(row);
    }
}

fn duration(row: &Row) -> Duration {
    match &row.step {
        Step::Send(bytes) => rate::wire_time(row.baud.unwrap_or(rate::FACTORY), bytes.len()),
        Step::Wait(time) => *time,
        _ => Duration::ZERO,
    }
}
