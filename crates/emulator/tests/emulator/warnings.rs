use perigee_emulator::{Line, Warning, likely_host_baud};
use perigee_protocol::Step;

use crate::*;

#[test]
fn each_silent_failure_is_explained_at_its_offset() {
    for (name, script, offset, words) in [
        ("LK404-55", "'a';hex FE 99 41", 3, "no `brightness`; it exists on LK204-7T-1U, LK202-25"),
        ("LK162-12", "hex FE 89", 2, "not a command on any model"),
        ("LK162-12", "hex FE FE 58", 2, "Send FE once"),
        ("LK202-25", "hex FE 56 FE 4B", 2, "That is FE"),
        ("LK162-12", "hex FE 50 FE 58", 4, "`contrast` took the FE of FE 58"),
        ("LK162-12", "hex FE 4E 01 01 02 03 04 05 06 FE 58", 2, "`glyph` took the FE of FE 58"),
        ("LK162-12", "hex FE 47 01", 2, "`goto` is unfinished, 1 byte(s) short"),
        ("LK162-12", "hex FE 47 31 31", 2, "the digit “1”; send the number 1"),
        ("LK162-12", "hex 32 31 C2 B0", 4, "C2 B0 looks like UTF-8"),
        ("LK404-55", "hex 4B C3 BC", 3, "looks like UTF-8"),
        ("LK162-12", "hbar 1 1 right 9", 2, "send `init hbars` first"),
        (
            "LCD2041",
            "init hbars;init large-digits;hbar 1 1 right 9",
            6,
            "`init large-digits` replaced the glyphs",
        ),
        (
            "LCD2041",
            "init vbars;vbar 1 9;init large-digits",
            8,
            "The vbars on screen turn into pieces of large-digits",
        ),
        ("LCD2041", "init hbars;hbar 1 1 right 2;hbar 9 2 left 2", 10, "one direction at a time"),
        ("LK162-12", "init hbars;hbar 1 1 right 2;glyph 1 0 0 0 0 0 0 0 0", 10, "hbars on screen"),
        ("LK162-12", "goto 16 2;'X'", 6, "last cell scrolls"),
        ("LK162-12", "wrap off;goto 16 1;'abc'", 9, "never shown"),
        ("LK162-12", "hex FF FF FF", 2, "inverted P"),
        ("LK162-12", &"save contrast 1;".repeat(30), 29, "saved again and again"),
        ("LK162-12", "hex FE 39 0F", 2, "it means 19200 on the other firmware family"),
        ("LK162-12", "hex FE CA 00 00 10", 2, "starts with FE CA F5 A0"),
        ("LK162-12", "lock commands;clear", 7, "ignored under the commands lock"),
        ("LK162-12", "lock display;'abc'", 7, "freezes the cells"),
        ("LK162-12", "gpo on 1", 2, "Send `pins gpo` first"),
        ("LK162-12", "save keymap 0 'bcdefghijkl' 'abcdefghijkl'", 2, "00 is ambiguous"),
        ("LK162-12", "replies i2c;read type", 5, "serial line stays silent"),
        ("LK162-12", "i2c-write 0x28 clear", 2, "0x50 in 8 bits, which is 0x28 in 7"),
        ("LK162-12", "i2c-write 0x50 baud 9600", 2, "not available over I2C"),
        ("LK162-12", "i2c-write 0x50 poll", 2, "not available over I2C"),
        ("LK202-25", "press 1 1;wait 60ms;i2c-read 0x50 2", 2, "Send `replies i2c` first"),
        ("LK162-12", "hex FE A4 01 00", 2, "may lose a real display"),
        ("LK202-25", "init hbars;hbar 1 1 right 101", 4, "past the manuals' limit of 100"),
        ("LCD2041", "init vbars;vbar 1 33", 4, "past the manuals' limit of 32"),
        ("LK204-7T-1U", "press 2 3", 2, "no key at row 2, column 3"),
        ("LK404-55", "save serial 1 2;save serial 3 4", 6, "only once"),
    ] {
        let display = run(name, script);
        let all = display.warnings().items().iter().copied().chain(display.unfinished());
        let all: Vec<_> = all.map(|it| (it.offset, it.to_string())).collect();
        assert!(
            matches!(&all[..], [(at, text)] if *at == offset && text.contains(words)),
            "{script}: {all:?}"
        );
    }
}

#[test]
fn correct_use_draws_no_warning() {
    for (name, script) in [
        ("LK404-55", "'テスト ツール █'"),
        ("LCD2041", "'Température 21°';contrast 254;home;'A'"),
        ("LK404-55", "init hbars;hbar 1 1 right 200"),
        ("LCD2041", "init hbars;hbar 9 1 left 3;clear;init large-digits;large-digit 1 1"),
    ] {
        assert_eq!(run(name, script).warnings().items(), []);
    }
}

