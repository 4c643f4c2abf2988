//! What a line means.

use std::{fmt::Display, time::Duration};

use perigee_protocol::{Boot, Definition, Digits, EncodeError, Key, Model, Step, one_wire};
use perigee_readers::syntax::{Fault, Parsed, Shape, Word, digits_in, excerpt, millionths};

use super::{CAPTURE_FORMAT, Rest, SCRIPT_FORMAT, arguments, screens, text, values};
use crate::vocabulary::{self, Keyword};

pub(super) fn step(rest: &mut Rest, model: &'static Model) -> Parsed<Option<Step<Vec<u8>>>> {
    let Some(first) = rest.words.first() else { return Ok(None) };
    // Commands and text send bytes, as `hex` does; all three are read from their first word on.
    let keyword = vocabulary::keyword(first).unwrap_or(Keyword::Hex);
    if keyword != Keyword::Hex {
        rest.next();
    }
    Ok(Some(match keyword {
        Keyword::Hex => Step::Send(bytes(rest, model)?),
        Keyword::Wait => Step::Wait(duration(rest)?),
        Keyword::Press | Keyword::Release | Keyword::On if model.keypad.rows == 0 => {
            return Err(first.fault(format_args!("the {model} has no keypad")));
        }
        Keyword::Press => Step::Press(key(rest, model)?),
        Keyword::Release => Step::Release(key(rest, model)?),
        Keyword::PowerCycle => Step::PowerCycle(match rest.next() {
            None => Boot::Normal,
            Some(word) if word.is("override") => Boot::Override,
            Some(word) => return Err(word.is_not("`override` or nothing")),
        }),
        Keyword::Probe => Step::Probe {
            number: rest.byte("a probe's number", 1, one_wire::MAX_DEVICES)?,
            sixteenths_celsius: temperature(rest)?,
        },
        Keyword::I2cWrite => Step::I2cWrite { address: address(rest)?, bytes: bytes(rest, model)? },
        Keyword::I2cRead => {
            Step::I2cRead { address: address(rest)?, count: rest.byte("a count", 1, u8::MAX)? }
        }
        Keyword::HostBaud => {
            let word = rest.require("a baud rate")?;
            let baud = word.number().filter(|&it| it > 0);
            Step::HostBaud(baud.ok_or_else(|| word.is_not("a baud rate"))?)
        }
        Keyword::Screen => Step::Define(Definition::Begin(screens::name(rest)?)),
        Keyword::On => Step::Define(screens::on_key(rest)?),
        Keyword::Show => Step::Show(screens::name(rest)?),
        Keyword::End => Step::Define(Definition::End),
        Keyword::Value => Step::Value(values::declaration(rest)?),
        Keyword::Gauge => Step::Draw(values::gauge(rest, model)?),
        Keyword::MediumNumber => Step::Draw(values::number(Digits::Medium, rest, model)?),
        Keyword::LargeNumber => Step::Draw(values::number(Digits::Large, rest, model)?),
        Keyword::Format => {
            let word = rest.require(SCRIPT_FORMAT)?;
            if !word.is(SCRIPT_FORMAT) && !word.is(CAPTURE_FORMAT) {
                return Err(word.fault("unknown format; a later Perigee may read it"));
            }
            return Ok(None);
        }
        Keyword::Model => {
            let word = rest.require("a model's name")?;
            Model::named(word.text).ok_or_else(|| word.is_not("a model, such as LK202-25"))?;
            return Ok(None);
        }
    }))
}

