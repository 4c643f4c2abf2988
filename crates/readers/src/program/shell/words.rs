//! A shell's words, quotes and operators.

use std::fmt::Display;

use super::{
    Flavour, NEEDS_BASH,
    escapes::{Escapes, unescape},
};
use crate::syntax::{self, Fault, Parsed, Shape, excerpt, leading_digits};

const ARITHMETIC: &str = "Perigee does not work out the shell's arithmetic";

const MAX_DESCRIPTOR_DIGITS: usize = 10;

pub(super) enum Item<'a> {
    Word(ShellWord<'a>),
    /// `>`, `3>`, `>>`, `3<>` or, for a copy, `>&`.
    Redirection {
        descriptor: &'a str,
        is_copy: bool,
        start: usize,
    },
    /// `<`
    Input(usize),
    /// The `()` after a function's name.
    Brackets(usize),
    /// A line end, `;` or `&&`.
    End(usize),
}

pub(super) struct ShellWord<'a> {
    /// As written.
    pub(super) text: &'a str,
    pub(super) start: usize,
    is_assigned: bool,
}

impl Item<'_> {
    pub(super) const fn start(&self) -> usize {
        match *self {
            Self::Word(ShellWord { start, .. })
            | Self::Redirection { start, .. }
            | Self::Input(start)
            | Self::Brackets(start)
            | Self::End(start) => start,
        }
    }
}

pub(super) fn items(text: &str) -> Parsed<Vec<Item<'_>>> {
    let mut items = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let digits = leading_digits(rest.as_bytes(), MAX_DESCRIPTOR_DIGITS, 10);
        let (descriptor, operator) = rest.split_at(digits.len());
        let redirection = [">>", ">&", "<>", ">"].into_iter().find(|it| operator.starts_with(it));
        let (length, item) = match (first, redirection) {
            (_, Some(operator)) => (
                descriptor.len() + operator.len(),
                Some(Item::Redirection { descriptor, is_copy: operator == ">&", start }),
            ),
            ('\n' | ';', _) => (1, Some(Item::End(start))),
            ('#', _) => (rest.find('\n').unwrap_or(rest.len()), None),
            _ if rest.starts_with("&&") => (2, Some(Item::End(start))),
            _ if rest.starts_with("()") => (2, Some(Item::Brackets(start))),
            _ if rest.starts_with("\\\n") => (2, None),
            _ if first.is_whitespace() => (first.len_utf8(), None),
            ('<', _) if !rest.starts_with("<<") => (1, Some(Item::Input(start))),
            _ if rest.starts_with("((") => return Err(Fault::new(start..start + 2, ARITHMETIC)),
            ('|' | '&' | '<' | '(' | ')', _) => {
                return Err(Fault::new(
                    start..start + 1,
                    "Perigee does not follow pipes, input, subshells or jobs",
                ));
            }
            _ => {
                let length = word_length(rest)
                    .ok_or_else(|| Fault::new(start..start + 1, syntax::UNCLOSED))?;
                let word = ShellWord { text: &rest[..length], start, is_assigned: false };
                (length, Some(Item::Word(word)))
            }
        };
        items.extend(item);
        start += length;
    }
    Ok(items)
}

fn word_length(text: &str) -> Option<usize> {
    let mut rest = text;
    while !rest.is_empty()
        && !rest.starts_with(|it: char| it.is_whitespace() || ";&|<>()".contains(it))
    {
        let (length, _) = part(rest)?;
        rest = &rest[length..];
    }
    Some(text.len() - rest.len())
}

