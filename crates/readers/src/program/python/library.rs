//! The functions and methods that a program calls and does not define.

use std::time::Duration;

use super::{PyValue, PythonProgram};
use crate::{
    program::{
        cursor::Reader,
        escapes::one_byte_each,
        scan::{Token, TokenKind},
    },
    syntax::{Parsed, hex_pair},
};

/// A method of one of these is read as the function of that name.
const MODULES: &[&str] = &[
    "sys",
    "time",
    "utime",
    "serial",
    "machine",
    "busio",
    "pyb",
    "smbus",
    "smbus2",
    "struct",
    "bytes",
    "bytearray",
];
const HARMLESS_IN_PRINT: &[&str] =
    &["str", "repr", "len", "hex", "format", "decode", "read", "readline"];
const HARMLESS_METHODS: &[&str] =
    &["flushInput", "flushOutput", "reset_input_buffer", "reset_output_buffer", "read", "readline"];

pub(super) struct Arguments<'a> {
    pub(super) arguments: Vec<PyValue>,
    /// Those that are given by name.
    pub(super) options: Vec<(Token<'a>, PyValue)>,
}

impl<'a> PythonProgram<'a> {
    /// The cursor is past the opening bracket.
    pub(super) fn call_library(&mut self, name: Token) -> Parsed<PyValue> {
        use PyValue::{Bytes, List, Number, Text};
        if name.is("print") {
            return self.print(name);
        }
        let Arguments { arguments, options } = self.arguments()?;
        if name.is_in(&["Serial", "serial_for_url", "UART", "open"]) {
            return self.open(name, &arguments, &options);
        } else if name.is_in(&["I2C", "SoftI2C", "SMBus", "Pin"]) {
            return Ok(PyValue::Unknown);
        } else if let Some((option, _)) = options.first() {
            return Err(option.unread());
        }
        if name.is_in(&["exit", "quit"]) {
            self.has_stopped = true;
            return Ok(PyValue::Unknown);
        }
        if let ("bytes", [List(_) | Text(_), ..]) | ("list", [Bytes(_)]) = (name.text, &*arguments)
        {
            self.refuse_in_python_2(name)?;
        }
        if let Some(time) = sleep_time(name.text, &arguments) {
            self.traffic.wait(time, self.origin(name));
            return Ok(PyValue::Unknown);
        }
        let value = match (name.text, &*arguments) {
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
            ("range", &[Number(end)]) => Some(self.range(0, end, 1)?),
            ("range", &[Number(start), Number(end)]) => Some(self.range(start, end, 1)?),
            ("range", &[Number(start), Number(end), Number(step)]) if step != 0 => {
                Some(self.range(start, end, step)?)
            }
            _ => {
                return Err(
                    name.refused("is a library's, or is more than Perigee reads with these values")
                );
            }
        };
        value.ok_or_else(|| name.refused("is given a value that is unknown, or out of its range"))
    }

    /// The cursor is past the opening bracket.
    pub(super) fn call_method(&mut self, object: PyValue, method: Token) -> Parsed<PyValue> {
        use PyValue::{Foreign, Number, Text};
        if let Foreign(path) = &object
            && MODULES.contains(&&**path)
        {
            if &**path == "bytes" {
                self.refuse_in_python_2(method)?;
            }
            return self.call_library(method);
        }
        let Arguments { arguments, options } = self.arguments()?;
        let at = self.origin(method);
        self.cursor.spend(object.weight())?;
        match (method.text, &object, &*arguments) {
            ("init", ..) => {
                let port = self.port_of(&object, method)?;
                self.traffic.open(port);
                self.configure(port, arguments.first(), &options, at)?;
            }
            _ if !options.is_empty() => return Err(options[0].0.unread()),
            ("encode", Text(text), _) if self.is_python_2 && !text.is_ascii() => {
                return Err(method.refused("fails in Python 2 for plain text with codes above 7F"));
            }
            ("encode", Text(text), []) => return Ok(PyValue::Bytes(text.as_bytes().into())),
            ("encode", Text(text), [Text(encoding)]) => {
                return self.encoded(text, encoding).ok_or_else(|| {
                    method.refused(
                        "fails for this text, or has an encoding that Perigee does not know",
                    )
                });
            }
            ("write", _, [value]) => {
                let port = self.port_of(&object, method)?;
                self.write(port, value, method)?;
                if self.is_micropython
                    && let PyValue::Bytes(bytes) = value
                {
                    return Ok(Number(bytes.len() as i64));
                }
            }
            ("writeto", _, [Number(address @ 0..128), data]) => {
                self.transmit(*address, &[], data, method)?
            }
            ("write_i2c_block_data", _, [Number(address @ 0..128), first, data]) => {
                self.transmit(*address, std::slice::from_ref(first), data, method)?
            }
            ("write_byte" | "write_byte_data", _, [Number(address @ 0..128), bytes @ ..]) => {
                self.transmit(*address, bytes, &PyValue::Bytes([].into()), method)?;
            }
            ("open" | "close" | "deinit", PyValue::Port(_) | Foreign(_), []) => {
                let port = self.port_of(&object, method)?;
                if method.is("open") { self.traffic.open(port) } else { self.traffic.close(port) }
            }
            ("flush", PyValue::Port(_) | Foreign(_), []) => {
                let port = self.port_of(&object, method)?;
                self.traffic.flush(port);
            }
            ("isOpen", &PyValue::Port(port), []) => {
                return Ok(PyValue::Bool(self.traffic.is_open(port)));
            }
            (_, PyValue::Port(_) | Foreign(_), _) if method.is_in(HARMLESS_METHODS) => {}
            (_, Foreign(_), _) => {
                return Err(method.refused("belongs to a library, or to code that is not here"));
            }
            _ => return Err(method.refused("is a method that Perigee does not follow")),
        }
        Ok(PyValue::Unknown)
    }

