//! What components need of the DOM beyond Yew.

use std::{ops::Range, panic::PanicHookInfo};

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlTextAreaElement, MouseEvent};
use yew::{NodeRef, TargetCast};

pub(crate) fn by_id(id: &str) -> Option<Element> {
    web_sys::window()?.document()?.get_element_by_id(id)
}

pub(crate) fn focus(id: &str) {
    focus_element(by_id(id));
}

pub(crate) fn focus_element(element: Option<Element>) {
    if let Some(element) = element {
        _ = element.unchecked_ref::<HtmlElement>().focus();
    }
}

/// Sets a CSS variable. The security policy allows no `style` attributes.
pub(crate) fn set_variable(node: &NodeRef, name: &str, value: usize) {
    if let Some(element) = node.cast::<HtmlElement>() {
        _ = element.style().set_property(name, &value.to_string());
    }
}

/// Where a pointer is within the event's target, in thousandths of its width and height.
pub(crate) fn pointer_share(event: &MouseEvent) -> (usize, usize) {
    let bounds = event.target_unchecked_into::<Element>().get_bounding_client_rect();
    let share = |at: i32, start: f64, size: f64| {
        (((f64::from(at) - start) / size * 1000.0) as usize).min(999)
    };
    (
        share(event.client_x(), bounds.left(), bounds.width()),
        share(event.client_y(), bounds.top(), bounds.height()),
    )
}

/// The selection as a range of bytes of the area's value.
pub(crate) fn selection(area: &HtmlTextAreaElement) -> Range<usize> {
    let text = area.value();
    let start = area.selection_start().ok().flatten().unwrap_or_default();
    let end = area.selection_end().ok().flatten().unwrap_or_default();
    byte_index(&text, start as usize)..byte_index(&text, end as usize)
}

/// The DOM counts in units of UTF-16.
fn byte_index(text: &str, units: usize) -> usize {
    let mut passed = 0;
    for (index, character) in text.char_indices() {
        if passed >= units {
            return index;
        }
        passed += character.len_utf16();
    }
    text.len()
}

/// Selects a range of bytes of `text`, the area's value.
pub(crate) fn select(area: &HtmlTextAreaElement, text: &str, start: usize, end: usize) {
    let units = |index| text.get(..index).unwrap_or(text).encode_utf16().count() as u32;
    _ = area.set_selection_range(units(start), units(end));
}

/// Types over the selection, as a person would.
pub(crate) fn type_into(area: &HtmlTextAreaElement, text: &str) {
    _ = area.focus();
    if let Some(document) = area.owner_document() {
        _ = document.unchecked_into::<web_sys::HtmlDocument>().exec_command_with_show_ui_and_value(
            "insertText",
            false,
            text,
        );
    }
}

/// Reveals the page's own advice, with the detail after it.
pub(crate) fn show_panic(info: &PanicHookInfo) {
    let detail = info.to_string();
    web_sys::console::error_1(&detail.as_str().into());
    if let Some(banner) = by_id("trouble") {
        _ = banner.append_with_str_1(&detail);
        _ = banner.remove_attribute("hidden");
    }
}

/// In CSS pixels.
pub(crate) fn window_height() -> usize {
    web_sys::window().and_then(|window| window.inner_height().ok()?.as_f64()).unwrap_or_default()
        as usize
}
