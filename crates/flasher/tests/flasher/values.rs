use std::time::Duration;

use perigee_emulator::{Player, Values};
use perigee_protocol::Feature;

use crate::*;

const TANK: &str = "value level 0..100 = 58;clear;f\"Tank {level:>3}%\";gauge level 1 2 COLUMNS";

fn tank(model: &Model) -> String {
    TANK.replace("COLUMNS", &model.columns.to_string())
}

fn at_level(level: u32) -> Values {
    let mut values = Values::of(&steps(Model::DEFAULT, &tank(Model::DEFAULT)));
    values.set("level", &level.to_string()).unwrap();
    values
}

/// A connection to `display`, as its owner would make it.
fn ready(mut display: Display) -> Connection<Rig> {
    let model = display.model();
    let baud = display.baud().unwrap();
    display.advance(model.start_time());
    let mut connection = Connection::default();
    decide(&mut connection, Decision::ExpectModel(model));
    block_on(connection.open(rig(display), Box::new(Store::default()), &()));
    decide(&mut connection, Decision::NameModel(model));
    if !model.has(Feature::Answers) {
        decide(&mut connection, Decision::GoOnUnverified { baud });
    }
    assert!(connection.course().is_ready(), "{model}");
    connection
}

fn send(connection: &mut Connection<Rig>, script: &str) {
    let model = line(connection).display().model();
    block_on(connection.show(&steps(model, script), &()));
}

/// Returns what has been sent meanwhile.
fn listen(connection: &mut Connection<Rig>, millis: u64) -> Vec<u8> {
    let before = connection.transport().unwrap().written.len();
    for _ in 0..millis / 20 {
        block_on(connection.listen(Duration::from_millis(20), &()));
    }
    connection.transport().unwrap().written[before..].into()
}

fn dots(display: &Display) -> Vec<perigee_protocol::Glyph> {
    display.cells().iter().map(|&code| display.glyph(code)).collect()
}

fn simulated(model: &'static Model, script: &str, values: &Values) -> Display {
    let mut steps = steps(model, script);
    values.store_in(&mut steps);
    let mut display = Display::new(model);
    display.advance(model.start_time());
    Player::new(steps.into()).finish(&mut display);
    display
}

#[test]
fn every_model_follows_its_values_and_recovers_from_a_restart_with_no_memory_write() {
    for model in Model::all().iter().chain([older("LCD2041")]).filter(|it| it.rows > 1) {
        let mut connection = ready(Display::new(model));
        send(&mut connection, &tank(model));
        for level in [100, 7] {
            connection.set_values(&at_level(level));
            listen(&mut connection, 500);
            let expected = simulated(model, &tank(model), &at_level(level));
            assert_eq!(dots(line(&mut connection).display()), dots(&expected), "{model}");
        }
        let before = dots(line(&mut connection).display());
        line(&mut connection).apply(&steps(model, "power-cycle")[0]);
        listen(&mut connection, 11_000);
        let display = line(&mut connection).display();
        assert_eq!((dots(display), display.memory().writes), (before, 0), "{model}");
    }
}

#[test]
fn values_set_beforehand_are_drawn_and_the_samples_never() {
    let mut connection = Connection::default();
    connection.set_values(&at_level(71));
    block_on(connection.open(rig(Display::new(Model::DEFAULT)), Box::new(Store::default()), &()));
    decide(&mut connection, Decision::Send(steps(Model::DEFAULT, &tank(Model::DEFAULT))));
    listen(&mut connection, 500);
    let written = String::from_utf8_lossy(&connection.transport().unwrap().written).into_owned();
    assert!(written.contains(" 71%") && !written.contains("58"));
    assert!(connection.is_at_rest());
}

#[test]
fn one_changed_digit_costs_five_bytes_and_a_slow_line_gets_only_the_latest() {
    let mut connection = ready(prepared(Model::DEFAULT, "baud 1200"));
    send(&mut connection, "value level 0..100 = 58;clear;f\"{level:>3}\"");
    listen(&mut connection, 500);
    connection.set_values(&at_level(59));
    assert_eq!(listen(&mut connection, 100), b"\xFE\x47\x03\x019");

    for level in 0..=100 {
        connection.set_values(&at_level(level));
        block_on(connection.listen(Duration::from_millis(1), &()));
        assert!(line(&mut connection).backlog() < Duration::from_millis(100));
    }
    listen(&mut connection, 200);
    assert_eq!(line(&mut connection).display().text()[0].trim(), "100");
}

