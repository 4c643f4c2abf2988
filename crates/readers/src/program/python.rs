//! Python 3 and MicroPython.

mod expressions;
mod library;
mod ports;

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
    time::Duration,
};

use super::{
    Data, ONE_PASS,
    cursor::{Cursor, Reader},
    refuse_silence,
    scan::{self, Syntax, Token, TokenKind},
};
use crate::{
    syntax::Parsed,
    traffic::{Port, Traffic},
};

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
    /// Where its parameters start, and how far its `def` is indented.
    Function {
        parameters: usize,
        indent: usize,
    },
    /// A dotted name that the text does not define, such as `time.sleep`.
    Foreign(Rc<str>),
    Unknown,
}

/// How a statement ended.
enum PyFlow {
    Next,
    Return(PyValue),
    /// An endless loop has had its pass.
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
        cursor: Cursor::new(tokens, text)?,
        globals: PyScope::from([("__name__", PyValue::Text("__main__".into()))]),
        locals: None,
        caller: None,
        has_stopped: false,
        is_micropython: false,
        serial_ports: BTreeSet::new(),
        traffic: Traffic::default(),
        data: Data::default(),
    };
    let flow = program.block(program.indent())?;
    if matches!(flow, PyFlow::Next) && !program.cursor.is_at_end() {
        return Err(program.cursor.peek().refused("is indented less than the first line"));
    }
    let has_functions = program.globals.values().any(|it| matches!(it, PyValue::Function { .. }));
    if has_functions {
        refuse_silence(program.traffic)
    } else {
        program.data.stand_in(program.traffic)
    }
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
            let name = self.cursor.name()?;
            if self.locals.is_some() {
                return Err(name.unread());
            }
            self.globals
                .insert(name.text, PyValue::Function { parameters: self.cursor.index, indent });
            self.cursor.skip()?;
            self.skip_annotation("->")?;
            self.skip_suite(indent)
        } else if self.cursor.eat("if") {
            self.branch(indent)
        } else if self.cursor.eat("for") {
            self.each(indent)
        } else if self.cursor.eat_sequence(&["while", "True"])
            || self.cursor.eat_sequence(&["while", "1"])
        {
            self.traffic.note(ONE_PASS);
            let flow = self.run_suite(indent)?;
            self.has_stopped |= matches!(flow, PyFlow::Next);
            Ok(if self.has_stopped { PyFlow::Stop } else { flow })
        } else if self.cursor.peek().is("while") && self.cursor.ahead(1).is("not") {
            self.retry(indent)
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

    /// `while not port.write(byte):`, which is read only if its first try succeeds.
    fn retry(&mut self, indent: usize) -> Parsed<PyFlow> {
        let keyword = self.cursor.next()?;
        self.cursor.expect("not")?;
        match self.condition() {
            Ok(true) => self.skip_suite(indent),
            _ => Err(keyword.unread()),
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

    fn condition(&mut self) -> Parsed<bool> {
        let first = self.cursor.peek();
        match self.expression()? {
            PyValue::Bool(holds) => Ok(holds),
            PyValue::Number(number) => Ok(number != 0),
            _ => Err(first.unknown()),
        }
    }

    fn each(&mut self, indent: usize) -> Parsed<PyFlow> {
        let name = self.cursor.name()?;
        self.cursor.expect("in")?;
        let items = self.items()?;
        let start = self.cursor.index;
        for item in items {
            self.scope().insert(name.text, item);
            match self.run_suite(indent)? {
                PyFlow::Next => self.cursor.index = start,
                ending => return Ok(ending),
            }
        }
        self.skip_suite(indent)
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
        } else if first.is_in(&[
            "while", "try", "class", "break", "continue", "raise", "del", "assert", "else", "elif",
            "except", "not",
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
                return Err(first.unknown());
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
            Err(name.refused("is changed in place while it has another name"))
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

    fn call_own(&mut self, call: Token, parameters: usize, indent: usize) -> Parsed<PyValue> {
        let mut arguments = self.list(")", Self::spread)?.concat().into_iter();
        let back = std::mem::replace(&mut self.cursor.index, parameters);
        let caller = self.caller;
        self.caller = (arguments.len() > 0).then(|| self.origin(call));
        let misfit = || call.refused("is given the wrong number of arguments");
        self.cursor.expect("(")?;
        let locals = self.list(")", |this| {
            let value = if this.cursor.eat("*") {
                this.list_of(arguments.by_ref().collect(), call)?
            } else {
                arguments.next().ok_or_else(misfit)?
            };
            let name = this.cursor.name()?;
            this.skip_annotation(":")?;
            Ok((name.text, value))
        })?;
        self.skip_annotation("->")?;
        if arguments.len() > 0 {
            return Err(misfit());
        }
        let outer = self.locals.replace(PyScope::from_iter(locals));
        let flow = self.run_suite(indent)?;
        self.locals = outer;
        self.caller = caller;
        self.cursor.index = back;
        Ok(if let PyFlow::Return(value) = flow { value } else { PyValue::Unknown })
    }

    /// A type after `sign`, such as `list[int]`.
    fn skip_annotation(&mut self, sign: &str) -> Parsed<()> {
        if self.cursor.eat(sign) {
            self.cursor.name()?;
            if self.cursor.peek().is("[") {
                self.cursor.skip()?;
            }
        }
        Ok(())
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
