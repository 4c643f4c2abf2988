//! Questions to the person at the terminal.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, IsTerminal, Write},
};

use crate::output::remark;

const TERMINAL: &str = if cfg!(windows) { "CONIN$" } else { "/dev/tty" };

pub(super) struct Owner {
    /// `None` if nobody can be asked.
    answers: Option<Box<dyn BufRead>>,
    echoes: bool,
}

impl Owner {
    pub(super) fn on_standard_input() -> Self {
        Self {
            answers: Some(Box::new(BufReader::new(io::stdin()))),
            echoes: io::stdin().is_terminal(),
        }
    }

    /// For when standard input holds the profile or the script.
    pub(super) fn on_terminal() -> Self {
        let terminal = File::open(TERMINAL).ok();
        Self { answers: terminal.map(|it| Box::new(BufReader::new(it)) as _), echoes: true }
    }

    /// `None` if no answer comes.
    pub(super) fn answer(&mut self, question: &str) -> Option<String> {
        let (answers, mut line) = (self.answers.as_mut()?, String::new());
        _ = write!(io::stderr(), "{question} ");
        let length = answers.read_line(&mut line).unwrap_or(0);
        if !self.echoes || length == 0 {
            remark(format_args!("{}", line.trim()));
        }
        (length > 0).then(|| line.trim().into())
    }

    /// Anything but a yes is a no.
    pub(super) fn agrees(&mut self, question: &str) -> bool {
        let answer = self.answer(&format!("{question} [y/N]")).unwrap_or_default();
        ["y", "yes"].iter().any(|yes| answer.eq_ignore_ascii_case(yes))
    }
}
