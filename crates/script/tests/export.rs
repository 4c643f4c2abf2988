#![cfg(test)]

use perigee_protocol::{Model, SLOW_SAVE_TIME, Step};
use perigee_script::{Script, export::*, input};

fn arduino(model: &str, script: &str) -> Program {
    let model = Model::named(model).unwrap();
    let script = Script::parse(&script.replace(';', "\n"), model).unwrap();
    Program::new(&script.steps, model, Language::Arduino, Passes::Once)
}

#[test]
fn a_circle_of_screens_does_not_wear_memory_out() {
    for (model, save) in
        [("Adafruit-16x2", "scroll off"), ("LK202-25", "save contrast 9;on key 65 show a")]
    {
        let program = arduino(model, &format!("screen a;{save};'Hi';wait 100ms;show a;end;show a"));
        assert!(program.omissions[0].contains("wears memory out"));
        assert!(
            !program.source.contains("0x52")
                && !program.source.contains("0x91")
                && program.source.contains("Hi")
        );
    }
    let by_key = "screen a;on key 65 show b;end;screen b;save contrast 9;end;show a";
    assert_eq!(arduino("LK202-25", by_key).omissions, [""; 0]);
}

#[test]
fn a_reset_is_sent_whole_and_waited_for() {
    let Program { source, omissions, .. } = arduino("LK202-25", "reset;'Hi'");
    assert!(omissions.is_empty() && source.contains(r"\xFE\xFD\x4D\x4F\x75\x6E"), "{source}");
    assert!(source.contains("delay(4000);"));
}

#[test]
fn a_backpack_is_given_its_rate_and_time_to_start() {
    let source = arduino("Adafruit-20x4", "'Hi'").source;
    assert!(source.contains("LCD.begin(9600);\n  delay(4200);"), "{source}");
    assert!(!Language::ArduinoI2c.suits(Model::named("Adafruit-20x4").unwrap()));
}

#[test]
fn a_board_waits_each_saved_byte_out() {
    let model = Model::named("LK202-25").unwrap();
    let script = Script::parse("save glyph 1 0 1 2 3 4 5 6 7 8\n'Hi'", model).unwrap();
    for language in [Language::Arduino, Language::MicroPython] {
        let source = program(&script.steps, model, language);
        let steps = input::read(&source, model, None).unwrap().script.steps;
        for row in 1..=8 {
            let place = steps.iter().rposition(|it| *it == Step::Send(vec![row])).unwrap();
            assert!(matches!(steps[place + 1], Step::Wait(time) if time > SLOW_SAVE_TIME));
        }
    }
}

#[test]
fn a_program_for_a_board_can_be_pasted_back() {
    let model = Model::named("LK202-25").unwrap();
    let text = "clear\nglyph 0 1 2 3 4 5 6 7 8\n'Fuel\\n⓪'\ninit hbars\nhbar 6 1 right 58\nwait 1s";
    let script = Script::parse(text, model).unwrap();
    for language in [Language::Arduino, Language::MicroPython] {
        let source = program(&script.steps, model, language);
        assert!(source.contains(r#"("Fuel\n")"#), "{source}");
        assert_eq!(input::read(&source, model, None).unwrap().script.bytes(), script.bytes());
    }
}

#[test]
fn glyphs_and_keys_have_names_and_can_be_pasted_back() {
    let model = Model::named("LK204-7T-1U").unwrap();
    let glyphs = "glyph 0 1 2 3 4 5 6 7 8 # A full battery, for the corner
        glyph 1 0 10 31 31 14 4 0 0
        glyph 2 1 1 1 1 1 1 1 2 # */ ü
        glyph 2 1 1 1 1 1 1 1 3";
    let source = |text: &str| {
        let steps = Script::parse(text, model).unwrap().steps;
        Program::with_comments(&steps, model, Language::Arduino, Passes::Once, text).source
    };
    let named = source(glyphs);
    for name in ["FULL_BATTERY", "HEART", "IN_SLOT_2", "IN_SLOT_2_2"] {
        assert!(named.contains(&format!(", GLYPH_{name});")), "{named}");
    }
    let pasted = input::read(&named, model, None).unwrap().script;
    assert_eq!(pasted.bytes(), Script::parse(glyphs, model).unwrap().bytes());

    let keys = source("screen a\non key 'H' show a\non key 1 show a\nend\nshow a");
    for part in ["KEY_DOWN = 'H';", "key == KEY_DOWN", "KEY_CODE_1 = 1;"] {
        assert!(keys.contains(part), "{keys}");
    }
}

#[test]
fn values_that_a_program_cannot_show_alike_are_omissions() {
    for (script, why) in [
        ("wrap off;goto 19 1;f'{v:4}'", "past its row"),
        ("goto 19 4;f'{v:4}'", "off the glass"),
        ("f'{v:12.8f}'", "keeps only 7"),
        ("screen a;f'{v}';wait 1s;show a;end;show a", "start it with `clear`"),
        (
            "screen a;clear;f'{v}';on key 65 show b;end;screen b;'x';on key 65 show b;end;show a",
            "screen b",
        ),
    ] {
        let Program { source, omissions, .. } =
            arduino("LK204-25", &format!("value v 0..9 = 1;{script}"));
        assert!(omissions.len() == 1 && omissions[0].contains(why), "{script}: {omissions:?}");
        assert!(source.contains(why), "{source}");
    }
}

#[test]
fn a_value_in_the_last_cell_never_scrolls_or_stores() {
    let script = "value v 0..9 = 1;clear;scroll on;gauge v 1 2 16";
    let source = arduino("LK162-12", script).source;
    assert!(source.contains("lcdScrollOff();\n    sendChanges();\n    lcdScrollOn();"), "{source}");
    let source = arduino("Adafruit-16x2", script).source;
    assert!(source.contains("hold(16, 2, 1);") && !source.contains("ScrollOff"), "{source}");
}

#[test]
fn a_program_has_only_the_helpers_that_its_values_need() {
    let source = arduino("LK204-25", "value v 0..9 = 1;clear;gauge v 1 1 9").source;
    for absent in ["putText", "putNumber", "enlarge", "view", "keepCurrent"] {
        assert!(source.contains("putGauge") && !source.contains(absent), "{source}");
    }
    assert_eq!(arduino("LK204-25", "value v 0..9 = 1;'Hi'"), arduino("LK204-25", "'Hi'"));
}
