//! Whatever a port answers, the flasher comes to an end.
#![no_main]

use std::time::Duration;

use perigee_flasher::{Plan, PortError, Profile, Session, Transport};

/// Answers each write with the next piece of its input, which starts with its own length.
struct Babbler<'a> {
    input: &'a [u8],
    arrived: Vec<u8>,
    now: Duration,
}

impl Transport for Babbler<'_> {
    async fn open(&mut self, _: u32) -> Result<(), PortError> {
        Ok(())
    }

    async fn write(&mut self, _: &[u8]) -> Result<(), PortError> {
        let length = self.input.split_off_first().ok_or(PortError::Unplugged)?;
        let length = usize::from(length % 64).min(self.input.len());
        self.arrived.extend(self.input.split_off(..length).unwrap_or_default());
        Ok(())
    }

    async fn read(&mut self, patience: Duration) -> Result<Vec<u8>, PortError> {
        if self.arrived.is_empty() {
            self.now += patience;
        }
        Ok(std::mem::take(&mut self.arrived))
    }

    async fn close(&mut self) {}

    fn now(&self) -> Duration {
        self.now
    }
}

async fn converse(input: &[u8]) -> Result<String, Box<dyn std::error::Error>> {
    let mut session = Session::new(Babbler { input, arrived: Vec::new(), now: Duration::ZERO });
    let target = session.detect(&[], &()).await?.target()?;
    _ = session.thermometers(&target).await;
    let mut profile = Profile::default();
    (profile.baud, profile.customer_data) = (Some(9600), Some("data".into()));
    let report = session.write(&Plan::new(&profile.fitted_to(&target), &target)?, &()).await;
    Ok(format!("{report}{}", session.transcript()))
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    _ = pollster::block_on(converse(input)).map_err(|error| error.to_string());
});
