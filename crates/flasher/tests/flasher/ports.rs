//! Ports that hold no display, or more than one.

use std::{cell::RefCell, rc::Rc};

use fastrand::Rng;

use crate::*;

/// A port that sends back what `disguise` makes of each byte, with `display` behind it.
pub(crate) fn echoing(display: Display, disguise: fn(u8) -> Vec<u8>) -> Rig {
    let echo = Rc::new(RefCell::new(Vec::new()));
    let sent = Rc::clone(&echo);
    let outbound = Box::new(move |bytes: &[u8]| {
        sent.borrow_mut().extend(bytes.iter().flat_map(|&byte| disguise(byte)));
        bytes.to_vec()
    });
    let inbound = Box::new(move |bytes: &[u8]| [&echo.take()[..], bytes].concat());
    Rig { outbound, inbound, ..rig(display) }
}

/// It hears and says nothing.
pub(crate) fn nothing() -> Display {
    prepared(Model::DEFAULT, "hex FE 39 01")
}

fn assert_only_queries(connection: &mut Connection<Rig>) {
    decide(connection, Decision::Review(profile(r#""contrast": 9"#).into()));
    decide(connection, Decision::Confirm);
    let sent = &connection.transport().unwrap().written;
    assert!(sent.chunks(2).all(|it| matches!(it, [0xFE, 0x35..=0x37])), "{sent:02X?}");
}

#[test]
fn an_echo_is_known_however_it_treats_the_prefix() {
    let disguises: [fn(u8) -> Vec<u8>; 4] = [
        |byte| vec![byte],
        // A modem with seven bits, a console that drops what it cannot print, and one that spells it.
        |byte| vec![byte & 0x7F],
        |byte| Vec::from_iter(byte.is_ascii().then_some(byte)),
        |byte| if byte.is_ascii() { vec![byte] } else { b"M-~".into() },
    ];
    for disguise in disguises {
        let mut connection = opened(echoing(nothing(), disguise), &Store::default());
        assert_eq!(connection.course().failure(), Some(Failure::Echo));
        assert_only_queries(&mut connection);
    }
}

#[test]
fn a_display_behind_an_echoing_adapter_is_told_from_a_bare_echo() {
    for (name, setup) in [("LK202-25", ""), ("LK202-25", "baud 9600"), ("VK202-24-USB", "")] {
        let mut connection =
            opened(echoing(prepared(model(name), setup), |byte| vec![byte]), &Store::default());
        assert_eq!(connection.course().failure(), Some(Failure::EchoingAdapter), "{name}");
        assert_only_queries(&mut connection);
    }
}

#[test]
fn the_one_display_that_answers_as_an_echo_would_is_still_found() {
    let display = Display::new(model("VK202-24-USB")).with_version(0x36);
    let connection = opened(rig(display), &Store::default());
    assert!(connection.course().to_string().starts_with("Found VK202-24-USB"));
}

#[test]
fn a_port_that_talks_by_itself_is_no_display() {
    let sentence = b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n";
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut text = sentence.iter().copied().cycle();
        let constant = rng.u8(..);
        let inbound = Box::new(move |_: &[u8]| {
            let length = rng.usize(4..40);
            let byte = |_| match seed % 4 {
                0 => text.next().unwrap(),
                1 => constant,
                2 => rng.u8(0x30..0x3A),
                _ => rng.u8(..),
            };
            (0..length).map(byte).collect()
        });
        let mut connection = opened(Rig { inbound, ..rig(nothing()) }, &Store::default());
        assert_eq!(connection.course().found(), None, "seed {seed}");
        assert_only_queries(&mut connection);
    }
}

#[test]
fn a_type_byte_of_two_models_is_asked_about() {
    for (type_byte, names) in [
        (0x03, ["OLED0821", "LCD2021"]),
        (0x32, ["LK162B-7T", "MOS-AV-162A"]),
        (0x3F, ["LK162B-7T-USB", "MOS-AL-202A"]),
        (0x40, ["LK162-12-USB", "MOS-AV-202A"]),
        (0x41, ["LK204A-7T-1U-422", "MOS-AP-202A"]),
        (0x74, ["LK404-25-USB", "VK404-25"]),
    ] {
        for (index, name) in names.into_iter().enumerate() {
            let renamed = move |&byte: &u8| if byte == 0x05 { type_byte } else { byte };
            let inbound = Box::new(move |bytes: &[u8]| bytes.iter().map(renamed).collect());
            let mut connection =
                opened(Rig { inbound, ..rig(Display::new(model("LCD2041"))) }, &Store::default());
            assert_only_queries(&mut connection);
            let answer = connection.course().question().unwrap().answers.swap_remove(index);
            assert_eq!(answer.label, name);
            decide(&mut connection, answer.decision.unwrap());
            assert!(connection.course().to_string().starts_with(&format!("Found {name} ")));
        }
    }
}
