//! The commands that send, wait or set a rate.

use std::time::Duration;

use super::{
    Context, Flavour, NEEDS_BASH, Output, Shell,
    escapes::{Escapes, unescape},
    words::ShellWord,
};
use crate::{
    program::{
        cursor::integer,
        printf::{self, Argument},
    },
    syntax::{Parsed, digits_in, millionths},
    traffic::{FRAMING, LineEnds, When},
};

const UNSURE: &str = "is given something that shells differ on, or that Perigee does not read";
const NO_ESCAPES: &str = "Without `-e`, bash's `echo` sends a backslash as it is. Use `printf`";

impl<'a> Shell<'a> {
    pub(super) fn builtin(
        &mut self,
        name: &ShellWord,
        arguments: Parsed<Vec<Vec<u8>>>,
        context: Context,
    ) -> Parsed<()> {
        let at = context.caller.unwrap_or(name.start);
        let needs_bash = self.flavour == Flavour::Sh
            && arguments
                .iter()
                .flatten()
                .any(|it| has_hex_escape(it) || is_echo_option(it) && it != b"-n");
        let bytes = match name.text {
            ":" | "true" => return arguments.map(drop),
            "exit" => {
                self.has_exited = true;
                return arguments.map(drop);
            }
            "set"
                if arguments
                    .as_ref()
                    .is_ok_and(|all| all.iter().all(|it| is_harmless_option(it))) =>
            {
                return Ok(());
            }
            "sleep" => {
                let time = sleep_time(&arguments?)
                    .ok_or_else(|| name.refused("is read only with one number of seconds"))?;
                self.traffic.wait(time, at);
                return Ok(());
            }
            "echo" => self.echo(&arguments?, context, at),
            "printf" => self.printf(&arguments?, at)?,
            _ => return Err(name.refused("is a command that Perigee does not run")),
        };
        let Output::Port(port) = context.output else { return Ok(()) };
        match bytes {
            Some(bytes) => self.traffic.send(port, bytes, at),
            None if needs_bash => self.traffic.spoil(port, name.refused(NEEDS_BASH)),
            None => self.traffic.spoil(port, name.refused(UNSURE)),
        }
        Ok(())
    }

