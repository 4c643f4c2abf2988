use yew::prelude::*;

use crate::{
    configure::{Action, ScreenAction, panel::Props},
    module::{Pad, Touch},
};

/// Typing on the glass edits the startup screen.
#[function_component]
pub(crate) fn Typewriter(Props { configure, act, .. }: &Props) -> Html {
    let model = configure.model();
    let act = act.clone();
    let on_touch = move |touch| {
        act.emit(Action::Screen(match touch {
            Touch::Focus(has_focus) => ScreenAction::Focus(has_focus),
            Touch::Click(cell) => ScreenAction::PlaceCaret(cell),
            Touch::Move(cells) => ScreenAction::MoveCaret(cells),
            Touch::Type(text) => ScreenAction::Type(text),
            Touch::Enter => ScreenAction::Type("\n".into()),
            Touch::Backspace => ScreenAction::Backspace,
            Touch::Delete => ScreenAction::Delete,
            Touch::Undo => ScreenAction::Undo,
            Touch::Point(_) | Touch::Redo => return,
        }));
    };
    html! { <Pad label="Startup screen" {model} {on_touch} /> }
}
