//! A display on the bench beside the board, on whichever port the sketch seems to drive it by.
//! The chip's side tells it what happens, and when, in microseconds since the reset.

mod news;

use std::{collections::BTreeMap, time::Duration};

use perigee_emulator::{Display, Line};
use perigee_protocol::{Command, Family, Key, Model, Step, rate};
use wasm_bindgen::prelude::*;

use crate::{
    ports::{self, Port, Sent, Traffic},
    software_serial::Listener,
};

#[wasm_bindgen]
pub struct Bench {
    /// The display as it was switched on.
    fresh: Display,
    line: Line,
    /// The port that the display is on now, and the one that its owner has chosen.
    port: Option<Port>,
    chosen: Option<Port>,
    traffic: Vec<Traffic>,
    pins: BTreeMap<u8, Listener>,
    /// The first I2C address, in 7 bits, that nothing answered.
    missed_address: Option<u8>,
    /// Keys that have been let go, but have not been down for long enough to count.
    lifting: Vec<Key>,
    now: Duration,
    /// What the display has heard since the last news, and whether it was switched on anew.
    heard: Vec<u8>,
    is_restarted: bool,
}

#[wasm_bindgen]
impl Bench {
    /// `port` overrules the finding of it. `baud` and `address`, in 7 bits, are stored in the display first.
    #[wasm_bindgen(constructor)]
    pub fn new(
        model: &str,
        is_older: bool,
        port: Option<String>,
        baud: Option<u32>,
        address: Option<u8>,
    ) -> Result<Self, String> {
        let model = Model::named(model).ok_or(format!("There is no model “{model}”."))?;
        let model = model.with_firmware(Family::Older).filter(|_| is_older).unwrap_or(model);
        let unknown = |name| {
            format!(
                "“{name}” is no port. Give Serial, Serial1 to Serial3, Wire, or a pin, such as “pin 3”."
            )
        };
        let chosen =
            port.map(|name| Port::named(&name).ok_or_else(|| unknown(name))).transpose()?;
        let fresh = set_up(model, baud, address)?;
        Ok(Self {
            line: Line::new(fresh.clone()),
            fresh,
            port: chosen,
            chosen,
            traffic: Vec::new(),
            pins: BTreeMap::new(),
            missed_address: None,
            lifting: Vec::new(),
            now: Duration::ZERO,
            heard: Vec::new(),
            is_restarted: true,
        })
    }

    /// A hardware serial port has begun to send a byte.
    pub fn serial(&mut self, number: u8, byte: u8, baud: u32, micros: f64) {
        self.take(Port::Hardware(number), Sent { time: time(micros), byte, baud });
    }

    /// The sketch has changed an output.
    pub fn pin(&mut self, pin: u8, is_high: bool, micros: f64) {
        self.pins.entry(pin).or_default().hear(is_high, time(micros));
    }

    /// Whether the display acknowledges that address, in 7 bits.
    pub fn i2c_call(&mut self, address: u8) -> bool {
        let is_elsewhere = self.port.is_some_and(|it| it != Port::Wire) && self.is_sure();
        let is_own = self.fresh.model().has_i2c() && address == self.address() / 2;
        if !is_own {
            self.missed_address.get_or_insert(address);
        }
        is_own && !is_elsewhere
    }

    pub fn i2c_write(&mut self, byte: u8, micros: f64) {
        self.take(Port::Wire, Sent { time: time(micros), byte, baud: 0 });
    }

    pub fn i2c_read(&mut self) -> u8 {
        self.line.i2c_read(self.address())
    }

    pub fn key(&mut self, row: u8, column: u8, is_down: bool) {
        let key = Key { row, column };
        if is_down {
            self.lifting.retain(|&it| it != key);
            self.line.apply(&Step::<Vec<u8>>::Press(key));
        } else {
            self.lifting.push(key);
        }
    }

