//! Small pieces that every tab uses: here, those that only arrange and show.

mod arrows;
mod controls;
mod dots;
mod inputs;

use yew::prelude::*;

pub(super) use arrows::{arrow_target, tab_stop};
pub(super) use controls::*;
pub(super) use dots::{dots_path, glyph_picture};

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

/// A view of `value`, only if there is one.
pub(super) fn when_some<T>(value: Option<T>, view: impl FnOnce(T) -> Html) -> Html {
    value.map_or_else(Html::default, view)
}
