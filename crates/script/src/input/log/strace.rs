//! `strace`, with or without `-f`, `-y` and time stamps.

use std::{collections::BTreeMap, time::Duration};

use super::{Line, Tool, lines, time};
use crate::{
    error::Parsed,
    input::traffic::{Port, Role, Traffic},
    lex::{self, Shape},
};

const CUT_SHORT: &str = "strace has cut this string short; run it again with `-s 9999`";
const UNFINISHED: &str = " <unfinished ...>";

struct Trace<'a, 't> {
    traffic: &'t mut Traffic,
    descriptors: BTreeMap<String, Port>,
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
        unfinished: BTreeMap::new(),
        redirector: None,
    };
    let mut last = None;
    for line in lines(text) {
        let (process, stamp, call) = split(line.text);
        if let Some(start) = call.strip_suffix(UNFINISHED) {
            trace.unfinished.insert(process, start);
            last = Some(line).filter(|_| start.starts_with("write")).or(last);
        } else if let Some((_, end)) =
            call.strip_prefix("<... ").and_then(|it| it.split_once(" resumed>"))
        {
            let start = trace
                .unfinished
                .remove(process)
                .ok_or_else(|| line.fault(&"the start of this call is missing"))?;
            trace.call(&format!("{start}{end}"), process, stamp, line)?;
        } else if !["+++", "---", "strace:", "|"].iter().any(|it| call.starts_with(it)) {
            trace.call(call, process, stamp, line)?;
        }
    }
    match last.filter(|_| trace.unfinished.values().any(|it| it.starts_with("write"))) {
        Some(line) => {
            Err(line.fault(&"the log ends before a write does, so it is not known what that sent"))
        }
        None => Ok(()),
    }
}

/// The process, the time and the rest. A relative time, which starts near zero, is not used.
fn split(line: &str) -> (&str, Option<Duration>, &str) {
    let (mut process, mut stamp, mut rest) =
        ("", None, line.strip_prefix("[pid").unwrap_or(line).trim_start());
    while let Some((field, later)) =
        rest.split_once(' ').filter(|_| rest.starts_with(|it: char| it.is_ascii_digit()))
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
            line.fault(&"this is not a whole line of strace; keep the program's own output apart with `strace -o FILE`")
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
                let port = self.named(arguments.split('"').nth(1).unwrap_or(result));
                self.descriptors.insert(result.into(), port);
            }
            "dup" | "dup2" | "dup3" | "fcntl" if name != "fcntl" || rest.contains("F_DUPFD") => {
                let port = self.port(descriptor);
                self.descriptors.insert(result.into(), port);
                self.redirector = Some(process);
            }
            "close" => _ = self.descriptors.remove(descriptor),
            "ioctl" if rest.contains("TCSETS") => {
                let words = rest.split(|it: char| !it.is_ascii_alphanumeric());
                if let Some(baud @ 50..) =
                    words.filter_map(|it| it.strip_prefix('B')?.parse().ok()).next()
                {
                    let port = self.port(descriptor);
                    self.traffic.set_baud(port, baud, line.start);
                }
            }
            "write" | "writev" | "pwrite64" | "sendto" => {
                let port = self.port(descriptor);
                if !descriptor.contains('<') && self.redirector.is_some_and(|it| it != process) {
                    return Err(line.fault(&"several processes use this descriptor's number; run strace again with `-y`"));
                }
                stamp.into_iter().for_each(|stamp| self.traffic.reach(stamp, line.start));
                match written(rest, result.parse().unwrap_or_default()) {
                    Some(bytes) => self.traffic.send(port, bytes, line.start),
                    None if rest.contains("...") => {
                        self.traffic.spoil(port, line.fault(&CUT_SHORT))
                    }
                    None => self.traffic.spoil(port, line.is_not_from(Tool::Strace)),
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn port(&mut self, descriptor: &str) -> Port {
        let path = descriptor
            .split_once('<')
            .map(|(_, path)| path.split(['<', '>']).next().unwrap_or_default());
        match (path, self.descriptors.get(descriptor)) {
            (Some(path), _) => self.named(path),
            (None, Some(&port)) => port,
            (None, None) => {
                let role =
                    if matches!(descriptor, "1" | "2") { Role::Console } else { Role::Doubtful };
                self.traffic.port(&format!("descriptor {descriptor}"), role)
            }
        }
    }

    fn named(&mut self, path: &str) -> Port {
        let is_serial =
            ["/dev/tty", "/dev/serial", "/dev/cu"].iter().any(|it| path.starts_with(it))
                && path != "/dev/tty";
        self.traffic.port(path, if is_serial { Role::Serial } else { Role::Doubtful })
    }
}

/// The first `count` bytes of the strings in `arguments`, if it has them all.
fn written(mut arguments: &str, count: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some(start) = arguments.find('"').filter(|_| !arguments.starts_with("...")) {
        let (length, Shape::Quoted(inside)) = lex::quoted(&arguments[start..])? else {
            return None;
        };
        lex::unescape(inside, 0, &mut bytes).ok()?;
        arguments = &arguments[start + length..];
    }
    bytes.get(..count).map(Vec::from)
}
