//! Ways in which a write could be called done when it is not.

use std::time::Duration;

use perigee_protocol::Reading;

use crate::*;

/// Confirms a plan for `settings` if one is offered, and returns what the owner is told.
fn outcome<T: Transport>(connection: &mut Connection<T>, settings: &str) -> String {
    block_on(connection.decide(Decision::Review(profile(settings).into()), &()));
    block_on(connection.decide(Decision::Confirm, &()));
    connection.course().to_string()
}

/// A port with its Tx joined to its Rx.
#[derive(Default)]
struct Loopback {
    now: Duration,
    sent: Vec<u8>,
    echoed: usize,
}

impl Transport for Loopback {
    async fn open(&mut self, _: u32) -> Result<(), PortError> {
        Ok(())
    }
    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        self.sent.extend(bytes);
        Ok(())
    }
    async fn read(&mut self, patience: Duration) -> Result<Vec<u8>, PortError> {
        self.now += patience.min(Duration::from_millis(5));
        Ok(self.sent[std::mem::replace(&mut self.echoed, self.sent.len())..].to_vec())
    }
    async fn close(&mut self) {}
    fn now(&self) -> Duration {
        self.now
    }
}

#[test]
fn a_loopback_plug_is_named_and_sent_only_queries() {
    let mut connection = Connection::default();
    block_on(connection.open(Loopback::default(), Box::new(Store::default()), &()));
    for decision in [
        Decision::Try(Remedy::Unlock),
        Decision::NameModel(model("VK202-24-USB")),
        Decision::GoOnUnverified { baud: 19_200 },
    ] {
        block_on(connection.decide(decision, &()));
    }
    let told = outcome(&mut connection, r#""scroll": false"#);
    assert!(told.starts_with("Failed. This port sends back whatever it is sent"), "{told}");
    let sent = &connection.transport().unwrap().sent;
    assert!(sent.chunks(2).all(|it| matches!(it, [0xFE, 0x35..=0x37])), "{sent:02X?}");
}

#[test]
fn a_unit_that_does_not_tell_its_generation_is_not_written() {
    let outbound = replacing(b"\xFE\x35", b"\xFE\x01");
    let mut connection =
        opened(Rig { outbound, ..rig(Display::new(older("VK204-25"))) }, &Store::default());
    let told = outcome(&mut connection, r#""scroll": false, "block": true"#);
    assert!(told.contains("does not tell its generation"), "{told}");
    let sent = &connection.transport().unwrap().written;
    assert!(sent.chunks(2).all(|it| matches!(it, [0xFE, 0x35..=0x37])), "{sent:02X?}");
}

#[test]
fn a_batch_keeps_a_rescue_across_an_unplugging() {
    let store = Store::default();
    let model = model("LK202-25-USB");
    let settings = r#""contrast": 99"#;
    let mut connection = opened(rig(Display::new(model)), &store);
    assert!(outcome(&mut connection, settings).starts_with("Done"));

    let mut lost = prepared(model, "hex FE 39 01");
    decide(&mut connection, Decision::NextUnit(profile(settings).into()));
    block_on(connection.open(rig(lost.clone()), Box::new(store.clone()), &()));
    decide(&mut connection, Decision::Consider(Remedy::Override));
    decide(&mut connection, Decision::NameModel(model));
    let cable = connection.transport().unwrap();
    (cable.cut_after, cable.reports_cut) = (Some(0), true);
    block_on(connection.listen(Duration::from_millis(20), &()));
    assert_eq!(*connection.course().stage(), Stage::Closed);

    lost.power_cycle(Boot::Override);
    block_on(connection.open(rig(lost), Box::new(store), &()));
    decide(&mut connection, Decision::Confirm);
    assert!(connection.course().to_string().starts_with("Done"));
    line(&mut connection).power_cycle(Boot::Normal);
    assert_eq!(line(&mut connection).display().baud(), Some(19_200));
}

#[test]
fn no_one_byte_lost_on_its_way_there_leaves_a_setting_out_of_a_done() {
    let keymap = format!(r#""keymap": {{ "down": {0:?}, "up": {0:?} }}"#, [49; 9]);
    let screen = r#""baud": 9600, "contrast": 140, "startup": { "rows": ["Cold room", "ready"] }"#;
    // A settings lock makes the first step matter too.
    let locked = prepared(Model::DEFAULT, "save lock settings");
    lose_each_byte(locked, &format!(r#"{screen}, "scroll": false, "colour": [1, 2, 3], {keymap}"#));
    for reading in [Reading::Startup80, Reading::LockAlwaysSaved] {
        let display = Display::new(model("LK202-25")).with_readings(reading.into());
        lose_each_byte(display, &format!(r#"{screen}, "lock": ["address"]"#));
    }
}

fn lose_each_byte(display: Display, settings: &str) {
    let wanted = profile(settings);
    let mut whole = connect(display.clone());
    let plan = Plan::new(&wanted, &detect(&mut whole).unwrap()).unwrap();
    whole.transport().written.clear();
    assert_eq!(block_on(whole.write(&plan, &())).failure, None);
    let places = whole.transport().written.len();
    let expected = restarted(&mut whole);

    let mut done = 0;
    for lost in 0..places {
        let mut session = connect(display.clone());
        let mut indices = 0..;
        session.transport().outbound = Box::new(move |bytes| {
            bytes.iter().zip(&mut indices).filter(|(_, at)| *at != lost).map(|it| *it.0).collect()
        });
        if block_on(session.write(&plan, &())).failure.is_none() {
            done += 1;
            assert!(!settled(&mut session).is_remembering(), "byte {lost} left remember on");
            let after = restarted(&mut session);
            let missing = proof::differences(after.memory(), expected.memory());
            let missing = Vec::from_iter(
                missing.into_iter().filter(|&it| wanted.has(it) && it != Setting::Baud),
            );
            assert_eq!(missing, [], "byte {lost} of {places}");
            assert!(rate::agree(9600, after.baud().unwrap()), "byte {lost} of {places}");
        }
    }
    println!("{done} of {places} writes that lost a byte were done");
    assert!(done * 100 >= places * 95, "only {done} of {places} were done");
}
