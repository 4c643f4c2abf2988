//! A command's arguments, read as the table's parameter kinds say.

use std::fmt::Display;

use perigee_protocol::{Kind, Lock, Model, PREFIX, Parameter, Spec, rate};
use perigee_readers::syntax::{Fault, Parsed, Shape, Word};

use super::{
    Rest,
    text::{self, Mapping},
};

/// The bytes of the whole command.
pub(super) fn frame(spec: &Spec, rest: &mut Rest, model: &'static Model) -> Parsed<Vec<u8>> {
    let mut bytes = vec![PREFIX];
    bytes.extend_from_slice(spec.opcode);
    let start = bytes.len();
    for Parameter { name, kind } in spec.parameters {
        let length = kind.length(model, &bytes[start..]);
        let accepts = kind.accepts(model);
        let what = &format_args!("{name} ({accepts})");
        match *kind {
            Kind::Minutes if rest.words.is_empty() => bytes.push(0),
            Kind::LockLevel => bytes.push(lock(rest, what)?.0),
            Kind::Dots => {
                for _ in 0..length {
                    bytes.push(dots(rest.require(what)?)?);
                }
            }
            Kind::Screen => screen(rest, model, what, &mut bytes)?,
            Kind::KeyCodes | Kind::Data(_) | Kind::WireData => {
                data(rest, length, what, &mut bytes)?
            }
            kind => {
                let word = rest.require(what)?;
                let value = single(word, kind, model).ok_or_else(|| word.is_not(what))?;
                bytes.extend_from_slice(&value.to_le_bytes()[..length]);
            }
        }
    }
    Ok(bytes)
}

fn single(word: &Word, kind: Kind, model: &Model) -> Option<u16> {
    if let Kind::Choice(choices) = kind
        && let Some(index) = choices.iter().position(|choice| word.is(choice))
    {
        return Some(index as u16);
    }
    let value = match kind {
        Kind::RateCode => rate::code_for(model, model.usual_version(), word.number()?)?.into(),
        _ => u16::try_from(word.number()?).ok()?,
    };
    let bytes = value.to_le_bytes();
    let fits = kind == Kind::Divisor || bytes[1] == 0;
    (fits && kind.refused(model, &bytes[..kind.length(model, &[])]).is_none()).then_some(value)
}

fn lock(rest: &mut Rest, what: &dyn Display) -> Parsed<Lock> {
    let mut level = Lock::NONE;
    loop {
        let word = rest.require(what)?;
        level.0 |= match Lock::NAMED.iter().find(|(name, _)| word.is(name)) {
            Some((_, lock)) => lock.0,
            None if word.is("none") => 0,
            None => single(word, Kind::LockLevel, Model::DEFAULT)
                .ok_or_else(|| word.is_not(what))? as u8,
        };
        if rest.words.is_empty() {
            return Ok(level);
        }
    }
}

/// One row of a glyph: a number, or a drawing such as `"#...#"`.
fn dots(word: &Word) -> Parsed<u8> {
    let row = match word.shape {
        Shape::Quoted(drawing) if drawing.len() == 5 => {
            drawing.bytes().try_fold(0, |row, dot| match dot {
                b'#' => Some(row << 1 | 1),
                b'.' | b' ' => Some(row << 1),
                _ => None,
            })
        }
        _ => word.number().filter(|row| *row < 32).map(|row| row as u8),
    };
    row.ok_or_else(|| word.is_not(r##"a row of dots: 0 to 31, or like "#...#""##))
}

/// A quoted text for each row; what is left out is blank.
fn screen(rest: &mut Rest, model: &Model, what: &dyn Display, bytes: &mut Vec<u8>) -> Parsed<()> {
    let [columns, rows] = rest.screen_size;
    for row in 0..rows {
        let end = bytes.len() + usize::from(columns);
        if row == 0 || !rest.words.is_empty() {
            let word = rest.require(what)?;
            text::append(word, Mapping::Cells(model.rom), bytes)?;
            if bytes.len() > end {
                return Err(
                    word.fault(format_args!("a row holds {columns} characters; shorten this one"))
                );
            }
        }
        bytes.resize(end, b' ');
    }
    Ok(())
}

/// Numbers and quoted ASCII, until there are exactly `length` bytes.
fn data(rest: &mut Rest, length: usize, what: &dyn Display, bytes: &mut Vec<u8>) -> Parsed<()> {
    let span = rest.words.first().map_or(rest.line_end, |word| word.start)..rest.line_end;
    let start = bytes.len();
    while bytes.len() - start < length
        && let Some(word) = rest.next()
    {
        match word.number().and_then(|number| u8::try_from(number).ok()) {
            Some(byte) => bytes.push(byte),
            None if word.shape == Shape::Bare => {
                return Err(word.is_not("a byte from 0 to 255, or text in quotes"));
            }
            None => text::append(word, Mapping::Ascii, bytes)?,
        }
    }
    match bytes.len() - start {
        given if given == length => Ok(()),
        given => Err(Fault::new(span, format_args!("expected {what}, not {given}"))),
    }
}
