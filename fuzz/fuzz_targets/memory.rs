//! A memory file that opens saves as itself, and a display runs on it.
#![no_main]

use perigee_emulator::{Display, Memory};
use perigee_protocol::{Key, Model};
use perigee_render::state_json;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for model in Model::all() {
        let Ok(memory) = Memory::from_file(text, model) else { continue };
        assert_eq!(Memory::from_file(&memory.to_file(model), model).as_ref(), Ok(&memory));
        let mut display = Display::with_memory(model, memory);
        display.press(Key { row: 1, column: 1 });
        display.advance(std::time::Duration::from_secs(3));
        state_json(&display);
    }
});
