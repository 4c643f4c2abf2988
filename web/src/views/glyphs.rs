//! The Glyphs tab.

use perigee_flasher::Setting;
use perigee_protocol::Hex;
use web_sys::{Element, HtmlTextAreaElement};
use yew::prelude::*;

use super::{rom_chart::RomChart, widgets::*};
use crate::{
    dom,
    state::{
        State,
        glyphs::{Glyphs, STARTERS, Tool},
    },
    store::{self, on},
};

const BANKS: [&str; 5] =
    ["0 Startup", "1 Bars across", "2 Bars up", "3 Medium digits", "4 Large digits"];

const TOOLS: [(&str, Tool); 8] = [
    ("Invert", Tool::Invert),
    ("Mirror", Tool::Mirror),
    ("Flip", Tool::Flip),
    ("Shift left", Tool::Left),
    ("Shift right", Tool::Right),
    ("Shift up", Tool::Up),
    ("Shift down", Tool::Down),
    ("Clear", Tool::Clear),
];

pub(super) fn view(state: &State) -> Html {
    let (glyphs, model) = (&state.glyphs, state.model());
    let banks = BANKS.iter().enumerate().map(|(bank, name)| {
        toggle(name, bank == glyphs.bank, move |state| state.glyphs.bank = bank)
    });
    let tools =
        TOOLS.iter().map(|&(name, tool)| button(name, true, move |state| state.glyphs.apply(tool)));
    let starters = STARTERS.iter().map(|&(name, glyph)| {
        html! { <button title={name} aria-label={name} onclick={on(move |state, _| state.glyphs.set(glyph))}>{ glyph_picture(glyph) }</button> }
    });
    let oninput = on(|state, event: &InputEvent| {
        state.glyphs.import_text = event.target_unchecked_into::<HtmlTextAreaElement>().value()
    });
    let (x, y) = glyphs.dot;
    let dot = format!(
        "Glyph {}, column {}, row {}: {}",
        glyphs.slot,
        x + 1,
        y + 1,
        if glyphs.is_lit(glyphs.slot, glyphs.dot) { "lit" } else { "dark" }
    );
    group([
        block("row segments", banks.collect()),
        block("easels", (0..8).map(|slot| easel(glyphs, slot)).collect()),
        html! { <p class="unseen" aria-live="polite">{ dot }</p> },
        note(&format!(
            "Glyph {} is `{}`. Drag to paint, or use the arrow keys and Space.",
            glyphs.slot,
            Hex(&glyphs.banks[glyphs.bank][glyphs.slot])
        )),
        row(tools.chain([button("Undo", glyphs.can_undo(), |state| state.glyphs.undo())])),
        block("row starters", starters.collect()),
        row([
            main_button("Add to the script", true, move |state| {
                state.work.insert_lines(&state.glyphs.script(model));
                state.glyphs.remark =
                    "Added. In text, write the glyphs as ⓪ to ⑦, or `\\0` to `\\7`.".into();
            }),
            button("Add to the profile", Setting::Glyphs.is_on(model), |state| {
                state.add_bank_to_profile();
                state.glyphs.remark =
                    format!("Bank {} is in the profile, under Configure.", state.glyphs.bank);
            }),
        ]),
        remark(&glyphs.remark),
        section(
            "Import",
            vec![
                html! { <textarea class="plain" aria-label="Array to import" rows="3" spellcheck="false" value={glyphs.import_text.clone()} {oninput}
                placeholder="byte heart[8] = { B00000, B01010, B11111, B11111, B01110, B00100, B00000, B00000 };" /> },
                row([button("Import", !glyphs.import_text.is_empty(), |state| {
                    state.glyphs.import()
                })]),
            ],
        ),
        section(
            &format!("{} character set", model.rom),
            vec![
                note("A click adds the character to the script, at its caret."),
                html! { <RomChart rom={model.rom} custom={glyphs.banks[glyphs.bank]} pick={insert as fn(&mut State, u8)} /> },
            ],
        ),
    ])
}

fn insert(state: &mut State, code: u8) {
    state.work.insert_code(code);
    state
        .notices
        .post(crate::state::notices::Topic::Work, format!("Added code {code:02X} to the script."));
}

fn easel(glyphs: &Glyphs, slot: usize) -> Html {
    let dot_at = |event: &PointerEvent| {
        let (across, down) = dom::pointer_share(event);
        (across * 5 / 1000, down * 8 / 1000)
    };
    let onpointerdown = on(move |state, event: &PointerEvent| {
        // A finger would otherwise stay bound to this glyph as it crosses to the next.
        _ = event.target_unchecked_into::<Element>().release_pointer_capture(event.pointer_id());
        state.glyphs.begin_stroke(slot, dot_at(event));
    });
    let onpointermove = move |event: PointerEvent| match event.buttons() {
        0 => store::update_quietly(|state| state.glyphs.brush = None),
        _ => store::update(|state| state.glyphs.paint(slot, dot_at(&event))),
    };
    let is_selected = glyphs.slot == slot;
    let (x, y) = glyphs.dot;
    html! {
        <div id={format!("glyph-{slot}")} class={classes!("easel", is_selected.then_some("selected"))} role="application"
            aria-label={format!("Glyph {slot}")} tabindex={tab_stop(is_selected)} data-number={slot.to_string()}
            {onpointerdown} {onpointermove} onkeydown={key_down}>
            <svg viewBox="-1 -1 51 81" aria-hidden="true">
                <path class="unlit" d={dots_path([0x1F; 8])} />
                <path d={dots_path(glyphs.banks[glyphs.bank][slot])} />
                <path class="dot" d={format!("M{x}0 {y}0h9v9h-9z")} />
            </svg>
        </div>
    }
}

/// The arrow keys treat the eight glyphs as one strip, forty dots wide.
fn key_down(event: KeyboardEvent) {
    store::update(|State { glyphs, .. }| {
        let (x, y) = glyphs.dot;
        if let Some(next) = arrow_target(&event, y * 40 + glyphs.slot * 5 + x, 40, 320) {
            (glyphs.slot, glyphs.dot) = (next % 40 / 5, (next % 5, next / 40));
        } else if matches!(event.key().as_str(), " " | "Enter") {
            event.prevent_default();
            glyphs.begin_stroke(glyphs.slot, glyphs.dot);
            glyphs.brush = None;
        } else if event.key() == "z" && (event.ctrl_key() || event.meta_key()) {
            glyphs.undo();
        }
    });
    dom::focus(&format!("glyph-{}", store::read(|state| state.glyphs.slot)));
}
