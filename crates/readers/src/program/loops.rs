//! Whether a loop with no condition is endless.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use super::cursor::Cursor;
use crate::syntax::Parsed;

pub(super) const ONE_PASS: &str = "its endless loop is run once";
pub(super) const STRAY_EXIT: &str = "a `break` or `continue` before this is in no loop";

const LEAVE_A_LOOP: &[&str] = &["break", "return", "goto"];
const END_A_PROGRAM: &[&str] = &["exit", "_exit", "quit", "abort", "raise", "assert"];

/// The tokens of each of a program's own functions.
pub(super) type Bodies<'a> = BTreeMap<&'a str, Range<usize>>;

/// Whether nothing in `body`, or in a function that it names, could end the loop.
pub(super) fn is_endless(
    cursor: &mut Cursor,
    body: Range<usize>,
    functions: &Bodies,
) -> Parsed<bool> {
    if cursor.within(body.clone()).iter().any(|token| token.is_in(LEAVE_A_LOOP)) {
        return Ok(false);
    }
    let mut seen = BTreeSet::new();
    let mut waiting = vec![body];
    while let Some(range) = waiting.pop() {
        cursor.spend(range.len())?;
        for token in cursor.within(range) {
            if token.is_in(END_A_PROGRAM) {
                return Ok(false);
            }
            if let Some(called) = functions.get(token.text)
                && seen.insert(token.text)
            {
                waiting.push(called.clone());
            }
        }
    }
    Ok(true)
}
