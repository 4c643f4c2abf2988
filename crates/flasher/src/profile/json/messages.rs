//! The JSON library's errors, in the words of someone who is editing a profile.

use serde_json::error::Category;

use super::ProfileError;

const MAX_MESSAGE: usize = 500;

/// How each of the library's complaints about syntax starts, and what is wrong.
const SYNTAX: &[(&str, &str)] = &[
    ("expected `,` or `}`", "a comma or a closing } is missing before this"),
    ("expected `,` or `]`", "a comma or a closing ] is missing before this"),
    ("expected `:`", "a colon is missing after the key"),
    ("key must be", "a key in double quotes is missing here; a profile cannot hold comments"),
    ("trailing characters", "there is more after the profile's closing }"),
    ("trailing comma", "there is a comma with nothing after it"),
    (
        "invalid number",
        "this number is not plain digits; write it as in 9600, with no zero in front",
    ),
    ("number out of range", "this number is too large"),
    ("control character", "a closing quote is missing, or the text holds a tab or a line break"),
    ("invalid escape", "a backslash in text must be written twice"),
    ("expected", "a value must be a decimal number, true, false, text in double quotes, or a list"),
];

/// What the library calls each kind of value that it wanted.
const WANTED: &[(&str, &str)] = &[
    ("u8", "a whole number from 0 to 255"),
    ("u16", "a whole number from 0 to 65535"),
    ("u32", "a whole number, such as 9600"),
    ("a boolean", "true or false"),
    ("a string", "text in double quotes"),
    ("a sequence", "a list in [ ]"),
    ("an array of length 3", "a list of 3 numbers"),
    ("an array of length 8", "a list of 8 numbers"),
    ("struct Startup", r#"like { "rows": ["text"] }"#),
    ("struct Keymap", r#"like { "down": [65], "up": [97] }"#),
    ("struct StoredGlyph", r#"like { "bank": 0, "slot": 0, "rows": [0, 0, 0, 0, 0, 0, 0, 0] }"#),
];

pub(super) fn explained(error: &serde_json::Error, json: &str) -> ProfileError {
    let full = error.to_string();
    let complaint = full.rsplit_once(" at line ").map_or(&*full, |(complaint, _)| complaint);
    let earlier: usize =
        json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let before = json.get(..earlier + error.column()).unwrap_or_default();
    let message = match error.classify() {
        Category::Eof => "the file ends too soon; a closing quote, ] or } is missing".into(),
        Category::Data => about_value(complaint, last_key(before)),
        // This is also how it tells of a list of fixed length that goes on.
        _ if complaint.starts_with("trailing")
            && before.matches('[').count() > before.matches(']').count() =>
        {
            format!("`{}` has too many numbers", last_key(before))
        }
        _ => translated(SYNTAX, complaint).unwrap_or("this is not JSON").into(),
    };
    ProfileError { line: error.line().max(1), message: message.chars().take(MAX_MESSAGE).collect() }
}

fn about_value(complaint: &str, key: &str) -> String {
    let (what, wanted) = complaint.rsplit_once(", expected ").unwrap_or((complaint, ""));
    let wanted = translated(WANTED, wanted).unwrap_or(wanted);
    let after = |start: &str| what.strip_prefix(start);
    if let Some(name) = after("unknown field ") {
        format!("unknown key {name}; use {wanted}")
    } else if let Some(version) = after("unknown variant `perigee-profile/") {
        format!("a later Perigee may read `perigee-profile/{version}; this one reads {wanted}")
    } else if what == "missing field `format`" {
        r#"missing "format": "perigee-profile/1""#.into()
    } else if let Some(name) = after("missing field ") {
        format!("the key {name} is missing")
    } else if let Some(name) = after("duplicate field ") {
        format!("the key {name} is given twice")
    } else if let Some(length) = after("invalid length ") {
        format!("`{key}` must be {wanted}, not a list of {length}")
    } else {
        format!("`{key}` must be {wanted}, not {}", given(what))
    }
}

/// The value in a complaint such as ``invalid type: floating point `9.6` ``.
fn given(complaint: &str) -> &str {
    match complaint.find(['`', '"']) {
        Some(start) => complaint[start..].trim_matches('`'),
        None if complaint.ends_with("sequence") => "a list",
        None if complaint.ends_with("map") => "keys in { }",
        None => "null",
    }
}

fn translated(table: &[(&str, &'static str)], words: &str) -> Option<&'static str> {
    table.iter().find(|(start, _)| words.starts_with(start)).map(|(_, plain)| *plain)
}

fn last_key(json: &str) -> &str {
    json.rsplit_once("\":").and_then(|(before, _)| before.rsplit('"').next()).unwrap_or_default()
}
