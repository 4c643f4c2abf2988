//! A profile that opens saves as itself, and what fits a model of it has a plan.
#![no_main]

use perigee_flasher::{Plan, Profile, Target};
use perigee_fuzz::model_for;
use perigee_protocol::rate;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(profile) = Profile::from_json(text) else { return };
    assert_eq!(Profile::from_json(&profile.to_json()).as_ref(), Ok(&profile));
    profile.likely_rates();
    let target = Target::unverified(model_for(text), rate::FACTORY);
    assert!(Plan::new(&profile.numbered(7).fitted_to(&target), &target).is_ok());
});
