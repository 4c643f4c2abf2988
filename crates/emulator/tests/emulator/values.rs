use perigee_emulator::{Clock, Player, Run, Updater, Values};
use perigee_protocol::{Command, Decoder, Step, Token};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

use crate::*;

const VALUES: &str = "value level 0..100 = 58;value temp -10..50 = 21.5;value name = 'Pump 1'";

/// A script that has been performed, after `VALUES` and a `clear`.
#[derive(Clone)]
struct Live {
    steps: Vec<Step<Vec<u8>>>,
    updater: Updater,
    display: Display,
    sent: Vec<u8>,
}

impl Live {
    fn parse(model: &'static Model, script: &str) -> Result<Self, perigee_script::Error> {
        let script = Script::parse(&format!("{VALUES};clear;{script}").replace(';', "\n"), model)?;
        let updater = Updater::new(&script.steps);
        Ok(Self { steps: script.steps, updater, display: Display::new(model), sent: Vec::new() })
    }

    fn new(name: &str, script: &str) -> Self {
        let mut live = Self::parse(model(name), script).unwrap();
        live.perform(0..live.steps.len());
        live
    }

    fn perform(&mut self, steps: std::ops::Range<usize>) {
        for index in steps {
            self.sent.extend(self.updater.perform(&self.steps, index, &mut self.display));
        }
    }

    fn update(&mut self) -> Vec<u8> {
        let bytes = self.updater.update(&self.steps, &mut self.display);
        self.sent.extend(&bytes);
        bytes
    }

    fn set(&mut self, name: &str, text: &str) -> Vec<u8> {
        self.updater.values.set(name, text).unwrap();
        self.update()
    }

    fn rows(&self) -> String {
        screen(&self.display).replace('|', "")
    }
}

fn all_dots(display: &Display) -> Vec<[u8; 8]> {
    display.cells().iter().map(|&code| display.glyph(code)).collect()
}

#[test]
fn fields_keep_their_width() {
    for (field, name, text, shown) in [
        ("level", "level", "7", "  7"),
        ("level:<4", "level", "58.5", "58  "),
        ("level:^5", "level", "7", "  7  "),
        ("level:04", "level", "-7", "-007"),
        ("level:+4", "level", "7", "  +7"),
        ("level:3", "level", "1000", "###"),
        ("level:3", "level", "150", "150"),
        ("level:04", "level", "", "  --"),
        ("temp", "temp", "-0.04", "  0.0"),
        ("temp:6.2f", "temp", "2.675", "  2.67"),
        ("temp:3d", "temp", "1e1", " 10"),
        ("name", "name", "A long name", "A long"),
        ("name:.>8.3", "name", "Pumps", ".....Pum"),
        ("name:8", "name", "5€\r\n⓪\u{E0FE}", "5EUR  ??"),
    ] {
        let mut live = Live::new("LK202-25", &format!("f'{{{{{{{field}}}}}}}'"));
        live.set(name, text);
        assert_eq!(live.rows(), format!("{{{shown}}}"), "{field}");
    }
}

#[test]
fn a_gauge_is_exact_to_the_dot_on_every_model() {
    for model in Model::all() {
        let mut live = Live::parse(model, "gauge level 1 1 8").unwrap();
        live.perform(0..live.steps.len());
        for (level, lit) in
            [(0, 0), (1, 0), (2, 1), (58, 23), (99, 40), (-5, 0), (500, 40), (10, 4)]
        {
            live.set("level", &level.to_string());
            for row in [0, 6] {
                assert_eq!(dots(&live.display, row, 8), format!("{:.<40}", "#".repeat(lit)));
            }
        }
        assert_eq!(live.display.warnings().items(), [], "{model}");
    }
}

#[test]
fn tall_digits_show_signs_points_and_overflow() {
    let mut large = Live::new("LK204-25", "large-number f'{temp:4.1f}' 1 1");
    let mut shown = |text| {
        large.set("temp", text);
        large.rows().replace('⑦', "@").replace('⑥', "^").replace('⑤', "=")
    };
    assert_eq!(shown("-4.2"), "    @ @   ^^@/^^^ ^^@   @^^/      @ = @==");
    assert_eq!(shown("100"), "### ### # ###/### ### # ###/### ### # ###");

    let mut medium = Live::new("LK202-25", "medium-number level 1 1");
    medium.set("level", "40");
    let own = run("LK202-25", "init medium-digits;medium-digit 1 2 4;medium-digit 1 3 0");
    assert_eq!(all_dots(&medium.display), all_dots(&own));
}

#[test]
fn one_digit_costs_few_bytes() {
    let mut live = Live::new("LK204-25", "f'{level:3}';large-number f'{temp:1d}' 5 1");
    assert_eq!(live.set("level", "59"), b"\xFE\x47\x03\x019");
    assert_eq!(live.set("level", "59.2"), b"");
    for pair in 0..100 {
        live.set("temp", &(pair / 10).to_string());
        assert!(live.set("temp", &(pair % 10).to_string()).len() <= 21);
    }
}

