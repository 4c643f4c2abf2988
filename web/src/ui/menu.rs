use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{Element, Node};
use yew::prelude::*;

use super::{dom, prose};

#[derive(PartialEq, Properties)]
pub(crate) struct MenuProps {
    pub(crate) label: &'static str,
    pub(crate) items: Vec<String>,
    /// A line on each item, if they need one.
    #[prop_or_default]
    pub(crate) notes: Vec<&'static str>,
    pub(crate) on_choose: Callback<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Closed,
    /// The focus follows the item with this index, once it is drawn.
    OpenAt(usize),
}

enum Action {
    Toggle,
    Up,
    Down { item_count: usize },
    Close,
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        Rc::new(match (*self, action) {
            (_, Action::Close) | (Self::OpenAt(_), Action::Toggle) => Self::Closed,
            (Self::Closed, _) => Self::OpenAt(0),
            (Self::OpenAt(index), Action::Up) => Self::OpenAt(index.saturating_sub(1)),
            (Self::OpenAt(index), Action::Down { item_count }) => {
                let last = item_count.saturating_sub(1);
                Self::OpenAt(last.min(index + 1))
            }
        })
    }
}

/// A button with a list of things to do. Arrow keys only move in the list; Enter does the thing.
#[function_component]
pub(crate) fn Menu(props: &MenuProps) -> Html {
    let frame = use_node_ref();
    let button = use_node_ref();
    let list = use_node_ref();
    let state = use_reducer_eq(|| State::Closed);
    use_effect_with((list.clone(), *state), |(list, state)| focus_item(list, *state));

    let close = {
        let state = state.dispatcher();
        let button = button.clone();
        move || {
            state.dispatch(Action::Close);
            dom::focus_element(button.cast());
        }
    };
    let onkeydown = {
        let state = state.clone();
        let list = list.clone();
        let close = close.clone();
        let item_count = props.items.len();
        move |event: KeyboardEvent| {
            // The handle gives the latest state, and not that of the last render.
            match (event.key().as_str(), *state) {
                ("ArrowDown", _) => state.dispatch(Action::Down { item_count }),
                ("ArrowUp", _) => state.dispatch(Action::Up),
                ("Escape", State::OpenAt(_)) => close(),
                _ => return,
            }
            event.prevent_default();
            // Enter goes to the item that has the focus, and can come before the next render.
            focus_item(&list, *state);
        }
    };
    let onfocusout = {
        let state = state.dispatcher();
        let frame = frame.clone();
        move |event: FocusEvent| {
            let next = event.related_target().and_then(|it| it.dyn_into::<Node>().ok());
            if !frame.get().is_some_and(|frame| frame.contains(next.as_ref())) {
                state.dispatch(Action::Close);
            }
        }
    };
    let onclick = {
        let state = state.dispatcher();
        move |_| state.dispatch(Action::Toggle)
    };
    // Safari gives a pressed button no focus, and the menu would close before the click.
    let onmousedown = |event: MouseEvent| event.prevent_default();
    let item = |(index, words): (usize, &String)| {
        let close = close.clone();
        let onclick = props.on_choose.reform(move |_| {
            close();
            index
        });
        let note = props.notes.get(index).copied();
        html! {
            <button role="menuitem" tabindex="-1" aria-description={note} {onclick}>
                { words }{ note.map(|note| html! { <small aria-hidden="true">{ prose(note) }</small> }) }
            </button>
        }
    };
    let is_open = *state != State::Closed;
    html! {
        <div class="menu" ref={frame} {onkeydown} {onfocusout} {onmousedown}>
            <button ref={button} aria-haspopup="menu" aria-expanded={is_open.to_string()} {onclick}>{ props.label }</button>
            if is_open {
                <div ref={list} role="menu" aria-label={props.label} tabindex="0">
                    { for props.items.iter().enumerate().map(item) }
                </div>
            }
        </div>
    }
}

fn focus_item(list: &NodeRef, state: State) {
    let State::OpenAt(index) = state else { return };
    let Some(list) = list.get() else { return };
    let item = list.child_nodes().item(index as u32);
    dom::focus_element(item.and_then(|it| it.dyn_into::<Element>().ok()));
}

#[cfg(test)]
mod tests {
    use super::*;

    const DOWN: Action = Action::Down { item_count: 3 };

    fn after(actions: impl IntoIterator<Item = Action>) -> State {
        *actions.into_iter().fold(Rc::new(State::Closed), State::reduce)
    }

    #[test]
    fn the_first_arrow_opens_and_the_next_move_as_far_as_the_ends() {
        assert_eq!(after([DOWN]), State::OpenAt(0));
        assert_eq!(after([DOWN, DOWN]), State::OpenAt(1));
        assert_eq!(after([DOWN; 5]), State::OpenAt(2));
        assert_eq!(after([Action::Up, DOWN, Action::Up, Action::Up]), State::OpenAt(0));
    }

    #[test]
    fn a_menu_opens_again_at_its_first_item() {
        assert_eq!(after([DOWN, DOWN, Action::Toggle]), State::Closed);
        assert_eq!(after([DOWN, DOWN, Action::Close, Action::Toggle]), State::OpenAt(0));
    }
}
