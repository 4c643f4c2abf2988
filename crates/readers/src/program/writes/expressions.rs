//! The ways in which these languages write bytes.

use super::{Dialect, Machine, Value};
use crate::{
    program::{
        cursor::{Cursor, Reader, integer},
        escapes::{self, Rules, lossy_ascii, one_byte_each},
        scan::{Kind, Token},
    },
    syntax::{Parsed, digits_in},
};

/// Calls that make bytes of their argument, with the encoding that each gives text.
const CONVERSIONS: [(&str, &str); 8] = [
    ("Buffer . from (", "utf8"),
    ("Uint8Array . from (", ""),
    ("new Uint8Array (", ""),
    ("new TextEncoder ( ) . encode (", "utf8"),
    ("Encoding . UTF8 . GetBytes (", "utf8"),
    ("Encoding . ASCII . GetBytes (", "dotnet"),
    ("Encoding . Latin1 . GetBytes (", "latin1"),
    ("[ ] byte (", "utf8"),
];

impl<'a> Reader<'a> for Machine<'a> {
    type Value = Value;
    const OPERATORS: &'static [&'static str] = &["+"];

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn operand(&mut self) -> Parsed<Value> {
        let value = self.primary()?;
        if !self.cursor.eat(".") {
            return Ok(value);
        }
        let member = self.cursor.name()?;
        self.cursor.eat("( )");
        Ok(match (member.text, value) {
            ("Length" | "length" | "len", Value::Bytes(bytes)) => Value::Number(bytes.len() as i64),
            ("as_bytes", Value::Text(text)) => self.encoded(&text, "utf8", member)?,
            ("getBytes", Value::Text(text)) if text.is_ascii() => {
                self.encoded(&text, "utf8", member)?
            }
            _ => return Err(member.unread()),
        })
    }

    fn combine(&mut self, operator: Token<'a>, left: Value, right: Value) -> Parsed<Value> {
        let (Value::Text(left), Value::Text(right)) = (left, right) else {
            return Err(operator.unread());
        };
        self.cursor.spend(left.len() + right.len())?;
        Ok(Value::Text([left, right].concat().into()))
    }
}

