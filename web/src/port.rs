//! Ports, and the tasks that use them.

pub(crate) mod acting;
mod demo;
mod worker;

use std::time::Duration;

pub(crate) use demo::{Demo, TROUBLES};
use perigee_browser::SerialPort;
use perigee_flasher::{PortError, Transport};
pub(crate) use worker::{connect, connect_demo};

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
}
