//! The write statements of the BASICs: `PRINT #`, `SEROUT`, MSComm's `Output` and .NET's `Write`.

use std::{collections::BTreeMap, rc::Rc, time::Duration};

use super::{
    Data,
    cursor::{Cursor, Levels, Reader, integer},
    escapes::LOST_TO_ASCII,
    scan::{self, Syntax, Token, TokenKind},
};
use crate::{
    syntax::{Parsed, digits_in},
    traffic::{FRAMING, Port, Role, Traffic, When},
};

#[derive(Clone)]
enum BasicValue {
    Number(i64),
    Text(Rc<[u8]>),
}

struct BasicProgram<'a> {
    cursor: Cursor<'a>,
    constants: BTreeMap<&'a str, BasicValue>,
    traffic: Traffic,
    data: Data,
}

pub(super) fn read(text: &str) -> Parsed<Traffic> {
    // Words may be in any case. Strings keep theirs, and every position stays as it is.
    let lower = text.to_ascii_lowercase();
    let mut tokens = scan::tokens(text, Syntax::Basic)?;
    for token in &mut tokens {
        if token.kind == TokenKind::Name {
            token.text = &lower[token.start..token.end()];
        }
    }
    let line_end = BasicValue::Text(b"\r\n"[..].into());
    let mut program = BasicProgram {
        cursor: Cursor::new(tokens, text)?,
        constants: BTreeMap::from([("vbcrlf", line_end), ("cr", BasicValue::Number(13))]),
        traffic: Traffic::default(),
        data: Data::default(),
    };
    if let Err(fault) = program.run() {
        return Err(fault.after(program.traffic));
    }
    program.data.stand_in(program.traffic)
}

impl BasicProgram<'_> {
    fn run(&mut self) -> Parsed<()> {
        while !self.cursor.is_at_end() && !self.cursor.eat("end") {
            if self.cursor.peek().kind == TokenKind::Number {
                self.cursor.next()?;
            }
            if !self.is_at_statement_end() {
                self.statement()?;
            }
            if !self.cursor.is_at_end() && !self.cursor.eat(":") {
                self.cursor.expect("\n")?;
            }
        }
        Ok(())
    }

    fn is_at_statement_end(&self) -> bool {
        self.cursor.is_at_end() || self.cursor.peek().is_in(&[":", "\n"])
    }

    fn statement(&mut self) -> Parsed<()> {
        let first = self.cursor.peek();
        if self.cursor.eat("print") {
            self.print(first)
        } else if self.cursor.eat("serout") || self.cursor.eat("hserout") {
            self.serout(first)
        } else if self.cursor.eat("pause") || self.cursor.eat("waitms") {
            let BasicValue::Number(millis @ 0..) = self.expression()? else {
                return Err(first.unread());
            };
            self.traffic.wait(Duration::from_millis(millis as u64), first.start);
            Ok(())
        } else if self.cursor.eat("open") {
            self.open(first)
        } else if self.cursor.eat("close") {
            self.close()
        } else if self.cursor.ahead(1).is(".") {
            self.member()
        } else if self.cursor.eat("const")
            || self.cursor.eat("symbol")
            || self.cursor.ahead(1).is_in(&["=", "con"])
        {
            let name = self.cursor.name()?;
            if !self.cursor.eat("con") {
                self.cursor.expect("=")?;
            }
            let value = self.expression()?;
            self.constants.insert(name.text, value);
            Ok(())
        } else {
            let bytes = self.text()?;
            self.data.add(bytes, first.start);
            Ok(())
        }
    }

    fn print(&mut self, keyword: Token) -> Parsed<()> {
        let port =
            if self.cursor.peek().is("#") { self.file_number()? } else { self.traffic.console() };
        self.cursor.eat(",");
        let mut bytes = Vec::new();
        let mut ends_line = true;
        while !self.is_at_statement_end() {
            bytes.extend(self.text()?);
            ends_line = !self.cursor.eat(";");
        }
        if ends_line {
            bytes.extend(b"\r\n");
        }
        self.traffic.send(port, bytes, keyword.start);
        Ok(())
    }

    /// A numbered mode is not read, since its meaning depends on the chip.
    fn serout(&mut self, keyword: Token) -> Parsed<()> {
        let mut pin = String::new();
        while keyword.is("serout") && !self.cursor.peek().is_in(&[",", "\n"]) {
            pin += self.cursor.next()?.text;
        }
        let port = self.traffic.port(format!("{} {pin}", keyword.text).trim_end(), Role::Serial);
        while !self.cursor.peek().is_in(&["[", "(", "\n"]) {
            // A PICAXE names its rate, as in N2400.
            let mode = self.cursor.next()?;
            if let Some(baud @ 50..) =
                mode.text.strip_prefix(['n', 't']).and_then(|it| it.parse().ok())
            {
                self.traffic.set_baud(port, baud, mode.start);
            }
        }
        let closer = if self.cursor.eat("(") {
            ")"
        } else {
            self.cursor.expect("[")?;
            "]"
        };
        let items = self.list(closer, Self::serout_item)?;
        self.traffic.send(port, items.concat(), keyword.start);
        Ok(())
    }

    fn serout_item(&mut self) -> Parsed<Vec<u8>> {
        let first = self.cursor.peek();
        let is_decimal = self.cursor.eat("dec");
        match self.expression()? {
            BasicValue::Number(number @ 0..65_536) if is_decimal => {
                Ok(number.to_string().into_bytes())
            }
            BasicValue::Number(code @ 0..256) => Ok(vec![code as u8]),
            BasicValue::Text(text) if !is_decimal => self.copy(&text),
            _ => Err(first.refused("is not a byte from 0 to 255")),
        }
    }

    fn copy(&mut self, text: &[u8]) -> Parsed<Vec<u8>> {
        self.cursor.spend(text.len())?;
        Ok(text.to_vec())
    }

    /// `OPEN "COM1:19200,N,8,1" FOR OUTPUT AS #1`
    fn open(&mut self, keyword: Token) -> Parsed<()> {
        let settings = self.text()?;
        if self.cursor.eat("for") {
            self.cursor.name()?;
        }
        self.cursor.expect("as")?;
        let port = self.file_number()?;
        self.traffic.open(port);
        self.set_up(port, settings.split(|&it| it == b':').nth(1).unwrap_or_default(), keyword)
    }

    /// Without a number, it closes every file.
    fn close(&mut self) -> Parsed<()> {
        if self.is_at_statement_end() {
            self.cursor.spend(self.traffic.port_count())?;
            self.traffic.close_all();
        } else {
            let port = self.file_number()?;
            self.traffic.close(port);
        }
        Ok(())
    }

    fn member(&mut self) -> Parsed<()> {
        let object = self.cursor.name()?;
        self.cursor.next()?;
        let member = self.cursor.name()?;
        let port = self.traffic.port(object.text, Role::Serial);
        if member.is_in(&["output", "settings", "portopen", "commport"]) {
            self.cursor.expect("=")?;
        }
        match member.text {
            "output" => {
                let bytes = self.text()?;
                self.traffic.send(port, bytes, member.start);
            }
            "write" => {
                let text = self.text()?;
                if !text.is_ascii() {
                    self.traffic.warn(port, When::Always, LOST_TO_ASCII, member.start);
                }
                let bytes = text.iter().map(|&it| if it.is_ascii() { it } else { b'?' });
                self.traffic.send(port, bytes.collect(), member.start);
            }
            "settings" => {
                let settings = self.text()?;
                self.set_up(port, &settings, member)?;
            }
            "portopen" if self.cursor.next()?.is_in(&["false", "0"]) => self.traffic.close(port),
            "portopen" => self.traffic.open(port),
            "commport" => self.cursor.skip()?,
            _ => return Err(member.unread()),
        }
        Ok(())
    }

    /// `settings` are like `19200,N,8,1`.
    fn set_up(&mut self, port: Port, settings: &[u8], token: Token) -> Parsed<()> {
        let mut fields = settings.split(|&it| it == b',').map(<[u8]>::trim_ascii);
        if let Some(baud @ 50..) = fields.next().and_then(|digits| digits_in(digits, 10)) {
            self.traffic.set_baud(port, baud, token.start);
        }
        let is_usual =
            fields.zip([b"N", b"8"]).all(|(field, usual)| field.eq_ignore_ascii_case(usual));
        if is_usual { Ok(()) } else { Err(token.refused(FRAMING)) }
    }

    fn file_number(&mut self) -> Parsed<Port> {
        self.cursor.eat("#");
        let number = self.cursor.next()?;
        Ok(self.traffic.port(&format!("#{}", number.text), Role::Serial))
    }

    fn text(&mut self) -> Parsed<Vec<u8>> {
        let first = self.cursor.peek();
        match self.expression()? {
            BasicValue::Text(text) => self.copy(&text),
            BasicValue::Number(_) => Err(first.refused("is a number, which each BASIC prints with its own spaces; `CHR$` sends it as one byte")),
        }
    }
}

