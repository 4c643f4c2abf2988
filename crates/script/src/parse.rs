mod arguments;
mod fields;
mod screens;
mod slots;
mod steps;
mod text;
mod values;

use std::{fmt::Display, time::Duration};

use perigee_protocol::{Model, Step, backpack};
use perigee_readers::syntax::{Fault, MAX_DURATION, Parsed, Shape, UNCLOSED, Word};

use crate::{Error, lex};
use screens::Screens;
use values::Declared;

/// A script may start with `format` and this. Without that line it is read as this version.
pub const SCRIPT_FORMAT: &str = "perigee-script/1";
/// A capture is a script that starts with `format` and this.
pub const CAPTURE_FORMAT: &str = "perigee-capture/1";
/// The most text that is read as a script, a capture or pasted bytes.
pub const MAX_TEXT_BYTES: usize = 128 << 20;

const MAX_ERRORS: usize = 50;

/// The steps of a script.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    pub steps: Vec<Step<Vec<u8>>>,
    /// The line that each step is on, counted from 1. Empty if the input had no lines to speak of.
    pub lines: Vec<usize>,
}

impl Script {
    /// Reads `text` as a script for `model`, stopping at the first error.
    pub fn parse(text: &str, model: &'static Model) -> Result<Self, Error> {
        let (script, errors) = read(text, model, 1);
        match errors.into_iter().next() {
            Some(error) => Err(error),
            None => Ok(script),
        }
    }

    /// Other steps in place of its own, each on the line of the step that `origins` names.
    #[must_use]
    pub fn with_steps(&self, steps: Vec<Step<Vec<u8>>>, origins: &[usize]) -> Self {
        Self {
            steps,
            lines: origins.iter().filter_map(|&it| self.lines.get(it).copied()).collect(),
        }
    }

    /// A script that sends `bytes`.
    pub fn sending(bytes: Vec<u8>) -> Self {
        let steps = if bytes.is_empty() { Vec::new() } else { vec![Step::Send(bytes)] };
        Self { steps, lines: Vec::new() }
    }

    /// All that it sends on the serial line, outside its screens and apart from its values.
    pub fn bytes(&self) -> Vec<u8> {
        self.steps.iter().filter_map(Step::sent).flatten().copied().collect()
    }

    /// The line that sends the byte at `offset`, as a warning counts it.
    pub fn line_of(&self, offset: u64) -> Option<usize> {
        let mut end = 0;
        let index = self.steps.iter().position(|step| {
            if let Step::Send(bytes) | Step::I2cWrite { bytes, .. } = step {
                end += bytes.len() as u64;
            }
            offset < end
        })?;
        self.lines.get(index).copied()
    }
}

/// The first fifty errors in a script.
pub fn check(text: &str, model: &'static Model) -> Vec<Error> {
    read(text, model, MAX_ERRORS).1
}

/// Stops after that many errors.
fn read(text: &str, model: &'static Model, most_errors: usize) -> (Script, Vec<Error>) {
    if let Err(error) = refuse_too_long(text) {
        return (Script::default(), vec![error]);
    }
    let mut parser = Parser::new(model);
    let mut errors = Vec::new();
    for line in lex::lines(text) {
        if let Err(error) = parser.read(line) {
            errors.push(error);
        }
        if errors.len() == most_errors {
            break;
        }
    }
    // A line that failed may have been the one that defines or ends a screen.
    if errors.is_empty()
        && let Some(screens) = parser.screens
    {
        screens.link(&mut parser.script, text, &mut errors);
    }
    if errors.is_empty()
        && !parser.values.is_empty()
        && let Err((step, why)) = values::link(&mut parser.script.steps, model)
    {
        let number = parser.script.lines[step];
        let line = lex::lines(text).nth(number - 1).unwrap_or_default();
        let first = lex::words(line).next().map_or(0..0, |word| word.span());
        errors.push(Fault::new(first, why).locate(line, number));
    }
    (parser.script, errors)
}

/// The model that a `model` line near the top names.
pub fn declared_model(text: &str) -> Option<&'static Model> {
    text.lines().take(5).find_map(|line| Model::named(lex::word_after("model", line)?))
}

pub(crate) fn refuse_too_long(text: &str) -> Result<(), Error> {
    let message = "the text is longer than 128 MB; split it, or send it as binary";
    if text.len() > MAX_TEXT_BYTES { Err(Fault::at(0, message).locate("", 1)) } else { Ok(()) }
}

