//! C and Arduino sketches: `main`, or `setup` and one pass of `loop`, or loose statements.

mod choices;
mod conditions;
mod declarations;
mod expressions;
mod library;
mod loops;
mod macros;
mod posix;
mod values;
mod wire;

use std::collections::{BTreeMap, BTreeSet};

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
use values::{CValue, Type};
use wire::Transmission;

/// Words that start a statement which is not read. None of them is a type.
const UNREAD_WORDS: &[&str] = &[
    "do",
    "switch",
    "case",
    "goto",
    "else",
    "enum",
    "typedef",
    "struct",
    "union",
    "class",
    "using",
    "namespace",
    "template",
    "extern",
    "auto",
    "new",
    "delete",
    "try",
    "throw",
    "import",
    "package",
    "public",
    "private",
    "function",
];

struct CProgram<'a> {
    cursor: Cursor<'a>,
    functions: BTreeMap<&'a str, Function>,
    bodies: Bodies<'a>,
    /// The globals, then the blocks that have been entered.
    scopes: Vec<CScope<'a>>,
    /// The first scope of the function that is running.
    frame: usize,
    /// A helper with arguments sends on behalf of its caller, which is here.
    caller: Option<usize>,
    transmission: Option<Transmission>,
    has_begun_wire: bool,
    begun: BTreeSet<Port>,
    /// An expression is being read only for its type.
    is_sampling: bool,
    /// The device that was opened last.
    opened: Option<Port>,
    file_count: usize,
    traffic: Traffic,
    data: Data,
}

#[derive(Clone, Copy)]
enum Function {
    /// With the index of the token that its parameters start at.
    Defined {
        parameters: usize,
    },
    Overloaded,
}

#[derive(Clone)]
struct Variable {
    kind: Type,
    value: CValue,
}

type CScope<'a> = BTreeMap<&'a str, Variable>;

/// How a statement ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CFlow {
    Next,
    Break,
    Continue,
    Return,
    /// The program has exited, or an endless loop has had its pass.
    Stop,
}

pub(super) fn read(text: &str) -> Parsed<Traffic> {
    let tokens = macros::expand(&scan::tokens(text, Syntax::C)?, text)?;
    let mut program = CProgram {
        cursor: Cursor::new(tokens, text)?,
        functions: BTreeMap::new(),
        bodies: Bodies::new(),
        scopes: vec![CScope::new()],
        frame: 0,
        caller: None,
        transmission: None,
        has_begun_wire: false,
        begun: BTreeSet::new(),
        is_sampling: false,
        opened: None,
        file_count: 0,
        traffic: Traffic::default(),
        data: Data::default(),
    };
    program.find_functions()?;
    if let Err(fault) = program.run().and_then(|()| program.finish_transmission()) {
        return Err(fault.after(program.traffic));
    }
    if program.functions.is_empty() {
        program.data.stand_in(program.traffic)
    } else {
        refuse_silence(program.traffic)
    }
}

impl<'a> CProgram<'a> {
    fn find_functions(&mut self) -> Parsed<()> {
        while !self.cursor.is_at_end() {
            let name = self.cursor.peek();
            let parameters = self.cursor.index + 1;
            self.cursor.skip()?;
            if name.kind == TokenKind::Name
                && !name.is_in(&["if", "for", "while", "switch"])
                && self.cursor.peek().is("(")
            {
                self.cursor.skip()?;
                if self.cursor.peek().is("{") {
                    self.functions
                        .entry(name.text)
                        .and_modify(|it| *it = Function::Overloaded)
                        .or_insert(Function::Defined { parameters });
                    self.cursor.skip()?;
                    self.bodies.insert(name.text, parameters..self.cursor.index);
                }
            }
        }
        self.cursor.index = 0;
        Ok(())
    }

    fn run(&mut self) -> Parsed<()> {
        if self.is_list_alone() {
            return self.list_as_data();
        }
        let mut flow = CFlow::Next;
        while flow == CFlow::Next && !self.cursor.is_at_end() {
            flow = self.statement_outside_loops()?;
        }
        let starts: &[_] =
            if self.functions.contains_key("main") { &["main"] } else { &["setup", "loop"] };
        for &name in starts {
            if flow == CFlow::Next
                && let Some(&Function::Defined { parameters }) = self.functions.get(name)
            {
                self.cursor.index = parameters;
                self.cursor.skip()?;
                if name == "loop" && !self.cursor.ahead(1).is("}") {
                    self.traffic.note("`loop` is run once");
                }
                flow = self.body(CScope::new())?;
            }
        }
        Ok(())
    }

    fn has_start(&self) -> bool {
        ["main", "setup"].iter().any(|name| self.functions.contains_key(name))
    }

    fn statement_outside_loops(&mut self) -> Parsed<CFlow> {
        match self.statement()? {
            CFlow::Break | CFlow::Continue => Err(self.cursor.peek().fault(STRAY_EXIT)),
            flow => Ok(flow),
        }
    }

    fn statement(&mut self) -> Parsed<CFlow> {
        self.nested(|this| {
            let first = this.cursor.peek();
            if first.is_in(&["{", ";", "if", "for", "while", "break", "continue", "return"]) {
                this.cursor.next()?;
            }
            match first.text {
                ";" => Ok(CFlow::Next),
                "{" => this.scoped(Self::rest_of_block),
                "if" => this.branch(),
                "for" => this.scoped(Self::counted_loop),
                "while" => this.conditional_loop(),
                "break" => Ok(CFlow::Break),
                "continue" => Ok(CFlow::Continue),
                "using" if this.cursor.eat_sequence(&["using", "namespace", "std", ";"]) => {
                    Ok(CFlow::Next)
                }
                "return" => {
                    if !this.cursor.peek().is(";") {
                        this.expression()?;
                    }
                    Ok(CFlow::Return)
                }
                _ => this.simple_statement(";"),
            }
        })
    }

