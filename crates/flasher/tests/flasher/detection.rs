use std::{cell::Cell, rc::Rc, time::Duration};

use crate::*;

fn rates(model: &Model) -> Vec<u32> {
    rate::codes(model, model.usual_version()).map(|(baud, _)| baud).collect()
}

fn at_rate(model: &'static Model, baud: u32) -> Display {
    // A bay insert is always at 19200, and has no command for it.
    prepared(model, &if baud == rate::FACTORY { String::new() } else { format!("baud {baud}") })
}

#[test]
fn every_model_is_found_at_every_rate_and_moved_to_every_other() {
    for model in all_models() {
        for from in rates(model) {
            for to in rates(model) {
                let mut session = connect(at_rate(model, from));
                let target = detect(&mut session).unwrap();
                assert_eq!(
                    (target.model, target.baud, target.version()),
                    (model, from, model.usual_version())
                );
                let plan = Plan::new(&profile(&format!(r#""baud": {to}"#)), &target).unwrap();
                let report = block_on(session.write(&plan, &()));
                assert_eq!((report.failure, report.baud), (None, to), "{model} from {from}");
                assert!(restarted(&mut session).baud().unwrap().abs_diff(to) * 1000 < to);
            }
        }
    }
}

/// Sends what each kind of search sends at each of `host_rates`, to a display that never gets a
/// word through, and demands that its memory stays as it was.
fn assert_harmless(mut display: Display, host_rates: &[u32]) {
    display.write(b"\xFE\x93\x01");
    let own = display.baud().unwrap();
    for remedy in [Remedy::Scan, Remedy::Unlock, Remedy::RouteReplies] {
        let mut session = connect(display.clone());
        session.transport().refused_rate =
            rate::STANDARD.into_iter().find(|&it| rate::agree(own, it));
        assert_eq!(block_on(session.rescue(remedy, host_rates, &())), Err(Failure::Silent));
        let after = settled(&mut session);
        let case = format!("{} at {own}, {remedy:?} at {host_rates:?}", display.model());
        assert_eq!(after.memory(), display.memory(), "{case}");
        assert!(after.pending().len() <= 1, "{case} left {:02X?}", after.pending());
    }
}

#[test]
fn no_probe_at_a_wrong_rate_changes_memory() {
    for model in all_models() {
        for own in rates(model) {
            let display = at_rate(model, own);
            for host in rate::STANDARD {
                assert_harmless(display.clone(), &[host]);
            }
        }
    }
}

#[test]
fn nor_do_the_later_queries_if_noise_passes_for_an_answer() {
    for model in all_models() {
        for own in rates(model) {
            let mut display = at_rate(model, own);
            display.write(b"\xFE\x93\x01");
            let mut session = connect(display.clone());
            let noise = Rc::new(Cell::new(&b""[..]));
            let roused = Rc::clone(&noise);
            session.transport().outbound = Box::new(move |bytes| {
                roused.set(b"UUU");
                bytes.to_vec()
            });
            session.transport().inbound = Box::new(move |_| noise.take().to_vec());
            for host in rate::STANDARD {
                assert_eq!(block_on(session.detect(&[host], &())).unwrap().baud, host);
                assert_eq!(
                    settled(&mut session).memory(),
                    display.memory(),
                    "{model} at {own}, host at {host}"
                );
            }
        }
    }
}

#[test]
fn no_scan_changes_the_memory_of_a_display_at_a_non_standard_rate() {
    for name in ["LK204-7T-1U", "LK162-12", "VK202-25"] {
        for divisor in rate::DIVISORS {
            let display = prepared(model(name), &format!("baud divisor {divisor}"));
            let mut session = connect(display.clone());
            _ = detect(&mut session);
            assert_eq!(
                settled(&mut session).memory(),
                display.memory(),
                "{name} at {:?}",
                display.baud()
            );
        }
    }
}

#[test]
fn nor_does_finding_it_there_and_looking_at_the_standard_rates_beside_it() {
    let mut changed = Vec::new();
    for divisor in rate::DIVISORS {
        let display = prepared(model("VK202-25"), &format!("baud divisor {divisor}"));
        let mut connection = Connection::default();
        decide(&mut connection, Decision::ExpectRates(vec![display.baud().unwrap()]));
        block_on(connection.open(rig(display.clone()), Box::new(Store::default()), &()));
        line(&mut connection).settle();
        let after = line(&mut connection).display();
        if after.memory() != display.memory() || !after.pending().is_empty() {
            changed.push((display.baud(), proof::differences(after.memory(), display.memory())));
        }
    }
    assert_eq!(changed, []);
}

#[test]
fn keys_and_stale_bytes_do_not_mislead() {
    for model in all_models() {
        // A key before every reply; a key whose code is another model's type; a held key.
        for key in [b'A', 0x08, b'U'] {
            let mut session = connect(Display::new(model).with_version(0x61));
            let mut stale = b"UUUUUUUU\x08\x08\x08".to_vec();
            session.transport().inbound = Box::new(move |bytes| {
                let keyed = if key == b'A' && bytes.len() < 6 {
                    bytes.iter().flat_map(|&it| [key, it]).collect()
                } else {
                    bytes.to_vec()
                };
                [std::mem::take(&mut stale), keyed, vec![key; usize::from(!bytes.is_empty())]]
                    .concat()
            });
            assert_eq!(detect(&mut session).map(|it| it.model), Ok(model), "with key {key:02X}");
        }
    }
    let mut held = connect(prepared(model("LK202-25"), "lock commands;press 5 1"));
    assert_eq!(detect(&mut held), Err(Failure::Silent));
}

#[test]
fn no_run_of_lost_bytes_passes_for_older_firmware() {
    for (first, count) in (15..36).flat_map(|first| (1..=16).map(move |count| (first, count))) {
        let mut session = connect(Display::new(model("LK162-12")));
        let mut indices = 0..;
        session.transport().inbound = Box::new(move |bytes| {
            let kept = bytes
                .iter()
                .zip(&mut indices)
                .filter(|(_, at)| !(first..first + count).contains(at));
            kept.map(|(byte, _)| *byte).collect()
        });
        if let Ok(found) = block_on(session.detect(&[], &())) {
            assert_ne!(found.family, Some(Family::Older), "{count} lost from {first}");
        }
    }
}

#[test]
fn a_typed_rate_is_tried_first() {
    let mut session = connect(prepared(model("LK162-12"), "baud divisor 147"));
    assert_eq!(block_on(session.detect(&[13_500], &())).unwrap().baud, 13_500);
    assert!(session.transport().now() < Duration::from_millis(500));
}

#[test]
fn other_modules_are_named_and_only_character_ones_can_be_overruled() {
    let found = |type_byte: u8| {
        let mut session = connect(Display::new(model("LK162-12")));
        session.transport().inbound = Box::new(move |bytes| {
            bytes.iter().map(|&it| if it == 0x34 { type_byte } else { it }).collect()
        });
        block_on(session.detect(&[], &())).unwrap()
    };
    assert_eq!(found(0x2A).target_as(Model::DEFAULT), Err(Failure::Graphic("GLK19264-7T-1U")));
    assert!(found(0x3E).target().unwrap_err().to_string().contains("LK162-4T-USB"));
    for graphic in [0x1E, 0x23, 0x5D, 0x68, 0x7D, 0x81] {
        assert!(matches!(found(graphic).target_as(Model::DEFAULT), Err(Failure::Graphic(_))));
    }
    assert!(found(0x10).target().unwrap_err().to_string().contains("either an OK162-12"));
    assert!(found(0x10).target_as(model("LK162-12")).is_ok());
    assert_eq!(
        found(0x3E).target_as(model("LK162-12")).unwrap().to_string(),
        "LK162-12 at 19200 baud, firmware 5.7"
    );
    // An LK404-55 with sixteen bytes of data has firmware that no manual describes.
    let misfits =
        Plan::new(&profile(r#""baud": 9600"#), &found(0x0A).target().unwrap()).unwrap_err();
    assert!(misfits.to_string().contains("baud codes are in doubt"));
}

#[test]
fn customer_data_never_becomes_a_serial_number_unawares() {
    let data = profile(r#""customer_data": "Acme""#);
    let mut target = detect(&mut connect(Display::new(model("LK162-12")))).unwrap();
    let script = steps(target.model, "save data 'Acme Acme Acme 1'");
    let caution = |target: &Target| Plan::new(&data, target).unwrap().steps()[1].caution;
    assert_eq!(caution(&target), None);
    assert!(!Review::new(&script, &target).withholds());

    target.found.as_mut().unwrap().family = None;
    assert!(Plan::new(&data, &target).unwrap_err().to_string().contains("serial number for good"));
    let review = Review::new(&script, &target);
    assert!(review.withholds() && review.lasting().is_empty());

    assert!(caution(&Target::unverified(target.model, 19_200)).unwrap().contains("serial number"));
}

#[test]
fn a_port_that_opens_at_no_rate_is_not_called_silent() {
    struct Busy;
    impl Transport for Busy {
        async fn open(&mut self, _: u32) -> Result<(), PortError> {
            Err(PortError::Unavailable(Platform::Linux))
        }
        async fn write(&mut self, _: &[u8]) -> Result<(), PortError> {
            panic!("wrote to a closed port")
        }
        async fn read(&mut self, _: Duration) -> Result<Vec<u8>, PortError> {
            panic!("read from a closed port")
        }
        async fn close(&mut self) {}
        fn now(&self) -> Duration {
            Duration::ZERO
        }
    }
    assert!(
        block_on(Session::new(Busy).detect(&[], &())).unwrap_err().to_string().contains("dialout")
    );
}

#[test]
fn each_rung_of_the_rescue_cures_its_own_trouble() {
    for (trouble, cure) in [
        ("baud 2400", Remedy::Scan),
        ("baud 57600;save lock commands", Remedy::Unlock),
        ("remember on;replies i2c;remember off;save lock commands", Remedy::RouteReplies),
        ("hex FE 40", Remedy::PowerCycle),
        ("hex FE 39 0F;save lock address", Remedy::Override),
    ] {
        let model = model(if cure == Remedy::PowerCycle { "LK404-25" } else { "LK202-25" });
        let mut session = connect(prepared(model, trouble));
        let (remedy, found) = (Remedy::LADDER.into_iter())
            .filter(|&remedy| cure != Remedy::PowerCycle || remedy == cure)
            .find_map(|remedy| {
                match remedy {
                    Remedy::PowerCycle => session.transport().port.line().power_cycle(Boot::Normal),
                    Remedy::Override => session.transport().port.line().power_cycle(Boot::Override),
                    _ => {}
                }
                Some((remedy, block_on(session.rescue(remedy, &[], &())).ok()?))
            })
            .unwrap();
        assert_eq!(remedy, cure, "{trouble}");

        let target = found.target().unwrap();
        let plan = Plan::new(&remedy.lasting_cure(&target), &target).unwrap();
        assert_eq!(block_on(session.write(&plan, &())).failure, None);
        assert_eq!(
            detect(&mut connect(restarted(&mut session))).unwrap().model,
            model,
            "{trouble}"
        );
    }
}