    /// Lets time pass up to then, and returns what has come back to the board.
    pub fn advance(&mut self, micros: f64) -> Vec<u8> {
        self.now = time(micros);
        for (pin, sent) in self.take_software_bytes() {
            self.take(Port::Software(pin), sent);
        }
        self.reconsider();
        // A byte on a pin is known only once it is over, so the line must not pass its start.
        let pending = match self.port {
            Some(Port::Software(pin)) => self.pins.get(&pin).and_then(Listener::pending_since),
            _ => None,
        };
        self.advance_line(pending.unwrap_or(self.now));
        for key in std::mem::take(&mut self.lifting) {
            if self.line.display().debounce_left(key).is_zero() {
                self.line.apply(&Step::<Vec<u8>>::Release(key));
            } else {
                self.lifting.push(key);
            }
        }
        self.line.receive()
    }

    /// The name of the display's port, once it has been found.
    pub fn port(&self) -> Option<String> {
        self.port.map(|port| port.to_string())
    }

    /// The rate that the sketch uses on that port, or else the display's own.
    pub fn baud(&self) -> u32 {
        let own = self.line.display().baud().unwrap_or(rate::FACTORY);
        self.own_traffic().map_or(own, |traffic| traffic.baud)
    }
}

impl Bench {
    fn take_software_bytes(&mut self) -> Vec<(u8, Sent)> {
        let mut taken = Vec::new();
        for (&pin, listener) in &mut self.pins {
            taken.extend(listener.take_bytes(self.now).into_iter().map(|sent| (pin, sent)));
        }
        taken
    }

    fn take(&mut self, port: Port, sent: Sent) {
        if self.traffic.iter().all(|it| it.port != port) {
            self.traffic.push(Traffic::new(port));
        }
        for traffic in self.traffic.iter_mut().filter(|it| it.port == port) {
            traffic.push(sent, self.fresh.model());
        }
        if self.port == Some(port) {
            self.deliver(sent);
        } else {
            self.reconsider();
        }
    }

    /// Moves the display to a likelier port, where it starts again and hears all that it missed.
    fn reconsider(&mut self) {
        if self.is_sure() {
            return;
        }
        let likeliest = ports::likeliest(&self.traffic, self.missed_address.is_some(), self.now);
        if likeliest.is_none() || likeliest == self.port {
            return;
        }
        self.port = likeliest;
        self.line = Line::new(self.fresh.clone());
        self.heard.clear();
        self.is_restarted = true;
        for sent in self.own_traffic().map(|it| it.first.clone()).unwrap_or_default() {
            self.deliver(sent);
        }
    }

    fn deliver(&mut self, sent: Sent) {
        self.advance_line(sent.time);
        if self.port == Some(Port::Wire) {
            self.line.apply(&Step::I2cWrite { address: self.address(), bytes: [sent.byte] });
            self.heard.push(sent.byte);
        } else {
            self.line.set_host_baud(sent.baud);
            self.line.send(&[sent.byte]);
        }
    }

    fn advance_line(&mut self, until: Duration) {
        self.line.advance(until.saturating_sub(self.line.now()));
        self.heard.extend(self.line.heard());
    }

    fn is_sure(&self) -> bool {
        self.chosen.is_some() || self.own_traffic().is_some_and(|it| it.has_commands)
    }

    fn own_traffic(&self) -> Option<&Traffic> {
        self.traffic.iter().find(|it| Some(it.port) == self.port)
    }

    /// In 8 bits.
    fn address(&self) -> u8 {
        self.line.display().settings().i2c_address
    }
}

fn set_up(
    model: &'static Model,
    baud: Option<u32>,
    address: Option<u8>,
) -> Result<Display, String> {
    let mut commands = Vec::new();
    if let Some(baud) = baud.filter(|&it| it != model.factory_baud()) {
        let command = rate::command_for(model, model.usual_version(), baud);
        commands.push(command.ok_or(format!("The {model} cannot run at {baud} baud."))?);
    }
    if let Some(address) = address {
        let doubled = address.checked_mul(2).ok_or("An I2C address is at most 0x7F.")?;
        commands.push(Command::I2cAddress { address: doubled });
    }
    let mut display = Display::new(model);
    for command in commands {
        display.write(
            &command.encode(model).map_err(|error| format!("That cannot be set: {error}."))?,
        );
    }
    Ok(Display::with_memory(model, display.memory().clone()))
}

fn time(micros: f64) -> Duration {
    Duration::from_nanos((micros * 1000.0) as u64)
}
