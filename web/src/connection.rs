//! The connection to a display, as its operator last told it. The course itself is the flasher's.

mod view;

use std::{collections::VecDeque, rc::Rc};

use perigee_browser::operator::News;
use perigee_emulator::Display;
use perigee_flasher::{Course, Stage};
use perigee_protocol::{Feature, Model};

pub(crate) use view::{Connect, DemoUnit, Heard, PortBar};

use crate::module;

const MAX_HEARD: usize = 64;

/// The states that a demo display can arrive in, and the script that brings each about.
const TROUBLES: [(&str, &str); 5] = [
    ("As it left the factory", ""),
    ("At 2400 baud", "baud 2400"),
    ("Locked", "hex FE CB F5 A0 58"),
    ("Replying to I2C", "hex FE 93 01 FE A0 00"),
    ("Lost to a wrong baud code", "hex FE 39 01"),
];

#[derive(Clone, Default)]
pub(crate) struct Connection {
    course: Rc<Course>,
    is_demo: bool,
    demo_trouble: usize,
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
    ChooseDemoTrouble(usize),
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
            Action::Hear(News::Received(bytes)) => {
                self.heard.extend(bytes);
                self.heard.drain(..self.heard.len().saturating_sub(MAX_HEARD));
            }
            Action::ChooseDemoTrouble(index) => self.demo_trouble = index,
        }
    }

    pub(crate) fn course(&self) -> &Rc<Course> {
        &self.course
    }

    pub(crate) fn is_demo(&self) -> bool {
        self.is_demo && self.is_open()
    }

    /// A demo display of that model, with two thermometers and the chosen trouble.
    pub(crate) fn demo_display(&self, model: &'static Model) -> Display {
        // A display that never answers cannot be rescued, so it has no trouble.
        if !model.has(Feature::Answers) {
            return Display::new(model);
        }
        let trouble = TROUBLES[self.demo_trouble].1;
        module::after(&format!("probe 1 21.5\nprobe 2 -3.25\n{trouble}\npower-cycle"), model)
    }

    pub(crate) fn is_silent_demo(&self) -> bool {
        self.is_demo && matches!(self.course.stage(), Stage::Silent | Stage::Finding(_))
    }

    fn is_open(&self) -> bool {
        *self.course.stage() != Stage::Closed
    }

    fn status(&self) -> String {
        match self.trying_baud {
            Some(baud) => format!("Looking for a display at {baud} baud…"),
            None => self.course.to_string(),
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
        connection.reduce(Action::ChooseDemoTrouble(1));
        assert_eq!(connection.demo_display(Model::DEFAULT).baud(), Some(2400));
    }
}
