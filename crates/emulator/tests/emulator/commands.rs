//! Every command, on every model that has it.

use std::fmt::Debug;

use perigee_protocol::{Decoder, Family, Feature, Id, Lock, Repeat, Route, Saves, Spec, Token};
use perigee_script::assist;

use crate::*;

const TAP: &str = "press 1 1;wait 100ms;release 1 1";
const HEART: [u8; 8] = [0, 10, 31, 31, 14, 4, 0, 0];

/// Runs scripts on one model, and notes which commands they used.
struct Trial {
    model: &'static Model,
    used: Vec<Id>,
}

impl Trial {
    /// Scripts with commands that the model lacks are passed over; the caller checks coverage.
    #[track_caller]
    fn check<T: PartialEq<U> + Debug, U: Debug>(
        &mut self,
        script: &str,
        look: impl Fn(&Display) -> T,
        expected: U,
    ) {
        let display = match try_run(self.model, script) {
            Err(error) if error.message.contains(" has no ") => return,
            result => result.unwrap(),
        };
        assert_eq!(look(&display), expected, "{}: {script}", self.model);
        let mut decoder = Decoder::new(self.model);
        for byte in Script::parse(&script.replace(';', "\n"), self.model).unwrap().bytes() {
            if let Some(Token::Command(received)) = decoder.push(byte) {
                self.used.push(received.spec.id);
            }
        }
    }

    fn text(&mut self) {
        let (columns, rows) = (self.model.columns, self.model.rows);
        self.check("'abc';clear", screen, "|");
        self.check("'abc';home;'X'", screen, "X|bc");
        self.check("goto 3 2;'X'", screen, "/  X|");
        self.check("'abc';back;back", screen, "a|bc");
        self.check("forward;'X'", screen, " X|");
        let first_cell = |it: &Display| it.cells()[0];
        self.check(&format!("'a';scroll on;goto {columns} {rows};'XY'"), first_cell, b' ');
        self.check(&format!("'a';scroll off;goto {columns} {rows};'XY'"), first_cell, b'Y');
        let row = |it: &Display| it.cursor().row;
        self.check(&format!("wrap off;goto {columns} 1;'X'"), row, if rows == 4 { 3 } else { 1 });
        self.check(&format!("wrap off;wrap on;goto {columns} 1;'X'"), row, 2);
        let cursors = |it: &Display| (it.settings().underline, it.settings().block);
        self.check("underline on;block on;block off", cursors, (true, false));
        self.check("underline on;block on;underline off", cursors, (false, true));
        self.check("save startup 'Hi' 'there';'now'", screen, "now|");
        self.check("save startup 'Hi' 'there';power-cycle", screen, "|Hi/there");
    }

    fn glyphs_and_graphs(&mut self) {
        let (heart, bottom) = ("0 10 31 31 14 4 0 0", usize::from(self.model.rows) * 8 - 1);
        self.check(&format!("glyph 1 {heart}"), |it| [it.glyph(1), it.glyph(9)], [HEART; 2]);
        self.check(
            &format!("save glyph 3 5 {heart};power-cycle;load bank 3"),
            |it| it.glyph(5),
            HEART,
        );
        self.check(&format!("save startup-glyph 2 {heart}"), |it| it.glyph(2), [0; 8]);
        self.check(&format!("save startup-glyph 2 {heart};power-cycle"), |it| it.glyph(2), HEART);
        for length in 0..=15 {
            let (bar, rest) = ("#".repeat(length), ".".repeat(15 - length));
            let top = |it: &Display| dots(it, 0, 3);
            self.check(
                &format!("'abc';init hbars;hbar 1 1 right {length}"),
                top,
                format!("{bar}{rest}"),
            );
            self.check(
                &format!("'abc';init hbars;hbar 3 1 left {length}"),
                top,
                format!("{rest}{bar}"),
            );
            let height = |it: &Display| {
                (0..=bottom).rev().take_while(|&row| dots(it, row, 1) == "#####").count()
            };
            self.check(&format!("init vbars;vbar 1 255;vbar 1 {length}"), height, length);
        }
        self.check("init narrow-vbars;vbar 1 1", |it| dots(it, bottom, 1), ".##..");
        self.check("init medium-digits;medium-digit 1 2 8", screen, "| ⑤/ ②");
        self.check("init large-digits;large-digit 2 0", screen, " ③①④/ ⓪ ⓪/ ⓪ ⓪/ ⑤①|⑥");
    }

