//! `while` and `for`.

use super::{PyFlow, PythonProgram};
use crate::{
    program::{
        cursor::Reader,
        loops::{ONE_PASS, is_endless},
    },
    syntax::Parsed,
};

impl PythonProgram<'_> {
    pub(super) fn repeat(&mut self, indent: usize) -> Parsed<PyFlow> {
        let test = self.cursor.index;
        let is_endless = self.starts_endless_loop(indent)?;
        loop {
            self.cursor.index = test;
            if !self.condition()? {
                return self.skip_suite(indent);
            }
            if let Some(ending) = self.pass(indent)? {
                return Ok(ending);
            }
            if is_endless {
                self.traffic.note(ONE_PASS);
                self.has_stopped = true;
                return Ok(PyFlow::Stop);
            }
        }
    }

    pub(super) fn each(&mut self, indent: usize) -> Parsed<PyFlow> {
        let name = self.cursor.name()?;
        self.cursor.expect("in")?;
        let is_reversed =
            self.variable("reversed").is_none() && self.cursor.eat_sequence(&["reversed", "("]);
        let first = self.cursor.peek();
        // It is held until the loop ends, so that a change to it counts as one to a shared value.
        let walked = self.expression()?;
        let mut items = self.items_of(&walked, first)?;
        if is_reversed {
            self.cursor.expect(")")?;
            items.reverse();
        }
        let start = self.cursor.index;
        for item in items {
            self.scope().insert(name.text, item);
            if let Some(ending) = self.pass(indent)? {
                return Ok(ending);
            }
            self.cursor.index = start;
        }
        self.skip_suite(indent)
    }

    /// Moves the cursor.
    fn starts_endless_loop(&mut self, indent: usize) -> Parsed<bool> {
        let mut heading =
            [&["True"][..], &["1"], &["(", "True", ")"], &["(", "1", ")"]].into_iter();
        if !heading.any(|it| self.cursor.eat_sequence(it)) || !self.cursor.peek().is(":") {
            return Ok(false);
        }
        let start = self.cursor.index;
        self.skip_suite(indent)?;
        let body = start..self.cursor.index;
        is_endless(&mut self.cursor, body, &self.bodies)
    }

    /// Runs a loop's body once. If that ends the loop, says how the loop itself ends.
    fn pass(&mut self, indent: usize) -> Parsed<Option<PyFlow>> {
        let start = self.cursor.index;
        self.cursor.spend(1)?;
        match self.run_suite(indent)? {
            PyFlow::Next | PyFlow::Continue => Ok(None),
            PyFlow::Break => {
                self.cursor.index = start;
                self.skip_suite(indent).map(Some)
            }
            ending => Ok(Some(ending)),
        }
    }
}
