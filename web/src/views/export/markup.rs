//! The script as markup for someone else's page.

use perigee_browser::page;
use perigee_render::Layout;
use perigee_script::{Listing, link::Link};

use crate::state::State;

/// The draft as a script that is known to run, since the embed reads nothing else.
fn embedded(state: &State) -> Link {
    let (work, mut link) = (&state.work, state.work.draft.clone());
    if !work.is_script() || !work.errors.is_empty() {
        (link.script, link.radix) = (Listing::of(&work.steps, link.model), None);
    }
    link
}

pub(super) fn snippet(state: &State) -> String {
    let Link { model, glass, script, .. } = embedded(state);
    let playing: String = playback_attributes(state).flat_map(|name| [" ", name]).collect();
    // A blank line would end the HTML block in a Markdown page.
    let lines: String = script
        .lines()
        .filter(|line| !line.trim().is_empty())
        .flat_map(|line| ["  ", line, "\n"])
        .collect();
    format!(
        "<script type=\"module\" src=\"{}\"></script>\n<perigee-display model=\"{}\" colour=\"{}\" bezel{playing}>\n{}</perigee-display>",
        escaped(&page::address_of("embed/perigee.js")),
        model.name,
        glass.code(),
        escaped(&lines),
    )
}

pub(super) fn iframe(state: &State) -> String {
    let link = embedded(state);
    let (width, height) = Layout::proportions(link.model);
    let playing: String = playback_attributes(state).flat_map(|name| [name, "&"]).collect();
    let address = escaped(&page::address_of(&format!("embed/frame.html#{playing}{link}")));
    format!(
        "<iframe src=\"{address}\" title=\"{} display\" width=\"480\" height=\"{}\"></iframe>",
        link.model,
        480 * height / width + 40
    )
}

fn playback_attributes(state: &State) -> impl Iterator<Item = &'static str> {
    let count = if state.work.stage.has_waits() { 1 + usize::from(state.work.looping) } else { 0 };
    ["autoplay", "loop"].into_iter().take(count)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
