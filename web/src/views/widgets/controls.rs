//! Buttons and fields. Each takes the change that it makes to the state.
//!
//! The generic functions only wrap their closure, so that the markup is compiled once.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::inputs::{Field, Select};
use crate::{
    state::{self, State},
    store::on,
};

pub(crate) fn button(label: &str, enabled: bool, act: impl Fn(&mut State) + 'static) -> Html {
    styled_button("", label, enabled, on(move |state, _| act(state)))
}

/// The one thing to do next.
pub(crate) fn main_button(label: &str, enabled: bool, act: impl Fn(&mut State) + 'static) -> Html {
    styled_button("main", label, enabled, on(move |state, _| act(state)))
}

pub(crate) fn styled_button(
    class: &'static str,
    label: &str,
    enabled: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! { <button {class} disabled={!enabled} {onclick}>{ label }</button> }
}

/// A button that stays pressed.
pub(crate) fn toggle(label: &str, pressed: bool, act: impl Fn(&mut State) + 'static) -> Html {
    fn markup(label: &str, pressed: bool, onclick: Callback<MouseEvent>) -> Html {
        html! { <button aria-pressed={pressed.to_string()} {onclick}>{ label }</button> }
    }
    markup(label, pressed, on(move |state, _| act(state)))
}

pub(crate) fn checkbox(
    label: &str,
    checked: bool,
    set: impl Fn(&mut State, bool) + 'static,
) -> Html {
    fn markup(label: &str, checked: bool, onchange: Callback<Event>) -> Html {
        html! { <label class="check"><input type="checkbox" {checked} {onchange} />{ label }</label> }
    }
    markup(label, checked, on(move |state, _| set(state, !checked)))
}

/// With nothing `selected`, it is a menu: it shows its label, and returns to it after each choice.
pub(crate) fn select(
    label: &str,
    options: Vec<String>,
    selected: Option<usize>,
    choose: impl Fn(&mut State, usize) + 'static,
) -> Html {
    fn markup(
        label: &str,
        mut options: Vec<String>,
        selected: Option<usize>,
        on_choose: Callback<usize>,
    ) -> Html {
        let on_choose = match selected {
            Some(_) => on_choose,
            None => {
                options.insert(0, format!("{label}…"));
                Callback::from(move |index: usize| {
                    if index > 0 {
                        on_choose.emit(index - 1);
                    }
                })
            }
        };
        html! { <Select label={label.to_owned()} {options} selected={selected.unwrap_or(0)} {on_choose} /> }
    }
    markup(label, options, selected, on(move |state, &index| choose(state, index)))
}

pub(crate) fn field(
    label: &str,
    kind: &'static str,
    value: &str,
    set: impl Fn(&mut State, &str) + 'static,
) -> Html {
    field_markup(label, kind, value.into(), None, on(move |state, text: &String| set(state, text)))
}

/// A number field, or with `kind` "range" a slider. Only numbers within `range` are passed on.
pub(crate) fn number(
    label: &str,
    kind: &'static str,
    value: i32,
    range: (i32, i32),
    set: impl Fn(&mut State, i32) + 'static,
) -> Html {
    let on_input = on(move |state, text: &String| {
        if let Ok(number) = text.trim().parse()
            && (range.0..=range.1).contains(&number)
        {
            set(state, number);
        }
    });
    field_markup(label, kind, value.to_string(), Some(range), on_input)
}

fn field_markup(
    label: &str,
    kind: &'static str,
    value: String,
    range: Option<(i32, i32)>,
    on_input: Callback<String>,
) -> Html {
    html! { <Field label={label.to_owned()} {kind} {value} {range} {on_input} /> }
}

/// A caption beside a control that carries the same words as its accessible name.
pub(crate) fn labelled(caption: &str, control: Html) -> Html {
    html! { <label class="labelled"><span>{ caption }</span>{ control }</label> }
}

pub(crate) fn file_input(label: &'static str, for_profile: bool) -> Html {
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            state::open_file(file, for_profile);
        }
        // The same file can then be chosen again.
        input.set_value("");
    };
    html! { <label class="file">{ label }<input type="file" {onchange} /></label> }
}
