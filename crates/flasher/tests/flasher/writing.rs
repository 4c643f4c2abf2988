use std::cell::Cell;

use perigee_emulator::Rate;
use perigee_protocol::{Feature, Lock, Repeat, Route};
use proptest::{prelude::*, test_runner::RngSeed};

use crate::*;

/// Every setting that `model` has, drawn from `noise`, and the memory that it should leave.
/// The memory is set field by field, so that it owes nothing to the planner.
fn drawn(model: &'static Model, noise: &[u8], wanted: impl Fn(usize) -> bool) -> (Profile, Memory) {
    let mut noise = noise.iter().copied().cycle();
    let mut byte = || noise.next().unwrap();
    let (mut profile, mut memory) = (Profile::default(), Memory::factory(model));
    let saved = &mut memory.settings;
    for (_, &setting) in
        Setting::ALL.iter().enumerate().filter(|(index, it)| it.is_on(model) && wanted(*index))
    {
        let (number, on) = (byte(), byte() % 2 == 0);
        match setting {
            Setting::Contrast => (profile.contrast, saved.contrast) = (Some(number), number),
            Setting::Brightness => {
                saved.brightness = if model.has(Feature::Vfd) { number % 4 } else { number };
                profile.brightness = Some(saved.brightness);
            }
            Setting::Backlight => {
                saved.backlight_minutes = on.then_some(number % 91);
                profile.backlight = Some(saved.backlight_minutes.map_or(Light::Off, Light::At));
            }
            Setting::Colour => {
                (profile.colour, saved.colour) = (Some([number, 2, 254]), [number, 2, 254])
            }
            Setting::KeyLight if on => {
                (profile.key_light, saved.key_light) = (Some(Light::At(number)), number)
            }
            Setting::KeyLight => {
                (profile.key_light, saved.key_light_on) = (Some(Light::Off), false)
            }
            Setting::Glyphs => {
                let glyphs = (0..40).map(|index| StoredGlyph {
                    bank: index / 8,
                    slot: index % 8,
                    rows: [(); 8].map(|()| byte() % 32),
                });
                for glyph in profile.glyphs.insert(glyphs.collect()) {
                    memory.banks[usize::from(glyph.bank)][usize::from(glyph.slot)] = glyph.rows;
                }
            }
            Setting::Startup => {
                memory.startup[..model.cells()].fill_with(&mut byte);
                memory.startup[3] = 0xFE;
                profile.startup =
                    Some(Startup::from_cells(&memory.startup[..model.cells()], model));
            }
            Setting::Wrap => (profile.wrap, saved.wrap) = (Some(on), on),
            Setting::Scroll => (profile.scroll, saved.scroll) = (Some(on), on),
            Setting::Underline => (profile.underline, saved.underline) = (Some(on), on),
            Setting::Block => (profile.block, saved.block) = (Some(on), on),
            Setting::Keymap => {
                let keys = model.keypad.places();
                saved.key_down[..keys].fill_with(|| byte() % 255);
                saved.key_up[..keys].fill_with(|| byte() % 255);
                profile.keymap = Some(Keymap {
                    down: saved.key_down[..keys].into(),
                    up: saved.key_up[..keys].into(),
                });
            }
            Setting::Debounce => (profile.debounce, saved.debounce) = (Some(number), number),
            Setting::Repeat if on && model.has(Feature::Revision4) => {
                (profile.repeat, saved.repeat) = (Some(AutoRepeat::Off), None)
            }
            Setting::Repeat => {
                (profile.repeat, saved.repeat) = (Some(AutoRepeat::UpDown), Some(Repeat::UpDown))
            }
            Setting::AutoTransmit => (profile.auto_transmit, saved.auto_transmit) = (Some(on), on),
            Setting::Gpos => {
                saved.gpos = u16::from(number) % (1 << model.gpos);
                profile.gpos = Some((1..=model.gpos).map(|gpo| Some(saved.gpo(gpo))).collect());
            }
            Setting::Pins => (profile.pins, saved.pins_are_outputs) = (Some(Pins::Gpo), true),
            Setting::CustomerData => {
                memory.data.fill_with(&mut byte);
                memory.data[..2].copy_from_slice(&[model.type_byte, 0x57]);
                profile.customer_data =
                    Some(memory.data.iter().map(|&it| char::from(it)).collect());
            }
            Setting::SerialNumber => {
                memory.data[..2].copy_from_slice(&[0x12, number]);
                profile.serial_number = Some(0x1200 + u16::from(number));
            }
            Setting::I2cAddress => {
                (profile.i2c_address, saved.i2c_address) =
                    (Some(number & 0xFC | 2), number & 0xFC | 2)
            }
            Setting::Replies if on && !model.is_usb() => {
                (profile.replies, saved.replies) = (Some(Replies::I2c), Route::I2c)
            }
            Setting::Replies => profile.replies = Some(Replies::Serial),
            Setting::Baud if on && model.family == Family::Newer => {
                let divisor = 300 + u16::from(number);
                (profile.baud, saved.rate) =
                    (Some(rate::from_divisor(model.crystal_hz, divisor)), Rate::Divisor(divisor));
            }
            Setting::Baud => {
                let (baud, code) = rate::codes(model, 0x57)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .cycle()
                    .nth(number.into())
                    .unwrap();
                (profile.baud, saved.rate) = (Some(baud), Rate::Code(code));
            }
            Setting::Lock => {
                saved.lock = Lock(number & 0xD8);
                let set = LockName::ALL
                    .iter()
                    .zip(Lock::NAMED)
                    .filter(|(_, (_, bit))| saved.lock.has(*bit));
                profile.lock = Some(set.map(|(name, _)| *name).collect());
            }
            _ => panic!("{setting:?} is untested"),
        }
    }
    (profile, memory)
}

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
    for (index, model) in all_models().enumerate() {
        let (profile, expected) = drawn(model, &noise[index..], |_| true);
        let mut whole = connect(Display::new(model));
        let plan = Plan::new(&profile, &detect(&mut whole).unwrap()).unwrap();
        whole.transport().written.clear();
        assert_eq!(block_on(whole.write(&plan, &())).failure, None);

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
    // An LK162-12 stands in for a 1U with the 16 MHz crystal.
    let mut session = connect(Display::new(model("LK162-12")));
    let target =
        block_on(session.detect(&[], &())).unwrap().target_as(model("LK204-7T-1U")).unwrap();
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
fn a_rate_that_goes_wrong_is_reported_where_it_is() {
    let outcome = |meddle: fn(&mut Rig)| {
        let mut session = connect(Display::new(model("LK162-12")));
        meddle(session.transport());
        let report = flash(&mut session, &profile(r#""baud": 9600, "lock": ["address"]"#));
        assert_eq!(report.steps[2].1, Outcome::NotSent);
        (report.failure.unwrap(), settled(&mut session).baud())
    };
    let missed = |found| (Failure::RateMissed { wanted: 9600, found }, Some(found));
    assert_eq!(outcome(|rig| rig.outbound = replacing(b"\xFE\x39\x67", b"")), missed(19_200));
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
    assert_eq!(report.to_string(), "Done: 2 verified, 2 sent. The display answers at 9600 baud.");

    let mut corrupting = connect(Display::new(Model::DEFAULT));
    corrupting.transport().outbound = replacing(b"unit", b"unix");
    assert_eq!(flash(&mut corrupting, &settings).failure, Some(Failure::NotStored));
    assert!(corrupting.transcript().to_string().contains("> FE 91 09\n"));
}

#[test]
fn a_display_that_never_answers_can_be_written_unverified() {
    for model in all_models() {
        let (profile, expected) = drawn(model, &[3, 141, 59, 26, 53], |_| true);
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
    let report = flash(&mut connect(Display::new(Model::DEFAULT)), &profile(r#""baud": 19200"#));
    assert_eq!(report.steps[1].1, Outcome::Sent);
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
