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
const UNSURE_RESULT: &str =
    "gives a result that is undefined, or may depend on the size of `int` or on a lack of sign";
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

    fn expression(&mut self) -> Parsed<CValue> {
        self.choice()
    }

    fn operand(&mut self) -> Parsed<CValue> {
        let first = self.cursor.peek();
        if self.cursor.eat("-") {
            let value = self.nested(Self::operand)?;
            return self.combine(first, CValue::Number(0), value);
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
            let index =
                if self.is_sampling { self.expression().map(|_| 0)? } else { self.count()? };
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
        if let (CValue::Size(whole, kind), CValue::Size(part, part_kind)) = (&left, &right)
            && operator.is("/")
            && kind == part_kind
        {
            return Ok(whole
                .checked_div(*part)
                .map_or(CValue::Unknown, |it| CValue::Unsigned(it as i64)));
        }
        let is_unsigned = [&left, &right].iter().any(|it| matches!(it, CValue::Unsigned(_)));
        let (Some(left), Some(right)) = (left.number(), right.number()) else {
            return Ok(CValue::Unknown);
        };
        let result =
            if self.is_sampling { Some(1) } else { on_every_board(operator.text, left, right) };
        let result =
            result.filter(|&it| !is_unsigned || self.is_sampling || it.min(left).min(right) >= 0);
        let result = result.ok_or_else(|| operator.refused(UNSURE_RESULT))?;
        let is_comparison = operator.is_in(&["==", "!=", "<", ">", "<=", ">="]);
        Ok(if is_unsigned && !is_comparison {
            CValue::Unsigned(result)
        } else {
            CValue::Number(result)
        })
    }
}

/// The result for numbers with signs, if it is the same whatever the size of `int`.
fn on_every_board(operator: &str, left: i64, right: i64) -> Option<i64> {
    // An operand past the range of `unsigned` is a `long` on any board.
    let most = if left.max(right) > u16::MAX.into() { i32::MAX.into() } else { MAX_INT };
    let result = match operator {
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        "&" => Some(left & right),
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        _ => calculate(operator, left, right),
    };
    result.filter(|it| (-MAX_INT..=most).contains(it))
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
            TokenKind::Number => Ok(number(token.text).unwrap_or(CValue::Unknown)),
            TokenKind::Quoted { .. } => {
                match *unquoted(token)? {
                    [code] => Ok(CValue::Char(code)),
                    _ => Err(token
                        .refused("is more than one byte, so its value depends on the compiler")),
                }
            }
            TokenKind::Name
                if self.is_sampling
                    && self.cursor.peek().is_in(&["(", ".", "->"])
                    && !token.is_in(&["F", "strlen"]) =>
            {
                Err(token.unread())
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
        let (kind, value) = if let Some(base) = self.base_type()? {
            (self.pointer_to(base), CValue::Unknown)
        } else if self.cursor.peek().is_string() {
            (Type::Row, CValue::literal(self.string_literal()?))
        } else {
            self.measured()?
        };
        if is_bracketed {
            self.cursor.expect(")")?;
        }
        value.size(kind).ok_or_else(|| keyword.refused("of this is more than Perigee works out"))
    }

    /// A variable or one of its items, with its type. `sizeof` does not run an index.
    fn measured(&mut self) -> Parsed<(Type, CValue)> {
        let mut steps = usize::from(self.cursor.eat("*"));
        let name = self.cursor.name()?;
        while self.cursor.peek().is("[") {
            self.cursor.skip()?;
            steps += 1;
        }
        let Variable { mut kind, mut value } =
            self.variable(name.text).ok_or_else(|| name.unknown())?.clone();
        for _ in 0..steps {
            (kind, value) = value.item(0).ok_or_else(|| name.no_such_item())?;
        }
        Ok((kind, value))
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

fn number(text: &str) -> Option<CValue> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    let number = integer(digits)
        .or_else(|| i64::from_str_radix(digits, 8).ok())
        .filter(|&it| it <= i32::MAX.into())?;
    // On an AVR, 0x8000 is `unsigned` where 32768 is a `long`.
    let is_unsigned = text.contains(['u', 'U']) || text.starts_with('0') && number > MAX_INT;
    Some(if is_unsigned { CValue::Unsigned(number) } else { CValue::Number(number) })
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
