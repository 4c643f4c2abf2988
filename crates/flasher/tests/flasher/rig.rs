//! A simulated port that can go wrong in the ways that real ones do.

use std::{cell::RefCell, rc::Rc, time::Duration};

use perigee_protocol::UsbId;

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
    /// Whether it takes the next standard rate up for any other, as a CP2102 may.
    pub(crate) rounds: bool,
    pub(crate) usb: Option<UsbId>,
    pub(crate) outbound: Meddling,
    pub(crate) inbound: Meddling,
    pub(crate) written: Vec<u8>,
    /// Whether a port that has been cut off is there again when it is looked for.
    pub(crate) comes_back: bool,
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
        let above = rate::STANDARD.into_iter().filter(|&it| it >= baud).min();
        self.port.open(above.filter(|_| self.rounds).unwrap_or(baud)).await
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

    async fn reconnect(&mut self) -> Result<(), PortError> {
        if self.comes_back {
            self.cut_after = None;
        }
        self.check()
    }

    fn now(&self) -> Duration {
        self.port.now()
    }

    fn usb_id(&self) -> Option<UsbId> {
        self.usb
    }
}

pub(crate) fn connect(display: Display) -> Session<Rig> {
    Session::new(rig(display))
}

/// A journal that outlives its connections.
pub(crate) type Store = Rc<RefCell<Option<String>>>;

pub(crate) fn opened(rig: Rig, store: &Store) -> Connection<Rig> {
    let mut connection = Connection::default();
    block_on(connection.open(rig, Box::new(store.clone()), &()));
    connection
}

pub(crate) fn decide(connection: &mut Connection<Rig>, decision: Decision) -> Stage {
    block_on(connection.decide(decision, &()));
    connection.course().stage().clone()
}

pub(crate) fn line(connection: &mut Connection<Rig>) -> &mut perigee_emulator::Line {
    connection.transport().unwrap().port.line()
}

pub(crate) fn rig(display: Display) -> Rig {
    Rig {
        port: SimulatedPort::new(display),
        cut_after: None,
        reports_cut: false,
        refused_rate: None,
        rounds: false,
        usb: None,
        outbound: Box::new(<[u8]>::to_vec),
        inbound: Box::new(<[u8]>::to_vec),
        written: Vec::new(),
        comes_back: false,
    }
}

pub(crate) fn detect(session: &mut Session<Rig>) -> Result<Target, Failure> {
    let found = block_on(session.detect(&[], &()))?;
    match found.target() {
        // As its owner would answer.
        Err(
            Failure::Ambiguous { character: name, .. } | Failure::TwoModels { listed: name, .. },
        ) => found.target_as(model(name)),
        target => target,
    }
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

/// Replaces one run of bytes. Saved bytes are written one by one, so a run's start may have to wait.
pub(crate) fn replacing(from: &'static [u8], to: &'static [u8]) -> Meddling {
    let mut held = Vec::new();
    Box::new(move |bytes| {
        let mut passed = Vec::new();
        for &byte in bytes {
            held.push(byte);
            while !from.starts_with(&held) {
                passed.push(held.remove(0));
            }
            if held == from {
                passed.extend(to);
                held.clear();
            }
        }
        passed
    })
}
