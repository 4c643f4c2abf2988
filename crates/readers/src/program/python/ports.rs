//! Files, serial ports and I2C buses, as pyserial, smbus and MicroPython's `machine` have them.

use super::{PyValue, PythonProgram};
use crate::{
    program::{cursor::Reader, scan::Token},
    syntax::Parsed,
    traffic::{Buffer, FRAMING, Port, Role, When},
};

/// Options of a port that leave its bytes alone.
const HARMLESS_OPTIONS: &[&str] = &[
    "port",
    "timeout",
    "write_timeout",
    "writeTimeout",
    "tx",
    "rx",
    "sda",
    "scl",
    "freq",
    "exclusive",
    "buffering",
];
const TEXT_TO_A_PORT: &str = "is given text with codes above 7F. Python 2 sends the prefix as FE, while Python 3 and MicroPython fail or send it as UTF-8; write bytes instead, as in bytes([254, 88])";
const TEXT_TO_PYSERIAL: &str = "Only Python 2 sends this. Under Python 3, pyserial takes no text and stops the program with a TypeError. Write b\"…\", or add .encode()";
const NOT_BYTES: &str = "is given something that is not known to be bytes";
const PYSERIAL_BAUD: u32 = 9600;

impl PythonProgram<'_> {
    /// `port.baudrate = 19200`.
    pub(super) fn set_attribute(&mut self) -> Parsed<()> {
        let name = self.cursor.name()?;
        self.cursor.expect(".")?;
        let option = self.cursor.name()?;
        self.cursor.expect("=")?;
        let object =
            self.variable(name.text).cloned().unwrap_or_else(|| PyValue::Foreign(name.text.into()));
        let port = self.port_of(&object, name)?;
        let value = self.expression()?;
        self.configure(port, None, &[(option, value)], name.start)
    }

    pub(super) fn open(
        &mut self,
        call: Token,
        arguments: &[PyValue],
        options: &[(Token, PyValue)],
    ) -> Parsed<PyValue> {
        let option =
            |wanted| options.iter().find(|(name, _)| name.is(wanted)).map(|(_, value)| value);
        let none = PyValue::Foreign("None".into());
        let device = arguments.first().or(option("port")).filter(|&it| *it != none);
        let name = match device {
            Some(PyValue::Text(path)) => path.to_string(),
            Some(PyValue::Number(number)) => format!("{}({number})", call.text),
            Some(PyValue::Foreign(name)) => name.to_string(),
            _ => format!("{} at byte {}", call.text, call.start),
        };
        if call.is("open") {
            let is_read_only = match arguments.get(1) {
                Some(PyValue::Text(mode)) => !mode.contains(['w', 'a', 'x', '+']),
                other => other.is_none(),
            };
            if is_read_only {
                let port = self.traffic.port(&format!("{name}, for reading"), Role::Doubtful);
                self.traffic.close(port);
                return Ok(PyValue::Port(port));
            }
            let mut port = self.traffic.file(&name, Role::Doubtful);
            if option("buffering").or(arguments.get(2)) != Some(&PyValue::Number(0)) {
                // A call that is made again is taken to replace, and so to close, its earlier file.
                port = port.through(Buffer::File(call.start));
            }
            self.configure(port, None, options, call.start)?;
            return Ok(PyValue::Port(port));
        }
        if arguments.len() > 2 {
            return Err(
                call.refused("is given more than a port and a rate, so name its other arguments")
            );
        }
        let port = self.traffic.port(&name, Role::Serial);
        self.traffic.open(port);
        let is_pyserial = call.is_in(&["Serial", "serial_for_url"]);
        if is_pyserial {
            self.serial_ports.insert(port);
            // pyserial opens a port only if it is given one.
            if device.is_none() {
                self.traffic.close(port);
            }
            if arguments.len() < 2 && option("baudrate").is_none() {
                self.traffic.set_baud(port, PYSERIAL_BAUD, call.start);
            }
        }
        // CircuitPython's second argument is a pin, which is no number and so sets no rate.
        self.configure(port, arguments.get(1), options, call.start)?;
        Ok(PyValue::Port(port))
    }

    pub(super) fn write(&mut self, port: Port, value: &PyValue, call: Token) -> Parsed<()> {
        let at = self.origin(call);
        let is_text = matches!(value, PyValue::Text(_));
        if is_text && !self.is_python_2 && self.serial_ports.contains(&port) {
            self.traffic.warn(port, When::Always, TEXT_TO_PYSERIAL, at);
        }
        match self.sendable(value)? {
            Some(bytes) => self.traffic.send(port, bytes, at),
            None if is_text => self.traffic.spoil(port, call.refused(TEXT_TO_A_PORT)),
            None => self.traffic.spoil(port, call.refused(NOT_BYTES)),
        }
        Ok(())
    }

    /// What a port sends for `value`, if every Python that could run the program agrees.
    fn sendable(&mut self, value: &PyValue) -> Parsed<Option<Vec<u8>>> {
        match value {
            PyValue::Text(text) if self.is_micropython || text.is_ascii() => {
                Ok(Some(text.as_bytes().into()))
            }
            _ => self.bytes_of(value),
        }
    }

    pub(super) fn configure<'v>(
        &mut self,
        port: Port,
        mut rate: Option<&'v PyValue>,
        options: &'v [(Token, PyValue)],
        at: usize,
    ) -> Parsed<()> {
        for (name, value) in options {
            match (name.text, value) {
                ("baudrate", _) => rate = Some(value),
                ("parity", PyValue::Number(_)) => return Err(name.refused(FRAMING)),
                ("bytesize" | "bits", PyValue::Number(8))
                | ("stopbits" | "stop", _)
                | (_, PyValue::Bool(false) | PyValue::Number(0)) => {}
                ("parity", PyValue::Text(none)) if &**none == "N" => {}
                (_, PyValue::Foreign(usual))
                    if ["serial.PARITY_NONE", "serial.EIGHTBITS", "None"].contains(&&**usual) => {}
                _ if name.is_in(HARMLESS_OPTIONS) => {}
                ("parity" | "bytesize" | "bits", _) => return Err(name.refused(FRAMING)),
                _ => return Err(name.unread()),
            }
        }
        // pyserial takes a rate as text too.
        if let Some(baud @ 50..=10_000_000) = rate.and_then(|it| it.printed()?.parse().ok()) {
            self.traffic.set_baud(port, baud, at);
        }
        Ok(())
    }

    /// A name that the text does not define is a port from the rest of the program.
    pub(super) fn port_of(&mut self, object: &PyValue, call: Token) -> Parsed<Port> {
        match object {
            PyValue::Port(port) => Ok(*port),
            PyValue::Foreign(path) if path.ends_with("stdout") => {
                Ok(self.traffic.buffered_console())
            }
            PyValue::Foreign(path) if path.contains("stdout") => Ok(self.traffic.console()),
            PyValue::Foreign(path) if path.contains("stderr") => {
                Ok(self.traffic.port("standard error", Role::Console))
            }
            PyValue::Foreign(path) => Ok(self.traffic.port(path, Role::Serial)),
            _ => Err(call.refused("is used on something that is not a port")),
        }
    }

    pub(super) fn transmit(
        &mut self,
        address: i64,
        first: &[PyValue],
        rest: &PyValue,
        call: Token,
    ) -> Parsed<()> {
        let rest = self.sendable(rest)?;
        let first = self.bytes_of(&PyValue::List(first.into()))?;
        let (Some(first), Some(rest)) = (first, rest) else { return Err(call.refused(NOT_BYTES)) };
        self.traffic.send_over_i2c(address as u8, [first, rest].concat(), self.origin(call));
        Ok(())
    }
}
