#![cfg(test)]

use perigee_protocol::{Family, Glass, Model};
use perigee_script::{input::Radix, link::Link};

#[test]
fn any_text_survives_a_link() {
    let mut link = Link::new(Model::DEFAULT, "\"</script>&#%+ é①\"\r\n".into());
    (link.glass, link.radix) = (Glass::Tricolour, Some(Radix::Hex));
    let fragment = link.to_string();
    assert!(fragment.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"%+-=&".contains(&byte)));
    assert_eq!(Link::parse(&fragment), Ok(link));
}

#[test]
fn a_link_cut_anywhere_is_refused() {
    let fragment = Link::new(Model::DEFAULT, "clear\n\"é\"".into()).to_string();
    assert!((0..fragment.len()).all(|end| Link::parse(&fragment[..end]).is_err()));
}

#[test]
fn damage_is_named() {
    for (fragment, why) in [
        ("v=2&script=", "it was made by a later Perigee"),
        ("v=1&model=X&script=", "there is no model “X”"),
        ("v=1&colour=FA&script=", "the LK204-7T-1U has no colour “FA”"),
        ("v=1&script=%FF", "its script is garbled"),
        (&format!("v=1&script={}", "a".repeat(300_000)), "its script is longer than 256 kB"),
    ] {
        assert_eq!(Link::parse(fragment).unwrap_err().to_string(), why);
    }
}

#[test]
fn older_firmware_and_usb_are_named_only_where_they_were_chosen() {
    for model in Model::all() {
        let plain = Link::new(model, String::new());
        assert!(!plain.to_string().contains("firmware") && !plain.to_string().contains("port"));
        if let Some(older) = model.with_firmware(Family::Older) {
            let link = Link::new(older, String::new());
            assert_eq!(Link::parse(&link.to_string()), Ok(link));
        }
    }
    let on_usb = Link::parse("v=1&model=Adafruit-16x2&port=usb&script=").unwrap();
    assert!(on_usb.is_on_usb);
    assert_eq!(Link::parse(&on_usb.to_string()), Ok(on_usb));
    assert!(!Link::parse("v=1&model=LK202-25&port=usb&script=").unwrap().is_on_usb);
    assert!(Link::parse("v=1&model=Adafruit-16x2&firmware=older&script=").is_err());
}
