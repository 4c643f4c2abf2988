//! `value`, and the lines that show one: `f"…"`, `gauge`, `medium-number` and `large-number`.

use perigee_protocol::{
    Align, Datum, Decoder, Digits, Figure, Model, Number, PREFIX, Placing, Scale, Source, Step,
    Value,
};
use perigee_readers::syntax::{Fault, Parsed, Shape, Word};

use super::{
    Rest, fields, slots,
    text::{self, Mapping},
};
use crate::{
    lex,
    vocabulary::{MAX_NAME, edit_distance},
};

/// Few enough that finding one by its name needs no index.
const MAX_VALUES: usize = 256;

pub(super) type Declared = Value<Vec<u8>>;

/// What follows `value`.
pub(super) fn declaration(rest: &mut Rest) -> Parsed<Declared> {
    const NAME: &str = "a value's name: a letter, then up to 31 letters, digits or `_`";
    const EQUALS: &str = "`=` and a sample, with spaces around it, as in `value level 0..100 = 58`";
    let word = rest.require(NAME)?;
    let name = word.text.as_bytes();
    let is_plain = name.iter().all(|&it| it.is_ascii_alphanumeric() || it == b'_');
    if !is_plain || name.len() >= MAX_NAME || !name.first().is_some_and(u8::is_ascii_alphabetic) {
        return Err(word.is_not(if name.contains(&b'=') { EQUALS } else { NAME }));
    }
    if rest.values.iter().any(|it| it.name.eq_ignore_ascii_case(name)) {
        return Err(word.fault("there is a value of that name already"));
    }
    if rest.values.len() == MAX_VALUES {
        return Err(word.fault("a script can have 256 values"));
    }

    let range = rest.next_if(|word| !word.text.contains('='));
    let scale = range.map(scale).transpose()?;
    let equals = rest.require(EQUALS)?;
    if !equals.is("=") {
        return Err(equals.is_not(EQUALS));
    }
    let sample = rest.require("a sample: a number, or text in quotes")?;
    let mut value = Value::new(name.to_vec(), datum(sample, scale.is_some())?);
    value.scale = scale.map(|scale| Scale {
        decimals: scale.decimals.max(decimals(sample.text.as_bytes())),
        ..scale
    });
    if rest.next_if(|word| word.is("from")).is_some() {
        value.source = Some(source(rest, scale.is_none())?);
    }
    Ok(value)
}

fn scale(word: &Word) -> Parsed<Scale> {
    let refusal = || word.is_not("a range that rises, such as 0..100, or `=` and a text");
    let text = word.text.as_bytes();
    let dots = text.windows(2).position(|pair| pair == b"..").ok_or_else(refusal)?;
    let low = &text[..dots];
    let high = &text[dots + 2..];
    match (Number::parse(low), Number::parse(high)) {
        // `0...5` would otherwise end at a half.
        (Some(least), Some(most)) if least < most && !high.starts_with(b".") => {
            Ok(Scale { least, most, decimals: decimals(low).max(decimals(high)) })
        }
        _ => Err(refusal()),
    }
}

fn decimals(number: &[u8]) -> u8 {
    let fraction = number.iter().skip_while(|&&it| it != b'.').skip(1);
    fraction.take_while(|it| it.is_ascii_digit()).take(Number::MAX_DECIMALS.into()).count() as u8
}

fn datum(sample: &Word, has_range: bool) -> Parsed<Datum<Vec<u8>>> {
    match Number::parse(sample.text.as_bytes()) {
        Some(number) if has_range => return Ok(Datum::Number(number)),
        Some(_) => return Err(sample.fault("a number needs its range before the `=`, like 0..100")),
        None if has_range => return Err(sample.is_not("a number (a text has no range)")),
        None => {}
    }
    let mut bytes = Vec::new();
    text::append(sample, Mapping::Unicode, &mut bytes)?;
    if str::from_utf8(&bytes).is_err() {
        return Err(sample.fault("a value holds text, and not codes; write the character itself"));
    }
    Ok(Datum::Text(bytes))
}

fn source(rest: &mut Rest, is_text: bool) -> Parsed<Source> {
    let word = rest.require("a source, such as `cpu` or `time`")?;
    match Source::ALL.iter().find(|it| word.is(it.name())) {
        Some(&source) if source.is_text() == is_text => Ok(source),
        Some(_) if is_text => Err(word.fault("this gives a number; write a range, like 0..100")),
        Some(_) => Err(word.fault("this gives a text; leave the range out, and quote the sample")),
        None => {
            let mut message = String::from("unknown source; choose one of:");
            message.extend(Source::ALL.iter().flat_map(|it| [" ", it.name()]));
            Err(word.fault(message))
        }
    }
}