enum Part<'a> {
    Plain(&'a str),
    Literal(&'a str),
    Double(&'a str),
    /// `$'…'`
    Escaped(&'a str),
}

/// The first part of a word, with its length.
fn part(text: &str) -> Option<(usize, Part<'_>)> {
    let closed = |from: usize| match syntax::quoted(&text[from..])? {
        (length, Shape::Quoted(inside)) => Some((from + length, inside)),
        _ => None,
    };
    let mut characters = text.chars();
    Some(match (characters.next()?, characters.next()) {
        ('\\', Some(next)) => {
            (1 + next.len_utf8(), Part::Literal(text[1..=next.len_utf8()].trim_start_matches('\n')))
        }
        ('\'', _) => text[1..]
            .split_once('\'')
            .map(|(inside, _)| (inside.len() + 2, Part::Literal(inside)))?,
        ('‘', _) => closed(0).map(|(length, inside)| (length, Part::Literal(inside)))?,
        ('$', Some('\'')) => closed(1).map(|(length, inside)| (length, Part::Escaped(inside)))?,
        ('"' | '“' | '”', _) => {
            closed(0).map(|(length, inside)| (length, Part::Double(inside)))?
        }
        (first, _) => {
            let is_end = |it: char| it.is_whitespace() || ";&|<>()\\'\"$“‘".contains(it);
            let length = text[first.len_utf8()..]
                .find(is_end)
                .map_or(text.len(), |it| it + first.len_utf8());
            (length, Part::Plain(&text[..length]))
        }
    })
}

impl<'a> ShellWord<'a> {
    pub(super) fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub(super) fn refused(&self, predicate: impl Display) -> Fault {
        Fault::new(
            self.start..self.start + self.text.len(),
            format_args!("`{}` {predicate}", excerpt(self.text)),
        )
    }

    /// The two sides of `name=value`.
    pub(super) fn assignment(&self) -> Option<(&'a str, Self)> {
        let (name, text) =
            self.text.split_once('=').filter(|(name, _)| is_name(name) && *name != "IFS")?;
        Some((name, Self { text, start: self.start + name.len() + 1, is_assigned: true }))
    }

    /// The word, if it can be assigned to.
    pub(super) fn variable_name(&self) -> Option<&'a str> {
        (is_name(self.text) && !self.is("IFS")).then_some(self.text)
    }

    pub(super) fn lone_variable(&self) -> Option<&'a str> {
        let name = self.text.trim_matches('"').strip_prefix('$')?.trim_matches(['{', '}']);
        (is_name(name) || name.parse::<u8>().is_ok()).then_some(name)
    }

    /// Its one value. Whatever could make it several words or none is refused.
    pub(super) fn expand<'v>(
        &self,
        flavour: Flavour,
        mut variable: impl FnMut(&str) -> Option<&'v [u8]>,
    ) -> Parsed<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut rest = self.text;
        while let Some((length, part)) = part(rest) {
            let value = match part {
                Part::Literal(text) => Some(text.into()),
                Part::Escaped(_) if flavour == Flavour::Sh => return Err(self.refused(NEEDS_BASH)),
                Part::Escaped(text) => {
                    unescape(text.as_bytes(), Escapes::Quote).filter(|it| !it.contains(&0))
                }
                Part::Double(text) if text.contains("$((") => {
                    return Err(Fault::new(self.start..self.start + self.text.len(), ARITHMETIC));
                }
                Part::Double(text) => substitute(text, &mut variable),
                Part::Plain(text) => substitute(text, &mut variable).filter(|value| {
                    let is_split =
                        value.is_empty() || value.iter().any(|it| b" \t\n*?[{".contains(it));
                    !text.contains('~') && (self.is_assigned || !is_split)
                }),
            };
            let unknown = || self.refused("has a value that only the running shell knows");
            bytes.extend(value.ok_or_else(unknown)?);
            rest = &rest[length..];
        }
        Ok(bytes)
    }
}

/// As between double quotes.
fn substitute<'v>(
    text: &str,
    variable: &mut impl FnMut(&str) -> Option<&'v [u8]>,
) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = text;
    while let Some(at) = rest.find(['\\', '$', '`']) {
        bytes.extend(rest[..at].bytes());
        let after = &rest[at + 1..];
        rest = match rest.as_bytes()[at..] {
            [b'\\', escaped @ (b'\\' | b'$' | b'`' | b'"'), ..] => {
                bytes.push(escaped);
                &after[1..]
            }
            [b'\\', ..] => {
                bytes.push(b'\\');
                after
            }
            [b'$', ..] => {
                let (name, later) = split_variable(after)?;
                bytes.extend(variable(name)?);
                later
            }
            _ => return None,
        };
    }
    bytes.extend(rest.bytes());
    Some(bytes)
}

/// The name that follows a dollar sign, and the text after it.
fn split_variable(text: &str) -> Option<(&str, &str)> {
    if let Some(braced) = text.strip_prefix('{') {
        return braced.split_once('}');
    }
    if text.starts_with(|it: char| it.is_ascii_digit()) {
        return Some(text.split_at(1));
    }
    let end = text.find(|it: char| !it.is_ascii_alphanumeric() && it != '_');
    Some(text.split_at(end.unwrap_or(text.len())))
}

fn is_name(text: &str) -> bool {
    text.starts_with(|it: char| !it.is_ascii_digit())
        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}
