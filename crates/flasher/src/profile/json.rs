//! Profiles as files, forgiving what editors and word processors do to JSON.

use std::fmt;

use perigee_protocol::Model;

use super::Profile;

const MAX_BYTES: usize = 1 << 20;
const MAX_MESSAGE: usize = 500;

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
        let json = tidied(text);
        if !json.trim_start().starts_with('{') {
            return Err(ProfileError {
                line: 1,
                message: "a profile is JSON that starts with {; this is some other file".into(),
            });
        }
        let profile: Self =
            serde_json::from_str(&json).map_err(|error| explained(&error, &json))?;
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
        let (mut members, mut depth) = (vec![String::new()], 0);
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

/// Whole strings, and single characters between them. A curly quote can open and close a string.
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

/// Straight quotes, plain spaces, and keys and literals in lower case. Lines stay where they are.
fn tidied(text: &str) -> String {
    let mut json = String::new();
    let mut at = 0;
    for piece in pieces(text) {
        at += piece.len();
        match piece.strip_prefix(is_quote).and_then(|rest| rest.strip_suffix(is_quote)) {
            Some(key) if text[at..].trim_start().starts_with(':') => {
                json.extend(["\"", &key.trim().to_ascii_lowercase(), "\""])
            }
            Some(value) => json.extend(["\"", value, "\""]),
            None if piece != "\n"
                && piece.chars().all(|it| it.is_whitespace() || it == '\u{FEFF}') =>
            {
                json.push(' ')
            }
            None => json.push_str(&piece.to_ascii_lowercase()),
        }
    }
    json
}

fn explained(error: &serde_json::Error, json: &str) -> ProfileError {
    let full = error.to_string();
    let mut message =
        full.rsplit_once(" at line ").map_or(&*full, |(message, _)| message).to_owned();
    for (jargon, plain) in [
        ("unknown field", "unknown key"),
        ("unknown variant `perigee-profile/", "a later Perigee may read `perigee-profile/"),
        ("unknown variant", "unknown word"),
        ("missing field `format`", r#"missing "format": "perigee-profile/1""#),
        (" field ", " key "),
        ("expected u8", "expected a whole number from 0 to 255"),
        ("expected u16", "expected a whole number from 0 to 65535"),
        ("expected u32", "expected a whole number"),
        ("EOF", "the file ends"),
    ] {
        message = message.replace(jargon, plain);
    }
    let read: usize =
        json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let key = json
        .get(..read + error.column())
        .and_then(|before| before.rsplit_once("\":")?.0.rsplit('"').next());
    if let Some(key) =
        key.filter(|_| message.starts_with("invalid") || message.starts_with("unknown word"))
    {
        message = format!("`{key}`: {message}");
    }
    ProfileError { line: error.line().max(1), message: message.chars().take(MAX_MESSAGE).collect() }
}

impl fmt::Display for ProfileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for ProfileError {}
