//! The calls of Arduino, POSIX and the C library that send, wait or set a rate.

use std::time::Duration;

use super::{CProgram, Variable, conditions::is_hardware_port, values::CValue};
use crate::{
    program::{
        cursor::Reader,
        printf::{self, Argument},
        scan::{Token, TokenKind},
    },
    syntax::{Fault, Parsed},
    traffic::{Port, Role, When},
};

/// These send nothing, and their results are not followed.
const HARMLESS: &[&str] = &[
    "pinMode",
    "digitalWrite",
    "analogWrite",
    "digitalRead",
    "analogRead",
    "millis",
    "micros",
    "tone",
    "noTone",
    "yield",
    "fsync",
    "perror",
    "tcgetattr",
    "tcsetattr",
    "tcdrain",
    "cfsetispeed",
];
const HARMLESS_METHODS: &[&str] =
    &["flush", "listen", "setTimeout", "available", "read", "peek", "setClock"];
const NOT_BEGUN: &str = "sends nothing on its pins until its `begin` has been called";
const PRINTED_NUMBER: &str =
    "`print` sends a number as its digits, and the display needs it as one byte. Use `write`";

impl CProgram<'_> {
    pub(super) fn call_library(&mut self, name: Token) -> Parsed<CValue> {
        if self.functions.contains_key(name.text) {
            return Err(name.refused("is followed only when its call is a statement of its own"));
        } else if name.is_in(HARMLESS) {
            self.ignore_arguments()?;
            return Ok(CValue::Unknown);
        } else if name.is_in(super::posix::CALLS) {
            return self.set_up_port(name);
        }
        self.cursor.expect("(")?;
        let (stream, arguments) = self.stream_and_arguments(name)?;
        let number =
            |index: usize| arguments.get(index)?.number().and_then(|it| u32::try_from(it).ok());
        if let Some(unit) = unit_of_wait(name.text)
            && arguments.len() == 1
        {
            let count = number(0).ok_or_else(|| {
                name.refused("waits for a time that only the running program knows")
            })?;
            self.traffic.wait(unit * count, self.origin(name));
            return Ok(CValue::Unknown);
        }
        let bytes = match (name.text, &*arguments) {
            ("F", [text]) => return Ok(text.clone()),
            ("strlen", [text]) => {
                let length = text.string().ok_or_else(|| name.unknown())?.len();
                self.cursor.spend(length)?;
                return Ok(CValue::Unsigned(length as i64));
            }
            ("sprintf", [array, pattern, rest @ ..]) => {
                return self.print_into(array, formatted(pattern, rest), name);
            }
            ("snprintf", [array, _, pattern, rest @ ..]) => {
                let room = number(1).and_then(|size| size.checked_sub(1));
                let cut = |(mut text, room): (Vec<u8>, u32)| {
                    text.truncate(room as usize);
                    text
                };
                return self.print_into(array, formatted(pattern, rest).zip(room).map(cut), name);
            }
            ("write", [array, _]) => number(1).and_then(|count| array.bytes(count as usize)),
            ("fwrite", [array, _, _, _]) => number(1)
                .zip(number(2))
                .and_then(|(size, count)| array.bytes(size.checked_mul(count)? as usize)),
            ("putchar" | "serialPutchar", [code]) | ("fputc" | "putc", [code, _]) => {
                code.byte().map(|it| vec![it])
            }
            ("serialPuts", [text]) | ("fputs", [text, _]) => text.string(),
            ("puts", [text]) => text.string().map(|text| [text, b"\n".into()].concat()),
            ("printf" | "dprintf" | "fprintf", [pattern, rest @ ..]) => formatted(pattern, rest),
            _ => {
                return Err(name.refused(
                    "is not defined here, or is a library's, so what it sends is not known",
                ));
            }
        };
        let port = stream.unwrap_or_else(|| self.traffic.buffered_console());
        self.send(port, bytes, name)?;
        Ok(CValue::Unknown)
    }

    /// Reads past the closing bracket. Some calls name a stream first, and some last.
    fn stream_and_arguments(&mut self, call: Token) -> Parsed<(Option<Port>, Vec<CValue>)> {
        let mut stream = None;
        if call.is_in(&["write", "dprintf", "fprintf", "serialPutchar", "serialPuts"]) {
            stream = Some(self.stream()?);
            self.cursor.expect(",")?;
        }
        let arguments = self.list(")", |this| {
            if call.is_in(&["fputc", "putc", "fputs", "fwrite"]) && this.cursor.ahead(1).is(")") {
                stream = Some(this.stream()?);
                Ok(CValue::Unknown)
            } else if call.is("write") && this.cursor.eat("&") {
                this.one_byte_variable()
            } else {
                this.expression()
            }
        })?;
        Ok((stream, arguments))
    }

    pub(super) fn call_method(&mut self, object: Token) -> Parsed<CValue> {
        self.cursor.next()?;
        let method = self.cursor.name()?;
        let is_wire = object.text.starts_with("Wire");
        if is_wire && method.is_in(&["begin", "end"]) {
            self.has_begun_wire = method.is("begin");
        } else if method.is("end") {
            let port = self.port_of(object)?;
            self.traffic.close(port);
        }
        if method.is_in(HARMLESS_METHODS) || method.is("end") || is_wire && method.is("begin") {
            self.ignore_arguments()?;
            return Ok(CValue::Unknown);
        } else if method.is("createChar") {
            return Err(method
                .refused("belongs to a library for other displays; these take a `glyph` command"));
        } else if !method.is_in(&[
            "begin",
            "write",
            "send",
            "print",
            "println",
            "printf",
            "beginTransmission",
            "endTransmission",
        ]) {
            return Err(method.refused("belongs to a library, which hides the bytes that it sends"));
        }
        self.cursor.expect("(")?;
        let arguments = self.list(")", |this| {
            if this.cursor.eat("SERIAL_8N1") { Ok(CValue::Unknown) } else { this.expression() }
        })?;
        if is_wire {
            self.transmit(method, &arguments)?;
            return Ok(CValue::Unknown);
        }
        let port = self.port_of(object)?;
        let at = self.origin(method);
        let arguments = Vec::from_iter(arguments.into_iter().map(|argument| match argument {
            CValue::Unsigned(number) => CValue::Number(number),
            other => other,
        }));
        match (method.text, &*arguments) {
            (
                "begin",
                [CValue::Number(baud @ 50..)] | [CValue::Number(baud @ 50..), CValue::Unknown, ..],
            ) => {
                self.begun.insert(port);
                self.traffic.open(port);
                self.traffic.set_baud(port, *baud as u32, at);
            }
            ("begin" | "send" | "beginTransmission" | "endTransmission", _) => {
                return Err(method.unread());
            }
            _ if self.lacks_begin(object, port) => {
                let bytes = printed(method.text, &arguments).unwrap_or_default();
                self.traffic.lose(port, &bytes, object.refused(NOT_BEGUN));
            }
            _ => {
                if method.is_in(&["print", "println"])
                    && let [CValue::Number(number)] | [CValue::Number(number), CValue::Number(1..)] =
                        *arguments
                {
                    let when = if number == 254 { When::Always } else { When::WithinCommand };
                    self.traffic.warn(port, when, PRINTED_NUMBER, at);
                }
                self.send(port, printed(method.text, &arguments), method)?;
            }
        }
        Ok(CValue::Unknown)
    }

    /// Loose statements may follow a `begin` that was not pasted, and a library may call its own.
    fn lacks_begin(&mut self, object: Token, port: Port) -> bool {
        let is_plain_port = is_hardware_port(object.text) || self.variable(object.text).is_some();
        is_plain_port && self.functions.contains_key("setup") && !self.begun.contains(&port)
    }

    /// Where there are two ports, `Serial` is usually the one to the computer.
    pub(super) fn port_named(&mut self, name: &str) -> Port {
        let role =
            if matches!(name, "Serial" | "SerialUSB") { Role::Doubtful } else { Role::Serial };
        self.traffic.port(name, role)
    }

    pub(super) fn ignore_arguments(&mut self) -> Parsed<()> {
        self.cursor.ignore(|token, next| {
            let is_call = token.kind == TokenKind::Name
                && next.is("(")
                && !token.is_in(HARMLESS)
                && !token.is("sizeof");
            let is_assignment = next.text.ends_with('=')
                && !next.is_in(&["==", "!=", "<=", ">="])
                && !token.text.starts_with("c_")
                && !token.is("]");
            is_call || is_assignment || token.is_in(&["++", "--"])
        })
    }

    /// What `&name` points to.
    fn one_byte_variable(&mut self) -> Parsed<CValue> {
        let name = self.cursor.name()?;
        let Variable { kind, value } = self
            .variable(name.text)
            .filter(|it| it.kind.is_one_byte())
            .ok_or_else(|| name.unread())?;
        Ok(CValue::array(*kind, vec![value.clone()]))
    }

    /// Text that is not known leaves the array unknown, which matters only if it is sent.
    fn print_into(&mut self, array: &CValue, text: Option<Vec<u8>>, call: Token) -> Parsed<CValue> {
        let (array, _) = array
            .target()
            .filter(|(array, _)| array.item.is_one_byte())
            .ok_or_else(|| call.unread())?;
        let mut items = array.items.borrow_mut();
        self.cursor.spend(items.len())?;
        match text {
            Some(text) if text.len() >= items.len() => {
                return Err(call.refused("writes past the end of its array"));
            }
            Some(text) => {
                for (item, code) in items.iter_mut().zip(text.into_iter().chain([0])) {
                    *item = array.item.convert(&CValue::Char(code));
                }
            }
            None => items.fill(CValue::Unknown),
        }
        Ok(CValue::Unknown)
    }

    /// A descriptor or a `FILE`.
    pub(super) fn stream(&mut self) -> Parsed<Port> {
        let token = self.cursor.next()?;
        Ok(match token.text {
            "1" | "STDOUT_FILENO" => self.traffic.console(),
            "stdout" => self.traffic.buffered_console(),
            "2" | "STDERR_FILENO" | "stderr" => self.traffic.port("standard error", Role::Console),
            _ => self.port_of(token)?,
        })
    }

    /// A name that the text does not define is a port from the rest of the program.
    fn port_of(&mut self, name: Token) -> Parsed<Port> {
        match self.variable(name.text).map(|it| &it.value) {
            Some(CValue::Port(port)) => Ok(*port),
            Some(CValue::Number(1)) => Ok(self.traffic.console()),
            None if matches!(name.kind, TokenKind::Name | TokenKind::Number) => {
                Ok(self.port_named(name.text))
            }
            _ => Err(name.refused("is not a port that Perigee has seen opened")),
        }
    }

    fn send(&mut self, port: Port, bytes: Option<Vec<u8>>, call: Token) -> Parsed<()> {
        self.cursor.spend(bytes.as_ref().map_or(0, Vec::len))?;
        match bytes {
            Some(bytes) => self.traffic.send(port, bytes, self.origin(call)),
            None => self.traffic.spoil(port, unsure(call)),
        }
        Ok(())
    }
}

