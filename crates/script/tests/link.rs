#![cfg(test)]

use perigee_protocol::{Glass, Model};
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
