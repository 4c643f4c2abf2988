//! Lines of numbers after a time or a label, as serial monitors print them.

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

/// One line's numbers, which wait until the whole log has settled their radix.
pub(super) struct Entry<'a> {
    pub(super) stamp: Option<Duration>,
    pub(super) port: Port,
    pub(super) words: Vec<Word<'a>>,
}

pub(super) fn is_line(line: &str) -> bool {
    let (stamp, direction, rest) = split(line);
    let is_stamped = stamp.is_some() && !rest.is_empty();
    let is_labelled = direction.is_some() && rest.starts_with(|it: char| it.is_ascii_hexdigit());
    // `read` is a command of scripts too.
    is_stamped || is_labelled && !line.starts_with("read ")
}

pub(super) fn read(text: &str, radix: Option<Radix>, traffic: &mut Traffic) -> Parsed<()> {
    let sent = traffic.port("", Role::Serial);
    let received = traffic.port("what was received", Role::Console);
    let mut entries = Vec::new();
    let mut port = sent;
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

enum Direction {
    Sent,
    Received,
}

/// The time, the direction and the rest. The Arduino monitor's arrow counts as sent.
fn split(line: &str) -> (Option<Duration>, Option<Direction>, &str) {
    let mut stamp = None;
    let mut direction = None;
    let mut rest = line;
    while let Some((field, later)) = rest.split_once([' ', '\t']) {
        let word = field.trim_matches(['[', ']', '(', ')', ':']).to_ascii_lowercase();
        let is_date = word.len() == 10 && word.matches(['-', '/']).count() == 2;
        let has_fraction = word.contains('.');
        // Three pairs with nothing to set them apart could be bytes.
        let is_set_apart = has_fraction || word != field || !later.trim_start().contains(':');
        let is_time_of_day = word.matches(':').count() == 2 && is_set_apart;
        let is_clock = is_time_of_day || has_fraction && field.ends_with(']');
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
pub(super) fn numbers<'a>(
    text: &'a str,
    line: Line,
    length: usize,
    tool: Tool,
) -> Parsed<Vec<Word<'a>>> {
    let start = line.start + line.text.len() - length;
    let rest = &text[start..start + length];
    let words = Vec::from_iter(tokens(rest).map(|word| Word { start: start + word.start, ..word }));
    let is_plain = rest.bytes().all(|it| it.is_ascii_alphanumeric() || b" \t,-".contains(&it));
    let is_one_long_number = |word: &&Word| {
        word.text.starts_with("FFFFFF") && word.text.len() == 8
            || word.text.len() > 3 && word.text.bytes().all(|it| it.is_ascii_digit())
    };
    if let Some(word) = words.iter().find(is_one_long_number) {
        return Err(word.fault("this could be hex, binary, a number with a sign or several run together; print each as an unsigned byte in hex, with a space after it"));
    }
    let is_byte = |word: &Word| word.shape == Shape::Bare && (is_number(word) || word.is("b"));
    if !is_plain || !words.iter().all(is_byte) {
        return Err(line.fault(format_args!(
            "this is not only numbers, and text cannot show every byte; set {} to show hex",
            tool.name()
        )));
    }
    Ok(words)
}

pub(super) fn send(entries: &[Entry], radix: Option<Radix>, traffic: &mut Traffic) -> Parsed<()> {
    let all = Vec::from_iter(entries.iter().flat_map(|entry| entry.words.iter().copied()));
    let radix = literals::settle_radix(radix, &all, "")?;
    for Entry { stamp, port, words } in entries {
        for word in words {
            if let Some(stamp) = *stamp {
                traffic.reach(stamp, word.start);
            }
            traffic.send(*port, literals::bytes_of(word, radix)?, word.start);
        }
    }
    Ok(())
}
