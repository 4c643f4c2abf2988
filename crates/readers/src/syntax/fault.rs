//! What is wrong with a stretch of text, before its line and column are worked out.

use std::{fmt, ops::Range};

use crate::{Error, traffic::Traffic};

/// A message, and the range of bytes that it is about. The box keeps every `Parsed` small.
#[derive(Debug)]
pub struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    span: Range<usize>,
    message: String,
    ambiguous: bool,
    /// What a program had sent when it could be followed no further.
    sent: Option<Traffic>,
}

pub type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub fn new(span: Range<usize>, message: impl fmt::Display) -> Self {
        Self(Box::new(Details { span, message: message.to_string(), ambiguous: false, sent: None }))
    }

    /// A fault at one place, with no length to speak of.
    pub fn at(position: usize, message: impl fmt::Display) -> Self {
        Self::new(position..position, message)
    }

    pub(crate) fn ambiguous(mut self) -> Self {
        self.0.ambiguous = true;
        self
    }

    pub(crate) fn with_remedy(mut self, remedy: &str) -> Self {
        self.0.message.extend([". ", remedy]);
        self
    }

    pub(crate) fn after(mut self, sent: Traffic) -> Self {
        self.0.sent = Some(sent);
        self
    }

    pub(crate) fn into_sent(self) -> Traffic {
        self.0.sent.unwrap_or_default()
    }

    pub(crate) fn start(&self) -> usize {
        self.0.span.start
    }

    /// Places the fault in `text`, which starts on line `first_line`.
    pub fn locate(self, text: &str, first_line: usize) -> Error {
        let Details { span, message, ambiguous, .. } = *self.0;
        let mut error = Error { line: first_line, column: 1, length: 0, message, ambiguous };
        for (index, character) in text.char_indices() {
            match character {
                _ if index >= span.end.max(span.start) => break,
                _ if index >= span.start => error.length += 1,
                '\n' => {
                    error.line += 1;
                    error.column = 1;
                }
                _ => error.column += 1,
            }
        }
        error.length = error.length.max(1);
        error
    }
}

/// The start of `text`, short enough to quote in a message and safe to print on a terminal.
pub fn excerpt(text: &str) -> String {
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        if count == 32 {
            return shown + "…";
        }
        shown.push(if character.is_control() { '\u{FFFD}' } else { character });
    }
    shown
}
