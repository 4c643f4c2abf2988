//! Code that would read as bytes which its author's display never gets.

use super::tokens::{calls, is_number};
use crate::{
    error::{Fault, Parsed},
    lex::{Shape, Word},
};

const PROFILE: &str = "this is a profile, not bytes; open it on the Configure tab";
const RUNNING_ESCAPE: &str = r#"in C, \x takes every hex digit that follows, so the compiler makes one wrong byte of these; split the string, as in "\x58" "Data""#;
const FORMAT: &str = "printf fills in each %; put what it gives in place of this call";
const PRINTED_NUMBER: &str =
    "print sends a number as its digits; put them in quotes, or use write for a byte";
const PRINTED_LINE: &str = r"println adds a line ending; use print, and end the text with \r\n";

pub(super) fn refuse(words: &[Word]) -> Parsed<()> {
    let is_c = words.iter().any(|word| word.is("char") || word.is("uint8_t"));
    let mut is_format = false;
    for (index, word) in words.iter().enumerate() {
        match word.shape {
            Shape::Quoted(text) => refuse_string(word, text, is_c, is_format)?,
            _ if calls(word, "print") => refuse_printed_number(&words[index + 1..])?,
            _ if calls(word, "println") => return Err(word.fault(&PRINTED_LINE)),
            _ => {}
        }
        is_format = calls(word, "printf") || is_format && word.is("(");
    }
    Ok(())
}

fn refuse_string(word: &Word, text: &str, is_c: bool, is_format: bool) -> Parsed<()> {
    let runs_on =
        |escape: &[u8]| escape.starts_with(br"\x") && escape[2..].iter().all(u8::is_ascii_hexdigit);
    if text.starts_with("perigee-profile/") {
        Err(word.fault(&PROFILE))
    } else if is_format && text.contains('%') {
        Err(word.fault(&FORMAT))
    } else if is_c && let Some(at) = word.text.as_bytes().windows(5).position(runs_on) {
        Err(Fault::new(word.start + at..word.start + at + 5, &RUNNING_ESCAPE))
    } else {
        Ok(())
    }
}

/// `print(42)` sends two digits. `print((char)42)` and the old `print(42, BYTE)` send one byte.
fn refuse_printed_number(after_print: &[Word]) -> Parsed<()> {
    let mut depth = 0;
    for window in after_print.windows(3) {
        let [before, word, next] = window else { break };
        depth += i32::from(before.is("(")) - i32::from(before.is(")"));
        // A second print has a turn of its own.
        if depth <= 0 || calls(word, "print") {
            break;
        }
        if depth == 1 && is_number(word) && !before.is(")") && !next.is("byte") {
            return Err(word.fault(&PRINTED_NUMBER));
        }
    }
    Ok(())
}
