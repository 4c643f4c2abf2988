//! What the shell has to say. An error about something on the page is shown beside that, not here.

use std::time::Duration;

use perigee_browser::clock;
use yew::prelude::*;

use super::Action;
use crate::{
    request::{Effect, Toast, Undo},
    ui::{Sends, prose},
};

const TOAST_TIME: Duration = Duration::from_secs(5);
const TIME_TO_UNDO: Duration = Duration::from_secs(15);

/// A state of affairs that lasts until it is dealt with. Only the most urgent is shown.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Banner {
    /// Nothing is stored until this is answered.
    Conflict,
    Storage(String),
    /// Text that could not be put on the clipboard.
    Uncopied(String),
    Update,
}

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) toast: Option<Toast>,
    pub(super) banner: Option<Banner>,
    pub(super) act: Callback<Action>,
}

#[function_component]
pub(super) fn Notices(Props { toast, banner, act }: &Props) -> Html {
    use_effect_with((toast.clone(), act.clone()), |(toast, act)| {
        let act = act.clone();
        let timer = toast.as_ref().map(|toast| {
            let time = if toast.undo.is_some() { TIME_TO_UNDO } else { TOAST_TIME };
            clock::after(time, move || act.emit(Action::DismissToast))
        });
        move || drop(timer)
    });
    html! {
        <>
            <div class="banners" role="alert">{ for banner.iter().map(|it| banner_view(it, act)) }</div>
            <div class="toasts" aria-live="polite">{ for toast.iter().map(|it| toast_view(it, act)) }</div>
        </>
    }
}

fn toast_view(toast: &Toast, act: &Callback<Action>) -> Html {
    let label = |undo| match undo {
        Undo::Script => "Bring mine back",
        Undo::Profile => "Bring the last one back",
        Undo::Memory => "Undo",
    };
    html! {
        <div class="toast">
            <p>{ prose(&toast.words) }</p>
            if let Some(undo) = toast.undo {
                <button onclick={act.click(Action::Undo(undo))}>{ label(undo) }</button>
            }
            <button class="quiet" aria-label="Dismiss" onclick={act.click(Action::DismissToast)}>{ "×" }</button>
        </div>
    }
}

fn banner_view(banner: &Banner, act: &Callback<Action>) -> Html {
    let dismiss =
        html! { <button onclick={act.click(Action::DismissBanner)}>{ "Dismiss" }</button> };
    let content = match banner {
        Banner::Conflict => html! {
            <>
                <p>{ "Another tab has changed the stored work, so changes here are not being stored." }</p>
                <button onclick={act.click(Action::LoadOtherTabsWork)}>{ "Load that tab's work" }</button>
                <button onclick={act.click(Action::StoreOwnWork)}>{ "Store this tab's work" }</button>
            </>
        },
        Banner::Storage(words) => html! { <><p>{ words }</p>{ dismiss }</> },
        Banner::Uncopied(text) => html! {
            <>
                <p>{ "The clipboard is blocked, so copy it from here:" }</p>
                <textarea aria-label="Text to copy" readonly=true rows="1" value={text.clone()} />
                { dismiss }
            </>
        },
        Banner::Update => html! {
            <>
                <p>{ "A new version of Perigee is ready." }</p>
                <button onclick={act.click(Action::Ask(Effect::Update.into()))}>{ "Reload" }</button>
                { dismiss }
            </>
        },
    };
    html! { <div class="banner">{ content }</div> }
}
