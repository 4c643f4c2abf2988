//! The rulings on what the manuals leave open.

use perigee_emulator::Led;
use perigee_protocol::one_wire::{Packet, crc8};

use crate::*;

#[test]
fn text_and_cursor() {
    for (name, script, expected) in [
        ("LK162-12", "'0123456789abcdefXY'", "0123456789abcdef/XY|"),
        ("LK162-12", "'top';goto 16 2;'X'", "               X/|"),
        ("LK162-12", r"'abc\rX\nY\nZ'", "Y/Z|"),
        ("LK162-12", r"scroll off;'abc\nY\nZ'", "Z|bc/Y"),
        ("LK162-12", r"'abc\bd\b\b'", "a|"),
        ("LK162-12", r"'abc\fd'", "d|"),
        ("LK162-12", "wrap off;'0123456789abcdef................Z'", "0123456789abcdef/Z|"),
        ("LK162-12", "wrap off;back;'a';goto 16 1;forward;'b'", "a              b|"),
        ("LK162-12", "back", "/               |"),
        ("LK162-12", "goto 16 2;forward", "|"),
        ("LK162-12", "hex FE 47 00 09;'X'", "/X|"),
        ("LK162-12", "hex FE 47 11 02;'X'", "X|"),
        (
            "LCD2041",
            "wrap off;goto 20 1;'ab';goto 20 3;' c';goto 20 2;' d';goto 20 4;' e'",
            "e|                  a/c/b/d",
        ),
        ("LK202-25", "init medium-digits;medium-digit 2 1 1", "|/⓪"),
        ("LK404-55", "hex FE 99 41 FE 57 01", "A①|"),
    ] {
        assert_eq!(screen(&run(name, script)), expected, "{name}: {script}");
    }
}

#[test]
fn digits_are_all_different() {
    let mut seen = Vec::new();
    for digit in 0..10 {
        for script in [
            format!("init large-digits;large-digit 1 {digit}"),
            format!("init medium-digits;medium-digit 1 1 {digit}"),
        ] {
            let display = run("LCD2041", &script);
            let picture: Vec<String> = (0..32).map(|row| dots(&display, row, 3)).collect();
            assert!(!seen.contains(&picture), "{script}");
            seen.push(picture);
        }
    }
}

#[test]
fn bars_follow_the_model() {
    let both = "init hbars;hbar 1 1 right 2;hbar 1 2 left 2";
    assert_eq!([0, 8].map(|row| dots(&run("LK404-55", both), row, 1)), ["##...", "...##"]);
    assert_eq!([0, 8].map(|row| dots(&run("LCD2041", both), row, 1)), ["...##", "...##"]);
    let stored = "save glyph 2 0 1 1 1 1 1 1 1 1;init vbars";
    assert_eq!(run("LK202-25", stored).glyph(0), [1; 8]);
    assert_eq!(run("LK162-12", stored).glyph(0), [0, 0, 0, 0, 0, 0, 0, 31]);
}

#[test]
fn locks_and_the_override() {
    let locked = run("LK202-25", "lock address settings;baud 9600;i2c-address 2;save contrast 9");
    assert_eq!((locked.baud(), locked.settings().i2c_address), (Some(19_200), 0x50));
    assert_eq!((locked.settings().contrast, locked.memory().settings.contrast), (9, 128));
    assert_eq!(run("LK202-25", "lock settings;baud 9600;power-cycle").baud(), Some(9600));
    assert_eq!(
        screen(&run("LK202-25", "lock commands;goto 2 2;'a';hex FE CA 00 00 00;home")),
        "a|"
    );

    let lost =
        "save contrast 0;remember on;replies i2c;backlight off;hex FE 39 00;save lock commands";
    let rescued = run("LK202-25", &format!("{lost};power-cycle override;read type"));
    assert_eq!(
        (rescued.baud(), rescued.settings().contrast, replies(&rescued)),
        (Some(19_200), 128, "08".into())
    );
    assert_eq!(run("LK202-25", &format!("{lost};power-cycle override;power-cycle")).baud(), None);
    assert_eq!(run("LK404-55", "save contrast 5;power-cycle override").settings().contrast, 5);
}

