use serde_json::{Value, json};

use super::*;

fn apply(firmware: &mut Firmware, action: Action) -> Requests {
    let mut requests = Requests::new();
    firmware.reduce(action, &mut requests);
    requests
}

/// What an action sends to the worker.
fn orders(firmware: &mut Firmware, action: Action) -> Vec<Value> {
    let order = |request| match request {
        Request::Browser(Effect::OrderBoard(text)) => serde_json::from_str(&text).ok(),
        _ => None,
    };
    apply(firmware, action).into_iter().filter_map(order).collect()
}

fn opening(name: &str) -> Action {
    Action::Open { name: name.into(), bytes: name.into() }
}

fn hearing(report: Value) -> Action {
    Action::Hear(report.to_string())
}

fn taken() -> Action {
    hearing(json!({ "type": "news", "answersLoad": true, "isRestarted": true }))
}

fn refused() -> Action {
    hearing(json!({ "type": "refused", "message": "No." }))
}

fn running(name: &str) -> Firmware {
    let mut firmware = Firmware::new(Model::DEFAULT);
    for action in [opening(name), Action::SetInView(true), taken()] {
        apply(&mut firmware, action);
    }
    firmware
}

#[test]
fn records_tell_a_firmware_from_a_dump() {
    let utf16 = Vec::from_iter("\u{FEFF}:00000001FF".encode_utf16().flat_map(u16::to_le_bytes));
    assert!(is_firmware("sketch.txt", EXAMPLE));
    assert!(is_firmware("a.hex", &utf16));
    assert!(is_firmware("A.HEX", b"damaged\n:00000001FF"));
    assert!(!is_firmware("notes.txt", b"clear\n:00000001FF"));
    assert!(!is_firmware("a.hex", b"FE 58 48 69"));
    assert!(!is_firmware("a.hex", b"00000000: fe58 4869  .XHi"));
}

#[test]
fn nothing_is_ordered_until_a_file_is_opened_and_the_worker_starts_once() {
    let mut firmware = Firmware::new(Model::DEFAULT);
    for action in [Action::SetPageHidden(false), Action::ChooseModel(Model::DEFAULT), taken()] {
        assert_eq!(apply(&mut firmware, action), []);
    }
    assert!(apply(&mut firmware, opening("a")).contains(&Effect::StartBoard.into()));
    assert!(!apply(&mut firmware, opening("b")).contains(&Effect::StartBoard.into()));
}

#[test]
fn it_runs_only_while_it_is_seen_and_not_paused() {
    let mut firmware = running("a");
    for (action, is_running) in [
        (Action::SetPageHidden(true), false),
        (Action::SetPageHidden(false), true),
        (Action::SetInView(false), false),
        (Action::TogglePause, false),
        (Action::SetInView(true), false),
        (Action::TogglePause, true),
    ] {
        let expected = json!({ "type": "run", "isRunning": is_running });
        assert_eq!(orders(&mut firmware, action), [expected]);
    }
}

#[test]
fn a_newer_build_keeps_the_wiring_and_another_model_keeps_what_it_can() {
    let mut firmware = running("a");
    apply(&mut firmware, Action::Rewire(Rewiring::Baud(Some(9600))));
    apply(&mut firmware, Action::Rewire(Rewiring::Address(Some(0x2E))));
    let load = &orders(&mut firmware, opening("b"))[0];
    assert_eq!(load["file"], json!(b"b"));
    assert_eq!(load["wiring"], json!({ "baud": 9600, "address": 0x2E }));

    let backpack = Model::named("Adafruit-16x2").unwrap();
    let load = &orders(&mut firmware, Action::ChooseModel(backpack))[0];
    assert_eq!(load["model"], "Adafruit-16x2");
    assert_eq!(load["wiring"], json!({ "baud": 9600 }));
}

#[test]
fn answers_go_to_their_loads_in_order_and_a_refusal_loses_nothing() {
    let mut firmware = running("a");
    let restart = hearing(json!({ "type": "news", "isRestarted": true }));
    for action in [opening("bad"), opening("b"), opening("worse"), restart] {
        apply(&mut firmware, action);
    }
    for (answer, name) in [(refused(), "a"), (taken(), "b"), (refused(), "b")] {
        apply(&mut firmware, answer);
        assert_eq!(firmware.run.as_ref().unwrap().load.name, name);
    }
    assert!(matches!(&firmware.trouble, Some(Trouble::Refused(why)) if why.starts_with("worse")));
}

#[test]
fn a_first_file_that_is_refused_gives_the_desk_back() {
    let mut firmware = Firmware::new(Model::DEFAULT);
    apply(&mut firmware, opening("a"));
    let message = Request::RefuseFile("a was not started. No.".into());
    assert_eq!(apply(&mut firmware, refused()), [Effect::StopBoard.into(), message]);
    assert!(!firmware.is_open());
}

#[test]
fn a_huge_file_never_reaches_the_worker() {
    let huge = Action::Open { name: "b".into(), bytes: vec![b':'; file::MAX_BYTES + 1] };
    let mut firmware = running("a");
    assert!(orders(&mut firmware, huge).is_empty());
    assert!(matches!(&firmware.trouble, Some(Trouble::Refused(why)) if why.contains("too large")));
}

#[test]
fn trying_again_gives_a_new_worker_the_sliders_and_the_file() {
    let mut firmware = running("a");
    apply(&mut firmware, Action::Slide { channel: 1, value: 7 });
    assert_eq!(apply(&mut firmware, Action::LoseWorker("".into())), [Effect::StopBoard.into()]);
    let sent = orders(&mut firmware, Action::TryAgain);
    assert_eq!(sent[1], json!({ "type": "analog", "channel": 1, "value": 7 }));
    assert_eq!(sent[2]["file"], json!(b"a"));
}

#[test]
fn a_held_button_stays_down() {
    let mut firmware = running("a");
    for (action, is_pressed) in [
        (Action::ToggleHold(2), true),
        (Action::ReleaseButton(2), true),
        (Action::ToggleHold(2), false),
    ] {
        assert_eq!(orders(&mut firmware, action)[0]["isPressed"], is_pressed);
    }
}

#[test]
fn the_recording_starts_from_the_display_as_it_was_set() {
    let mut firmware = running("a");
    for change in [Rewiring::Baud(Some(9600)), Rewiring::Address(Some(0x2E))] {
        apply(&mut firmware, Action::Rewire(change));
        apply(&mut firmware, taken());
    }
    let (start, _) = firmware.recorded().unwrap();
    assert_eq!(start.baud(), Some(9600));
    assert_eq!(start.settings().i2c_address, 0x5C);
}

#[test]
fn the_recording_is_bounded_and_still_leads_to_the_same_glass() {
    let mut bytes = b"\xFEXKept".to_vec();
    bytes.extend(b"\xFEG\x01\x02abc".repeat(recording::MAX_BYTES / 4));
    let mut firmware = running("a");
    for part in bytes.chunks(1000) {
        apply(&mut firmware, hearing(json!({ "type": "news", "bytes": part })));
    }
    let (start, steps) = firmware.recorded().unwrap();
    let latest = &bytes[bytes.len() - recording::MAX_BYTES..];
    assert_eq!(**steps, [perigee_protocol::Step::Send(latest.to_vec())]);

    let mut replayed = start.clone();
    replayed.write(latest);
    let mut whole = Display::new(Model::DEFAULT);
    whole.write(&bytes);
    assert_eq!(replayed.cells(), whole.cells());
    assert!(firmware.provenance().unwrap().starts_with("The latest"));
}
