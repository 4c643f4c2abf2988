//! The editor's keys, which are those of most code editors.

use yew::prelude::*;

use super::{
    area::Area,
    completing::{Completing, Cue},
};
use crate::script::{Action, history::Direction, lines::LineEdit};

/// Does what the key is for. A key that is for nothing here is left to the browser.
pub(super) fn press(event: &KeyboardEvent, area: &Area, completing: &UseReducerHandle<Completing>) {
    if let Some(action) = shortcut(event, area) {
        event.prevent_default();
        completing.dispatch(Cue::Close);
        area.send(action);
    } else if event.key() == " " && event.ctrl_key() {
        event.prevent_default();
        completing.dispatch(Cue::Ask);
    } else {
        press_in_completions(event, area, completing);
    }
}

fn shortcut(event: &KeyboardEvent, area: &Area) -> Option<Action> {
    // AltGr, which types letters, shows as Ctrl and Alt together.
    let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
    let on_lines = |edit| Action::EditLines(edit, area.selection());
    Some(match event.key().to_ascii_lowercase().as_str() {
        "z" if is_command && !event.shift_key() => Action::Travel(Direction::Back),
        "z" | "y" if is_command => Action::Travel(Direction::Forward),
        "/" if is_command => on_lines(LineEdit::ToggleComment),
        "arrowup" if event.alt_key() => on_lines(LineEdit::MoveUp),
        "arrowdown" if event.alt_key() => on_lines(LineEdit::MoveDown),
        "f8" if event.shift_key() => Action::GoToProblem(Direction::Back),
        "f8" => Action::GoToProblem(Direction::Forward),
        _ => return None,
    })
}

fn press_in_completions(
    event: &KeyboardEvent,
    area: &Area,
    completing: &UseReducerHandle<Completing>,
) {
    // In Yew 0.23 a reducer's handle gives its latest state, and not that of the last render.
    let state = **completing;
    let offered = area.offered(state);
    if offered.is_empty() {
        return;
    }
    let last = offered.len() - 1;
    let chosen = state.chosen_among(&offered);
    match (event.key().as_str(), chosen) {
        ("ArrowDown", Some(index)) if index < last => completing.dispatch(Cue::Choose(index + 1)),
        ("ArrowDown", _) => completing.dispatch(Cue::Choose(0)),
        ("ArrowUp", Some(index)) if index > 0 => completing.dispatch(Cue::Choose(index - 1)),
        ("ArrowUp", _) => completing.dispatch(Cue::Choose(last)),
        ("Escape", _) => completing.dispatch(Cue::Close),
        ("Tab", _) if !event.shift_key() => area.accept(&offered[chosen.unwrap_or(0)]),
        // With none chosen, Enter starts a new line: `clear` must not become `clear keys`.
        ("Enter", Some(index)) => area.accept(&offered[index]),
        _ => return,
    }
    event.prevent_default();
}
