//! Glyphs as small drawings, and sets of them to pick from.

use std::fmt::Write;

use perigee_protocol::{Glyph, Rom, glyph::is_lit};
use yew::prelude::*;

pub(crate) use perigee_protocol::glyph::ICONS;

use crate::ui::{Stroke, arrow_target, dom, tab_stop};

const CHART_COLUMNS: usize = 16;

/// A glyph's forty dots, row by row.
pub(crate) fn dots_of(glyph: Glyph) -> Vec<bool> {
    (0..40).map(|dot| is_lit(&glyph, dot % 5, dot / 5)).collect()
}

pub(crate) fn painted(mut glyph: Glyph, Stroke { x, y, is_lit, .. }: Stroke) -> Glyph {
    let bit = 0x10 >> x;
    if is_lit {
        glyph[y] |= bit;
    } else {
        glyph[y] &= !bit;
    }
    glyph
}

pub(crate) fn glyph_picture(glyph: Glyph) -> Html {
    let mut path = String::new();
    for (dot, _) in dots_of(glyph).into_iter().enumerate().filter(|(_, is_lit)| *is_lit) {
        _ = write!(path, "M{}0 {}0h9v9h-9z", dot % 5, dot / 5);
    }
    html! { <svg class="glyph" viewBox="0 0 49 79" aria-hidden="true"><path d={path} /></svg> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct IconsProps {
    pub(crate) on_pick: Callback<Glyph>,
}

#[function_component]
pub(crate) fn Icons(IconsProps { on_pick }: &IconsProps) -> Html {
    let icon = |(name, glyph): (&'static str, Glyph)| {
        html! { <button title={name} aria-label={name} onclick={on_pick.reform(move |_| glyph)}>{ glyph_picture(glyph) }</button> }
    };
    html! { <div class="icons" role="group" aria-label="Icons">{ for ICONS.map(icon) }</div> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct RomChartProps {
    pub(crate) rom: Rom,
    pub(crate) custom: [Glyph; 8],
    pub(crate) on_pick: Callback<u8>,
}

/// Every character of a ROM, and the custom glyphs.
#[function_component]
pub(crate) fn RomChart(&RomChartProps { rom, custom, ref on_pick }: &RomChartProps) -> Html {
    let stop = use_state_eq(|| 0);
    // Codes 08 to 0F are control codes and mirrors, and rows of blanks are left out.
    let has_dots = |code: u8| (code & 0xF0..=code | 0x0F).any(|code| rom.glyph(code) != [0; 8]);
    let codes: Vec<u8> = (0..=u8::MAX).filter(|&code| has_dots(code)).chain(0..8).collect();
    let count = codes.len();
    let cell = |(index, code): (usize, u8)| {
        let label = format!("{code:02X} {}", rom.character(code));
        let move_stop = stop.setter();
        let onkeydown = move |event| {
            if let Some(next) = arrow_target(&event, index, CHART_COLUMNS, count) {
                move_stop.set(next);
                dom::focus(&format!("rom-{next}"));
            }
        };
        html! {
            <button id={format!("rom-{index}")} title={label.clone()} aria-label={label}
                tabindex={tab_stop(index == (*stop).min(count - 1))} onclick={on_pick.reform(move |_| code)} {onkeydown}>
                { glyph_picture(custom.get(usize::from(code)).copied().unwrap_or(rom.glyph(code))) }
            </button>
        }
    };
    html! { <div class="rom" role="group" aria-label={format!("{rom} character set")}>{ for codes.into_iter().enumerate().map(cell) }</div> }
}
