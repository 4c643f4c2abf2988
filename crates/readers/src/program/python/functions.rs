//! A program's own functions, and their arguments.

use super::{PyFlow, PyScope, PyValue, PythonProgram, library::Arguments};
use crate::{
    program::{cursor::Reader, loops::STRAY_EXIT, scan::Token},
    syntax::Parsed,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Function {
    /// The token that they start at.
    parameters: usize,
    /// How far its `def` is indented.
    indent: usize,
    /// Where its own start among the program's default values.
    defaults: usize,
}

impl<'a> PythonProgram<'a> {
    /// The cursor is past `def`.
    pub(super) fn define(&mut self, indent: usize) -> Parsed<PyFlow> {
        let name = self.cursor.name()?;
        if self.locals.is_some() {
            return Err(name.unread());
        }
        let parameters = self.cursor.index;
        let function = Function { parameters, indent, defaults: self.defaults.len() };
        // A default is worked out now, and not at each call.
        self.cursor.expect("(")?;
        while !self.cursor.eat(")") {
            if self.cursor.eat("=") {
                let value = self.expression()?;
                self.defaults.push(value);
            } else {
                self.cursor.skip()?;
            }
        }
        self.globals.insert(name.text, PyValue::Function(function));
        self.skip_annotation("->")?;
        self.skip_suite(indent)?;
        self.bodies.insert(name.text, parameters..self.cursor.index);
        Ok(PyFlow::Next)
    }

    /// The cursor is past the call's opening bracket.
    pub(super) fn call_own(&mut self, call: Token, function: Function) -> Parsed<PyValue> {
        let given = self.arguments()?;
        let back = std::mem::replace(&mut self.cursor.index, function.parameters);
        let caller = self.caller;
        let has_arguments = !given.arguments.is_empty() || !given.options.is_empty();
        self.caller = has_arguments.then(|| self.origin(call));
        let locals = self.bind(call, function, given)?;
        self.skip_annotation("->")?;
        let outer = self.locals.replace(locals);
        let value = match self.run_suite(function.indent)? {
            PyFlow::Return(value) => value,
            PyFlow::Next | PyFlow::Stop => PyValue::Unknown,
            PyFlow::Break | PyFlow::Continue => return Err(self.cursor.peek().fault(STRAY_EXIT)),
        };
        self.locals = outer;
        self.caller = caller;
        self.cursor.index = back;
        Ok(value)
    }

    /// Reads the parameters at the cursor, and gives each its argument or its default.
    fn bind(&mut self, call: Token, function: Function, given: Arguments) -> Parsed<PyScope<'a>> {
        let misfit = || call.refused("is not given the arguments that its definition asks for");
        let mut arguments = given.arguments.into_iter();
        let mut options = given.options;
        let mut next_default = function.defaults;
        self.cursor.expect("(")?;
        let locals = self.list(")", |this| {
            let takes_the_rest = this.cursor.eat("*");
            let name = this.cursor.name()?;
            this.skip_annotation(":")?;
            if takes_the_rest {
                return Ok((name.text, this.list_of(arguments.by_ref().collect(), call)?));
            }
            let mut default = None;
            if this.cursor.eat("=") {
                this.cursor.pass_to(|token| token.is(","))?;
                default = this.defaults.get(next_default).cloned();
                next_default += 1;
            }
            this.cursor.spend(options.len())?;
            let by_name = || {
                let index = options.iter().position(|(option, _)| option.is(name.text))?;
                Some(options.remove(index).1)
            };
            Ok((name.text, arguments.next().or_else(by_name).or(default).ok_or_else(misfit)?))
        })?;
        if arguments.len() > 0 || !options.is_empty() {
            return Err(misfit());
        }
        Ok(PyScope::from_iter(locals))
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
}
