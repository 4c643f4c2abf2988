//! What an `#if` asks, and whether one that asks about the board only chooses a port.

use std::collections::BTreeSet;

use super::values::Scalar;
use crate::{
    program::{
        cursor::{Cursor, Levels, Reader, calculate, integer},
        scan::{Token, TokenKind},
    },
    syntax::Parsed,
};

/// The tokens of a condition whose macros have been replaced. A name that is left is the board's.
struct Condition<'a>(Cursor<'a>);

/// `None` if it depends on the board.
pub(super) fn holds(tokens: Vec<Token>, text: &str) -> Parsed<Option<bool>> {
    let mut condition = Condition(Cursor::new(tokens, text)?);
    let value = condition.expression()?;
    if !condition.0.is_at_end() {
        return Err(condition.0.peek().unread());
    }
    Ok(value.map(|it| it != 0))
}

impl<'a> Reader<'a> for Condition<'a> {
    type Value = Option<i64>;
    const OPERATORS: Levels = &[
        &["||"],
        &["&&"],
        &["|"],
        &["&"],
        &["==", "!="],
        &["<", ">", "<=", ">="],
        &["+", "-"],
        &["*", "/", "%"],
    ];

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.0
    }

    fn operand(&mut self) -> Parsed<Option<i64>> {
        let token = self.0.next()?;
        match (token.kind, token.text) {
            (_, "!") => Ok(self.nested(Self::operand)?.map(|it| (it == 0).into())),
            (_, "(") => {
                let value = self.expression()?;
                self.0.expect(")")?;
                Ok(value)
            }
            (_, "true" | "false") => Ok(Some(token.is("true").into())),
            (TokenKind::Name, _) => Ok(None),
            (_, digits) => integer(digits).map(Some).ok_or_else(|| token.unread()),
        }
    }

    fn combine(
        &mut self,
        operator: Token<'a>,
        left: Option<i64>,
        right: Option<i64>,
    ) -> Parsed<Option<i64>> {
        let truths = [left, right].map(|side| side.map(|it| it != 0));
        Ok(match (operator.text, left.zip(right)) {
            ("||", _) if truths.contains(&Some(true)) => Some(1),
            ("&&", _) if truths.contains(&Some(false)) => Some(0),
            (_, None) => None,
            ("||", _) => Some(0),
            ("&&", _) => Some(1),
            (_, Some((left, right))) => {
                Some(calculate(operator.text, left, right).ok_or_else(|| operator.unread())?)
            }
        })
    }
}

/// The names that these lines give to ports, if they do nothing else but include headers.
pub(super) fn ports_named<'a>(lines: &[&[Token<'a>]]) -> Option<BTreeSet<&'a str>> {
    let mut names = BTreeSet::new();
    for line in lines {
        let words = Vec::from_iter(line.iter().map(|token| token.text));
        match *words {
            [] | ["#", "include", ..] => {}
            ["#", "define", name, port] if is_hardware_port(port) => _ = names.insert(name),
            [kind, "&", name, ref rest @ .., ";"] | [kind, name, ref rest @ .., ";"]
                if Scalar::named(&[kind]) == Some(Scalar::Port)
                    && !rest.iter().any(|word| [";", "{"].contains(word)) =>
            {
                names.insert(name);
            }
            _ => return None,
        }
    }
    Some(names)
}

/// Such as `Serial`, `Serial1` or `SerialUSB`.
pub(super) fn is_hardware_port(name: &str) -> bool {
    name.starts_with("Serial")
}
