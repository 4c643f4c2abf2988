//! Lines of numbers after a time or a label: serial monitors, sigrok and PulseView.

use std::time::Duration;

use super::{Line, Tool, lines, time};
use crate::{
    Radix, literals,
    syntax::{Parsed, Shape, Word},
    tokens::{is_number, tokens},
    traffic::{Port, Role, Traffic},
};

const SENT: [&str; 9] = ["tx", "sent", "send", "write", "out", ">>>", ">>", ">", "->"];
const RECEIVED: [&str; 9] = ["rx", "received", "recv", "read", "in", "<<<", "<<", "<", "<-"];

struct Entry<'a> {
    stamp: Option<Duration>,
    port: Port,
    words: Vec<Word<'a>>,
}

pub(super) fn is_line(line: &str) -> bool {
    let (stamp, direction, rest) = split(line);
    stamp.is_some() && !rest.is_empty()
        || direction.is_some()
            && rest.starts_with(|it: char| it.is_ascii_hexdigit())
            && !line.starts_with("read ")
}

pub(super) fn read(text: &str, radix: Option<Radix>, traffic: &mut Traffic) -> Parsed<()> {
    let (sent, received) =
        (traffic.port("", Role::Serial), traffic.port("what was received", Role::Console));
    let (mut entries, mut port) = (Vec::new(), sent);
    for line in lines(text) {
        let (stamp, direction, rest) = split(line.text);
        port = match (direction, stamp) {
            (Some(Direction::Received), _) => received,
            // The line before it goes on.
            (None, None) => port,
            _ => sent,
        };
        match numbers(text, line, rest.len(), Tool::Monitor) {
            Err(fault) if port == received => traffic.spoil(port, fault),
            words => entries.push(Entry { stamp, port, words: words? }),
        }
    }
    send(&entries, radix, traffic)
}

pub(super) fn is_sigrok_line(line: &str) -> bool {
    annotation(line).is_some() || line.contains("i2c-1: ")
}

pub(super) fn read_sigrok(text: &str, radix: Option<Radix>, traffic: &mut Traffic) -> Parsed<()> {
    let has_bits = text.contains("Start bit");
    let mut entries = Vec::new();
    for line in lines(text) {
        if line.text.contains("i2c-1: ") {
            return Err(line.fault(
                &"only the UART decoder is read; copy the data bytes alone, and paste those",
            ));
        }
        let (row, value) = annotation(line.text).ok_or_else(|| line.is_not_from(Tool::Sigrok))?;
        if value == "Frame error" {
            return Err(line.fault(&"a frame error means that the host sends at another rate than the decoder's; measure the shortest pulse, and set both it and the display to that rate"));
        }
        let is_frame = ["Start bit", "Stop bit", "Parity bit"].contains(&value)
            || has_bits && matches!(value, "0" | "1");
        if !is_frame && !row.to_ascii_lowercase().contains("bits") {
            let port = traffic.port(row, Role::Serial);
            entries.push(Entry {
                stamp: None,
                port,
                words: numbers(text, line, value.len(), Tool::Sigrok)?,
            });
        }
    }
    send(&entries, radix, traffic)
}

/// The row and the value in `uart-1: FE` or `120-180 UART: RX data: FE`.
fn annotation(line: &str) -> Option<(&str, &str)> {
    let rest = line.trim_start_matches(|it: char| it.is_ascii_digit() || it == '-' || it == ' ');
    rest.rsplit_once(": ").filter(|_| rest.starts_with("uart-") || rest.starts_with("UART:"))
}

enum Direction {
    Sent,
    Received,
}

/// The time, the direction and the rest. The Arduino monitor's arrow counts as sent.
fn split(line: &str) -> (Option<Duration>, Option<Direction>, &str) {
    let (mut stamp, mut direction, mut rest) = (None, None, line);
    while let Some((field, later)) = rest.split_once([' ', '\t']) {
        let word = field.trim_matches(['[', ']', '(', ')', ':']).to_ascii_lowercase();
        let is_date = word.len() == 10 && word.matches(['-', '/']).count() == 2;
        // Three pairs with nothing to set them apart could be bytes.
        let is_clock = word.matches(':').count() == 2
            && (word.contains('.') || word != field || !later.trim_start().contains(':'))
            || word.contains('.') && field.ends_with(']');
        match word.rsplit('t').next().and_then(time) {
            Some(clock) if is_clock && stamp.is_none() => stamp = Some(clock),
            _ if SENT.contains(&&*word) => direction = direction.or(Some(Direction::Sent)),
            _ if RECEIVED.contains(&&*word) => direction = Some(Direction::Received),
            _ if is_date && stamp.is_none() || word.is_empty() => {}
            _ => break,
        }
        rest = later;
    }
    (stamp, direction, rest)
}

/// The last `length` bytes of a line, which must be numbers and nothing else.
fn numbers<'a>(text: &'a str, line: Line, length: usize, tool: Tool) -> Parsed<Vec<Word<'a>>> {
    let start = line.start + line.text.len() - length;
    let rest = &text[start..start + length];
    let words = Vec::from_iter(tokens(rest).map(|word| Word { start: start + word.start, ..word }));
    let is_plain = rest.bytes().all(|it| it.is_ascii_alphanumeric() || b" \t,-".contains(&it));
    let is_one_long_number = |word: &&Word| {
        word.text.starts_with("FFFFFF") && word.text.len() == 8
            || word.text.len() > 3 && word.text.bytes().all(|it| it.is_ascii_digit())
    };
    if let Some(word) = words.iter().find(is_one_long_number) {
        return Err(word.fault(&"this could be hex, binary, a number with a sign or several run together; print each as an unsigned byte in hex, with a space after it"));
    }
    match is_plain
        && words.iter().all(|word| word.shape == Shape::Bare && (is_number(word) || word.is("b")))
    {
        true => Ok(words),
        false => Err(line.fault(&format_args!(
            "this is not only numbers, and text cannot show every byte; set {} to show hex",
            tool.name()
        ))),
    }
}

fn send(entries: &[Entry], radix: Option<Radix>, traffic: &mut Traffic) -> Parsed<()> {
    let all = Vec::from_iter(entries.iter().flat_map(|entry| entry.words.iter().copied()));
    let radix = literals::settle_radix(radix, &all, "")?;
    for Entry { stamp, port, words } in entries {
        for word in words {
            stamp.iter().for_each(|&stamp| traffic.reach(stamp, word.start));
            traffic.send(*port, literals::bytes_of(word, radix)?, word.start);
        }
    }
    Ok(())
}
