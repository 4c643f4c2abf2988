//! Opening, flushing and closing a device, and its terminal settings. Those are taken to be for the
//! device that was opened last, and to be applied.

use super::{
    CProgram,
    values::{CValue, Scalar, Type},
};
use crate::{
    program::{cursor::Reader, scan::Token},
    syntax::Parsed,
    traffic::{Buffer, FRAMING, LineEnds, Role},
};

pub(super) const CALLS: &[&str] = &[
    "open",
    "fopen",
    "fflush",
    "close",
    "fclose",
    "cfsetospeed",
    "cfsetspeed",
    "cfmakeraw",
    "memset",
    "bzero",
];

impl CProgram<'_> {
    /// One of [`CALLS`].
    pub(super) fn set_up_port(&mut self, call: Token) -> Parsed<CValue> {
        let start = self.cursor.index;
        let mut value = CValue::Unknown;
        self.cursor.expect("(")?;
        match call.text {
            "open" | "fopen" => {
                let path = self.expression()?.string().ok_or_else(|| call.unknown())?;
                self.cursor.spend(path.len())?;
                let mut port = self.traffic.file(&String::from_utf8_lossy(&path), Role::Serial);
                if call.is("fopen") {
                    self.file_count += 1;
                    port = port.through(Buffer::File(self.file_count));
                }
                if self.cursor.ahead(1).is_in(&["O_RDONLY", "\"r\"", "\"rb\""]) {
                    self.traffic.close(port);
                }
                self.opened = Some(port);
                value = CValue::Port(port);
            }
            "fflush" => {
                let port = self.stream()?;
                self.traffic.flush(port);
            }
            "close" | "fclose" => {
                let port = self.stream()?;
                self.traffic.close(port);
            }
            "cfsetospeed" | "cfsetspeed" => {
                let (port, baud) =
                    self.opened.zip(baud_of(self.cursor.ahead(3))).ok_or_else(|| call.unread())?;
                self.traffic.set_baud(port, baud, call.start);
            }
            _ => {
                let name = self.cursor.ahead(1);
                let is_settings = self
                    .variable(name.text)
                    .is_some_and(|it| it.kind == Type::Plain(Scalar::Opaque));
                if !is_settings && !call.is("cfmakeraw") {
                    return Err(call.unread());
                }
                self.set_line_ends(LineEnds::Kept);
            }
        }
        self.cursor.index = start;
        self.ignore_arguments()?;
        Ok(value)
    }

    /// The rest of an assignment to a variable that is not followed, such as `.c_cflag |= CS8`.
    pub(super) fn set_field(&mut self) -> Parsed<()> {
        let field = self.cursor.ahead(1);
        let operator = self.cursor.ahead(2);
        let start = self.cursor.index;
        while !self.cursor.peek().is(";") {
            self.ignore_arguments()?;
        }
        let end = std::mem::replace(&mut self.cursor.index, start);
        let flags = Vec::from_iter((3..end - start).map(|count| self.cursor.ahead(count)));
        self.cursor.index = end;

        let has = |names: &[&str]| flags.iter().any(|flag| flag.is_in(names));
        let clears = operator.is("&=");
        if field.is("c_cflag") && !clears {
            if has(&["PARENB", "CS5", "CS6", "CS7"]) {
                return Err(field.refused(FRAMING));
            }
            if let Some(port) = self.opened
                && let Some(baud) = flags.iter().copied().find_map(baud_of)
            {
                self.traffic.set_baud(port, baud, field.start);
            }
        } else if field.is("c_oflag") {
            let names_line_ends = has(&["OPOST", "ONLCR"]);
            if !clears && has(&["OPOST"]) && has(&["ONLCR"]) && !has(&["~"]) {
                self.set_line_ends(LineEnds::Translated);
            } else if !clears && names_line_ends {
                self.set_line_ends(LineEnds::Unknown);
            } else if names_line_ends || operator.is("=") {
                self.set_line_ends(LineEnds::Kept);
            }
        }
        Ok(())
    }

    fn set_line_ends(&mut self, line_ends: LineEnds) {
        if let Some(port) = self.opened {
            self.traffic.set_line_ends(port, line_ends);
        }
    }
}

/// The rate that a constant such as `B9600` names.
fn baud_of(token: Token) -> Option<u32> {
    token.text.strip_prefix('B')?.parse().ok().filter(|&baud| baud >= 50)
}
