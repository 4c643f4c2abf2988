//! Glyphs as small drawings.

use std::fmt::Write;

use perigee_protocol::{Glyph, glyph::is_lit};
use yew::prelude::*;

/// An SVG path of a glyph's lit dots, ten units apart.
pub(crate) fn dots_path(glyph: Glyph) -> String {
    let mut path = String::new();
    for y in 0..8 {
        for x in (0..5).filter(|&x| is_lit(&glyph, x, y)) {
            _ = write!(path, "M{x}0 {y}0h9v9h-9z");
        }
    }
    path
}

pub(crate) fn glyph_picture(glyph: Glyph) -> Html {
    html! { <svg viewBox="0 0 49 79" aria-hidden="true"><path d={dots_path(glyph)} /></svg> }
}
