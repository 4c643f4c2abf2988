//! `while` and `for`.

use super::{CFlow, CProgram};
use crate::{
    program::loops::{ONE_PASS, is_endless},
    syntax::Parsed,
};

impl CProgram<'_> {
    pub(super) fn conditional_loop(&mut self) -> Parsed<CFlow> {
        if self.cursor.eat_sequence(&["(", "1", ")"])
            || self.cursor.eat_sequence(&["(", "true", ")"])
        {
            return self.unconditional_loop();
        }
        let is_write = self.cursor.ahead(3).is(".") && self.cursor.ahead(4).is("write");
        if is_write && self.cursor.eat_sequence(&["(", "!"]) {
            return self.retried_write();
        }
        let start = self.cursor.index;
        loop {
            self.cursor.index = start;
            self.cursor.expect("(")?;
            if !self.loop_condition(")")? {
                return self.run_or_skip(false);
            }
            if let Some(ending) = self.pass()? {
                return Ok(ending);
            }
        }
    }

    pub(super) fn counted_loop(&mut self) -> Parsed<CFlow> {
        if self.cursor.eat_sequence(&["(", ";", ";", ")"]) {
            return self.unconditional_loop();
        }
        let header = self.cursor.index;
        self.cursor.expect("(")?;
        if !self.cursor.eat(";") {
            self.simple_statement(";")?;
        }
        let test = self.cursor.index;
        loop {
            self.cursor.index = test;
            let holds = self.cursor.eat(";") || self.loop_condition(";")?;
            let step = std::mem::replace(&mut self.cursor.index, header);
            self.cursor.skip()?;
            if !holds {
                return self.run_or_skip(false);
            }
            if let Some(ending) = self.pass()? {
                return Ok(ending);
            }
            self.cursor.index = step;
            self.list_of_steps()?;
        }
    }

    /// The last part of a `for`'s heading.
    fn list_of_steps(&mut self) -> Parsed<()> {
        while !self.cursor.eat(")") {
            self.assignment()?;
            if !self.cursor.peek().is(")") {
                self.cursor.expect(",")?;
            }
        }
        Ok(())
    }

    /// `while (!port.write(byte))` sends its byte once, however many tries that takes.
    fn retried_write(&mut self) -> Parsed<CFlow> {
        let object = self.cursor.name()?;
        self.call_method(object)?;
        self.cursor.expect(")")?;
        self.run_or_skip(false)
    }

    fn unconditional_loop(&mut self) -> Parsed<CFlow> {
        let start = self.cursor.index;
        self.skip_statement()?;
        let body = start..self.cursor.index;
        let is_endless = is_endless(&mut self.cursor, body, &self.bodies)?;
        loop {
            self.cursor.index = start;
            if let Some(ending) = self.pass()? {
                return Ok(ending);
            }
            if is_endless {
                self.traffic.note(ONE_PASS);
                return Ok(CFlow::Stop);
            }
        }
    }

    /// Runs a loop's body once. If that ends the loop, says how the loop itself ends.
    fn pass(&mut self) -> Parsed<Option<CFlow>> {
        let start = self.cursor.index;
        self.cursor.spend(1)?;
        match self.statement()? {
            CFlow::Next | CFlow::Continue => Ok(None),
            CFlow::Break => {
                self.cursor.index = start;
                self.run_or_skip(false).map(Some)
            }
            ending => Ok(Some(ending)),
        }
    }

    /// Any condition, or `n--` or `n-- > 0`, in which the order of effects is beyond doubt.
    fn loop_condition(&mut self, end: &str) -> Parsed<bool> {
        if !self.cursor.ahead(1).is("--") {
            return self.condition(end);
        }
        let name = self.cursor.peek();
        let before = self.variable(name.text).and_then(|it| it.value.number());
        let before = before.ok_or_else(|| name.unknown())?;
        self.assignment()?;
        let holds = if self.cursor.eat_sequence(&[">", "0"]) { before > 0 } else { before != 0 };
        self.cursor.expect(end)?;
        Ok(holds)
    }
}
