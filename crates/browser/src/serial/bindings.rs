//! Web Serial's own types. web-sys hides them behind a flag that every dependent would have to set.

use js_sys::{Object, Promise};
use wasm_bindgen::prelude::*;
use web_sys::{ReadableStream, WritableStream};

#[wasm_bindgen]
extern "C" {
    pub(super) type Navigator;
    #[wasm_bindgen(method, getter)]
    pub(super) fn serial(this: &Navigator) -> Option<Serial>;

    pub(super) type Serial;
    #[wasm_bindgen(method, js_name = requestPort)]
    pub(super) fn request_port(this: &Serial) -> Promise;
    #[wasm_bindgen(method, catch, js_name = getPorts)]
    pub(super) fn ports(this: &Serial) -> Result<Promise, JsValue>;

    /// The browser's `SerialPort`.
    #[wasm_bindgen(typescript_type = "object")]
    #[derive(Clone, PartialEq)]
    pub type WebPort;
    #[wasm_bindgen(method)]
    pub(super) fn open(this: &WebPort, options: &Object) -> Promise;
    #[wasm_bindgen(method)]
    pub(super) fn close(this: &WebPort) -> Promise;
    #[wasm_bindgen(method, getter)]
    pub(super) fn readable(this: &WebPort) -> Option<ReadableStream>;
    #[wasm_bindgen(method, getter)]
    pub(super) fn writable(this: &WebPort) -> Option<WritableStream>;
    /// Older browsers lack it, and list only the ports that are connected.
    #[wasm_bindgen(method, getter)]
    pub(super) fn connected(this: &WebPort) -> Option<bool>;
    #[wasm_bindgen(method, catch, js_name = getInfo)]
    pub(super) fn info(this: &WebPort) -> Result<PortInfo, JsValue>;

    pub(super) type PortInfo;
    #[wasm_bindgen(method, getter, js_name = usbVendorId)]
    pub(super) fn vendor(this: &PortInfo) -> Option<u16>;
    #[wasm_bindgen(method, getter, js_name = usbProductId)]
    pub(super) fn product(this: &PortInfo) -> Option<u16>;

    pub(super) type Chunk;
    #[wasm_bindgen(method, getter)]
    pub(super) fn value(this: &Chunk) -> Option<Vec<u8>>;

    pub(super) type Exception;
    #[wasm_bindgen(method, getter)]
    pub(super) fn name(this: &Exception) -> Option<String>;
}
