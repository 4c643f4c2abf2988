//! The check after a write.

use std::time::Duration;

use perigee_protocol::{Key, Reading, Step};

use crate::*;

const MISSION: &str = r#""baud": 9600, "contrast": 140, "debounce": 4, "startup": { "rows": ["Cold room"] },
    "keymap": { "down": [49, 50, 51, 52, 53, 54, 55, 56, 57], "up": [255, 255, 255, 255, 255, 255, 255, 255, 255] }"#;

fn written(cable: Rig, settings: &str) -> Connection<Rig> {
    let mut connection = opened(cable, &Store::default());
    decide(&mut connection, Decision::OfferChecks);
    decide(&mut connection, Decision::Review(profile(settings).into()));
    decide(&mut connection, Decision::Confirm);
    connection
}

fn title(connection: &Connection<Rig>) -> &'static str {
    connection.course().question().map_or("", |it| it.title)
}

fn answer(connection: &mut Connection<Rig>, label: &str) {
    let answers = connection.course().question().unwrap().answers;
    let chosen = answers.into_iter().find(|it| it.label.starts_with(label)).unwrap();
    decide(connection, chosen.decision.unwrap());
}

fn switch_off_and_on(connection: &mut Connection<Rig>) {
    line(connection).power_cycle(Boot::Normal);
    answer(connection, "I have switched");
}

/// Holds it long enough to repeat.
pub(crate) fn press(connection: &mut Connection<Rig>, key: Key) {
    for (step, millis) in [(Step::Press(key), 1800), (Step::<Vec<u8>>::Release(key), 100)] {
        line(connection).apply(&step);
        for _ in 0..millis / 20 {
            block_on(connection.listen(Duration::from_millis(20), &()));
        }
    }
}

fn unplug(connection: &mut Connection<Rig>) {
    line(connection).power_cycle(Boot::Normal);
    let cable = connection.transport().unwrap();
    (cable.cut_after, cable.reports_cut) = (Some(0), true);
    block_on(connection.listen(Duration::from_millis(20), &()));
}

#[test]
fn it_proves_the_rate_the_screen_and_the_keys_and_says_what_it_cannot() {
    let mut connection = written(rig(Display::new(Model::DEFAULT)), MISSION);
    let so_far = "Done: 5 settings were written. The display answers at 9600 baud.";
    assert_eq!(connection.course().to_string(), so_far);
    let before = (
        connection.transport().unwrap().written.len(),
        line(&mut connection).display().memory().writes,
    );

    switch_off_and_on(&mut connection);
    let mut expected = Display::new(Model::DEFAULT);
    expected.write(&connection.course().question().unwrap().glass.unwrap().bytes());
    expected.power_cycle(Boot::Normal);
    assert_eq!(line(&mut connection).display().text(), expected.text());
    answer(&mut connection, "Yes");
    for column in 1..=3 {
        let key = connection.course().question().unwrap().key.unwrap();
        assert_eq!(key, Key { row: 1, column });
        press(&mut connection, key);
    }
    assert_eq!(title(&connection), "");
    let all = format!(
        "{so_far} Proved by a power cycle: startup screen, keymap, baud rate. Looks right: contrast. Not checked: debounce."
    );
    assert_eq!(connection.course().to_string(), all);
    assert!(connection.course().batch().results()[0].ends_with(&all));
    let sent = &connection.transport().unwrap().written[before.0..];
    assert!(sent.chunks(2).all(|it| matches!(it, [0xFE, 0x35..=0x37])), "{sent:02X?}");
    assert_eq!(line(&mut connection).display().memory().writes, before.1);
}

#[test]
fn an_answer_proves_the_replies_and_rules_out_only_the_commands_lock() {
    let settings = r#""replies": "serial", "lock": []"#;
    let mut connection = written(rig(Display::new(Model::DEFAULT)), settings);
    switch_off_and_on(&mut connection);
    assert!(connection.course().to_string().ends_with(
        "Proved by a power cycle: where replies go. It starts without the commands lock. Not checked: the other locks."
    ));
    assert_eq!(format!("{:#}", connection.course()), "Done: 2 settings were written.");
}

