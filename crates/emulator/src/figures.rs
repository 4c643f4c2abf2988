//! What the cells of a figure hold for a value.

use perigee_protocol::{Align, Datum, Digits, Field, Figure, Placing, Rom, Scale};

use crate::{Values, screen::BLANK};

/// What a field shows of a value that has no reading.
const DASHES: &[u8] = b"--";

/// The code of each cell, row by row.
pub(crate) fn cells(figure: &Figure<Vec<u8>>, values: &Values, rom: Rom) -> Vec<u8> {
    let value = figure.name().and_then(|name| values.get(name));
    let datum = value.map_or(&Datum::Unknown, |value| &value.datum);
    match figure {
        Figure::Label(codes) => codes.clone(),
        Figure::Field(field) => text(field, datum, rom),
        Figure::Gauge { at, cells, .. } => {
            gauge(datum, value.and_then(|value| value.scale), *cells, at)
        }
        Figure::Number { field, at, digits } => {
            tall_number(&text(field, datum, rom), field.point(), *digits, at)
        }
        _ => Vec::new(),
    }
}

fn text(field: &Field<Vec<u8>>, datum: &Datum<Vec<u8>>, rom: Rom) -> Vec<u8> {
    let width = usize::from(field.width);
    let mut fill = field.fill;
    let mut codes = match datum {
        Datum::Number(number) => {
            let mut codes = number.with_decimals(field.precision.unwrap_or(0)).to_string();
            if field.has_plus && !codes.starts_with('-') {
                codes.insert(0, '+');
            }
            if codes.len() > width { vec![b'#'; width] } else { codes.into() }
        }
        Datum::Text(text) => {
            let codes = rom.plain_codes(str::from_utf8(text).unwrap_or("?"));
            codes.take(field.precision.unwrap_or(u8::MAX).into()).collect()
        }
        _ => {
            fill = BLANK;
            DASHES.to_vec()
        }
    };
    codes.truncate(width);

    let room = width - codes.len();
    let has_sign = matches!(datum, Datum::Number(_)) && matches!(codes[..], [b'-' | b'+', ..]);
    let (at, before) = match field.align {
        Align::Left => (0, 0),
        Align::Centre => (0, room / 2),
        Align::Right => (0, room),
        Align::AfterSign => (usize::from(has_sign), room),
    };
    for _ in 0..before {
        codes.insert(at, fill);
    }
    codes.resize(width, fill);
    codes
}

fn gauge(datum: &Datum<Vec<u8>>, scale: Option<Scale>, cells: u8, at: &Placing) -> Vec<u8> {
    let (Datum::Number(number), Some(Scale { least, most, .. })) = (datum, scale) else {
        return vec![b'-'; cells.into()];
    };
    let length = f64::from(cells) * 5.0;
    let exact = (number.get() - least.get()) * length / (most.get() - least.get());
    // The cast takes what is below the range for zero.
    let dots = (exact + 0.5) as usize;
    let code = |cell: usize| match dots.saturating_sub(cell * 5).min(5) {
        0 => BLANK,
        lit => at.codes[lit - 1],
    };
    (0..cells.into()).map(code).collect()
}

fn tall_number(text: &[u8], point: Option<u8>, digits: Digits, at: &Placing) -> Vec<u8> {
    let mut codes = Vec::new();
    for row in 0..digits.rows() {
        for (place, &character) in (0..=u8::MAX).zip(text) {
            if place > 0 {
                codes.resize(codes.len() + digits.gap(), BLANK);
            }
            let is_point = point == Some(place);
            let first = usize::from(is_point);
            for column in first..first + digits.width(is_point) {
                let cell = digits.cell(character, column, row);
                codes.push(at.codes.get(usize::from(cell)).copied().unwrap_or(cell));
            }
        }
    }
    codes
}
