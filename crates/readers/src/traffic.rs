//! What a program or a log sends on each of its ports, and which of them is the display.

use std::{collections::BTreeMap, fmt::Display, time::Duration};

use perigee_protocol::{Feature, Model, PREFIX, Step};

use crate::syntax::{Fault, Parsed, excerpt};

/// Shorter silences in a log are only the wire's own pace.
const PAUSE: Duration = Duration::from_millis(15);
const MAX_PORTS_NAMED: usize = 4;
const COOKED: &str = "A terminal turns each 0A into 0D 0A, which breaks this command. Make the port raw first, as `stty -F PORT raw -echo` does";
const CLOSED: &str = "the port is closed here, or was not opened for writing, so this fails";
const UNFLUSHED: &str = "earlier bytes for this port may still be in another buffer, so their order is not known; flush that one first";
/// Parts of the names that Linux and macOS give to a backpack's own USB port, and not to an adapter.
const OWN_USB_NAMES: [&str; 3] = ["ttyACM", "usbmodem", "usb-239a_"];
const ANY_RATE: &str = "that is taken for the backpack's own USB port, where any rate works";
/// Why a port with other settings is refused.
pub(super) const FRAMING: &str = "changes what the display hears, which takes 8 bits and no parity";

/// Positions are byte indexes into the text that is being read.
#[derive(Debug, Default)]
pub(super) struct Traffic {
    outlets: Vec<Outlet>,
    by_name: BTreeMap<String, Port>,
    events: Vec<(usize, Event)>,
    notes: Vec<String>,
    /// The time in the log up to which waits have been made.
    clock: Option<Duration>,
}

/// A way of writing to an outlet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Port {
    outlet: usize,
    buffer: Option<Buffer>,
}

/// Holds bytes back, so that those sent another way may overtake them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Buffer {
    Console,
    /// Files with different numbers have different buffers.
    File(usize),
}

impl Port {
    pub(super) const fn through(self, buffer: Buffer) -> Self {
        Self { buffer: Some(buffer), ..self }
    }
}

/// How much a port looks like a display's, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Console,
    Doubtful,
    Serial,
}

/// What a port does with 0A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineEnds {
    Kept,
    /// It sends 0D first.
    Translated,
    /// It is a terminal, and does whatever it was last told.
    Unknown,
}

#[derive(Debug)]
struct Outlet {
    name: String,
    role: Role,
    is_own_usb: bool,
    first_use: Option<usize>,
    has_prefix: bool,
    is_closed: bool,
    unflushed: Option<Buffer>,
    /// `None` if the text says nothing of them, and a library can be trusted to keep them.
    line_ends: Option<LineEnds>,
    /// Why it cannot be told what this port gets, which matters only if it is the display's.
    doubt: Option<Doubt>,
    /// The events that have set a rate at which nothing has been sent yet.
    unused_rates: Vec<usize>,
}

#[derive(Debug)]
struct Doubt {
    why: Fault,
    /// How many events came before it.
    sure_events: usize,
}

#[derive(Debug)]
pub(super) enum Event {
    Step(Port, Step<Vec<u8>>),
    Wait(Duration),
    /// A warning for the bytes that come next.
    Warning(Port, When, String),
    /// One that has been taken back.
    Withdrawn,
}

/// The part of the traffic that concerns the display.
pub(super) struct Heard {
    /// Each with its position.
    pub(super) events: Vec<(usize, Event)>,
    pub(super) notes: Vec<String>,
}

/// When a warning applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum When {
    Always,
    WithinCommand,
}

impl Outlet {
    /// How likely it is to be the display's. One that gets commands comes first, and a console last.
    fn rank(&self) -> (bool, bool, Role) {
        (self.role != Role::Console, self.has_prefix, self.role)
    }
}

impl Traffic {
    /// The port of that name, which is made if it is new.
    pub(super) fn port(&mut self, name: &str, role: Role) -> Port {
        if let Some(&port) = self.by_name.get(name) {
            return port;
        }
        let port = Port { outlet: self.outlets.len(), buffer: None };
        self.by_name.insert(name.into(), port);
        self.outlets.push(Outlet {
            name: excerpt(name),
            role,
            is_own_usb: OWN_USB_NAMES.iter().any(|part| name.contains(part)),
            first_use: None,
            has_prefix: false,
            is_closed: false,
            unflushed: None,
            line_ends: None,
            doubt: None,
            unused_rates: Vec::new(),
        });
        port
    }

