//! A simulated port that can go wrong in the ways that real ones do.

use std::time::Duration;

use crate::*;

/// Rewrites bytes on their way.
type Meddling = Box<dyn FnMut(&[u8]) -> Vec<u8>>;

pub(crate) struct Rig {
    pub(crate) port: SimulatedPort,
    /// How many more bytes get through before the cable is cut.
    pub(crate) cut_after: Option<usize>,
    /// A USB port fails when it is cut off; an RS-232 port notices nothing.
    pub(crate) reports_cut: bool,
    pub(crate) refused_rate: Option<u32>,
    pub(crate) outbound: Meddling,
    pub(crate) inbound: Meddling,
    pub(crate) written: Vec<u8>,
}

impl Rig {
    fn check(&self) -> Result<(), PortError> {
        if self.cut_after == Some(0) && self.reports_cut {
            Err(PortError::Unplugged)
        } else {
            Ok(())
        }
    }
}

impl Transport for Rig {
    async fn open(&mut self, baud: u32) -> Result<(), PortError> {
        assert_eq!(self.port.line().backlog(), Duration::ZERO, "reopened before draining");
        if self.refused_rate == Some(baud) {
            return Err(PortError::Unavailable(Platform::Linux));
        }
        self.check()?;
        self.port.open(baud).await
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        self.check()?;
        let through = &bytes[..bytes.len().min(self.cut_after.unwrap_or(usize::MAX))];
        self.cut_after = self.cut_after.map(|left| left - through.len());
        self.written.extend(through);
        self.port.write(&(self.outbound)(through)).await
    }

    async fn read(&mut self, patience: Duration) -> Result<Vec<u8>, PortError> {
        self.check()?;
        let bytes = self.port.read(patience).await?;
        Ok(if self.cut_after == Some(0) { Vec::new() } else { (self.inbound)(&bytes) })
    }

    async fn close(&mut self) {}

    fn now(&self) -> Duration {
        self.port.now()
    }
}

pub(crate) fn connect(display: Display) -> Session<Rig> {
    Session::new(Rig {
        port: SimulatedPort::new(display),
        cut_after: None,
        reports_cut: false,
        refused_rate: None,
        outbound: Box::new(<[u8]>::to_vec),
        inbound: Box::new(<[u8]>::to_vec),
        written: Vec::new(),
    })
}

pub(crate) fn detect(session: &mut Session<Rig>) -> Result<Target, Failure> {
    block_on(session.detect(&[], &()))?.target()
}

pub(crate) fn flash(session: &mut Session<Rig>, profile: &Profile) -> Report {
    let plan = Plan::new(profile, &detect(session).unwrap()).unwrap();
    block_on(session.write(&plan, &()))
}

/// The display, once all that was sent has arrived.
pub(crate) fn settled(session: &mut Session<Rig>) -> Display {
    let line = session.transport().port.line();
    line.settle();
    assert_eq!(line.lost_bytes(), 0, "the input buffer overflowed");
    line.display().clone()
}

pub(crate) fn restarted(session: &mut Session<Rig>) -> Display {
    let mut display = settled(session);
    display.power_cycle(Boot::Normal);
    display
}

/// Replaces one run of bytes wherever a write holds all of it.
pub(crate) fn replacing(from: &'static [u8], to: &'static [u8]) -> Meddling {
    Box::new(move |bytes| match bytes.windows(from.len()).position(|window| window == from) {
        Some(at) => [&bytes[..at], to, &bytes[at + from.len()..]].concat(),
        None => bytes.to_vec(),
    })
}
