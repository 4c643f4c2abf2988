//! The desk's tabs, and the menu of the places that few need.

use yew::prelude::*;

use crate::{
    place::Place,
    request::{Request, use_ask},
    ui::{Menu, Sends, dom, tab_stop},
};

/// A line on each of [`Place::MORE`].
const MORE_NOTES: [&str; Place::MORE.len()] =
    ["Paint custom characters", "Send to a real display, check one, or act as one"];

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) place: Place,
    pub(super) has_port: bool,
}

#[function_component]
pub(super) fn Tabs(&Props { place, has_port }: &Props) -> Html {
    let ask = use_ask();
    let go = ask.reform(Request::Go);
    let is_in_use = |it: &Place| *it == place || (*it == Place::Tools && has_port);
    let mut shown = Vec::from(Place::TABS);
    shown.extend(Place::MORE.into_iter().filter(is_in_use));

    let tabs = (0..shown.len()).map(|index| tab(&shown, index, place, &go));
    let items = Vec::from_iter(Place::MORE.map(|it| it.tab().to_owned()));
    html! {
        <div class="tabs">
            <div role="tablist" aria-label="Places">{ for tabs }</div>
            <Menu label="More" {items} notes={MORE_NOTES.to_vec()} on_choose={go.reform(|index: usize| Place::MORE[index])} />
        </div>
    }
}

fn tab(shown: &[Place], index: usize, open: Place, go: &Callback<Place>) -> Html {
    let name = shown[index].tab();
    let is_selected = name == open.tab();
    let onclick = go.click(shown[index]);
    let shown = shown.to_vec();
    let go = go.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let count = shown.len();
        let next = match event.key().as_str() {
            "ArrowRight" => (index + 1) % count,
            "ArrowLeft" => (index + count - 1) % count,
            "Home" => 0,
            "End" => count - 1,
            _ => return,
        };
        event.prevent_default();
        go.emit(shown[next]);
        dom::focus(shown[next].tab());
    };
    html! {
        <button key={name} id={name} role="tab" aria-selected={is_selected.to_string()} aria-controls="panel"
            tabindex={tab_stop(is_selected)} {onclick} {onkeydown}>{ name }</button>
    }
}
