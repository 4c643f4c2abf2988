//! The connection to a display, as its operator last told it. The course itself is the flasher's.

mod troubles;
mod view;

use std::{collections::VecDeque, rc::Rc};

use perigee_browser::operator::News;
use perigee_emulator::Line;
use perigee_flasher::{Course, Stage};
use perigee_protocol::Model;

pub(crate) use troubles::Trouble;
pub(crate) use view::{Connect, Heard, PortBar};

const MAX_HEARD: usize = 64;

#[derive(Clone, Default)]
pub(crate) struct Connection {
    course: Rc<Course>,
    is_demo: bool,
    demo_trouble: Trouble,
    trying_baud: Option<u32>,
    finished_steps: usize,
    /// The latest bytes that the display sent.
    heard: VecDeque<u8>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// A port is being opened.
    Begin {
        is_demo: bool,
    },
    Hear(News),
    ChooseDemoTrouble(Trouble),
}

impl Connection {
    pub(crate) fn reduce(&mut self, action: Action) {
        match action {
            Action::Begin { is_demo } => {
                self.is_demo = is_demo;
                self.heard.clear();
            }
            Action::Hear(News::MovedOn(course)) => {
                self.course = course;
                self.trying_baud = None;
                self.finished_steps = 0;
            }
            Action::Hear(News::Trying { baud }) => self.trying_baud = Some(baud),
            Action::Hear(News::Finished { steps }) => self.finished_steps = steps,
            Action::Hear(News::Ended { .. }) => {}
            Action::Hear(News::Received(bytes)) => {
                self.heard.extend(bytes);
                self.heard.drain(..self.heard.len().saturating_sub(MAX_HEARD));
            }
            Action::ChooseDemoTrouble(trouble) => self.demo_trouble = trouble,
        }
    }

    pub(crate) fn course(&self) -> &Rc<Course> {
        &self.course
    }

    pub(crate) fn is_demo(&self) -> bool {
        self.is_demo && self.is_open()
    }

    /// A demo display of that model, with two thermometers and the chosen trouble.
    pub(crate) fn demo_line(&self, model: &'static Model) -> Line {
        self.demo_trouble.line(model)
    }

    pub(crate) fn is_silent_demo(&self) -> bool {
        self.is_demo && matches!(self.course.stage(), Stage::Silent | Stage::Finding(_))
    }

    pub(crate) fn is_open(&self) -> bool {
        *self.course.stage() != Stage::Closed
    }

    fn status(&self) -> String {
        match self.trying_baud {
            Some(baud) => format!("Looking for a display at {baud} baud…"),
            None => format!("{:#}", self.course),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_status_follows_a_search_and_only_the_latest_bytes_are_kept() {
        let mut connection = Connection::default();
        connection.reduce(Action::Hear(News::Trying { baud: 9600 }));
        assert_eq!(connection.status(), "Looking for a display at 9600 baud…");
        connection.reduce(Action::Hear(News::MovedOn(Rc::default())));
        assert_eq!(connection.status(), "No display is connected.");

        connection.reduce(Action::Hear(News::Received((0..100).collect())));
        assert_eq!((connection.heard.len(), connection.heard.back()), (MAX_HEARD, Some(&99)));
        connection.reduce(Action::Begin { is_demo: true });
        assert!(connection.heard.is_empty());
    }

    #[test]
    fn a_demo_display_has_the_chosen_trouble() {
        let mut connection = Connection::default();
        connection.reduce(Action::ChooseDemoTrouble(Trouble::all_on(Model::DEFAULT)[1]));
        assert_eq!(connection.demo_line(Model::DEFAULT).display().baud(), Some(2400));
    }
}