#[test]
fn keys_repeat_by_the_models_timing() {
    let presses = |name, script: &str| run(name, script).replies().items().len();
    assert_eq!(presses("LK162-12", "press 1 1;wait 52ms"), 0);
    assert_eq!(presses("LK162-12", "press 1 1;wait 1s"), 4);
    assert_eq!(presses("LK202-25", "press 1 1;wait 1.3s"), 3);
    assert_eq!(presses("LK404-55", "press 1 1;wait 5s"), 1);
    assert_eq!(presses("LK162-12", "pins gpo;press 1 1;wait 1s"), 0);
    assert_eq!(replies(&run("LK162-12", "auto-transmit off;press 1 1;wait 5s;poll;poll")), "41 00");
    let taps = "press 1 1;wait 60ms;release 1 1;".repeat(12);
    let polled =
        replies(&run("LK162-12", &format!("auto-transmit off;{taps}{}", "poll;".repeat(11))));
    assert_eq!(polled, format!("{}41 00", "C1 ".repeat(9)));
}

#[test]
fn leds_can_be_read_either_way() {
    let display = run("LK204-7T-1U", "gpo on 1;gpo on 4");
    assert_eq!(display.settings().leds(false), [Led::Green, Led::Red, Led::Yellow]);
    assert_eq!(display.settings().leds(true), [Led::Red, Led::Green, Led::Dark]);
}

#[test]
fn i2c_reads_replies_then_keys() {
    let read = |script: &str| Hex(run("LK202-25", script).i2c_reads().items()).to_string();
    let keys = "press 1 1;press 1 2;wait 60ms";
    assert_eq!(
        read(&format!(
            "i2c-write 0x50 replies i2c;{keys};i2c-write 0x50 read type;i2c-read 0x51 4"
        )),
        "08 C1 42 00"
    );
    assert_eq!(
        read("replies i2c;read type;read data;i2c-read 0x50 17"),
        format!("08 {}00", "FF ".repeat(15))
    );
    assert_eq!(
        read("i2c-write 0x50 i2c-address 0x60;i2c-read 0x50 1;i2c-read 0 1;i2c-read 0x60 2"),
        "00 00"
    );
}

fn packets(script: &str) -> Vec<(bool, u8, Vec<u8>)> {
    let display = run("LK202-25", script);
    let mut rest = display.replies().items();
    let next = || {
        let (packet, later) = Packet::find(rest)?;
        rest = later;
        Some((packet.more, packet.status, packet.data.to_vec()))
    };
    std::iter::from_fn(next).collect()
}

#[test]
fn thermometers_answer_on_the_bus() {
    let probes = "probe 1 21.5;probe 2 -10.125";
    let found = packets(&format!("{probes};one-wire search"));
    assert_eq!(
        found.iter().map(|it| (it.0, it.1, it.2[1], crc8(&it.2[..8]))).collect::<Vec<_>>(),
        [(true, 0, 2, 0), (false, 0, 1, 0)]
    );

    let read = |number| format!("one-wire transfer 9 64 0 0x55 0x28 {number} 0 0 0 0 0");
    let address = found[0].2[..8].iter().map(u8::to_string).collect::<Vec<_>>().join(" ");
    let scratchpad = format!("one-wire transfer 3 80 72 0x55 {address} 0xBE");
    let convert = "one-wire transfer 1 16 0 0xCC 0x44";
    let last = |script: String| {
        packets(&format!("{probes};{script}"))
            .pop()
            .map(|it| (it.1, Hex(&it.2).to_string()))
            .unwrap()
    };
    assert_eq!(last(scratchpad.clone()), (0, "50 05 4B 46 7F FF 0C 10 1C".into()));
    assert!(last(format!("{convert};wait 749ms;{scratchpad}")).1.starts_with("50 05"));
    assert!(last(format!("{convert};wait 750ms;{scratchpad}")).1.starts_with("5E FF"));
    // Both probes answer at once, which spoils the CRC.
    assert_eq!(last(format!("{convert};wait 1s;one-wire transfer 3 16 72 0xCC 0xBE")).0, 3);
    // The appended CRC covers the command byte too, so it matches nobody's address.
    assert_eq!(last(format!("{};one-wire transfer 0 8 12 0xBE", read(1))), (0, "FF 0F".into()));
    assert_eq!(last("hex FE C8 07".into()).0, 1);

    let all: String = (1..=32).map(|number| format!("probe {number} 0;")).collect();
    assert_eq!(packets(&format!("{all}one-wire search")).len(), 32);
}
