//! Units of earlier generations.

use perigee_protocol::{Reading, Readings};

use crate::*;

fn holds(bytes: &[u8], run: &[u8]) -> bool {
    bytes.windows(run.len()).any(|it| it == run)
}

#[test]
fn a_bay_insert_has_a_serial_number_and_fans() {
    let mut session = connect(Display::new(model("LK204-24-USB")));
    let target = detect(&mut session).unwrap();
    let refusal = |settings| Plan::new(&profile(settings), &target).unwrap_err().to_string();
    assert!(refusal(r#""customer_data": "Acme""#).contains("serial number, for good"));
    assert!(refusal(r#""baud": 9600"#).contains("cannot store"));

    let settings =
        profile(r#""serial_number": 258, "gpos": [true, false], "baud": 19200, "lock": []"#);
    assert_eq!(flash(&mut session, &settings).failure, None);
    let written = &session.transport().written;
    assert!(holds(written, b"\xFE\xC3\x01\xFF") && holds(written, b"\xFE\xC3\x02\x00"));
    assert!(!holds(written, b"\xFE\x39") && !holds(written, b"\xFE\xCA"));
    assert_eq!(restarted(&mut session).memory().data[..2], [1, 2]);
}

#[test]
fn nothing_that_needs_remember_is_offered_where_it_may_be_missing() {
    let target = Target::typical(older("LK202-25"));
    assert!(Plan::new(&profile(r#""scroll": true"#), &target).is_err());
    assert!(
        Plan::new(&profile(r#""brightness": 1"#), &Target::typical(older("VK202-25"))).is_err()
    );
}

#[test]
fn the_oldest_units_are_written_only_on_their_owners_word() {
    let oldest = Display::new(older("VK204-25")).with_readings(Reading::OldestCommands.into());
    let mut connection = opened(rig(oldest), &Store::default());
    let settings = profile(r#""startup": { "rows": ["Hi"] }"#);
    assert_eq!(decide(&mut connection, Decision::Review(settings.clone().into())), Stage::Ready);

    decide(&mut connection, Decision::NameModel(model("VK204-25")));
    decide(&mut connection, Decision::GoOnUnverified { baud: 19_200 });
    decide(&mut connection, Decision::Review(settings.into()));
    decide(&mut connection, Decision::Confirm);
    assert!(connection.course().to_string().starts_with("Done, unverified"));
}

#[test]
fn a_rate_that_jumpers_set_is_never_called_done() {
    let display = Display::new(older("LK204-25")).with_readings(Reading::RateByJumpers.into());
    let report = flash(&mut connect(display), &profile(r#""baud": 9600"#));
    assert!(report.to_string().contains("jumpers that set the rate"), "{report}");
}

#[test]
fn a_display_that_is_deaf_while_it_saves_misses_nothing() {
    let readings = Readings::from_iter([Reading::DeafWhileSaving, Reading::SlowMemory]);
    let mut session = connect(Display::new(Model::DEFAULT).with_readings(readings));
    let report = flash(&mut session, &profile(r#""scroll": false, "startup": { "rows": ["Hi"] }"#));
    assert_eq!(report.failure, None);
    assert!(!settled(&mut session).is_remembering());
    assert_eq!(restarted(&mut session).text()[0].trim(), "Hi");
}

#[test]
fn a_lost_byte_never_becomes_part_of_a_serial_number() {
    let mut session = connect(Display::new(model("LK404-55")));
    let mut losses = 1;
    let mut keeps = move |&byte: &u8| byte != 0x99 || std::mem::take(&mut losses) == 0;
    session.transport().outbound =
        Box::new(move |bytes| bytes.iter().copied().filter(&mut keeps).collect());
    let report = flash(&mut session, &profile(r#""serial_number": 409"#));
    assert_eq!(report.failure, Some(Failure::OutOfStep));
    assert_eq!(restarted(&mut session).memory().data[..2], [0xFF, 0xFF]);
}
