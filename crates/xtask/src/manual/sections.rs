//! A page cut at its headings, for its outline and for the search.

use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};
use serde_json::{Value, json};

pub(super) struct Section {
    level: HeadingLevel,
    pub(super) heading: String,
    pub(super) anchor: String,
    text: String,
}

impl Section {
    pub(super) fn is_main(&self) -> bool {
        self.level == HeadingLevel::H2
    }

    /// A `Section` of `web/js/manual/search.js`.
    pub(super) fn for_search(&self, address: &str, page: &str) -> Value {
        let Self { heading, anchor, text, .. } = self;
        json!({ "id": format!("{address}#{anchor}"), "page": page, "heading": heading, "text": text })
    }
}

pub(super) fn of(events: &[Event]) -> Vec<Section> {
    let parts = events.chunk_by(|_, next| !matches!(next, Event::Start(Tag::Heading { .. })));
    parts.filter_map(section).collect()
}

fn section(events: &[Event]) -> Option<Section> {
    let Event::Start(Tag::Heading { level, .. }) = *events.first()? else { return None };
    let heading = heading(events);
    let text = words(events.iter().skip_while(|it| !ends_heading(it)));
    Some(Section { level, anchor: anchor(&heading), heading, text })
}

/// The words of the heading that these events start with.
pub(super) fn heading(events: &[Event]) -> String {
    words(events.iter().take_while(|it| !ends_heading(it)))
}

/// The id that GitHub gives a heading.
pub(super) fn anchor(heading: &str) -> String {
    let joined = heading.to_lowercase().replace(' ', "-");
    joined.chars().filter(|&it| it.is_alphanumeric() || it == '-').collect()
}

fn ends_heading(event: &Event) -> bool {
    matches!(event, Event::End(TagEnd::Heading(_)))
}

fn words<'a>(events: impl Iterator<Item = &'a Event<'a>>) -> String {
    let text = String::from_iter(events.map(|event| match event {
        Event::Text(words) | Event::Code(words) => words.as_ref(),
        Event::End(TagEnd::Link | TagEnd::Strong | TagEnd::Emphasis) => "",
        Event::End(_) | Event::SoftBreak | Event::HardBreak => " ",
        _ => "",
    }));
    Vec::from_iter(text.split_whitespace()).join(" ")
}
