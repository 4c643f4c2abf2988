//! What `<perigee-flash>` asks of WebAssembly: the course of a connection, as one screen after
//! another. `crates/embed/js/flashing.js` draws them.

mod screen;

use std::{cell::RefCell, rc::Rc};

use js_sys::Function;
use perigee_browser::{
    SerialPort, WebPort,
    operator::{News, Operator, Order},
    storage::Journal,
};
use perigee_flasher::{Course, Decision, Profile, Stage, help::Question};
use perigee_protocol::Model;
use wasm_bindgen::prelude::*;

use screen::{Offer, Screen};

/// One profile on its way to one display. Errors are messages for the owner.
#[wasm_bindgen]
pub struct Flasher {
    operator: Operator<SerialPort>,
    dialogue: Rc<Dialogue>,
}

struct Dialogue {
    profile: Profile,
    show: Function,
    latest: RefCell<Latest>,
}

/// The screen that was last shown.
#[derive(Default)]
struct Latest {
    course: Rc<Course>,
    question: Question,
    offers: Vec<Offer>,
}

impl Dialogue {
    fn show(&self, course: Rc<Course>, question: Question) {
        let (screen, offers) = Screen::of(&course, &self.profile, question);
        self.latest.replace(Latest { course, question, offers });
        _ = self.show.call1(&JsValue::NULL, &screen.into());
    }
}

/// Explains an exception from the browser's chooser.
#[wasm_bindgen]
pub fn chooser_refusal(error: JsValue) -> String {
    SerialPort::refusal(error).to_string()
}

#[wasm_bindgen]
impl Flasher {
    /// Starts looking for the display. `show` gets each screen, and `advance` the number of steps
    /// that have been written.
    #[wasm_bindgen(constructor)]
    pub fn new(
        port: WebPort,
        profile: &[u8],
        show: Function,
        advance: Function,
    ) -> Result<Self, String> {
        let (text, _) = perigee_script::input::decode(profile);
        let profile = Profile::from_json(&text)
            .map_err(|error| format!("This page's profile is faulty, at {error}."))?;
        let dialogue = Rc::new(Dialogue { profile, show, latest: RefCell::default() });
        let operator = Operator::new({
            let dialogue = Rc::clone(&dialogue);
            move |news| match news {
                // The page that closed the port has had its last screen.
                News::MovedOn(course)
                    if *course.stage() == Stage::Closed && course.ending().is_none() => {}
                News::MovedOn(course) => {
                    let question = dialogue.latest.borrow().question;
                    dialogue.show(course, question);
                }
                News::Finished { steps } => _ = advance.call1(&JsValue::NULL, &steps.into()),
                News::Trying { .. } | News::Ended { .. } | News::Received(_) => {}
            }
        });
        let flasher = Self { operator, dialogue };
        flasher.decide(Decision::ExpectRates(flasher.dialogue.profile.likely_rates()));
        flasher.decide(Decision::OfferChecks);
        flasher.connect(port);
        flasher.review();
        Ok(flasher)
    }

    /// Takes up a port. During the closing check, it is the display's own, which has come back.
    pub fn connect(&self, port: WebPort) {
        self.operator.order(Order::Open(SerialPort::new(port), Box::new(Journal)));
    }

    /// Does what that button of the latest screen offers. `model` is the one chosen, if it asked.
    pub fn answer(&self, button: usize, model: &str) {
        let course = Rc::clone(&self.dialogue.latest.borrow().course);
        let Some(Offer { decision, next }) =
            self.dialogue.latest.borrow().offers.get(button).cloned()
        else {
            return;
        };
        if button == 0
            && let Some(model) = Model::named(model)
        {
            self.decide(Decision::NameModel(model));
            self.review();
        }
        let is_checking = course.is_checking();
        self.dialogue.show(course, next);
        match decision {
            Some(answer) if is_checking => self.decide(answer),
            Some(Decision::Confirm) => self.decide(Decision::Confirm),
            Some(search) => {
                self.decide(search);
                self.review();
            }
            None => {}
        }
    }

    /// Stops a search or a write, between two commands.
    pub fn cancel(&self) {
        self.operator.cancel();
    }

    /// Releases the port, and then gives `take` the log of the bytes exchanged.
    pub fn close(&self, take: Function) {
        self.operator.order(Order::Close);
        self.operator
            .order(Order::Log(Box::new(move |log| _ = take.call1(&JsValue::NULL, &log.into()))));
    }

    /// Shows the plan, if the search before this has found a display.
    fn review(&self) {
        self.decide(Decision::Review(Box::new(self.dialogue.profile.clone())));
    }

    fn decide(&self, decision: Decision) {
        self.operator.order(Order::Decide(decision));
    }
}
