use std::cell::Cell;

use perigee_protocol::{Lock, Reading};
use proptest::{prelude::*, test_runner::RngSeed};

use crate::*;

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn a_display_holds_exactly_the_profile(noise in prop::collection::vec(any::<u8>(), 600), chosen: u32) {
        for model in all_models() {
            let (profile, expected) = drawn(model, &noise, |index| chosen >> index & 1 == 1);
            prop_assert_eq!(&Profile::from_json(&profile.to_json()).unwrap(), &profile);
            let mut session = connect(Display::new(model));
            prop_assert_eq!(flash(&mut session, &profile).failure, None);
            prop_assert!(!settled(&mut session).is_remembering());
            prop_assert_eq!(uncounted(restarted(&mut session).memory()), expected, "{}", model);
        }
    }
}

#[test]
fn a_cable_cut_after_any_byte_is_reported_and_a_second_run_completes() {
    let noise: Vec<u8> = (0..251_u32).map(|it| (it * it * 31 + 255) as u8).collect();
    // The inferred models add no kind of step, and this test is the slowest.
    for (index, model) in all_models().filter(|model| !model.inferred).enumerate() {
        let (profile, expected) = drawn(model, &noise[index..], |_| true);
        let mut whole = connect(Display::new(model));
        let plan = Plan::new(&profile, &detect(&mut whole).unwrap()).unwrap();
        whole.transport().written.clear();
        assert_eq!(block_on(whole.write(&plan, &())).failure, None);

        let mut mended = Vec::new();
        for cut in 0..whole.transport().written.len() {
            let mut session = connect(Display::new(model));
            (session.transport().cut_after, session.transport().reports_cut) =
                (Some(cut), cut % 2 == 0);
            let report = block_on(session.write(&plan, &()));
            let display = restarted(&mut session);
            if report.to_string().starts_with("Done") {
                assert_eq!(
                    uncounted(display.memory()),
                    expected,
                    "{model}: a false Done at byte {cut}"
                );
            }

            // A second run depends only on the memory that it starts from.
            if mended.contains(&uncounted(display.memory())) {
                continue;
            }
            mended.push(uncounted(display.memory()));
            let (mut second, likely) = (connect(display), profile.likely_rates());
            let found = block_on(second.detect(&likely, &()))
                .or_else(|_| block_on(second.rescue(Remedy::RouteReplies, &likely, &())));
            let plan = Plan::new(&profile, &found.unwrap().target().unwrap()).unwrap();
            assert_eq!(block_on(second.write(&plan, &())).failure, None, "{model}, cut at {cut}");
            assert_eq!(
                uncounted(restarted(&mut second).memory()),
                expected,
                "{model}, cut at {cut}"
            );
        }
    }
}

