//! Source code as tokens. Nothing but comments and white space is dropped.

use std::fmt::Display;

use crate::syntax::{self, Fault, Parsed, Shape, excerpt};

/// Longer ones first.
const SYMBOLS: &[&str] = &[
    "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "+=", "-=", "*=", "/=", "%=", "|=", "&=",
    "^=", "++", "--", "&&", "||", "//", "**", ":=", "::", "->", "=>",
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: TokenKind<'a>,
    /// As written.
    pub(super) text: &'a str,
    pub(super) start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind<'a> {
    Name,
    Number,
    /// `prefix` is the letters before the quote, as in `b"…"`.
    Quoted {
        prefix: &'a str,
        is_single: bool,
        inside: &'a str,
    },
    Symbol,
    LineEnd,
    End,
}

/// Which comments and strings a language has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    C,
    Python,
    Basic,
}

impl Token<'_> {
    pub(super) fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub(super) fn is_in(&self, words: &[&str]) -> bool {
        words.contains(&self.text)
    }

    /// How it changes the depth of brackets.
    pub(super) fn nesting(&self) -> i32 {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }

    /// Whether it is a string, and not a character in single quotes.
    pub(super) fn is_string(&self) -> bool {
        matches!(self.kind, TokenKind::Quoted { is_single: false, .. })
    }

    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn fault(&self, message: impl Display) -> Fault {
        Fault::new(self.start..self.end(), message)
    }

    /// The refusal of this token, which `predicate` goes on to describe.
    pub(super) fn refused(&self, predicate: &str) -> Fault {
        match self.kind {
            TokenKind::LineEnd | TokenKind::End => self.fault("the statement ends too soon"),
            _ => self.fault(format_args!("`{}` {predicate}", excerpt(self.text))),
        }
    }

    pub(super) fn unread(&self) -> Fault {
        self.refused("is more than Perigee reads here")
    }

    pub(super) fn no_such_item(&self) -> Fault {
        self.refused("has no such item that Perigee knows of")
    }

    pub(super) fn unknown(&self) -> Fault {
        self.refused("has a value that only the running program knows")
    }
}

pub(super) fn tokens(text: &str, syntax: Syntax) -> Parsed<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let rest = &text[start..];
        let unclosed = |what| Fault::new(start..start + 1, format_args!("this {what} never ends"));
        start += match gap(rest, syntax) {
            Some(Gap::Length(length)) => length,
            Some(Gap::Unclosed) => return Err(unclosed("comment")),
            None => {
                let (length, kind) = token(rest, syntax).ok_or_else(|| unclosed("text"))?;
                tokens.push(Token { kind, text: &rest[..length], start });
                length
            }
        };
    }
    Ok(tokens)
}

/// White space or a comment.
enum Gap {
    Length(usize),
    Unclosed,
}

/// The gap that `rest` starts with, if it does.
fn gap(rest: &str, syntax: Syntax) -> Option<Gap> {
    let line = || rest.split('\n').next().unwrap_or_default();
    let is_remark = || rest.get(..4).is_some_and(|it| it.eq_ignore_ascii_case("rem "));
    Some(match (rest.chars().next()?, syntax) {
        ('\n', _) => return None,
        (space, _) if space.is_whitespace() || space == '\u{FEFF}' => Gap::Length(space.len_utf8()),
        _ if rest.starts_with("\\\n") => Gap::Length(2),
        _ if rest.starts_with("\\\r\n") => Gap::Length(3),
        ('/', Syntax::C) if rest.starts_with("//") => {
            // In C, a backslash would carry the comment on to the next line.
            if line().trim_end().ends_with('\\') {
                Gap::Unclosed
            } else {
                Gap::Length(line().len())
            }
        }
        ('/', Syntax::C) if rest.starts_with("/*") => {
            rest[2..].find("*/").map_or(Gap::Unclosed, |at| Gap::Length(at + 4))
        }
        ('#', Syntax::Python) | ('\'', Syntax::Basic) => Gap::Length(line().len()),
        (_, Syntax::Basic) if is_remark() => Gap::Length(line().len()),
        _ => return None,
    })
}

/// `None` for a string with no end.
fn token(rest: &str, syntax: Syntax) -> Option<(usize, TokenKind<'_>)> {
    let run = |is_part: &dyn Fn(char) -> bool| rest.find(|it| !is_part(it)).unwrap_or(rest.len());
    let name = run(&|it| it.is_ascii_alphanumeric() || it == '_' || it == '$');
    if matches!(rest.as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
        let length = run(&|it| it.is_ascii_alphanumeric() || it == '_' || it == '.');
        return Some((length, TokenKind::Number));
    }
    if name <= 2
        && rest[name..].starts_with(['"', '\'', '“', '”', '‘'])
        && (syntax != Syntax::Basic || name == 0)
    {
        let (prefix, quoted) = rest.split_at(name);
        let (length, inside) = string(quoted, syntax)?;
        let is_single = quoted.starts_with(['\'', '‘']);
        return Some((name + length, TokenKind::Quoted { prefix, is_single, inside }));
    }
    Some(match rest.chars().next()? {
        '\n' => (1, TokenKind::LineEnd),
        _ if name > 0 => (name, TokenKind::Name),
        first => {
            let symbol = SYMBOLS.iter().find(|it| rest.starts_with(**it));
            (symbol.map_or(first.len_utf8(), |it| it.len()), TokenKind::Symbol)
        }
    })
}

/// The length of the string that `rest` starts with, and what is between its quotes.
fn string(rest: &str, syntax: Syntax) -> Option<(usize, &str)> {
    let delimiter = match syntax {
        Syntax::Python => ["\"\"\"", "\'\'\'"].into_iter().find(|it| rest.starts_with(it)),
        Syntax::Basic => rest.starts_with('"').then_some("\""),
        Syntax::C => None,
    };
    if let Some(delimiter) = delimiter {
        let (inside, _) = rest[delimiter.len()..].split_once(delimiter)?;
        let is_sure =
            if syntax == Syntax::Basic { !inside.contains('\n') } else { !inside.ends_with('\\') };
        return is_sure.then_some((inside.len() + 2 * delimiter.len(), inside));
    }
    match syntax::quoted(rest)? {
        (length, Shape::Quoted(inside)) => Some((length, inside)),
        _ => None,
    }
}

/// Each line up to its comment, with its strings emptied, as far as that can be told in no language
/// in particular.
pub(super) fn without_prose(text: &str) -> String {
    let mut code = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let past = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let is_comment = rest.starts_with("//") || rest.starts_with("# ");
        let (length, kept) = match syntax::quoted(rest) {
            Some((length, _)) => (length, &rest[..first.len_utf8()]),
            None if is_comment => (past("\n"), "\n"),
            None if rest.starts_with("/*") => (past("*/"), " "),
            None => (first.len_utf8(), &rest[..first.len_utf8()]),
        };
        code.push_str(kept);
        rest = &rest[length..];
    }
    code
}