impl<'a> Reader<'a> for BasicProgram<'a> {
    type Value = BasicValue;
    const OPERATORS: Levels = &[&["&", "+"]];

    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn operand(&mut self) -> Parsed<BasicValue> {
        let token = self.cursor.next()?;
        let in_radix = |digits: &str, radix| {
            digits_in(digits.as_bytes(), radix).map(|it| BasicValue::Number(it.into()))
        };
        let value = match (token.kind, token.text) {
            // Two quotes in a row stand for one, which is not read.
            (TokenKind::Quoted { inside, .. }, _)
                if inside.is_ascii()
                    && !matches!(self.cursor.peek().kind, TokenKind::Quoted { .. }) =>
            {
                Some(BasicValue::Text(inside.as_bytes().into()))
            }
            (TokenKind::Number, digits) => {
                in_radix(digits, 10).or_else(|| integer(digits).map(BasicValue::Number))
            }
            (_, "&") => self.cursor.next()?.text.strip_prefix('h').and_then(|it| in_radix(it, 16)),
            (_, "%") => in_radix(self.cursor.next()?.text, 2),
            (_, "chr" | "chr$" | "chrw") if !self.cursor.peek().is("(") => None,
            (_, "chr" | "chr$" | "chrw") => match self.nested(Self::operand)? {
                BasicValue::Number(code @ 0..256) => Some(BasicValue::Text([code as u8].into())),
                _ => None,
            },
            (_, "(") => {
                let value = self.expression()?;
                self.cursor.expect(")")?;
                Some(value)
            }
            (TokenKind::Name, name) => match name.strip_prefix('$') {
                Some(digits) => in_radix(digits, 16),
                None => Some(self.constants.get(name).cloned().ok_or_else(|| token.unknown())?),
            },
            _ => None,
        };
        value.ok_or_else(|| token.unread())
    }

    fn combine(
        &mut self,
        operator: Token<'a>,
        left: BasicValue,
        right: BasicValue,
    ) -> Parsed<BasicValue> {
        let (BasicValue::Text(left), BasicValue::Text(right)) = (left, right) else {
            return Err(operator.unread());
        };
        self.cursor.spend(left.len() + right.len())?;
        Ok(BasicValue::Text([left, right].concat().into()))
    }
}
