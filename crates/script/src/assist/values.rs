//! Finding fields and values' names in lines that may be half typed.

use std::ops::Range;

use perigee_protocol::Source;
use perigee_readers::syntax::{Shape, Word};

use super::Highlight;
use crate::lex;

/// A quoted word, in stretches of text and of fields.
pub(super) fn highlight(word: &Word) -> Vec<(Range<usize>, Highlight)> {
    let mut stretches = Vec::new();
    let mut start = word.start;
    for field in fields(word) {
        stretches.push((start..field.start, Highlight::Text));
        start = field.end;
        stretches.push((field, Highlight::Argument));
    }
    stretches.push((start..word.span().end, Highlight::Text));
    stretches.retain(|(range, _)| !range.is_empty());
    stretches
}

/// Where in its line each field of a word is, with its braces. One that is left open takes the rest.
fn fields(word: &Word) -> Vec<Range<usize>> {
    let mut fields = Vec::new();
    let mut rest = if lex::is_template(word) { word.text } else { "" };
    while let Some(open) = rest.find('{') {
        rest = &rest[open..];
        if let Some(later) = rest.strip_prefix("{{") {
            rest = later;
            continue;
        }
        let start = word.span().end - rest.len();
        let length = rest.find('}').map_or(rest.len(), |close| close + 1);
        fields.push(start..start + length);
        rest = &rest[length..];
    }
    fields
}

/// If a value's name or a source goes at the end of `typed`: what there is of it, and the words that
/// could go there, each with its summary.
pub(super) fn choices<'a>(
    script: &'a str,
    typed: &'a str,
) -> Option<(&'a str, Vec<(&'a str, &'static str)>)> {
    let mut words = Vec::from_iter(lex::words(typed));
    let begun = words.pop_if(|word| word.span().end == typed.len());
    let takes_number = words.len() == 1
        && ["gauge", "medium-number", "large-number"].iter().any(|it| words[0].is(it));
    let fits = |is_text: &bool| !(*is_text && takes_number);
    let names = || {
        let declared = script.lines().filter_map(declared).filter(|(_, is_text)| fits(is_text));
        declared
            .map(|(name, is_text)| (name, if is_text { "A text." } else { "A number." }))
            .collect()
    };
    if let Some(word) = begun.as_ref().filter(|word| word.shape != Shape::Bare) {
        let field = fields(word).pop().filter(|field| field.end == typed.len())?;
        return Some((&typed[field.start + 1..], names()));
    }
    let begun = begun.map_or("", |word| word.text);
    if takes_number {
        return Some((begun, names()));
    }
    let (_, is_text) =
        declared(typed).filter(|_| words.len() > 3 && words[words.len() - 1].is("from"))?;
    let sources = Source::ALL.iter().filter(|source| source.is_text() == is_text);
    Some((begun, sources.map(|source| (source.name(), source.summary())).collect()))
}

/// The name that a `value` line declares, and whether it is of a text, which has no range.
pub(super) fn declared(line: &str) -> Option<(&str, bool)> {
    let name = lex::word_after("value", line)?;
    Some((name, lex::words(line).nth(2)?.is("=")))
}

#[cfg(test)]
mod tests {
    use perigee_protocol::Model;

    use crate::assist::{Highlight, complete_in, highlight};

    #[test]
    fn fields_stand_out_from_their_text_but_only_after_an_f() {
        for (line, expected) in [
            (r#"f"é{name:8} {{x}} {level}%""#, &["{name:8}", "{level}"][..]),
            (r#"f"{lev"#, &["{lev"]),
            (r#""{name}" # f"{name}""#, &[]),
        ] {
            let fields = highlight(line).into_iter().filter(|(_, it)| *it == Highlight::Argument);
            assert_eq!(Vec::from_iter(fields.map(|(range, _)| &line[range])), expected);
        }
    }

    #[test]
    fn names_and_sources_are_completed_where_they_fit() {
        let script = "value level 0..100 = 58\nvalue label = \"Pump\"";
        for (typed, expected) in [
            ("f\"a {", &["f\"a {level", "f\"a {label"][..]),
            ("f\"{level} {LA", &["f\"{level} {label"]),
            ("gauge ", &["gauge level"]),
            ("  large-number f\"{l", &["  large-number f\"{level"]),
            ("value x 0..9 = 1 from up", &["value x 0..9 = 1 from upload"]),
            ("value x = \"\" from up", &["value x = \"\" from uptime"]),
            ("f\"{{", &[]),
            ("\"{", &[]),
            ("f\"{level:", &[]),
            ("gauge level ", &[]),
        ] {
            let offered = complete_in(script, typed, Model::DEFAULT);
            let lines = offered.iter().map(|it| format!("{}{}", &typed[..it.start], it.text));
            assert_eq!(Vec::from_iter(lines), expected, "{typed}");
        }
    }
}
