//! A link that opens is the same when it is shared again, and any text fits in one.
#![no_main]

use perigee_fuzz::model_for;
use perigee_script::link::Link;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for link in Link::parse(text).into_iter().chain([Link::new(model_for(text), text.into())]) {
        assert_eq!(Link::parse(&link.to_string()), Ok(link));
    }
});
