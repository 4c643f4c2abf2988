//! Ports, and the tasks that use them.

pub(crate) mod acting;
mod demo;

use std::{cell::RefCell, rc::Rc, time::Duration};

pub(crate) use demo::{Demo, TROUBLES};
use perigee_browser::{SerialPort, operator::Order, storage::Journal};
use perigee_flasher::{PortError, Transport};
use perigee_protocol::UsbId;

use crate::{state::State, store};

/// Asks the person for a port, and looks for a display on it.
pub(crate) fn connect(_: &mut State) {
    yew::platform::spawn_local(async {
        let chosen = SerialPort::choose().await;
        store::update(|state| match chosen {
            Ok(port) => state.open_port(Port::Real(port), Box::new(Journal)),
            Err(error) => state.connection.operator.order(Order::Refuse(error)),
        });
    });
}

pub(crate) fn connect_demo(state: &mut State) {
    let demo = Demo::new(state.model(), TROUBLES[state.connection.demo_trouble].1);
    state.open_port(Port::Demo(demo), Box::new(Rc::new(RefCell::new(None))));
}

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
