//! The course of the connection, as its operator last told it.

use std::{collections::VecDeque, rc::Rc};

use perigee_browser::operator::{News, Operator, Order};
use perigee_flasher::{Course, Decision, JournalStore, Setting, Stage, Target};
use perigee_protocol::Step;

use super::State;
use crate::{
    port::{Demo, Port},
    store,
};

const MAX_HEARD: usize = 64;

pub(crate) struct Connection {
    pub(crate) operator: Operator<Port>,
    pub(crate) course: Rc<Course>,
    pub(crate) demo: Option<Demo>,
    pub(crate) demo_trouble: usize,
    /// A rate that the person expects, to be tried first.
    pub(crate) typed_rate: Option<u32>,
    pub(crate) finished_steps: usize,
    /// The latest bytes that the display sent.
    pub(crate) heard: VecDeque<u8>,
}

impl Default for Connection {
    fn default() -> Self {
        Self {
            operator: Operator::new(|news| store::update(|state| state.take_news(news))),
            course: Rc::default(),
            demo: None,
            demo_trouble: 0,
            typed_rate: None,
            finished_steps: 0,
            heard: VecDeque::new(),
        }
    }
}

impl Connection {
    pub(crate) fn decide(&self, decision: Decision) {
        self.operator.order(Order::Decide(decision));
    }

    pub(crate) fn target(&self) -> Option<&Target> {
        self.course.target()
    }

    pub(crate) fn is_open(&self) -> bool {
        *self.course.stage() != Stage::Closed
    }
}

impl State {
    pub(crate) fn open_port(&mut self, port: Port, journal: Box<dyn JournalStore>) {
        let demo = if let Port::Demo(demo) = &port { Some(demo.clone()) } else { None };
        // Nothing that was tried on a demo display says anything of another.
        if std::mem::replace(&mut self.connection.demo, demo).is_some() {
            self.connection.operator.order(Order::Close);
        }
        self.connection.heard.clear();
        self.expect_rates();
        self.connection.operator.order(Order::Open(port, journal));
    }

    pub(crate) fn expect_rates(&self) {
        let rates =
            self.connection.typed_rate.into_iter().chain(self.config.profile.likely_rates());
        self.connection.decide(Decision::ExpectRates(rates.collect()));
    }

    /// Sends only the part of `steps` that needs no consent.
    pub(crate) fn send_harmless(&mut self, steps: &[Step<Vec<u8>>]) {
        self.connection.operator.order(Order::Show(steps.into()));
    }

    fn take_news(&mut self, news: News) {
        match news {
            News::MovedOn(course) => self.follow(course),
            News::Trying { .. } => {}
            News::Finished { steps } => self.connection.finished_steps = steps,
            News::Received(bytes) => self.hear(&bytes),
        }
    }

    fn follow(&mut self, course: Rc<Course>) {
        let model = course.target().map(|target| target.model);
        if model != self.connection.target().map(|target| target.model) {
            self.config.listening = false;
            self.config.written_keymap = None;
            self.hardware.as_you_type = false;
            model.into_iter().for_each(|model| self.choose_model(model));
        }
        if course.report().is_some_and(|it| it.wrote(Setting::Keymap))
            && self.connection.course.is_busy()
        {
            self.config.written_keymap =
                self.config.profile.keymap.as_ref().map(|it| it.down.clone());
        }
        self.connection.finished_steps = 0;
        self.connection.course = course;
    }

    fn hear(&mut self, bytes: &[u8]) {
        let heard = &mut self.connection.heard;
        heard.extend(bytes);
        heard.drain(..heard.len().saturating_sub(MAX_HEARD));
        if self.config.listening {
            let last_press = bytes.iter().rfind(|&&code| self.key_with_code(code).is_some());
            if let Some(&code) = last_press.or(bytes.last()) {
                self.learn_key(code);
            }
        }
    }
}
