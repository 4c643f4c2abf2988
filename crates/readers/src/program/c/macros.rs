//! The preprocessor, as far as `#define` without parameters, and `#if`.

use std::collections::{BTreeMap, BTreeSet};

use super::conditions::{holds, is_hardware_port, ports_named};
use crate::{
    program::{
        cursor::{Budget, MAX_DEPTH, too_deep},
        scan::{Token, TokenKind},
    },
    syntax::Parsed,
};

const OPENERS: &[&str] = &["if", "ifdef", "ifndef"];
/// These define none of a program's own names, even when they are written in quotes.
const STOCK_HEADERS: &[&str] = &["\"Arduino.h\"", "\"SoftwareSerial.h\"", "\"Wire.h\""];

type Line<'a, 't> = &'t [Token<'a>];

#[derive(Clone, Copy)]
enum Macro<'a, 't> {
    Plain(Line<'a, 't>),
    WithParameters,
}

/// One part of an `#if`.
struct Branch<'a, 't> {
    directive: Token<'a>,
    condition: Line<'a, 't>,
    lines: &'t [Line<'a, 't>],
}

struct Expansion<'a, 't> {
    text: &'a str,
    tokens: &'t [Token<'a>],
    macros: BTreeMap<&'a str, Macro<'a, 't>>,
    /// Those that the file defines somewhere, if only in a comment. Nothing else defines them.
    own_names: BTreeSet<&'a str>,
    /// Those that are being expanded, which do not expand again within themselves.
    active: Vec<&'a str>,
    budget: Budget,
    output: Vec<Token<'a>>,
}

/// The tokens without directives and line ends, and with every macro replaced.
pub(super) fn expand<'a>(tokens: &[Token<'a>], text: &'a str) -> Parsed<Vec<Token<'a>>> {
    let lines = Vec::from_iter(tokens.split(|token| token.kind == TokenKind::LineEnd));
    let mut expansion = Expansion {
        text,
        tokens,
        macros: BTreeMap::new(),
        own_names: text.split("#define").skip(1).filter_map(first_name).collect(),
        active: Vec::new(),
        budget: Budget::of(text),
        output: Vec::new(),
    };
    expansion.take(&lines, 0)?;
    Ok(expansion.output)
}

fn first_name(text: &str) -> Option<&str> {
    text.trim_start().split(|it: char| !it.is_ascii_alphanumeric() && it != '_').next()
}

/// The word after a line's `#`, and the rest.
fn directive<'a, 't>(line: Line<'a, 't>) -> Option<(Token<'a>, Line<'a, 't>)> {
    match line {
        [hash, word, rest @ ..] if hash.is("#") => Some((*word, rest)),
        _ => None,
    }
}

/// The branches of an `#if`, which are taken off `lines` with their `#endif`.
fn branches<'a, 't>(
    mut opener: Token<'a>,
    mut condition: Line<'a, 't>,
    lines: &mut &'t [Line<'a, 't>],
) -> Parsed<Vec<Branch<'a, 't>>> {
    let all = *lines;
    let mut branches = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, line) in all.iter().enumerate() {
        let Some((word, rest)) = directive(line) else { continue };
        if word.is_in(OPENERS) {
            depth += 1;
        } else if depth > 0 && word.is("endif") {
            depth -= 1;
        } else if depth == 0 && word.is_in(&["elif", "elifdef", "elifndef", "else", "endif"]) {
            branches.push(Branch { directive: opener, condition, lines: &all[start..index] });
            start = index + 1;
            if word.is("endif") {
                *lines = &all[start..];
                return Ok(branches);
            }
            opener = word;
            condition = rest;
        }
    }
    Err(opener.refused("has no `#endif`"))
}

impl<'a, 't> Expansion<'a, 't> {
    fn take(&mut self, mut lines: &'t [Line<'a, 't>], depth: usize) -> Parsed<()> {
        while let Some(&line) = lines.split_off_first() {
            match directive(line) {
                None => line.iter().try_for_each(|&token| self.push(token))?,
                Some((word, _)) if depth == MAX_DEPTH => return Err(too_deep(word.start)),
                Some((word, condition)) if word.is_in(OPENERS) => {
                    let chosen = self.choose(&branches(word, condition, &mut lines)?)?;
                    self.take(chosen, depth + 1)?;
                }
                Some((word, rest)) => self.obey(word, rest)?,
            }
        }
        Ok(())
    }

