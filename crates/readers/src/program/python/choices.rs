//! `and`, `or`, `not` and `a if b else c`, which run only some of their operands.

use super::{PyValue, PythonProgram};
use crate::{
    program::{cursor::Reader, scan::Token},
    syntax::Parsed,
};

/// What can follow an expression.
const ENDS: &[&str] = &[",", ":", ";", "\n", "=", "for", "as", "else"];

impl PythonProgram<'_> {
    pub(super) fn choice(&mut self) -> Parsed<PyValue> {
        let start = self.cursor.index;
        let keyword = self.cursor.find(|token| token.is("if") || token.is_in(ENDS));
        if !self.cursor.ahead(keyword - start).is("if") {
            return self.either();
        }
        self.cursor.pass_to(|token| token.is("if"))?;
        self.cursor.expect("if")?;
        let first = self.cursor.peek();
        let holds = truth(&self.either()?, first)?;
        self.cursor.expect("else")?;
        if !holds {
            return self.nested(Self::choice);
        }
        self.cursor.pass_to(|token| token.is_in(ENDS) && !token.is("else"))?;
        let end = std::mem::replace(&mut self.cursor.index, start);
        let value = self.either()?;
        self.cursor.expect("if")?;
        self.cursor.index = end;
        Ok(value)
    }

    pub(super) fn condition(&mut self) -> Parsed<bool> {
        let first = self.cursor.peek();
        truth(&self.expression()?, first)
    }

    fn either(&mut self) -> Parsed<PyValue> {
        loop {
            let first = self.cursor.peek();
            let value = self.both()?;
            if !self.cursor.eat("or") {
                return Ok(value);
            }
            if truth(&value, first)? {
                self.cursor.pass_to(|token| token.is("if") || token.is_in(ENDS))?;
                return Ok(value);
            }
        }
    }

    fn both(&mut self) -> Parsed<PyValue> {
        loop {
            let first = self.cursor.peek();
            let value = self.negation()?;
            if !self.cursor.eat("and") {
                return Ok(value);
            }
            if !truth(&value, first)? {
                self.cursor.pass_to(|token| token.is_in(&["or", "if"]) || token.is_in(ENDS))?;
                return Ok(value);
            }
        }
    }

    fn negation(&mut self) -> Parsed<PyValue> {
        if !self.cursor.eat("not") {
            return self.binding_from(0);
        }
        let first = self.cursor.peek();
        Ok(PyValue::Bool(!truth(&self.nested(Self::negation)?, first)?))
    }
}

fn truth(value: &PyValue, first: Token) -> Parsed<bool> {
    match value {
        PyValue::Bool(holds) => Ok(*holds),
        PyValue::Number(number) => Ok(*number != 0),
        PyValue::Text(text) => Ok(!text.is_empty()),
        PyValue::Bytes(bytes) => Ok(!bytes.is_empty()),
        PyValue::List(items) => Ok(!items.is_empty()),
        PyValue::Foreign(name) if &**name == "None" => Ok(false),
        _ => Err(first.unknown()),
    }
}
