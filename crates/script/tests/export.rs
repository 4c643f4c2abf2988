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
