//! What an editor needs: highlighting, completion, hints and examples, all from the command table.

mod samples;
mod values;

use std::ops::Range;

use perigee_protocol::{Kind, Lock, Model, Spec, rate};
use perigee_readers::syntax::{Shape, Word};

pub use samples::{example, sample, sample_line};

use crate::{
    lex, print,
    vocabulary::{self, KEYWORDS, Keyword},
};

/// What a stretch of a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Command,
    Keyword,
    Argument,
    Text,
    Comment,
}

/// The byte ranges of a line's words, and what each is. The fields of an `f"…"` are arguments.
pub fn highlight(line: &str) -> Vec<(Range<usize>, Highlight)> {
    let words: Vec<Word> = lex::words(line).collect();
    let name_length = vocabulary::command(&words).map_or(0, |(_, length)| length);
    let kind = |index, word: &Word| match word.shape {
        Shape::Comment => Highlight::Comment,
        Shape::Quoted(_) | Shape::Unclosed => Highlight::Text,
        Shape::Bare if index < name_length => Highlight::Command,
        Shape::Bare if index == 0 && vocabulary::keyword(word).is_some() => Highlight::Keyword,
        Shape::Bare if words[0].is("on") && matches!(index, 1 | 3) => Highlight::Keyword,
        Shape::Bare if words[0].is("value") && index > 3 && word.is("from") => Highlight::Keyword,
        Shape::Bare => Highlight::Argument,
    };
    let stretches = |(index, word)| match kind(index, word) {
        Highlight::Text => values::highlight(word),
        kind => vec![(word.span(), kind)],
    };
    words.iter().enumerate().flat_map(stretches).collect()
}

/// Something that can be typed at the caret.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The byte in the line from which `text` replaces all up to the caret.
    pub start: usize,
    pub text: String,
    pub summary: &'static str,
}

/// What could go on from `typed`, the part of a line before the caret.
pub fn complete(typed: &str, model: &'static Model) -> Vec<Completion> {
    if typed.trim_start().is_empty() { Vec::new() } else { complete_in("", typed, model) }
}

/// The same, with the names of the screens and values in `script`, and with all that can start an empty line.
pub fn complete_in(script: &str, typed: &str, model: &'static Model) -> Vec<Completion> {
    let begun = typed.trim_start();
    let offer = |text: &str, summary, begun: &str| {
        let fits = text.len() > begun.len()
            && text.as_bytes()[..begun.len()].eq_ignore_ascii_case(begun.as_bytes());
        fits.then(|| Completion { start: typed.len() - begun.len(), text: text.into(), summary })
    };
    let commands = Spec::on(model).map(|spec| (spec.name, spec.summary(model)));
    let keywords = KEYWORDS.iter().map(|&(name, keyword)| (name, usage(keyword).1));
    let mut found: Vec<_> = commands
        .chain(keywords)
        .filter_map(|(name, summary)| offer(name, summary, begun))
        .collect();

    let mut words = typed.rsplit([' ', ',']);
    let last = words.next().unwrap_or_default();
    if words.next().is_some_and(|word| word.eq_ignore_ascii_case("show")) {
        let screens = script.lines().filter_map(|line| lex::word_after("screen", line));
        found.extend(screens.filter_map(|name| offer(name, "", last)));
    }
    if let Some((begun, words)) = values::choices(script, typed) {
        found.extend(words.into_iter().filter_map(|(word, summary)| offer(word, summary, begun)));
    }
    if let Some((spec, index)) = parameter_at(typed)
        && spec.is_on(model)
        && let Some(parameter) = spec.parameters.get(index)
    {
        found
            .extend(choices(parameter.kind, model).iter().filter_map(|word| offer(word, "", last)));
    }
    found
}

/// The words that a parameter takes; none if it is a number or data.
pub fn choices(kind: Kind, model: &Model) -> Vec<String> {
    match kind {
        Kind::Choice(words) => words.iter().map(|&word| word.into()).collect(),
        Kind::RateCode => {
            rate::codes(model, model.usual_version()).map(|(baud, _)| baud.to_string()).collect()
        }
        Kind::LockLevel => {
            ["none"].into_iter().chain(Lock(u8::MAX).names()).map(Into::into).collect()
        }
        _ => Vec::new(),
    }
}

/// How the step on a line is written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    pub name: &'static str,
    /// Each parameter, with what it accepts on this model.
    pub parameters: Vec<String>,
    /// The one that the caret is at.
    pub active: usize,
    pub summary: &'static str,
}

