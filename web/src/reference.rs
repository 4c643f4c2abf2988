//! The reference: every command, the manuals' conflicts, and each model's hardware.

mod command;
mod hardware;
mod panel;
mod values;

use perigee_protocol::{Hex, Model, PREFIX, Spec};

pub(crate) use panel::Panel;

/// A part of an entry's name, and what the manuals and other libraries call it.
const OTHER_WORDS: [(&str, &str); 21] = [
    ("glyph", "custom character icon symbol sprite cgram createchar define"),
    ("bank", "custom character"),
    ("goto", "set cursor position locate setcursor"),
    ("home", "cursor position"),
    ("clear", "erase screen"),
    ("hbar", "horizontal progress bar graph bargraph meter"),
    ("vbar", "vertical bar graph bargraph meter"),
    ("gauge", "horizontal progress bar graph bargraph meter"),
    ("large", "big digit number font"),
    ("medium", "big digit number font"),
    ("startup", "splash boot logo welcome"),
    ("backlight", "display on off"),
    ("brightness", "dim"),
    ("colour", "color rgb"),
    ("gpo", "general purpose output led relay pin gpio"),
    ("key", "keypad button"),
    ("poll", "read keypad button press"),
    ("block", "blink cursor"),
    ("scroll", "autoscroll"),
    ("baud", "serial speed rate"),
    ("value", "variable sensor clock time"),
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reference {
    search: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Search(String),
}

impl Reference {
    pub(crate) fn reduce(&mut self, action: Action) {
        let Action::Search(search) = action;
        self.search = search;
    }

    /// Whether the search is in the command's name, its summary or its bytes.
    fn finds(&self, spec: &Spec, model: &Model) -> bool {
        let [hex, decimal, _] = notations(spec);
        let bytes = format!("{hex} {decimal} {:#04x}", spec.opcode[0]);
        let has_bytes =
            bytes.to_ascii_lowercase().contains(&self.search.trim().to_ascii_lowercase());
        has_bytes || self.is_in(spec.name, spec.summary(model))
    }

    fn finds_line(&self, line: &values::Line) -> bool {
        self.is_in(line.name, &format!("{} {}", line.summary, line.details))
    }

    /// Every word of the search must begin one of the entry's, in any order. A plural will do.
    fn is_in(&self, name: &str, description: &str) -> bool {
        let mut text = format!("{name} {description}").to_lowercase();
        for (_, others) in OTHER_WORDS.iter().filter(|(own, _)| name.contains(own)) {
            text.extend([" ", others]);
        }
        let is_found = |sought: &str| {
            let sought = sought.strip_suffix('s').filter(|it| it.len() > 2).unwrap_or(sought);
            words(&text).any(|word| word.starts_with(sought))
        };
        words(&self.search.to_lowercase()).all(is_found)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// The fixed bytes in hex, in decimal, and as the manuals' ASCII.
fn notations(spec: &Spec) -> [String; 3] {
    let bytes = [&[PREFIX], spec.opcode].concat();
    let each = |show: fn(&u8) -> String| bytes.iter().map(show).collect::<Vec<_>>().join(" ");
    let ascii = |&byte: &u8| {
        if byte.is_ascii_graphic() { format!("\"{}\"", char::from(byte)) } else { byte.to_string() }
    };
    [Hex(&bytes).to_string(), each(u8::to_string), each(ascii)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_is_found_by_its_name_or_its_bytes_in_any_notation() {
        for search in ["LARGE-DIGIT ", "fe 23", "254 35", "0x23"] {
            let mut reference = Reference::default();
            reference.reduce(Action::Search(search.into()));
            let found = Vec::from_iter(
                Spec::all()
                    .iter()
                    .filter(|it| reference.finds(it, Model::DEFAULT))
                    .map(|it| it.name),
            );
            assert!(found.contains(&"large-digit") && found.len() <= 2, "{search}: {found:?}");
        }
    }

    #[test]
    fn a_command_is_found_by_what_people_call_it() {
        for (search, name) in [
            ("Custom characters", "glyph"),
            ("cursor position", "goto"),
            ("position cursor", "goto"),
            ("progress bar", "hbar"),
            ("big numbers", "large-digit"),
            ("splash screen", "save startup"),
            ("led", "gpo on"),
        ] {
            let reference = Reference { search: search.into() };
            let found = Spec::all().iter().filter(|it| reference.finds(it, Model::DEFAULT));
            let found = Vec::from_iter(found.map(|it| it.name));
            assert!(found.contains(&name) && found.len() <= 6, "{search}: {found:?}");
        }
    }

    #[test]
    fn a_command_is_found_by_the_summary_that_is_shown() {
        let reference = Reference { search: "for a second".into() };
        let finds = |model| reference.finds(perigee_protocol::Id::SaveStartup.spec(), model);
        assert!(finds(Model::named("Adafruit-16x2").unwrap()) && !finds(Model::DEFAULT));
    }
}