    pub(super) fn bytes_of(&mut self, value: &PyValue) -> Parsed<Option<Vec<u8>>> {
        self.cursor.spend(value.weight())?;
        let byte = |item: &PyValue| {
            if let PyValue::Number(number) = *item { number.try_into().ok() } else { None }
        };
        Ok(match value {
            PyValue::Bytes(bytes) => Some(bytes.to_vec()),
            PyValue::List(items) => items.iter().map(byte).collect(),
            _ => None,
        })
    }

    pub(super) fn arguments(&mut self) -> Parsed<Arguments<'a>> {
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
        self.cursor.spend(arguments.iter().map(PyValue::weight).sum())?;
        Ok(Arguments { arguments, options })
    }

    /// It goes to the console, so its arguments matter only if they do something.
    fn print(&mut self, name: Token) -> Parsed<PyValue> {
        let is_own =
            |token: Token| matches!(self.globals.get(token.text), Some(PyValue::Function(_)));
        self.cursor.index -= 1;
        self.cursor.ignore(|token, next| {
            let is_call =
                token.kind == TokenKind::Name && next.is("(") && !token.is_in(HARMLESS_IN_PRINT);
            hides_call(token) || is_call || is_own(token) || token.is_in(&["file", ":="])
        })?;
        let console = self.traffic.console();
        let why = "goes to the console, and nothing else here is sure to be for the display";
        self.traffic.spoil(console, name.refused(why));
        Ok(PyValue::Unknown)
    }

    fn range(&mut self, start: i64, end: i64, step: i64) -> Parsed<PyValue> {
        let mut items = Vec::new();
        let mut next = start;
        while if step > 0 { next < end } else { next > end } {
            self.cursor.spend(1)?;
            items.push(PyValue::Number(next));
            next = next.saturating_add(step);
        }
        Ok(PyValue::List(items.into()))
    }

    fn encoded(&self, text: &str, encoding: &str) -> Option<PyValue> {
        let bytes = match &*encoding.to_ascii_lowercase().replace(['-', '_'], "") {
            "utf8" => text.as_bytes().into(),
            // By its version, MicroPython fails on these or takes them for UTF-8.
            "latin1" | "latin" | "iso88591" if !self.is_micropython => {
                one_byte_each(text, u8::MAX)?
            }
            "ascii" | "latin1" | "iso88591" | "cp437" | "cp1252" => one_byte_each(text, 0x7F)?,
            _ => return None,
        };
        Some(PyValue::Bytes(bytes.into()))
    }
}

fn sleep_time(call: &str, arguments: &[PyValue]) -> Option<Duration> {
    match (call, arguments) {
        ("sleep", &[PyValue::Seconds(time)]) => Some(time),
        ("sleep", &[PyValue::Number(count @ 0..)]) => Some(Duration::from_secs(count as u64)),
        ("sleep_ms", &[PyValue::Number(count @ 0..)]) => Some(Duration::from_millis(count as u64)),
        ("sleep_us", &[PyValue::Number(count @ 0..)]) => Some(Duration::from_micros(count as u64)),
        _ => None,
    }
}

fn from_hex(digits: &str) -> Option<PyValue> {
    let pairs = digits.split_ascii_whitespace().flat_map(|run| run.as_bytes().chunks(2));
    pairs.map(hex_pair).collect::<Option<_>>().map(PyValue::Bytes)
}

/// Whether it is an f-string that may call something.
fn hides_call(token: Token) -> bool {
    let TokenKind::Quoted { prefix: "f" | "F", inside, .. } = token.kind else { return false };
    inside.contains('(')
}