/// The hint for a caret after `typed`, the first part of a line.
pub fn hint(typed: &str, model: &'static Model) -> Option<Hint> {
    if let Some((spec, active)) = parameter_at(typed) {
        let parameters =
            spec.parameters.iter().map(|it| format!("{}: {}", it.name, it.kind.accepts(model)));
        return Some(Hint {
            name: spec.name,
            parameters: parameters.collect(),
            active,
            summary: spec.summary(model),
        });
    }
    let first = lex::words(typed).next()?;
    if lex::is_template(&first) {
        return Some(Hint {
            name: "f\"…\"",
            parameters: vec!["fields: like {name:8}, {level:>4} or {level:5.1f}".into()],
            active: 0,
            summary: "Shows values at the cursor, each in a fixed width.",
        });
    }
    let &(name, keyword) = KEYWORDS.iter().find(|(name, _)| first.is(name))?;
    let (parameters, summary) = usage(keyword);
    let lacks_range = values::declared(typed).is_some_and(|(_, is_text)| is_text);
    let active = (arguments_done(typed, 1) + usize::from(lacks_range)).min(parameters.len() - 1);
    Some(Hint {
        name,
        parameters: parameters.iter().map(|&it| it.into()).collect(),
        active,
        summary,
    })
}

fn parameter_at(typed: &str) -> Option<(&'static Spec, usize)> {
    let (spec, name_length) = vocabulary::command(&lex::words(typed).take(2).collect::<Vec<_>>())?;
    let done = arguments_done(typed, name_length);
    // The last parameter takes any number of words if it is a run of bytes.
    let open_ended = spec
        .parameters
        .last()
        .is_some_and(|it| !matches!(it.kind, Kind::Choice(_) | Kind::RateCode));
    Some((spec, if open_ended { done.min(spec.parameters.len() - 1) } else { done }))
}

fn arguments_done(typed: &str, name_length: usize) -> usize {
    lex::words(typed)
        .filter(|word| word.span().end < typed.len())
        .count()
        .saturating_sub(name_length)
}

fn usage(keyword: Keyword) -> (&'static [&'static str], &'static str) {
    match keyword {
        Keyword::Hex => (&["bytes: like FE 58"], "Sends raw bytes."),
        Keyword::Wait => (&["time: like 600ms, 2s or 1min"], "Lets time pass."),
        Keyword::Press => (&["row", "column"], "Holds a key down."),
        Keyword::Release => (&["row", "column"], "Lets a key go."),
        Keyword::PowerCycle => (&["override, or nothing"], "Switches the display off and on."),
        Keyword::Probe => (&["number: 1 to 32", "°C, or off"], "Puts a DS18B20 on the 1-Wire bus."),
        Keyword::I2cWrite => (&["8-bit address", "a command, text or hex"], "Writes over I2C."),
        Keyword::I2cRead => (&["8-bit address", "count"], "Reads over I2C."),
        Keyword::HostBaud => (&["rate"], "Says which rate the host sends at."),
        Keyword::Format => (&[crate::SCRIPT_FORMAT], "States the language's version."),
        Keyword::Screen => {
            (&["name"], "Defines a screen, up to `end`. It sends nothing until it is shown.")
        }
        Keyword::On => (
            &["key", "code: like \"A\"", "show", "screen"],
            "Shows a screen when a key sends that code.",
        ),
        Keyword::Show => (&["screen"], "Sends a screen's steps, then follows its keys."),
        Keyword::End => (&["nothing"], "Ends a screen."),
        Keyword::Value => (
            &["name", "range: like 0..100, for a number", "=", "sample", "from", "source"],
            "Names a number or a text that can change. It sends nothing.",
        ),
        Keyword::Gauge => {
            (&["value", "column", "row", "cells"], "Shows a number as a bar over its range.")
        }
        Keyword::MediumNumber => (
            &["field: like f\"{level:3}\"", "column", "row"],
            "Shows a number in digits that are two rows high.",
        ),
        Keyword::LargeNumber => (
            &["field: like f\"{level:3}\"", "column", "row"],
            "Shows a number in digits that are three rows high.",
        ),
        Keyword::Model => (&["name"], "States which model the script is for."),
    }
}

/// Codes as the quoted text of a script.
pub fn quote(codes: &[u8], model: &Model) -> String {
    print::quoted(codes, Some(model.rom))
}

/// Whether a caret after `typed`, the first part of a line, is between quotes.
pub fn is_in_text(typed: &str) -> bool {
    lex::words(typed).last().is_some_and(|word| word.shape == Shape::Unclosed)
}