#[test]
fn the_last_cell_never_scrolls_the_screen() {
    let script = "'Top';goto 14 2;f'{level:3}'";
    let mut live = Live::new("LK162-12", script);
    assert_eq!(live.set("level", "59"), b"\xFE\x47\x10\x02\xFE\x529\xFE\x51");
    assert_eq!(live.rows(), "Top/              59");

    for (name, first) in [("Adafruit-16x2", ""), ("LK162-12", "remember on")] {
        let mut live = Live::new(name, &format!("{first};{script}"));
        live.set("level", "69");
        assert_eq!((live.rows(), live.display.memory().writes), ("Top/              6".into(), 0));
        assert_eq!(live.display.warnings().items()[0].missing_line().unwrap(), "scroll off");
    }
    assert_eq!(
        Live::new("Adafruit-16x2", &format!("scroll off;{script}")).rows(),
        "Top/              58"
    );
}

#[test]
fn only_what_is_still_on_the_glass_is_updated() {
    for name in ["LK162-12", "Adafruit-16x2"] {
        let mut live = Live::new(name, "f'{name}';goto 1 2;f'{name}';goto 3 2;'--';goto 16 2;'!'");
        live.set("name", "abcdef");
        assert_eq!(live.rows(), "ab--ef         !", "{name}");
    }
    assert_eq!(Live::new("LK162-12", "f'{name}';clear").set("name", "b"), b"");

    // The cells of an earlier script are signed with steps that mean something else in this one.
    let mut later = Live::new("LK162-12", "f'{name}'");
    later.steps = Live::new("LK162-12", "f'{level}'").steps;
    later.updater = Updater::new(&later.steps);
    assert_eq!(later.set("level", "1"), b"");
}

#[test]
fn a_value_never_finishes_a_command() {
    let mut live = Live::new("LK162-12", "f'{name}'");
    live.display.write(b"\xFE");
    assert_eq!(live.set("name", "9"), b"");
    assert_eq!(live.updater.perform(&live.steps, live.steps.len() - 1, &mut live.display), b"");
}

#[test]
fn glyphs_are_shared_with_icons_or_the_error_says_why_not() {
    let icon = |slot: u8| format!("glyph {slot} 1 2 3 4 5 6 7 {slot};");
    let live = Live::new("LK204-25", &(icon(0) + &icon(4) + &icon(7) + "'⓪④⑦';gauge level 1 2 20"));
    assert_eq!([0, 4, 7].map(|slot| live.display.glyph(slot)[7]), [0, 4, 7]);
    assert_eq!(dots(&live.display, 8, 20).matches('#').count(), 58);

    let refusal = |script: &str| Live::parse(model("LK204-25"), script).err().unwrap().message;
    let four = String::from_iter((0..4).map(icon));
    assert!(
        refusal(&format!("{four}gauge level 1 2 20"))
            .contains("1 more: the script's own glyphs have 4")
    );
    assert!(refusal("init vbars;gauge level 1 2 20").contains("`init`"));
    assert!(
        refusal("gauge level 1 4 20;medium-number temp 1 1").contains("gauges and tall digits")
    );
    let screens = format!(
        "screen a;{four}end;screen b;gauge level 1 4 20;end;screen c;medium-number temp 1 1;end"
    );
    assert!(Live::parse(model("LK204-25"), &screens).is_ok());
    assert!(refusal(&format!("{screens};screen d;'⓪';end")).contains("needs 1 more"));
}

#[test]
fn a_player_draws_each_screen_with_the_latest_values() {
    let screens = "screen a;clear;f'A{level}';wait 1s;show b;end;screen b;clear;f'B{level}';wait 1s;show a;end;show a";
    let Live { steps, mut display, .. } = Live::parse(Model::DEFAULT, screens).unwrap();
    let run = Run::of(&steps.as_slice().into(), display.clone());
    assert!(!run.steps.iter().any(Step::needs_playing));
    let mut player = Player::new(steps.into());
    player.advance(&mut display, std::time::Duration::ZERO);
    let mut values = player.values().clone();
    values.set("LEVEL", " 7 ").unwrap();
    player.set_values(values, &mut display);
    assert_eq!(display.text()[0].trim_end(), "A  7");
    player.advance(&mut display, std::time::Duration::from_secs(1));
    assert_eq!(display.text()[0].trim_end(), "B  7");
}

#[test]
fn a_bad_value_names_its_remedy_and_changes_nothing() {
    let mut values = Live::new("LK202-25", "").updater.values;
    let before = values.clone();
    let mut refusal = |name, text| values.set(name, text).unwrap_err().to_string();
    assert_eq!(refusal("lvl", "1"), "the script has no value `lvl`; it has level, temp, name");
    for text in ["1e400", "1000000000000000"] {
        assert!(refusal("level", text).ends_with("it can have 15 digits before its point"));
    }
    for text in ["1,5", "5%", "NaN", "inf", "0x10", "-", ".", "1 2", "1e"] {
        assert_eq!(
            refusal("level", text),
            format!("`level` takes a number such as 58 or -0.5, not `{text}`")
        );
    }
    assert_eq!(values, before);
    assert!(Values::default().set("a", "1").unwrap_err().to_string().contains("declare one"));
}

