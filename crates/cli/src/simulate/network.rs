//! A TCP port, which serves one host at a time.

mod address;
mod host;
mod rfc2217;
mod telnet;

use std::{
    net::{SocketAddr, TcpListener},
    sync::{
        Arc, Condvar, Mutex, MutexGuard, PoisonError,
        mpsc::{Sender, SyncSender},
    },
    thread,
    time::Duration,
};

use anyhow::Result;

use super::{
    Event,
    port::{Pace, Port},
};
use crate::output;
pub(crate) use address::Address;
use address::Scheme;

/// A host that closes and opens again at once may be back before its leaving has been read.
const HANDOVER: Duration = Duration::from_millis(500);

struct Network {
    url: String,
    shared: Arc<Shared>,
}

/// What the bench, the listener and the host's thread have in common.
struct Shared {
    scheme: Scheme,
    events: Sender<Event>,
    seat: Mutex<Seat>,
    vacated: Condvar,
}

/// The one place for a host.
struct Seat {
    holder: Option<SocketAddr>,
    /// It leads to the latest host, even one that has stopped sending and only listens.
    outbox: Option<SyncSender<Vec<u8>>>,
    host_baud: Option<u32>,
    display_baud: u32,
    pace: Pace,
}

pub(super) fn listen(
    address: &Address,
    baud: u32,
    pace: Pace,
    events: Sender<Event>,
) -> Result<Box<dyn Port>> {
    let listener = address.bind()?;
    let local = listener.local_addr()?;
    let url = format!("{}://{local}", address.scheme.name());
    let seat = Seat { holder: None, outbox: None, host_baud: None, display_baud: baud, pace };
    let shared = Arc::new(Shared {
        scheme: address.scheme,
        events,
        seat: Mutex::new(seat),
        vacated: Condvar::new(),
    });
    output::remark(format_args!("note: listening on {url}"));
    if let Some(warning) = address::exposure(local) {
        shared.warn(warning);
    }
    let admitting = Arc::clone(&shared);
    thread::spawn(move || admit(&listener, &admitting));
    Ok(Box::new(Network { url, shared }))
}

fn admit(listener: &TcpListener, shared: &Arc<Shared>) {
    loop {
        let Ok((stream, peer)) = listener.accept() else {
            // The host gave up, or the system has no descriptor to spare just now.
            thread::sleep(HANDOVER);
            continue;
        };
        if let Some(holder) = shared.take_seat(peer) {
            // It gets no words of its own, since it would take them for keys.
            shared.warn(format!(
                "A second host, at {peer}, was turned away. Stop the one at {holder} first"
            ));
            continue;
        }
        let shared = Arc::clone(shared);
        thread::spawn(move || host::serve(&stream, &shared));
    }
}

impl Shared {
    fn seat(&self) -> MutexGuard<'_, Seat> {
        self.seat.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the seat to `peer`, or returns the host that keeps it.
    fn take_seat(&self, peer: SocketAddr) -> Option<SocketAddr> {
        let waited =
            self.vacated.wait_timeout_while(self.seat(), HANDOVER, |it| it.holder.is_some());
        let (mut seat, _) = waited.unwrap_or_else(PoisonError::into_inner);
        if seat.holder.is_some() {
            return seat.holder;
        }
        seat.holder = Some(peer);
        seat.host_baud = None;
        None
    }

    fn leave_seat(&self) {
        _ = self.events.send(Event::HostLeft);
        self.seat().holder = None;
        self.vacated.notify_one();
    }

    fn warn(&self, warning: impl Into<String>) {
        _ = self.events.send(Event::Warning(warning.into()));
    }
}

impl Seat {
    fn baud(&self) -> u32 {
        self.host_baud.unwrap_or(self.display_baud)
    }

    fn send(&self, bytes: Vec<u8>) {
        if let Some(outbox) = &self.outbox {
            _ = outbox.try_send(bytes);
        }
    }
}

impl Port for Network {
    fn name(&self) -> String {
        self.url.clone()
    }

    fn write(&mut self, bytes: &[u8]) {
        let bytes = match self.shared.scheme {
            Scheme::Socket => bytes.to_vec(),
            Scheme::Rfc2217 => telnet::escape(bytes),
        };
        self.shared.seat().send(bytes);
    }

    fn host_baud(&mut self, display_baud: u32) -> Result<u32> {
        let mut seat = self.shared.seat();
        seat.display_baud = display_baud;
        Ok(seat.baud())
    }
}
