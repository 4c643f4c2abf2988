//! What the display's eight custom glyphs are used for.

use perigee_protocol::Step;
use yew::prelude::*;

use super::{Action, Script, slots::Holder};
use crate::{
    module::glyph_picture,
    ui::{Sends, Shared},
};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) script: Shared<Script>,
    pub(crate) is_asked_for: bool,
    pub(crate) act: Callback<Action>,
}

/// Unasked, it shows only when the glyphs have run out.
#[function_component]
pub(crate) fn SlotStrip(Props { script, is_asked_for, act }: &Props) -> Html {
    let slots = &script.analysis.slots;
    let held = Vec::from_iter((0..).zip(slots).filter_map(|(slot, it)| Some((slot, (*it)?))));
    // Each screen has the eight to itself.
    let has_run_out =
        held.len() == slots.len() && !script.steps().iter().any(Step::concerns_screens);
    let count = match held.len() {
        _ if !is_asked_for && !has_run_out => return Html::default(),
        used if used == slots.len() => "All 8 custom glyphs are in use.".into(),
        0 => "All 8 custom glyphs are free.".into(),
        used => format!("Of the 8 custom glyphs, the script uses {used}."),
    };
    let uses = held.chunk_by(|(_, one), (_, next)| one.line == next.line && one.by == next.by);
    let buttons = uses.map(|shapes| {
        let (slot, holder) = shapes[0];
        html! {
            <button disabled={!script.is_linked()} onclick={act.click(Action::GoToLine(holder.line))}>
                { for shapes.iter().map(|(_, it)| glyph_picture(it.dots)) }
                <span>{ format!("{}, line {}", purpose(slot, &holder), holder.line) }</span>
            </button>
        }
    });
    html! {
        <div class="slots" role="group" aria-label="Custom glyphs">
            <p class="note">{ count }</p>
            <div class="row">{ for buttons }</div>
        </div>
    }
}

fn purpose(slot: u8, holder: &Holder) -> String {
    match holder.name() {
        name if name.ends_with("digits") || name.ends_with("number") => "Tall digits".into(),
        name if name.ends_with("bars") => "Bars".into(),
        "gauge" => "Gauge".into(),
        "load bank" => "Saved glyphs".into(),
        _ => format!("Glyph {slot}"),
    }
}
