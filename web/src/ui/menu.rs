use wasm_bindgen::JsCast;
use web_sys::{Element, Node};
use yew::prelude::*;

use super::dom;

#[derive(PartialEq, Properties)]
pub(crate) struct MenuProps {
    pub(crate) label: &'static str,
    pub(crate) items: Vec<String>,
    pub(crate) on_choose: Callback<usize>,
}

/// A button with a list of things to do. Arrow keys only move in the list; Enter does the thing.
#[function_component]
pub(crate) fn Menu(props: &MenuProps) -> Html {
    let frame = use_node_ref();
    let button = use_node_ref();
    let list = use_node_ref();
    let is_open = use_state_eq(|| false);
    use_effect_with((list.clone(), *is_open), |(list, _)| {
        dom::focus_element(list.cast::<Element>().and_then(|list| list.first_element_child()));
    });

    let close = {
        let is_open = is_open.setter();
        let button = button.clone();
        move || {
            is_open.set(false);
            dom::focus_element(button.cast());
        }
    };
    let onkeydown = {
        let is_open = is_open.clone();
        let close = close.clone();
        move |event: KeyboardEvent| {
            let item: Element = event.target_unchecked_into();
            match (event.key().as_str(), *is_open) {
                ("ArrowDown" | "ArrowUp", false) => is_open.set(true),
                ("ArrowDown", true) => dom::focus_element(item.next_element_sibling()),
                ("ArrowUp", true) => dom::focus_element(item.previous_element_sibling()),
                ("Escape", true) => close(),
                _ => return,
            }
            event.prevent_default();
        }
    };
    let onfocusout = {
        let is_open = is_open.setter();
        let frame = frame.clone();
        move |event: FocusEvent| {
            let next = event.related_target().and_then(|it| it.dyn_into::<Node>().ok());
            if !frame.get().is_some_and(|frame| frame.contains(next.as_ref())) {
                is_open.set(false);
            }
        }
    };
    let item = |(index, words): (usize, &String)| {
        let close = close.clone();
        let onclick = props.on_choose.reform(move |_| {
            close();
            index
        });
        html! { <button role="menuitem" tabindex="-1" {onclick}>{ words }</button> }
    };
    let toggle = is_open.clone();
    // Safari gives a pressed button no focus, and the menu would close before the click.
    let onmousedown = |event: MouseEvent| event.prevent_default();
    html! {
        <div class="menu" ref={frame} {onkeydown} {onfocusout} {onmousedown}>
            <button ref={button} aria-haspopup="menu" aria-expanded={is_open.to_string()}
                onclick={move |_| toggle.set(!*toggle)}>{ props.label }</button>
            if *is_open {
                <div ref={list} role="menu" aria-label={props.label} tabindex="0">
                    { for props.items.iter().enumerate().map(item) }
                </div>
            }
        </div>
    }
}
