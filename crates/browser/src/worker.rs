//! A module worker that talks in text.

use gloo_events::EventListener;
use wasm_bindgen::prelude::*;
use web_sys::EventTarget;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = Worker, extends = EventTarget)]
    type WebWorker;
    #[wasm_bindgen(constructor, js_class = "Worker", catch)]
    fn new(address: &str, options: &JsValue) -> Result<WebWorker, JsValue>;
    #[wasm_bindgen(method, js_class = "Worker", js_name = postMessage)]
    fn post_message(this: &WebWorker, text: &str);
    #[wasm_bindgen(method, js_class = "Worker")]
    fn terminate(this: &WebWorker);

    type MessageEvent;
    #[wasm_bindgen(method, getter)]
    fn data(this: &MessageEvent) -> JsValue;
}

/// It runs until it is dropped.
pub struct Worker {
    worker: WebWorker,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// `on_fault` is called if its script does not arrive, or throws. `None` if the browser forbids it.
    pub fn start(
        address: &str,
        on_message: impl Fn(String) + 'static,
        on_fault: impl Fn() + 'static,
    ) -> Option<Self> {
        let options = js_sys::JSON::parse(r#"{ "type": "module" }"#).ok()?;
        let worker = WebWorker::new(address, &options).ok()?;
        let messages = EventListener::new(&worker, "message", move |event| {
            if let Some(text) = event.unchecked_ref::<MessageEvent>().data().as_string() {
                on_message(text);
            }
        });
        let faults = EventListener::new(&worker, "error", move |_| on_fault());
        Some(Self { worker, _listeners: [messages, faults] })
    }

    /// What is sent before its script has arrived waits for it.
    pub fn send(&self, text: &str) {
        self.worker.post_message(text);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
