//! The ways in which these languages write bytes.

use super::{Constant, OtherLanguage, WritesProgram};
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

pub(super) const HIDDEN: &str =
    "leads into a library or a function, which may hide the bytes that it sends";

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
    type Value = Constant;
    const OPERATORS: Levels = &[&["+"]];

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn operand(&mut self) -> Parsed<Constant> {
        let value = self.primary()?;
        if !self.cursor.eat(".") {
            return Ok(value);
        }
        let member = self.cursor.name()?;
        self.cursor.eat_sequence(&["(", ")"]);
        Ok(match (member.text, value) {
            ("Length" | "length" | "len", Constant::Bytes(bytes)) => {
                Constant::Number(bytes.len() as i64)
            }
            ("as_bytes", Constant::Text(text)) => self.encoded(&text, Charset::Utf8, member)?,
            ("getBytes", Constant::Text(text)) if text.is_ascii() => {
                self.encoded(&text, Charset::Utf8, member)?
            }
            _ => return Err(member.unread()),
        })
    }

    fn combine(
        &mut self,
        operator: Token<'a>,
        left: Constant,
        right: Constant,
    ) -> Parsed<Constant> {
        let (Constant::Text(left), Constant::Text(right)) = (left, right) else {
            return Err(operator.unread());
        };
        self.cursor.spend(left.len() + right.len())?;
        Ok(Constant::Text([left, right].concat().into()))
    }
}

impl WritesProgram<'_> {
    fn primary(&mut self) -> Parsed<Constant> {
        let first = self.cursor.peek();
        if let Some(&(_, usual)) =
            CONVERSIONS.iter().find(|(start, _)| self.cursor.eat_sequence(start))
        {
            return match &*self.list(")", Self::expression)? {
                [bytes @ Constant::Bytes(_)] => Ok(bytes.clone()),
                [Constant::Text(text)] => self.encoded(text, usual, first),
                [Constant::Text(text), Constant::Text(encoding)] => {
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
            let code = code_of(&self.nested(Self::operand)?, self.language);
            return code.map(|it| Constant::Number(it & 0xFF)).ok_or_else(|| first.unread());
        } else if self.cursor.eat_sequence(&["(", "char", ")"]) {
            return self.character(first);
        }
        let token = self.cursor.next()?;
        match token.kind {
            TokenKind::Number => integer(token.text.trim_end_matches("u8"))
                .map(Constant::Number)
                .ok_or_else(|| token.unread()),
            TokenKind::Name => {
                let is_call = token.is("new") || self.cursor.peek().is("(");
                let unknown = || if is_call { token.refused(HIDDEN) } else { token.unknown() };
                self.constants.get(token.text).cloned().ok_or_else(unknown)
            }
            _ if token.is("-") && self.language == OtherLanguage::CSharp => {
                integer(self.cursor.next()?.text)
                    .map(|it| Constant::Number(-it))
                    .ok_or_else(|| token.unread())
            }
            _ => self.literal(token).ok_or_else(|| token.unread()),
        }
    }

    /// What follows `new SerialPort(`: a name, a rate, and perhaps the usual framing.
    fn serial_port(&mut self, first: Token) -> Parsed<Constant> {
        let usual_framing = &["Parity", ".", "None", ",", "8", ",", "StopBits", ".", "One"];
        let arguments = self.list(")", |this| {
            if this.cursor.eat_sequence(usual_framing) {
                Ok(None)
            } else {
                this.expression().map(Some)
            }
        })?;
        match *arguments {
            [_, Some(Constant::Number(baud @ 50..))]
            | [_, Some(Constant::Number(baud @ 50..)), None] => Ok(Constant::Port(baud as u32)),
            _ => Err(first.unread()),
        }
    }

    /// What follows `(char)`.
    fn character(&mut self, first: Token) -> Parsed<Constant> {
        let Constant::Number(code @ 0..256) = self.nested(Self::operand)? else {
            return Err(first.unread());
        };
        // Two characters would add as numbers, so a character must be joined to a string.
        if self.cursor.peek().is("+") && !self.cursor.ahead(1).is_string() {
            return Err(first.unread());
        }
        Ok(Constant::Text(char::from(code as u8).to_string().into()))
    }

    fn literal(&self, token: Token) -> Option<Constant> {
        let TokenKind::Quoted { prefix, is_single, inside } = token.kind else { return None };
        let rules = Rules {
            hex: if self.language == OtherLanguage::CSharp { 1..=4 } else { 2..=2 },
            octal: 0..=0,
        };
        let value = match (self.language, prefix) {
            (OtherLanguage::Go, "") => {
                Constant::Bytes(Rules { octal: 3..=3, ..rules }.bytes(inside)?.into())
            }
            (OtherLanguage::Rust, "b") => Constant::Bytes(rules.bytes(inside)?.into()),
            (OtherLanguage::JavaScript, "") => {
                return Some(Constant::Text(escapes::PYTHON.text(inside)?.into()));
            }
            (_, "") => Constant::Text(rules.text(inside)?.into()),
            _ => return None,
        };
        if !is_single {
            return Some(value);
        }
        match value {
            Constant::Bytes(bytes) if bytes.len() == 1 => Some(Constant::Number(bytes[0].into())),
            text => code_of(&text, self.language)
                .map(Constant::Number)
                .filter(|_| self.cursor.peek().is_in(&[",", "}", "]"])),
        }
    }

    fn array(&mut self, closer: &str) -> Parsed<Constant> {
        let bytes = self.list(closer, |this| {
            let first = this.cursor.peek();
            match this.expression()? {
                Constant::Number(code @ -128..=255) => Ok(code as u8),
                _ => Err(first.refused("is not a byte from 0 to 255")),
            }
        })?;
        Ok(Constant::Bytes(bytes.into()))
    }

    fn encoded(&mut self, text: &str, charset: Charset, call: Token) -> Parsed<Constant> {
        self.cursor.spend(text.len())?;
        let bytes = match charset {
            Charset::Utf8 => Some(text.as_bytes().into()),
            Charset::Latin1 => one_byte_each(text, u8::MAX),
            Charset::Hex => hex_pairs(text.as_bytes()),
            Charset::LossyAscii => Some(lossy_ascii(text)),
            Charset::Unknown => None,
        };
        bytes
            .map(|it| Constant::Bytes(it.into()))
            .ok_or_else(|| call.refused("is given text that its encoding does not take whole"))
    }
}

/// A number, or a character that is taken as one.
fn code_of(value: &Constant, language: OtherLanguage) -> Option<i64> {
    match value {
        Constant::Number(number) => Some(*number),
        Constant::Text(text) if language == OtherLanguage::CSharp => {
            text.parse().ok().map(|it: char| u32::from(it).into())
        }
        _ => None,
    }
}
