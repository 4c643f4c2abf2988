//! The startup screen, edited on a display. An unseen text area over the glass takes the typing,
//! so that pasting, undo, accents and screen readers all work as they do anywhere.

use perigee_flasher::{Setting, Startup};
use perigee_render::Layout;
use wasm_bindgen::JsCast;
use web_sys::{HtmlCanvasElement, HtmlTextAreaElement};
use yew::prelude::*;

use crate::{
    dom,
    state::State,
    store::{self, on},
    views::{glass::Glass, rom_chart::RomChart, widgets::*},
};

pub(super) fn view(state: &State) -> Vec<Html> {
    let model = state.profile_target().model;
    let oninput = on(|state, event: &InputEvent| {
        let area: HtmlTextAreaElement = event.target_unchecked_into();
        let text = area.value();
        set_text(state, &text, dom::caret(&area, &text));
    });
    let onkeyup = on(|state, event: &KeyboardEvent| {
        let area: HtmlTextAreaElement = event.target_unchecked_into();
        state.config.startup_caret = Some(dom::caret(&area, &area.value()));
    });
    let custom = state.aside.read(|display| std::array::from_fn(|slot| display.glyph(slot as u8)));
    vec![
        html! {
            <Glass stage={state.aside.clone()} label="Startup screen as it will look">
                <textarea aria-label="Startup screen" wrap="off" spellcheck="false" autocapitalize="off"
                    value={state.config.startup_text(model)} {oninput} {onkeyup} onclick={place_caret} />
            </Glass>
        },
        row([
            span("unit", "Click the glass and type."),
            button("Blank it", true, |state| set_text(state, "", 0)),
            button("Centre the rows", true, move |state| {
                let centred = |row: &str| {
                    " ".repeat(usize::from(model.columns).saturating_sub(row.chars().count()) / 2)
                        + row
                };
                let rows: Vec<String> = state
                    .config
                    .startup_text(model)
                    .split('\n')
                    .map(str::trim)
                    .map(centred)
                    .collect();
                set_text(state, &rows.join("\n"), 0);
            }),
        ]),
        html! { <details><summary>{ "Characters" }</summary><RomChart rom={model.rom} {custom} pick={insert as fn(&mut State, u8)} /></details> },
    ]
}

fn set_text(state: &mut State, text: &str, caret: usize) {
    state.config.startup_caret = Some(caret);
    state.edit_setting(Setting::Startup, |it| {
        it.startup = Some(Startup { rows: text.split('\n').map(Into::into).collect() })
    });
}

fn insert(state: &mut State, code: u8) {
    let model = state.profile_target().model;
    let (mut text, character) = (state.config.startup_text(model), model.rom.exact_character(code));
    let caret = state
        .config
        .startup_caret
        .filter(|&caret| text.is_char_boundary(caret))
        .unwrap_or(text.len());
    text.insert(caret, character);
    set_text(state, &text, caret + character.len_utf8());
}

/// Moves the caret to the cell that was clicked, with blanks before it if the text ends sooner.
fn place_caret(event: MouseEvent) {
    let area: HtmlTextAreaElement = event.target_unchecked_into();
    let canvas =
        area.parent_element().and_then(|glass| glass.first_element_child()?.dyn_into().ok());
    let width = canvas.map_or(0, |canvas: HtmlCanvasElement| canvas.width() as usize);
    let layout = Layout::new(store::read(State::profile_target).model, width);
    let (across, down) = dom::pointer_share(&event);
    let (column, row) = layout.cell_at(across * layout.width / 1000, down * layout.height / 1000);

    let before = area.value();
    let mut rows: Vec<String> = before.split('\n').map(Into::into).collect();
    rows.resize(rows.len().max(row + 1), String::new());
    let missing = column.saturating_sub(rows[row].chars().count());
    rows[row].extend(std::iter::repeat_n(' ', missing));
    let within: usize = rows[row].chars().take(column).map(char::len_utf8).sum();
    let caret = rows[..row].iter().map(|row| row.len() + 1).sum::<usize>() + within;

    let text = rows.join("\n");
    if text != before {
        area.set_value(&text);
    }
    dom::select(&area, &text, caret, caret);
    store::update(|state| set_text(state, &text, caret));
}
