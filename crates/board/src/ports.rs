//! What a sketch has sent on each of its ports, and which of them the display is likeliest to be on.

use std::{fmt, time::Duration};

use perigee_protocol::{Model, PREFIX, Spec};

/// How much of a port's past is played to a display that turns out to be on it.
const MAX_REPLAYED: usize = 4096;
const MAX_CONSOLE_BYTES: usize = 2000;
/// Text alone may be for a console, so a command is waited for this long.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Port {
    Hardware(u8),
    /// By the number of the pin that it sends on.
    Software(u8),
    Wire,
}

/// One byte, as it left the board.
#[derive(Clone, Copy)]
pub(crate) struct Sent {
    pub(crate) time: Duration,
    pub(crate) byte: u8,
    /// Zero on Wire.
    pub(crate) baud: u32,
}

pub(crate) struct Traffic {
    pub(crate) port: Port,
    pub(crate) first: Vec<Sent>,
    pub(crate) baud: u32,
    pub(crate) has_commands: bool,
    latest: Vec<u8>,
}

impl Port {
    /// The reverse of displaying it.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let hardware = (0..4).map(Self::Hardware);
        let software = (0..=u8::MAX).map(Self::Software);
        hardware
            .chain(software)
            .chain([Self::Wire])
            .find(|port| port.to_string().eq_ignore_ascii_case(name.trim()))
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hardware(0) => f.write_str("Serial"),
            Self::Hardware(number) => write!(f, "Serial{number}"),
            Self::Software(pin) => write!(f, "pin {pin}"),
            Self::Wire => f.write_str("Wire"),
        }
    }
}

impl Traffic {
    pub(crate) fn new(port: Port) -> Self {
        Self { port, first: Vec::new(), baud: 0, has_commands: false, latest: Vec::new() }
    }

    pub(crate) fn push(&mut self, sent: Sent, model: &Model) {
        if !self.has_commands && self.latest.last() == Some(&PREFIX) {
            self.has_commands = Spec::on(model).any(|spec| spec.opcode[0] == sent.byte);
        }
        if self.first.len() < MAX_REPLAYED {
            self.first.push(sent);
        }
        if self.latest.len() == 2 * MAX_CONSOLE_BYTES {
            self.latest.drain(..MAX_CONSOLE_BYTES);
        }
        self.latest.push(sent.byte);
        self.baud = sent.baud;
    }

    /// A pin that does another job can give bytes by chance, but seldom text.
    pub(crate) fn is_real(&self) -> bool {
        let is_text = |byte: &&u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let is_mostly_text = self.latest.iter().filter(is_text).count() * 4 > self.latest.len() * 3;
        !matches!(self.port, Port::Software(_)) || self.has_commands || is_mostly_text
    }

    /// The end of what it has sent, as a serial monitor would show it.
    pub(crate) fn text(&self) -> String {
        let end = &self.latest[self.latest.len().saturating_sub(MAX_CONSOLE_BYTES)..];
        String::from_utf8_lossy(end).replace('\r', "")
    }
}

/// The first port with commands on it. Failing that, the first with text, `Serial` last, since
/// that is usually the serial monitor's. `seeks_i2c` says that the sketch has called an address in vain.
pub(crate) fn likeliest(all: &[Traffic], seeks_i2c: bool, now: Duration) -> Option<Port> {
    let has_commands = all.iter().find(|it| it.has_commands);
    // Only the display's own address is acknowledged, so there is no doubt about Wire.
    if let Some(sure) = has_commands.or(all.iter().find(|it| it.port == Port::Wire)) {
        return Some(sure.port);
    }
    let has_waited =
        |traffic: &&Traffic| traffic.first.first().is_some_and(|it| now > it.time + PATIENCE);
    let with_text = all.iter().filter(has_waited).filter(|it| it.is_real()).map(|it| it.port);
    let is_monitor = |port: &Port| *port == Port::Hardware(0);
    with_text.min_by_key(is_monitor).filter(|port| !(is_monitor(port) && seeks_i2c))
}
