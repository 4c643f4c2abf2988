//! The inspector's replay of a capture ends where a plain run does.
#![no_main]

use perigee_emulator::{Display, Timeline};
use perigee_fuzz::model_for;
use perigee_script::{CAPTURE_FORMAT, Listing, Script, input};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let model = model_for(text);
    let capture = format!("format {CAPTURE_FORMAT}\n{text}");
    let Ok(input::Reading { script, .. }) = input::read(&capture, model, None) else { return };
    let mut display = Display::new(model);
    for step in &script.steps {
        display.apply(step);
    }

    let timeline = Timeline::new(Display::new(model), script.steps.as_slice().into());
    assert_eq!(timeline.rows(0..usize::MAX).count(), timeline.len());
    assert_eq!(timeline.after(timeline.len()).cells(), display.cells());

    let listed = Script::parse(&Listing::of(&script.steps, model), model);
    assert_eq!(listed.map(|listed| listed.bytes()), Ok(script.bytes()));
});
