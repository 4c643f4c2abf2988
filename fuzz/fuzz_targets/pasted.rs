//! Any file is read, or refused at a place that it has.
#![no_main]

use perigee_fuzz::model_for;
use perigee_script::input::{self, Radix};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    input::is_binary(bytes);
    let (text, _) = input::decode(bytes);
    let readings = [None, Some(Radix::Hex), Some(Radix::Decimal)]
        .map(|radix| input::read(&text, model_for(bytes), radix).err());
    for error in readings.into_iter().chain([input::glyphs(&text).err()]).flatten() {
        assert!((1..=text.split('\n').count()).contains(&error.line) && error.column > 0);
    }
});