    /// `printf -v NAME …`, whose `words` have these `values`.
    pub(super) fn print_into(
        &mut self,
        name: &ShellWord,
        words: &[&ShellWord<'a>],
        values: &[Vec<u8>],
    ) -> Parsed<()> {
        let unsure = || name.refused(UNSURE);
        let ([flag, variable, ..], [_, _, rest @ ..]) = (words, values) else {
            return Err(unsure());
        };
        let variable = variable.variable_name().filter(|_| flag.is("-v")).ok_or_else(unsure)?;
        if self.flavour == Flavour::Sh {
            return Err(flag.refused("needs bash; start the script with #!/bin/bash"));
        }
        // A variable cannot hold a zero.
        let value = self.printf(rest, name.start)?.filter(|it| !it.contains(&0));
        self.variables.insert(variable, value.ok_or_else(unsure)?);
        Ok(())
    }

    pub(super) fn stty(
        &mut self,
        name: &ShellWord,
        arguments: &[&ShellWord],
        input: Option<&ShellWord>,
        context: Context,
    ) -> Parsed<()> {
        let flag = arguments.windows(2).position(|pair| pair[0].is("-F") || pair[0].is("-f"));
        let mut settings = arguments.to_vec();
        let named = flag.and_then(|flag| settings.drain(flag..flag + 2).next_back());
        let device = named
            .or(input)
            .ok_or_else(|| name.refused("is read only with a port after -F or <"))?;
        let Output::Port(port) = self.device(device, context)? else { return Ok(()) };
        let mut previous = Vec::new();
        for word in settings {
            let setting = self.expand(word, context)?;
            match (&*previous, &*setting) {
                (_, b"raw" | b"-opost" | b"-onlcr") => {
                    self.traffic.set_line_ends(port, LineEnds::Kept)
                }
                (_, b"sane") | (b"opost", b"onlcr") | (b"onlcr", b"opost") => {
                    self.traffic.set_line_ends(port, LineEnds::Translated)
                }
                (_, b"opost" | b"onlcr" | b"cooked" | b"-raw") => {
                    self.traffic.set_line_ends(port, LineEnds::Unknown)
                }
                (_, b"parenb" | b"cs7" | b"evenp" | b"oddp" | b"olcuc" | b"ocrnl") => {
                    return Err(word.refused(FRAMING));
                }
                (b"min" | b"time" | b"ispeed", _) => {}
                _ => {
                    if let Some(baud @ 50..) = digits_in(&setting, 10) {
                        self.traffic.set_baud(port, baud, name.start);
                    }
                }
            }
            previous = setting;
        }
        Ok(())
    }

    fn echo(&mut self, arguments: &[Vec<u8>], context: Context, at: usize) -> Option<Vec<u8>> {
        let option_count = arguments.iter().take_while(|it| is_echo_option(it)).count();
        let (options, words) = arguments.split_at(option_count);
        let letters = options.concat();
        let has_backslash = words.iter().any(|it| it.contains(&b'\\'));
        if self.flavour == Flavour::Sh && (has_backslash || !matches!(&*letters, b"" | b"-n")) {
            return None;
        }
        let has_escapes = letters.iter().rfind(|it| b"eE".contains(it)) == Some(&b'e');
        if has_backslash
            && !has_escapes
            && let Output::Port(port) = context.output
        {
            self.traffic.warn(port, When::Always, NO_ESCAPES, at);
        }
        let words = words
            .iter()
            .map(|it| if has_escapes { unescape(it, Escapes::Echo) } else { Some(it.clone()) });
        let mut bytes = words.collect::<Option<Vec<_>>>()?.join(&b' ');
        if !letters.contains(&b'n') {
            bytes.push(b'\n');
        }
        Some(bytes)
    }

    /// The format is used again until the arguments run out.
    fn printf(&mut self, arguments: &[Vec<u8>], at: usize) -> Parsed<Option<Vec<u8>>> {
        let has_hex = arguments.iter().any(|it| has_hex_escape(it));
        let Some((pattern, rest)) = arguments.split_first() else { return Ok(None) };
        if pattern.starts_with(b"-") || self.flavour == Flavour::Sh && has_hex {
            return Ok(None);
        }
        let Some(pattern) = unescape(pattern, Escapes::Format) else { return Ok(None) };
        let mut bytes = Vec::new();
        let mut rest = rest.iter();
        loop {
            let left = rest.len();
            let next_argument = |letter| argument(letter, rest.next().map_or(b"", |it| it));
            let Some(pass) = printf::format(&pattern, next_argument) else { return Ok(None) };
            self.budget.spend(pass.len() + pattern.len(), at)?;
            bytes.extend(pass);
            if rest.len() == 0 || rest.len() == left {
                return Ok(Some(bytes));
            }
        }
    }
}

fn argument(letter: u8, text: &[u8]) -> Option<Argument> {
    Some(match letter {
        b's' => Argument::Text(text.into()),
        b'b' => Argument::Text(unescape(text, Escapes::Argument)?),
        b'c' => Argument::Text(text.get(..1).filter(|it| it.is_ascii())?.into()),
        _ => Argument::Number(number(text)?),
    })
}

/// Without the forms that other languages have and the shell lacks.
fn number(text: &[u8]) -> Option<i64> {
    let text = str::from_utf8(text).ok()?.to_ascii_lowercase();
    if text.contains(['_', 'o', '+']) || text.starts_with("0b") { None } else { integer(&text) }
}

/// Of `set`, such as `-euo pipefail`.
fn is_harmless_option(word: &[u8]) -> bool {
    match word {
        [b'-', letters @ ..] => letters.iter().all(|it| b"euxo".contains(it)),
        _ => word == b"pipefail",
    }
}

fn has_hex_escape(word: &[u8]) -> bool {
    word.windows(2).any(|pair| pair == br"\x")
}

fn is_echo_option(word: &[u8]) -> bool {
    let [b'-', letters @ ..] = word else { return false };
    !letters.is_empty() && letters.iter().all(|it| b"neE".contains(it))
}

fn sleep_time(arguments: &[Vec<u8>]) -> Option<Duration> {
    let [seconds] = arguments else { return None };
    let seconds = str::from_utf8(seconds).ok()?;
    // The zero is for `.5`.
    millionths(&format!("0{seconds}")).map(Duration::from_micros)
}
