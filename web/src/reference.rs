//! The reference: every command, the manuals' conflicts, and each model's hardware.

mod command;
mod hardware;
mod panel;
mod values;

use perigee_protocol::{Hex, Model, PREFIX, Spec};

pub(crate) use panel::Panel;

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
        let words = format!(
            "{} {} {hex} {decimal} {:#04x}",
            spec.name,
            spec.summary(model),
            spec.opcode[0]
        );
        self.is_in(&words)
    }

    fn finds_line(&self, line: &values::Line) -> bool {
        self.is_in(&format!("{} {} {}", line.name, line.summary, line.details))
    }

    fn is_in(&self, words: &str) -> bool {
        words.to_ascii_lowercase().contains(&self.search.trim().to_ascii_lowercase())
    }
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
    fn a_command_is_found_by_the_summary_that_is_shown() {
        let reference = Reference { search: "splash".into() };
        let finds = |model| reference.finds(perigee_protocol::Id::SaveStartup.spec(), model);
        assert!(finds(Model::named("Adafruit-16x2").unwrap()) && !finds(Model::DEFAULT));
    }
}
