//! Source code. Each language has a small reader, which gives the exact bytes or refuses.

mod basic;
mod c;
mod cursor;
mod escapes;
mod printf;
mod python;
mod scan;
mod shell;
mod writes;

use super::traffic::Traffic;
use crate::syntax::{Fault, Parsed};
use writes::Dialect;

/// The way on from every refusal.
pub(super) const REMEDY: &str = "To get the bytes from the running program, point it at \
    `perigee pty --record FILE`, or use Act as the display on the app's Tools tab";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Language {
    C,
    Python,
    Shell,
    Basic,
    /// One of those of which only write statements are read.
    Other(Dialect),
    /// C and JavaScript would both take it, and send different bytes.
    Unsure,
}

/// What only that language has, in lower case, with the surest first. A `^` stands for the start of
/// a line.
const MARKS: [(Language, &str); 9] = [
    (Language::C, "^#include|^#define|^void |^int main|^printf ("),
    (
        Language::Python,
        "^import serial|^import time|^import sys|^from |^def |^#!/usr/bin/env python|^#!/usr/bin/python",
    ),
    (Language::Shell, "^#!|^sudo |^echo |^printf |^stty |^exec |^$ |> /dev/|>/dev/"),
    (
        Language::Basic,
        "^print#|^print #|^serout|^hserout|^open \"|^dim |^chr$|^print chr|chr(254) &|chr$(|.output =|& chr(",
    ),
    (Language::Other(Dialect::Go), "[]byte| := "),
    (
        Language::Other(Dialect::Rust),
        "write_all(|vec![|(&[|.as_bytes()|.unwrap()|)?;|: [u8;|: &[u8]",
    ),
    (
        Language::Other(Dialect::CSharp),
        "new byte[|byte[] |.getbytes(|^using system|new serialport(\"",
    ),
    (
        Language::Other(Dialect::JavaScript),
        "buffer.from(|uint8array|textencoder|console.log(|^let |^var |^await ",
    ),
    (
        Language::Python,
        "^import |bytes(|bytearray(|bytes.fromhex|.encode(|(b\"|(b'|^b\"|^b'|= b\"|= b'|(chr(|^chr(|struct.pack",
    ),
];

impl Language {
    /// `None` if `text` does not look like code.
    pub(super) fn of(text: &str) -> Option<Self> {
        let lines = text.lines().flat_map(|line| ["^", line.trim_start(), "\n"]);
        let marked = String::from_iter(lines).to_ascii_lowercase();
        // What a comment or a string says is no sign of a language.
        let code = scan::without_prose(&marked);
        let has_any = |marks: &str| marks.split('|').any(|mark| code.contains(mark));
        if let Some((language, _)) = MARKS.iter().find(|(_, marks)| has_any(marks)) {
            return Some(*language);
        }
        let has_semicolons = has_any(";\n|; |{\n");
        let has_high_codes = marked.contains(r"\x") || !text.is_ascii();
        Some(match () {
            () if !has_any("(|=|^{|^[") => return None,
            () if text.contains(".Write(") || text.contains(".WriteLine(") => {
                if has_semicolons {
                    Self::Other(Dialect::CSharp)
                } else {
                    Self::Basic
                }
            }
            () if has_any(
                "serial.print|serial.begin|serial1.|wire.|^{|^byte |^char |^const byte|^const char|uint8_t|^unsigned ",
            ) =>
            {
                Self::C
            }
            () if !has_semicolons && !text.contains("Serial.write") => Self::Python,
            () if has_any("write([|= [") => Self::Other(Dialect::JavaScript),
            () if has_high_codes
                && (has_any("port.write(|^sp.write(|^writer.write(")
                    || text.starts_with("serial.write(")) =>
            {
                Self::Unsure
            }
            () => Self::C,
        })
    }

    pub(super) fn read(self, text: &str) -> Parsed<Traffic> {
        let mut traffic = match self {
            Self::C => c::read(text),
            Self::Python => python::read(text),
            Self::Shell => shell::read(text),
            Self::Basic => basic::read(text),
            Self::Other(dialect) => writes::read(text, dialect),
            Self::Unsure => Err(Fault::new(
                0..0,
                &"this could be C or JavaScript, which send the codes above 7F differently; paste more of the program",
            )),
        }?;
        if traffic.is_silent() {
            return Err(Fault::new(
                0..0,
                &"nothing here writes to a port; paste the lines that do, too",
            ));
        }
        traffic.lead_notes_with(format!("the language is taken to be {}", self.name()));
        Ok(traffic)
    }

    const fn name(self) -> &'static str {
        match self {
            Self::C | Self::Unsure => "C or Arduino",
            Self::Python => "Python",
            Self::Shell => "bash",
            Self::Basic => "BASIC",
            Self::Other(Dialect::CSharp) => "C# or Java",
            Self::Other(Dialect::JavaScript) => "JavaScript",
            Self::Other(Dialect::Rust) => "Rust",
            Self::Other(Dialect::Go) => "Go",
        }
    }
}

const ONE_PASS: &str = "its endless loop is run once";

/// Bytes that the text only writes out, which stand for themselves if it sends nothing.
#[derive(Default)]
struct Data(Vec<(Vec<u8>, usize)>);

impl Data {
    fn add(&mut self, bytes: Vec<u8>, at: usize) {
        self.0.push((bytes, at));
    }

    /// Beside functions, an array is only their material.
    fn stand_in_unless(self, has_functions: bool, traffic: Traffic) -> Parsed<Traffic> {
        match (has_functions, traffic.is_silent()) {
            (false, _) => self.stand_in(traffic),
            (true, false) => Ok(traffic),
            (true, true) => Err(Fault::new(
                0..0,
                &"nothing that is run here writes to a port; if a function does, add a line that calls it",
            )),
        }
    }

    fn stand_in(self, mut traffic: Traffic) -> Parsed<Traffic> {
        let is_silent = traffic.is_silent();
        let mut all = self.0.into_iter().filter(|_| is_silent);
        match (all.next(), all.next()) {
            (_, Some((_, at))) => {
                let message = "nothing says which of these arrays is sent, or when; paste one alone, or with the lines that send them. The Glyphs tab imports arrays for `glyph`";
                return Err(Fault::new(at..at, &message));
            }
            (Some((bytes, at)), None) => traffic.send_as_data(bytes, at),
            (None, None) => {}
        }
        Ok(traffic)
    }
}