    fn obey(&mut self, directive: Token, rest: Line<'a, 't>) -> Parsed<()> {
        match (directive.text, rest) {
            // The program's own header may define any name.
            ("include", [header]) if !header.is_in(STOCK_HEADERS) => self.own_names.clear(),
            ("include" | "pragma" | "warning", _) => {}
            ("undef", [name]) => {
                self.macros.remove(name.text);
                self.own_names.insert(name.text);
            }
            ("define", [name, body @ ..]) => {
                let has_parameters =
                    body.first().is_some_and(|it| it.is("(") && it.start == name.end());
                let definition =
                    if has_parameters { Macro::WithParameters } else { Macro::Plain(body) };
                self.macros.insert(name.text, definition);
            }
            _ => return Err(directive.unread()),
        }
        Ok(())
    }

    /// The lines of the branch that is compiled.
    fn choose(&mut self, branches: &[Branch<'a, 't>]) -> Parsed<&'t [Line<'a, 't>]> {
        for (index, branch) in branches.iter().enumerate() {
            match self.is_taken(branch)? {
                Some(true) => return Ok(branch.lines),
                Some(false) => {}
                None => {
                    self.budget.spend(self.tokens.len(), branch.directive.start)?;
                    let why = "depends on how the program is built";
                    return self
                        .any_port(&branches[index..])
                        .ok_or_else(|| branch.directive.refused(why));
                }
            }
        }
        Ok(&[])
    }

    /// `None` if it depends on the board.
    fn is_taken(&mut self, branch: &Branch<'a, 't>) -> Parsed<Option<bool>> {
        match (branch.directive.text, branch.condition) {
            ("else", _) => Ok(Some(true)),
            ("ifdef", [name]) => Ok(self.is_defined(name)),
            ("ifndef", [name]) => Ok(self.is_defined(name).map(|it| !it)),
            ("if" | "elif", [_, ..]) => holds(self.replaced(branch.condition)?, self.text),
            _ => Err(branch.directive.unread()),
        }
    }

    fn is_defined(&self, name: &Token) -> Option<bool> {
        if self.macros.contains_key(name.text) {
            Some(true)
        } else {
            self.own_names.contains(name.text).then_some(false)
        }
    }

    /// A condition with numbers for the file's own names, and for the `defined` of each.
    fn replaced(&mut self, mut condition: Line<'a, 't>) -> Parsed<Vec<Token<'a>>> {
        let number = |text, token| Token { kind: TokenKind::Number, text, ..token };
        let start = self.output.len();
        while let Some(&token) = condition.split_off_first() {
            if !token.is("defined") {
                self.push(token)?;
                continue;
            }
            let (name, rest) = match condition {
                [open, name, close, rest @ ..] if open.is("(") && close.is(")") => (name, rest),
                [name, rest @ ..] => (name, rest),
                [] => return Err(token.unread()),
            };
            condition = rest;
            self.output.push(match self.is_defined(name) {
                Some(true) => number("1", token),
                Some(false) => number("0", token),
                None => *name,
            });
        }
        let mut tokens = self.output.split_off(start);
        for token in tokens.iter_mut().filter(|token| self.own_names.contains(token.text)) {
            *token = number("0", *token);
        }
        Ok(tokens)
    }

    /// The last branch, if they all name the same ports and do no more, so that any will do.
    fn any_port(&self, branches: &[Branch<'a, 't>]) -> Option<&'t [Line<'a, 't>]> {
        let last = branches.last()?;
        let names = ports_named(last.lines)?;
        if branches.iter().any(|branch| ports_named(branch.lines).as_ref() != Some(&names)) {
            return None;
        }
        // A port that is also used by its own name gets more bytes on some boards than on others.
        let inside = branches.iter().flat_map(|branch| branch.lines).copied().flatten();
        let inside = Vec::from_iter(inside.filter(|token| is_hardware_port(token.text)));
        let ports = BTreeSet::from_iter(inside.iter().map(|token| token.text));
        let uses = self.tokens.iter().filter(|token| ports.contains(token.text)).count();
        (uses == inside.len()).then_some(last.lines)
    }

    fn push(&mut self, token: Token<'a>) -> Parsed<()> {
        self.budget.spend(1, token.start)?;
        let is_active = self.active.contains(&token.text);
        let body = match self.macros.get(token.text) {
            Some(&Macro::Plain(body)) if !is_active => body,
            Some(Macro::WithParameters) => {
                return Err(
                    token.refused("is a macro with parameters, which Perigee does not expand")
                );
            }
            _ => {
                self.output.push(token);
                return Ok(());
            }
        };
        if self.active.len() == MAX_DEPTH {
            return Err(too_deep(token.start));
        }
        self.active.push(token.text);
        body.iter().try_for_each(|&part| self.push(Token { start: token.start, ..part }))?;
        self.active.pop();
        Ok(())
    }
}