/// Text, `hex`, or a command.
fn bytes(rest: &mut Rest, model: &'static Model) -> Parsed<Vec<u8>> {
    let words = rest.words;
    if let Some((spec, name_length)) = vocabulary::command(words) {
        rest.words = &words[name_length..];
        let frame = arguments::frame(spec, rest, model);
        if spec.is_on(model) {
            return frame;
        }
        let stand_in = frame.ok().and_then(|it| spec.stand_in(model, &it[1 + spec.opcode.len()..]));
        let name = words[0].start..words[name_length - 1].span().end;
        let lacking = || Fault::new(name, EncodeError::Unsupported { spec, model });
        return stand_in.map(|it| it.to_vec()).ok_or_else(lacking);
    }
    let first = rest.require("a command, text or `hex`")?;
    let mut bytes = Vec::new();
    if first.is("hex") {
        while bytes.is_empty() || !rest.words.is_empty() {
            hex(rest.require("bytes, such as FE 58")?, &mut bytes)?;
        }
    } else if first.shape == Shape::Bare {
        let unknown = |remedy: &dyn Display| {
            first.fault(format_args!("unknown command `{}`; {remedy}", excerpt(first.text)))
        };
        return Err(match vocabulary::nearest(words, model) {
            _ if first.is("FE") || first.number().is_some() => {
                unknown(&"put `hex` before raw bytes")
            }
            Some(name) => unknown(&format_args!("did you mean `{name}`?")),
            None => unknown(&"put text in quotes"),
        });
    } else {
        text::append(first, text::Mapping::Text(model.rom), &mut bytes)?;
        while let Some(word) = rest.next_if(|word| word.shape != Shape::Bare) {
            text::append(word, text::Mapping::Text(model.rom), &mut bytes)?;
        }
    }
    Ok(bytes)
}

fn hex(word: &Word, bytes: &mut Vec<u8>) -> Parsed<()> {
    let digits = match word.text.as_bytes() {
        [b'0', b'x' | b'X', digits @ ..] if !digits.is_empty() => digits,
        digits => digits,
    };
    for pair in digits.chunks(2) {
        match digits_in(pair, 16).filter(|_| pair.len() == 2 || digits.len() == 1) {
            Some(byte) => bytes.push(byte as u8),
            None => return Err(word.is_not("two hex digits for each byte")),
        }
    }
    Ok(())
}

fn key(rest: &mut Rest, model: &Model) -> Parsed<Key> {
    let row = rest.byte("a row", 1, model.keypad.rows)?;
    Ok(Key { row, column: rest.byte("a column", 1, model.keypad.columns)? })
}

fn address(rest: &mut Rest) -> Parsed<u8> {
    rest.byte("an 8-bit address", 0, u8::MAX)
}

fn duration(rest: &mut Rest) -> Parsed<Duration> {
    const WHAT: &str = "a time, such as 600ms, 2s or 1min";
    const UNITS: [(&str, u64); 3] = [("ms", 1), ("s", 1000), ("min", 60_000)];
    let word = rest.require(WHAT)?;
    let digits = word.text.bytes().take_while(|it| it.is_ascii_digit() || *it == b'.').count();
    let (amount, unit) = match word.text.split_at(digits) {
        (amount, "") => (amount, rest.next().map_or("", |unit| unit.text)),
        both => both,
    };
    match (millionths(amount), UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit))) {
        (Some(amount), Some((_, millis))) => {
            // Anything near the cap is refused as too long.
            Ok(Duration::from_micros(amount.min(u64::MAX / 60_000) * millis / 1000))
        }
        _ => Err(word.is_not(WHAT)),
    }
}

fn temperature(rest: &mut Rest) -> Parsed<Option<i16>> {
    const WHAT: &str = "degrees Celsius from -55 to 125, or `off`";
    let word = rest.require(WHAT)?;
    if word.is("off") {
        return Ok(None);
    }
    let (sign, digits) = word.text.strip_prefix('-').map_or((1, word.text), |digits| (-1, digits));
    // A sixteenth is 62,500 millionths, and half of one rounds up.
    let sixteenths = millionths(digits).and_then(|it| i16::try_from((it + 31_250) / 62_500).ok());
    match sixteenths.map(|it| sign * it).filter(|it| one_wire::ds18b20::RANGE.contains(it)) {
        None => Err(word.is_not(WHAT)),
        found => Ok(found),
    }
}
