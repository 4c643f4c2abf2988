//! A compiled sketch, which drives the glass from a simulated board. The board is in a worker.

mod file;
mod inputs;
mod messages;
mod panel;
mod recording;
#[cfg(test)]
mod tests;
mod wiring;

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    rc::Rc,
};

use perigee_emulator::{Display, Steps};
use perigee_protocol::{Key, Model, rate};

pub(crate) use file::is_firmware;
use messages::{News, Order, Report, Wiring};
pub(crate) use panel::{Consoles, Panel};
use recording::Recording;

use crate::{
    place::Place,
    request::{Effect, Request, Requests},
};

const EXAMPLE: &[u8] = include_bytes!("../../crates/board/example/tank.hex");

#[derive(Clone)]
pub(crate) struct Firmware {
    /// The model on the bench.
    model: &'static Model,
    run: Option<Run>,
    /// The loads that the worker has yet to answer, which it does in order.
    asked: VecDeque<Load>,
    trouble: Option<Trouble>,
    is_paused: bool,
    is_page_hidden: bool,
    /// Whether the module on the page is the board's.
    is_in_view: bool,
    /// Where the owner has put the sliders, by channel. The worker's news lags behind a drag.
    levels: BTreeMap<u8, u32>,
    /// The pins whose buttons are latched down.
    held: BTreeSet<u8>,
}

/// A file, and what it is to be run on.
#[derive(Clone)]
struct Load {
    name: String,
    file: Rc<[u8]>,
    model: &'static Model,
    wiring: Wiring,
}

/// A load that the worker has taken, and what has come of it.
#[derive(Clone)]
struct Run {
    load: Load,
    news: News,
    recording: Recording,
}

#[derive(Clone)]
enum Trouble {
    /// The firmware before goes on.
    Refused(String),
    /// There is no worker. `load` is what to try again.
    Failed { why: String, load: Load },
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Open {
        name: String,
        bytes: Vec<u8>,
    },
    OpenExample,
    /// A file could not be read.
    Refuse(String),
    TryAgain,
    Close,

    ChooseModel(&'static Model),
    Rewire(Rewiring),
    TogglePause,
    Reset,
    SetPageHidden(bool),
    SetInView(bool),

    PressKey(Key),
    ReleaseKey(Key),
    Slide {
        channel: u8,
        value: u32,
    },
    PressButton(u8),
    ReleaseButton(u8),
    ToggleHold(u8),

    /// The worker has sent this text.
    Hear(String),
    /// The worker did not start, or has stopped, for this reason.
    LoseWorker(String),
}

/// `None` leaves it to be found, or as it is from the factory.
#[derive(Clone, Debug)]
pub(crate) enum Rewiring {
    Port(Option<String>),
    ReceivePin(Option<u8>),
    Baud(Option<u32>),
    Address(Option<u8>),
}

impl Firmware {
    pub(crate) const fn new(model: &'static Model) -> Self {
        Self {
            model,
            run: None,
            asked: VecDeque::new(),
            trouble: None,
            is_paused: false,
            is_page_hidden: false,
            is_in_view: false,
            levels: BTreeMap::new(),
            held: BTreeSet::new(),
        }
    }

    pub(crate) fn reduce(&mut self, action: Action, requests: &mut Requests) {
        match action {
            Action::Open { name, bytes } => self.open(name, bytes, requests),
            Action::OpenExample => self.open_example(requests),
            Action::Refuse(why) => self.refuse(why, requests),
            Action::TryAgain => self.reload(|_| {}, requests),
            Action::Close => self.close(requests),

            Action::ChooseModel(model) => {
                self.model = model;
                self.reload(|wiring| wiring.suit(model), requests);
            }
            Action::Rewire(change) => self.reload(|wiring| wiring.change(change), requests),
            Action::TogglePause => {
                self.is_paused = !self.is_paused;
                self.set_pace(requests);
            }
            Action::Reset => self.order(&Order::Reset, requests),
            Action::SetPageHidden(is_hidden) => {
                self.is_page_hidden = is_hidden;
                self.set_pace(requests);
            }
            Action::SetInView(is_in_view) => {
                self.is_in_view = is_in_view;
                self.set_pace(requests);
            }

            Action::PressKey(Key { row, column }) => {
                self.order(&Order::Key { row, column, is_down: true }, requests)
            }
            Action::ReleaseKey(Key { row, column }) => {
                self.order(&Order::Key { row, column, is_down: false }, requests)
            }
            Action::Slide { channel, value } => {
                self.levels.insert(channel, value);
                self.order(&Order::Analog { channel, value }, requests);
            }
            Action::PressButton(pin) => {
                self.order(&Order::Button { pin, is_pressed: true }, requests)
            }
            Action::ReleaseButton(pin) => self.let_go(pin, requests),
            Action::ToggleHold(pin) => {
                if !self.held.remove(&pin) {
                    self.held.insert(pin);
                }
                self.let_go(pin, requests);
            }

            Action::Hear(text) => self.hear(&text, requests),
            Action::LoseWorker(why) => self.fail(why, requests),
        }
    }

    /// Whether it takes the script's place on the desk.
    pub(crate) fn is_open(&self) -> bool {
        self.latest().is_some()
    }

    /// Whether it has a display to show.
    pub(crate) const fn has_run(&self) -> bool {
        self.run.is_some()
    }

    pub(crate) const fn model(&self) -> &'static Model {
        self.model
    }

    pub(crate) const fn is_in_view(&self) -> bool {
        self.is_in_view
    }

    pub(crate) const fn is_paused(&self) -> bool {
        self.is_paused
    }

