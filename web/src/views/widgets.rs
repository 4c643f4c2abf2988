//! Small pieces that every tab uses. Each takes the change that it makes to the state.
//!
//! The generic functions only wrap their closure, so that the markup is compiled once.

use std::fmt::Write;

use perigee_protocol::Glyph;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::inputs::{Field, Select};
use crate::{
    state::{self, State},
    store::on,
};

pub(super) fn button(label: &str, enabled: bool, act: impl Fn(&mut State) + 'static) -> Html {
    styled_button("", label, enabled, on(move |state, _| act(state)))
}

/// The one thing to do next.
pub(super) fn main_button(label: &str, enabled: bool, act: impl Fn(&mut State) + 'static) -> Html {
    styled_button("main", label, enabled, on(move |state, _| act(state)))
}

pub(super) fn styled_button(
    class: &'static str,
    label: &str,
    enabled: bool,
    onclick: Callback<MouseEvent>,
) -> Html {
    html! { <button {class} disabled={!enabled} {onclick}>{ label }</button> }
}

/// A button that stays pressed.
pub(super) fn toggle(label: &str, pressed: bool, act: impl Fn(&mut State) + 'static) -> Html {
    fn markup(label: &str, pressed: bool, onclick: Callback<MouseEvent>) -> Html {
        html! { <button aria-pressed={pressed.to_string()} {onclick}>{ label }</button> }
    }
    markup(label, pressed, on(move |state, _| act(state)))
}

pub(super) fn checkbox(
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
pub(super) fn select(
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
                    index.checked_sub(1).into_iter().for_each(|index| on_choose.emit(index))
                })
            }
        };
        html! { <Select label={label.to_owned()} {options} selected={selected.unwrap_or(0)} {on_choose} /> }
    }
    markup(label, options, selected, on(move |state, &index| choose(state, index)))
}

pub(super) fn field(
    label: &str,
    kind: &'static str,
    value: &str,
    set: impl Fn(&mut State, &str) + 'static,
) -> Html {
    field_markup(label, kind, value.into(), None, on(move |state, text: &String| set(state, text)))
}

/// A number field, or with `kind` "range" a slider. Only numbers within `range` are passed on.
pub(super) fn number(
    label: &str,
    kind: &'static str,
    value: i32,
    range: (i32, i32),
    set: impl Fn(&mut State, i32) + 'static,
) -> Html {
    let on_input = on(move |state, text: &String| {
        text.trim()
            .parse()
            .ok()
            .filter(|it| (range.0..=range.1).contains(it))
            .into_iter()
            .for_each(|it| set(state, it));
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
pub(super) fn labelled(caption: &str, control: Html) -> Html {
    html! { <label class="labelled"><span>{ caption }</span>{ control }</label> }
}

pub(super) fn file_input(label: &'static str, for_profile: bool) -> Html {
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input
            .files()
            .and_then(|files| files.get(0))
            .into_iter()
            .for_each(|file| state::open_file(file, for_profile));
        // The same file can then be chosen again.
        input.set_value("");
    };
    html! { <label class="file">{ label }<input type="file" {onchange} /></label> }
}

pub(super) fn row(items: impl IntoIterator<Item = Html>) -> Html {
    block("row", items.into_iter().collect())
}

pub(super) fn block(class: &'static str, items: Vec<Html>) -> Html {
    html! { <div {class}>{ for items }</div> }
}

pub(super) fn section(title: &str, items: Vec<Html>) -> Html {
    html! { <section><h2>{ title }</h2>{ for items }</section> }
}

/// A paragraph. Words between backticks are set as code.
pub(super) fn text(class: &'static str, words: &str) -> Html {
    html! { <p {class}>{ prose(words) }</p> }
}

pub(super) fn note(words: &str) -> Html {
    text("note", words)
}

/// A paragraph that a screen reader announces when it changes.
pub(super) fn remark(words: &str) -> Html {
    html! { <p class="remark" aria-live="polite">{ prose(words) }</p> }
}

pub(super) fn prose(words: &str) -> Html {
    let piece =
        |(index, piece): (usize, &str)| if index % 2 == 0 { piece.into() } else { code(piece) };
    // An odd backtick is somebody's text, not markup.
    if words.matches('`').count() % 2 == 1 {
        words.into()
    } else {
        words.split('`').enumerate().map(piece).collect()
    }
}

pub(super) fn code(words: &str) -> Html {
    html! { <code>{ words }</code> }
}

pub(super) fn span(class: &'static str, words: &str) -> Html {
    html! { <span {class}>{ words }</span> }
}

pub(super) fn listing(label: &'static str, source: &str) -> Html {
    html! { <pre class="listing" role="region" aria-label={label} tabindex="0">{ source }</pre> }
}

pub(super) fn list(class: &'static str, items: Vec<Html>) -> Html {
    html! { <ol {class}>{ for items.into_iter().map(|item| html! { <li>{ item }</li> }) }</ol> }
}

pub(super) fn facts(pairs: Vec<(&'static str, Html)>) -> Html {
    html! { <dl>{ for pairs.into_iter().map(|(term, detail)| html! { <><dt>{ term }</dt><dd>{ detail }</dd></> }) }</dl> }
}

pub(super) fn group<const N: usize>(items: [Html; N]) -> Html {
    items.into_iter().collect()
}

/// `view`, only if `condition` holds.
pub(super) fn when(condition: bool, view: impl FnOnce() -> Html) -> Html {
    if condition { view() } else { Html::default() }
}

/// In a group that arrow keys move through, only one member is a stop for Tab.
pub(super) fn tab_stop(is_stop: bool) -> &'static str {
    if is_stop { "0" } else { "-1" }
}

/// An SVG path of a glyph's lit dots, ten units apart.
pub(super) fn dots_path(glyph: Glyph) -> String {
    let mut path = String::new();
    for (y, row) in glyph.iter().enumerate() {
        (0..5)
            .filter(|x| row << x & 0x10 != 0)
            .for_each(|x| _ = write!(path, "M{x}0 {y}0h9v9h-9z"));
    }
    path
}

pub(super) fn glyph_picture(glyph: Glyph) -> Html {
    html! { <svg viewBox="0 0 49 79" aria-hidden="true"><path d={dots_path(glyph)} /></svg> }
}

/// Where an arrow key leads in a grid of `count` places, `columns` wide.
pub(super) fn arrow_target(
    event: &KeyboardEvent,
    index: usize,
    columns: usize,
    count: usize,
) -> Option<usize> {
    let step = match event.key().as_str() {
        "ArrowLeft" => -1,
        "ArrowRight" => 1,
        "ArrowUp" => -(columns as isize),
        "ArrowDown" => columns as isize,
        _ => return None,
    };
    event.prevent_default();
    index.checked_add_signed(step).filter(|&next| next < count)
}