#[test]
fn a_20x2_that_wants_80_bytes_gets_the_same_screen() {
    // A 20x4 that answers as a 20x2 is just such a display.
    let mut session = connect(Display::new(model("LCD2041")));
    let target = block_on(session.detect(&[], &())).unwrap().target_as(model("LK202-25")).unwrap();
    let plan = Plan::new(&profile(r#""startup": { "rows": ["Top", "Bottom"] }"#), &target).unwrap();
    assert_eq!(block_on(session.write(&plan, &())).failure, None);
    let display = restarted(&mut session);
    assert_eq!(
        display.text().iter().map(|row| row.trim()).collect::<Vec<_>>(),
        ["Top", "Bottom", "Top", "Bottom"]
    );
}

#[test]
fn both_crystals_of_the_1u_are_tried() {
    let mut session =
        connect(Display::new(Model::DEFAULT).with_readings(Reading::Crystal16.into()));
    let target = detect(&mut session).unwrap();
    let plan = Plan::new(&profile(r#""baud": 13500"#), &target).unwrap();
    assert!(
        plan.steps()[1]
            .words
            .starts_with("Baud rate: 13500 baud (non-standard: really 13514, 0.10% off)")
    );
    assert_eq!(block_on(session.write(&plan, &())).failure, None);
    assert_eq!(restarted(&mut session).baud(), Some(13_514));
}

#[test]
fn without_answers_both_crystals_rates_are_named_and_no_second_try_is_promised() {
    for level in ["address", "settings", "commands", "display"] {
        let mut session =
            connect(Display::new(Model::DEFAULT).with_readings(Reading::Crystal16.into()));
        let settings = profile(&format!(r#""baud": 1200, "lock": ["{level}"]"#));
        let plan = Plan::new(&settings, &Target::unverified(Model::DEFAULT, 19_200)).unwrap();
        assert_eq!(plan.steps()[1].words, "Baud rate: 1200 baud, or 2400 if its crystal is 16 MHz");
        assert!(block_on(session.write(&plan, &())).to_string().ends_with("at 1200 or 2400 baud."));
        let display = restarted(&mut session);
        assert_eq!((display.baud(), display.memory().writes), (Some(2401), 1));
    }
}

#[test]
fn a_rate_that_goes_wrong_is_reported_where_it_is() {
    let outcome = |meddle: fn(&mut Rig)| {
        let mut session = connect(Display::new(model("LK162-12")));
        meddle(session.transport());
        let report = flash(&mut session, &profile(r#""baud": 9600, "lock": ["address"]"#));
        assert_eq!(report.steps[2].1, Outcome::NotSent);
        (report.failure.unwrap(), settled(&mut session).baud())
    };
    let missed = |found| (Failure::RateMissed { wanted: 9600, found }, Some(found));
    assert_eq!(
        outcome(|rig| rig.outbound =
            Box::new(|bytes| if bytes.len() <= 4 { Vec::new() } else { bytes.into() })),
        missed(19_200)
    );
    assert_eq!(outcome(|rig| rig.outbound = replacing(b"\x39\x67", b"\x39\x10")), missed(57_600));
    assert_eq!(
        outcome(|rig| rig.outbound = replacing(b"\x39\x67", b"\x39\x01")),
        (Failure::Lost, None)
    );
    assert_eq!(
        outcome(|rig| rig.refused_rate = Some(9600)),
        (Failure::RateRefused(9600), Some(19_200))
    );
}

#[test]
fn only_what_was_read_back_is_called_verified() {
    let settings = profile(r#""contrast": 9, "customer_data": "unit 7", "baud": 9600"#);
    let report = flash(&mut connect(Display::new(Model::DEFAULT)), &settings);
    assert_eq!(
        report.steps.iter().map(|it| it.1.label()).collect::<Vec<_>>(),
        ["sent", "sent", "verified", "verified"]
    );
    assert_eq!(
        report.to_string(),
        "Done: 3 settings were written. The display answers at 9600 baud. Read back, and so stored: customer data."
    );

    let mut corrupting = connect(Display::new(Model::DEFAULT));
    corrupting.transport().outbound = replacing(b"unit", b"unix");
    assert_eq!(flash(&mut corrupting, &settings).failure, Some(Failure::NotStored));
    assert!(corrupting.transcript().to_string().contains("> FE 93 01 FE 91 09\n"));
}

#[test]
fn a_display_that_never_answers_can_be_written_unverified() {
    for model in all_models() {
        let (profile, mut expected) = drawn(model, &[3, 141, 59, 26, 53], |_| true);
        // With no answer to show that it has the command, it gets no FE for red.
        expected.settings.colour[0] |= u8::from(expected.settings.colour[0] == 254);
        let mut session = connect(Display::new(model));
        session.transport().inbound = Box::new(|_| Vec::new());
        let report = block_on(
            session.write(&Plan::new(&profile, &Target::unverified(model, 19_200)).unwrap(), &()),
        );
        assert!(report.to_string().starts_with("Done, unverified"));
        assert!(report.steps.iter().all(|step| step.1 == Outcome::Sent));
        assert_eq!(uncounted(restarted(&mut session).memory()), expected);
    }
}

#[test]
fn a_hidden_lock_does_not_swallow_the_write_and_stays_saved() {
    let mut session = connect(prepared(model("LK162-12"), "save lock address settings"));
    assert_eq!(flash(&mut session, &profile(r#""contrast": 9, "baud": 9600"#)).failure, None);
    let display = restarted(&mut session);
    assert_eq!(
        (display.settings().contrast, display.baud(), display.settings().lock),
        (9, Some(9600), Lock(0x18))
    );
}

#[test]
fn remember_ends_off_even_if_a_lock_hid_it() {
    let mut session = connect(prepared(Model::DEFAULT, "remember on;lock commands"));
    let plan = Plan::new(&profile(r#""contrast": 9"#), &Target::unverified(Model::DEFAULT, 19_200))
        .unwrap();
    block_on(session.write(&plan, &()));
    assert!(!settled(&mut session).is_remembering());
}

#[test]
fn an_unchanged_rate_is_not_called_verified() {
    let report =
        flash(&mut connect(prepared(Model::DEFAULT, "baud 9600")), &profile(r#""baud": 9600"#));
    assert_eq!(report.steps[1].1, Outcome::Sent);
}

#[test]
fn a_byte_lost_among_a_commands_arguments_is_sent_again() {
    let mut session = connect(Display::new(model("LCD2041")));
    let mut losses = 1;
    session.transport().outbound = Box::new(move |bytes| {
        bytes
            .iter()
            .copied()
            .filter(|&byte| byte != b'!' || std::mem::take(&mut losses) == 0)
            .collect()
    });
    assert_eq!(flash(&mut session, &profile(r#""startup": { "rows": ["Hi!"] }"#)).failure, None);
    assert_eq!(settled(&mut session).text()[0].trim(), "Hi!");
    assert_eq!(restarted(&mut session).text()[0].trim(), "Hi!");
}

#[test]
fn cancelling_stops_between_commands_with_remember_off() {
    struct CancelAfter(usize, Cell<usize>);
    impl Progress for CancelAfter {
        fn finished(&self, steps: usize) {
            self.1.set(steps);
        }
        fn is_cancelled(&self) -> bool {
            self.1.get() >= self.0
        }
    }
    let mut session = connect(Display::new(Model::DEFAULT));
    let plan =
        Plan::new(&profile(r#""wrap": false, "scroll": false"#), &detect(&mut session).unwrap())
            .unwrap();
    let report = block_on(session.write(&plan, &CancelAfter(2, Cell::new(0))));
    assert!(
        report.to_string().starts_with("Failed after 2 of 3 steps. Cancelled")
            && report.baud == 19_200
    );
    let display = settled(&mut session);
    assert_eq!((display.memory().settings.wrap, display.memory().settings.scroll), (false, true));
    assert!(!display.is_remembering() && display.pending().is_empty());
}

#[test]
fn the_factory_profile_undoes_all_but_the_banks_and_data() {
    for model in all_models() {
        let (profile, changed) =
            drawn(model, &[3, 141, 59, 27, 53, 1], |index| Setting::ALL[index] != Setting::Baud);
        let mut session = connect(Display::new(model));
        let target = detect(&mut session).unwrap();
        for profile in [profile, Profile::factory(model)] {
            assert_eq!(
                block_on(session.write(&Plan::new(&profile, &target).unwrap(), &())).failure,
                None
            );
        }
        let mut expected = Memory::factory(model);
        (expected.banks, expected.data) = (changed.banks, changed.data);
        assert_eq!(uncounted(restarted(&mut session).memory()), expected, "{model}");
    }
}
