//! The text area as handlers see it. It keeps in step with the script without waiting for a render.

use std::{
    cell::{Cell, RefCell},
    ops::Range,
    rc::Rc,
};

use gloo_events::{EventListener, EventListenerOptions};
use perigee_script::assist::Completion;
use wasm_bindgen::JsCast;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::{LINE_HEIGHT, Props, Scroll, completing::Completing, typed_part_of_line};
use crate::{
    script::{Action, Script, history::Direction},
    ui::{Shared, dom},
};

/// In CSS pixels, as in `editor.css`.
const TOP_MARGIN: usize = 8;

/// What the editor's handlers work with. Nothing in it dates from a render.
#[derive(Clone)]
pub(super) struct Area {
    node: NodeRef,
    present: Callback<(), Shared<Script>>,
    act: Callback<Action>,
    /// The script's `caret_placings` when the element last took its text and selection.
    followed_placings: Rc<RefCell<u32>>,
    /// Whether the input that is coming is a completion, which the browser cannot tell from other text.
    is_accepting: Rc<Cell<bool>>,
}

#[hook]
pub(super) fn use_area(props: &Props) -> Area {
    let area = Area {
        node: use_node_ref(),
        present: props.present.clone(),
        act: props.act.clone(),
        followed_placings: use_mut_ref(|| 0),
        is_accepting: use_memo((), |()| Cell::new(false)),
    };
    // A render brings new text, and a key can come before the effect below has placed the caret.
    area.follow_script();
    use_effect_with(props.script.caret_placings, {
        let area = area.clone();
        move |&placings| {
            // At the first render there was no element yet.
            area.follow_script();
            let has_caret_moved = placings > 0;
            if has_caret_moved {
                area.scroll_to_caret();
            }
        }
    });
    use_effect_with((), {
        let area = area.clone();
        move |()| {
            let listener = area.take_over_undo();
            move || drop(listener)
        }
    });
    area
}

impl Area {
    pub(super) fn node(&self) -> NodeRef {
        self.node.clone()
    }

    /// A callback that is given this area along with its event.
    pub(super) fn handler<E: 'static>(&self, handle: impl Fn(&Self, E) + 'static) -> Callback<E> {
        let area = self.clone();
        Callback::from(move |event| handle(&area, event))
    }

    /// Acts on the script, and shows the outcome before any other key can come.
    pub(super) fn send(&self, action: Action) {
        self.act.emit(action);
        self.follow_script();
    }

    /// Tells the script what has been typed.
    pub(super) fn note_text(&self, event: &InputEvent) {
        let Some(element) = self.element() else { return };
        let text = element.value();
        let caret = self.selection().end;
        if self.is_accepting.get() || is_one_key(event) {
            self.send(Action::TypeKey { text, caret });
        } else {
            self.send(Action::Type { text, caret });
        }
    }

    /// Tells the script where the caret is, if it has moved.
    pub(super) fn note_caret(&self) {
        let caret = self.selection().end;
        if caret != self.script().caret {
            self.send(Action::MoveCaret(caret));
        }
    }

    /// Tells the script that the focus has gone. A removal takes it too, in the midst of a render.
    pub(super) fn note_leaving(&self) {
        let act = self.act.clone();
        yew::platform::spawn_local(async move { act.emit(Action::StopTyping) });
    }

    /// Tells the script which line the pointer is on, if that has changed.
    pub(super) fn note_pointer(&self, event: &MouseEvent) {
        let Some(element) = self.element() else { return };
        let below_top = f64::from(event.client_y()) - element.get_bounding_client_rect().top();
        let line = (below_top as usize + self.scroll().top) / LINE_HEIGHT + 1;
        if self.script().pointed != Some(line) {
            self.send(Action::Point(Some(line)));
        }
    }

    /// The completions at the element's own caret, which the script may not have heard of yet.
    pub(super) fn offered(&self, completing: Completing) -> Vec<Completion> {
        let script = self.script();
        completing.offered(&script.draft.script, self.selection().end, script.model())
    }

    /// Types a completion over the word that it completes.
    pub(super) fn accept(&self, completion: &Completion) {
        let Some(element) = self.element() else { return };
        let text = element.value();
        let caret = self.selection().end;
        let line_start = caret - typed_part_of_line(&text, caret).len();
        dom::select(&element, &text, line_start + completion.start, caret);
        self.is_accepting.set(true);
        dom::type_into(&element, &completion.text);
        self.is_accepting.set(false);
    }

    /// In bytes of the text.
    pub(super) fn selection(&self) -> Range<usize> {
        self.element().map_or(0..0, |element| dom::selection(&element))
    }

    pub(super) fn scroll(&self) -> Scroll {
        let Some(element) = self.element() else { return Scroll::default() };
        Scroll {
            top: element.scroll_top().max(0) as usize,
            left: element.scroll_left().max(0) as usize,
        }
    }

    /// Takes the script's text and selection, if it has placed the caret since the last time.
    fn follow_script(&self) {
        let Some(element) = self.element() else { return };
        let script = self.script();
        let followed = self.followed_placings.replace(script.caret_placings);
        if followed != script.caret_placings {
            element.set_value(&script.draft.script);
            dom::select(&element, &script.draft.script, script.anchor, script.caret);
        }
    }

    /// Scrolls no further than it takes to show the caret's line.
    fn scroll_to_caret(&self) {
        let Some(element) = self.element() else { return };
        let with_line_at_top = ((self.script().caret_line() - 1) * LINE_HEIGHT) as i32;
        let with_line_at_bottom =
            with_line_at_top + (LINE_HEIGHT + TOP_MARGIN) as i32 - element.client_height();
        let nearest = element.scroll_top().max(with_line_at_bottom).min(with_line_at_top);
        element.set_scroll_top(nearest);
    }

    /// Makes the browser's own Undo and Redo, as on its menu or a phone's keyboard, the script's.
    fn take_over_undo(self) -> Option<EventListener> {
        let element = self.element()?;
        let on_before_input = move |event: &Event| {
            let direction = match event.unchecked_ref::<InputEvent>().input_type().as_str() {
                "historyUndo" => Direction::Back,
                "historyRedo" => Direction::Forward,
                _ => return,
            };
            event.prevent_default();
            self.send(Action::Travel(direction));
        };
        let options = EventListenerOptions::enable_prevent_default();
        Some(EventListener::new_with_options(&element, "beforeinput", options, on_before_input))
    }

    fn script(&self) -> Shared<Script> {
        self.present.emit(())
    }

    fn element(&self) -> Option<HtmlTextAreaElement> {
        self.node.cast()
    }
}

/// Whether a key changed a line, as opposed to Enter, a paste or text that came all at once.
fn is_one_key(event: &InputEvent) -> bool {
    match event.input_type().as_str() {
        "insertText" => event.data().is_some_and(|text| text.chars().count() == 1),
        // A phone's keyboard composes each word.
        "insertCompositionText" => true,
        other => other.starts_with("deleteContent") || other.starts_with("deleteWord"),
    }
}
