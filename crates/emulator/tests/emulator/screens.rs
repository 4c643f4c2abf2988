use std::time::Duration;

use perigee_emulator::{Player, Run, Steps};

use crate::*;

const MENU: &str = "screen main;clear;'Main';on key 'A' show pump;on key 66 show tick;end;\
    screen pump;clear;'Starting';wait 1s;clear;'Running';on key 'A' show main;end;\
    screen tick;clear;'Tick';wait 300ms;show tock;on key 'A' show main;end;\
    screen tock;clear;'Tock';wait 300ms;show tick;end";

fn steps(script: &str) -> Steps {
    let script = script.replace("tap A", "press 1 1;wait 60ms;release 1 1");
    let script = format!("{MENU};{}", script.replace("tap B", "press 1 2;wait 60ms;release 1 2"));
    Script::parse(&script.replace(';', "\n"), model("LK202-25")).unwrap().steps.into()
}

#[test]
fn screens_follow_keys_and_time_and_their_run_does_the_same() {
    for (script, expected) in [
        ("clear", "|"),
        ("tap A;show main", "Main|"),
        ("show main;tap A", "Running|"),
        ("show main;tap A;tap A", "Main|"),
        ("show pump;'!'", "Running!|"),
        ("show main;tap B;wait 300ms", "Tock|"),
        ("show tick;wait 610ms;tap A;wait 1s", "Main|"),
        ("show tock;tap A", "Tock|"),
        ("auto-transmit off;show main;tap A", "Main|"),
        (
            "save keymap 'BACDEFGHIJKLMNOPQRSTUVWXY' 'abcdefghijklmnopqrstuvwxy';show main;tap A",
            "Tick|",
        ),
    ] {
        let (steps, mut display) = (steps(script), Display::new(model("LK202-25")));
        let mut replayed = display.clone();
        Run::of(&steps, display.clone()).steps.iter().for_each(|step| replayed.apply(step));
        Player::new(steps).finish(&mut display);
        assert_eq!([screen(&display), screen(&replayed)], [expected; 2], "{script}");
    }
}

#[test]
fn a_screen_that_is_shown_goes_on_answering_and_each_cell_knows_its_step() {
    let (steps, mut display) = (steps("show main"), Display::new(model("LK202-25")));
    let mut player = Player::new(steps.clone());
    player.finish(&mut display);
    display.press(perigee_protocol::Key { row: 1, column: 1 });
    player.advance(&mut display, Duration::from_millis(100));
    assert_eq!(screen(&display), "Starting|");
    assert_eq!(steps[display.author_of(7).unwrap()].sent_in_turn().unwrap(), b"Starting");
    assert_eq!(display.author_of(8), None);
}

#[test]
fn a_cycle_that_would_take_hours_is_stopped_with_a_warning() {
    let mut display = Display::new(model("LK202-25"));
    Player::new(steps("show tick;wait 40000min")).finish(&mut display);
    assert!(display.warnings().items()[0].to_string().contains("went round too often"));
}

#[test]
fn a_glyph_in_a_slot_that_bars_leave_alone_draws_no_warning() {
    let script =
        "init hbars;hbar 1 1 right 9;glyph 7 1 1 1 1 1 1 1 1;goto 1 2;'⑦';hbar 1 1 right 12";
    for (name, warns_of_left) in [("LCD2041", false), ("LK404-55", true)] {
        assert_eq!(run(name, script).warnings().items(), []);
        let leftwards = run(name, &format!("{script};hbar 9 1 left 3"));
        assert_eq!(!leftwards.warnings().items().is_empty(), warns_of_left);
    }
}
