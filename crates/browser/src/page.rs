//! The page's address, and the clipboard.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::Url;

/// `path`, made absolute from this page.
pub fn address_of(path: &str) -> String {
    let base =
        web_sys::window().and_then(|window| window.location().href().ok()).unwrap_or_default();
    Url::new_with_base(path, &base).map_or(path.into(), |url| url.href())
}

/// Takes what follows `#` out of the address, so that a reload does not act on it again.
pub fn take_fragment() -> Option<String> {
    let window = web_sys::window()?;
    let address = window.location().href().ok()?;
    let (page, fragment) = address.split_once('#')?;
    _ = window
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(page)));
    (!fragment.is_empty()).then(|| fragment.into())
}

/// Calls `listener` when a link changes the fragment without loading the page again.
pub fn on_fragment_change(listener: impl Fn() + 'static) -> Option<EventListener> {
    Some(EventListener::new(web_sys::window()?.as_ref(), "hashchange", move |_| listener()))
}

/// Has the browser ask before the page is left, whenever `must_stay` says so.
pub fn guard_leaving(must_stay: impl Fn() -> bool + 'static) {
    let Some(window) = web_sys::window() else { return };
    let guard = move |event: &web_sys::Event| {
        if must_stay() {
            event.prevent_default()
        }
    };
    EventListener::new_with_options(
        &window,
        "beforeunload",
        EventListenerOptions::enable_prevent_default(),
        guard,
    )
    .forget();
}

/// Returns whether the browser allowed it.
pub async fn copy(text: &str) -> bool {
    // Only secure pages have a clipboard at all.
    match web_sys::window().filter(web_sys::Window::is_secure_context) {
        Some(window) => {
            JsFuture::from(window.navigator().clipboard().write_text(text)).await.is_ok()
        }
        None => false,
    }
}

pub fn reload() {
    web_sys::window().inspect(|window| _ = window.location().reload());
}
