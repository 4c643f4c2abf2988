//! The commands that send, wait or set a rate.

use std::time::Duration;

use super::{Context, Shell, words::Word};
use crate::{
    program::{
        cursor::integer,
        printf::{self, Argument},
    },
    syntax::{Parsed, digits_in, millionths},
    traffic::{FRAMING, LineEnds, When},
};

const NO_ESCAPES: &str = "Without `-e`, bash's `echo` sends a backslash as it is. Use `printf`";

/// Each has its own octal escapes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    Echo,
    /// `printf`'s format.
    Format,
    /// What `printf` puts in for `%b`.
    Argument,
    /// `$'…'`
    Quote,
}

impl Shell<'_> {
    pub(super) fn builtin(
        &mut self,
        name: &Word,
        arguments: Parsed<Vec<Vec<u8>>>,
        context: Context,
    ) -> Parsed<()> {
        let at = context.caller.unwrap_or(name.start);
        let bytes = match name.text {
            ":" | "true" => return arguments.map(drop),
            "exit" => {
                self.has_exited = true;
                return arguments.map(drop);
            }
            "set"
                if arguments.as_ref().is_ok_and(|all| {
                    all.iter().all(|it| {
                        it == b"pipefail"
                            || it.starts_with(b"-") && it[1..].iter().all(|it| b"euxo".contains(it))
                    })
                }) =>
            {
                return Ok(());
            }
            "sleep" => {
                let micros = if let [time] = &*arguments? {
                    str::from_utf8(time).ok().and_then(|it| millionths(&format!("0{it}")))
                } else {
                    None
                };
                self.traffic.wait(
                    Duration::from_micros(
                        micros.ok_or_else(|| {
                            name.refused(&"is read only with one number of seconds")
                        })?,
                    ),
                    at,
                );
                return Ok(());
            }
            "echo" => self.echo(&arguments?, context, at),
            "printf" => self.printf(&arguments?, at)?,
            _ => return Err(name.refused(&"is a command that Perigee does not run")),
        };
        let Some(port) = context.output else { return Ok(()) };
        let Some(bytes) = bytes else {
            self.traffic.spoil(
                port,
                name.refused(
                    &"is given something that shells differ on, or that Perigee does not read",
                ),
            );
            return Ok(());
        };
        self.traffic.send(port, bytes, at);
        Ok(())
    }

    pub(super) fn stty(
        &mut self,
        name: &Word,
        arguments: &[&Word],
        context: Context,
    ) -> Parsed<()> {
        let flag = arguments.windows(2).position(|pair| pair[0].is("-F") || pair[0].is("-f"));
        let flag = flag.ok_or_else(|| name.refused(&"is read only with -F and a port"))?;
        let Some(port) = self.device(arguments[flag + 1], context)? else { return Ok(()) };
        let mut previous = Vec::new();
        for word in arguments[..flag].iter().chain(&arguments[flag + 2..]) {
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
                    return Err(word.refused(&FRAMING));
                }
                (b"min" | b"time" | b"ispeed", _) => {}
                _ => digits_in(&setting, 10)
                    .filter(|&it| it >= 50)
                    .into_iter()
                    .for_each(|baud| self.traffic.set_baud(port, baud, name.start)),
            }
            previous = setting;
        }
        Ok(())
    }

    fn echo(&mut self, arguments: &[Vec<u8>], context: Context, at: usize) -> Option<Vec<u8>> {
        let is_option = |word: &&Vec<u8>| matches!(&word[..], [b'-', letters @ ..] if !letters.is_empty() && letters.iter().all(|it| b"neE".contains(it)));
        let (options, words) = arguments.split_at(arguments.iter().take_while(is_option).count());
        let (letters, has_backslash) =
            (options.concat(), words.iter().any(|it| it.contains(&b'\\')));
        if self.is_plain_sh && (has_backslash || !matches!(&*letters, b"" | b"-n")) {
            return None;
        }
        let has_escapes = letters.iter().rfind(|it| b"eE".contains(it)) == Some(&b'e');
        if let Some(port) = context.output.filter(|_| has_backslash && !has_escapes) {
            self.traffic.warn(port, When::Always, &NO_ESCAPES, at);
        }
        let words = words
            .iter()
            .map(|it| if has_escapes { unescape(it, Escapes::Echo) } else { Some(it.clone()) });
        let mut bytes = words.collect::<Option<Vec<_>>>()?.join(&b' ');
        bytes.extend((!letters.contains(&b'n')).then_some(b'\n'));
        Some(bytes)
    }

    /// The format is used again until the arguments run out.
    fn printf(&mut self, arguments: &[Vec<u8>], at: usize) -> Parsed<Option<Vec<u8>>> {
        let has_hex = arguments.iter().any(|it| it.windows(2).any(|pair| pair == br"\x"));
        let Some((pattern, rest)) = arguments
            .split_first()
            .filter(|(it, _)| !(it.starts_with(b"-") || self.is_plain_sh && has_hex))
        else {
            return Ok(None);
        };
        let Some(pattern) = unescape(pattern, Escapes::Format) else { return Ok(None) };
        let (mut bytes, mut rest) = (Vec::new(), rest.iter());
        loop {
            let left = rest.len();
            let Some(pass) = printf::format(&pattern, |letter| {
                argument(letter, rest.next().map_or(b"", |it| it))
            }) else {
                return Ok(None);
            };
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
        _ => Argument::Number(
            str::from_utf8(text)
                .ok()
                .filter(|it| {
                    !it.contains(['_', 'o', 'O', '+']) && !it.to_ascii_lowercase().starts_with("0b")
                })
                .and_then(integer)?,
        ),
    })
}

/// An unknown escape stays as it is. `None` for those that depend on the locale or cut the output.
pub(super) fn unescape(text: &[u8], escapes: Escapes) -> Option<Vec<u8>> {
    let (mut bytes, mut rest) = (Vec::new(), text);
    while let Some(&byte) = rest.split_off_first() {
        let number = |skip: usize, most: usize, radix: u32| {
            let count = rest[skip..]
                .iter()
                .take(most)
                .take_while(|&&it| char::from(it).is_digit(radix))
                .count();
            (digits_in(&rest[skip..skip + count], radix).unwrap_or(0) as u8, skip + count)
        };
        let is_bare_octal = matches!(escapes, Escapes::Format | Escapes::Quote);
        let (code, length) = match *rest {
            _ if byte != b'\\' => {
                bytes.push(byte);
                continue;
            }
            [b'c' | b'u' | b'U' | b'%', ..] => return None,
            [b'x', digit, ..] if digit.is_ascii_hexdigit() => number(1, 2, 16),
            [b'0', ..] if !is_bare_octal => number(1, 3, 8),
            [b'0'..=b'7', ..] if escapes != Escapes::Echo => number(0, 3, 8),
            [quote @ (b'"' | b'\'' | b'?'), ..] if is_bare_octal => (quote, 1),
            [letter, ..] => b"abeEfnrtv\\"
                .iter()
                .position(|&it| it == letter)
                .map_or((b'\\', 0), |it| (b"\x07\x08\x1B\x1B\x0C\n\r\t\x0B\\"[it], 1)),
            [] => (b'\\', 0),
        };
        // A percent sign that an escape makes is no conversion.
        bytes.extend(std::iter::repeat_n(
            code,
            if code == b'%' && escapes == Escapes::Format { 2 } else { 1 },
        ));
        rest = &rest[length..];
    }
    Some(bytes)
}
