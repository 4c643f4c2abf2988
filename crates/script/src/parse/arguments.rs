//! A command's arguments, read as the table's parameter kinds say.

use perigee_protocol::{Kind, Lock, Model, PREFIX, Parameter, Spec, rate};

use super::{
    Rest,
    text::{self, Mapping},
};
use crate::{
    error::{Fault, Parsed},
    lex::{Shape, Word},
};

/// The bytes of the whole command.
pub(super) fn frame(spec: &Spec, rest: &mut Rest, model: &'static Model) -> Parsed<Vec<u8>> {
    let mut arguments = Vec::new();
    for Parameter { name, kind } in spec.parameters {
        let length = kind.length(model, &arguments);
        let what = format!("{name} ({})", kind.accepts(model));
        arguments.extend(match *kind {
            Kind::Minutes if rest.words.is_empty() => vec![0],
            Kind::LockLevel => vec![lock(rest, &what)?.0],
            Kind::Dots => (0..length).map(|_| dots(rest, &what)).collect::<Parsed<_>>()?,
            Kind::Screen => screen(rest, model, &what)?,
            Kind::KeyCodes | Kind::Data(_) | Kind::WireData => data(rest, length, &what)?,
            kind => {
                let word = rest.require(&what)?;
                let Some(value) = single(word, kind, model) else { return word.expected(&what) };
                value.to_le_bytes()[..length].to_vec()
            }
        });
    }
    Ok([&[PREFIX], spec.opcode, &arguments].concat())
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

fn lock(rest: &mut Rest, what: &str) -> Parsed<Lock> {
    let named = |word: &Word| match Lock::NAMED.iter().find(|(name, _)| word.is(name)) {
        Some((_, lock)) => Ok(*lock),
        None if word.is("none") => Ok(Lock::NONE),
        None => single(word, Kind::LockLevel, Model::DEFAULT)
            .map_or_else(|| word.expected(what), |bits| Ok(Lock(bits as u8))),
    };
    let mut level = named(rest.require(what)?)?;
    while let Some(word) = rest.next() {
        level = level | named(word)?;
    }
    Ok(level)
}

/// One row of a glyph: a number, or a drawing such as `"#...#"`.
fn dots(rest: &mut Rest, what: &str) -> Parsed<u8> {
    let word = rest.require(what)?;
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
    row.map_or_else(|| word.expected(r##"a row of dots: 0 to 31, or like "#...#""##), Ok)
}

/// A quoted text for each row; what is left out is blank.
fn screen(rest: &mut Rest, model: &Model, what: &str) -> Parsed<Vec<u8>> {
    let mut cells = Vec::new();
    for row in 1..=usize::from(model.rows) {
        let word = if row == 1 { Some(rest.require(what)?) } else { rest.next() };
        if let Some(word) = word {
            text::append(word, Mapping::Cells(model.rom), &mut cells)?;
            if cells.len() > row * usize::from(model.columns) {
                return Err(word
                    .fault(format!("a row holds {} characters; shorten this one", model.columns)));
            }
        }
        cells.resize(row * usize::from(model.columns), b' ');
    }
    Ok(cells)
}

/// Numbers and quoted ASCII, until there are exactly `length` bytes.
fn data(rest: &mut Rest, length: usize, what: &str) -> Parsed<Vec<u8>> {
    let mut bytes = Vec::new();
    let start = rest.words.first().map_or(rest.line_end, |word| word.start);
    while bytes.len() < length
        && let Some(word) = rest.next()
    {
        match word.number().and_then(|number| u8::try_from(number).ok()) {
            Some(byte) => bytes.push(byte),
            None if word.shape == Shape::Bare => {
                return word.expected("a byte from 0 to 255, or text in quotes");
            }
            None => text::append(word, Mapping::Ascii, &mut bytes)?,
        }
    }
    if bytes.len() != length {
        return Err(Fault::new(
            start..rest.line_end,
            format!("expected {what}, not {}", bytes.len()),
        ));
    }
    Ok(bytes)
}
