//! C#, Java, JavaScript, Rust and Go, as far as constants and plain write statements.

mod expressions;

use std::{collections::BTreeMap, rc::Rc, time::Duration};

use super::{
    Data,
    cursor::{Cursor, Reader},
    escapes::{LOST_TO_ASCII, lossy_ascii},
    scan::{self, Syntax, Token, TokenKind},
};
use crate::{
    syntax::Parsed,
    traffic::{Role, Traffic, When},
};

const DECLARERS: &[&str] = &[
    "const",
    "let",
    "var",
    "val",
    "mut",
    "static",
    "final",
    "readonly",
    "byte",
    "int",
    "string",
    "String",
    "SerialPort",
    "[",
    "]",
];
const CONSOLES: &[&str] =
    &["Console", "console", "fmt", "log", "System", "Debug", "println", "print", "eprintln"];
/// What may stand before a call, and changes nothing that it sends.
const BEFORE_A_CALL: [&[&str]; 6] = [
    &["await"],
    &["_", ",", "err", ":="],
    &["_", ",", "err", "="],
    &["n", ",", "err", ":="],
    &["n", ",", "_", ":="],
    &["let", "_", "="],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OtherLanguage {
    /// And Java.
    CSharp,
    JavaScript,
    Rust,
    Go,
}

#[derive(Clone)]
enum Constant {
    Number(i64),
    Text(Rc<str>),
    Bytes(Rc<[u8]>),
    /// A serial port that is opened at this rate.
    Port(u32),
}

struct WritesProgram<'a> {
    language: OtherLanguage,
    cursor: Cursor<'a>,
    constants: BTreeMap<&'a str, Constant>,
    traffic: Traffic,
    data: Data,
}

pub(super) fn read(text: &str, language: OtherLanguage) -> Parsed<Traffic> {
    let mut tokens = scan::tokens(text, Syntax::C)?;
    // A line end parts statements only outside brackets.
    let mut depth = 0;
    tokens.retain(|token| {
        depth += token.nesting();
        token.kind != TokenKind::LineEnd || depth == 0
    });
    let cursor = Cursor::new(tokens, text)?;
    let mut program = WritesProgram {
        language,
        cursor,
        constants: BTreeMap::new(),
        traffic: Traffic::default(),
        data: Data::default(),
    };
    if let Err(fault) = program.run() {
        return Err(fault.after(program.traffic));
    }
    program.data.stand_in(program.traffic)
}

impl<'a> WritesProgram<'a> {
    fn run(&mut self) -> Parsed<()> {
        while !self.cursor.is_at_end() {
            if !self.cursor.peek().is_in(&[";", "\n"]) {
                self.statement()?;
            }
            if !self.cursor.is_at_end() && !self.cursor.eat(";") {
                self.cursor.expect("\n")?;
            }
        }
        Ok(())
    }

    fn statement(&mut self) -> Parsed<()> {
        let first = self.cursor.peek();
        if first.is_in(&["using", "use", "import", "package"])
            && !self.cursor.ahead(1).is_in(&["(", "var"])
        {
            while !self.cursor.is_at_end() && !self.cursor.peek().is_in(&[";", "\n"]) {
                self.cursor.skip()?;
            }
            return Ok(());
        }
        if self.cursor.eat("'use strict'") || self.cursor.eat("\"use strict\"") {
            return Ok(());
        }
        let index = self.cursor.find(|token| token.is_in(&["require", ";", "\n"]));
        let found = self.cursor.ahead(index - self.cursor.index);
        if found.is("require") {
            return Err(found.refused(expressions::HIDDEN));
        }
        for ignored in BEFORE_A_CALL {
            self.cursor.eat_sequence(ignored);
        }
        if self.cursor.peek().is_in(DECLARERS) && !first.is("[")
            || self.cursor.ahead(1).is_in(&["=", ":="])
        {
            self.declaration()
        } else if first.kind == TokenKind::Name
            && self.cursor.ahead(1).is_in(&[".", "::", "!"])
            && !first.is_in(&["Buffer", "Uint8Array", "vec"])
        {
            self.call()
        } else if first.kind == TokenKind::Name
            && self.cursor.ahead(1).kind == TokenKind::Name
            && !first.is("new")
            || first.is_in(&["using", "import", "if", "for", "while", "try"])
        {
            Err(first.refused("starts more than a constant or a plain write, which is all that Perigee reads in this language"))
        } else {
            let Constant::Bytes(bytes) = self.expression()? else { return Err(first.unread()) };
            self.data.add(bytes.to_vec(), first.start);
            Ok(())
        }
    }

