//! Python 3 and MicroPython.

mod choices;
mod expressions;
mod functions;
mod library;
mod loops;
mod ports;

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
    time::Duration,
};

use super::{
    Data,
    cursor::{Cursor, Reader},
    loops::{Bodies, STRAY_EXIT},
    refuse_silence,
    scan::{self, Syntax, Token, TokenKind},
};
use crate::{
    syntax::Parsed,
    traffic::{Port, Traffic},
};
use functions::Function;

const PYTHON_2: &str = "means something else in Python 2, which this program is written for. There, `bytes([254])` is the text \"[254]\", and `bytearray([254])` is the byte";

#[derive(Clone, PartialEq)]
enum PyValue {
    Number(i64),
    Bool(bool),
    /// A number with a point, which serves only as a time.
    Seconds(Duration),
    Text(Rc<str>),
    Bytes(Rc<[u8]>),
    /// A list, a tuple or a range.
    List(Rc<[PyValue]>),
    Port(Port),
    Function(Function),
    /// A dotted name that the text does not define, such as `time.sleep`.
    Foreign(Rc<str>),
    Unknown,
}

/// How a statement ended.
enum PyFlow {
    Next,
    Break,
    Continue,
    Return(PyValue),
    /// The program has exited, or an endless loop has had its pass.
    Stop,
}

/// Where the statements after a colon are.
enum Suite {
    Inline,
    Indented,
}

type PyScope<'a> = BTreeMap<&'a str, PyValue>;

struct PythonProgram<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    globals: PyScope<'a>,
    locals: Option<PyScope<'a>>,
    bodies: Bodies<'a>,
    /// Those of every function's parameters, in the order of their definition.
    defaults: Vec<PyValue>,
    is_python_2: bool,
    /// A helper with arguments sends on behalf of its caller, which is here.
    caller: Option<usize>,
    has_stopped: bool,
    /// Its ports take text, and send it as UTF-8.
    is_micropython: bool,
    /// Those of pyserial, which takes no text under Python 3.
    serial_ports: BTreeSet<Port>,
    traffic: Traffic,
    data: Data,
}

pub(super) fn read(text: &str) -> Parsed<Traffic> {
    let tokens = logical_lines(scan::tokens(text, Syntax::Python)?, text);
    let mut program = PythonProgram {
        text,
        is_python_2: is_python_2(&tokens, text),
        cursor: Cursor::new(tokens, text)?,
        globals: PyScope::from([("__name__", PyValue::Text("__main__".into()))]),
        locals: None,
        bodies: Bodies::new(),
        defaults: Vec::new(),
        caller: None,
        has_stopped: false,
        is_micropython: false,
        serial_ports: BTreeSet::new(),
        traffic: Traffic::default(),
        data: Data::default(),
    };
    if let Err(fault) = program.run() {
        return Err(fault.after(program.traffic));
    }
    let has_functions = program.globals.values().any(|it| matches!(it, PyValue::Function(_)));
    if has_functions {
        refuse_silence(program.traffic)
    } else {
        program.data.stand_in(program.traffic)
    }
}

/// By its first line, or by something that Python 3 lacks.
fn is_python_2(tokens: &[Token], text: &str) -> bool {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let is_old = |pair: &[Token]| {
        let is_value = !matches!(pair[1].kind, TokenKind::Symbol | TokenKind::LineEnd);
        pair[0].is("print") && is_value
            || pair[0].is_in(&["xrange", "raw_input"]) && pair[1].is("(")
    };
    first_line.starts_with('#') && first_line.contains("python2") || tokens.windows(2).any(is_old)
}

/// Keeps one line end after each statement's line.
fn logical_lines<'a>(mut tokens: Vec<Token<'a>>, text: &str) -> Vec<Token<'a>> {
    tokens.push(Token { kind: TokenKind::LineEnd, text: "\n", start: text.trim_end().len() });
    let mut depth = 0;
    let mut is_line_empty = true;
    tokens.retain(|token| {
        depth += token.nesting();
        let is_kept = token.kind != TokenKind::LineEnd || depth == 0 && !is_line_empty;
        is_line_empty = token.kind == TokenKind::LineEnd;
        is_kept
    });
    tokens
}

impl<'a> PythonProgram<'a> {
    fn run(&mut self) -> Parsed<()> {
        match self.block(self.indent())? {
            PyFlow::Break | PyFlow::Continue => Err(self.cursor.peek().fault(STRAY_EXIT)),
            PyFlow::Next if !self.cursor.is_at_end() => {
                Err(self.cursor.peek().refused("is indented less than the first line"))
            }
            _ => Ok(()),
        }
    }