/// Takes a script's lines in order.
struct Parser<'a> {
    model: &'static Model,
    lines_read: usize,
    waited: Duration,
    /// The columns and rows of a startup screen, which a backpack's `size` changes.
    screen_size: [u8; 2],
    script: Script,
    /// `None` until a line has to do with screens.
    screens: Option<Screens>,
    values: Vec<Declared>,
    /// Those of the line in hand; one buffer serves them all.
    words: Vec<Word<'a>>,
}

impl<'a> Parser<'a> {
    fn new(model: &'static Model) -> Self {
        Self {
            model,
            lines_read: 0,
            waited: Duration::ZERO,
            screen_size: [model.columns, model.rows],
            script: Script::default(),
            screens: None,
            values: Vec::new(),
            words: Vec::new(),
        }
    }

    /// Adds the steps on the next line.
    fn read(&mut self, line: &'a str) -> Result<(), Error> {
        self.lines_read += 1;
        self.read_words(line).map_err(|fault| fault.locate(line, self.lines_read))
    }

    fn read_words(&mut self, line: &'a str) -> Parsed<()> {
        self.words.clear();
        for word in lex::words(line) {
            match word.shape {
                Shape::Comment => {}
                Shape::Unclosed => return Err(word.fault(UNCLOSED)),
                _ => self.words.push(word),
            }
        }
        let words = &self.words[..];
        let Some(&first) = words.first() else { return Ok(()) };
        let line_end = words.last().map_or(0, |word| word.span().end);
        let mut rest =
            Rest { words, line_end, screen_size: self.screen_size, values: &self.values };
        let mut figures = Vec::new();
        let mut step = None;
        if first.shape != Shape::Bare && words.iter().any(lex::is_template) {
            figures = values::text_line(&mut rest, self.model)?;
        } else {
            step = steps::step(&mut rest, self.model)?;
        }
        if let Some(extra) = rest.words.first() {
            return Err(extra.is_not("the end of the line (a script has one step on each)"));
        }
        for step in step.into_iter().chain(figures) {
            self.add(step).map_err(|why| first.fault(why))?;
        }
        Ok(())
    }

    fn add(&mut self, mut step: Step<Vec<u8>>) -> Result<(), &'static str> {
        match &step {
            Step::Send(bytes) if bytes.is_empty() => return Ok(()),
            Step::Send(bytes) => {
                self.screen_size =
                    backpack::size_set_by(bytes, self.model).unwrap_or(self.screen_size);
            }
            Step::Wait(time) if self.waited + *time > MAX_DURATION => {
                return Err("a script can wait for 30 days in all");
            }
            Step::Wait(time) => self.waited += *time,
            Step::Value(value) => self.values.push(value.clone()),
            _ => {}
        }
        if self.screens.is_some() || step.concerns_screens() {
            let screens = self.screens.get_or_insert_default();
            step = screens.place(step, self.script.steps.len(), self.model)?;
        }
        self.script.steps.push(step);
        self.script.lines.push(self.lines_read);
        Ok(())
    }
}

/// The words of a line that are still to be read.
struct Rest<'a> {
    words: &'a [Word<'a>],
    line_end: usize,
    screen_size: [u8; 2],
    /// Those that are declared above it.
    values: &'a [Declared],
}

impl<'a> Rest<'a> {
    fn next(&mut self) -> Option<&'a Word<'a>> {
        self.words.split_off_first()
    }

    fn next_if(&mut self, wanted: impl Fn(&Word) -> bool) -> Option<&'a Word<'a>> {
        if wanted(self.words.first()?) { self.next() } else { None }
    }

    /// The next word, or an error that says `what` is missing.
    fn require(&mut self, what: impl Display) -> Parsed<&'a Word<'a>> {
        self.next().ok_or_else(|| Fault::at(self.line_end, format_args!("missing {what}")))
    }

    fn byte(&mut self, what: &str, least: u8, most: u8) -> Parsed<u8> {
        let what = format_args!("{what} from {least} to {most}");
        let word = self.require(what)?;
        match word.number().and_then(|number| u8::try_from(number).ok()) {
            Some(byte) if (least..=most).contains(&byte) => Ok(byte),
            _ => Err(word.is_not(what)),
        }
    }
}
