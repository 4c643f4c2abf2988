//! What the app and the board's worker tell each other. `crates/board/js/messages.d.ts` explains each field.

use perigee_emulator::Display;
use perigee_protocol::{Command, Family, Model, rate};
use serde::{Deserialize, Serialize};

use super::Rewiring;

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Order<'a> {
    Load { file: &'a [u8], model: &'a str, is_older: bool, wiring: &'a Wiring },
    Run { is_running: bool },
    Reset,
    Key { row: u8, column: u8, is_down: bool },
    Analog { channel: u8, value: u32 },
    Button { pin: u8, is_pressed: bool },
}

impl<'a> Order<'a> {
    pub(super) fn load(file: &'a [u8], model: &'a Model, wiring: &'a Wiring) -> Self {
        Self::Load { file, model: model.name, is_older: model.family == Family::Older, wiring }
    }

    pub(super) fn text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

/// What the owner has overruled.
#[derive(Clone, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Wiring {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) port: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) receive_pin: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) baud: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) address: Option<u8>,
}

impl Wiring {
    pub(super) fn change(&mut self, change: Rewiring) {
        match change {
            Rewiring::Port(port) => self.port = port,
            Rewiring::ReceivePin(pin) => self.receive_pin = pin,
            Rewiring::Baud(baud) => self.baud = baud,
            Rewiring::Address(address) => self.address = address,
        }
    }

    /// A display that has been set to this rate and address, as the worker's has.
    pub(super) fn display(&self, model: &'static Model) -> Display {
        let baud = self.baud.and_then(|baud| rate::command_for(model, model.usual_version(), baud));
        let address = self.address.map(|address| Command::I2cAddress { address: address << 1 });
        let mut display = Display::new(model);
        for command in baud.into_iter().chain(address) {
            if let Ok(frame) = command.encode(model) {
                display.write(&frame);
            }
        }
        Display::with_memory(model, display.memory().clone())
    }

    /// Drops what `model` cannot be set to.
    pub(super) fn suit(&mut self, model: &Model) {
        self.baud = self.baud.filter(|&baud| can_run_at(model, baud));
        self.address = self.address.filter(|_| model.has_i2c());
    }
}

pub(super) fn can_run_at(model: &Model, baud: u32) -> bool {
    baud == model.factory_baud() || rate::command_for(model, model.usual_version(), baud).is_some()
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub(super) enum Report {
    News(Box<News>),
    Refused { message: String },
    Failed { message: String },
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct News {
    pub(super) answers_load: bool,
    pub(super) is_restarted: bool,
    pub(super) bytes: Vec<u8>,
    pub(super) speed: Option<f32>,
    pub(super) summary: String,
    pub(super) problem: Option<String>,
    pub(super) warnings: Vec<String>,
    pub(super) wanted_baud: Option<u32>,
    pub(super) wanted_address: Option<u8>,
    pub(super) ports: Vec<String>,
    pub(super) consoles: Vec<Console>,
    pub(super) sliders: Vec<Slider>,
    pub(super) buttons: Vec<Button>,
}

#[derive(Clone, Deserialize)]
pub(super) struct Console {
    pub(super) port: String,
    pub(super) text: String,
}

#[derive(Clone, Deserialize)]
pub(super) struct Slider {
    pub(super) channel: u8,
    pub(super) name: String,
    pub(super) value: u32,
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Button {
    pub(super) pin: u8,
    pub(super) name: String,
    pub(super) is_pressed: bool,
}