fn unit_of_wait(call: &str) -> Option<Duration> {
    match call {
        "sleep" => Some(Duration::from_secs(1)),
        "delay" | "_delay_ms" | "delay_ms" => Some(Duration::from_millis(1)),
        "delayMicroseconds" | "usleep" | "_delay_us" => Some(Duration::from_micros(1)),
        _ => None,
    }
}

/// What a method of Arduino's `Print` sends.
pub(super) fn printed(method: &str, arguments: &[CValue]) -> Option<Vec<u8>> {
    match (method, arguments) {
        ("write" | "send", [array, count]) => array.bytes(count.number()?.try_into().ok()?),
        ("write" | "send", [value]) => {
            value.byte().map(|byte| vec![byte]).or_else(|| value.string())
        }
        ("println", []) => Some(b"\r\n".into()),
        ("println", _) => Some([printed("print", arguments)?, b"\r\n".into()].concat()),
        ("print", [CValue::Char(code)]) => Some(vec![*code]),
        ("print", [CValue::Number(number) | CValue::Unsigned(number)]) => {
            Some(number.to_string().into())
        }
        ("print", [text]) => text.string(),
        ("print", [value, CValue::Number(0)]) => Some(vec![value.byte()?]),
        ("print", [value, base]) => {
            let number = u32::try_from(value.number()?).ok()?;
            let digits = match base.number()? {
                2 => format!("{number:b}"),
                8 => format!("{number:o}"),
                10 => number.to_string(),
                16 => format!("{number:X}"),
                _ => return None,
            };
            Some(digits.into())
        }
        ("printf", [pattern, rest @ ..]) => formatted(pattern, rest),
        _ => None,
    }
}

fn formatted(pattern: &CValue, arguments: &[CValue]) -> Option<Vec<u8>> {
    let mut arguments = arguments.iter();
    printf::format(&pattern.string()?, |letter| match (letter, arguments.next()?) {
        (b'c', code) => Some(Argument::Text(vec![code.byte()?])),
        (b's', text) => text.string().map(Argument::Text),
        (_, number) => {
            number.number().filter(|it| it.abs() <= i16::MAX.into()).map(Argument::Number)
        }
    })
}

pub(super) fn unsure(call: Token) -> Fault {
    call.refused(
        "sends something that only the running program knows, or more than its array holds",
    )
}
