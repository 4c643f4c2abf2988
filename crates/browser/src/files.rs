//! Files in and out.

use std::time::Duration;

use js_sys::{Array, Uint8Array};
use perigee_protocol::Model;
use perigee_render::{Layout, Painter, Picture};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, File, HtmlAnchorElement, HtmlCanvasElement, HtmlImageElement, ImageData, Url};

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

/// The pixels of a picture in any format that the browser knows, scaled to `longest_side`.
pub async fn read_picture(file: &File, longest_side: u32) -> Option<ImageData> {
    let image = create::<HtmlImageElement>("img")?;
    let url = Url::create_object_url_with_blob(file).ok()?;
    image.set_src(&url);
    let decoded = JsFuture::from(image.decode()).await;
    _ = Url::revoke_object_url(&url);
    decoded.ok()?;

    // A drawing may have no size of its own.
    let own_width = f64::from(image.natural_width().max(1));
    let own_height = f64::from(image.natural_height().max(1));
    let scaled = |side: f64| (side * f64::from(longest_side) / own_width.max(own_height)).ceil();
    let width = scaled(own_width);
    let height = scaled(own_height);
    let context = canvas::context_of(&blank_canvas(width as u32, height as u32)?)?;
    // Pixel art must keep its edges as it grows.
    context.set_image_smoothing_enabled(width < own_width);
    context
        .draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)
        .ok()?;
    context.get_image_data(0.0, 0.0, width, height).ok()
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
    if let Some(url) = png_address(model, picture) {
        download(name, &url);
    }
}

fn png_address(model: &Model, picture: &Picture) -> Option<String> {
    let layout = Layout::for_print(model);
    let element = blank_canvas(layout.width as u32, layout.height as u32)?;
    canvas::put(&mut Painter::new(layout), picture, &canvas::context_of(&element)?);
    element.to_data_url().ok()
}

fn blank_canvas(width: u32, height: u32) -> Option<HtmlCanvasElement> {
    let element = create::<HtmlCanvasElement>("canvas")?;
    element.set_width(width);
    element.set_height(height);
    Some(element)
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
