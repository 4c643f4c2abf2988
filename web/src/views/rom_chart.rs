//! Every character of a ROM, to pick from.

use perigee_protocol::{Glyph, Rom};
use yew::prelude::*;

use super::widgets::{arrow_target, glyph_picture, tab_stop};
use crate::{dom, state::State, store::on};

const COLUMNS: usize = 16;

#[derive(Properties)]
pub(super) struct RomChartProps {
    pub(super) rom: Rom,
    pub(super) custom: [Glyph; 8],
    pub(super) pick: fn(&mut State, u8),
}

/// Each chart has one use for life, so only what it shows can change.
impl PartialEq for RomChartProps {
    fn eq(&self, other: &Self) -> bool {
        (self.rom, self.custom) == (other.rom, other.custom)
    }
}

#[function_component]
pub(super) fn RomChart(&RomChartProps { rom, custom, pick }: &RomChartProps) -> Html {
    let stop = use_state_eq(|| 0);
    // Codes 08 to 0F are control codes and mirrors, and rows of blanks are left out.
    let has_dots = |code: u8| (code & 0xF0..=code | 0x0F).any(|code| rom.glyph(code) != [0; 8]);
    let codes: Vec<u8> = (0..=u8::MAX).filter(|&code| has_dots(code)).chain(0..8).collect();
    let count = codes.len();
    let cell = |(index, code): (usize, u8)| {
        let label = format!("{code:02X} {}", rom.character(code));
        let stop_handle = stop.clone();
        let onkeydown = move |event| {
            if let Some(next) = arrow_target(&event, index, COLUMNS, count) {
                stop_handle.set(next);
                dom::focus(&format!("rom-{next}"));
            }
        };
        html! {
            <button id={format!("rom-{index}")} title={label.clone()} aria-label={label} tabindex={tab_stop(index == (*stop).min(count - 1))}
                onclick={on(move |state, _| pick(state, code))} {onkeydown}>
                { glyph_picture(custom.get(usize::from(code)).copied().unwrap_or(rom.glyph(code))) }
            </button>
        }
    };
    html! { <div class="rom" role="group" aria-label={format!("{rom} character set")}>{ for codes.into_iter().enumerate().map(cell) }</div> }
}
