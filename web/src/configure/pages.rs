//! The settings. The main ones share a page where there is room; the style sheet splits them where not.

mod baud;
mod controls;
mod keys;
mod more;
mod screen;

use yew::prelude::*;

pub(super) use controls::customer_data;
pub(crate) use keys::keys;

use super::panel::Props;
use crate::place::{ConfigurePage, Place};

#[function_component]
pub(super) fn Page(props: &Props) -> Html {
    let link = |page, words: &str| html! { <a class="other-settings" href={Place::Configure(page).to_string()}>{ words }</a> };
    if props.page == ConfigurePage::More {
        return html! { <>{ link(ConfigurePage::Screen, "Back to the main settings") }<more::Page ..props.clone() /></> };
    }
    let class = |page| classes!("main-settings", (props.page == page).then_some("current"));
    html! {
        <>
            <div class={class(ConfigurePage::Screen)}><screen::Page ..props.clone() /></div>
            <div class={class(ConfigurePage::Keys)}><keys::Page ..props.clone() /></div>
            <div class={class(ConfigurePage::Baud)}><baud::Page ..props.clone() /></div>
            { link(ConfigurePage::More, "More settings") }
        </>
    }
}