impl Machine<'_> {
    fn primary(&mut self) -> Parsed<Value> {
        let first = self.cursor.peek();
        if let Some(&(_, usual)) = CONVERSIONS.iter().find(|(start, _)| self.cursor.eat(start)) {
            return match &*self.list(")", Self::expression)? {
                [bytes @ Value::Bytes(_)] => Ok(bytes.clone()),
                [Value::Text(text)] => self.encoded(text, usual, first),
                [Value::Text(text), Value::Text(encoding)] => self.encoded(text, encoding, first),
                _ => Err(first.unread()),
            };
        } else if self.cursor.eat("new byte") {
            self.cursor.skip()?;
            return self.cursor.expect("{").and_then(|()| self.array("}"));
        } else if self.cursor.eat("[ ] byte {") || self.cursor.eat("{") {
            return self.array("}");
        } else if self.cursor.eat("vec ! [") || self.cursor.eat("[") {
            return self.array("]");
        } else if self.cursor.eat("new SerialPort (") {
            let arguments = self.list(")", |this| {
                let is_usual = this.cursor.eat("Parity . None , 8 , StopBits . One");
                if is_usual { Ok(None) } else { this.expression().map(Some) }
            })?;
            return if let [_, Some(Value::Number(baud @ 50..))]
            | [_, Some(Value::Number(baud @ 50..)), None] = *arguments
            {
                Ok(Value::Port(baud as u32))
            } else {
                Err(first.unread())
            };
        } else if self.cursor.eat("Duration :: from_millis (") {
            let millis = self.expression()?;
            return self.cursor.expect(")").map(|()| millis);
        } else if self.cursor.eat("&") {
            return self.nested(Self::operand);
        } else if self.cursor.eat("( byte )") {
            let code = self.nested(Self::operand).map(|it| code_of(&it, self.dialect))?;
            return code.map(|it| Value::Number(it & 0xFF)).ok_or_else(|| first.unread());
        } else if self.cursor.eat("( char )") {
            let Value::Number(code @ 0..256) = self.nested(Self::operand)? else {
                return Err(first.unread());
            };
            // Two characters would add as numbers, so a character must be joined to a string.
            if self.cursor.peek().is("+")
                && !matches!(self.cursor.ahead(1).kind, Kind::Quoted { is_single: false, .. })
            {
                return Err(first.unread());
            }
            return Ok(Value::Text(char::from(code as u8).to_string().into()));
        }
        let token = self.cursor.next()?;
        match token.kind {
            Kind::Number => integer(token.text.trim_end_matches("u8"))
                .map(Value::Number)
                .ok_or_else(|| token.unread()),
            Kind::Name => self.constants.get(token.text).cloned().ok_or_else(|| token.unknown()),
            _ if token.is("-") && self.dialect == Dialect::CSharp => {
                integer(self.cursor.next()?.text)
                    .map(|it| Value::Number(-it))
                    .ok_or_else(|| token.unread())
            }
            _ => self.literal(token).ok_or_else(|| token.unread()),
        }
    }

    fn literal(&self, token: Token) -> Option<Value> {
        let Kind::Quoted { prefix, is_single, inside } = token.kind else { return None };
        let rules = Rules {
            hex: if self.dialect == Dialect::CSharp { 1..=4 } else { 2..=2 },
            octal: 0..=0,
        };
        let value = match (self.dialect, prefix) {
            (Dialect::Go, "") => {
                Value::Bytes(Rules { octal: 3..=3, ..rules }.bytes(inside)?.into())
            }
            (Dialect::Rust, "b") => Value::Bytes(rules.bytes(inside)?.into()),
            (Dialect::JavaScript, "") => {
                return Some(Value::Text(escapes::PYTHON.text(inside)?.into()));
            }
            (_, "") => Value::Text(rules.text(inside)?.into()),
            _ => return None,
        };
        match (is_single, value) {
            (false, value) => Some(value),
            (true, Value::Bytes(bytes)) if bytes.len() == 1 => Some(Value::Number(bytes[0].into())),
            (true, text) => code_of(&text, self.dialect)
                .map(Value::Number)
                .filter(|_| self.cursor.peek().is_in(", } ]")),
        }
    }

    fn array(&mut self, closer: &str) -> Parsed<Value> {
        let bytes = self.list(closer, |this| {
            let first = this.cursor.peek();
            match this.expression()? {
                Value::Number(code @ -128..=255) => Ok(code as u8),
                _ => Err(first.refused("is not a byte from 0 to 255")),
            }
        })?;
        Ok(Value::Bytes(bytes.into()))
    }

    fn encoded(&mut self, text: &str, encoding: &str, call: Token) -> Parsed<Value> {
        self.cursor.spend(text.len())?;
        let pair =
            |digits: &[u8]| digits_in(digits, 16).filter(|_| digits.len() == 2).map(|it| it as u8);
        let bytes = match encoding {
            "utf8" | "utf-8" => Some(text.as_bytes().into()),
            "latin1" | "binary" | "ascii" => one_byte_each(text, u8::MAX),
            "hex" => text.as_bytes().chunks(2).map(pair).collect(),
            "dotnet" => Some(lossy_ascii(text)),
            _ => None,
        };
        bytes
            .map(|it| Value::Bytes(it.into()))
            .ok_or_else(|| call.refused("is given text that its encoding does not take whole"))
    }
}

/// A number, or a character that is taken as one.
fn code_of(value: &Value, dialect: Dialect) -> Option<i64> {
    match value {
        Value::Number(number) => Some(*number),
        Value::Text(text) if dialect == Dialect::CSharp => {
            text.parse().ok().map(|it: char| u32::from(it).into())
        }
        _ => None,
    }
}
