//! A canvas with one pixel for each of the screen's, at whatever size CSS gives it.

use perigee_protocol::Model;
use perigee_render::{Layout, Painter, Picture};
use wasm_bindgen::{Clamped, prelude::*};
use web_sys::{
    CanvasRenderingContext2d, HtmlCanvasElement, ImageData, ResizeObserver,
    ResizeObserverBoxOptions, ResizeObserverEntry, ResizeObserverOptions, ResizeObserverSize,
};

/// A width and a height, in device pixels.
pub(crate) type Size = (u32, u32);

pub(crate) struct Canvas {
    element: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
    model: Option<&'static Model>,
    size: Size,
    /// `None` until the size is known, and whenever the size or the model has changed.
    painter: Option<Painter>,
    observer: ResizeObserver,
    _on_resize: Closure<dyn FnMut(js_sys::Array)>,
}

impl Canvas {
    /// `on_resize` must pass the size on to [`resize`](Self::resize), and draw.
    pub(crate) fn new(
        element: HtmlCanvasElement,
        mut on_resize: impl FnMut(Size) + 'static,
    ) -> Option<Self> {
        let on_resize = Closure::new(move |entries: js_sys::Array| {
            on_resize(device_size(&entries.pop().unchecked_into()))
        });
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok()?;
        if has_device_pixel_box() {
            let options = ResizeObserverOptions::new();
            options.set_box(ResizeObserverBoxOptions::DevicePixelContentBox);
            observer.observe_with_options(&element, &options);
        } else {
            observer.observe(&element);
        }
        let context = context_of(&element)?;
        Some(Self {
            element,
            context,
            model: None,
            size: (0, 0),
            painter: None,
            observer,
            _on_resize: on_resize,
        })
    }

    pub(crate) fn resize(&mut self, size: Size) {
        self.size = size;
        self.painter = None;
    }

    /// Gives the element the model's proportions.
    pub(crate) fn shape_for(&mut self, model: &'static Model) {
        let before = self.model.replace(model);
        if !before.is_some_and(|before| std::ptr::eq(before, model)) {
            let (width, height) = Layout::proportions(model);
            _ = self.element.style().set_property("aspect-ratio", &format!("{width}/{height}"));
            self.painter = None;
        }
    }

    pub(crate) fn draw(&mut self, picture: &Picture) {
        let Some(model) = self.model else { return };
        let (width, height) = self.size;
        if width == 0 {
            return;
        }
        let painter = self.painter.get_or_insert_with(|| {
            let layout = Layout::new(model, width as usize).stretched_to(height as usize);
            self.element.set_width(layout.width as u32);
            self.element.set_height(layout.height as u32);
            Painter::new(layout)
        });
        put(painter, picture, &self.context);
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

pub(crate) fn context_of(element: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    Some(element.get_context("2d").ok()??.unchecked_into())
}

/// Paints, and copies the rows that changed to the canvas.
pub(crate) fn put(painter: &mut Painter, picture: &Picture, context: &CanvasRenderingContext2d) {
    let Some(rows) = painter.paint(picture) else { return };
    let width = painter.layout().width;
    let pixels = Clamped(&painter.rgba()[rows.start * width * 4..rows.end * width * 4]);
    if let Ok(image) = ImageData::new_with_u8_clamped_array(pixels, width as u32) {
        _ = context.put_image_data(&image, 0.0, rows.start as f64);
    }
}

fn device_size(entry: &ResizeObserverEntry) -> Size {
    let ratio = web_sys::window().map_or(1.0, |window| window.device_pixel_ratio());
    let width = entry.content_rect().width() * ratio;
    let height = entry.content_rect().height() * ratio;
    if has_device_pixel_box() {
        let exact: ResizeObserverSize =
            entry.device_pixel_content_box_size().get(0).unchecked_into();
        // Under an emulated pixel ratio, the exact size is that of the real screen.
        if (exact.inline_size() - width).abs() <= 1.0 {
            return (exact.inline_size() as u32, exact.block_size() as u32);
        }
    }
    ((width + 0.5) as u32, (height + 0.5) as u32)
}

/// Safari has none.
fn has_device_pixel_box() -> bool {
    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(thread_local_v2, js_namespace = ResizeObserverEntry, js_name = prototype)]
        static PROTOTYPE: JsValue;
    }
    PROTOTYPE.with(|prototype| JsValue::from("devicePixelContentBoxSize").js_in(prototype))
}
