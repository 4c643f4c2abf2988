//! Files in and out.

use std::time::Duration;

use js_sys::{Array, Uint8Array};
use perigee_protocol::Model;
use perigee_render::{Layout, Painter, Picture};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, File, HtmlAnchorElement, HtmlCanvasElement, Url};

use crate::{canvas, clock};

/// Why a file could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadError {
    TooLarge,
    /// It was moved, or is a folder.
    Unreadable,
}

/// The whole of a file of at most `limit` bytes.
pub async fn read(file: &File, limit: usize) -> Result<Vec<u8>, ReadError> {
    if file.size() > limit as f64 {
        return Err(ReadError::TooLarge);
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| ReadError::Unreadable)?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// Offers `bytes` as a download.
pub fn save(name: &str, bytes: &[u8]) {
    let blob = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes)));
    if let Ok(url) = blob.and_then(|blob| Url::create_object_url_with_blob(&blob)) {
        download(name, &url);
        clock::after(Duration::from_secs(10), move || _ = Url::revoke_object_url(&url)).forget();
    }
}

/// Offers a picture of a display as a PNG download.
pub fn save_png(name: &str, model: &Model, picture: &Picture) {
    let layout = Layout::for_print(model);
    let url = create::<HtmlCanvasElement>("canvas").and_then(|element| {
        element.set_width(layout.width as u32);
        element.set_height(layout.height as u32);
        canvas::put(&mut Painter::new(layout), picture, &canvas::context_of(&element)?);
        element.to_data_url().ok()
    });
    if let Some(url) = url {
        download(name, &url);
    }
}

fn download(name: &str, url: &str) {
    if let Some(anchor) = create::<HtmlAnchorElement>("a") {
        anchor.set_download(name);
        anchor.set_href(url);
        anchor.click();
    }
}

fn create<T: JsCast>(tag: &str) -> Option<T> {
    web_sys::window()?.document()?.create_element(tag).ok()?.dyn_into().ok()
}
