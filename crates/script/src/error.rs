use std::{fmt, ops::Range};

/// Why text cannot be read, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// How many characters are at fault.
    pub length: usize,
    pub message: String,
    /// Whether the numbers could be hex or decimal, so that the remedy is to say which.
    pub ambiguous: bool,
}

/// An error whose place is still a range of bytes.
#[derive(Debug)]
pub(crate) struct Fault {
    span: Range<usize>,
    message: String,
}

pub(crate) type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub(crate) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    /// Places the fault in `text`, which starts on line `first_line`.
    pub(crate) fn locate(self, text: &str, first_line: usize) -> Error {
        let before = text.get(..self.span.start).unwrap_or_default();
        Error {
            line: first_line + before.bytes().filter(|&byte| byte == b'\n').count(),
            column: before.chars().rev().take_while(|&it| it != '\n').count() + 1,
            length: text.get(self.span).map_or(1, |it| it.chars().count().max(1)),
            message: self.message,
            ambiguous: false,
        }
    }
}

/// The start of `text`, short enough to quote in a message and safe to print on a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    let shown = |it: char| if it.is_control() { '\u{FFFD}' } else { it };
    text.chars().take(32).map(shown).chain(text.chars().nth(32).map(|_| '…')).collect()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for Error {}
