//! Python 3 and MicroPython.

mod expressions;
mod library;

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
    time::Duration,
};

use super::{
    Data, ONE_PASS,
    cursor::{Cursor, Reader},
    scan::{self, Kind, Syntax, Token},
};
use crate::{
    syntax::Parsed,
    traffic::{Port, Traffic},
};

#[derive(Clone, PartialEq)]
enum Value {
    Number(i64),
    Bool(bool),
    /// A number with a point, which serves only as a time.
    Seconds(Duration),
    Text(Rc<str>),
    Bytes(Rc<[u8]>),
    /// A list, a tuple or a range.
    List(Rc<[Value]>),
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
enum Flow {
    Next,
    Return(Value),
    /// An endless loop has had its pass.
    Stop,
}

type Scope<'a> = BTreeMap<&'a str, Value>;

struct Machine<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    globals: Scope<'a>,
    locals: Option<Scope<'a>>,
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
    let mut machine = Machine {
        text,
        cursor: Cursor::new(logical_lines(scan::tokens(text, Syntax::Python)?, text), text)?,
        globals: Scope::from([("__name__", Value::Text("__main__".into()))]),
        locals: None,
        caller: None,
        has_stopped: false,
        is_micropython: false,
        serial_ports: BTreeSet::new(),
        traffic: Traffic::default(),
        data: Data::default(),
    };
    let flow = machine.block(machine.indent())?;
    if matches!(flow, Flow::Next) && !machine.cursor.is_at_end() {
        return Err(machine.cursor.peek().refused("is indented less than the first line"));
    }
    let has_functions = machine.globals.values().any(|it| matches!(it, Value::Function { .. }));
    machine.data.stand_in_unless(has_functions, machine.traffic)
}

/// Keeps one line end after each statement's line.
fn logical_lines<'a>(mut tokens: Vec<Token<'a>>, text: &str) -> Vec<Token<'a>> {
    tokens.push(Token { kind: Kind::LineEnd, text: "\n", start: text.trim_end().len() });
    let (mut depth, mut is_line_empty) = (0, true);
    tokens.retain(|token| {
        depth += i32::from(token.is_in("( [ {")) - i32::from(token.is_in(") ] }"));
        let is_kept = token.kind != Kind::LineEnd || depth == 0 && !is_line_empty;
        is_line_empty = token.kind == Kind::LineEnd;
        is_kept
    });
    tokens
}

impl<'a> Machine<'a> {
    /// That of the line whose first token is at the cursor.
    fn indent(&self) -> usize {
        let before = self.text[..self.cursor.peek().start].chars().rev();
        before.take_while(|&it| it != '\n' && it.is_whitespace()).take(256).count()
    }

    fn block(&mut self, indent: usize) -> Parsed<Flow> {
        while !self.cursor.is_at_end() && self.indent() >= indent {
            if self.indent() > indent {
                return Err(self.cursor.peek().refused("is indented unlike the lines before it"));
            }
            match self.nested(|this| this.statement(indent))? {
                Flow::Next => {}
                ending => return Ok(ending),
            }
        }
        Ok(Flow::Next)
    }

    /// Runs or skips the colon at the cursor, and the lines that belong to it.
    fn suite(&mut self, outer: usize, runs: bool) -> Parsed<Flow> {
        self.cursor.expect(":")?;
        let is_inline = !self.cursor.eat("\n");
        if !is_inline && (self.cursor.is_at_end() || self.indent() <= outer) {
            return Err(self.cursor.peek().refused("must be indented under the line before it"));
        }
        match (runs, is_inline) {
            (true, true) => return self.simple_statements(),
            (true, false) => return self.block(self.indent()),
            (false, true) => self.skip_line()?,
            (false, false) => {
                while !self.cursor.is_at_end() && self.indent() > outer {
                    self.skip_line()?;
                }
            }
        }
        Ok(Flow::Next)
    }

    fn skip_line(&mut self) -> Parsed<()> {
        while !self.cursor.eat("\n") {
            let token = self.cursor.peek();
            // Wherever it is, it changes what the whole function means.
            if token.is_in("yield global nonlocal") {
                return Err(token.unread());
            }
            self.cursor.skip()?;
        }
        Ok(())
    }

    fn statement(&mut self, indent: usize) -> Parsed<Flow> {
        if self.cursor.eat("def") {
            let name = self.cursor.name()?;
            if self.locals.is_some() {
                return Err(name.unread());
            }
            self.globals
                .insert(name.text, Value::Function { parameters: self.cursor.index, indent });
            self.cursor.skip()?;
            self.skip_annotation("->")?;
            self.suite(indent, false)
        } else if self.cursor.eat("if") {
            self.branch(indent)
        } else if self.cursor.eat("for") {
            self.each(indent)
        } else if self.cursor.eat("while True") || self.cursor.eat("while 1") {
            self.traffic.note(ONE_PASS);
            let flow = self.suite(indent, true)?;
            self.has_stopped |= matches!(flow, Flow::Next);
            Ok(if self.has_stopped { Flow::Stop } else { flow })
        } else if self.cursor.eat("with") {
            let value = self.expression()?;
            self.cursor.expect("as")?;
            let name = self.cursor.name()?;
            self.scope().insert(name.text, value.clone());
            let flow = self.suite(indent, true);
            if let Value::Port(port) = value {
                self.traffic.set_open(port, false);
            }
            flow
        } else {
            self.simple_statements()
        }
    }

