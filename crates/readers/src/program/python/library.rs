//! Built-in functions, pyserial, smbus and MicroPython's `machine`.

use std::time::Duration;

use super::{Machine, Value};
use crate::{
    program::{
        cursor::Reader,
        escapes::one_byte_each,
        scan::{Kind, Token},
    },
    syntax::{Parsed, digits_in},
    traffic::{Buffer, FRAMING, Port, Role, When},
};

const HARMLESS_METHODS: &str =
    "flushInput flushOutput reset_input_buffer reset_output_buffer read readline deinit";
/// Options of a port that leave its bytes alone.
const HARMLESS_OPTIONS: &str =
    "port timeout write_timeout writeTimeout tx rx sda scl freq exclusive buffering";
const TEXT_TO_A_PORT: &str = "is given text with codes above 7F. Python 2 sends the prefix as FE, while Python 3 and MicroPython fail or send it as UTF-8; write bytes instead, as in bytes([254, 88])";
const TEXT_TO_PYSERIAL: &str = "Only Python 2 sends this. Under Python 3, pyserial takes no text and stops the program with a TypeError. Write b\"…\", or add .encode()";
const PYSERIAL_BAUD: u32 = 9600;

/// Those without names, and those with.
type Arguments<'a> = (Vec<Value>, Vec<(Token<'a>, Value)>);

impl<'a> Machine<'a> {
    /// The cursor is past the opening bracket.
    pub(super) fn call_library(&mut self, name: Token) -> Parsed<Value> {
        use Value::{Bytes, List, Number, Text};
        if name.is("print") {
            return self.print(name);
        }
        let (arguments, options) = self.arguments()?;
        if name.is_in("Serial serial_for_url UART open") {
            return self.open(name, &arguments, &options);
        } else if name.is_in("I2C SoftI2C SMBus Pin") {
            return Ok(Value::Unknown);
        } else if let Some((option, _)) = options.first() {
            return Err(option.unread());
        }
        let at = self.origin(name);
        let value = match (name.text, &*arguments) {
            ("sleep", [Value::Seconds(time)]) => return Ok(self.wait(*time, at)),
            ("sleep", &[Number(count @ 0..)]) => {
                return Ok(self.wait(Duration::from_secs(count as u64), at));
            }
            ("sleep_ms", &[Number(count @ 0..)]) => {
                return Ok(self.wait(Duration::from_millis(count as u64), at));
            }
            ("sleep_us", &[Number(count @ 0..)]) => {
                return Ok(self.wait(Duration::from_micros(count as u64), at));
            }
            ("const", [value]) => Some(value.clone()),
            ("bytes" | "bytearray", []) => Some(Bytes([].into())),
            ("bytes" | "bytearray" | "to_bytes", [items]) => {
                self.bytes_of(items)?.map(|it| Bytes(it.into()))
            }
            ("bytes" | "bytearray", [Text(text), Text(encoding)]) => self.encoded(text, encoding),
            ("fromhex", [Text(digits)]) => from_hex(digits),
            ("pack", [Text(layout), items @ ..])
                if layout.trim_start_matches(['<', '>', '!', '=']) == "B".repeat(items.len()) =>
            {
                self.bytes_of(&List(items.into()))?.map(|it| Bytes(it.into()))
            }
            ("chr", &[Number(code)]) => {
                code.try_into().ok().and_then(char::from_u32).map(|it| Text(it.to_string().into()))
            }
            ("ord", [Text(text)]) => text.parse().ok().map(|it: char| Number(u32::from(it).into())),
            ("str", [value]) => value.printed().map(|it| Text(it.into())),
            ("len", [Text(text)]) => Some(Number(text.chars().count() as i64)),
            ("len", [Bytes(bytes)]) => Some(Number(bytes.len() as i64)),
            ("len", [List(items)]) => Some(Number(items.len() as i64)),
            ("list", [Bytes(bytes)]) => {
                Some(List(bytes.iter().map(|&it| Number(it.into())).collect()))
            }
            ("list", [List(items)]) => Some(List(items.to_vec().into())),
            ("range", &[Number(end)]) => Some(self.range(0, end)?),
            ("range", &[Number(start), Number(end)]) => Some(self.range(start, end)?),
            _ => {
                return Err(name.refused(
                    "is not defined here, or is given values that only the running program knows",
                ));
            }
        };
        value.ok_or_else(|| name.refused("is given a value that is unknown, or out of its range"))
    }

