use perigee_protocol::Model;
use perigee_render::Layout;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlCanvasElement, HtmlTextAreaElement};
use yew::prelude::*;

use crate::ui::dom;

pub(crate) const ID: &str = "pad";

/// What a person does on the glass. Cells are counted row by row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Touch {
    Focus(bool),
    Point(Option<usize>),
    Click(usize),
    /// The pointer has come to that cell since it was pressed.
    Drag(usize),
    /// The caret, by that many cells.
    Move(isize),
    /// What is selected, by that many cells.
    Push(isize),
    Home,
    End,
    Escape,
    /// Go to whatever wrote the cell.
    Find,
    Type(String),
    Enter,
    Backspace,
    Delete,
    Undo,
    Redo,
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) label: &'static str,
    pub(crate) model: &'static Model,
    pub(crate) on_touch: Callback<Touch>,
}

/// An unseen text area over the glass. It takes typing, pasting and accents as any field does, and
/// passes them on at once.
#[function_component]
pub(crate) fn Pad(&Props { label, model, ref on_touch }: &Props) -> Html {
    let node = use_node_ref();
    let pointed = use_mut_ref(|| None);
    let take_text = use_callback(on_touch.clone(), |area: HtmlTextAreaElement, on_touch| {
        let text = area.value();
        area.set_value("");
        if !text.is_empty() {
            on_touch.emit(Touch::Type(text));
        }
    });
    // Yew has no attribute for this event, which ends an accent or a word from a phone's keyboard.
    use_effect_with((node.clone(), take_text.clone()), |(node, take_text)| {
        let take_text = take_text.clone();
        let listener = node.cast::<HtmlTextAreaElement>().map(|area| {
            gloo_events::EventListener::new(&area.clone(), "compositionend", move |_| {
                take_text.emit(area.clone())
            })
        });
        move || drop(listener)
    });
    let oninput = move |event: InputEvent| {
        if !event.is_composing() {
            take_text.emit(event.target_unchecked_into());
        }
    };
    let keyboard = on_touch.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if !event.is_composing()
            && let Some(touch) = touch_for(&event, model)
        {
            event.prevent_default();
            keyboard.emit(touch);
        }
    };
    let press = {
        let pointed = pointed.clone();
        on_touch.reform(move |event: PointerEvent| {
            let cell = cell_under(&event, model);
            pointed.replace(Some(cell));
            _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
            Touch::Click(cell)
        })
    };
    let point = |find: fn(&MouseEvent, &Model) -> Option<usize>| {
        let pointed = pointed.clone();
        let on_touch = on_touch.clone();
        move |event: PointerEvent| {
            let cell = find(&event, model);
            if pointed.replace(cell) != cell {
                let area: Element = event.target_unchecked_into();
                let dragged = cell.filter(|_| area.has_pointer_capture(event.pointer_id()));
                on_touch.emit(dragged.map_or(Touch::Point(cell), Touch::Drag));
            }
        }
    };
    html! {
        <textarea id={ID} ref={node} aria-label={label} spellcheck="false" autocapitalize="off" autocomplete="off"
            {oninput} {onkeydown} onpointerdown={press}
            onpointermove={point(|event, model| Some(cell_under(event, model)))} onpointerleave={point(|_, _| None)}
            onfocus={on_touch.reform(|_| Touch::Focus(true))} onblur={on_touch.reform(|_| Touch::Focus(false))} />
    }
}

fn touch_for(event: &KeyboardEvent, model: &Model) -> Option<Touch> {
    let columns = isize::from(model.columns);
    let is_command = event.ctrl_key() || event.meta_key();
    let arrow = if event.shift_key() { Touch::Push } else { Touch::Move };
    Some(match event.key().as_str() {
        "ArrowLeft" => arrow(-1),
        "ArrowRight" => arrow(1),
        "ArrowUp" => arrow(-columns),
        "ArrowDown" => arrow(columns),
        "Home" => Touch::Home,
        "End" => Touch::End,
        "Escape" => Touch::Escape,
        "Enter" if is_command => Touch::Find,
        "Enter" => Touch::Enter,
        "Backspace" => Touch::Backspace,
        "Delete" => Touch::Delete,
        "z" if is_command && !event.shift_key() => Touch::Undo,
        "y" | "z" | "Z" if is_command => Touch::Redo,
        _ => return None,
    })
}

/// The cell that many further on, or the same one if there is none.
pub(crate) fn moved(cell: usize, by: isize, model: &Model) -> usize {
    cell.checked_add_signed(by).filter(|&it| it < model.cells()).unwrap_or(cell)
}

fn cell_under(event: &MouseEvent, model: &Model) -> usize {
    let glass = event.target_unchecked_into::<HtmlTextAreaElement>().parent_element();
    let canvas =
        glass.and_then(|glass| glass.first_element_child()?.dyn_into::<HtmlCanvasElement>().ok());
    let layout = Layout::new(model, canvas.map_or(0, |canvas| canvas.width() as usize));
    let (across, down) = dom::pointer_share(event);
    let (column, row) = layout.cell_at(across * layout.width / 1000, down * layout.height / 1000);
    row * usize::from(model.columns) + column
}
