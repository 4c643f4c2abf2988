//! The dialects of earlier generations.

use std::time::Duration;

use perigee_emulator::{Line, Memory};

use crate::*;

#[test]
fn outputs_take_a_number_only_where_there_are_several() {
    let after = |name| {
        let display = run(name, "hex FE 57 02;'X'");
        (display.settings().gpos, screen(&display))
    };
    for name in ["older LK202-25", "older VK202-25", "older VK204-25", "older LK162-12"] {
        assert_eq!(after(name), (2, "X|".into()), "{name}");
    }
    assert_eq!(after("older LCD4041"), (1, "②X|".into()));
    assert_eq!(run("older LK202-25", "output on;'X'").settings().gpos, 1);
}

#[test]
fn the_older_lk162_12_counts_its_keys_down_each_column() {
    let keypad = model("older LK162-12").keypad;
    assert_eq!(Vec::from_iter((0..12).map(|it| keypad.factory_code(it))), b"AFKPBGLQCHMR");
    assert_eq!(replies(&run("older LK162-12", "press 2 3;wait 100ms")), "4C");
}

#[test]
fn flow_control_tells_when_the_buffer_is_nearly_full_and_when_it_has_drained() {
    for (setup, expected) in
        [("flow-control on 50 4", true), ("flow-control on 50 4;flow-control off", false)]
    {
        let mut line = Line::new(run("older LK202-25", setup));
        line.send(&[b"\xFE\x40".as_slice(), &[b'x'; 40]].concat());
        line.advance(Duration::from_secs(1));
        let mut told = line.receive();
        told.dedup();
        assert_eq!(told, if expected { &[0xFE, 0xFF][..] } else { &[] });
    }
}

#[test]
fn a_bay_insert_has_a_serial_number_and_takes_a_level_for_a_fan() {
    let display = run("LK204-24-USB", "hex FE 34 01 02 FE 34 03 04 FE 35");
    assert_eq!(replies(&display), "01 02 01 02 01 02");
    let script = Script::parse("save gpo 1 on", model("LK204-24-USB")).unwrap();
    assert_eq!(script.bytes(), b"\xFE\xC3\x01\xFF");
    let display = run("LK204-24-USB", "hex FE C3 01 01");
    assert!(display.warnings().items()[0].to_string().contains("nearly off"));
}

#[test]
fn a_memory_file_keeps_what_each_dialect_stores() {
    for (name, script) in [
        ("LK204-24-USB", "save gpo 2 on;save serial 1 2;remember on;wrap off"),
        ("older LK202-25", "save serial 1 2;remember on;scroll on;debounce 3"),
        ("older VK202-25", "remember on;vfd-brightness 1"),
    ] {
        let memory = run(name, script).memory().clone();
        assert_eq!(
            Memory::from_file(&memory.to_file(model(name)), model(name)),
            Ok(memory),
            "{name}"
        );
    }
}

#[test]
fn a_backpack_on_usb_takes_any_rate_and_says_nothing() {
    let mut line = Line::new(Display::new(model("Adafruit-16x2")).on_usb());
    line.set_host_baud(115_200);
    line.send(b"Hi\xFE\xD2");
    line.settle();
    assert_eq!((screen(line.display()), line.receive()), ("Hi|".into(), Vec::new()));
    assert_eq!(line.display().warnings().items(), []);
}

#[test]
fn an_i2c_read_gives_the_keys_where_replies_cannot_be_sent_there() {
    for name in ["older LK202-25", "older LK204-25", "older VK202-25", "older LK162-12"] {
        let display = run(name, "press 1 1;wait 100ms;i2c-read 0x50 1");
        assert_eq!(display.i2c_reads().items(), b"A", "{name}");
        assert!(display.warnings().items().is_empty(), "{name}");
    }
}