    pub(super) fn console(&mut self) -> Port {
        self.port("standard output", Role::Console)
    }

    /// The console by way of C's `stdout` or Python's `sys.stdout`.
    pub(super) fn buffered_console(&mut self) -> Port {
        self.console().through(Buffer::Console)
    }

    pub(super) fn send(&mut self, port: Port, bytes: Vec<u8>, at: usize) {
        let Outlet { is_closed, unflushed, line_ends, .. } = self.outlets[port.outlet];
        if is_closed {
            return self.lose(port, &bytes, Fault::at(at, CLOSED));
        } else if unflushed.is_some() && unflushed != port.buffer {
            return self.lose(port, &bytes, Fault::at(at, UNFLUSHED));
        }
        self.outlets[port.outlet].unflushed = port.buffer;
        let line_ends = line_ends.unwrap_or(LineEnds::Kept);
        for piece in bytes.chunk_by(|_, next| line_ends == LineEnds::Kept || *next != b'\n') {
            if piece[0] == b'\n' && line_ends != LineEnds::Kept {
                self.warn(port, When::WithinCommand, COOKED, at);
                if line_ends == LineEnds::Translated {
                    self.deliver(port, vec![b'\r'], at, Step::Send);
                }
            }
            self.deliver(port, piece.into(), at, Step::Send);
        }
    }

    pub(super) fn flush(&mut self, port: Port) {
        self.outlets[port.outlet].unflushed.take_if(|buffer| Some(*buffer) == port.buffer);
    }

    /// The port for a file that a program opens by its path, and so without a serial library.
    pub(super) fn file(&mut self, path: &str, role: Role) -> Port {
        let port = self.port(path, role);
        let outlet = &mut self.outlets[port.outlet];
        outlet.line_ends.get_or_insert(LineEnds::Unknown);
        outlet.is_closed = false;
        port
    }

    pub(super) fn set_line_ends(&mut self, port: Port, line_ends: LineEnds) {
        self.outlets[port.outlet].line_ends = Some(line_ends);
    }

    pub(super) fn open(&mut self, port: Port) {
        self.outlets[port.outlet].is_closed = false;
    }

    pub(super) fn close(&mut self, port: Port) {
        self.flush(port);
        self.outlets[port.outlet].is_closed = true;
    }

    pub(super) fn close_all(&mut self) {
        for outlet in &mut self.outlets {
            outlet.is_closed = true;
        }
    }

    pub(super) fn port_count(&self) -> usize {
        self.outlets.len()
    }

    pub(super) fn is_open(&self, port: Port) -> bool {
        !self.outlets[port.outlet].is_closed
    }

    /// `address` has seven bits, as libraries take it.
    pub(super) fn send_over_i2c(&mut self, address: u8, bytes: Vec<u8>, at: usize) {
        let port = self.port(&format!("I2C address {address:#04X}"), Role::Serial);
        self.deliver(port, bytes, at, |bytes| Step::I2cWrite { address: address << 1, bytes });
    }

    pub(super) fn set_baud(&mut self, port: Port, baud: u32, at: usize) {
        self.outlets[port.outlet].unused_rates.push(self.events.len());
        self.events.push((at, Event::Step(port, Step::HostBaud(baud))));
    }

    /// The port is set to a rate that the text does not give.
    pub(super) fn forget_baud(&mut self, port: Port) {
        for index in self.outlets[port.outlet].unused_rates.drain(..) {
            self.events[index].1 = Event::Withdrawn;
        }
    }

    pub(super) fn wait(&mut self, time: Duration, at: usize) {
        self.events.push((at, Event::Wait(time)));
    }

    /// Takes the time stamp of a log's line. A clock that goes back starts afresh.
    pub(super) fn reach(&mut self, time: Duration, at: usize) {
        match self.clock.and_then(|clock| time.checked_sub(clock)) {
            Some(gap) if gap < PAUSE => return,
            Some(gap) => self.wait(gap, at),
            None => {}
        }
        self.clock = Some(time);
    }

    /// The port gets something that cannot be known.
    pub(super) fn spoil(&mut self, port: Port, why: Fault) {
        let outlet = &mut self.outlets[port.outlet];
        outlet.first_use.get_or_insert(why.start());
        outlet.doubt.get_or_insert(Doubt { why, sure_events: self.events.len() });
    }

