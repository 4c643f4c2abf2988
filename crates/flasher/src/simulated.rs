use std::time::Duration;

use perigee_emulator::{Display, Line};

use crate::{PortError, Transport};

/// A common USB adapter's latency timer: replies are handed over at these intervals.
const USB_LATENCY: Duration = Duration::from_millis(16);

/// A port with an emulated display on it. Its time passes only while it is waited on.
#[derive(Clone, Debug)]
pub struct SimulatedPort {
    line: Line,
}

impl SimulatedPort {
    pub fn new(display: Display) -> Self {
        Self { line: Line::new(display) }
    }

    /// The cable and the display on it.
    pub fn line(&mut self) -> &mut Line {
        &mut self.line
    }
}

impl Transport for SimulatedPort {
    async fn open(&mut self, baud: u32) -> Result<(), PortError> {
        self.line.set_host_baud(baud);
        Ok(())
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        self.line.send(bytes);
        Ok(())
    }

    async fn read(&mut self, mut patience: Duration) -> Result<Vec<u8>, PortError> {
        loop {
            let received = self.line.receive();
            if !received.is_empty() || patience.is_zero() {
                return Ok(received);
            }
            self.line.advance(patience.min(USB_LATENCY));
            patience = patience.saturating_sub(USB_LATENCY);
        }
    }

    async fn close(&mut self) {}

    fn now(&self) -> Duration {
        self.line.now()
    }
}
