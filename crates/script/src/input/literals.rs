//! Bytes written as numbers and strings: bare lists, and the same inside source code.

use super::{
    Form, Radix, misleading,
    tokens::{calls, is_number, is_slashed, prefixed, tokens},
};
use crate::{
    Error,
    error::{Fault, Parsed},
    lex::{self, Shape, Word, digits_in},
};

/// Calls and types whose arguments are bytes. Any other name could hide bytes or change them.
const TRANSPARENT: &str = "b bytes bytearray chr write print printf echo -e -n -ne -en new Uint8Array from vec byte char uint8_t";

/// Whether a line that no command starts looks like bytes.
pub(super) fn starts_here(line: &str) -> bool {
    let Some(first) = tokens(line).next() else { return line.starts_with(['/', '{', '[']) };
    line.contains(['{', '[', '(', '=', '/'])
        || line.contains(r"\x")
        || line.starts_with('\\')
        || is_transparent(&first)
        || is_number(&first)
}

pub(super) fn read(text: &str, radix: Option<Radix>) -> Result<(Form, Vec<u8>), Error> {
    let locate = |fault: Fault| fault.locate(text, 1);
    let start = text.trim_start();
    if start.starts_with('\\') || start.contains(r"\x") && !start.contains(['"', '\'', '“', '‘'])
    {
        let mut bytes = Vec::new();
        let mut at = 0;
        for line in text.split_inclusive('\n') {
            unescape(line.trim(), at + line.len() - line.trim_start().len(), &mut bytes)
                .map_err(locate)?;
            at += line.len();
        }
        return Ok((Form::Escapes, bytes));
    }
    let all: Vec<Word> = tokens(text).collect();
    let is_code =
        all.iter().any(|word| is_punctuation(word) || is_transparent(word) && !is_number(word));
    let is_hex_list =
        all.iter().all(|word| is_punctuation(word) && !word.is("=") || is_number(word))
            && all
                .iter()
                .any(|word| is_number(word) && prefixed(word).is_none() && has_hex_letter(word));
    if is_code {
        misleading::refuse(&all).map_err(locate)?;
    }
    let values = if is_code { values_in_code(&all) } else { all };

    let radix = match radix
        .or((is_code && !is_hex_list).then_some(Radix::Decimal))
        .or_else(|| evident_radix(&values, text))
    {
        Some(radix) => radix,
        None => {
            let message = "these numbers could be hex or decimal, and nothing in them says which";
            return Err(Error {
                ambiguous: true,
                ..locate(Fault::new(values.first().map_or(0..0, Word::span), &message))
            });
        }
    };
    let mut bytes = Vec::new();
    values.iter().try_for_each(|word| append(word, radix, is_code, &mut bytes)).map_err(locate)?;

    let form = match radix {
        _ if is_code => Form::Code,
        _ if is_slashed(text) => Form::VendorTool,
        _ if values.iter().any(|word| word.shape != Shape::Bare) => Form::Manual,
        Radix::Decimal if values.iter().all(|word| prefixed(word).is_none()) => Form::Decimal,
        _ => Form::Hex,
    };
    Ok((form, bytes))
}

fn is_punctuation(word: &Word) -> bool {
    matches!(word.text, "{" | "}" | "[" | "]" | "(" | ")" | "=")
}

fn is_transparent(word: &Word) -> bool {
    TRANSPARENT.split(' ').any(|name| calls(word, name))
}

fn has_hex_letter(word: &Word) -> bool {
    word.text.bytes().any(|it| it.is_ascii_alphabetic())
}

/// Leaves out declarations, punctuation and known calls.
fn values_in_code<'a>(words: &[Word<'a>]) -> Vec<Word<'a>> {
    let has_braces = words.iter().any(|word| word.is("{"));
    let start =
        if has_braces { 0 } else { words.iter().position(|word| word.is("=")).unwrap_or(0) };
    let mut depth = 0;
    let kept = words[start..].iter().filter(|word| {
        depth += i32::from(word.is("{")) - i32::from(word.is("}"));
        (depth > 0 || !has_braces) && !is_punctuation(word) && !is_transparent(word)
    });
    kept.copied().collect()
}

fn evident_radix(values: &[Word], text: &str) -> Option<Radix> {
    let bare = || values.iter().filter(|word| is_number(word) && prefixed(word).is_none());
    let mixed = bare().count() < values.len();
    if bare().any(|word| has_hex_letter(word) || word.text.len() > 3) {
        Some(Radix::Hex)
    } else if mixed || is_slashed(text) || bare().any(|word| word.text.len() == 3) {
        Some(Radix::Decimal)
    } else {
        // Numbers below ten are the same in both.
        bare().all(|word| word.number().is_some_and(|number| number < 10)).then_some(Radix::Decimal)
    }
}

fn append(word: &Word, radix: Radix, is_code: bool, bytes: &mut Vec<u8>) -> Parsed<()> {
    let digits = word.text.as_bytes();
    let number = match (word.shape, prefixed(word), radix) {
        (Shape::Quoted(text), ..) => {
            return unescape(
                text,
                word.start + word.text.chars().next().map_or(0, char::len_utf8),
                bytes,
            );
        }
        (Shape::Unclosed, ..) => return Err(word.fault(&lex::UNCLOSED)),
        (_, Some(number), _) => Some(number),
        (.., Radix::Hex) if digits.len() > 2 => {
            let pairs =
                digits.chunks(2).map(|pair| digits_in(pair, 16).filter(|_| pair.len() == 2));
            let Some(run) = pairs.collect::<Option<Vec<_>>>() else {
                return Err(word.is_not(&"two hex digits for each byte"));
            };
            bytes.extend(run.into_iter().map(|byte| byte as u8));
            return Ok(());
        }
        (.., Radix::Hex) => digits_in(digits, 16),
        _ if is_code && digits[0] == b'0' => word.number().and_then(|_| match digits.get(1) {
            Some(b'0'..=b'9') => digits_in(digits, 8),
            _ => word.number(),
        }),
        _ => digits_in(digits, 10),
    };
    match number.and_then(|number| u8::try_from(number).ok()) {
        Some(byte) => bytes.push(byte),
        None if is_code && number.is_none() => {
            return Err(word.is_not(&"a number or a string (names and calls cannot be evaluated)"));
        }
        None => {
            let what = if radix == Radix::Hex { "a hex byte" } else { "a byte from 0 to 255" };
            return Err(word.is_not(&what));
        }
    }
    Ok(())
}

/// Other characters go as UTF-8, as they would from the program that this text came from.
fn unescape(text: &str, start: usize, bytes: &mut Vec<u8>) -> Parsed<()> {
    let (text, mut at) = (text.as_bytes(), 0);
    while let Some(&byte) = text.get(at) {
        let (byte, length) = match byte {
            b'\\' => lex::escape(&text[at + 1..])
                .ok_or_else(|| Fault::new(start + at..start + at + 1, &lex::BAD_ESCAPE))?,
            _ => (byte, 0),
        };
        bytes.push(byte);
        at += 1 + length;
    }
    Ok(())
}
