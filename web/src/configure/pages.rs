//! The pages of settings.

mod baud;
mod controls;
mod keys;
mod more;
mod screen;
mod typewriter;

use yew::prelude::*;

pub(crate) use keys::keys;
pub(crate) use typewriter::Typewriter;

use super::panel::Props;
use crate::place::ConfigurePage;

#[function_component]
pub(super) fn Page(props: &Props) -> Html {
    match props.page {
        ConfigurePage::Screen => html! { <screen::Page ..props.clone() /> },
        ConfigurePage::Keys => html! { <keys::Page ..props.clone() /> },
        ConfigurePage::Baud => html! { <baud::Page ..props.clone() /> },
        ConfigurePage::More => html! { <more::Page ..props.clone() /> },
    }
}
