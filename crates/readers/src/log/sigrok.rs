//! The annotations of sigrok's and PulseView's UART decoder.

use std::{collections::BTreeMap, ops::Range};

use super::{
    Line, Tool, lines,
    monitor::{Entry, numbers, send},
};
use crate::{
    Radix,
    syntax::Parsed,
    traffic::{Role, Traffic},
};

const FRAME_ERROR: &str = "a frame error means that the host sends at another rate than the decoder's; measure the shortest pulse, and set both it and the display to that rate";
const BITS: &str =
    "single bits cannot be told from bytes here; run sigrok again with `-A uart=rx-data`";
const BOTH_WAYS: &str = "these lines may hold both directions, and do not say which is which; decode one, as with `-A uart=rx-data`";
/// The opcodes that a display answers: the key poll, and the serial number, version and type.
const QUERIES: [u8; 4] = [0x26, 0x35, 0x36, 0x37];
/// Eight bits, and the byte that they make.
const BITS_AND_BYTE: usize = 9;

#[derive(Clone)]
struct Annotation<'a> {
    line: Line<'a>,
    samples: Option<Range<u64>>,
    row: &'a str,
    value: &'a str,
}

pub(super) fn is_line(line: &str) -> bool {
    annotation(Line { text: line, start: 0 }).is_some() || line.contains("i2c-1: ")
}

pub(super) fn read(text: &str, radix: Option<Radix>, traffic: &mut Traffic) -> Parsed<()> {
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for line in lines(text) {
        if line.text.contains("i2c-1: ") {
            return Err(line.fault(
                "only the UART decoder is read; copy the data bytes alone, and paste those",
            ));
        }
        let annotation = annotation(line).ok_or_else(|| line.is_not_from(Tool::Sigrok))?;
        if annotation.value == "Frame error" {
            return Err(line.fault(FRAME_ERROR));
        }
        if !annotation.row.to_ascii_lowercase().contains("bit") {
            rows.entry(annotation.row).or_default().push(annotation);
        }
    }
    let mut entries = Vec::new();
    for (row, annotations) in rows {
        let mut data = Vec::from_iter(annotations.iter().filter(|it| !it.is_framing()));
        // sigrok-cli names only the decoder, so that all its rows run together.
        if !row.contains(": ") {
            data = without_bits(&annotations, data)?;
            refuse_both_ways(text, &annotations, &data)?;
        }
        let port = traffic.port(row, Role::Serial);
        for Annotation { line, value, .. } in data {
            let words = numbers(text, *line, value.len(), Tool::Sigrok)?;
            entries.push(Entry { stamp: None, port, words });
        }
    }
    send(&entries, radix, traffic)
}

fn without_bits<'a, 't>(
    all: &[Annotation],
    mut values: Vec<&'t Annotation<'a>>,
) -> Parsed<Vec<&'t Annotation<'a>>> {
    // In hex a byte has two digits, so a lone digit is a bit.
    if values.iter().any(|it| it.proves_hex()) {
        values.retain(|it| !it.is_bit());
        return Ok(values);
    }
    if values.chunks(BITS_AND_BYTE).all(|frame| spelled_out(frame).is_some()) {
        return Ok(values.chunks(BITS_AND_BYTE).filter_map(spelled_out).collect());
    }
    let frames = all.iter().filter(|it| it.value == "Start bit").count();
    let has_bits = frames > 0 && values.len() > frames
        || values.windows(BITS_AND_BYTE).filter_map(spelled_out).any(|byte| !byte.is_bit());
    match values.iter().find(|it| it.is_bit()) {
        Some(bit) if has_bits => Err(bit.line.fault(BITS)),
        _ => Ok(values),
    }
}

/// The byte in `frame`, if the rest is its eight bits from the lowest.
fn spelled_out<'a, 't>(frame: &[&'t Annotation<'a>]) -> Option<&'t Annotation<'a>> {
    let spells = |bits: &[&Annotation], byte: &Annotation| {
        let code = bits.iter().rev().fold(0, |code, bit| code << 1 | u8::from(bit.value == "1"));
        let is_same = byte.value == code.to_string() || byte.value == format!("{code:02X}");
        bits.len() == 8 && bits.iter().all(|it| it.is_bit()) && is_same
    };
    match *frame {
        [ref bits @ .., byte] if spells(bits, byte) => Some(byte),
        [byte, ref bits @ ..] if spells(bits, byte) => Some(byte),
        _ => None,
    }
}

/// The signs are the pasted command, frames that overlap, and a byte where an answer would be.
fn refuse_both_ways(text: &str, all: &[Annotation], data: &[&Annotation]) -> Parsed<()> {
    let command = text.lines().find(|line| line.contains("sigrok-cli")).unwrap_or_default();
    let has = |word| command.contains(word);
    let names_one_row = has("uart=rx") && !has("tx-") && !has("tx_")
        || has("uart=tx") && !has("rx-") && !has("rx_");
    if names_one_row || has("rx=") != has("tx=") {
        return Ok(());
    }
    let by_command = data.first().filter(|_| has("rx=")).copied();
    let framing = Vec::from_iter(all.iter().filter(|it| it.is_framing()));
    let has_stops = framing.iter().any(|it| it.value == "Stop bit");
    let by_starts = framing
        .windows(2)
        .find(|pair| has_stops && pair.iter().all(|it| it.value == "Start bit"))
        .map(|pair| pair[1]);
    let by_samples = data.windows(2).find(|pair| pair[0].overlaps(pair[1])).map(|pair| pair[1]);
    let by_answer = data.windows(3).find(|three| is_answered(three)).map(|three| three[2]);
    match by_command.or(by_starts).or(by_samples).or(by_answer) {
        Some(sign) => Err(sign.line.fault(BOTH_WAYS)),
        None => Ok(()),
    }
}

/// Whether these are a query, and something other than the next command.
fn is_answered(three: &[&Annotation]) -> bool {
    let [prefix, opcode, next] = three else { return false };
    let radix = match prefix.value {
        "FE" => 16,
        "254" => 10,
        _ => return false,
    };
    let is_query = u8::from_str_radix(opcode.value, radix).is_ok_and(|it| QUERIES.contains(&it));
    is_query && next.value != prefix.value
}

impl Annotation<'_> {
    fn is_framing(&self) -> bool {
        ["Start bit", "Stop bit", "Parity bit"].contains(&self.value)
    }

    fn is_bit(&self) -> bool {
        matches!(self.value, "0" | "1")
    }

    fn proves_hex(&self) -> bool {
        matches!(self.value.as_bytes(), [b'0' | b'A'..=b'F', _] | [_, b'A'..=b'F'])
    }

    fn overlaps(&self, next: &Self) -> bool {
        let (Some(own), Some(next)) = (&self.samples, &next.samples) else { return false };
        own.start < next.end && next.start < own.end
    }
}

/// Such as `uart-1: FE` or `120-180 UART: RX data: FE`.
fn annotation(line: Line) -> Option<Annotation> {
    let rest =
        line.text.trim_start_matches(|it: char| it.is_ascii_digit() || it == '-' || it == ' ');
    let (row, value) = rest
        .rsplit_once(": ")
        .filter(|_| rest.starts_with("uart-") || rest.starts_with("UART:"))?;
    let numbers = line.text[..line.text.len() - rest.len()].trim().split_once('-');
    let samples = numbers.and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
    Some(Annotation { line, samples, row, value })
}