    fn refuse_in_python_2(&self, token: Token) -> Parsed<()> {
        if self.is_python_2 { Err(token.refused(PYTHON_2)) } else { Ok(()) }
    }

    /// That of the line whose first token is at the cursor.
    fn indent(&self) -> usize {
        let before = self.text[..self.cursor.peek().start].chars().rev();
        before.take_while(|&it| it != '\n' && it.is_whitespace()).take(256).count()
    }

    fn block(&mut self, indent: usize) -> Parsed<PyFlow> {
        while !self.cursor.is_at_end() && self.indent() >= indent {
            if self.indent() > indent {
                return Err(self.cursor.peek().refused("is indented unlike the lines before it"));
            }
            match self.nested(|this| this.statement(indent))? {
                PyFlow::Next => {}
                ending => return Ok(ending),
            }
        }
        Ok(PyFlow::Next)
    }

    /// Runs what belongs to the colon at the cursor, in a statement that is indented by `outer`.
    fn run_suite(&mut self, outer: usize) -> Parsed<PyFlow> {
        match self.enter_suite(outer)? {
            Suite::Inline => self.simple_statements(),
            Suite::Indented => self.block(self.indent()),
        }
    }

    fn skip_suite(&mut self, outer: usize) -> Parsed<PyFlow> {
        match self.enter_suite(outer)? {
            Suite::Inline => self.skip_line()?,
            Suite::Indented => {
                while !self.cursor.is_at_end() && self.indent() > outer {
                    self.skip_line()?;
                }
            }
        }
        Ok(PyFlow::Next)
    }

    fn enter_suite(&mut self, outer: usize) -> Parsed<Suite> {
        self.cursor.expect(":")?;
        if !self.cursor.eat("\n") {
            return Ok(Suite::Inline);
        }
        if self.cursor.is_at_end() || self.indent() <= outer {
            return Err(self.cursor.peek().refused("must be indented under the line before it"));
        }
        Ok(Suite::Indented)
    }

    fn skip_line(&mut self) -> Parsed<()> {
        while !self.cursor.eat("\n") {
            let token = self.cursor.peek();
            // Wherever it is, it changes what the whole function means.
            if token.is_in(&["yield", "global", "nonlocal"]) {
                return Err(token.unread());
            }
            self.cursor.skip()?;
        }
        Ok(())
    }

    fn statement(&mut self, indent: usize) -> Parsed<PyFlow> {
        if self.cursor.eat("def") {
            self.define(indent)
        } else if self.cursor.eat("if") {
            self.branch(indent)
        } else if self.cursor.eat("for") {
            self.each(indent)
        } else if self.cursor.eat("while") {
            self.repeat(indent)
        } else if self.cursor.eat("with") {
            let value = self.expression()?;
            self.cursor.expect("as")?;
            let name = self.cursor.name()?;
            self.scope().insert(name.text, value.clone());
            let flow = self.run_suite(indent);
            if let PyValue::Port(port) = value {
                self.traffic.close(port);
            }
            flow
        } else {
            self.simple_statements()
        }
    }

    fn branch(&mut self, indent: usize) -> Parsed<PyFlow> {
        let mut is_settled = false;
        let mut is_last = false;
        loop {
            let holds = !is_settled && (is_last || self.condition()?);
            while !self.cursor.peek().is(":") && is_settled {
                self.cursor.skip()?;
            }
            let flow = if holds { self.run_suite(indent)? } else { self.skip_suite(indent)? };
            is_settled |= holds;
            let goes_on = matches!(flow, PyFlow::Next) && !is_last && self.indent() == indent;
            if !goes_on || !self.cursor.peek().is_in(&["elif", "else"]) {
                return Ok(flow);
            }
            is_last = self.cursor.next()?.is("else");
        }
    }

    fn simple_statements(&mut self) -> Parsed<PyFlow> {
        loop {
            let flow = self.simple_statement()?;
            if self.has_stopped {
                return Ok(PyFlow::Stop);
            } else if !matches!(flow, PyFlow::Next)
                || self.cursor.eat("\n")
                || self.cursor.eat_sequence(&[";", "\n"])
            {
                return Ok(flow);
            }
            self.cursor.expect(";")?;
        }
    }

