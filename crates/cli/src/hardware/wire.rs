//! What a port's name leads to: a serial port, or the socket of `perigee simulate`.

use std::{
    io::{self, Read, Write},
    net::TcpStream,
    time::Duration,
};

use anyhow::{Error, Result};
use perigee_flasher::PortError;
use perigee_protocol::rate;
use serialport::SerialPort;

use super::port::{PLATFORM, open_device};
use crate::simulate::Address;

pub(super) trait Wire: Read + Write {
    fn set_rate(&mut self, baud: u32) -> Result<(), PortError>;

    fn set_patience(&mut self, patience: Duration) -> io::Result<()>;

    /// Whether a read of no bytes means that it has gone.
    fn can_end(&self) -> bool;
}

pub(super) fn open(name: &str) -> Result<Box<dyn Wire>> {
    if !name.contains("://") {
        return Ok(Box::new(open_device(name, rate::FACTORY)?));
    }
    let stream = name.parse::<Address>().map_err(Error::msg)?.connect()?;
    stream.set_nodelay(true)?;
    Ok(Box::new(Socket { stream, baud: None }))
}

impl Wire for Box<dyn SerialPort> {
    /// Some drivers round a rate that they lack, and say so only when asked.
    fn set_rate(&mut self, baud: u32) -> Result<(), PortError> {
        match self.set_baud_rate(baud).and_then(|()| self.baud_rate()) {
            Ok(real) if rate::agree(baud, real) => Ok(()),
            _ if self.bytes_to_read().is_err() => Err(PortError::Unplugged),
            _ => Err(PortError::Unavailable(PLATFORM)),
        }
    }

    fn set_patience(&mut self, patience: Duration) -> io::Result<()> {
        Ok(self.set_timeout(patience)?)
    }

    fn can_end(&self) -> bool {
        cfg!(unix)
    }
}

struct Socket {
    stream: TcpStream,
    /// The first that was asked for.
    baud: Option<u32>,
}

impl Wire for Socket {
    /// A socket cannot follow a display to another rate, so none may be moved through it.
    fn set_rate(&mut self, baud: u32) -> Result<(), PortError> {
        let is_same = *self.baud.get_or_insert(baud) == baud;
        if is_same { Ok(()) } else { Err(PortError::Unavailable(PLATFORM)) }
    }

    fn set_patience(&mut self, patience: Duration) -> io::Result<()> {
        self.stream.set_read_timeout(Some(patience))?;
        self.stream.set_write_timeout(Some(patience))
    }

    fn can_end(&self) -> bool {
        true
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.read(buffer)
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
