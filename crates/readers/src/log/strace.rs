//! `strace`, with or without `-f`, `-y` and time stamps.

use std::{collections::BTreeMap, time::Duration};

use super::{Line, Tool, lines, time};
use crate::{
    syntax::{self, Parsed, Shape},
    traffic::{FRAMING, LineEnds, Port, Role, Traffic},
};

const CUT_SHORT: &str = "strace has cut this string short; run it again with `-s 9999`";
const UNFINISHED: &str = " <unfinished ...>";

struct Trace<'a, 't> {
    traffic: &'t mut Traffic,
    descriptors: BTreeMap<String, Port>,
    i2c_addresses: BTreeMap<Port, u8>,
    /// The first half of each process's interrupted call.
    unfinished: BTreeMap<&'a str, &'a str>,
    /// The process that has moved a descriptor, which another one may have for something else.
    redirector: Option<&'a str>,
}

pub(super) fn is_line(line: &str) -> bool {
    let (.., call) = split(line);
    let Some((call, result)) = call.rsplit_once(" = ") else { return false };
    let is_call = call.split_once('(').is_some_and(|(name, _)| is_name(name))
        && call.trim_end().ends_with(')');
    is_call
        && !result.ends_with(';')
        && result.starts_with(|it: char| it.is_ascii_digit() || it == '-' || it == '?')
}

pub(super) fn read(text: &str, traffic: &mut Traffic) -> Parsed<()> {
    let mut trace = Trace {
        traffic,
        descriptors: BTreeMap::new(),
        i2c_addresses: BTreeMap::new(),
        unfinished: BTreeMap::new(),
        redirector: None,
    };
    let mut last_unfinished_write = None;
    for line in lines(text) {
        let (process, stamp, call) = split(line.text);
        if let Some(start) = call.strip_suffix(UNFINISHED) {
            trace.unfinished.insert(process, start);
            if start.starts_with("write") {
                last_unfinished_write = Some(line);
            }
        } else if let Some((_, end)) =
            call.strip_prefix("<... ").and_then(|it| it.split_once(" resumed>"))
        {
            let start = trace
                .unfinished
                .remove(process)
                .ok_or_else(|| line.fault("the start of this call is missing"))?;
            trace.call(&format!("{start}{end}"), process, stamp, line)?;
        } else if !["+++", "---", "strace:", "|"].iter().any(|it| call.starts_with(it)) {
            trace.call(call, process, stamp, line)?;
        }
    }
    if let Some(line) = last_unfinished_write
        && trace.unfinished.values().any(|it| it.starts_with("write"))
    {
        return Err(
            line.fault("the log ends before a write does, so it is not known what that sent")
        );
    }
    Ok(())
}

/// The process, the time and the rest. A relative time, which starts near zero, is not used.
fn split(line: &str) -> (&str, Option<Duration>, &str) {
    let mut process = "";
    let mut stamp = None;
    let mut rest = line.strip_prefix("[pid").unwrap_or(line).trim_start();
    while rest.starts_with(|it: char| it.is_ascii_digit())
        && let Some((field, later)) = rest.split_once(' ')
    {
        if field.contains([':', '.']) {
            stamp = time(field).filter(|it| field.contains(':') || it.as_secs() > 100_000_000);
        } else {
            process = field.trim_end_matches(']');
        }
        rest = later.trim_start();
    }
    (process, stamp, rest)
}

fn is_name(name: &str) -> bool {
    !name.is_empty()
        && name.bytes().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit() || it == b'_')
}

