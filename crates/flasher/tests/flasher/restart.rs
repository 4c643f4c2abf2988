//! The software reset of firmware 8.4.

use crate::*;

const WANTED: &str = r#""baud": 9600, "startup": { "rows": ["Pump 2"] }"#;
const RESET: &[u8] = b"\xFE\xFD\x4D\x4F\x75\x6E";

fn with_firmware(version: u8) -> Rig {
    rig(Display::new(model("LK202-25")).with_version(version))
}

fn has_reset(bytes: &[u8]) -> bool {
    bytes.windows(RESET.len()).any(|it| it == RESET)
}

#[test]
fn a_restart_shows_the_startup_screen_and_proves_the_rate() {
    let mut session = Session::new(with_firmware(0x84));
    let report = flash(&mut session, &profile(WANTED));
    let (words, outcome) = report.steps.last().unwrap();
    assert!(words.starts_with("Restart") && *outcome == Outcome::Verified, "{report:?}");
    let display = settled(&mut session);
    assert_eq!((display.text()[0].trim_end(), display.baud()), ("Pump 2", Some(9600)));
}

#[test]
fn earlier_firmware_is_never_sent_it() {
    let mut session = Session::new(with_firmware(0x83));
    assert_eq!(flash(&mut session, &profile(WANTED)).failure, None);
    assert!(!has_reset(&session.transport().written));
}

#[test]
fn a_unit_that_turns_out_to_lack_it_still_shows_its_screen() {
    let outbound = replacing(RESET, b"\xFE\x89MOun");
    let mut session = Session::new(Rig { outbound, ..with_firmware(0x84) });
    let report = flash(&mut session, &profile(WANTED));
    assert_eq!((report.failure, report.steps.last().unwrap().1), (None, Outcome::Sent));
    assert_eq!(settled(&mut session).text()[0].trim_end(), "Pump 2");
}

#[test]
fn a_restart_that_could_not_be_heard_is_not_planned() {
    let mut session = Session::new(with_firmware(0x84));
    assert_eq!(flash(&mut session, &profile(r#""baud": 9600, "replies": "i2c""#)).failure, None);
    assert!(!has_reset(&session.transport().written));
}

#[test]
fn a_scripts_reset_is_reported_where_the_firmware_lacks_it() {
    let model = model("LK202-25");
    let review = Review::new(&steps(model, "reset"), &Target::typical(model));
    assert_eq!(review.hazards(), [perigee_protocol::Hazard::NoReset]);
}
