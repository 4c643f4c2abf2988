#![cfg(test)]

use std::time::Duration;

use perigee_protocol::{Hex, Model, Spec, Step};
use perigee_script::{assist::*, *};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

fn model(name: &str) -> &'static Model {
    Model::named(name).unwrap()
}

fn hex(text: &str) -> String {
    Hex(&Script::parse(text, model("LK162-12")).unwrap().bytes()).to_string()
}

#[test]
fn lines_become_bytes() {
    for (line, bytes) in [
        ("  GOTO 3, 0x02 # there", "FE 47 03 02"),
        ("backlight on", "FE 42 00"),
        ("hbar 1 2 left 7", "FE 7C 01 02 01 07"),
        ("repeat off\nrepeat up-down", "FE 60 FE 7E 01"),
        ("baud 9600\nbaud divisor 300", "FE 39 67 FE A4 2C 01"),
        ("lock settings commands", "FE CA F5 A0 50"),
        (r##"glyph 1 "#...#" 0b11 3 4 5 6 7 8"##, "FE 4E 01 11 03 03 04 05 06 07 08"),
        (r#""a#\"\\\n\x01②" 'b'"#, "61 23 22 5C 0A 01 02 62"),
        ("“21°”", "32 31 B2"),
        ("hex fe58 0x1 A", "FE 58 01 0A"),
        ("format perigee-script/1\nmodel lk202-25\n\"\"", ""),
    ] {
        assert_eq!(hex(line), bytes, "{line}");
    }
}

#[test]
fn other_steps_are_read_and_written() {
    let text = "wait 600ms\nwait 2s\nwait 0.25ms\npress 3 4\nrelease 1 2\npower-cycle override\n\
                probe 2 -10.0625\nprobe 3 21.5\nprobe 2 off\ni2c-write 0x50 goto 1 2\ni2c-read 0x50 3\n";
    let script = Script::parse(text, model("LK162-12")).unwrap();
    assert_eq!(Listing::of(&script.steps, model("LK162-12")), text);
    let wait = Script::parse("wait 1.5 MIN", Model::DEFAULT).unwrap();
    assert_eq!(wait.steps, [Step::Wait(Duration::from_secs(90))]);
}

#[test]
fn errors_name_the_place_and_the_remedy() {
    for (text, error) in [
        (
            "clear\n  contrst 3",
            "line 2, column 3: unknown command `contrst`; did you mean `contrast`?",
        ),
        ("wrap oof", "line 1, column 1: unknown command `wrap`; did you mean `wrap off`?"),
        ("Greetings", "line 1, column 1: unknown command `Greetings`; put text in quotes"),
        ("goto 17 1", "line 1, column 6: expected column (1 to 16), not `17`"),
        ("goto 1", "line 1, column 7: missing row (1 to 2)"),
        ("contrast 300", "line 1, column 10: expected level (0 to 255), not `300`"),
        (
            "\"é €\"",
            "line 1, column 4: the European character set has no “€”; write “EUR” or draw it as a custom glyph",
        ),
        ("\"open", "line 1, column 1: this text has no closing quote"),
        ("hex FE 5G", "line 1, column 8: expected two hex digits for each byte, not `5G`"),
        ("wait 5", "line 1, column 6: expected a time, such as 600ms, 2s or 1min, not `5`"),
        ("wait 99999999999min", "line 1, column 1: a script can wait for 30 days in all"),
        ("press 4 1", "line 1, column 7: expected a row from 1 to 3, not `4`"),
        ("save data \"short\"", "line 1, column 11: expected data (16 bytes), not 5"),
        (
            "format perigee-script/2",
            "line 1, column 8: unknown format; a later Perigee may read it",
        ),
        (
            "large-digit 1 1",
            "line 1, column 1: the LK162-12 has no `large-digit`; it exists on LK204-7T-1U, LCD2041, LK404-55",
        ),
    ] {
        assert_eq!(Script::parse(text, model("LK162-12")).unwrap_err().to_string(), error);
    }
    assert_eq!(
        check("a\nclear\nb", Model::DEFAULT).iter().map(|it| it.line).collect::<Vec<_>>(),
        [1, 3]
    );
}

#[test]
fn every_command_has_a_sample_that_prints_as_written() {
    for model in Model::all() {
        for spec in Spec::on(model) {
            let line = sample_line(spec, model);
            let script =
                Script::parse(&line, model).unwrap_or_else(|error| panic!("{line}: {error}"));
            assert!(script.bytes()[1..].starts_with(spec.opcode));
            assert!(describe(&script.steps[0], model).starts_with(&line), "{line}");
            assert!(input::is_script(&line), "{line}");
        }
    }
}

#[test]
fn the_editor_is_helped_from_the_table() {
    let offered = |typed, name| {
        complete(typed, model(name)).into_iter().map(|it| it.text).collect::<Vec<_>>()
    };
    assert_eq!(offered("init l", "LCD2041"), ["init large-digits"]);
    assert_eq!(offered("init l", "LK202-25"), [""; 0]);
    assert_eq!(offered("baud 1", "LK404-55"), ["1200", "19200"]);
    assert_eq!(offered("hbar 1 1 ", "LK404-55"), ["right", "left"]);

    let hint = hint("goto 3 ", model("LK404-55")).unwrap();
    assert_eq!(hint.parameters[hint.active], "row: 1 to 4");
    let kinds: Vec<_> = highlight("save data \"a\" 1 # why").into_iter().map(|it| it.1).collect();
    use Highlight::*;
    assert_eq!(kinds, [Command, Command, Text, Argument, Comment]);
}

fn command_heavy_bytes() -> impl Strategy<Value = Vec<u8>> {
    let opcode = any::<Index>().prop_map(|index| [&[0xFE], index.get(Spec::all()).opcode].concat());
    let piece = prop_oneof![
        opcode,
        any::<u8>().prop_map(|it| vec![it]),
        (0..5_u8).prop_map(|it| vec![it; 2])
    ];
    prop::collection::vec(piece, 0..120).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..Default::default() })]

    #[test]
    fn a_listing_gives_the_same_bytes(bytes in command_heavy_bytes(), model: Index, cut: Index) {
        let model = model.get(Model::all());
        let (start, end) = bytes.split_at(cut.index(bytes.len() + 1));
        let steps = [Step::Send(start.to_vec()), Step::Wait(Duration::from_millis(5)), Step::Send(end.to_vec())];
        prop_assert_eq!(Script::parse(&Listing::of(&steps, model), model).unwrap().bytes(), bytes);
    }

    #[test]
    fn no_text_panics(text in r#"(goto |save |hex |wait |probe |0x|00000000: |[ -~\n"\\“é①]){0,40}"#) {
        if let Err(error) = input::read(&text, Model::DEFAULT, None) {
            prop_assert!((1..=text.lines().count() + 1).contains(&error.line));
        }
        let _ = (highlight(&text), complete(&text, Model::DEFAULT), hint(&text, Model::DEFAULT), input::glyphs(&text));
    }
}

