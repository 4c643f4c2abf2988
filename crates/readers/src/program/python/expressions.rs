//! Literals, operators and the way to a call.

use std::time::Duration;

use super::{PythonProgram, Value};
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
    type Value = Value;
    const OPERATORS: Levels =
        &[COMPARISONS, &["|"], &["^"], &["&"], &["<<", ">>"], &["+", "-"], &["*", "//", "%"]];

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn operand(&mut self) -> Parsed<Value> {
        let mut name = self.cursor.peek();
        let mut value = self.primary()?;
        while !self.has_stopped {
            value = if self.cursor.eat(".") {
                name = self.cursor.name()?;
                match value {
                    _ if self.cursor.eat("(") => self.call_method(value, name)?,
                    Value::Foreign(path) => {
                        self.cursor.spend(path.len())?;
                        Value::Foreign(format!("{path}.{}", name.text).into())
                    }
                    _ => return Err(name.unknown()),
                }
            } else if self.cursor.eat("(") {
                match value {
                    Value::Function { parameters, indent } => {
                        self.call_own(name, parameters, indent)?
                    }
                    Value::Foreign(path) if name.is(&path) => self.call_library(name)?,
                    _ => return Err(name.unknown()),
                }
            } else if self.cursor.eat("[") {
                let index = self.expression()?;
                self.cursor.expect("]")?;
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

    fn combine(&mut self, operator: Token<'a>, left: Value, right: Value) -> Parsed<Value> {
        use Value::{Bool, Bytes, List, Number, Text};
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
    pub(super) fn items(&mut self) -> Parsed<Vec<Value>> {
        let first = self.cursor.peek();
        let value = self.expression()?;
        self.cursor.spend(value.weight())?;
        match value {
            Value::List(items) => Ok(items.to_vec()),
            Value::Bytes(bytes) => {
                Ok(bytes.iter().map(|&byte| Value::Number(byte.into())).collect())
            }
            Value::Text(text) => {
                Ok(text.chars().map(|it| Value::Text(it.to_string().into())).collect())
            }
            _ => Err(first.unknown()),
        }
    }

    /// One item, or those of a `*sequence`.
    pub(super) fn spread(&mut self) -> Parsed<Vec<Value>> {
        if self.cursor.eat("*") { self.items() } else { Ok(vec![self.expression()?]) }
    }

    /// Lists nest only two deep, so that none is too deep to drop.
    pub(super) fn list_of(&mut self, items: Vec<Value>, first: Token) -> Parsed<Value> {
        self.cursor.spend(items.iter().map(Value::weight).sum())?;
        let is_list = |item: &Value| matches!(item, Value::List(_));
        let is_deep = items
            .iter()
            .any(|item| matches!(item, Value::List(inner) if inner.iter().any(is_list)));
        if is_deep { Err(first.unread()) } else { Ok(Value::List(items.into())) }
    }

    fn primary(&mut self) -> Parsed<Value> {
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
                Value::Seconds(Duration::from_micros(micros))
            }
            (TokenKind::Number, digits) => {
                Value::Number(integer(digits).ok_or_else(|| token.unread())?)
            }
            (_, "True" | "False") => Value::Bool(token.is("True")),
            (TokenKind::Name, name) => {
                self.variable(name).cloned().unwrap_or_else(|| Value::Foreign(name.into()))
            }
            (_, "-") => {
                Value::Number(-integer(self.cursor.next()?.text).ok_or_else(|| token.unread())?)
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

    fn string(&mut self, token: Token) -> Parsed<Value> {
        let TokenKind::Quoted { prefix, inside, .. } = token.kind else {
            return Err(token.unread());
        };
        let text = || escapes::PYTHON.text(inside);
        let value = match &*prefix.to_ascii_lowercase() {
            "" | "u" => text().map(|it| Value::Text(it.into())),
            "r" => Some(Value::Text(inside.into())),
            "b" if inside.is_ascii() && !inside.contains(r"\u") => {
                text().and_then(|it| one_byte_each(&it, u8::MAX)).map(|it| Value::Bytes(it.into()))
            }
            "f" => {
                let text = self.interpolated(inside)?.ok_or_else(|| token.unknown())?;
                Some(Value::Text(text.into()))
            }
            _ => None,
        };
        value.ok_or_else(|| {
            token.refused("has a prefix, an escape or a character that Perigee does not read")
        })
    }

    /// An f-string whose fields are plain names.
    fn interpolated(&mut self, inside: &str) -> Parsed<Option<String>> {
        let mut text = String::new();
        for (index, piece) in inside.split('{').enumerate() {
            let (field, plain) = match piece.split_once('}') {
                None if index == 0 => (Some(String::new()), piece),
                Some((name, plain)) if index > 0 && !plain.contains('}') => {
                    (self.variable(name).and_then(Value::printed), plain)
                }
                _ => (None, ""),
            };
            let Some((field, plain)) = field.zip(escapes::PYTHON.text(plain)) else {
                return Ok(None);
            };
            self.cursor.spend(field.len())?;
            text.extend([field, plain]);
        }
        Ok(Some(text))
    }
}

impl Value {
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

fn item_at(sequence: &Value, index: &Value) -> Option<Value> {
    let &Value::Number(index) = index else { return None };
    let index = usize::try_from(index).ok()?;
    match sequence {
        Value::List(items) => items.get(index).cloned(),
        Value::Bytes(bytes) => bytes.get(index).map(|&byte| Value::Number(byte.into())),
        _ => None,
    }
}

fn formatted(pattern: &str, arguments: Value) -> Option<Value> {
    // One value in brackets could be a list, which would print as one.
    let arguments = match arguments {
        Value::List(items) if items.len() > 1 => items.to_vec(),
        one => vec![one],
    };
    let mut arguments = arguments.iter();
    let bytes = printf::format(pattern.as_bytes(), |letter| match (letter, arguments.next()?) {
        (b's', value) => Some(Argument::Text(value.printed()?.into())),
        (b'c', &Value::Number(code)) => {
            Some(Argument::Text(char::from_u32(code.try_into().ok()?)?.to_string().into()))
        }
        (_, &Value::Number(number)) => Some(Argument::Number(number)),
        _ => None,
    })?;
    (arguments.len() == 0).then_some(Value::Text(String::from_utf8(bytes).ok()?.into()))
}
