use std::fmt;

use crate::{Finding, PortError};

/// Why work on a display stopped. Its message names the likely cause and the remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    Port(PortError),
    /// The person asked to stop.
    Cancelled,
    /// Nothing answered at any rate.
    Silent,
    Graphic(&'static str),
    /// It answered, with a type byte that no model here has.
    Unsupported {
        type_byte: u8,
        name: Option<&'static str>,
    },
    /// Its type byte has been used for a character module and for a graphic one.
    Ambiguous {
        character: &'static str,
        graphic: &'static str,
    },
    /// It stopped answering, perhaps in the middle of a command.
    OutOfStep,
    /// What was read back is not what was written.
    NotStored,
    /// The port does not offer a rate, so the display was not moved to it.
    RateRefused(u32),
    /// After a change of rate, the display was found at another.
    RateMissed {
        wanted: u32,
        found: u32,
    },
    /// It stays at its rate whatever it is told, so nothing shows which rate it has stored.
    RateIgnored,
    /// After a change of rate, the display was found nowhere.
    Lost,
    /// A script would give a serial number that another display has been given.
    RepeatedSerialNumber(u16),
    /// The 1-Wire bus gave this error code.
    OneWire(u8),
    /// The 1-Wire bus gave only zeros.
    BusShorted,
    /// The port sends back whatever it is sent, and nothing else.
    Echo,
    /// The port sends back whatever it is sent, and a display's answers too.
    EchoingAdapter,
    /// The vendor's list and some manuals give its type byte to different character modules.
    TwoModels {
        listed: &'static str,
        rival: &'static str,
    },
    /// The check after a power cycle found something amiss.
    Check(Finding),
}

impl Failure {
    /// Whether the display must be found again before anything more is sent.
    pub fn loses_display(self) -> bool {
        matches!(self, Self::Port(_) | Self::OutOfStep | Self::Lost)
    }

    /// Whether a change of rate has left the display where it was, at `baud`.
    pub(crate) fn stays_at(self, baud: u32) -> bool {
        match self {
            Self::RateMissed { found, .. } => found == baud,
            _ => self == Self::RateIgnored,
        }
    }
}

impl From<PortError> for Failure {
    fn from(error: PortError) -> Self {
        Self::Port(error)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Port(error) => error.fmt(f),
            Self::Cancelled => f.write_str("Cancelled between commands. It is safe to start again."),
            Self::Silent => f.write_str(
                "Nothing answered at any rate. The display may be locked, send its replies to I2C, or be at a non-standard rate, and each of those can be rescued. Or it may be unpowered, or unable to answer at all.",
            ),
            Self::Graphic(name) => write!(
                f,
                "This is a {name}, a graphic display. Its commands and baud codes differ, so nothing will be written to it; use the vendor's tool."
            ),
            Self::Unsupported { type_byte, name } => {
                write!(f, "The display answers with type {type_byte:02X}, ")?;
                match name {
                    Some(name) => write!(f, "which the vendor lists as the {name}; Perigee has no description of it."),
                    None => f.write_str("which the vendor does not list."),
                }?;
                f.write_str(" If it matches a known model, choose that one.")
            }
            Self::Ambiguous { character, graphic } => write!(
                f,
                "This is either an {character}, which shows rows of characters, or a {graphic}, a graphic display. Read its label. Only if it is the {character}, choose the model that is most like it."
            ),
            Self::OutOfStep => f.write_str(
                "The display stopped answering; a loose cable is the usual cause. It may hold half a command, so switch it off and on before you connect again.",
            ),
            Self::NotStored => f.write_str(
                "The display reads back something else. Its memory may be worn out, or a serial number was set before.",
            ),
            Self::RateRefused(baud) => write!(
                f,
                "This port cannot run at {baud} baud, so the display's rate was left alone. Choose another rate or adapter."
            ),
            Self::RateMissed { wanted, found } => write!(
                f,
                "The display did not move to {wanted} baud; it answers at {found}. Some displays move only at their next power-up, so switch it off and on to see. Otherwise take out any override jumper, look for jumpers that set the rate, check the model, and write again. If the rate is not a standard one, the adapter may have rounded it."
            ),
            Self::RateIgnored => f.write_str(
                "The display ignores changes of rate, as it does while its override jumper is in. Take the jumper out, leave the power on, and write again; otherwise it returns to its old rate at the next power-up. If there is no jumper, it may take a rate only at power-up, so switch it off and on to see.",
            ),
            Self::Lost => f.write_str(
                "The display answers at no rate since its rate was changed. Check the cable, switch it off and on, and connect again. If the rate is not a standard one, try another adapter, since some round it. Failing that, use the manual override under Rescue.",
            ),
            Self::RepeatedSerialNumber(number) => write!(f, "Serial number {number} has been given to another display, so nothing was sent. Choose another number."),
            Self::OneWire(code) => write!(f, "The 1-Wire bus gave error {code}. Check the probes' wiring and power."),
            Self::Echo => f.write_str(
                "This port sends back whatever it is sent, as a loopback plug, a modem or a login console does. No display answered, and it was sent only queries. Choose another port, or take out what joins its Tx and Rx.",
            ),
            Self::EchoingAdapter => f.write_str(
                "A display answers on this port, but the adapter also sends back whatever it is sent, as a two-wire RS-485 adapter does. The two cannot be told apart safely, so it was sent only queries. Turn the adapter's echo off, or use another adapter.",
            ),
            Self::TwoModels { listed, rival } => write!(
                f,
                "This is either the {listed} or the {rival}: the vendor has given its type byte to both. Read its label, and choose that model."
            ),
            Self::Check(finding) => finding.fmt(f),
            Self::BusShorted => f.write_str("The 1-Wire bus reads only zeros. Its data line is probably shorted to ground."),
        }
    }
}

impl std::error::Error for Failure {}
