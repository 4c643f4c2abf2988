//! Source code. Each language has a small reader, which gives the exact bytes or refuses.

mod basic;
mod c;
mod cursor;
mod detect;
mod escapes;
mod loops;
mod printf;
mod python;
mod scan;
mod shell;
mod writes;

use super::traffic::Traffic;
use crate::syntax::{Fault, Parsed};
use writes::OtherLanguage;

const RUN_THE_SKETCH: &str = "To run the sketch itself, choose Sketch, Export Compiled Binary in \
    the Arduino IDE, and drop the `.hex` on the app";
const RUN_THE_PROGRAM: &str = "To run the program itself, point it at the port that \
    `perigee simulate` makes with `--link PATH`, `--listen socket://HOST:PORT` or `--port PORT`";
const SKETCH_MARKS: &[&str] = &["setup", "loop", "Serial", "Wire", "Arduino", ".write", ".print"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Language {
    C,
    Python,
    Shell,
    Basic,
    /// One of those of which only write statements are read.
    Other(OtherLanguage),
    /// C and JavaScript would both take it, and send different bytes.
    Unsure,
}

impl Language {
    pub(super) fn read(self, text: &str) -> Parsed<Traffic> {
        let mut traffic = match self {
            Self::C => c::read(text),
            Self::Python => python::read(text),
            Self::Shell => shell::read(text),
            Self::Basic => basic::read(text),
            Self::Other(language) => writes::read(text, language),
            Self::Unsure => Err(Fault::at(
                0,
                "this could be C or JavaScript, which send the codes above 7F differently; paste more of the program",
            )),
        }?;
        if traffic.is_silent() {
            return Err(Fault::at(
                0,
                "nothing here writes to a port; paste the lines that do, too",
            ));
        }
        traffic.lead_notes_with(format!("the language is taken to be {}", self.name()));
        Ok(traffic)
    }

    /// The way on from every refusal of `text`.
    pub(super) fn remedy(self, text: &str) -> &'static str {
        let code = scan::without_prose(text);
        let has_main = code.contains(" main(") || code.contains(" main (");
        let is_sketch = !has_main && SKETCH_MARKS.iter().any(|mark| code.contains(mark));
        if self == Self::C && is_sketch { RUN_THE_SKETCH } else { RUN_THE_PROGRAM }
    }

    const fn name(self) -> &'static str {
        match self {
            Self::C | Self::Unsure => "C or Arduino",
            Self::Python => "Python",
            Self::Shell => "bash",
            Self::Basic => "BASIC",
            Self::Other(OtherLanguage::CSharp) => "C# or Java",
            Self::Other(OtherLanguage::JavaScript) => "JavaScript",
            Self::Other(OtherLanguage::Rust) => "Rust",
            Self::Other(OtherLanguage::Go) => "Go",
        }
    }
}

/// Bytes that the text only writes out, which stand for themselves if it sends nothing.
#[derive(Default)]
struct Data(Vec<(Vec<u8>, usize)>);

impl Data {
    fn add(&mut self, bytes: Vec<u8>, at: usize) {
        self.0.push((bytes, at));
    }

    fn stand_in(self, mut traffic: Traffic) -> Parsed<Traffic> {
        if !traffic.is_silent() {
            return Ok(traffic);
        }
        if let Some(&(_, at)) = self.0.get(1) {
            let message = "nothing says which of these arrays is sent, or when; paste one alone, or with the lines that send them. The Glyphs tab imports arrays for `glyph`";
            return Err(Fault::at(at, message));
        }
        if let Some((bytes, at)) = self.0.into_iter().next() {
            traffic.send_as_data(bytes, at);
        }
        Ok(traffic)
    }
}

/// For a program with functions, whose arrays are only their material and never stand in.
fn refuse_silence(traffic: Traffic) -> Parsed<Traffic> {
    let message =
        "nothing that is run here writes to a port; if a function does, add a line that calls it";
    if traffic.is_silent() { Err(Fault::at(0, message)) } else { Ok(traffic) }
}
