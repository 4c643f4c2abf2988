//! A place among tokens, and the limits that keep reading quick. The readers run a program straight
//! from its tokens: a call or a loop moves the cursor back, and what is not run is jumped over.

use std::ops::Range;

use super::scan::{Token, TokenKind};
use crate::syntax::{Fault, Parsed};

/// How deep calls, blocks and brackets may nest.
pub(super) const MAX_DEPTH: usize = 48;
const STEPS_FOR_ANY_PROGRAM: usize = 500_000;
const STEPS_FOR_EACH_BYTE: usize = 16;

/// The work that a program may still cause. A step is a token that is run, or a byte that is copied.
pub(super) struct Budget(usize);

impl Budget {
    pub(super) const fn of(text: &str) -> Self {
        Self(STEPS_FOR_ANY_PROGRAM.saturating_add(STEPS_FOR_EACH_BYTE.saturating_mul(text.len())))
    }

    pub(super) fn spend(&mut self, steps: usize, at: usize) -> Parsed<()> {
        if steps > self.0 {
            self.0 = 0;
            return Err(Fault::at(at, "this runs for longer than Perigee follows a program"));
        }
        self.0 -= steps;
        Ok(())
    }
}

pub(super) fn too_deep(at: usize) -> Fault {
    Fault::at(at, format_args!("calls and brackets nest more than {MAX_DEPTH} deep here"))
}

pub(super) struct Cursor<'a> {
    tokens: Vec<Token<'a>>,
    /// For each opening bracket, the index of its closing one.
    closers: Vec<usize>,
    end: Token<'a>,
    pub(super) index: usize,
    budget: Budget,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(tokens: Vec<Token<'a>>, text: &str) -> Parsed<Self> {
        let mut closers = vec![0; tokens.len()];
        let mut open = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            if token.nesting() > 0 {
                open.push(index);
            } else if token.nesting() < 0 {
                let matches = |&opener: &usize| {
                    matches!(
                        (tokens[opener].text, token.text),
                        ("(", ")") | ("[", "]") | ("{", "}")
                    )
                };
                let opener = open.pop().filter(matches);
                let opener = opener.ok_or_else(|| token.refused("closes nothing that is open"))?;
                closers[opener] = index;
            }
        }
        if let Some(&opener) = open.last() {
            return Err(tokens[opener].refused("is never closed"));
        }
        let end = Token { kind: TokenKind::End, text: "", start: text.trim_end().len() };
        Ok(Self { tokens, closers, end, index: 0, budget: Budget::of(text), depth: 0 })
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, count: usize) -> Token<'a> {
        self.tokens.get(self.index + count).copied().unwrap_or(self.end)
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.index >= self.tokens.len()
    }

    pub(super) fn next(&mut self) -> Parsed<Token<'a>> {
        let token = self.peek();
        self.spend(token.text.len().max(1))?;
        self.index += 1;
        if token.kind == TokenKind::End { Err(token.unread()) } else { Ok(token) }
    }

    /// Passes over `word`, if it comes next.
    pub(super) fn eat(&mut self, word: &str) -> bool {
        self.eat_sequence(&[word])
    }

    /// Passes over `words`, if they all come next and in that order.
    pub(super) fn eat_sequence(&mut self, words: &[&str]) -> bool {
        let is_next = words.iter().enumerate().all(|(count, word)| self.ahead(count).is(word));
        if is_next {
            self.index += words.len();
        }
        is_next
    }

    pub(super) fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { Err(self.peek().unread()) }
    }

    pub(super) fn name(&mut self) -> Parsed<Token<'a>> {
        let token = self.next()?;
        if token.kind == TokenKind::Name { Ok(token) } else { Err(token.unread()) }
    }

    /// Passes over a token, or over a bracket and all that it holds.
    pub(super) fn skip(&mut self) -> Parsed<()> {
        let closer = self.closers.get(self.index).copied().unwrap_or(0);
        self.next()?;
        self.index = self.index.max(closer + 1);
        Ok(())
    }

    /// The same, for what has no bearing on the bytes. `has_effect` is asked of each token and the next.
    pub(super) fn ignore(&mut self, has_effect: impl Fn(Token, Token) -> bool) -> Parsed<()> {
        let last = self.closers.get(self.index).copied().unwrap_or(0).max(self.index);
        while self.index <= last {
            let token = self.next()?;
            if has_effect(token, self.peek()) {
                return Err(token.unread());
            }
        }
        Ok(())
    }

    /// The index of the next such token outside any brackets, or of the end of the present ones.
    pub(super) fn find(&self, is_wanted: impl Fn(Token) -> bool) -> usize {
        let mut index = self.index;
        while let Some(&token) = self.tokens.get(index)
            && !is_wanted(token)
            && token.nesting() >= 0
        {
            index = index.max(self.closers[index]) + 1;
        }
        index
    }

    /// Passes over all that comes before what [`find`](Self::find) finds.
    pub(super) fn pass_to(&mut self, is_wanted: impl Fn(Token) -> bool) -> Parsed<()> {
        let end = self.find(is_wanted);
        self.spend(end - self.index)?;
        self.index = end;
        Ok(())
    }

    pub(super) fn within(&self, range: Range<usize>) -> &[Token<'a>] {
        self.tokens.get(range).unwrap_or_default()
    }

    pub(super) fn spend(&mut self, steps: usize) -> Parsed<()> {
        let at = self.peek().start;
        self.budget.spend(steps, at)
    }
}

