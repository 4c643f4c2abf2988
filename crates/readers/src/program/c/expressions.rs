//! Expressions and assignments.

use super::{
    CProgram, Variable,
    values::{CValue, Scalar, Type},
};
use crate::{
    program::{
        cursor::{Cursor, Levels, Reader, calculate, integer},
        escapes,
        scan::{Token, TokenKind},
    },
    syntax::{Parsed, digits_in},
};

/// An `int` has 16 bits on an AVR.
const MAX_INT: i64 = i16::MAX as i64;
const RUNNING_ESCAPE: &str = r#"in C, \x takes every hex digit that follows, so the compiler makes one wrong byte of these; split the string, as in "\x58" "Data""#;

impl<'a> Reader<'a> for CProgram<'a> {
    type Value = CValue;
    const OPERATORS: Levels = &[
        &["|"],
        &["^"],
        &["&"],
        &["==", "!="],
        &["<", ">", "<=", ">="],
        &["<<", ">>"],
        &["+", "-"],
        &["*", "/", "%"],
    ];

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn operand(&mut self) -> Parsed<CValue> {
        let first = self.cursor.peek();
        if self.cursor.eat("-") {
            // Negating an unsigned variable would wrap.
            let number = integer(self.cursor.next()?.text).filter(|&it| it <= MAX_INT);
            return number.map(|it| CValue::Number(-it)).ok_or_else(|| first.unread());
        } else if self.cursor.eat("!") {
            let truth = self.nested(Self::operand)?.truth();
            return Ok(truth.map_or(CValue::Unknown, |it| CValue::Number((!it).into())));
        } else if self.cursor.eat("sizeof") {
            return self.size_of(first);
        } else if let Some(base) = self.base_type()? {
            let kind = self.pointer_to(base);
            self.cursor.expect("(")?;
            let value = self.expression()?;
            self.cursor.expect(")")?;
            return self.convert(kind, &value);
        }
        let mut value = self.primary()?;
        while self.cursor.eat("[") {
            let index = self.count()?;
            self.cursor.expect("]")?;
            let (kind, item) = value.item(index).ok_or_else(|| first.no_such_item())?;
            value = self.convert(kind, &item)?;
        }
        Ok(value)
    }

    fn combine(&mut self, operator: Token<'a>, left: CValue, right: CValue) -> Parsed<CValue> {
        // A descriptor that has opened is some positive number.
        if let CValue::Port(_) = left
            && operator.is_in(&["<", "==", "!=", ">="])
            && let Some(right @ ..=0) = right.number()
        {
            return Ok(calculate(operator.text, 1, right).map_or(CValue::Unknown, CValue::Number));
        }
        let (Some(left), Some(right)) = (left.number(), right.number()) else {
            return Ok(CValue::Unknown);
        };
        // An operand past the range of `unsigned` is a `long` on any board.
        let most = if left.max(right) > u16::MAX.into() { i32::MAX.into() } else { MAX_INT };
        let result = calculate(operator.text, left, right)
            .filter(|it| left.min(right) >= 0 && (0..=most).contains(it));
        result.map(CValue::Number).ok_or_else(|| {
            operator
                .refused("gives a result that depends on the board's size of `int`, or on a sign")
        })
    }
}

impl<'a> CProgram<'a> {
    /// An index or a length.
    pub(super) fn count(&mut self) -> Parsed<usize> {
        let first = self.cursor.peek();
        self.expression()?.number().and_then(|it| it.try_into().ok()).ok_or_else(|| first.unknown())
    }

    /// Strings that stand side by side are one.
    pub(super) fn string_literal(&mut self) -> Parsed<Vec<u8>> {
        let mut text = Vec::new();
        while self.cursor.peek().is_string() {
            text.extend(unquoted(self.cursor.next()?)?);
        }
        Ok(text)
    }

    pub(super) fn assignment(&mut self) -> Parsed<()> {
        let is_prefixed = self.cursor.peek().is_in(&["++", "--"]);
        let prefix = if is_prefixed { Some(self.cursor.next()?) } else { None };
        let name = self.cursor.name()?;
        let Variable { kind, value: whole } =
            self.variable(name.text).ok_or_else(|| name.unknown())?.clone();
        if kind == Type::Plain(Scalar::Opaque) {
            return self.set_field();
        }
        if !self.cursor.eat("[") {
            let value = self.new_value(prefix, kind, whole)?;
            if let Some(variable) = self.variable(name.text) {
                variable.value = value;
            }
            return Ok(());
        }
        let index = self.count()?;
        self.cursor.expect("]")?;
        let (array, _) = whole.target().ok_or_else(|| name.no_such_item())?;
        let (kind, old) = whole.item(index).ok_or_else(|| name.no_such_item())?;
        let value = self.new_value(prefix, kind, kind.convert(&old))?;
        array.items.borrow_mut()[index] = value;
        Ok(())
    }

