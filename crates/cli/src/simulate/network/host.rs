//! One host's connection, from its first byte until it drops.

use std::{
    io::{self, ErrorKind, Read, Write},
    net::{Shutdown, TcpStream},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use super::{
    Shared,
    address::Scheme,
    rfc2217::{Effect, Session},
    telnet,
};
use crate::simulate::{Event, port::MAX_UNREAD};

/// A host that has only stopped sending, as `nc` does, has this long to get its last reply.
const LINGER: Duration = Duration::from_secs(1);

const SPEAKS_TELNET: &str = "The host seems to speak RFC 2217, which the display takes for text. Open socket:// in the host, or listen on rfc2217://";

pub(super) fn serve(stream: &TcpStream, shared: &Shared) {
    // However the connection ends, the host has gone and the display stays.
    _ = converse(stream, shared);
    let backlog = shared.seat().pace.backlog();
    shared.leave_seat();
    thread::sleep(backlog + LINGER);
    _ = stream.shutdown(Shutdown::Both);
}

fn converse(mut stream: &TcpStream, shared: &Shared) -> io::Result<()> {
    let (outbox, unsent) = mpsc::sync_channel(MAX_UNREAD);
    shared.seat().outbox = Some(outbox);
    // A key is one byte, and must not wait for company. macOS refuses this if the host has gone.
    _ = stream.set_nodelay(true);
    let writing = stream.try_clone()?;
    thread::spawn(move || write(writing, &unsent));

    let mut session = Session::default();
    let mut is_first = true;
    let mut buffer = [0; 4096];
    loop {
        let bytes = match stream.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            result => &buffer[..result?],
        };
        match shared.scheme {
            Scheme::Socket => {
                if is_first && telnet::starts_negotiation(bytes) {
                    shared.warn(SPEAKS_TELNET);
                }
                pass_on(bytes.to_vec(), shared);
            }
            Scheme::Rfc2217 => {
                let baud = shared.seat().baud();
                for effect in session.receive(bytes, baud) {
                    perform(effect, shared);
                }
            }
        }
        is_first = false;
    }
}

fn perform(effect: Effect, shared: &Shared) {
    match effect {
        Effect::Data(bytes) => pass_on(bytes, shared),
        Effect::Answer(bytes) => shared.seat().send(bytes),
        Effect::Rate(baud) => shared.seat().host_baud = Some(baud),
        Effect::Warning(warning) => shared.warn(warning),
    }
}

fn pass_on(bytes: Vec<u8>, shared: &Shared) {
    let mut seat = shared.seat();
    let baud = seat.baud();
    let rest = seat.pace.count(bytes.len(), baud);
    _ = shared.events.send(Event::Bytes(bytes, seat.host_baud));
    drop(seat);
    thread::sleep(rest);
}

/// On a thread of its own, so that a host that never reads holds nothing up.
fn write(mut stream: TcpStream, unsent: &Receiver<Vec<u8>>) -> io::Result<()> {
    for bytes in unsent {
        stream.write_all(&bytes)?;
    }
    Ok(())
}