    fn light_and_outputs(&mut self) {
        let backlight = |it: &Display| it.settings().backlight_minutes.is_some();
        self.check("backlight off", backlight, false);
        self.check("backlight off;backlight on 2;wait 119s", backlight, true);
        self.check("backlight on 2;wait 120s", backlight, false);
        for name in ["brightness", "vfd-brightness"] {
            let dimmest = if self.model.has(Feature::RisingBrightness) { 0 } else { 3 };
            self.check(&format!("{name} {dimmest}"), |it| it.settings().brightness, 3);
            self.check(
                &format!("save {name} 2;{name} 3;power-cycle"),
                |it| it.settings().brightness,
                2,
            );
        }
        self.check("contrast 3", |it| it.settings().contrast, 3);
        self.check("save contrast 2;contrast 3;power-cycle", |it| it.settings().contrast, 2);
        self.check("save colour 1 2 3;power-cycle", |it| it.settings().colour, [1, 2, 3]);
        let key_light = |it: &Display| (it.settings().key_light_on, it.settings().key_light);
        self.check("key-light 9;key-light off", key_light, (false, 9));
        self.check("save key-light 7;key-light 9;power-cycle", key_light, (true, 7));

        let gpos = |it: &Display| it.settings().gpos;
        let pins = if Id::Pins.spec().is_on(self.model) { "pins gpo" } else { "" };
        let last = self.model.gpos.max(1);
        self.check(&format!("{pins};gpo on 1;gpo off 1;gpo on {last}"), gpos, 1 << (last - 1));
        self.check(&format!("save gpo {last} on"), gpos, 0);
        self.check(&format!("save gpo {last} on;power-cycle"), gpos, 1 << (last - 1));
        self.check("fan 2 128;fan 3 9;fan 3 0", gpos, 2);
        self.check("save fan 2 255;fan 1 255;power-cycle", gpos, 2);
        self.check("read fan 2", replies, "23 2A 03 52 02 FF FF");
        self.check("output on", gpos, 1);
        self.check("output on;output off", gpos, 0);
    }

    fn keys(&mut self) {
        let code = self.model.keypad.factory_code(0);
        let sent = |it: &Display| it.replies().items().to_vec();
        self.check(&format!("auto-transmit off;auto-transmit on;{TAP}"), sent, [code]);
        self.check(
            &format!("auto-transmit off;{TAP};{TAP};poll;poll;poll"),
            sent,
            [code | 0x80, code, 0],
        );
        self.check(&format!("auto-transmit off;{TAP};clear keys;poll"), sent, [0]);
        self.check(&format!("debounce 16;{TAP}"), sent, [0_u8; 0]);
        self.check(&format!("repeat up-down;{TAP}"), sent, [code, code + 0x20]);
        self.check("repeat typematic;repeat off;press 1 1;wait 5s", sent, [code]);
        let rest = "255 ".repeat(self.model.keypad.places().saturating_sub(1));
        let script = format!(
            "save keymap 'x' {rest} 'y' {rest};power-cycle;repeat up-down;{TAP};press 1 2;wait 1s"
        );
        self.check(&script, sent, *b"xyB");
    }

