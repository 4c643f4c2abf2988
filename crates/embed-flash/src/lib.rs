//! What `<perigee-flash>` asks of WebAssembly: the course of a connection, as one screen after
//! another. `crates/embed/js/flashing.js` draws them.

mod screen;

use std::{cell::Cell, rc::Rc};

use js_sys::Function;
use perigee_browser::{
    SerialPort, WebPort,
    operator::{News, Operator, Order},
    storage::Journal,
};
use perigee_flasher::{Decision, Profile, Stage};
use perigee_protocol::Model;
use wasm_bindgen::prelude::*;

use screen::Screen;

/// One profile on its way to one display. Errors are messages for the owner.
#[wasm_bindgen]
pub struct Flasher {
    operator: Operator<SerialPort>,
    profile: Rc<Profile>,
    /// What the main button of the latest screen stands for.
    offer: Rc<Cell<Option<Decision>>>,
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
        let (profile, offer) = (Rc::new(profile), Rc::new(Cell::new(None)));
        let operator = Operator::new({
            let (profile, offer) = (Rc::clone(&profile), Rc::clone(&offer));
            move |news| match news {
                // The page that closed the port has had its last screen.
                News::MovedOn(course)
                    if *course.stage() == Stage::Closed && course.ending().is_none() => {}
                News::MovedOn(course) => {
                    let (screen, decision) = Screen::of(&course, &profile);
                    offer.set(decision);
                    _ = show.call1(&JsValue::NULL, &screen.into());
                }
                News::Finished { steps } => _ = advance.call1(&JsValue::NULL, &steps.into()),
                News::Trying { .. } | News::Received(_) => {}
            }
        });
        let flasher = Self { operator, profile, offer };
        flasher.decide(Decision::ExpectRates(flasher.profile.likely_rates()));
        flasher.operator.order(Order::Open(SerialPort::new(port), Box::new(Journal)));
        flasher.review();
        Ok(flasher)
    }

    /// Does what the latest screen offers.
    pub fn accept(&self) {
        match self.offer.take() {
            Some(Decision::Confirm) => self.decide(Decision::Confirm),
            Some(search) => {
                self.decide(search);
                self.review();
            }
            None => {}
        }
    }

    pub fn name_model(&self, name: &str) {
        if let Some(model) = Model::named(name) {
            self.decide(Decision::NameModel(model));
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
        self.decide(Decision::Review(Box::new(Profile::clone(&self.profile))));
    }

    fn decide(&self, decision: Decision) {
        self.operator.order(Order::Decide(decision));
    }
}