    fn simple_statement(&mut self) -> Parsed<PyFlow> {
        let first = self.cursor.peek();
        let second = self.cursor.ahead(1);
        if first.is_in(&["import", "from"]) {
            if first.is("import") && self.cursor.ahead(2).is("as") {
                let alias = self.cursor.ahead(3).text;
                self.scope().insert(alias, PyValue::Foreign(second.text.into()));
            }
            while !self.cursor.peek().is_in(&["\n", ";"]) {
                self.is_micropython |= self.cursor.next()?.is_in(&["machine", "pyb", "busio"]);
            }
        } else if self.cursor.eat("return") {
            let is_bare = second.is_in(&["\n", ";"]);
            let value = if is_bare { PyValue::Unknown } else { self.expression()? };
            return Ok(PyFlow::Return(value));
        } else if self.cursor.eat("break") {
            return Ok(PyFlow::Break);
        } else if self.cursor.eat("continue") {
            return Ok(PyFlow::Continue);
        } else if first.is("print") && !second.is("(") {
            return Err(
                first.refused("without brackets is Python 2's, which Perigee does not read")
            );
        } else if first.is_in(&[
            "while", "try", "class", "global", "async", "await", "raise", "del", "assert", "else",
            "elif", "except", "not",
        ]) {
            return Err(first.unread());
        } else if first.kind == TokenKind::Name && second.is_in(&["=", "+=", "-="]) {
            self.assignment()?;
        } else if second.is(".") && self.cursor.ahead(2).is_in(&["append", "extend"]) {
            self.append()?;
        } else if second.is(".") && self.cursor.ahead(3).is("=") {
            self.set_attribute()?;
        } else if !self.cursor.eat("pass") {
            let value = self.expression()?;
            if let PyValue::Foreign(_) = value {
                let is_alone = self.cursor.peek().is_in(&["\n", ";"]);
                return Err(if is_alone { first.unknown() } else { self.cursor.peek().unread() });
            }
            self.note_data(&value, first);
        }
        Ok(PyFlow::Next)
    }

    fn assignment(&mut self) -> Parsed<()> {
        let name = self.cursor.next()?;
        let operator = self.cursor.next()?;
        let mut value = self.expression()?;
        if !operator.is("=") {
            let old = self.take_unshared(name)?;
            value = self.combine(Token { text: &operator.text[..1], ..operator }, old, value)?;
        }
        self.note_data(&value, name);
        self.scope().insert(name.text, value);
        Ok(())
    }

    /// `name.append(x)` or `name.extend(xs)`, on a list or a bytearray.
    fn append(&mut self) -> Parsed<()> {
        let name = self.cursor.name()?;
        self.cursor.next()?;
        let method = self.cursor.name()?;
        self.cursor.expect("(")?;
        let items = if method.is("append") { vec![self.expression()?] } else { self.items()? };
        self.cursor.expect(")")?;
        let mut more = self.list_of(items, method)?;
        let old = self.take_unshared(name)?;
        if let PyValue::Bytes(_) = old {
            more = PyValue::Bytes(self.bytes_of(&more)?.ok_or_else(|| method.unread())?.into());
        }
        let value = self.combine(Token { text: "+", ..method }, old, more)?;
        self.scope().insert(name.text, value);
        Ok(())
    }

    /// The value of a variable that is about to be changed in place.
    fn take_unshared(&mut self, name: Token) -> Parsed<PyValue> {
        let old = self.scope().remove(name.text).ok_or_else(|| name.unknown())?;
        // A list or a bytearray would change under its other names too.
        let is_shared = match &old {
            PyValue::Bytes(bytes) => Rc::strong_count(bytes) > 1,
            PyValue::List(items) => Rc::strong_count(items) > 1,
            _ => false,
        };
        if is_shared {
            Err(name
                .refused("is changed in place while it has another name, or while a loop walks it"))
        } else {
            Ok(old)
        }
    }

    /// Bytes outside any function stand for themselves, if nothing is sent.
    fn note_data(&mut self, value: &PyValue, name: Token) {
        if self.locals.is_none()
            && self.traffic.is_silent()
            && let Ok(Some(bytes)) = self.bytes_of(value)
        {
            self.data.add(bytes, name.start);
        }
    }

    /// Where an assignment goes.
    fn scope(&mut self) -> &mut PyScope<'a> {
        self.locals.as_mut().unwrap_or(&mut self.globals)
    }

    fn variable(&self, name: &str) -> Option<&PyValue> {
        self.locals.iter().chain([&self.globals]).find_map(|scope| scope.get(name))
    }

    /// The place to blame for what `call` sends.
    fn origin(&self, call: Token) -> usize {
        self.caller.unwrap_or(call.start)
    }
}