    /// Reads `= x`, `+= x` or `++`, unless `prefix` has come before the name.
    fn new_value(&mut self, prefix: Option<Token<'a>>, kind: Type, old: CValue) -> Parsed<CValue> {
        let written = match prefix {
            Some(prefix) => prefix,
            None => self.cursor.next()?,
        };
        let value = match written.text {
            _ if kind == Type::Row => return Err(written.unread()),
            "=" => self.expression()?,
            "++" => self.combine(Token { text: "+", ..written }, old, CValue::Number(1))?,
            "--" => self.combine(Token { text: "-", ..written }, old, CValue::Number(1))?,
            "+=" | "-=" | "*=" | "/=" | "%=" | "|=" | "&=" | "^=" | "<<=" | ">>=" => {
                let operator = Token { text: written.text.trim_end_matches('='), ..written };
                let right = self.expression()?;
                self.combine(operator, old, right)?
            }
            _ => return Err(written.unread()),
        };
        self.convert(kind, &value)
    }

    fn primary(&mut self) -> Parsed<CValue> {
        if self.cursor.peek().is_string() {
            return self.string_literal().map(CValue::literal);
        }
        let token = self.cursor.next()?;
        match token.kind {
            TokenKind::Number => Ok(number(token.text).map_or(CValue::Unknown, CValue::Number)),
            TokenKind::Quoted { .. } => {
                match *unquoted(token)? {
                    [code] => Ok(CValue::Char(code)),
                    _ => Err(token
                        .refused("is more than one byte, so its value depends on the compiler")),
                }
            }
            TokenKind::Name if self.cursor.peek().is("(") => self.call_library(token),
            TokenKind::Name if self.cursor.peek().is_in(&[".", "->"]) => self.call_method(token),
            TokenKind::Name => self.named(token),
            _ if token.is("(") => self.cast_or_brackets(),
            _ => Err(token.unread()),
        }
    }

    fn cast_or_brackets(&mut self) -> Parsed<CValue> {
        let Some(base) = self.base_type()? else {
            let value = self.expression()?;
            self.cursor.expect(")")?;
            return Ok(value);
        };
        let kind = self.pointer_to(base);
        self.cursor.expect(")")?;
        let value = self.nested(Self::operand)?;
        self.convert(kind, &value)
    }

    fn size_of(&mut self, keyword: Token) -> Parsed<CValue> {
        let is_bracketed = self.cursor.eat("(");
        let name = self.cursor.peek();
        let is_variable =
            name.kind == TokenKind::Name && !self.cursor.ahead(1).is_in(&["(", ".", "->"]);
        if !is_variable && !name.is_string() {
            return Err(name.unread());
        }
        let holds_bytes =
            self.variable(name.text).is_some_and(|variable| match variable.value.target() {
                Some((_, item)) => item.is_one_byte(),
                None => variable.kind.is_one_byte(),
            });
        let size = match self.nested(Self::operand)? {
            CValue::Number(_) | CValue::Char(_) if holds_bytes => Some(1),
            value => value.size(),
        };
        if is_bracketed {
            self.cursor.expect(")")?;
        }
        size.map(|it| CValue::Number(it as i64))
            .ok_or_else(|| keyword.refused("of this depends on the board"))
    }

    fn named(&mut self, name: Token) -> Parsed<CValue> {
        if let Some(variable) = self.variable(name.text) {
            return Ok(variable.value.clone());
        }
        let binary = name
            .text
            .strip_prefix('B')
            .filter(|it| it.len() <= 8)
            .and_then(|it| digits_in(it.as_bytes(), 2));
        Ok(CValue::Number(match name.text {
            "false" | "LOW" | "NULL" | "BYTE" => 0,
            "true" | "HIGH" | "STDOUT_FILENO" => 1,
            "BIN" | "STDERR_FILENO" => 2,
            "OCT" => 8,
            "DEC" => 10,
            "HEX" => 16,
            "stdout" => return Ok(CValue::Port(self.traffic.console())),
            port if port.starts_with("Serial") => return Ok(CValue::Port(self.port_named(port))),
            _ => binary.ok_or_else(|| name.unknown())?.into(),
        }))
    }
}

fn number(text: &str) -> Option<i64> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    integer(digits)
        .or_else(|| i64::from_str_radix(digits, 8).ok())
        .filter(|&it| it <= i32::MAX.into())
}

fn unquoted(token: Token) -> Parsed<Vec<u8>> {
    let TokenKind::Quoted { prefix: "", inside, .. } = token.kind else {
        return Err(token.unread());
    };
    escapes::C.bytes(inside).ok_or_else(|| match escapes::C.units(inside) {
        Some(_) => token.fault(RUNNING_ESCAPE),
        None => token.refused("has an escape that Perigee does not know"),
    })
}
