//! The script as markup for someone else's page. `site` is the app's own address, up to its last `/`.

use perigee_render::{Layout, Playback};
use perigee_script::link::Link;

pub(super) fn element(
    Link { model, glass, script, .. }: &Link,
    playback: Option<Playback>,
    site: &str,
) -> String {
    let playing: String = playback_attributes(playback).flat_map(|name| [" ", name]).collect();
    // A blank line would end the HTML block in a Markdown page.
    let lines = script.lines().filter(|line| !line.trim().is_empty());
    format!(
        "<script type=\"module\" src=\"{}embed/perigee.js\"></script>\n<perigee-display model=\"{}\" colour=\"{}\" bezel{playing}>\n{}</perigee-display>",
        escaped(site),
        model.name,
        glass.code(),
        escaped(&String::from_iter(lines.flat_map(|line| ["  ", line, "\n"]))),
    )
}

pub(super) fn iframe(link: &Link, playback: Option<Playback>, site: &str) -> String {
    let (width, height) = Layout::proportions(link.model);
    let playing: String = playback_attributes(playback).flat_map(|name| [name, "&"]).collect();
    format!(
        "<iframe src=\"{}\" title=\"{} display\" width=\"480\" height=\"{}\"></iframe>",
        escaped(&format!("{site}embed/frame.html#{playing}{link}")),
        link.model,
        480 * height / width + 40
    )
}

fn playback_attributes(playback: Option<Playback>) -> impl Iterator<Item = &'static str> {
    playback.into_iter().flat_map(|it| ["autoplay"].into_iter().chain(it.looping.then_some("loop")))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