    /// What the display has lately heard, and the display as it was before that.
    pub(crate) fn recorded(&self) -> Option<(&Display, &Steps)> {
        let recording = &self.run.as_ref()?.recording;
        Some((recording.start(), recording.steps()))
    }

    /// Where that comes from, in words.
    pub(crate) fn provenance(&self) -> Option<String> {
        let run = self.run.as_ref()?;
        let what = if run.recording.is_cut() { "The latest of what" } else { "What" };
        let name = &run.load.name;
        Some(format!("{what} the display has heard from {name}. The board waits while you look"))
    }

    /// The load that the owner last asked for, unless it was refused.
    fn latest(&self) -> Option<&Load> {
        if let Some(Trouble::Failed { load, .. }) = &self.trouble {
            return Some(load);
        }
        self.asked.back().or(self.run.as_ref().map(|run| &run.load))
    }

    fn has_worker(&self) -> bool {
        self.is_open() && !matches!(self.trouble, Some(Trouble::Failed { .. }))
    }

    /// A newer build keeps the wiring.
    fn open(&mut self, name: String, bytes: Vec<u8>, requests: &mut Requests) {
        if bytes.len() > file::MAX_BYTES {
            return self.refuse(file::too_large(&name), requests);
        }
        let wiring = self.latest().map(|load| load.wiring.clone()).unwrap_or_default();
        self.load(Load { name, file: bytes.into(), model: self.model, wiring }, requests);
        requests.push(Request::Go(Place::Script));
    }

    fn open_example(&mut self, requests: &mut Requests) {
        let model = self.model;
        // A backpack comes set to another rate than the example's.
        let baud = Some(rate::FACTORY).filter(|&baud| baud != model.factory_baud());
        let wiring = Wiring { baud, ..Wiring::default() };
        self.load(Load { name: "tank.hex".into(), file: EXAMPLE.into(), model, wiring }, requests);
    }

    fn reload(&mut self, change: impl FnOnce(&mut Wiring), requests: &mut Requests) {
        let Some(mut load) = self.latest().cloned() else { return };
        load.model = self.model;
        change(&mut load.wiring);
        self.load(load, requests);
    }

    fn load(&mut self, load: Load, requests: &mut Requests) {
        let is_worker_new = !self.has_worker();
        let order = Order::load(&load.file, load.model, &load.wiring).text();
        self.trouble = None;
        self.asked.push_back(load);
        if is_worker_new {
            requests.push(Effect::StartBoard.into());
            self.brief_worker(requests);
        }
        requests.push(Effect::OrderBoard(order).into());
    }

    /// A new worker knows nothing of what the owner set for the one before.
    fn brief_worker(&self, requests: &mut Requests) {
        self.set_pace(requests);
        for (&channel, &value) in &self.levels {
            self.order(&Order::Analog { channel, value }, requests);
        }
    }

    fn close(&mut self, requests: &mut Requests) {
        *self = Self { is_page_hidden: self.is_page_hidden, ..Self::new(self.model) };
        requests.push(Effect::StopBoard.into());
    }

    /// With nothing to go on with, the script comes back and has the message.
    fn refuse(&mut self, why: String, requests: &mut Requests) {
        if self.has_worker() {
            self.trouble = Some(Trouble::Refused(why));
            requests.push(Request::Go(Place::Script));
        } else {
            self.close(requests);
            requests.push(Request::RefuseFile(why));
        }
    }

    fn fail(&mut self, why: String, requests: &mut Requests) {
        let Some(load) = self.latest().cloned() else { return };
        self.trouble = Some(Trouble::Failed { why, load });
        self.asked.clear();
        self.run = None;
        self.held.clear();
        requests.push(Effect::StopBoard.into());
    }

    fn hear(&mut self, text: &str, requests: &mut Requests) {
        match serde_json::from_str(text) {
            Ok(Report::News(news)) => self.take_news(*news, requests),
            Ok(Report::Refused { message }) => {
                if let Some(load) = self.asked.pop_front() {
                    self.refuse(format!("{} was not started. {message}", load.name), requests);
                }
            }
            Ok(Report::Failed { message }) => self.fail(message, requests),
            Err(error) => self.fail(format!("Its news could not be read: {error}"), requests),
        }
    }

    fn take_news(&mut self, news: News, requests: &mut Requests) {
        if news.answers_load
            && let Some(load) = self.asked.pop_front()
        {
            let recording = Recording::new(load.wiring.display(load.model));
            self.run = Some(Run { load, news: News::default(), recording });
        }
        let Some(run) = &mut self.run else { return };
        if news.is_restarted {
            run.recording = Recording::new(run.load.wiring.display(run.load.model));
            requests.push(Effect::RenewBoardDisplay(run.load.model).into());
        }
        if !news.bytes.is_empty() {
            run.recording.extend(&news.bytes);
            requests.push(Effect::WriteBoardDisplay(news.bytes.clone()).into());
        }
        run.news = news;
    }

    /// A button that is held stays down.
    fn let_go(&self, pin: u8, requests: &mut Requests) {
        self.order(&Order::Button { pin, is_pressed: self.held.contains(&pin) }, requests);
    }

    /// The board runs only while somebody can see its glass.
    fn set_pace(&self, requests: &mut Requests) {
        let is_running = self.is_in_view && !self.is_page_hidden && !self.is_paused;
        self.order(&Order::Run { is_running }, requests);
    }

    fn order(&self, order: &Order, requests: &mut Requests) {
        if self.has_worker() {
            requests.push(Effect::OrderBoard(order.text()).into());
        }
    }
}
