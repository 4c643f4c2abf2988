//! The ports that a connection can be on: a real one, or an emulated display on a timed line.

use std::{cell::RefCell, rc::Rc, time::Duration};

use perigee_browser::{SerialPort, Stage, clock};
use perigee_emulator::Line;
use perigee_flasher::{PortError, Transport};
use perigee_protocol::{Step, UsbId};

/// How often the demo's line is brought up to date while it is waited on.
const SLICE: Duration = Duration::from_millis(16);

/// One type for both, so that the flasher is compiled once.
pub(crate) enum Port {
    Real(SerialPort),
    Demo(Demo),
}

impl Transport for Port {
    async fn open(&mut self, baud: u32) -> Result<(), PortError> {
        match self {
            Self::Real(port) => port.open(baud).await,
            Self::Demo(demo) => demo.open(baud).await,
        }
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        match self {
            Self::Real(port) => port.write(bytes).await,
            Self::Demo(demo) => demo.write(bytes).await,
        }
    }

    async fn read(&mut self, patience: Duration) -> Result<Vec<u8>, PortError> {
        match self {
            Self::Real(port) => port.read(patience).await,
            Self::Demo(demo) => demo.read(patience).await,
        }
    }

    async fn close(&mut self) {
        if let Self::Real(port) = self {
            port.close().await;
        }
    }

    async fn reconnect(&mut self) -> Result<(), PortError> {
        match self {
            Self::Real(port) => port.reconnect().await,
            Self::Demo(_) => Ok(()),
        }
    }

    fn now(&self) -> Duration {
        match self {
            Self::Real(port) => port.now(),
            Self::Demo(demo) => demo.now(),
        }
    }

    fn usb_id(&self) -> Option<UsbId> {
        if let Self::Real(port) = self { port.usb_id() } else { None }
    }
}

/// A display for trying everything without hardware. Clones share it.
#[derive(Clone)]
pub(crate) struct Demo {
    line: Rc<RefCell<Line>>,
    stage: Stage,
}

impl Demo {
    pub(super) fn new(line: Line, stage: Stage) -> Self {
        stage.show(line.display().clone());
        Self { line: Rc::new(RefCell::new(line)), stage }
    }

    pub(super) fn stage(&self) -> &Stage {
        &self.stage
    }

    pub(super) fn apply(&self, step: &Step<Vec<u8>>) {
        self.line.borrow_mut().apply(step);
        self.redraw();
    }

    fn redraw(&self) {
        let display = self.line.borrow().display().clone();
        self.stage.show(display);
    }

    /// Lets the line's time pass at the pace of the real one.
    async fn pass(&self, time: Duration) {
        clock::sleep(time).await;
        self.line.borrow_mut().advance(time);
        if !self.line.borrow().heard().is_empty() {
            self.redraw();
        }
    }
}

impl Transport for Demo {
    async fn open(&mut self, baud: u32) -> Result<(), PortError> {
        self.line.borrow_mut().set_host_baud(baud);
        Ok(())
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        self.line.borrow_mut().send(bytes);
        Ok(())
    }

    async fn read(&mut self, mut patience: Duration) -> Result<Vec<u8>, PortError> {
        loop {
            let received = self.line.borrow_mut().receive();
            if !received.is_empty() || patience.is_zero() {
                return Ok(received);
            }
            self.pass(patience.min(SLICE)).await;
            patience = patience.saturating_sub(SLICE);
        }
    }

    async fn close(&mut self) {}

    fn now(&self) -> Duration {
        self.line.borrow().now()
    }
}
