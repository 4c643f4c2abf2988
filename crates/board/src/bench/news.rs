//! What the page is told of the bench.

use std::time::Duration;

use perigee_emulator::Warning;
use perigee_protocol::rate;
use serde_json::json;
use wasm_bindgen::prelude::*;

use super::Bench;
use crate::ports::{Port, Traffic};

/// How long a sketch may take to start, before its silence is told of.
const SILENCE: Duration = Duration::from_secs(5);

#[wasm_bindgen]
impl Bench {
    /// The `BenchNews` of `js/messages.d.ts`, as JSON.
    pub fn take_news(&mut self) -> String {
        let display = self.line.display();
        let warnings = Warning::folded(display.warnings().items().iter().copied());
        let real = || self.traffic.iter().filter(|it| it.is_real());
        let is_console =
            |traffic: &&Traffic| Some(traffic.port) != self.port && traffic.port != Port::Wire;
        let consoles = real()
            .filter(is_console)
            .map(|it| json!({ "port": it.port.to_string(), "text": it.text() }));
        let baud = self.own_traffic().map(|it| nominal(it.baud)).filter(|&baud| baud > 0);
        let is_misheard = |&baud: &u32| !display.baud().is_some_and(|own| rate::agree(own, baud));
        let news = json!({
            "isRestarted": self.is_restarted,
            "bytes": self.heard,
            "warnings": Vec::from_iter(warnings.iter().map(|(warning, _)| warning.to_string())),
            "warningOffsets": Vec::from_iter(warnings.iter().map(|(warning, _)| warning.offset)),
            "consoles": Vec::from_iter(consoles),
            "ports": Vec::from_iter(real().map(|it| it.port.to_string())),
            "port": self.port(),
            "baud": baud,
            "address": self.address() / 2,
            "wantedBaud": baud.filter(is_misheard),
            "wantedAddress": self.wanted_address(),
            "problem": self.problem(),
        });
        self.is_restarted = false;
        self.heard.clear();
        news.to_string()
    }
}

impl Bench {
    /// An address that the sketch calls in vain, while nothing else reaches the display.
    fn wanted_address(&self) -> Option<u8> {
        self.missed_address.filter(|_| self.own_traffic().is_none())
    }

    fn problem(&self) -> Option<String> {
        let model = self.fresh.model();
        let own = self.address() / 2;
        Some(match (self.wanted_address(), self.chosen) {
            (Some(_), _) if !model.has_i2c() => {
                format!("The sketch calls an I2C address, and the {model} has no I2C. Choose another model.")
            }
            (Some(called), _) if called == self.address() => format!(
                "The sketch calls I2C address {called:#04X}, which is the display's in 8 bits. Wire takes 7 bits, so give it {own:#04X}."
            ),
            (Some(called), _) => format!(
                "The sketch calls I2C address {called:#04X}, where nothing answers. The display is at {own:#04X}; change one of the two."
            ),
            _ if self.now < SILENCE || self.own_traffic().is_some() => return None,
            (None, Some(port)) => {
                format!("The sketch has sent nothing on {port}. Choose another port, or let it be found.")
            }
            (None, None) if self.traffic.iter().any(Traffic::is_real) => return None,
            (None, None) => "The sketch has sent nothing on any serial port, pin or I2C. Check that it begins its port, and that it is not waiting for an input, or for a sensor that is not simulated.".into(),
        })
    }
}

/// The standard rate that a chip's divider was set for.
fn nominal(baud: u32) -> u32 {
    rate::STANDARD.into_iter().find(|&it| rate::agree(it, baud)).unwrap_or(baud)
}
