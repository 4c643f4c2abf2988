//! The editor's shortcuts, which are those of most code editors.

use web_sys::{HtmlTextAreaElement, KeyboardEvent};
use yew::TargetCast;

use crate::{
    script::{Action, history::Direction, lines::LineEdit},
    ui::dom,
};

pub(super) fn shortcut(event: &KeyboardEvent) -> Option<Action> {
    // AltGr, which types letters, shows as Ctrl and Alt together.
    let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
    let on_lines = |edit| {
        let area: HtmlTextAreaElement = event.target_unchecked_into();
        Action::EditLines(edit, dom::selection(&area, &area.value()))
    };
    Some(match (event.key().to_ascii_lowercase().as_str(), event.shift_key()) {
        ("z", false) if is_command => Action::Travel(Direction::Back),
        ("z" | "y", _) if is_command => Action::Travel(Direction::Forward),
        ("/", _) if is_command => on_lines(LineEdit::ToggleComment),
        ("arrowup", _) if event.alt_key() => on_lines(LineEdit::MoveUp),
        ("arrowdown", _) if event.alt_key() => on_lines(LineEdit::MoveDown),
        ("f8", false) => Action::GoToProblem(Direction::Forward),
        ("f8", true) => Action::GoToProblem(Direction::Back),
        _ => return None,
    })
}