#[test]
fn faulty_screens_are_refused_at_their_place() {
    for (script, expected) in [
        ("screen main;end;show mian", "line 3, column 6: unknown screen; did you mean `main`?"),
        ("show main", "line 1, column 6: unknown screen; define it"),
        ("screen a;wait 0s;show b;end;screen b;show a;end", "line 3, column 6: this leads round"),
        ("screen a;clear", "line 1, column 8: this screen has no `end`"),
        ("screen a;screen b", "line 2, column 1: the screen above"),
        ("screen a-b;end;screen A_B;end", "line 3, column 1: there is a screen of that name"),
        ("on key 65 show a", "line 1, column 1: this belongs in a screen"),
        ("screen a;on key 'AB' show a;end", "line 2, column 8: expected the code"),
        (
            "screen a;on key 'A' show a;on key 65 show a;end",
            "line 3, column 1: this screen follows",
        ),
        ("screen a;wait 1s;show a;clear;end", "line 4, column 1: this can never happen"),
        ("screen a;hex FE 47;end", "line 2, column 1: a key can interrupt"),
        ("screen a;press 1 1;end", "line 2, column 1: a screen holds"),
    ] {
        let error =
            Script::parse(&script.replace(';', "\n"), Model::DEFAULT).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{script}: {error}");
    }
}

#[test]
fn screens_are_listed_as_they_were_written_and_their_names_complete() {
    let text =
        "screen main\nclear\nwait 1s\non key \"\\xC8\" show main\nshow main\nend\nshow main\n";
    assert_eq!(
        Listing::of(&Script::parse(text, Model::DEFAULT).unwrap().steps, Model::DEFAULT),
        text
    );
    assert_eq!(complete_in(text, "on key 1 show m", Model::DEFAULT)[0].text, "main");
}