#[test]
fn endless_input_keeps_the_logs_bounded() {
    let mut display = Display::new(Model::DEFAULT);
    display.write(&b"\xFE\x35\xFE\x89".repeat(20_000));
    assert_eq!((display.warnings().items().len(), display.warnings().dropped()), (1000, 19_000));
    assert_eq!(display.replies().items().len() as u64 + display.replies().dropped(), 320_000);
    assert!(display.replies().dropped() > 0);
}

fn said(steps: &[Step<&[u8]>]) -> Vec<(String, usize)> {
    let mut display = Display::new(Model::DEFAULT);
    steps.iter().for_each(|step| display.apply(step));
    Warning::folded(display.take_warnings())
        .into_iter()
        .map(|(it, times)| (it.to_string(), times))
        .collect()
}

#[test]
fn the_cause_of_garbage_is_named_once() {
    for (bytes, words) in [
        (&b"\xC3\xBEX\xC3\xBEH"[..], "prefix FE encoded as UTF-8"),
        (b"?XHello", "lost to an ASCII encoding"),
        (b"25488Hello", "printed as its digits"),
        (b"\xFEG\r\n\x01", "0A into 0D 0A"),
        (b"\xFEP\r\n", "0A into 0D 0A"),
        (b"\xFE7+", "echo"),
    ] {
        let said = said(&[Step::Send(bytes)]);
        assert_eq!(said.iter().filter(|(it, _)| it.contains(words)).count(), 1, "{said:?}");
    }
    assert_eq!(said(&[Step::Send(b"\xFEXWhy?X 25488\r\n")]), []);
    assert!(
        said(&[Step::I2cWrite { address: 0xA0, bytes: b"a" }])[0].0.ends_with("Give them 0x28")
    );
    assert_eq!(said(&[Step::Send(&b"\xFE\x89".repeat(835))])[0].1, 835);
}

#[test]
fn a_host_at_another_rate_is_told_both_rates_unless_the_display_has_followed() {
    let wrong = said(&[Step::HostBaud(9600), Step::Send(b"a"), Step::Send(b"b")]);
    assert!(
        matches!(&*wrong, [(words, 1)] if words.contains("at 9600 baud and the display listens at 19200"))
    );
    assert_eq!(
        said(&[
            Step::HostBaud(19_200),
            Step::Send(b"\xFE\x39\x67"),
            Step::HostBaud(9600),
            Step::Send(b"a")
        ]),
        []
    );
}

#[test]
fn a_hosts_rate_is_recognised_from_its_garbage() {
    let frame = |it: u32| {
        let rows = [format!("Pump {} running", it % 7), format!("Flow {} l/min", it * 37 % 1000)];
        [b"\xFEG\x01\x01", rows[0].as_bytes(), b"\xFEG\x01\x02", rows[1].as_bytes()].concat()
    };
    let traffic = Vec::from_iter((0..40).flat_map(frame));
    let offer = |host, listening| {
        let (model, mut display) = (Model::DEFAULT, Display::new(Model::DEFAULT));
        let command = perigee_protocol::rate::command_for(model, 0x57, listening).unwrap();
        display.write(&command.encode(model).unwrap());
        let mut line = Line::new(display);
        line.set_host_baud(host);
        line.send(&traffic);
        line.settle();
        likely_host_baud(line.heard(), listening)
    };
    for listening in [9600, 19_200] {
        for host in [2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200] {
            let mut offers = std::iter::successors(Some(listening), |&at| offer(host, at));
            // The garbage of a far faster host says less, and may take a second offer.
            let needed = if host > 2 * listening { 2 } else { 1 };
            assert_eq!(
                offers.by_ref().take(1 + needed).last(),
                Some(host),
                "{host} at {listening}"
            );
            assert_eq!(offers.next(), None, "{host} at {listening}");
        }
    }
}

#[test]
fn a_glyph_that_init_has_wiped_is_warned_of_when_it_shows() {
    const HEART: &str = "glyph 0 0 10 31 31 14 4 0 0";
    for (script, count) in [
        ("HEART;'⓪';init hbars", 1),
        ("HEART;init vbars;init hbars;'ab⓪⓪'", 1),
        ("HEART;'⓪';clear;init hbars;hbar 1 1 right 1", 0),
        ("HEART;init hbars;HEART;'⓪'", 0),
        ("HEART;load bank 1;'⓪'", 0),
        ("init hbars;'⓪'", 0),
    ] {
        let display = run("LK202-25", &script.replace("HEART", HEART));
        let warnings = display.warnings().items();
        assert_eq!(warnings.len(), count, "{script}");
        assert!(
            warnings.iter().all(|it| it.to_string().starts_with("`init` has replaced glyph 0"))
        );
    }
}
