//! Ways to show words.

use yew::prelude::*;

use super::dom;

/// Words, of which those between backticks are set as code.
pub(crate) fn prose(words: &str) -> Html {
    // An odd backtick is somebody's text, not markup.
    if words.matches('`').count() % 2 == 1 {
        return words.into();
    }
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.into(),
        _ => html! { <code>{ piece }</code> },
    };
    words.split('`').enumerate().map(piece).collect()
}

/// One entry of a `<dl>`.
pub(crate) fn fact(term: &str, detail: impl Into<Html>) -> Html {
    html! { <><dt>{ term }</dt><dd>{ detail.into() }</dd></> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ListingProps {
    pub(crate) label: &'static str,
    pub(crate) text: AttrValue,
}

/// Code in a box that scrolls, by keyboard too.
#[function_component]
pub(crate) fn Listing(ListingProps { label, text }: &ListingProps) -> Html {
    html! { <pre class="listing" role="region" aria-label={*label} tabindex="0">{ text }</pre> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ArrivalProps {
    /// Its heading.
    pub(crate) title: AttrValue,
    pub(crate) children: Html,
}

/// A step of a dialogue. It takes the focus whenever its title changes, since the button that led
/// here is gone. The focus goes to the question and not to an answer, which a held Enter would give.
#[function_component]
pub(crate) fn Arrival(ArrivalProps { title, children }: &ArrivalProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), title.clone()), |(node, _)| dom::focus_element(node.cast()));
    html! {
        <section class="arrival" aria-label={title}>
            <h2 ref={node} tabindex="-1">{ title }</h2>
            { children.clone() }
        </section>
    }
}
