//! Profiles as files, forgiving what editors and word processors do to JSON.

mod messages;

use std::fmt;

use perigee_protocol::Model;

use super::Profile;

const MAX_BYTES: usize = 1 << 20;
/// Under any other key, a number in quotes is that number.
const TEXT_KEYS: [&str; 4] = ["format", "model", "customer_data", "startup"];

/// Why a profile cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProfileError {
    pub line: usize,
    pub message: String,
}

impl Profile {
    pub fn from_json(text: &str) -> Result<Self, ProfileError> {
        if text.len() > MAX_BYTES {
            return Err(ProfileError {
                line: 1,
                message: "a profile is at most 1 MB; this is some other file".into(),
            });
        }
        let json = tidied(&unfenced(text));
        if !json.trim_start().starts_with('{') {
            return Err(ProfileError {
                line: 1,
                message: "a profile is JSON that starts with {; this is some other file".into(),
            });
        }
        let profile: Self =
            serde_json::from_str(&json).map_err(|error| messages::explained(&error, &json))?;
        match (&profile.model, profile.known_model()) {
            (Some(_), None) => Err(ProfileError {
                line: json.lines().position(|line| line.contains("\"model\"")).unwrap_or(0) + 1,
                message: Model::all()
                    .iter()
                    .fold("unknown model; use one of".into(), |all, it| all + " " + it.name),
            }),
            (_, model) => Ok(Self { model: model.map(|it| it.name.into()), ..profile }),
        }
    }

    /// The settings that are present, one to a line.
    pub fn to_json(&self) -> String {
        // Strings and whole numbers always serialise.
        let json = serde_json::to_string(self).unwrap_or_default();
        let mut members = vec![String::new()];
        let mut depth = 0;
        for piece in pieces(&json) {
            depth += i32::from(matches!(piece, "{" | "[")) - i32::from(matches!(piece, "}" | "]"));
            match (piece, depth, members.last_mut()) {
                (",", 1, _) => members.push(String::new()),
                ("{", 1, _) | ("}", 0, _) | (.., None) => {}
                ("," | ":", _, Some(member)) => member.extend([piece, " "]),
                (.., Some(member)) => member.push_str(piece),
            }
        }
        members.retain(|member| !member.ends_with(": null"));
        format!("{{\n  {}\n}}\n", members.join(",\n  "))
    }
}

/// Whole strings and numbers, and single characters between them. A curly quote can open and close a string.
fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut characters = rest.char_indices();
        let (_, first) = characters.next()?;
        let mut escaped = false;
        let closing = is_quote(first).then(|| {
            characters.find(|&(_, it)| {
                let closes = !escaped && (it == '"' || first != '"' && is_quote(it));
                escaped = !escaped && it == '\\';
                closes
            })
        });
        let length = match closing {
            None if first.is_ascii_digit() => {
                rest.find(|it: char| !it.is_ascii_alphanumeric() && it != '.').unwrap_or(rest.len())
            }
            None => first.len_utf8(),
            Some(closing) => closing.map_or(rest.len(), |(index, quote)| index + quote.len_utf8()),
        };
        let (piece, later) = rest.split_at(length);
        rest = later;
        Some(piece)
    })
}

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}

/// Blanks the lines of a Markdown fence around the text.
fn unfenced(text: &str) -> String {
    let is_fence = |line: &str| {
        ["```", "~~~"].iter().any(|it| line.trim_start_matches([' ', '\u{FEFF}']).starts_with(it))
    };
    text.split('\n')
        .map(|line| if is_fence(line) { "" } else { line })
        .collect::<Vec<_>>()
        .join("\n")
}

/// Straight quotes, plain spaces and numbers, no trailing commas, and keys and literals in lower
/// case. Lines stay where they are.
fn tidied(text: &str) -> String {
    let mut json = String::new();
    let mut at = 0;
    let mut depth = 0;
    let mut holds_text = false;
    for piece in pieces(text) {
        at += piece.len();
        depth += i32::from(matches!(piece, "{" | "[")) - i32::from(matches!(piece, "}" | "]"));
        let is_before = |marks: &[char]| text[at..].trim_start().starts_with(marks);
        match piece.strip_prefix(is_quote).and_then(|rest| rest.strip_suffix(is_quote)) {
            Some(key) if is_before(&[':']) => {
                let key = key.trim().to_ascii_lowercase();
                holds_text = if depth == 1 { TEXT_KEYS.contains(&&*key) } else { holds_text };
                json.extend(["\"", &key, "\""]);
            }
            Some(value) => match whole_number(value.trim()).filter(|_| !holds_text) {
                Some(digits) => json.push_str(digits),
                None => json.extend(["\"", value, "\""]),
            },
            None if piece == ","
                && is_before(&['}', ']'])
                && !json.trim_end().ends_with(['[', '{', ',']) => {}
            None if piece != "\n"
                && piece.chars().all(|it| it.is_whitespace() || it == '\u{FEFF}') =>
            {
                json.push(' ')
            }
            None => json.push_str(&whole_number(piece).unwrap_or(piece).to_ascii_lowercase()),
        }
    }
    json
}

/// The digits of `9600` or `9600.0`. Three zeros may be thousands, as in `115.000`, so they are not dropped.
fn whole_number(text: &str) -> Option<&str> {
    let (digits, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let is_whole = matches!(fraction.len(), 1 | 2 | 4..) && fraction.bytes().all(|it| it == b'0');
    (is_whole && !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit()))
        .then_some(digits)
}

impl fmt::Display for ProfileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for ProfileError {}
