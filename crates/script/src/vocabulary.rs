//! The words that can start a line.

use perigee_protocol::{Model, Spec};
use perigee_readers::syntax::Word;

/// A step or directive that is not a command of the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Hex,
    Wait,
    Press,
    Release,
    PowerCycle,
    Probe,
    I2cWrite,
    I2cRead,
    HostBaud,
    Format,
    Model,
    Screen,
    On,
    Show,
    End,
    Value,
    Gauge,
    MediumNumber,
    LargeNumber,
}

pub(crate) const KEYWORDS: [(&str, Keyword); 19] = [
    ("hex", Keyword::Hex),
    ("wait", Keyword::Wait),
    ("press", Keyword::Press),
    ("release", Keyword::Release),
    ("power-cycle", Keyword::PowerCycle),
    ("probe", Keyword::Probe),
    ("i2c-write", Keyword::I2cWrite),
    ("i2c-read", Keyword::I2cRead),
    ("host-baud", Keyword::HostBaud),
    ("format", Keyword::Format),
    ("model", Keyword::Model),
    ("screen", Keyword::Screen),
    ("on", Keyword::On),
    ("show", Keyword::Show),
    ("end", Keyword::End),
    ("value", Keyword::Value),
    ("gauge", Keyword::Gauge),
    ("medium-number", Keyword::MediumNumber),
    ("large-number", Keyword::LargeNumber),
];

pub(crate) fn keyword(word: &Word) -> Option<Keyword> {
    KEYWORDS.iter().find(|(name, _)| word.is(name)).map(|(_, keyword)| *keyword)
}

/// The command with the longest name that `words` start with, and how many words that name has.
pub(crate) fn command(words: &[Word]) -> Option<(&'static Spec, usize)> {
    let first = words.first()?.text;
    let mut found = None;
    for spec in Spec::all() {
        let Some((start, rest)) = spec.name.split_at_checked(first.len()) else { continue };
        if !start.eq_ignore_ascii_case(first) {
            continue;
        }
        match rest.strip_prefix(' ') {
            None if rest.is_empty() => found = Some((spec, 1)),
            Some(second) if words.get(1).is_some_and(|word| word.is(second)) => {
                return Some((spec, 2));
            }
            _ => {}
        }
    }
    found
}

/// The name that `words` were most likely meant to be.
#[cold]
pub(crate) fn nearest(words: &[Word], model: &Model) -> Option<&'static str> {
    let commands = Spec::on(model).map(|spec| spec.name);
    let keywords = KEYWORDS.iter().map(|&(name, _)| name);
    let mut nearest = None;
    let mut least_distance = usize::MAX;
    for name in commands.chain(keywords) {
        let word_count = if name.contains(' ') { 2 } else { 1 };
        let typed = spelling(words, word_count);
        let is_begun = typed.len() > 2 && name.as_bytes().starts_with(&typed);
        let distance = if is_begun { 1 } else { edit_distance(&typed, name.as_bytes()) };
        if distance <= 1 + typed.len() / 4 && distance < least_distance {
            nearest = Some(name);
            least_distance = distance;
        }
    }
    nearest
}

/// The first `count` words as a name would have them: in lower case, with a space between them.
fn spelling(words: &[Word], count: usize) -> Vec<u8> {
    let mut typed = Vec::new();
    for word in words.iter().take(count) {
        if !typed.is_empty() {
            typed.push(b' ');
        }
        typed.extend(word.text.bytes().take(MAX_NAME).map(|it| it.to_ascii_lowercase()));
    }
    typed
}

/// Longer than any name, a screen's too.
pub(crate) const MAX_NAME: usize = 33;

/// Levenshtein's distance.
pub(crate) fn edit_distance(typed: &[u8], name: &[u8]) -> usize {
    let mut row: [usize; MAX_NAME] = std::array::from_fn(|index| index);
    for (done, letter) in typed.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (index, other) in name.iter().enumerate() {
            let by_replacing = diagonal + usize::from(letter != other);
            let by_adding_or_dropping = row[index].min(row[index + 1]) + 1;
            let cost = by_replacing.min(by_adding_or_dropping);
            diagonal = std::mem::replace(&mut row[index + 1], cost);
        }
    }
    row[name.len()]
}