    fn memory_and_link(&mut self) {
        let model = self.model;
        self.check(
            "remember on;block on;remember off;block off;power-cycle",
            |it| it.settings().block,
            true,
        );
        self.check("lock display;'X'", screen, "|");
        self.check("lock settings;power-cycle", |it| it.settings().lock, Lock::NONE);
        self.check("save lock settings;power-cycle", |it| it.settings().lock, Lock::SETTINGS);
        self.check(
            "save data '0123456789ABCDEF';power-cycle;read data",
            |it| it.replies().items().to_vec(),
            *b"0123456789ABCDEF",
        );
        self.check("read serial;save serial 1 2;save serial 3 4", replies, "FF FF 01 02 01 02");
        self.check(
            "read version",
            replies,
            if model.family == Family::Older { "19" } else { "57" },
        );
        self.check("flow-control on 8 8;flow-control off;'X'", screen, "X|");
        self.check("read type", replies, format!("{:02X}", model.type_byte));
        self.check("baud 2400;power-cycle", Display::baud, Some(2400));
        self.check("baud divisor 99;power-cycle", Display::baud, Some(model.crystal_hz / 800));
        self.check("i2c-address 0x60;power-cycle", |it| it.settings().i2c_address, 0x60);
        self.check(
            "replies i2c;read type",
            |it| (replies(it), it.settings().replies),
            (String::new(), Route::I2c),
        );
        self.check("one-wire search", replies, "23 2A 0A 31 02 00 00 00 00 00 00 00 00 00");
        self.check(
            "one-wire transfer 1 9 8 0xCC 1;'X'",
            |it| replies(it) + &screen(it),
            "23 2A 01 31 02X|",
        );
    }
}

#[test]
fn every_command_works_on_every_model_that_has_it() {
    let older = ["LCD2041", "LCD4041", "LK202-25", "VK202-25", "LK162-12"]
        .map(|name| model(name).with_firmware(Family::Older).unwrap());
    for model in matrix_orbital_models().chain(older) {
        let mut trial = Trial { model, used: Vec::new() };
        trial.text();
        trial.glyphs_and_graphs();
        trial.light_and_outputs();
        trial.keys();
        trial.memory_and_link();
        // It needs later firmware, and has its own test.
        for spec in Spec::on(model).filter(|spec| spec.id != Id::Reset) {
            assert!(trial.used.contains(&spec.id), "`{}` is untested on the {model}", spec.name);
        }
    }
}

#[test]
fn commands_save_when_the_table_says() {
    for model in matrix_orbital_models() {
        for spec in Spec::on(model) {
            let pins = if Id::Pins.spec().is_on(model) { "pins gpo" } else { "" };
            let line = assist::sample_line(spec, model);
            let saved = |remember| {
                try_run(model, &format!("{pins};{remember};{line}"))
                    .is_ok_and(|it| it.memory().writes == 1)
            };
            assert_eq!(saved(""), spec.saves(model) == Saves::Always, "{model}: {line}");
            assert_eq!(
                saved("remember on"),
                spec.saves(model) != Saves::Never && model.has_command(Id::Remember),
                "{model}: {line}"
            );
        }
    }
    assert_eq!(run("LK202-25", "remember on;repeat off;power-cycle").settings().repeat, None);
    assert_eq!(
        run("LK162-12", "remember on;repeat off;power-cycle").settings().repeat,
        Some(Repeat::Typematic)
    );
}

#[test]
fn every_example_in_the_reference_runs() {
    for model in Model::all() {
        for spec in Spec::on(model) {
            let display = try_run(model, &assist::example(spec, model)).unwrap();
            assert_eq!(display.pending(), [], "{model}: {}", spec.name);
        }
    }
}

#[test]
fn a_reset_restarts_from_firmware_8_4() {
    let after = |version| {
        let mut display = Display::new(model("LK202-25")).with_version(version);
        let script = "save startup 'Hi'\nsave contrast 9\ncontrast 7\nclear\nreset";
        display.write(&Script::parse(script, display.model()).unwrap().bytes());
        (screen(&display), display.settings().contrast, replies(&display))
    };
    assert_eq!(after(0x84), ("|Hi".into(), 9, "FE D4".into()));
    let (shown, contrast, answer) = after(0x83);
    assert!(!shown.contains("Hi") && contrast == 7 && answer.is_empty(), "{shown}");
}
