//! Literals, operators and the way to a call.

use std::time::Duration;

use super::{PyValue, PythonProgram};
use crate::{
    program::{
        cursor::{Cursor, Levels, Reader, calculate, integer},
        escapes::{self, one_byte_each},
        printf::{self, Argument},
        scan::{Token, TokenKind},
    },
    syntax::{Parsed, millionths},
};

const COMPARISONS: &[&str] = &["==", "!=", "<", ">", "<=", ">="];

impl<'a> Reader<'a> for PythonProgram<'a> {
    type Value = PyValue;
    const OPERATORS: Levels =
        &[COMPARISONS, &["|"], &["^"], &["&"], &["<<", ">>"], &["+", "-"], &["*", "//", "%"]];

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn expression(&mut self) -> Parsed<PyValue> {
        self.choice()
    }

    fn operand(&mut self) -> Parsed<PyValue> {
        let mut name = self.cursor.peek();
        let mut value = self.primary()?;
        while !self.has_stopped {
            value = if self.cursor.eat(".") {
                name = self.cursor.name()?;
                match value {
                    _ if self.cursor.eat("(") => self.call_method(value, name)?,
                    PyValue::Foreign(path) => {
                        self.cursor.spend(path.len())?;
                        PyValue::Foreign(format!("{path}.{}", name.text).into())
                    }
                    _ => return Err(name.unknown()),
                }
            } else if self.cursor.eat("(") {
                match value {
                    PyValue::Function(function) => self.call_own(name, function)?,
                    PyValue::Foreign(path) if name.is(&path) => self.call_library(name)?,
                    _ => return Err(name.unknown()),
                }
            } else if self.cursor.eat("[") {
                let index = self.expression()?;
                self.cursor.expect("]")?;
                if let PyValue::Bytes(_) = value {
                    self.refuse_in_python_2(name)?;
                }
                item_at(&value, &index).ok_or_else(|| name.no_such_item())?
            } else {
                return Ok(value);
            };
        }
        if self.cursor.peek().is_in(&["\n", ";"]) {
            Ok(value)
        } else {
            Err(name.refused("never returns"))
        }
    }

    fn combine(&mut self, operator: Token<'a>, left: PyValue, right: PyValue) -> Parsed<PyValue> {
        use PyValue::{Bool, Bytes, List, Number, Text};
        let is_comparison = operator.is_in(COMPARISONS);
        let copies = match (operator.text, &left, &right) {
            ("*", Text(_) | Bytes(_) | List(_), &Number(count)) => {
                usize::try_from(count.max(0)).unwrap_or(usize::MAX)
            }
            _ => 1,
        };
        self.cursor.spend((left.weight() + right.weight()).saturating_mul(copies))?;
        let value = match (operator.text, left, right) {
            (_, Number(left), Number(right)) => calculate(operator.text, left, right)
                .map(|it| if is_comparison { Bool(it != 0) } else { Number(it) }),
            ("==" | "!=", Text(left), Text(right)) => {
                Some(Bool((left == right) == operator.is("==")))
            }
            ("+", Text(left), Text(right)) => Some(Text([left, right].concat().into())),
            ("+", Bytes(left), Bytes(right)) => Some(Bytes([left, right].concat().into())),
            ("+", List(left), List(right)) => Some(List([left, right].concat().into())),
            ("*", Text(text), Number(_)) => Some(Text(text.repeat(copies).into())),
            ("*", Bytes(bytes), Number(_)) => Some(Bytes(bytes.repeat(copies).into())),
            ("*", List(items), Number(_)) => Some(List(vec![items; copies].concat().into())),
            ("%", Text(pattern), arguments) => formatted(&pattern, arguments),
            _ => None,
        };
        value.ok_or_else(|| operator.refused("is given values that Perigee cannot work it out for"))
    }
}

