//! Any bytes give a state, and a listing that sends them again.
#![no_main]

use perigee_emulator::Display;
use perigee_fuzz::model_for;
use perigee_protocol::Step;
use perigee_render::state_json;
use perigee_script::{Listing, Script};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let model = model_for(bytes);
    let mut display = Display::new(model);
    display.write(bytes);
    state_json(&display);

    let listing = Listing::of(&[Step::Send(bytes.to_vec())], model);
    assert_eq!(Script::parse(&listing, model).map(|script| script.bytes()).as_deref(), Ok(bytes));
});
