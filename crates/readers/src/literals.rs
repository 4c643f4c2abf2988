//! Bytes that are only written out: numbers, strings and escapes, bare or in brackets.

use super::{
    Form, Radix,
    tokens::{is_number, is_slashed, prefixed, tokens},
    traffic::Traffic,
};
use crate::syntax::{self, Fault, Parsed, Shape, Word, digits_in, hex_pairs, unescape};

/// How Node prints bytes.
const BUFFER: &str = "<Buffer ";

/// Whether a line that no command starts looks like bytes.
pub fn starts_like_bytes(line: &str) -> bool {
    let Some(first) = tokens(line).next() else { return line.starts_with('/') };
    line.contains(['{', '[', '(', '=', '/']) || line.contains(r"\x") || is_number(&first)
}

/// Whether `text` needs no language to be read: it has brackets and values, and no names or sums.
pub(super) fn is_plain(text: &str) -> bool {
    let start = text.trim_start();
    if start.starts_with('\\') || start.starts_with(BUFFER) {
        return true;
    }
    let mut end = 0;
    let mut has_number = false;
    let is_list = tokens(text).all(|word| {
        let gap = &text[end..word.start];
        end = word.span().end;
        has_number |= word.shape == Shape::Bare && !is_bracket(&word)
            || quoted_hex(&word).is_some()
            || word.text.contains('\\');
        let is_value =
            is_number(&word) || signed(&word).is_some() || matches!(word.shape, Shape::Quoted(_));
        (is_value || is_bracket(&word)) && !gap.split(['#', '\n']).next().is_some_and(has_operator)
    });
    is_list && has_number
}

fn has_operator(gap: &str) -> bool {
    let code = gap.split("//").next().and_then(|it| it.split("/*").next());
    code.is_some_and(|it| it.contains(['+', '-', '&', '!', '/']))
}

pub(super) fn read(text: &str, radix: Option<Radix>) -> Parsed<(Form, Traffic)> {
    let start = text.trim_start();
    if start.starts_with('\\') || start.contains(r"\x") && !start.contains(['"', '\'', '“', '‘'])
    {
        return escapes(text).map(|traffic| (Form::Escapes, traffic));
    }
    let is_buffer = start.starts_with(BUFFER);
    let mut words = Vec::from_iter(
        tokens(text).filter(|word| !is_buffer || !matches!(word.text, "<" | "Buffer" | ">")),
    );
    let is_list = words.iter().any(is_bracket) && is_plain(text);
    words.retain(|word| !is_list || !is_bracket(word));
    let has_letters = words
        .iter()
        .any(|word| is_number(word) && prefixed(word).is_none() && has_hex_letter(word));
    let usual = if is_buffer {
        Some(Radix::Hex)
    } else {
        (is_list && !has_letters).then_some(Radix::Decimal)
    };
    let radix = settle_radix(radix.or(usual), &words, text)?;

    let is_hex_strings = words.iter().all(|word| quoted_hex(word).is_some());
    let mut traffic = Traffic::default();
    let mut line = Vec::new();
    let mut line_start = 0;
    let mut previous_start = 0;
    for word in &words {
        if text[previous_start..word.start].contains('\n') {
            traffic.send_as_data(std::mem::take(&mut line), line_start);
            line_start = word.start;
        }
        previous_start = word.start;
        let listed = match word.shape {
            _ if !is_list => None,
            Shape::Quoted(_) if is_hex_strings => quoted_hex(word),
            _ if radix == Radix::Decimal => signed(word).or(octal(word)),
            _ => signed(word),
        };
        match listed {
            Some(byte) => line.push(byte),
            None => line.extend(bytes_of(word, radix)?),
        }
    }
    traffic.send_as_data(line, line_start);

    let form = match radix {
        _ if is_list => Form::Code,
        _ if is_slashed(text) => Form::VendorTool,
        _ if words.iter().any(|word| word.shape != Shape::Bare) => Form::Manual,
        Radix::Decimal if words.iter().all(|word| prefixed(word).is_none()) => Form::Decimal,
        _ => Form::Hex,
    };
    Ok((form, traffic))
}

fn escapes(text: &str) -> Parsed<Traffic> {
    let mut traffic = Traffic::default();
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        let mut bytes = Vec::new();
        unescape(line.trim(), at + line.len() - line.trim_start().len(), &mut bytes)?;
        traffic.send_as_data(bytes, at);
        at += line.len();
    }
    Ok(traffic)
}

/// The radix that was chosen, or else the one that the numbers prove.
pub(super) fn settle_radix(chosen: Option<Radix>, values: &[Word], text: &str) -> Parsed<Radix> {
    let message = "these numbers could be hex or decimal, and nothing in them says which";
    let doubt = || Fault::new(values.first().map_or(0..0, Word::span), message).ambiguous();
    chosen.or_else(|| evident_radix(values, text)).ok_or_else(doubt)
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

pub(super) fn bytes_of(word: &Word, radix: Radix) -> Parsed<Vec<u8>> {
    let digits = word.text.as_bytes();
    let number = match (word.shape, prefixed(word), radix) {
        (Shape::Quoted(text), ..) => {
            let mut bytes = Vec::new();
            let quote = word.text.chars().next().map_or(0, char::len_utf8);
            unescape(text, word.start + quote, &mut bytes)?;
            return Ok(bytes);
        }
        (Shape::Unclosed, ..) => return Err(word.fault(syntax::UNCLOSED)),
        (_, Some(number), _) => Some(number),
        (.., Radix::Hex) if digits.len() > 2 => {
            return hex_pairs(digits).ok_or_else(|| word.is_not("two hex digits for each byte"));
        }
        (.., Radix::Hex) => digits_in(digits, 16),
        (.., Radix::Decimal) => digits_in(digits, 10),
    };
    let what = if radix == Radix::Hex { "a hex byte" } else { "a byte from 0 to 255" };
    number
        .and_then(|number| u8::try_from(number).ok())
        .map(|byte| vec![byte])
        .ok_or_else(|| word.is_not(what))
}

fn is_bracket(word: &Word) -> bool {
    matches!(word.text, "{" | "}" | "[" | "]" | "(" | ")")
}

fn has_hex_letter(word: &Word) -> bool {
    word.text.bytes().any(|it| it.is_ascii_alphabetic())
}

/// As Java prints a byte above 127.
fn signed(word: &Word) -> Option<u8> {
    word.text.parse::<i8>().ok().filter(|&it| it < 0).map(|it| it as u8)
}

/// As C reads a number with a leading zero.
fn octal(word: &Word) -> Option<u8> {
    u8::from_str_radix(word.text.strip_prefix('0')?, 8).ok()
}

/// As Python's `hex` gives a byte.
fn quoted_hex(word: &Word) -> Option<u8> {
    let Shape::Quoted(text) = word.shape else { return None };
    u8::from_str_radix(text.strip_prefix("0x")?, 16).ok()
}