impl PythonProgram<'_> {
    /// An expression, as what a `for` would take from it.
    pub(super) fn items(&mut self) -> Parsed<Vec<PyValue>> {
        let first = self.cursor.peek();
        let value = self.expression()?;
        self.items_of(&value, first)
    }

    pub(super) fn items_of(&mut self, value: &PyValue, first: Token) -> Parsed<Vec<PyValue>> {
        self.cursor.spend(value.weight())?;
        match value {
            PyValue::List(items) => Ok(items.to_vec()),
            PyValue::Bytes(bytes) => {
                self.refuse_in_python_2(first)?;
                Ok(bytes.iter().map(|&byte| PyValue::Number(byte.into())).collect())
            }
            PyValue::Text(text) => {
                Ok(text.chars().map(|it| PyValue::Text(it.to_string().into())).collect())
            }
            _ => Err(first.unknown()),
        }
    }

    /// One item, or those of a `*sequence`.
    pub(super) fn spread(&mut self) -> Parsed<Vec<PyValue>> {
        if self.cursor.eat("*") { self.items() } else { Ok(vec![self.expression()?]) }
    }

    /// Lists nest only two deep, so that none is too deep to drop.
    pub(super) fn list_of(&mut self, items: Vec<PyValue>, first: Token) -> Parsed<PyValue> {
        self.cursor.spend(items.iter().map(PyValue::weight).sum())?;
        let is_list = |item: &PyValue| matches!(item, PyValue::List(_));
        let is_deep = items
            .iter()
            .any(|item| matches!(item, PyValue::List(inner) if inner.iter().any(is_list)));
        if is_deep { Err(first.unread()) } else { Ok(PyValue::List(items.into())) }
    }

    fn primary(&mut self) -> Parsed<PyValue> {
        let token = self.cursor.next()?;
        Ok(match (token.kind, token.text) {
            (TokenKind::Quoted { .. }, _) => {
                let mut value = self.string(token)?;
                while matches!(self.cursor.peek().kind, TokenKind::Quoted { .. }) {
                    let next = self.cursor.next().and_then(|it| self.string(it))?;
                    value = self.combine(Token { text: "+", ..token }, value, next)?;
                }
                value
            }
            (TokenKind::Number, digits) if digits.contains('.') => {
                let micros = millionths(&format!("0{digits}")).ok_or_else(|| token.unread())?;
                PyValue::Seconds(Duration::from_micros(micros))
            }
            (TokenKind::Number, digits) => {
                PyValue::Number(integer(digits).ok_or_else(|| token.unread())?)
            }
            (_, "True" | "False") => PyValue::Bool(token.is("True")),
            (TokenKind::Name, name) => {
                self.variable(name).cloned().unwrap_or_else(|| PyValue::Foreign(name.into()))
            }
            (_, "-") => {
                let value = self.nested(Self::operand)?;
                self.combine(token, PyValue::Number(0), value)?
            }
            (_, "[") => {
                let items = self.list("]", Self::spread)?.concat();
                self.list_of(items, token)?
            }
            (_, "(") => {
                let first = self.expression()?;
                if self.cursor.eat(")") {
                    return Ok(first);
                }
                self.cursor.expect(",")?;
                let items = [vec![first], self.list(")", Self::spread)?.concat()].concat();
                self.list_of(items, token)?
            }
            _ => return Err(token.unread()),
        })
    }

    fn string(&mut self, token: Token) -> Parsed<PyValue> {
        let TokenKind::Quoted { prefix, inside, .. } = token.kind else {
            return Err(token.unread());
        };
        // Python 2 keeps such a character as several bytes, or as its escape.
        let is_docstring = token.text.ends_with("\"\"\"");
        if self.is_python_2 && !is_docstring && (!inside.is_ascii() || inside.contains(r"\u")) {
            return Err(token.unread());
        }
        let text = || escapes::PYTHON.text(inside);
        let value = match &*prefix.to_ascii_lowercase() {
            "" | "u" => text().map(|it| PyValue::Text(it.into())),
            "r" => Some(PyValue::Text(inside.into())),
            "b" if inside.is_ascii() && !inside.contains(r"\u") => text()
                .and_then(|it| one_byte_each(&it, u8::MAX))
                .map(|it| PyValue::Bytes(it.into())),
            "f" => {
                let text = self.interpolated(inside)?.ok_or_else(|| token.unknown())?;
                Some(PyValue::Text(text.into()))
            }
            _ => None,
        };
        value.ok_or_else(|| {
            token.refused("has a prefix, an escape or a character that Perigee does not read")
        })
    }

    /// An f-string whose fields are plain names.
    fn interpolated(&mut self, inside: &str) -> Parsed<Option<String>> {
        let mut pieces = inside.split('{');
        let plain = |text: &str| if text.contains('}') { None } else { escapes::PYTHON.text(text) };
        let Some(mut text) = pieces.next().and_then(plain) else { return Ok(None) };
        for piece in pieces {
            let Some((name, after)) = piece.split_once('}') else { return Ok(None) };
            let Some(field) = self.variable(name).and_then(PyValue::printed) else {
                return Ok(None);
            };
            let Some(after) = plain(after) else { return Ok(None) };
            self.cursor.spend(field.len())?;
            text.extend([field, after]);
        }
        Ok(Some(text))
    }
}

impl PyValue {
    /// The work of copying it.
    pub(super) fn weight(&self) -> usize {
        1 + match self {
            Self::Text(text) | Self::Foreign(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
            Self::List(items) => items.iter().map(Self::weight).sum(),
            _ => 0,
        }
    }

    /// As `str` gives it.
    pub(super) fn printed(&self) -> Option<String> {
        match self {
            Self::Text(text) => Some(text.to_string()),
            Self::Number(number) => Some(number.to_string()),
            _ => None,
        }
    }
}

fn item_at(sequence: &PyValue, index: &PyValue) -> Option<PyValue> {
    let &PyValue::Number(index) = index else { return None };
    let index = usize::try_from(index).ok()?;
    match sequence {
        PyValue::List(items) => items.get(index).cloned(),
        PyValue::Bytes(bytes) => bytes.get(index).map(|&byte| PyValue::Number(byte.into())),
        _ => None,
    }
}

fn formatted(pattern: &str, arguments: PyValue) -> Option<PyValue> {
    // One value in brackets could be a list, which would print as one.
    let arguments = match arguments {
        PyValue::List(items) if items.len() > 1 => items.to_vec(),
        one => vec![one],
    };
    let mut arguments = arguments.iter();
    let bytes = printf::format(pattern.as_bytes(), |letter| match (letter, arguments.next()?) {
        (b's', value) => Some(Argument::Text(value.printed()?.into())),
        (b'c', &PyValue::Number(code)) => {
            Some(Argument::Text(char::from_u32(code.try_into().ok()?)?.to_string().into()))
        }
        (_, &PyValue::Number(number)) => Some(Argument::Number(number)),
        _ => None,
    })?;
    (arguments.len() == 0).then_some(PyValue::Text(String::from_utf8(bytes).ok()?.into()))
}