impl<'a> Trace<'a, '_> {
    fn call(
        &mut self,
        call: &str,
        process: &'a str,
        stamp: Option<Duration>,
        line: Line,
    ) -> Parsed<()> {
        let mixed = || {
            line.fault("this is not a whole line of strace; keep the program's own output apart with `strace -o FILE`")
        };
        let (name, rest) =
            call.split_once('(').filter(|(name, _)| is_name(name)).ok_or_else(mixed)?;
        let (arguments, result) = rest.rsplit_once(" = ").ok_or_else(mixed)?;
        let (descriptor, rest) = arguments.split_once([',', ')']).unwrap_or_default();
        // A call that failed has done nothing.
        let Some(result) = result.split([' ', '<']).next().filter(|it| it.parse::<usize>().is_ok())
        else {
            return Ok(());
        };
        match name {
            "open" | "openat" | "creat" => {
                let port =
                    self.named(arguments.split('"').nth(1).unwrap_or(result), Role::Doubtful);
                self.descriptors.insert(result.into(), port);
            }
            "dup" | "dup2" | "dup3" | "fcntl" if name != "fcntl" || rest.contains("F_DUPFD") => {
                let port = self.port(descriptor);
                self.descriptors.insert(result.into(), port);
                self.redirector = Some(process);
            }
            "close" => _ = self.descriptors.remove(descriptor),
            "ioctl" if rest.contains("TCSETS") || rest.contains("TCGETS") => {
                let port = self.port(descriptor);
                self.take_settings(port, rest, line);
            }
            // An older way to any rate, in which the settings go on saying 38400.
            "ioctl" if rest.contains("TIOCSSERIAL") && rest.contains("ASYNC_SPD_CUST") => {
                let port = self.port(descriptor);
                self.traffic.forget_baud(port);
            }
            "ioctl" if rest.contains("I2C_SLAVE") => {
                let digits =
                    rest.split("0x").last().unwrap_or_default().trim_end_matches([')', ' ']);
                let address =
                    u8::from_str_radix(digits, 16).map_err(|_| line.is_not_from(Tool::Strace))?;
                let port = self.port(descriptor);
                self.i2c_addresses.insert(port, address);
            }
            "sendfile" | "sendfile64" | "splice" | "copy_file_range" => {
                let place = if name.starts_with("sendfile") { 0 } else { 2 };
                let port = self.port(arguments.split(", ").nth(place).unwrap_or_default());
                self.traffic.spoil(port, line.fault("this call sends a file, whose bytes strace does not show; open that file in its place"));
            }
            "write" | "writev" | "pwrite64" | "sendto" => {
                let port = self.port(descriptor);
                if !descriptor.contains('<') && self.redirector.is_some_and(|it| it != process) {
                    return Err(line.fault("several processes use this descriptor's number; run strace again with `-y`"));
                }
                if let Some(stamp) = stamp {
                    self.traffic.reach(stamp, line.start);
                }
                self.write(port, rest, result.parse().unwrap_or_default(), line);
            }
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, port: Port, arguments: &str, count: usize, line: Line) {
        let Some(bytes) = written(arguments, count) else {
            let why = if arguments.contains("...") {
                line.fault(CUT_SHORT)
            } else {
                line.is_not_from(Tool::Strace)
            };
            return self.traffic.spoil(port, why);
        };
        match self.i2c_addresses.get(&port) {
            Some(&address) => self.traffic.send_over_i2c(address, bytes, line.start),
            None => self.traffic.send(port, bytes, line.start),
        }
    }

    /// A terminal's settings, as they are set or read.
    fn take_settings(&mut self, port: Port, settings: &str, line: Line) {
        let words = settings.split(|it: char| !it.is_ascii_alphanumeric() && it != '-');
        let rate = if settings.contains("c_cflag=BOTHER") || settings.contains("{BOTHER") {
            // The rate is a field of its own, which strace shows only with `-v`.
            self.traffic.forget_baud(port);
            let mut field = words.clone().skip_while(|&word| word != "ospeed");
            field.nth(1).and_then(|digits| digits.parse().ok())
        } else {
            words.clone().find_map(|it| it.strip_prefix('B')?.parse().ok())
        };
        if let Some(baud @ 50..) = rate {
            self.traffic.set_baud(port, baud, line.start);
        }
        let has = |flag| words.clone().any(|word| word == flag);
        // Older versions of strace name only a few flags, in lower case.
        let line_ends = if has("OPOST") && has("ONLCR") {
            LineEnds::Translated
        } else if has("opost") {
            LineEnds::Unknown
        } else {
            LineEnds::Kept
        };
        self.traffic.set_line_ends(port, line_ends);
        if settings.contains("TCSETS") && (has("PARENB") || has("CS7")) {
            self.traffic.spoil(port, line.fault(format_args!("this {FRAMING}")));
        }
    }

    fn port(&mut self, descriptor: &str) -> Port {
        let is_standard = matches!(descriptor.split('<').next(), Some("1" | "2"));
        let role = if is_standard { Role::Console } else { Role::Doubtful };
        let path = descriptor
            .split_once('<')
            .map(|(_, path)| path.split(['<', '>']).next().unwrap_or_default());
        match (path, self.descriptors.get(descriptor)) {
            (Some(path), _) => self.named(path, role),
            (None, Some(&port)) => port,
            (None, None) => self.traffic.port(&format!("descriptor {descriptor}"), role),
        }
    }

    /// `role` is for a path that is no serial port's.
    fn named(&mut self, path: &str, role: Role) -> Port {
        let is_serial =
            ["/dev/tty", "/dev/serial", "/dev/cu"].iter().any(|it| path.starts_with(it))
                && path != "/dev/tty";
        self.traffic.port(path, if is_serial { Role::Serial } else { role })
    }
}

/// The first `count` bytes of the strings in `arguments`, if it has them all.
fn written(mut arguments: &str, count: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while !arguments.starts_with("...")
        && let Some(start) = arguments.find('"')
    {
        let (length, Shape::Quoted(inside)) = syntax::quoted(&arguments[start..])? else {
            return None;
        };
        syntax::unescape(inside, 0, &mut bytes).ok()?;
        arguments = &arguments[start + length..];
    }
    bytes.get(..count).map(Vec::from)
}
