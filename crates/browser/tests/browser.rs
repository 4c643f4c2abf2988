//! The adapters, in a real browser.

#![cfg(test)]
#![cfg(target_arch = "wasm32")]

use std::{cell::Cell, rc::Rc, time::Duration};

use perigee_browser::{clock::sleep, *};
use perigee_emulator::Display;
use perigee_flasher::{PortError, Transport};
use perigee_protocol::{Key, Model, Step};
use perigee_render::{Layout, Playback, dot_rows};
use wasm_bindgen::JsCast;
use wasm_bindgen_test::*;
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement};

wasm_bindgen_test_configure!(run_in_browser);

const MOMENT: Duration = Duration::from_millis(20);

/// Waits for a state, however slow the machine.
async fn until(is_so: impl Fn() -> bool) {
    for _ in 0..500 {
        if is_so() {
            return;
        }
        sleep(MOMENT).await;
    }
    panic!("it never came about");
}

fn staged() -> (Stage, HtmlCanvasElement, Element) {
    let document = web_sys::window().unwrap().document().unwrap();
    let [canvas, caption] = ["canvas", "pre"].map(|tag| document.create_element(tag).unwrap());
    canvas.set_attribute("style", "width: 400px; contain: size").unwrap();
    document.body().unwrap().append_child(&canvas).unwrap();
    let (stage, canvas): (_, HtmlCanvasElement) =
        (Stage::new(Display::new(Model::DEFAULT)), canvas.unchecked_into());
    stage.attach(canvas.clone(), caption.clone(), || {});
    (stage, canvas, caption)
}

fn first_dot_row(canvas: &HtmlCanvasElement) -> String {
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d").unwrap().unwrap().unchecked_into();
    let layout = Layout::new(Model::DEFAULT, canvas.width() as usize);
    let dot = |x| {
        let (left, top) = layout.dot_centre(x, 0);
        if context.get_image_data(left as f64, top as f64, 1.0, 1.0).unwrap().data()[1] < 100 {
            '#'
        } else {
            '.'
        }
    };
    (0..100).map(dot).collect()
}

#[wasm_bindgen_test]
async fn the_canvas_and_caption_follow_the_display_and_the_width() {
    let (stage, canvas, caption) = staged();
    stage.update(|display| display.write(b"\xFE\x58TEXT"));
    let expected = stage.read(|display| dot_rows(display).remove(0));
    until(|| canvas.width() == 400 && first_dot_row(&canvas) == expected).await;
    until(|| caption.text_content().unwrap().starts_with("TEXT ")).await;
    canvas.style().set_property("width", "611px").unwrap();
    until(|| canvas.width() == 611 && first_dot_row(&canvas) == expected).await;
}

#[wasm_bindgen_test]
async fn the_block_cursor_blinks() {
    let (stage, canvas, _) = staged();
    stage.update(|display| display.write(b"\xFE\x58\xFE\x53"));
    for start in ["#####.", "......", "#####."] {
        until(|| first_dot_row(&canvas).starts_with(start)).await;
    }
}

#[wasm_bindgen_test]
async fn scripts_and_keys_run_in_real_time() {
    let (stage, ..) = staged();
    let changes = Rc::new(Cell::new(0));
    let counter = Rc::clone(&changes);
    stage.on_change(move || counter.set(counter.get() + 1));
    let steps = [Step::Wait(MOMENT), Step::Press(Key { row: 1, column: 2 })];
    stage.play(steps.into(), Playback { running: true, looping: false });
    assert_eq!((changes.get(), stage.take_replies()), (1, vec![]));

    until(|| stage.read(|display| display.replies().items().starts_with(b"B"))).await;
    assert_eq!((stage.take_replies()[0], stage.playback().running), (b'B', false));
}

/// A port that echoes, and enforces the locks as Chromium does. Writing EE is a framing error, EF
/// an error of the system's, and DD unplugs it.
fn scripted_port() -> SerialPort {
    let source = r#"({
        async open({ baudRate }) {
            if (baudRate == 300 || this.writable) throw new DOMException("", "NetworkError");
            const listen = () => this.readable = new ReadableStream({ start: (it) => this.input = it });
            listen();
            this.writable = new WritableStream({ write: (bytes) => {
                if (bytes[0] < 0xDD) return this.input.enqueue(bytes);
                this.input.error(new DOMException("", { 0xEE: "FramingError", 0xEF: "UnknownError" }[bytes[0]] ?? "NetworkError"));
                if (bytes[0] >= 0xEE) listen(); else this.readable = null;
            } });
        },
        async close() {
            if (this.readable?.locked || this.writable.locked) throw new TypeError("locked");
            this.readable = this.writable = null;
        },
    })"#;
    SerialPort::new(js_sys::eval(source).unwrap().unchecked_into())
}

#[wasm_bindgen_test]
async fn a_port_reopens_survives_line_errors_and_notices_unplugging() {
    const LONG: Duration = Duration::from_secs(10);
    let mut port = scripted_port();
    assert!(matches!(port.open(300).await, Err(PortError::Unavailable(_))));
    for (baud, error) in [(19_200, 0xEE), (9600, 0xEF)] {
        port.open(baud).await.unwrap();
        assert_eq!(port.read(MOMENT).await, Ok(vec![]));
        port.write(&[error]).await.unwrap();
        port.write(b"hi").await.unwrap();
        assert_eq!(port.read(LONG).await, Ok(b"hi".to_vec()));
    }
    port.write(&[0xDD]).await.unwrap();
    assert_eq!(port.read(LONG).await, Err(PortError::Unplugged));
    assert_eq!(port.open(19_200).await, Err(PortError::Unplugged));
}

#[wasm_bindgen_test]
async fn the_choosers_refusals_are_told_apart() {
    for (name, error) in
        [("NotFoundError", PortError::NotChosen), ("SecurityError", PortError::Forbidden)]
    {
        js_sys::eval(&format!(
            "navigator.serial.requestPort = async () => {{ throw new DOMException('', '{name}') }}"
        ))
        .unwrap();
        assert_eq!(SerialPort::choose().await.err(), Some(error));
    }
}

#[wasm_bindgen_test]
async fn files_are_read_up_to_a_limit() {
    let file = js_sys::eval("new File(['abc'], 'a')").unwrap().unchecked_into();
    assert_eq!(files::read(&file, 3).await, Ok(b"abc".to_vec()));
    assert_eq!(files::read(&file, 2).await, Err(files::ReadError::TooLarge));
}

#[wasm_bindgen_test]
fn full_storage_keeps_the_old_value() {
    assert_eq!(storage::set("key", "kept"), Ok(()));
    assert_eq!(storage::set("key", &"x".repeat(20 << 20)), Err(storage::StorageError::Full));
    assert_eq!(storage::get("key").unwrap(), "kept");
}

#[wasm_bindgen_test]
fn a_fragment_is_given_as_it_was_written() {
    web_sys::window().unwrap().location().set_hash("v=1&a=%20").unwrap();
    assert_eq!(page::fragment(), "v=1&a=%20");
    page::replace_fragment("#/script");
    assert_eq!(page::fragment(), "/script");
}