    /// The cursor is past the opening bracket.
    pub(super) fn call_method(&mut self, object: Value, method: Token) -> Parsed<Value> {
        use Value::{Foreign, Number, Text};
        let is_module = matches!(&object, Foreign(path) if ["time", "utime", "serial", "machine", "busio", "pyb", "smbus", "smbus2", "struct", "bytes", "bytearray"].contains(&&**path));
        if is_module {
            return self.call_library(method);
        }
        let (arguments, options) = self.arguments()?;
        let at = self.origin(method);
        self.cursor.spend(object.weight())?;
        match (method.text, &object, &*arguments) {
            ("init", ..) => {
                let port = self.port_of(&object, method)?;
                self.configure(port, arguments.first(), &options, at)?;
            }
            _ if !options.is_empty() => return Err(options[0].0.unread()),
            ("encode", Text(text), []) => return Ok(Value::Bytes(text.as_bytes().into())),
            ("encode", Text(text), [Text(encoding)]) => {
                return self.encoded(text, encoding).ok_or_else(|| {
                    method.refused(
                        "fails for this text, or has an encoding that Perigee does not know",
                    )
                });
            }
            ("write", _, [value]) => {
                let port = self.port_of(&object, method)?;
                if matches!(value, Text(_)) && self.serial_ports.contains(&port) {
                    self.traffic.warn(port, When::Always, &TEXT_TO_PYSERIAL, at);
                }
                let bytes = match value {
                    Text(text) if text.is_ascii() || self.is_micropython => {
                        Some(text.as_bytes().into())
                    }
                    _ => self.bytes_of(value)?,
                };
                let why = if let Text(_) = value {
                    TEXT_TO_A_PORT
                } else {
                    "is given something that is not known to be bytes"
                };
                match bytes {
                    Some(bytes) => self.traffic.send(port, bytes, at),
                    None => self.traffic.spoil(port, method.refused(why)),
                }
            }
            ("writeto", _, [Number(address @ 0..128), data]) => {
                self.transmit(*address, &[], data, method)?
            }
            ("write_i2c_block_data", _, [Number(address @ 0..128), first, data]) => {
                self.transmit(*address, std::slice::from_ref(first), data, method)?
            }
            ("write_byte", _, [Number(address @ 0..128), bytes @ ..])
            | ("write_byte_data", _, [Number(address @ 0..128), bytes @ ..]) => {
                self.transmit(*address, bytes, &Value::Bytes([].into()), method)?;
            }
            ("open" | "close", Value::Port(_) | Foreign(_), []) => {
                let port = self.port_of(&object, method)?;
                self.traffic.set_open(port, method.is("open"));
            }
            ("flush", Value::Port(_) | Foreign(_), []) => {
                let port = self.port_of(&object, method)?;
                self.traffic.flush(port);
            }
            ("isOpen", &Value::Port(port), []) => {
                return Ok(Value::Bool(self.traffic.is_open(port)));
            }
            (_, Value::Port(_) | Foreign(_), _) if method.is_in(HARMLESS_METHODS) => {}
            _ => return Err(method.refused("is a method that Perigee does not follow")),
        }
        Ok(Value::Unknown)
    }

    /// `port.baudrate = 19200`.
    pub(super) fn set_attribute(&mut self) -> Parsed<()> {
        let name = self.cursor.name()?;
        self.cursor.expect(".")?;
        let option = self.cursor.name()?;
        self.cursor.expect("=")?;
        let object =
            self.variable(name.text).cloned().unwrap_or_else(|| Value::Foreign(name.text.into()));
        let (port, value) = (self.port_of(&object, name)?, self.expression()?);
        self.configure(port, None, &[(option, value)], name.start)
    }

    pub(super) fn bytes_of(&mut self, value: &Value) -> Parsed<Option<Vec<u8>>> {
        self.cursor.spend(value.weight())?;
        let byte = |item: &Value| {
            if let Value::Number(number) = *item { number.try_into().ok() } else { None }
        };
        Ok(match value {
            Value::Bytes(bytes) => Some(bytes.to_vec()),
            Value::List(items) => items.iter().map(byte).collect(),
            _ => None,
        })
    }