#[test]
fn a_hint_says_what_the_command_does_on_that_model() {
    let summary = |name| hint("backlight on ", model(name)).unwrap().summary;
    assert!(summary("LK202-25").contains("for some minutes"));
    assert!(summary("Adafruit-16x2").contains("no timer"));
}

#[test]
fn a_program_has_only_what_its_script_uses_and_loops_unless_it_saves() {
    use export::{Language, Passes, Program};
    let program = |text: &str| {
        let steps = Script::parse(&text.replace(';', "\n"), Model::DEFAULT).unwrap().steps;
        Program::new(&steps, Model::DEFAULT, Language::Arduino, Passes::Endless)
    };
    let source = program("screen unused;home;on key 1 show unused;end;goto 3 2;wait 1s").source;
    assert!(source.ends_with("void loop() {\n  lcdGoto(3, 2);\n  delay(1000);\n}\n"), "{source}");
    assert!(["lcdHome", "lcdPrint", "Screen", "setRate"].iter().all(|it| !source.contains(it)));

    let saving = program("save contrast 9;wait 1s");
    assert!(
        saving.source.ends_with("void loop() {}\n") && saving.omissions[0].contains("not repeated")
    );
}

#[test]
fn values_and_their_figures_are_read_and_written() {
    let text = "value level 0..100 = 58 from cpu\nvalue t -10.0..50.0 = 21.5\nvalue name = \"a\\\"€\\x0A\"\n\
                f\"{name:*^8.3}\"\nf\"{{°}}\"\nf\"{t:0=+6.1}\"\ngauge level 1 4 20\nlarge-number f\"{level:>3.0}\" 2 1\n";
    let script = Script::parse(text, Model::DEFAULT).unwrap();
    assert_eq!(Listing::of(&script.steps, Model::DEFAULT), text);
    assert_eq!(hex(r#""{level}""#), "7B 6C 65 76 65 6C 7D");
}

#[test]
fn a_mistake_with_values_names_its_place_and_its_remedy() {
    for (line, column, remedy) in [
        ("value level 0..9 = 1", 7, "already"),
        ("value x=5", 7, "with spaces around it"),
        ("value x = 5", 11, "needs its range"),
        ("value x 9..0 = 5", 9, "a range that rises"),
        ("value x 0...5 = 5", 9, "a range that rises"),
        ("value x 0..9 = 'a'", 16, "a text has no range"),
        ("value x = 'a' from cpu", 20, "gives a number"),
        ("value x 0..9 = 1 from ram", 23, "load memory disk"),
        (r"value x = '\xFE'", 11, "not codes"),
        ("f'°{levle}'", 5, "did you mean `level`?"),
        ("f'{level*2}'", 4, "no arithmetic"),
        ("f'{level'", 3, "no `}`"),
        ("f'a}'", 4, "write }}"),
        ("f'{level:x}'", 4, "expected a width"),
        ("f'{level:300}'", 4, "expected a width"),
        ("f'{name:.1f}'", 4, "this is a text"),
        (r"f'\xFEX'", 1, "starts a command"),
        ("hex FE\nf'{name}'", 1, "unfinished"),
        ("gauge name 1 1 5", 7, "shows a number"),
        ("gauge level 10 1 8", 18, "from 1 to 7"),
        ("large-number level 1 1", 14, "use `medium-number`"),
        ("medium-number level 15 1", 15, "3 columns and 2 rows"),
        ("save startup f'{name}'", 14, "take the `f` away"),
    ] {
        let text = format!("value level 0..100 = 58\nvalue name = 'a'\n{line}");
        let error = Script::parse(&text, model("LK162-12")).unwrap_err();
        assert_eq!((error.line, error.column), (3, column), "{line}: {error}");
        assert!(error.message.contains(remedy), "{line}: {error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(23), cases: 3000, ..Default::default() })]

    #[test]
    fn no_field_panics_and_each_is_written_as_it_was_read(
        line in r#"(large-number |medium-number )?f“(\{[nt](:[*°"{\\]?[<>^=]?[+0]?[0-9]{0,3}(\.[0-9]{0,2})?[dfs]?)?\}|[{}°a\\:]){0,3}”( 1 1)?"#,
    ) {
        let text = format!("value n -5..5 = 1.5\nvalue t = 'é'\n{line}");
        if let Ok(script) = Script::parse(&text, Model::DEFAULT) {
            let again = Script::parse(&Listing::of(&script.steps, Model::DEFAULT), Model::DEFAULT);
            prop_assert_eq!(again.map(|it| it.steps), Ok(script.steps));
        }
    }
}