/// What can be done only once the whole script has been read. An error has its step, and why.
pub(super) fn link(
    steps: &mut [Step<Vec<u8>>],
    model: &'static Model,
) -> Result<(), (usize, String)> {
    let mut decoder = Decoder::new(model);
    for (index, step) in steps.iter().enumerate() {
        for &byte in step.written().into_iter().flatten() {
            decoder.push(byte);
        }
        if !decoder.pending().is_empty() {
            let why = "this command is unfinished, and would take a value for its rest; put all of it on one line";
            return Err((index, why.into()));
        }
    }
    slots::share(steps, model)
}

/// The value that `name`, at that place in the line, refers to.
pub(super) fn find<'a>(values: &'a [Declared], name: &str, at: usize) -> Parsed<&'a Declared> {
    if let Some(value) = values.iter().find(|it| it.name.eq_ignore_ascii_case(name.as_bytes())) {
        return Ok(value);
    }
    let span = at..at + name.len();
    let is_near = |it: &&Declared| edit_distance(name.as_bytes(), &it.name) <= 1 + name.len() / 4;
    Err(match values.iter().find(is_near).and_then(|it| str::from_utf8(&it.name).ok()) {
        Some(near) => Fault::new(span, format_args!("unknown value; did you mean `{near}`?")),
        None => {
            Fault::new(span, "unknown value; declare it above, as in `value level 0..100 = 58`")
        }
    })
}

/// A line of text with an `f"…"` in it, as a step for each field and for what is between them.
pub(super) fn text_line(rest: &mut Rest, model: &Model) -> Parsed<Vec<Step<Vec<u8>>>> {
    let mut steps = Vec::new();
    while let Some(word) = rest.next_if(|word| word.shape != Shape::Bare) {
        for figure in fields::figures(word, rest.values, model.rom)? {
            let Figure::Label(codes) = figure else {
                steps.push(Step::Draw(figure));
                continue;
            };
            // A control code fills no cell, so it is sent as it would be from plain quotes.
            let is_control = |code: &u8| matches!(*code, 0x08 | b'\n' | 0x0C | b'\r');
            if codes.contains(&PREFIX) {
                return Err(word.fault("code FE starts a command; give that a line of its own"));
            }
            for run in codes.chunk_by(|a, b| is_control(a) == is_control(b)) {
                let is_sent = is_control(&run[0]);
                let run = run.to_vec();
                steps.push(if is_sent { Step::Send(run) } else { Step::Draw(Figure::Label(run)) });
            }
        }
    }
    Ok(steps)
}

/// What follows `gauge`.
pub(super) fn gauge(rest: &mut Rest, model: &Model) -> Parsed<Figure<Vec<u8>>> {
    let word = rest.require("a value's name, as in `gauge level 1 2 16`")?;
    let value = find(rest.values, word.text, word.start)?;
    if value.scale.is_none() {
        return Err(word.fault("this is a text, and a gauge shows a number"));
    }
    let at = placing(rest, model)?;
    let cells = rest.byte("a count of cells", 1, model.columns - at.column + 1)?;
    Ok(Figure::Gauge { name: value.name.clone(), at, cells })
}

/// What follows `medium-number` or `large-number`.
pub(super) fn number(digits: Digits, rest: &mut Rest, model: &Model) -> Parsed<Figure<Vec<u8>>> {
    const WHAT: &str = "a number's name, or one field of it, such as f\"{level:3}\"";
    let word = rest.require(WHAT)?;
    let field = match word.shape {
        Shape::Bare => fields::field(word.text, word.start, rest.values, model.rom)?,
        _ => match &fields::figures(word, rest.values, model.rom)?[..] {
            [Figure::Field(field)] if lex::is_template(word) => field.clone(),
            _ => return Err(word.is_not(WHAT)),
        },
    };
    if rest.values.iter().any(|it| it.name == field.name && it.scale.is_none()) {
        return Err(word.fault("this is a text, and tall digits show a number"));
    }
    if !matches!(field.align, Align::Right | Align::AfterSign) || !b" 0".contains(&field.fill) {
        return Err(word.fault("tall digits stand to the right, after spaces or zeros"));
    }
    if digits.rows() > model.rows.into() {
        return Err(word.fault(format_args!("the {model} has too few rows; use `medium-number`")));
    }
    let at = placing(rest, model)?;
    let figure = Figure::Number { field, at, digits };
    let (columns, rows) = figure.size();
    let fits = |first: u8, count: usize, most: u8| usize::from(first - 1) + count <= most.into();
    if !fits(at.column, columns, model.columns) || !fits(at.row, rows, model.rows) {
        return Err(word.fault(format_args!(
            "this takes {columns} columns and {rows} rows, which do not fit there; move it, or give it fewer digits"
        )));
    }
    Ok(figure)
}

fn placing(rest: &mut Rest, model: &Model) -> Parsed<Placing> {
    let column = rest.byte("a column", 1, model.columns)?;
    Ok(Placing::new(column, rest.byte("a row", 1, model.rows)?))
}