    /// These bytes do not arrive as they should, and still show that the port is the display's.
    pub(super) fn lose(&mut self, port: Port, bytes: &[u8], why: Fault) {
        self.outlets[port.outlet].has_prefix |= bytes.contains(&PREFIX);
        self.spoil(port, why);
    }

    /// Keeps what the display is sure to get from a program that was followed only so far.
    pub(super) fn sure_part(mut self) -> Self {
        // A likelier port may be yet to get its first byte.
        let likeliest = self.outlets.iter().map(|port| port.role).max();
        for port in &mut self.outlets {
            if Some(port.role) < likeliest && !port.has_prefix {
                port.first_use = None;
            }
        }
        let display = self.outlets.iter_mut().filter(|port| port.first_use.is_some());
        if let Some(display) = display.max_by_key(|port| port.rank())
            && let Some(doubt) = display.doubt.take()
        {
            self.events.truncate(doubt.sure_events);
        }
        self
    }

    pub(super) fn warn(&mut self, port: Port, when: When, message: impl Display, at: usize) {
        self.events.push((at, Event::Warning(port, when, message.to_string())));
    }

    pub(super) fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|it| it == note) {
            self.notes.push(note.into());
        }
    }

    pub(super) fn lead_notes_with(&mut self, note: String) {
        self.notes.insert(0, note);
    }

    pub(super) fn is_silent(&self) -> bool {
        self.outlets.iter().all(|port| port.first_use.is_none())
    }

    /// Leaves out what goes to any other port than the display's.
    pub(super) fn heard_by_display(mut self, model: &Model) -> Parsed<Heard> {
        let display = self.choose_display()?;
        let takes_any_rate = model.has(Feature::AnyRateOverUsb)
            && display.is_some_and(|index| self.outlets[index].is_own_usb);
        if takes_any_rate {
            self.note(ANY_RATE);
        }
        self.events.retain(|(_, event)| match event {
            Event::Wait(_) => true,
            Event::Withdrawn => false,
            Event::Step(_, Step::HostBaud(_)) if takes_any_rate => false,
            Event::Step(port, _) | Event::Warning(port, ..) => Some(port.outlet) == display,
        });
        Ok(Heard { events: self.events, notes: self.notes })
    }

    /// The display's outlet.
    fn choose_display(&mut self) -> Parsed<Option<usize>> {
        let mut used = Vec::from_iter(
            self.outlets.iter_mut().enumerate().filter(|(_, it)| it.first_use.is_some()),
        );
        used.sort_by_key(|(_, port)| std::cmp::Reverse(port.rank()));
        let Some(((index, best), others)) = used.split_first_mut() else { return Ok(None) };
        if let Some((_, rival)) = others.first().filter(|(_, it)| it.rank() == best.rank()) {
            let at = rival.first_use.unwrap_or_default();
            let message = format_args!(
                "either `{}` or `{}` could be the display; take out what the other one gets",
                best.name, rival.name
            );
            return Err(Fault::at(at, message));
        }
        if let Some(doubt) = best.doubt.take() {
            return Err(doubt.why);
        }
        let left_out =
            Vec::from_iter(others.iter().take(MAX_PORTS_NAMED).map(|(_, it)| it.name.as_str()));
        let left_out = left_out.join("`, `");
        if !best.name.is_empty() {
            let mut note = format!("the display is taken to be `{}`", best.name);
            if !left_out.is_empty() {
                note += &format!(", and not `{left_out}`");
            }
            self.notes.push(note);
        }
        Ok(Some(*index))
    }

    fn deliver(
        &mut self,
        port: Port,
        bytes: Vec<u8>,
        at: usize,
        step: impl FnOnce(Vec<u8>) -> Step<Vec<u8>>,
    ) {
        if !bytes.is_empty() {
            let outlet = &mut self.outlets[port.outlet];
            outlet.first_use.get_or_insert(at);
            outlet.unused_rates.clear();
            outlet.has_prefix |= bytes.contains(&PREFIX);
            self.events.push((at, Event::Step(port, step(bytes))));
        }
    }

    /// For bytes that are only written out, with no word of a port.
    pub(super) fn send_as_data(&mut self, bytes: Vec<u8>, at: usize) {
        let port = self.port("", Role::Serial);
        self.send(port, bytes, at);
    }
}
