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
    is_terminal: bool,
}

impl Owner {
    pub(super) fn on_standard_input() -> Self {
        Self {
            answers: Some(Box::new(BufReader::new(io::stdin()))),
            is_terminal: io::stdin().is_terminal(),
        }
    }

    /// For when standard input holds the profile or the script.
    pub(super) fn on_terminal() -> Self {
        let terminal = File::open(TERMINAL).ok();
        Self { answers: terminal.map(|it| Box::new(BufReader::new(it)) as _), is_terminal: true }
    }

    /// `None` if no answer comes.
    pub(super) fn answer(&mut self, question: &str) -> Option<String> {
        let answers = self.answers.as_mut()?;
        let mut line = String::new();
        _ = write!(io::stderr(), "{question} ");
        let length = answers.read_line(&mut line).unwrap_or(0);
        if !self.is_terminal || length == 0 {
            remark(format_args!("{}", line.trim()));
        }
        (length > 0).then(|| line.trim().into())
    }

    /// The place of the option that the owner chooses. A lone option is a question of yes or no.
    pub(super) fn choose(&mut self, options: &[&str]) -> Option<usize> {
        if let [only] = options {
            return self.agrees(&format!("{only}?")).then_some(0);
        }
        for (number, option) in (1..).zip(options) {
            remark(format_args!("  {number}. {option}"));
        }
        loop {
            let answer = self.answer("Which?")?;
            match answer.parse::<usize>() {
                Ok(number) if (1..=options.len()).contains(&number) => return Some(number - 1),
                // A pipe, as from `yes`, would give the same wrong answer for ever.
                _ if answer.is_empty() || !self.is_terminal => return None,
                _ => remark(format_args!("Type a number from the list, or nothing to stop.")),
            }
        }
    }

    /// Anything but a yes is a no.
    pub(super) fn agrees(&mut self, question: &str) -> bool {
        let answer = self.answer(&format!("{question} [y/N]")).unwrap_or_default();
        ["y", "yes"].iter().any(|yes| answer.eq_ignore_ascii_case(yes))
    }
}