#[test]
fn a_unit_that_was_set_to_scroll_or_left_elsewhere_shows_the_same() {
    let model = older("LCD2041");
    let script = "value level 0..100 = 100;f\"{level:>3}\";gauge level 1 4 20";
    let mut connection = ready(prepared(model, "scroll on;clear;goto 5 2"));
    send(&mut connection, script);
    listen(&mut connection, 500);
    let expected = simulated(model, &format!("clear;{script}"), &Values::default());
    assert_eq!(dots(line(&mut connection).display()), dots(&expected));
}

#[test]
fn a_backpack_whose_scroll_off_is_withheld_does_not_scroll() {
    let model = model("Adafruit-16x2");
    for script in [format!("scroll off;{}", tank(model)), format!("{};scroll off", tank(model))] {
        let mut connection = ready(prepared(model, "scroll on"));
        let writes = line(&mut connection).display().memory().writes;
        send(&mut connection, &script);
        connection.set_values(&at_level(100));
        listen(&mut connection, 11_000);
        let display = line(&mut connection).display();
        assert_eq!((display.text()[0].trim(), display.memory().writes), ("Tank 100%", writes));
    }
}

#[test]
fn a_backpack_that_comes_back_still_has_its_scroll_off() {
    let model = model("Adafruit-16x2");
    let script = format!("scroll off;{}", tank(model));
    let mut connection = ready(prepared(model, "scroll off"));
    let writes = line(&mut connection).display().memory().writes;
    connection.set_values(&at_level(100));
    block_on(connection.show_again(&steps(model, &script), &()));
    listen(&mut connection, 500);
    let display = line(&mut connection).display();
    let expected = simulated(model, &script, &at_level(100));
    assert_eq!((dots(display), display.memory().writes), (dots(&expected), writes));
}

#[test]
fn a_menu_without_values_recovers_from_a_restart_too_whether_the_unit_scrolls_or_not() {
    let menu = "screen a;clear;'Menu';goto 1 2;'Exit';on key 'A' show a;end;show a";
    for model in [model("LK204-25"), older("LK202-25")] {
        for setting in ["scroll on", "scroll off"] {
            let mut connection = ready(prepared(model, setting));
            send(&mut connection, menu);
            listen(&mut connection, 500);
            let before = dots(line(&mut connection).display());
            listen(&mut connection, 11_000);
            assert_eq!(dots(line(&mut connection).display()), before, "{model}, {setting}");
            line(&mut connection).apply(&steps(model, "power-cycle")[0]);
            listen(&mut connection, 11_000);
            assert_eq!(dots(line(&mut connection).display()), before, "{model}, {setting}");
        }
    }
}

#[test]
fn a_menu_is_not_repainted_if_it_depends_on_how_the_display_was_left() {
    let overflowing = format!("clear;'{}'", "Lines ".repeat(15));
    for drawing in ["'Menu'", &overflowing] {
        let mut connection = ready(Display::new(Model::DEFAULT));
        send(&mut connection, &format!("screen a;{drawing};on key 'A' show a;end;show a"));
        listen(&mut connection, 500);
        assert_eq!(listen(&mut connection, 11_000), b"", "{drawing}");
    }
}

const LIT: &str = "value level 0..100 = 58;backlight on 0;contrast 9;contrast 254;gpo on 1;clear;\
                   f\"Tank {level:>3}%\";gauge level 1 4 20";

#[test]
fn a_repaint_changes_nothing_at_any_byte() {
    let bars = "value level 0..100 = 58;clear;init hbars;hbar 1 2 right 33;f\"{level}\"";
    for script in [LIT, bars] {
        let mut connection = ready(Display::new(model("LK204-25")));
        send(&mut connection, script);
        listen(&mut connection, 1000);
        let mut display = line(&mut connection).display().clone();
        let before = display.clone();
        let repaint = listen(&mut connection, 10_000);
        assert!((80..200).contains(&repaint.len()));
        let mut restarted = Display::new(display.model());
        restarted.write(&repaint);
        assert_eq!((dots(&restarted), restarted.settings()), (dots(&before), before.settings()));
        for byte in repaint {
            display.write(&[byte]);
            assert_eq!(dots(&display), dots(&before));
        }
        assert_eq!((display.settings(), display.cursor()), (before.settings(), before.cursor()));
    }
}

#[test]
fn a_restart_after_any_byte_is_made_good_by_the_next_repaint() {
    let mut connection = ready(Display::new(model("LK204-25")));
    send(&mut connection, LIT);
    listen(&mut connection, 1000);
    let before = line(&mut connection).display().clone();
    let repaint = listen(&mut connection, 10_000);
    for missed in 0..repaint.len() {
        let mut display = Display::new(before.model());
        display.write(&repaint[missed..]);
        display.write(&repaint);
        assert_eq!((dots(&display), display.settings()), (dots(&before), before.settings()));
        assert_eq!(display.memory().writes, 0);
    }
}