    fn rest_of_block(&mut self) -> Parsed<CFlow> {
        while !self.cursor.eat("}") {
            match self.statement()? {
                CFlow::Next => {}
                ending => return Ok(ending),
            }
        }
        Ok(CFlow::Next)
    }

    /// A declaration, an assignment or a call, and then `end`.
    fn simple_statement(&mut self, end: &str) -> Parsed<CFlow> {
        let first = self.cursor.peek();
        let mut flow = CFlow::Next;
        if let Some(base) = self.base_type()? {
            self.declaration(base)?;
            return Ok(CFlow::Next);
        } else if self.cursor.ahead(1).is("(") && self.functions.contains_key(first.text) {
            flow = self.call_own()?;
        } else if self.cursor.peek().is_in(&["++", "--"])
            || self.variable(first.text).is_some() && !self.is_method_call()
        {
            self.assignment()?;
        } else if first.is("exit") && self.cursor.ahead(1).is("(") {
            self.cursor.next()?;
            self.ignore_arguments()?;
            flow = CFlow::Stop;
        } else if first.is_in(UNREAD_WORDS) {
            return Err(first.unread());
        } else if first.kind == TokenKind::Name && self.cursor.ahead(1).kind == TokenKind::Name {
            return Err(self.unknown_type());
        } else if let value @ CValue::Array(_) = self.expression()? {
            self.note_data(&value, first);
        }
        // A last line is often pasted without its semicolon.
        if !self.cursor.is_at_end() {
            self.cursor.expect(end)?;
        }
        Ok(flow)
    }

    fn is_method_call(&self) -> bool {
        self.cursor.ahead(1).is_in(&[".", "->"]) && self.cursor.ahead(3).is("(")
    }

    fn branch(&mut self) -> Parsed<CFlow> {
        self.cursor.expect("(")?;
        let holds = self.condition(")")?;
        let flow = self.run_or_skip(holds)?;
        if flow == CFlow::Next && self.cursor.eat("else") {
            self.run_or_skip(!holds)
        } else {
            Ok(flow)
        }
    }

    fn condition(&mut self, end: &str) -> Parsed<bool> {
        let first = self.cursor.peek();
        let holds = self.expression()?.truth().ok_or_else(|| first.unknown())?;
        self.cursor.expect(end)?;
        Ok(holds)
    }

    fn run_or_skip(&mut self, runs: bool) -> Parsed<CFlow> {
        if runs {
            return self.statement();
        }
        self.skip_statement()?;
        Ok(CFlow::Next)
    }

    fn skip_statement(&mut self) -> Parsed<()> {
        let first = self.cursor.peek();
        match first.text {
            "{" => self.cursor.skip(),
            "do" => Err(first.unread()),
            "if" | "for" | "while" | "switch" => {
                self.cursor.next()?;
                self.cursor.skip()?;
                self.nested(Self::skip_statement)?;
                if first.is("if") && self.cursor.eat("else") {
                    self.nested(Self::skip_statement)
                } else {
                    Ok(())
                }
            }
            _ => {
                while !self.cursor.eat(";") {
                    self.cursor.skip()?;
                }
                Ok(())
            }
        }
    }

    /// Only as a whole statement, since C leaves the order of calls within an expression open.
    fn call_own(&mut self) -> Parsed<CFlow> {
        let name = self.cursor.name()?;
        let Some(&Function::Defined { parameters }) = self.functions.get(name.text) else {
            return Err(name.refused("is defined more than once"));
        };
        self.cursor.expect("(")?;
        let arguments = self.list(")", Self::expression)?;
        let back = std::mem::replace(&mut self.cursor.index, parameters);
        let caller = self.caller;
        self.caller = (!arguments.is_empty()).then(|| self.origin(name));
        let scope = self.bind(name, arguments)?;
        let flow = self.body(scope)?;
        self.cursor.index = back;
        self.caller = caller;
        Ok(flow)
    }

    fn body(&mut self, parameters: CScope<'a>) -> Parsed<CFlow> {
        let outer = std::mem::replace(&mut self.frame, self.scopes.len());
        self.scopes.push(parameters);
        let flow = self.statement_outside_loops()?;
        self.scopes.pop();
        self.frame = outer;
        Ok(if flow == CFlow::Stop { flow } else { CFlow::Next })
    }

    fn scoped(&mut self, run: fn(&mut Self) -> Parsed<CFlow>) -> Parsed<CFlow> {
        self.scopes.push(CScope::new());
        let flow = run(self);
        self.scopes.pop();
        flow
    }

    fn variable(&mut self, name: &str) -> Option<&mut Variable> {
        let (globals, locals) = self.scopes.split_first_mut()?;
        let mut visible = locals[self.frame.saturating_sub(1)..].iter_mut().rev().chain([globals]);
        visible.find_map(|scope| scope.get_mut(name))
    }

    /// The place to blame for what `call` sends.
    fn origin(&self, call: Token) -> usize {
        self.caller.unwrap_or(call.start)
    }
}
