//! A display as a self-contained SVG picture, still or animated. At its natural size every dot is
//! a whole number of pixels. It is one line long, so that Markdown leaves it alone.

mod dots;
mod film;
mod plates;

use std::fmt::Write;

use perigee_emulator::{Display, Steps};
use perigee_protocol::Glass;

use crate::face::Trim;
use dots::Dots;
pub use film::TooManyFrames;
use film::{Film, Frame};
use plates::Plates;

/// Stands for what makes a picture's ids its own, among other pictures in a page.
const ID_PREFIX: char = '\u{1}';

/// How a picture looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub glass: Glass,
    pub trim: Trim,
}

/// `display` as it is now.
pub fn still(display: &Display, style: Style) -> String {
    document(&Film::still(display, style.glass), style)
}

/// `steps` as they play on `display`, again and again. It shows their end to a reader who prefers
/// reduced motion, and in print unless it is in an `img`, which cannot tell that it is printed.
pub fn animated(display: Display, steps: Steps, style: Style) -> Result<String, TooManyFrames> {
    Ok(document(&Film::of(display, steps, style.glass)?, style))
}

/// Without a size of its own, a picture fills the page's width, and never more.
pub fn fitted(svg: &str) -> String {
    match (svg.find(" width="), svg.find(" viewBox=")) {
        (Some(start), Some(end)) => [&svg[..start], &svg[end..]].concat(),
        _ => svg.into(),
    }
}

/// What a display shows, in one sentence, as for a picture's `alt`.
pub fn description(display: &Display) -> String {
    let text = display.text();
    let rows = text.iter().map(|row| Vec::from_iter(spoken(row).split_whitespace()).join(" "));
    let rows = Vec::from_iter(rows.filter(|row| !row.is_empty())).join(" / ");
    format!("{} display: {}", display.model().name, if rows.is_empty() { "blank" } else { &rows })
}

/// A run of custom glyphs means nothing when it is read out cell by cell.
fn spoken(row: &str) -> String {
    let is_custom = |it: &char| matches!(it, '⓪' | '①'..='⑦');
    let characters = Vec::from_iter(row.chars());
    let mut words = String::new();
    for run in characters.chunk_by(|one, next| is_custom(one) == is_custom(next)) {
        if is_custom(&run[0]) {
            words.push_str(" (graphic) ");
        } else {
            words.extend(run);
        }
    }
    words
}

fn document(film: &Film, style: Style) -> String {
    let mut dots = Dots::new(film.end.model());
    let plates = Plates::new(film.end.model(), style.trim, dots.layout());
    let mut body = plates.backdrop(film.end.settings());
    for (index, Frame { picture, leds, .. }) in film.frames.iter().enumerate() {
        let drawing = plates.around_glass(&dots.draw(picture), *leds);
        _ = match film.schedule(index) {
            Some(schedule) => write!(body, "{schedule}{drawing}</g>"),
            None => body.write_str(&drawing),
        };
    }
    let (width, height) = plates.size();
    let words = escaped(&description(&film.end));
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{words}"><title>{words}</title>{}<defs>{}</defs>{body}</svg>"#,
        film.style(),
        dots.definitions(),
    );
    // The standard hasher may change with the compiler, and pictures that are kept would too.
    let hash = dots
        .definitions()
        .bytes()
        .fold(0_u32, |hash, byte| hash.wrapping_mul(31) ^ u32::from(byte));
    svg.replace(ID_PREFIX, &format!("p{hash:x}-"))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