#[test]
fn one_answer_skips_it_and_nothing_is_then_called_proved() {
    let mut connection = written(rig(Display::new(Model::DEFAULT)), MISSION);
    answer(&mut connection, "Skip");
    assert_eq!((title(&connection), connection.course().is_ready()), ("", true));
    assert!(!connection.course().to_string().contains("Proved"));
}

#[test]
fn a_usb_port_that_goes_with_the_power_is_taken_up_again() {
    let mut connection = written(rig(Display::new(Model::DEFAULT)), MISSION);
    unplug(&mut connection);
    assert!(connection.course().to_string().starts_with("Done"));
    answer(&mut connection, "I have switched");
    assert_eq!(title(&connection), "Its port has not come back");
    connection.transport().unwrap().comes_back = true;
    answer(&mut connection, "Look again");
    assert_eq!(title(&connection), "Does it look like this?");
}

#[test]
fn or_else_the_owner_connects_again_and_it_goes_on() {
    for (returned, words) in
        [(None, "Proved by a power cycle: baud rate"), (Some("LK202-25"), "Another display")]
    {
        let mut connection = written(rig(Display::new(Model::DEFAULT)), r#""baud": 9600"#);
        unplug(&mut connection);
        let own = line(&mut connection).display().clone();
        let display = returned.map_or(own, |name| Display::new(model(name)));
        block_on(connection.open(rig(display), Box::new(Store::default()), &()));
        // It may have been only the adapter that was unplugged.
        assert!(!connection.course().to_string().contains("Proved"));
        answer(&mut connection, "I have switched");
        assert!(connection.course().to_string().contains(words), "{}", connection.course());
    }
}

#[test]
fn an_override_that_nobody_mentioned_is_found_out() {
    for (setup, finding) in [
        ("hex FE 39 01", Finding::Silent),
        ("baud 57600", Finding::OtherRate { wanted: 19_200, found: 57_600 }),
    ] {
        let overridden = prepared(Model::DEFAULT, &format!("{setup};power-cycle override"));
        let mut connection = written(rig(overridden), r#""contrast": 99"#);
        switch_off_and_on(&mut connection);
        assert_eq!(connection.course().failure(), Some(Failure::Check(finding)));
        assert!(connection.course().to_string().starts_with("Failed"));
    }
}

#[test]
fn a_keymap_that_was_not_stored_is_found_out_and_reported() {
    let outbound = replacing(b"\xFE\xD5", b"\xFE\x01");
    let mut connection = written(Rig { outbound, ..rig(Display::new(Model::DEFAULT)) }, MISSION);
    switch_off_and_on(&mut connection);
    answer(&mut connection, "Yes");
    press(&mut connection, Key { row: 1, column: 1 });
    let report =
        connection.course().report().unwrap().for_bug(&connection.transcript().to_string());
    for part in [
        "perigee-write/1\nDisplay: LK204-7T-1U at 19200 baud, firmware 5.7\nOutcome: Failed",
        "The key sent 41, and not 31",
        "\nproved: Startup screen",
        "\nsent: Keymap",
        "\nperigee-log/1",
    ] {
        assert!(report.contains(part), "{report}");
    }
}

#[test]
fn a_no_about_the_glass_fails_it_with_a_remedy() {
    let mut connection = written(rig(Display::new(Model::DEFAULT)), MISSION);
    switch_off_and_on(&mut connection);
    answer(&mut connection, "No, it is blank");
    let told = connection.course().to_string();
    assert!(told.starts_with("Failed") && told.contains("Try a contrast near 128"), "{told}");
}

#[test]
fn a_rate_that_comes_only_with_a_power_up_is_done_only_then() {
    for baud in [9600, 19_200] {
        let display = Display::new(Model::DEFAULT).with_readings(Reading::BaudAfterRestart.into());
        let mut connection = written(rig(display), &format!(r#""baud": {baud}"#));
        assert!(connection.course().to_string().starts_with("Failed"));
        switch_off_and_on(&mut connection);
        assert_eq!(
            connection.course().to_string(),
            format!(
                "Done: 1 setting was written. The display answers at {baud} baud. Proved by a power cycle: baud rate."
            )
        );
    }
}

#[test]
fn a_display_that_is_meant_to_fall_silent_is_only_looked_at() {
    let settings = r#""startup": { "rows": ["Hi"] }, "lock": ["commands"]"#;
    let mut connection = written(rig(Display::new(Model::DEFAULT)), settings);
    unplug(&mut connection);
    answer(&mut connection, "Yes");
    assert!(connection.course().to_string().ends_with("cycle: startup screen. Not checked: lock."));
}

#[test]
fn another_unit_of_the_same_model_does_not_pass_for_one_that_was_given_data() {
    let mut connection = written(rig(Display::new(Model::DEFAULT)), r#""customer_data": "A""#);
    *line(&mut connection) = perigee_emulator::Line::new(Display::new(Model::DEFAULT));
    switch_off_and_on(&mut connection);
    assert_eq!(connection.course().failure(), Some(Failure::Check(Finding::OtherDisplay)));
}

#[test]
fn nothing_draws_on_the_glass_that_is_being_judged() {
    let mut connection = written(rig(Display::new(Model::DEFAULT)), MISSION);
    switch_off_and_on(&mut connection);
    connection.transport().unwrap().written.clear();
    block_on(connection.show(&steps(Model::DEFAULT, "'Cold room'"), &()));
    assert_eq!(connection.transport().unwrap().written, b"");
}

#[test]
fn factory_codes_do_not_prove_a_keymap_that_changes_only_releases() {
    let keymap = format!(r#""keymap": {{ "down": {:?}, "up": {:?} }}"#, [255; 9], [49; 9]);
    let mut connection = written(rig(Display::new(Model::DEFAULT)), &keymap);
    switch_off_and_on(&mut connection);
    assert!(connection.course().to_string().ends_with("Not checked: keymap."));
}

#[test]
fn a_unit_that_is_done_only_after_the_check_uses_up_its_number() {
    let display = Display::new(Model::DEFAULT).with_readings(Reading::BaudAfterRestart.into());
    let mut connection = opened(rig(display), &Store::default());
    let settings = profile(r#""baud": 9600, "customer_data": "unit ""#);
    for decision in [
        Decision::OfferChecks,
        Decision::CountFrom(Some(1)),
        Decision::Review(settings.into()),
        Decision::Confirm,
    ] {
        decide(&mut connection, decision);
    }
    switch_off_and_on(&mut connection);
    assert_eq!(connection.course().batch().next_number(), Some(2));
}

#[test]
fn the_startup_screen_proves_only_the_glyphs_that_it_shows() {
    let status = |cells: &[u8]| {
        let rows = perigee_flasher::Startup::from_cells(cells, Model::DEFAULT).rows;
        let glyph =
            |slot| format!(r#"{{"bank": 0, "slot": {slot}, "rows": [1, 2, 3, 4, 5, 6, 7, 8]}}"#);
        let json = format!(
            r#""startup": {{"rows": ["{}"]}}, "glyphs": [{}, {}]"#,
            rows[0],
            glyph(0),
            glyph(1)
        );
        let mut connection = written(rig(Display::new(Model::DEFAULT)), &json);
        switch_off_and_on(&mut connection);
        answer(&mut connection, "Yes");
        connection.course().to_string()
    };
    assert!(status(&[0, 1]).ends_with("cycle: custom characters, startup screen."));
    assert!(status(&[0]).ends_with("custom characters that the startup screen does not show."));
    assert!(status(b"A").ends_with("Not checked: custom characters."));
}