    fn branch(&mut self, indent: usize) -> Parsed<Flow> {
        let (mut is_settled, mut is_last) = (false, false);
        loop {
            let holds = !is_settled && (is_last || self.condition()?);
            while !self.cursor.peek().is(":") && is_settled {
                self.cursor.skip()?;
            }
            let flow = self.suite(indent, holds)?;
            is_settled |= holds;
            let goes_on = matches!(flow, Flow::Next) && !is_last && self.indent() == indent;
            if !goes_on || !self.cursor.peek().is_in("elif else") {
                return Ok(flow);
            }
            is_last = self.cursor.next()?.is("else");
        }
    }

    fn condition(&mut self) -> Parsed<bool> {
        let first = self.cursor.peek();
        match self.expression()? {
            Value::Bool(holds) => Ok(holds),
            Value::Number(number) => Ok(number != 0),
            _ => Err(first.unknown()),
        }
    }

    fn each(&mut self, indent: usize) -> Parsed<Flow> {
        let name = self.cursor.name()?;
        self.cursor.expect("in")?;
        let items = self.items()?;
        let start = self.cursor.index;
        for item in items {
            self.scope().insert(name.text, item);
            match self.suite(indent, true)? {
                Flow::Next => self.cursor.index = start,
                ending => return Ok(ending),
            }
        }
        self.suite(indent, false)
    }

    fn simple_statements(&mut self) -> Parsed<Flow> {
        loop {
            let flow = self.simple_statement()?;
            if self.has_stopped {
                return Ok(Flow::Stop);
            } else if !matches!(flow, Flow::Next)
                || self.cursor.eat("\n")
                || self.cursor.eat("; \n")
            {
                return Ok(flow);
            }
            self.cursor.expect(";")?;
        }
    }

    fn simple_statement(&mut self) -> Parsed<Flow> {
        let (first, second) = (self.cursor.peek(), self.cursor.ahead(1));
        if first.is_in("import from") {
            if first.is("import") && self.cursor.ahead(2).is("as") {
                let alias = self.cursor.ahead(3).text;
                self.scope().insert(alias, Value::Foreign(second.text.into()));
            }
            while !self.cursor.peek().is_in("\n ;") {
                self.is_micropython |= self.cursor.next()?.is_in("machine pyb busio");
            }
        } else if self.cursor.eat("return") {
            return Ok(Flow::Return(if second.is_in("\n ;") {
                Value::Unknown
            } else {
                self.expression()?
            }));
        } else if first
            .is_in("while try class break continue raise del assert else elif except not")
        {
            return Err(first.unread());
        } else if first.kind == Kind::Name && second.is_in("= += -=") {
            self.assignment()?;
        } else if second.is(".") && self.cursor.ahead(2).is_in("append extend") {
            self.append()?;
        } else if second.is(".") && self.cursor.ahead(3).is("=") {
            self.set_attribute()?;
        } else if !self.cursor.eat("pass") {
            let value = self.expression()?;
            if let Value::Foreign(_) = value {
                return Err(first.unknown());
            }
            self.note_data(&value, first);
        }
        Ok(Flow::Next)
    }

    fn assignment(&mut self) -> Parsed<()> {
        let (name, operator) = (self.cursor.next()?, self.cursor.next()?);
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
        let (mut more, old) = (self.list_of(items, method)?, self.take_unshared(name)?);
        if let Value::Bytes(_) = old {
            more = Value::Bytes(self.bytes_of(&more)?.ok_or_else(|| method.unread())?.into());
        }
        let value = self.combine(Token { text: "+", ..method }, old, more)?;
        self.scope().insert(name.text, value);
        Ok(())
    }

    /// The value of a variable that is about to be changed in place.
    fn take_unshared(&mut self, name: Token) -> Parsed<Value> {
        let old = self.scope().remove(name.text).ok_or_else(|| name.unknown())?;
        // A list or a bytearray would change under its other names too.
        let is_shared = match &old {
            Value::Bytes(bytes) => Rc::strong_count(bytes) > 1,
            Value::List(items) => Rc::strong_count(items) > 1,
            _ => false,
        };
        if is_shared {
            Err(name.refused("is changed in place while it has another name"))
        } else {
            Ok(old)
        }
    }

    /// Bytes outside any function stand for themselves, if nothing is sent.
    fn note_data(&mut self, value: &Value, name: Token) {
        if self.locals.is_none()
            && self.traffic.is_silent()
            && let Ok(Some(bytes)) = self.bytes_of(value)
        {
            self.data.add(bytes, name.start);
        }
    }

    fn call_own(&mut self, call: Token, parameters: usize, indent: usize) -> Parsed<Value> {
        let mut arguments = self.list(")", Self::spread)?.concat().into_iter();
        let (back, caller) = (std::mem::replace(&mut self.cursor.index, parameters), self.caller);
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
            this.skip_annotation(":").map(|()| (name.text, value))
        })?;
        self.skip_annotation("->")?;
        if arguments.len() > 0 {
            return Err(misfit());
        }
        let outer = self.locals.replace(Scope::from_iter(locals));
        let flow = self.suite(indent, true)?;
        self.locals = outer;
        self.caller = caller;
        self.cursor.index = back;
        Ok(if let Flow::Return(value) = flow { value } else { Value::Unknown })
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
    fn scope(&mut self) -> &mut Scope<'a> {
        self.locals.as_mut().unwrap_or(&mut self.globals)
    }

    fn variable(&self, name: &str) -> Option<&Value> {
        self.locals.iter().chain([&self.globals]).find_map(|scope| scope.get(name))
    }

    /// The place to blame for what `call` sends.
    fn origin(&self, call: Token) -> usize {
        self.caller.unwrap_or(call.start)
    }
}