#[test]
fn a_clock_fills_its_sources_and_no_others() {
    let sources = "value t = '0:00:00:' from time;value d = '0123456789' from date;value w = 'Mon' from weekday;\
                   value h 0..23 = 0 from hour;value c 0..9 = 5 from cpu";
    let mut live = Live::new("LK402-25", &format!("{sources};f'{{w}} {{d}} {{t}} {{h}} {{c}}'"));
    let clock = Clock { year: 2027, month: 3, day: 28, weekday: 0, hour: 14, minute: 5, second: 9 };
    live.updater.values.fill(|source| clock.read(source));
    live.update();
    assert_eq!(live.rows(), "Sun 2027-03-28 14:05:09 14 5");
}

/// Lines that may or may not suit a model.
fn line() -> impl Strategy<Value = String> {
    let place = || (1..=20_u8, 1..=4_u8).prop_map(|(column, row)| format!("{column} {row}"));
    let format = || "[<>^]?[1-9]";
    let others = [
        "clear",
        "'text'",
        "'\\r'",
        "scroll off",
        "scroll on",
        "block on",
        "back",
        "glyph 7 1 2 3 4 5 6 7 8",
    ];
    prop_oneof![
        place().prop_map(|place| format!("goto {place}")),
        (format(), format()).prop_map(|(one, other)| format!("f'{{name:{one}}}:{{temp:{other}}}'")),
        format().prop_map(|format| format!("f'{{level:{format}}}%'")),
        (place(), 1..=20_u8).prop_map(|(place, cells)| format!("gauge level {place} {cells}")),
        place().prop_map(|place| format!("large-number temp {place}")),
        place().prop_map(|place| format!("medium-number level {place}")),
        prop::sample::select(others.to_vec()).prop_map(String::from),
    ]
}

fn change() -> impl Strategy<Value = (&'static str, String)> {
    prop_oneof![
        (-20..1200_i32).prop_map(|it| ("level", it.to_string())),
        (-20.0..120.0_f64).prop_map(|it| ("temp", it.to_string())),
        Just(("temp", String::new())),
        "(?s)([\\x00-\\x1F⓪þÿ\u{E0FE}\u{E00A}é]|.){0,12}".prop_map(|it| ("name", it)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(23), cases: 1500, ..Default::default() })]

    /// The changes come in the middle of the script, which then goes on.
    #[test]
    fn the_updated_glass_equals_a_fresh_drawing(
        model: Index,
        lines in prop::collection::vec(line(), 1..16),
        pause: Index,
        changes in prop::collection::vec(change(), 1..8),
    ) {
        let model = model.get(Model::all());
        let mut script = String::from(if model.has_command(perigee_protocol::Id::WrapOn) { "wrap on" } else { "" });
        for line in lines {
            if Live::parse(model, &format!("{script};{line}")).is_ok() {
                script = format!("{script};{line}");
            }
        }
        let mut live = Live::parse(model, &script).unwrap();
        let mut fresh = live.clone();
        let count = live.steps.len();
        let pause = pause.index(count + 1);
        live.perform(0..pause);
        let before = live.display.clone();
        let mut decoder = Decoder::new(model);
        for (name, text) in &changes {
            fresh.updater.values.set(name, text).unwrap();
            for byte in live.set(name, text) {
                let is_harmless = match decoder.push(byte) {
                    Some(Token::Command(it)) => matches!(it.command(), Command::Goto { .. } | Command::ScrollOn | Command::ScrollOff),
                    Some(Token::Text(code)) => !(8..0x10).contains(&code),
                    other => other.is_none(),
                };
                prop_assert!(is_harmless, "{script}");
            }
        }
        prop_assert_eq!(live.update(), []);
        prop_assert_eq!((live.display.memory(), live.display.settings()), (before.memory(), before.settings()));
        prop_assert_eq!(live.display.warnings().items(), before.warnings().items());
        live.perform(pause..count);
        fresh.perform(0..count);
        prop_assert_eq!(live.display.text(), fresh.display.text(), "{}", script);
        prop_assert_eq!(all_dots(&live.display), all_dots(&fresh.display));
        if fresh.display.settings().block {
            prop_assert_eq!(live.display.cursor(), fresh.display.cursor());
        }

        let mut real = Display::new(model);
        real.write(&live.sent);
        prop_assert_eq!(all_dots(&real), all_dots(&fresh.display));
    }
}

#[test]
fn values_outlast_a_script_without_figures_and_leave_its_cursor_alone() {
    let Live { steps, mut display, .. } = Live::parse(model("LK202-25"), "f'{level}'").unwrap();
    let mut player = Player::new(steps.into());
    player.finish(&mut display);
    Player::new([Step::Send(b" Op".to_vec())].into()).finish(&mut display);

    let mut values = player.values().clone();
    values.set("level", "158").unwrap();
    player.set_values(values, &mut display);
    display.write(b"en");
    assert_eq!(display.text()[0].trim_end(), "158 Open");
}
