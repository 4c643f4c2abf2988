//! Adafruit's backpack. The screens are those that its firmware gives for the same bytes.

use std::time::Duration;

use perigee_emulator::Memory;
use perigee_protocol::{Spec, Step};

use crate::*;

const SMALL: &str = "Adafruit-16x2";
const LARGE: &str = "Adafruit-20x4";
const A: &str = "aaaaaaaaaaaaaaaa";
const B: &str = "bbbbbbbbbbbbbbbb";

#[test]
fn text_follows_its_own_rules() {
    for (name, script, expected) in [
        (SMALL, format!("scroll on;'{A}{B}'"), format!("{B}/|")),
        (SMALL, format!("scroll off;'{A}{B}X'"), format!("X|{}/{B}", &A[1..])),
        (SMALL, format!("scroll off;'{A}';hex 0D;'b'"), format!("b|{}", &A[1..])),
        (SMALL, "hex 61 0A 62".into(), "ab|".into()),
        (SMALL, "'abc';goto 2 1;hex 0D".into(), "a/|".into()),
        (SMALL, format!("'{A}';hex 08"), format!("{}|", &A[1..])),
        (SMALL, "hex FE 47 00 00 58".into(), format!("{:>16}/|", "X")),
        (SMALL, "hex FE 47 11 01 58".into(), "/X|".into()),
        (SMALL, "hex FE 47 01 03 58".into(), "X|".into()),
        (LARGE, "scroll off;hex FE 47 00 00 58".into(), format!("///{:>16}|", "X")),
        (SMALL, "back;forward;forward".into(), " |".into()),
        (SMALL, "hex FE FE 58 FE 42 FE 58".into(), "XX|".into()),
        (SMALL, "hex FE 7C 41 42 FE 37".into(), "AB|".into()),
    ] {
        let display = run(name, &script);
        assert_eq!((screen(&display), replies(&display)), (expected, banner(name)), "{script}");
    }
}

fn banner(name: &str) -> String {
    Hex(format!("9600 baud {} constrast = 200", &name[9..]).as_bytes()).to_string()
}

#[test]
fn it_starts_with_a_banner_and_a_splash_and_then_clears() {
    let mut display = run(SMALL, "save startup 'Hello' 'there';baud 19200;contrast 7;power-cycle");
    let mut after = |millis| {
        display.advance(Duration::from_millis(millis));
        (screen(&display).replace('|', ""), display.settings().contrast)
    };
    assert_eq!(after(300), ("19200 baud 16x2/Constrast = 7".into(), 205));
    assert_eq!(after(300), ("Hello/there".into(), 7));
    assert_eq!(after(1200), (String::new(), 7));
}

#[test]
fn light_and_outputs_are_stored_without_being_asked() {
    let script = "colour 1 2 3;brightness 9;save gpo 2 off;gpo off 1;backlight off;underline on";
    let display = run(SMALL, &format!("{script};power-cycle;wait 2s"));
    let settings = display.settings();
    assert_eq!((settings.colour, settings.brightness, settings.gpos), ([1, 2, 3], 9, 0b1101));
    assert!(settings.backlight_minutes.is_some() && !settings.underline);

    let writes = |script| run(SMALL, script).memory().writes;
    assert_eq!([writes("contrast 9;contrast 9"), writes("scroll on;scroll on")], [1, 2]);
}

#[test]
fn the_splash_and_the_banks_overwrite_each_other() {
    let bank =
        String::from_iter((0..8).map(|slot| format!("hex FE C1 01 0{slot} {};", "23 ".repeat(8))));
    let display = run(SMALL, &format!("save startup 'Hello World!';{bank}power-cycle;wait 600ms"));
    assert_eq!(display.text()[0], "Hello#World!    ");

    let display =
        run(SMALL, "save glyph 1 3 1 1 1 1 1 1 1 1;save startup 'Hello_World';load bank 1");
    assert_eq!(display.glyph(3), [1, 1, 1, 1, b'_' & 0x1F, 0, 1, 1]);
}

#[test]
fn a_splash_has_the_size_that_the_script_last_set() {
    let display = run(SMALL, "size 8 2;save startup 'Hello' 'World';power-cycle;wait 600ms");
    assert_eq!(screen(&display), "|Hello/World");
    assert!(try_run(model(SMALL), "size 8 2;save startup 'Too long now'").is_err());
}

#[test]
fn the_light_comes_on_before_its_argument() {
    assert!(run(SMALL, "backlight off;hex FE 42").settings().backlight_minutes.is_some());
}

#[test]
fn more_rows_need_a_power_cycle() {
    let mut small = Display::new(model(LARGE));
    small.write(b"\xFE\xD1\x10\x02");
    let mut display = Display::with_memory(model(LARGE), small.memory().clone());
    let rows = [b'a', b'b', b'c'].map(|letter| [letter; 20]).concat();
    display.write(&[b"\xFE\x52\xFE\xD1\x14\x04", &rows[..], b"ddddd"].concat());
    assert_eq!(screen(&display), format!("{}/ddddd|{}", "a".repeat(20), "c".repeat(15)));

    display.apply(&Step::<Vec<u8>>::PowerCycle(perigee_protocol::Boot::Normal));
    display.write(&rows);
    assert_eq!(display.text()[2], "c".repeat(20));
}

#[test]
fn a_matrix_orbital_habit_that_fails_is_named() {
    for (script, words) in [
        ("hex 61 0A", "ignores 0A"),
        ("hex 0C", "prints 0C"),
        (&format!("scroll off;'{A}';hex 0D"), "blanks the whole next row"),
        ("hex FE 42 05", "no timer"),
        ("underline on;block off", "both cursors off"),
        ("backlight off;brightness 9", "light on again"),
        ("save startup 'Hi';save glyph 0 1 0 0 0 0 0 0 0 0", "share memory"),
        ("hex FE C1 00 08 00 00 00 00 00 00 00 00", "past 7"),
        ("hex FE D1 00 02", "may crash"),
        ("hex FE 68", "no `init hbars`"),
        ("hex FE 37", "no `read type`"),
    ] {
        let warnings =
            Vec::from_iter(run(SMALL, script).take_warnings().iter().map(|it| it.to_string()));
        assert!(matches!(&warnings[..], [only] if only.contains(words)), "{script}: {warnings:?}");
    }
}

#[test]
fn its_memory_file_holds_the_whole_array() {
    let display = run(LARGE, "save startup 'Hi';size 16 2;hex FE C1 04 09 01 02 03 04 05 06 07 08");
    let file = display.memory().to_file(model(LARGE));
    assert_eq!(&Memory::from_file(&file, model(LARGE)).unwrap(), display.memory());
    assert_eq!(display.memory().panel_size(), Some([16, 2]));
}

#[test]
fn it_has_the_opcodes_of_its_firmware() {
    let mut opcodes = Vec::from_iter(Spec::on(model(SMALL)).map(|spec| spec.opcode[0]));
    opcodes.sort_unstable();
    assert_eq!(
        Hex(&opcodes).to_string(),
        "39 40 42 46 47 48 4A 4B 4C 4D 4E 50 51 52 53 54 56 57 58 91 98 99 C0 C1 C3 D0 D1 D2"
    );
}
