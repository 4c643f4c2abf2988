//! `&&`, `||` and `?:`, which run only some of their operands.

use super::{CProgram, values::CValue};
use crate::{program::cursor::Reader, syntax::Parsed};

impl CProgram<'_> {
    pub(super) fn choice(&mut self) -> Parsed<CValue> {
        let first = self.cursor.peek();
        let value = self.either()?;
        if !self.cursor.eat("?") {
            return Ok(value);
        }
        let holds = value.truth().ok_or_else(|| first.unknown())?;
        if holds {
            let chosen = self.nested(Self::choice)?;
            self.cursor.expect(":")?;
            Ok(in_common_type(chosen, &self.sample()?))
        } else {
            let other = self.sample()?;
            self.cursor.expect(":")?;
            Ok(in_common_type(self.nested(Self::choice)?, &other))
        }
    }

    /// Some value of the type of an expression that is not run.
    fn sample(&mut self) -> Parsed<CValue> {
        let was_sampling = std::mem::replace(&mut self.is_sampling, true);
        let value = self.nested(Self::choice);
        self.is_sampling = was_sampling;
        value
    }

    fn either(&mut self) -> Parsed<CValue> {
        let mut first = self.cursor.peek();
        let mut value = self.both()?;
        while self.cursor.eat("||") {
            if value.truth().ok_or_else(|| first.unknown())? {
                self.cursor.pass_to(|token| token.is_in(&["?", ":", ",", ";"]))?;
                return Ok(CValue::Number(1));
            }
            first = self.cursor.peek();
            value = self.both()?.as_truth();
        }
        Ok(value)
    }

    fn both(&mut self) -> Parsed<CValue> {
        let mut first = self.cursor.peek();
        let mut value = self.binding_from(0)?;
        while self.cursor.eat("&&") {
            if !value.truth().ok_or_else(|| first.unknown())? {
                self.cursor.pass_to(|token| token.is_in(&["||", "?", ":", ",", ";"]))?;
                return Ok(CValue::Number(0));
            }
            first = self.cursor.peek();
            value = self.binding_from(0)?.as_truth();
        }
        Ok(value)
    }
}

/// Both sides of `?:` settle its type, so that `'A'` beside a number prints as 65.
fn in_common_type(chosen: CValue, other: &CValue) -> CValue {
    use CValue::{Array, Char, Number, Pointer, Unknown, Unsigned};
    match (&chosen, other) {
        (Char(_), Char(_)) | (Array(_) | Pointer(..), Array(_) | Pointer(..)) => chosen,
        (Number(_) | Char(_), Number(_) | Char(_)) => chosen.number().map_or(Unknown, Number),
        (_, Number(_) | Char(_) | Unsigned(_)) => {
            chosen.number().filter(|&it| it >= 0).map_or(Unknown, Unsigned)
        }
        _ => Unknown,
    }
}
