//! The fields of an `f"…"`, which are written as in Python: `{name:[[fill]align][+][0][width][.precision][type]}`.

use perigee_protocol::{Align, Datum, Field, Figure, Number, Rom};
use perigee_readers::syntax::{Fault, Parsed, Word, digits_in};

use super::{
    text::{self, Mapping},
    values::{self, Declared},
};
use crate::lex;

/// A quoted word as its fields and the labels between them. Only after an `f` are braces special.
pub(super) fn figures(word: &Word, values: &[Declared], rom: Rom) -> Parsed<Vec<Figure<Vec<u8>>>> {
    let (mut rest, mut at) = text::inside(word)?;
    let is_brace = |byte: u8| lex::is_template(word) && matches!(byte, b'{' | b'}');
    let mut figures = Vec::new();
    while !rest.is_empty() {
        let mut codes = Vec::new();
        let length = match rest.as_bytes() {
            [first, second, ..] if is_brace(*first) && first == second => {
                codes.push(*first);
                2
            }
            [b'{', ..] if is_brace(b'{') => {
                let unclosed = || Fault::at(at, "this field has no `}`; write {{ for a brace");
                let end = rest.bytes().position(|it| it == b'}').ok_or_else(unclosed)?;
                figures.push(Figure::Field(field(&rest[1..end], at + 1, values, rom)?));
                end + 1
            }
            [b'}', ..] if is_brace(b'}') => {
                return Err(Fault::at(at, "this `}` ends no field; write }} for a brace"));
            }
            _ => {
                let end = rest.bytes().position(is_brace).unwrap_or(rest.len());
                text::append_escaped(&rest[..end], at, Mapping::Text(rom), &mut codes)?;
                end
            }
        };
        match figures.last_mut() {
            Some(Figure::Label(earlier)) => earlier.extend(codes),
            _ if codes.is_empty() => {}
            _ => figures.push(Figure::Label(codes)),
        }
        rest = &rest[length..];
        at += length;
    }
    Ok(figures)
}

/// What is between a field's braces, which starts at `at` in its line.
pub(super) fn field(
    text: &str,
    at: usize,
    values: &[Declared],
    rom: Rom,
) -> Parsed<Field<Vec<u8>>> {
    let refuse = |why: &str| Fault::new(at..at + text.len(), why);
    let (name, format) = text.split_at(text.bytes().take_while(|&it| it != b':').count());
    if name.bytes().any(|it| b"+-*/(".contains(&it)) {
        return Err(refuse("a field holds one value's name; scripts have no arithmetic"));
    }
    let value = values::find(values, name, at)?;
    let format = Format::read(format.get(1..).unwrap_or_default());
    let format = format.ok_or_else(|| {
        refuse("expected a width, as in {level:4}, {level:>4}, {level:04} or {level:5.1f}; Python's other forms, such as `,` and `%`, are not taken")
    })?;

    let mut field = Field::new(value.name.clone(), 0);
    let is_number = value.scale.is_some();
    field.precision = match (format.kind, value.scale) {
        (None | Some(b's'), None) if !format.has_plus => format.precision,
        (_, None) => return Err(refuse("this is a text; give it only an alignment and a width")),
        (Some(b'd'), _) if format.precision.is_none() => Some(0),
        (Some(b'f'), _) => format.precision.or(Some(6)),
        (None, Some(scale)) => format.precision.or(Some(scale.decimals)),
        _ => return Err(refuse("this is a number; end with its decimals, as in {level:5.1f}")),
    };
    if is_number && field.precision > Some(Number::MAX_DECIMALS) {
        return Err(refuse("a number can show 9 decimals"));
    }
    field.has_plus = format.has_plus;
    field.align = format.align.unwrap_or(match (is_number, format.has_zeros) {
        (true, true) => Align::AfterSign,
        (true, false) => Align::Right,
        (false, _) => Align::Left,
    });
    field.fill = match format.fill {
        Some('"') => return Err(refuse("a quotation mark cannot fill a field; choose another")),
        Some(fill) => {
            let is_shown = |&code: &u8| !(8..0x10).contains(&code) && rom.sendable(code).is_ok();
            let code = rom.code(fill).filter(is_shown);
            code.ok_or_else(|| refuse("the display has no such character to fill with"))?
        }
        None if format.has_zeros => b'0',
        None => b' ',
    };
    field.width = format.width.unwrap_or_else(|| natural_width(&field, value, rom));
    if field.width == 0 {
        return Err(refuse("a field's width is fixed; give it one, as in {name:8}"));
    }
    Ok(field)
}

/// Room for any number in the range, or for the sample of a text.
fn natural_width(field: &Field<Vec<u8>>, value: &Declared, rom: Rom) -> u8 {
    let of_number = |number: Number| {
        let text = number.with_decimals(field.precision.unwrap_or(0)).to_string();
        text.len() + usize::from(field.has_plus && !text.starts_with('-'))
    };
    let width = match (value.scale, &value.datum, field.precision) {
        (Some(scale), ..) => of_number(scale.least).max(of_number(scale.most)),
        (_, _, Some(precision)) => precision.into(),
        (_, Datum::Text(text), _) => rom.plain_codes(str::from_utf8(text).unwrap_or("")).count(),
        _ => 0,
    };
    u8::try_from(width).unwrap_or(u8::MAX)
}

/// What follows the colon.
#[derive(Default)]
struct Format {
    fill: Option<char>,
    align: Option<Align>,
    has_plus: bool,
    has_zeros: bool,
    width: Option<u8>,
    precision: Option<u8>,
    kind: Option<u8>,
}

impl Format {
    fn read(text: &str) -> Option<Self> {
        let mut format = Self::default();
        let mut rest = text.as_bytes();
        if let Some(first) = text.chars().next()
            && let Some(second) = rest.get(first.len_utf8())
            && alignment(*second).is_some()
        {
            format.fill = Some(first);
            rest = &rest[first.len_utf8()..];
        }
        format.align = rest.first().copied().and_then(alignment);
        rest = &rest[usize::from(format.align.is_some())..];
        format.has_plus = skip(&mut rest, b'+');
        format.has_zeros = skip(&mut rest, b'0');
        if rest.first().is_some_and(u8::is_ascii_digit) {
            format.width = Some(count(&mut rest)?);
        }
        if skip(&mut rest, b'.') {
            format.precision = Some(count(&mut rest)?);
        }
        format.kind = match rest {
            [] => None,
            [kind @ (b'd' | b'f' | b's')] => Some(*kind),
            _ => return None,
        };
        Some(format)
    }
}

fn alignment(sign: u8) -> Option<Align> {
    match sign {
        b'<' => Some(Align::Left),
        b'^' => Some(Align::Centre),
        b'>' => Some(Align::Right),
        b'=' => Some(Align::AfterSign),
        _ => None,
    }
}

fn skip(rest: &mut &[u8], sign: u8) -> bool {
    let is_next = rest.first() == Some(&sign);
    *rest = &rest[usize::from(is_next)..];
    is_next
}

fn count(rest: &mut &[u8]) -> Option<u8> {
    let (digits, later) = rest.split_at(rest.iter().take_while(|it| it.is_ascii_digit()).count());
    *rest = later;
    digits_in(digits, 10)?.try_into().ok()
}
