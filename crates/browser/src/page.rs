//! The page's address, its settings, its visibility, and the clipboard.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, History, Url};

/// `path`, made absolute from this page.
pub fn address_of(path: &str) -> String {
    Url::new_with_base(path, &address()).map_or(path.into(), |url| url.href())
}

/// What follows `#` in the address, as it was written.
pub fn fragment() -> String {
    address().split_once('#').map(|(_, fragment)| fragment.into()).unwrap_or_default()
}

fn address() -> String {
    web_sys::window().and_then(|window| window.location().href().ok()).unwrap_or_default()
}

/// Goes to `fragment`, which starts with `#`, in a way that Back undoes.
pub fn push_fragment(fragment: &str) {
    if let Some(history) = history() {
        _ = history.push_state_with_url(&JsValue::NULL, "", Some(fragment));
    }
}

/// Puts `fragment` in the place of the present one, which then is not in the history.
pub fn replace_fragment(fragment: &str) {
    if let Some(history) = history() {
        _ = history.replace_state_with_url(&JsValue::NULL, "", Some(fragment));
    }
}

fn history() -> Option<History> {
    web_sys::window()?.history().ok()
}

/// Calls `listener` when a link, Back or Forward changes the fragment without loading the page again.
pub fn on_fragment_change(listener: impl Fn() + 'static) {
    listen("hashchange", move |_| listener());
}

/// The content of the `meta` element of that name, which the site's build has written.
pub fn setting(name: &str) -> Option<String> {
    let document = web_sys::window()?.document()?;
    document.query_selector(&format!("meta[name={name}]")).ok()??.get_attribute("content")
}

/// Tells `listener` whether the page is hidden, whenever that changes.
pub fn on_visibility_change(listener: impl Fn(bool) + 'static) {
    let Some(document) = web_sys::window().and_then(|window| window.document()) else { return };
    let watched = document.clone();
    EventListener::new(&document, "visibilitychange", move |_| listener(watched.hidden())).forget();
}

/// Has the browser ask before the page is left, whenever `must_stay` says so.
pub fn guard_leaving(must_stay: impl Fn() -> bool + 'static) {
    listen("beforeunload", move |event| {
        if must_stay() {
            event.prevent_default();
        }
    });
}

/// Returns whether the browser allowed it.
pub async fn copy(text: &str) -> bool {
    // Only secure pages have a clipboard at all.
    let Some(window) = web_sys::window().filter(web_sys::Window::is_secure_context) else {
        return false;
    };
    JsFuture::from(window.navigator().clipboard().write_text(text)).await.is_ok()
}

pub fn reload() {
    if let Some(window) = web_sys::window() {
        _ = window.location().reload();
    }
}

/// Listens to the window for as long as the page lives.
pub(crate) fn listen(event: &'static str, listener: impl Fn(&Event) + 'static) {
    if let Some(window) = web_sys::window() {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window, event, options, listener).forget();
    }
}
