//! Which moment of the input is being looked at.

mod memory;
mod panel;
mod rows;

use std::{rc::Rc, time::Duration};

use perigee_emulator::{Display, Row, Steps, Timeline};
use perigee_protocol::{Step, rate};

pub(crate) use memory::MemoryTable;
pub(crate) use panel::Panel;

use crate::module::{Marks, Touch, moved};

const VISIBLE_ROWS: usize = 12;

#[derive(Clone, Default)]
pub(crate) struct Inspector {
    /// The timeline, and the steps that it was made from.
    timeline: Option<(Rc<Timeline>, Steps)>,
    /// The row that has just happened.
    selected: usize,
    /// The first row in view.
    first: usize,
    /// While it plays, how long ago the selected row happened.
    playing: Option<Duration>,
    /// The row under the pointer.
    pointed: Option<usize>,
    /// The cell that the keyboard is at, while the glass has the focus.
    cell: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Load(Box<Display>, Steps),
    Select(usize),
    /// By that many rows.
    MoveSelection(isize),
    SelectNextWarning,
    Point(Option<usize>),
    Touch(Touch),
    ScrollTo(usize),
    Play,
    Pause,
    /// That much time has passed while playing.
    Advance(Duration),
}

impl Inspector {
    pub(crate) fn reduce(&mut self, action: Action) {
        match action {
            Action::Load(start, steps) => {
                self.timeline = Some((Timeline::new(*start, steps.clone()).into(), steps));
                self.reduce(Action::Select(usize::MAX));
            }
            Action::Select(row) => {
                self.playing = None;
                self.pointed = None;
                self.reveal(row);
            }
            Action::MoveSelection(rows) => {
                self.reduce(Action::Select(self.selected.saturating_add_signed(rows)))
            }
            Action::SelectNextWarning => {
                let warned = self.timeline().map_or(&[][..], Timeline::warned_rows);
                if let Some(&row) =
                    warned.iter().find(|&&row| row > self.selected).or(warned.first())
                {
                    self.reduce(Action::Select(row));
                }
            }
            Action::Point(row) => self.pointed = row,
            Action::Touch(touch) => self.touch(&touch),
            Action::ScrollTo(first) => self.first = first,
            Action::Play => {
                self.reveal(if self.selected + 1 < self.len() { self.selected } else { 0 });
                self.playing = Some(Duration::ZERO);
            }
            Action::Pause => self.playing = None,
            Action::Advance(time) => self.advance(time),
        }
    }

    pub(crate) fn has_loaded(&self, steps: &Steps) -> bool {
        self.timeline.as_ref().is_some_and(|(_, own)| Rc::ptr_eq(own, steps))
    }

    /// The display at the selected row.
    pub(crate) fn display(&self) -> Option<Display> {
        Some(self.timeline()?.after(self.selected + 1))
    }

    /// What the row under the pointer has left on the glass, or else what the selected one changed.
    pub(crate) fn marks(&self) -> Marks {
        let cells = if let Some(row) = self.pointed
            && row != self.selected
            && let Some(display) = self.display()
        {
            (0..display.cells().len())
                .filter(|&cell| display.author_of(cell) == Some(row))
                .collect()
        } else {
            self.changed_cells()
        };
        Marks { cells, label: "Changed cells", caret: self.cell, frame: None }
    }

    fn touch(&mut self, touch: &Touch) {
        let Some(display) = self.display() else { return };
        let cell = self.cell.unwrap_or(0);
        match *touch {
            Touch::Focus(has_focus) => self.cell = has_focus.then_some(cell),
            Touch::Point(cell) => self.pointed = cell.and_then(|cell| display.author_of(cell)),
            Touch::Move(by) => self.cell = Some(moved(cell, by, display.model())),
            Touch::Click(cell) => {
                self.cell = Some(cell);
                self.touch(&Touch::Enter);
            }
            Touch::Enter | Touch::Find => {
                if let Some(row) = display.author_of(cell) {
                    self.reduce(Action::Select(row));
                }
            }
            _ => {}
        }
    }

    fn changed_cells(&self) -> Vec<usize> {
        let Some(timeline) = self.timeline() else { return Vec::new() };
        let before = timeline.after(self.selected);
        let after = timeline.after(self.selected + 1);
        let dots = |display: &Display, cell: usize| display.glyph(display.cells()[cell]);
        let is_changed = |&cell: &usize| {
            after.author_of(cell) == Some(self.selected)
                || dots(&before, cell) != dots(&after, cell)
        };
        (0..after.cells().len()).filter(is_changed).collect()
    }

    fn timeline(&self) -> Option<&Timeline> {
        self.timeline.as_ref().map(|(timeline, _)| &**timeline)
    }

    fn len(&self) -> usize {
        self.timeline().map_or(0, Timeline::len)
    }

    fn reveal(&mut self, row: usize) {
        self.selected = row.min(self.len().saturating_sub(1));
        self.first =
            self.first.clamp((self.selected + 1).saturating_sub(VISIBLE_ROWS), self.selected);
        self.first = self.first.min(self.len().saturating_sub(VISIBLE_ROWS));
    }

    /// Moves on by as many rows as would have crossed the wire by now.
    fn advance(&mut self, time: Duration) {
        let Some(timeline) = self.timeline() else { return };
        let Some(earlier) = self.playing else { return };
        let mut left = earlier + time;
        let mut row = self.selected;
        for next in timeline.rows(row + 1..usize::MAX) {
            let Some(rest) = left.checked_sub(duration(&next)) else { break };
            left = rest;
            row += 1;
        }
        self.playing = (row + 1 < self.len()).then_some(left);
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

#[cfg(test)]
mod tests {
    use perigee_protocol::Model;

    use super::*;

    fn loaded(script: &str) -> Inspector {
        let steps = perigee_script::Script::parse(script, Model::DEFAULT).unwrap().steps;
        let mut inspector = Inspector::default();
        inspector.reduce(Action::Load(Display::new(Model::DEFAULT).into(), steps.into()));
        inspector
    }

    #[test]
    fn it_starts_at_the_end_keeps_the_selection_in_view_and_goes_round_the_warnings() {
        let mut inspector = loaded(&format!("clear\n\"abc\"\nhex FE 89\n{}", "home\n".repeat(30)));
        assert_eq!((inspector.selected, inspector.first), (32, 21));
        inspector.reduce(Action::SelectNextWarning);
        assert_eq!((inspector.selected, inspector.first), (2, 2));
        inspector.reduce(Action::Select(1));
        assert_eq!(inspector.marks().cells, [0, 1, 2]);
    }

    #[test]
    fn a_row_lights_its_cells_and_a_cell_leads_to_its_row() {
        let mut inspector = loaded("clear\n\"ab\"\ngoto 2 1\n\"cd\"\nhome");
        inspector.reduce(Action::Point(Some(1)));
        assert_eq!(inspector.marks().cells, [0]);
        for touch in [Touch::Focus(true), Touch::Move(2), Touch::Enter] {
            inspector.reduce(Action::Touch(touch));
        }
        assert_eq!((inspector.selected, inspector.marks().cells), (3, vec![1, 2]));
    }

    #[test]
    fn it_plays_at_the_pace_of_the_line_and_stops_at_the_end() {
        let mut inspector = loaded("clear\n\"a\"\nwait 300ms\n\"b\"");
        inspector.reduce(Action::Play);
        for (selected, is_playing) in [(1, true), (3, false)] {
            inspector.reduce(Action::Advance(Duration::from_millis(200)));
            assert_eq!((inspector.selected, inspector.playing.is_some()), (selected, is_playing));
        }
    }
}
