//! The service worker that keeps the app for offline use.

use std::rc::Rc;

use gloo_events::EventListener;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    ServiceWorker, ServiceWorkerContainer, ServiceWorkerRegistration, ServiceWorkerState,
};

/// A newer version of the app, downloaded and waiting.
#[derive(Clone)]
pub struct Update(ServiceWorker);

impl Update {
    /// Switches to it, and reloads the page.
    pub fn apply(&self) {
        // Another tab may have switched to it already.
        if self.0.state() != ServiceWorkerState::Installed {
            crate::page::reload();
        } else if let Some(container) = container() {
            EventListener::once(&container, "controllerchange", |_| crate::page::reload()).forget();
            _ = self.0.post_message(&"activate".into());
        }
    }
}

/// Registers the worker that the page's `perigee-worker` meta element names, if it has one. An
/// update is never applied by itself, since a display may be half written.
pub async fn enable(on_update: impl Fn(Update) + 'static) -> Option<()> {
    let address = crate::page::setting("perigee-worker")?;
    let container = container()?;
    let registered = JsFuture::from(container.register(&address)).await;
    let registration: ServiceWorkerRegistration = registered.ok()?.unchecked_into();

    let watched = registration.clone();
    let announce = Rc::new(move || {
        // With no controller this is the first visit, and there is nothing to update from.
        if container.controller().is_some()
            && let Some(worker) = watched.waiting()
        {
            on_update(Update(worker));
        }
    });
    announce();
    let watched = registration.clone();
    let watch = move || {
        if let Some(worker) = watched.installing() {
            let announce = Rc::clone(&announce);
            EventListener::new(&worker, "statechange", move |_| announce()).forget();
        }
    };
    watch();
    EventListener::new(&registration, "updatefound", move |_| watch()).forget();
    Some(())
}

/// Insecure pages, and those whose storage is blocked, have none.
fn container() -> Option<ServiceWorkerContainer> {
    let container = js_sys::Reflect::get(&web_sys::window()?.navigator(), &"serviceWorker".into());
    container.ok().filter(JsValue::is_object).map(JsCast::unchecked_into)
}