/// Binary operators, level by level from the loosest.
pub(super) type Levels = &'static [&'static [&'static str]];

/// What the readers have in common.
pub(super) trait Reader<'a>: Sized {
    type Value;

    const OPERATORS: Levels;

    fn cursor(&mut self) -> &mut Cursor<'a>;
    fn operand(&mut self) -> Parsed<Self::Value>;
    fn combine(
        &mut self,
        operator: Token<'a>,
        left: Self::Value,
        right: Self::Value,
    ) -> Parsed<Self::Value>;

    fn expression(&mut self) -> Parsed<Self::Value> {
        self.binding_from(0)
    }

    /// An expression whose operators are all at `level` or tighter.
    fn binding_from(&mut self, level: usize) -> Parsed<Self::Value> {
        let mut value = self.nested(Self::operand)?;
        loop {
            let operator = self.cursor().peek();
            let own = Self::OPERATORS.iter().position(|it| operator.is_in(it));
            let Some(own) = own.filter(|&own| own >= level) else { return Ok(value) };
            self.cursor().next()?;
            let right = self.nested(|this| this.binding_from(own + 1))?;
            value = self.combine(operator, value, right)?;
        }
    }

    /// Items with commas between them, up to and past `closer`.
    fn list<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.cursor().eat(closer) {
            items.push(item(self)?);
            if !self.cursor().peek().is(closer) {
                self.cursor().expect(",")?;
            }
        }
        Ok(items)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.cursor().depth == MAX_DEPTH {
            return Err(too_deep(self.cursor().peek().start));
        }
        self.cursor().depth += 1;
        let result = read(self);
        self.cursor().depth -= 1;
        result
    }
}

/// An operation on whole numbers, where the languages agree on it: neither may be negative for a
/// division or a shift.
pub(super) fn calculate(operator: &str, left: i64, right: i64) -> Option<i64> {
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "==" => Some((left == right).into()),
        "!=" => Some((left != right).into()),
        "<" => Some((left < right).into()),
        ">" => Some((left > right).into()),
        "<=" => Some((left <= right).into()),
        ">=" => Some((left >= right).into()),
        _ if left < 0 || right < 0 => None,
        "/" | "//" => left.checked_div(right),
        "%" => left.checked_rem(right),
        "&" => Some(left & right),
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        "<<" if right < 16 => left.checked_mul(1 << right),
        ">>" if right < 16 => Some(left >> right),
        _ => None,
    }
}

/// A decimal, `0x`, `0b` or `0o` number. One with a leading zero is left to the caller's language.
pub(super) fn integer(text: &str) -> Option<i64> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x', ..] => (&text[2..], 16),
        [b'0', b'b', ..] => (&text[2..], 2),
        [b'0', b'o', ..] => (&text[2..], 8),
        [b'0', _, ..] => return None,
        _ => (&*text, 10),
    };
    u32::from_str_radix(digits, radix).ok().map(i64::from)
}
