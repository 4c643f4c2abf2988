//! An emulated display on a timed line, for trying everything without hardware.

use std::{cell::RefCell, rc::Rc, time::Duration};

use perigee_browser::clock;
use perigee_emulator::{Display, Line};
use perigee_flasher::{PortError, Transport};
use perigee_protocol::{Model, Step};

use crate::{state, store};

/// The states that it can arrive in, and the bytes that bring each about.
pub(crate) const TROUBLES: [(&str, &str); 5] = [
    ("As it left the factory", ""),
    ("At 2400 baud", "baud 2400"),
    ("Locked", "hex FE CB F5 A0 58"),
    ("Replying to I2C", "hex FE 93 01 FE A0 00"),
    ("Lost to a wrong baud code", "hex FE 39 01"),
];

const SLICE: Duration = Duration::from_millis(16);

#[derive(Clone)]
pub(crate) struct Demo(Rc<RefCell<Line>>);

impl Demo {
    pub(super) fn new(model: &'static Model, trouble: &str) -> Self {
        let display =
            state::after(&format!("probe 1 21.5\nprobe 2 -3.25\n{trouble}\npower-cycle"), model);
        Self(Rc::new(RefCell::new(Line::new(display))))
    }

    pub(crate) fn display(&self) -> Display {
        self.0.borrow().display().clone()
    }

    pub(crate) fn apply(&self, step: &Step<Vec<u8>>) {
        self.0.borrow_mut().apply(step);
    }

    /// Lets the line's time pass at the pace of the real one.
    async fn pass(&self, time: Duration) {
        clock::sleep(time).await;
        self.0.borrow_mut().advance(time);
        if !self.0.borrow().heard().is_empty() {
            store::update(|_| {});
        }
    }
}

impl Transport for Demo {
    async fn open(&mut self, baud: u32) -> Result<(), PortError> {
        self.0.borrow_mut().set_host_baud(baud);
        Ok(())
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        self.0.borrow_mut().send(bytes);
        Ok(())
    }

    async fn read(&mut self, mut patience: Duration) -> Result<Vec<u8>, PortError> {
        loop {
            let received = self.0.borrow_mut().receive();
            if !received.is_empty() || patience.is_zero() {
                return Ok(received);
            }
            self.pass(patience.min(SLICE)).await;
            patience = patience.saturating_sub(SLICE);
        }
    }

    async fn close(&mut self) {}

    fn now(&self) -> Duration {
        self.0.borrow().now()
    }
}