    fn declaration(&mut self) -> Parsed<()> {
        while self.cursor.peek().is_in(DECLARERS) {
            self.cursor.next()?;
        }
        let name = self.cursor.name()?;
        if self.cursor.eat(":") {
            while self.cursor.peek().is_in(&["&", "[", "u8", "str"]) {
                self.cursor.skip()?;
            }
        }
        if !self.cursor.eat(":=") {
            self.cursor.expect("=")?;
        }
        let value = self.expression()?;
        match &value {
            Constant::Bytes(bytes) => {
                self.cursor.spend(bytes.len())?;
                self.data.add(bytes.to_vec(), name.start);
            }
            &Constant::Port(baud) => {
                let port = self.traffic.port(name.text, Role::Serial);
                self.traffic.set_baud(port, baud, name.start);
                // .NET makes a port closed.
                if self.language == OtherLanguage::CSharp {
                    self.traffic.close(port);
                }
            }
            _ => {}
        }
        self.constants.insert(name.text, value);
        Ok(())
    }

    fn call(&mut self) -> Parsed<()> {
        let mut path = vec![self.cursor.name()?];
        while self.cursor.eat(".") || self.cursor.eat("::") {
            path.push(self.cursor.name()?);
        }
        let object = path[0];
        let method = path[path.len() - 1];
        let called = method.text.to_ascii_lowercase();
        let names_its_output =
            called.starts_with("fprint") && !self.cursor.ahead(3).is_in(&["Stdout", "Stderr"]);
        if names_its_output {
            return Err(method.unread());
        } else if object.is_in(CONSOLES) && called != "sleep" {
            self.cursor.eat("!");
            return self.cursor.ignore(|token, next| {
                token.kind == TokenKind::Name && next.is("(")
                    || token.is_in(&["=", "++", "--", "+="])
            });
        }
        self.cursor.expect("(")?;
        let arguments = self.list(")", Self::expression)?;
        match (&*called, &*arguments, self.language) {
            ("flush" | "drain", [], _) => {}
            ("open" | "close" | "dispose", [], _) => {
                let port = self.traffic.port(object.text, Role::Serial);
                if called == "open" { self.traffic.open(port) } else { self.traffic.close(port) }
            }
            (
                "sleep" | "delay",
                &[Constant::Number(millis @ 0..)],
                OtherLanguage::CSharp | OtherLanguage::Rust,
            ) => {
                self.traffic.wait(Duration::from_millis(millis as u64), method.start);
            }
            ("write" | "write_all" | "writeline", ..) => self.write(object, method, &arguments)?,
            _ => {
                return Err(method.refused(
                    "is not a plain write, which is all that Perigee reads in this language. A library hides the bytes that it sends",
                ));
            }
        }
        if self.cursor.eat_sequence(&[".", "unwrap"]) || self.cursor.eat_sequence(&[".", "expect"])
        {
            self.cursor.skip()?;
        }
        self.cursor.eat("?");
        Ok(())
    }

    fn write(&mut self, object: Token, method: Token, arguments: &[Constant]) -> Parsed<()> {
        let port = self.traffic.port(object.text, Role::Serial);
        let bytes = match (method.text, arguments, self.language) {
            ("Write" | "WriteLine", [Constant::Text(text)], OtherLanguage::CSharp) => {
                if !text.is_ascii() {
                    self.traffic.warn(port, When::Always, LOST_TO_ASCII, method.start);
                }
                let mut bytes = lossy_ascii(text);
                if method.is("WriteLine") {
                    bytes.push(b'\n');
                }
                Some(bytes)
            }
            ("WriteLine", ..) => None,
            (_, [Constant::Text(text)], OtherLanguage::JavaScript) => Some(text.as_bytes().into()),
            (_, [Constant::Bytes(bytes)], _) => Some(bytes.to_vec()),
            ("write", &[Constant::Number(code)], OtherLanguage::CSharp) => Some(vec![code as u8]),
            (
                _,
                [
                    Constant::Bytes(bytes),
                    Constant::Number(start @ 0..),
                    Constant::Number(count @ 0..),
                ],
                OtherLanguage::CSharp,
            ) => bytes
                .get(*start as usize..)
                .and_then(|rest| rest.get(..*count as usize))
                .map(Vec::from),
            _ => None,
        };
        let bytes = bytes.ok_or_else(|| {
            method.refused(
                "is given something that is not known to be bytes, or more than its array holds",
            )
        })?;
        self.cursor.spend(bytes.len())?;
        self.traffic.send(port, bytes, method.start);
        Ok(())
    }
}
