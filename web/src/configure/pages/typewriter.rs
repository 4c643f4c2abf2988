use perigee_render::Layout;
use wasm_bindgen::JsCast;
use web_sys::{HtmlCanvasElement, HtmlTextAreaElement};
use yew::prelude::*;

use crate::{
    configure::{Action, ScreenAction, panel::Props},
    ui::dom,
};

/// An unseen text area over the glass. It takes typing, pasting and accents as any field does, and
/// passes them on at once.
#[function_component]
pub(crate) fn Typewriter(Props { configure, act, .. }: &Props) -> Html {
    let (model, edit, node) = (configure.model(), act.reform(Action::Screen), use_node_ref());
    let take_text = {
        let edit = edit.clone();
        move |area: HtmlTextAreaElement| {
            let text = area.value();
            area.set_value("");
            if !text.is_empty() {
                edit.emit(ScreenAction::Type(text));
            }
        }
    };
    // Yew has no attribute for this event, which ends an accent or a word from a phone's keyboard.
    let finish_composing = take_text.clone();
    use_effect_with(node.clone(), move |node| {
        let area = node.cast::<HtmlTextAreaElement>();
        let listener = area.map(|area| {
            gloo_events::EventListener::new(&area.clone(), "compositionend", move |_| {
                finish_composing(area.clone())
            })
        });
        move || drop(listener)
    });
    let oninput = move |event: InputEvent| {
        if !event.is_composing() {
            take_text(event.target_unchecked_into());
        }
    };
    let keyboard = edit.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let columns = isize::from(model.columns);
        keyboard.emit(match event.key().as_str() {
            _ if event.is_composing() => return,
            "ArrowLeft" => ScreenAction::MoveCaret(-1),
            "ArrowRight" => ScreenAction::MoveCaret(1),
            "ArrowUp" => ScreenAction::MoveCaret(-columns),
            "ArrowDown" => ScreenAction::MoveCaret(columns),
            "Backspace" => ScreenAction::Backspace,
            "Delete" => ScreenAction::Delete,
            "z" if event.ctrl_key() || event.meta_key() => ScreenAction::Undo,
            _ => return,
        });
        event.prevent_default();
    };
    let onclick = edit.reform(move |event: MouseEvent| {
        let glass = event.target_unchecked_into::<HtmlTextAreaElement>().parent_element();
        let canvas = glass
            .and_then(|glass| glass.first_element_child()?.dyn_into::<HtmlCanvasElement>().ok());
        let layout = Layout::new(model, canvas.map_or(0, |canvas| canvas.width() as usize));
        let (across, down) = dom::pointer_share(&event);
        let (column, row) =
            layout.cell_at(across * layout.width / 1000, down * layout.height / 1000);
        ScreenAction::PlaceCaret { column, row }
    });
    html! {
        <textarea ref={node} aria-label="Startup screen" spellcheck="false" autocapitalize="off" autocomplete="off"
            {oninput} {onkeydown} {onclick}
            onfocus={edit.reform(|_| ScreenAction::Focus(true))} onblur={edit.reform(|_| ScreenAction::Focus(false))} />
    }
}
