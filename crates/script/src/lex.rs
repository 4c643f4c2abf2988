//! Splits a line into words. It never fails, so that half-typed lines can be highlighted.

use perigee_readers::syntax::{Shape, Word, quoted};

/// Unlike `str::lines`, which brings a text searcher into the embed, this leaves any CR in place.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (line, later) = text.split_at(text.bytes().take_while(|&it| it != b'\n').count());
        let is_last = text.is_empty();
        text = later.get(1..).unwrap_or_default();
        (!is_last).then_some(line)
    })
}

pub(crate) fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_separator);
        let start = line.len() - rest.len();
        let (length, shape) = match rest.chars().next()? {
            '#' => (rest.len(), Shape::Comment),
            _ => quoted(rest).or_else(|| template(rest)).unwrap_or_else(|| {
                let ends_word = |it| is_separator(it) || it == '#' || it == '"';
                (rest.find(ends_word).unwrap_or(rest.len()), Shape::Bare)
            }),
        };
        let (text, later) = rest.split_at(length);
        rest = later;
        Some(Word { text, start, shape })
    })
}

/// Quoted text with an `f` before it, which is one word.
fn template(text: &str) -> Option<(usize, Shape<'_>)> {
    let (length, shape) = quoted(text.strip_prefix(['f', 'F'])?)?;
    Some((1 + length, shape))
}

/// Whether braces in it are fields.
pub(crate) fn is_template(word: &Word) -> bool {
    word.shape != Shape::Bare && word.text.starts_with(['f', 'F'])
}

/// The second word of a line whose first is `keyword`.
pub(crate) fn word_after<'a>(keyword: &str, line: &'a str) -> Option<&'a str> {
    let mut words = words(line);
    if words.next()?.is(keyword) { Some(words.next()?.text) } else { None }
}

fn is_separator(character: char) -> bool {
    matches!(character, ',' | ' ' | '\t'..='\r')
        || matches!(
            character,
            '\u{A0}' | '\u{2000}'..='\u{200B}' | '\u{202F}' | '\u{3000}' | '\u{FEFF}'
        )
}
