//! The preprocessor, as far as `#define` without parameters.

use std::collections::BTreeMap;

use crate::{
    program::{
        cursor::{Budget, MAX_DEPTH, too_deep},
        scan::{Token, TokenKind},
    },
    syntax::Parsed,
};

#[derive(Clone, Copy)]
enum Macro<'a, 't> {
    Plain(&'t [Token<'a>]),
    WithParameters,
}

struct Expansion<'a, 't> {
    macros: BTreeMap<&'a str, Macro<'a, 't>>,
    /// Those that are being expanded, which do not expand again within themselves.
    active: Vec<&'a str>,
    budget: Budget,
    output: Vec<Token<'a>>,
}

/// The tokens without directives and line ends, and with every macro replaced.
pub(super) fn expand<'a>(tokens: Vec<Token<'a>>, text: &str) -> Parsed<Vec<Token<'a>>> {
    let mut expansion = Expansion {
        macros: BTreeMap::new(),
        active: Vec::new(),
        budget: Budget::of(text),
        output: Vec::new(),
    };
    for line in tokens.split(|token| token.kind == TokenKind::LineEnd) {
        match line {
            [hash, directive, rest @ ..] if hash.is("#") => match (directive.text, rest) {
                ("include" | "pragma", _) => {}
                ("undef", [name]) => _ = expansion.macros.remove(name.text),
                ("define", [name, body @ ..]) => {
                    let has_parameters =
                        body.first().is_some_and(|it| it.is("(") && it.start == name.end());
                    let definition =
                        if has_parameters { Macro::WithParameters } else { Macro::Plain(body) };
                    expansion.macros.insert(name.text, definition);
                }
                _ => return Err(directive.refused("depends on how the program is built")),
            },
            _ => line.iter().try_for_each(|&token| expansion.push(token))?,
        }
    }
    Ok(expansion.output)
}

impl<'a> Expansion<'a, '_> {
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
