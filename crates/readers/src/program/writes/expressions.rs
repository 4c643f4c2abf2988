//! The ways in which these languages write bytes.

use super::{Dialect, Value, WritesProgram};
use crate::{
    program::{
        cursor::{Cursor, Levels, Reader, integer},
        escapes::{self, Rules, lossy_ascii, one_byte_each},
        scan::{Token, TokenKind},
    },
    syntax::{Parsed, hex_pairs},
};

/// Calls that make bytes of their argument, with the encoding that each gives text.
const CONVERSIONS: [(&[&str], Charset); 8] = [
    (&["Buffer", ".", "from", "("], Charset::Utf8),
    (&["Uint8Array", ".", "from", "("], Charset::Unknown),
    (&["new", "Uint8Array", "("], Charset::Unknown),
    (&["new", "TextEncoder", "(", ")", ".", "encode", "("], Charset::Utf8),
    (&["Encoding", ".", "UTF8", ".", "GetBytes", "("], Charset::Utf8),
    (&["Encoding", ".", "ASCII", ".", "GetBytes", "("], Charset::LossyAscii),
    (&["Encoding", ".", "Latin1", ".", "GetBytes", "("], Charset::Latin1),
    (&["[", "]", "byte", "("], Charset::Utf8),
];

#[derive(Clone, Copy)]
enum Charset {
    Utf8,
    Latin1,
    Hex,
    /// .NET's.
    LossyAscii,
    Unknown,
}

impl Charset {
    /// As Node names them.
    fn named(name: &str) -> Self {
        match name {
            "utf8" | "utf-8" => Self::Utf8,
            "latin1" | "binary" | "ascii" => Self::Latin1,
            "hex" => Self::Hex,
            _ => Self::Unknown,
        }
    }
}

impl<'a> Reader<'a> for WritesProgram<'a> {
    type Value = Value;
    const OPERATORS: Levels = &[&["+"]];

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn operand(&mut self) -> Parsed<Value> {
        let value = self.primary()?;
        if !self.cursor.eat(".") {
            return Ok(value);
        }
        let member = self.cursor.name()?;
        self.cursor.eat_sequence(&["(", ")"]);
        Ok(match (member.text, value) {
            ("Length" | "length" | "len", Value::Bytes(bytes)) => Value::Number(bytes.len() as i64),
            ("as_bytes", Value::Text(text)) => self.encoded(&text, Charset::Utf8, member)?,
            ("getBytes", Value::Text(text)) if text.is_ascii() => {
                self.encoded(&text, Charset::Utf8, member)?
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

impl WritesProgram<'_> {
    fn primary(&mut self) -> Parsed<Value> {
        let first = self.cursor.peek();
        if let Some(&(_, usual)) =
            CONVERSIONS.iter().find(|(start, _)| self.cursor.eat_sequence(start))
        {
            return match &*self.list(")", Self::expression)? {
                [bytes @ Value::Bytes(_)] => Ok(bytes.clone()),
                [Value::Text(text)] => self.encoded(text, usual, first),
                [Value::Text(text), Value::Text(encoding)] => {
                    self.encoded(text, Charset::named(encoding), first)
                }
                _ => Err(first.unread()),
            };
        } else if self.cursor.eat_sequence(&["new", "byte"]) {
            self.cursor.skip()?;
            self.cursor.expect("{")?;
            return self.array("}");
        } else if self.cursor.eat_sequence(&["[", "]", "byte", "{"]) || self.cursor.eat("{") {
            return self.array("}");
        } else if self.cursor.eat_sequence(&["vec", "!", "["]) || self.cursor.eat("[") {
            return self.array("]");
        } else if self.cursor.eat_sequence(&["new", "SerialPort", "("]) {
            return self.serial_port(first);
        } else if self.cursor.eat_sequence(&["Duration", "::", "from_millis", "("]) {
            let millis = self.expression()?;
            self.cursor.expect(")")?;
            return Ok(millis);
        } else if self.cursor.eat("&") {
            return self.nested(Self::operand);
        } else if self.cursor.eat_sequence(&["(", "byte", ")"]) {
            let code = code_of(&self.nested(Self::operand)?, self.dialect);
            return code.map(|it| Value::Number(it & 0xFF)).ok_or_else(|| first.unread());
        } else if self.cursor.eat_sequence(&["(", "char", ")"]) {
            return self.character(first);
        }
        let token = self.cursor.next()?;
        match token.kind {
            TokenKind::Number => integer(token.text.trim_end_matches("u8"))
                .map(Value::Number)
                .ok_or_else(|| token.unread()),
            TokenKind::Name => {
                self.constants.get(token.text).cloned().ok_or_else(|| token.unknown())
            }
            _ if token.is("-") && self.dialect == Dialect::CSharp => {
                integer(self.cursor.next()?.text)
                    .map(|it| Value::Number(-it))
                    .ok_or_else(|| token.unread())
            }
            _ => self.literal(token).ok_or_else(|| token.unread()),
        }
    }

    /// What follows `new SerialPort(`: a name, a rate, and perhaps the usual framing.
    fn serial_port(&mut self, first: Token) -> Parsed<Value> {
        let usual_framing = &["Parity", ".", "None", ",", "8", ",", "StopBits", ".", "One"];
        let arguments = self.list(")", |this| {
            if this.cursor.eat_sequence(usual_framing) {
                Ok(None)
            } else {
                this.expression().map(Some)
            }
        })?;
        match *arguments {
            [_, Some(Value::Number(baud @ 50..))] | [_, Some(Value::Number(baud @ 50..)), None] => {
                Ok(Value::Port(baud as u32))
            }
            _ => Err(first.unread()),
        }
    }

    /// What follows `(char)`.
    fn character(&mut self, first: Token) -> Parsed<Value> {
        let Value::Number(code @ 0..256) = self.nested(Self::operand)? else {
            return Err(first.unread());
        };
        // Two characters would add as numbers, so a character must be joined to a string.
        if self.cursor.peek().is("+") && !self.cursor.ahead(1).is_string() {
            return Err(first.unread());
        }
        Ok(Value::Text(char::from(code as u8).to_string().into()))
    }

    fn literal(&self, token: Token) -> Option<Value> {
        let TokenKind::Quoted { prefix, is_single, inside } = token.kind else { return None };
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
        if !is_single {
            return Some(value);
        }
        match value {
            Value::Bytes(bytes) if bytes.len() == 1 => Some(Value::Number(bytes[0].into())),
            text => code_of(&text, self.dialect)
                .map(Value::Number)
                .filter(|_| self.cursor.peek().is_in(&[",", "}", "]"])),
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

    fn encoded(&mut self, text: &str, charset: Charset, call: Token) -> Parsed<Value> {
        self.cursor.spend(text.len())?;
        let bytes = match charset {
            Charset::Utf8 => Some(text.as_bytes().into()),
            Charset::Latin1 => one_byte_each(text, u8::MAX),
            Charset::Hex => hex_pairs(text.as_bytes()),
            Charset::LossyAscii => Some(lossy_ascii(text)),
            Charset::Unknown => None,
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