    fn arguments(&mut self) -> Parsed<Arguments<'a>> {
        let mut options = Vec::new();
        let arguments = self.list(")", |this| {
            if !this.cursor.ahead(1).is("=") {
                return this.spread();
            }
            let name = this.cursor.name()?;
            this.cursor.next()?;
            options.push((name, this.expression()?));
            Ok(Vec::new())
        })?;
        let arguments = arguments.concat();
        self.cursor.spend(arguments.iter().map(Value::weight).sum())?;
        Ok((arguments, options))
    }

    /// It goes to the console, so its arguments matter only if they do something.
    fn print(&mut self, name: Token) -> Parsed<Value> {
        let is_own =
            |token: Token| matches!(self.globals.get(token.text), Some(Value::Function { .. }));
        self.cursor.index -= 1;
        self.cursor.ignore(|token, next| {
            let hides_call = matches!(token.kind, Kind::Quoted { prefix: "f" | "F", inside, .. } if inside.contains('('));
            let is_call = token.kind == Kind::Name && next.is("(") && !token.is_in("str repr len hex format decode read readline");
            hides_call || is_call || is_own(token) || token.is_in("file :=")
        })?;
        let console = self.traffic.console();
        self.traffic.spoil(
            console,
            name.refused(
                "goes to the console, and nothing else here is sure to be for the display",
            ),
        );
        Ok(Value::Unknown)
    }

    fn open(
        &mut self,
        call: Token,
        arguments: &[Value],
        options: &[(Token, Value)],
    ) -> Parsed<Value> {
        let named = options.iter().find(|(name, _)| name.is("port")).map(|(_, value)| value);
        let name = match arguments.first().or(named) {
            Some(Value::Text(path)) => path.to_string(),
            Some(Value::Number(number)) => format!("{}({number})", call.text),
            Some(Value::Foreign(name)) => name.to_string(),
            _ => format!("{} at byte {}", call.text, call.start),
        };
        let buffering = options.iter().find(|(name, _)| name.is("buffering")).map(|(_, size)| size);
        let mut port = match call.is("open") {
            true => self.traffic.file(&name, Role::Doubtful),
            false => self.traffic.port(&name, Role::Serial),
        };
        if call.is("open") && buffering.or(arguments.get(2)) != Some(&Value::Number(0)) {
            // A call that is made again is taken to replace, and so to close, its earlier file.
            port = port.through(Buffer::File(call.start));
        }
        let is_pyserial = call.is_in("Serial serial_for_url");
        // pyserial opens a port only if it is given one.
        self.traffic.set_open(port, !is_pyserial || arguments.first().or(named).is_some());
        if is_pyserial {
            self.serial_ports.insert(port);
            if arguments.len() < 2 && !options.iter().any(|(name, _)| name.is("baudrate")) {
                self.traffic.set_baud(port, PYSERIAL_BAUD, call.start);
            }
        }
        if arguments.len() > 2 && !call.is("open") {
            return Err(
                call.refused("is given more than a port and a rate, so name its other arguments")
            );
        }
        // A file's second argument is its mode, and CircuitPython's is a pin.
        let is_rate = |value: &&Value| {
            !(call.is("open") || call.is("UART") && matches!(value, Value::Foreign(_)))
        };
        self.configure(port, arguments.get(1).filter(is_rate), options, call.start)?;
        Ok(Value::Port(port))
    }

    fn configure(
        &mut self,
        port: Port,
        rate: Option<&Value>,
        options: &[(Token, Value)],
        at: usize,
    ) -> Parsed<()> {
        let mut rate = rate;
        for (name, value) in options {
            match (name.text, value) {
                ("baudrate", _) => rate = Some(value),
                ("parity", Value::Number(_)) => return Err(name.refused(FRAMING)),
                ("bytesize" | "bits", Value::Number(8))
                | ("stopbits" | "stop", _)
                | (_, Value::Bool(false) | Value::Number(0)) => {}
                ("parity", Value::Text(none)) if &**none == "N" => {}
                (_, Value::Foreign(usual))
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
    fn port_of(&mut self, object: &Value, call: Token) -> Parsed<Port> {
        match object {
            Value::Port(port) => Ok(*port),
            Value::Foreign(path) if path.ends_with("stdout") => Ok(self.traffic.buffered_console()),
            Value::Foreign(path) if path.contains("stdout") => Ok(self.traffic.console()),
            Value::Foreign(path) if path.contains("stderr") => {
                Ok(self.traffic.port("standard error", Role::Console))
            }
            Value::Foreign(path) => Ok(self.traffic.port(path, Role::Serial)),
            _ => Err(call.refused("is used on something that is not a port")),
        }
    }

    fn transmit(&mut self, address: i64, first: &[Value], rest: &Value, call: Token) -> Parsed<()> {
        let rest = match rest {
            Value::Text(text) if self.is_micropython || text.is_ascii() => {
                Some(text.as_bytes().into())
            }
            _ => self.bytes_of(rest)?,
        };
        let both = self.bytes_of(&Value::List(first.into()))?.zip(rest);
        let (first, rest) =
            both.ok_or_else(|| call.refused("is given something that is not known to be bytes"))?;
        self.traffic.send_over_i2c(address as u8, [first, rest].concat(), self.origin(call));
        Ok(())
    }

    fn range(&mut self, start: i64, end: i64) -> Parsed<Value> {
        self.cursor.spend(end.saturating_sub(start).max(0).try_into().unwrap_or(usize::MAX))?;
        Ok(Value::List((start..end).map(Value::Number).collect()))
    }

    fn wait(&mut self, time: Duration, at: usize) -> Value {
        self.traffic.wait(time, at);
        Value::Unknown
    }

    fn encoded(&self, text: &str, encoding: &str) -> Option<Value> {
        let bytes = match &*encoding.to_ascii_lowercase().replace(['-', '_'], "") {
            "utf8" => text.as_bytes().into(),
            // By its version, MicroPython fails on these or takes them for UTF-8.
            "latin1" | "latin" | "iso88591" if !self.is_micropython => {
                one_byte_each(text, u8::MAX)?
            }
            "ascii" | "latin1" | "iso88591" | "cp437" | "cp1252" => one_byte_each(text, 0x7F)?,
            _ => return None,
        };
        Some(Value::Bytes(bytes.into()))
    }
}

fn from_hex(digits: &str) -> Option<Value> {
    let pairs = digits.split_ascii_whitespace().flat_map(|run| run.as_bytes().chunks(2));
    let bytes =
        pairs.map(|pair| digits_in(pair, 16).filter(|_| pair.len() == 2).map(|it| it as u8));
    bytes.collect::<Option<_>>().map(Value::Bytes)
}
