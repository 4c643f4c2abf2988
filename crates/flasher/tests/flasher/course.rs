use std::cell::RefCell;

use perigee_protocol::{Reading, UsbId};

use crate::*;

fn open(display: Display) -> Connection<Rig> {
    opened(rig(display), &Store::default())
}

fn review(connection: &mut Connection<Rig>, settings: &str) -> Vec<String> {
    match decide(connection, Decision::Review(profile(settings).into())) {
        Stage::Reviewing(plan) => plan.steps().iter().map(|step| step.words.clone()).collect(),
        stage => panic!("no plan: {stage:?}"),
    }
}

fn confirm(connection: &mut Connection<Rig>) -> String {
    decide(connection, Decision::Confirm);
    connection.course().to_string()
}

fn display(connection: &mut Connection<Rig>) -> Display {
    line(connection).settle();
    line(connection).display().clone()
}

#[test]
fn nothing_is_stored_before_confirming_or_after_going_back() {
    let mut connection = open(Display::new(Model::DEFAULT));
    assert_eq!(connection.course().to_string(), "Found LK204-7T-1U at 19200 baud, firmware 5.7.");
    assert_eq!(decide(&mut connection, Decision::Confirm), Stage::Ready);
    review(&mut connection, r#""contrast": 99"#);
    decide(&mut connection, Decision::GoBack);
    decide(&mut connection, Decision::Confirm);
    assert_eq!(display(&mut connection).memory().writes, 0);
}

#[test]
fn a_cure_joins_every_plan_until_it_is_written_even_after_a_reload() {
    let store = Store::default();
    let mut first = opened(rig(prepared(model("LK202-25"), "save lock commands")), &store);
    assert_eq!(decide(&mut first, Decision::Try(Remedy::Unlock)), Stage::Ready);

    let mut second = opened(rig(display(&mut first)), &store);
    assert_eq!(
        review(&mut second, r#""contrast": 99"#)[1..],
        [
            "Contrast: 99 of 255",
            "Replies go to: serial",
            "Baud rate: 19200 baud, by way of 9600 to prove that it is stored",
            "Lock: none"
        ]
    );
    let Stage::Reviewing(plan) = second.course().stage() else { panic!("no plan") };
    let warnings = Vec::from_iter(plan.steps().iter().filter_map(|step| step.warning()));
    assert!(matches!(warnings[..], [only] if only.contains("replace your display's own")));
    assert!(confirm(&mut second).starts_with("Done"));
    line(&mut second).power_cycle(Boot::Normal);
    let third = opened(rig(display(&mut second)), &store);
    assert!(third.course().is_ready() && third.course().cure().is_empty());
}

#[test]
fn the_override_is_explained_only_for_a_named_model_and_its_cure_outlives_the_port() {
    let store = Store::default();
    let mut connection =
        opened(rig(prepared(model("LK202-25"), "save contrast 0;hex FE 39 01")), &store);
    decide(&mut connection, Decision::Consider(Remedy::Override));
    assert_eq!(connection.course().advice(), Advice::NameModel);
    decide(&mut connection, Decision::NameModel(model("LK202-25")));
    assert!(
        matches!(connection.course().advice(), Advice::Try { explanation, .. } if explanation.contains("two middle pins"))
    );

    let mut overridden = display(&mut connection);
    overridden.power_cycle(Boot::Override);
    let connection = opened(rig(overridden), &store);
    let cured: Vec<_> = Setting::ALL
        .iter()
        .filter(|it| connection.course().cure().has(**it))
        .map(|it| it.label())
        .collect();
    assert_eq!(
        cured,
        [
            "Contrast",
            "Brightness",
            "Backlight",
            "I2C address",
            "Replies go to",
            "Baud rate",
            "Lock"
        ]
    );
}

#[test]
fn a_jumper_left_in_is_never_called_done() {
    let mut lost = Display::new(model("LK404-55")).with_readings(Reading::JumperLeftIn.into());
    lost.write(b"\xFE\x39\x01");
    lost.power_cycle(Boot::Override);
    let mut connection = open(lost);
    review(&mut connection, r#""baud": 19200"#);
    assert!(confirm(&mut connection).contains("Take the jumper out"));
}

#[test]
fn after_a_write_that_was_cut_short_nothing_is_sent_until_a_power_cycle() {
    /// Keeps the journal as it is when writing begins, as a tab that is closed then would.
    struct Closing(Store, RefCell<Option<String>>);
    impl Progress for Closing {
        fn moved_on(&self, course: &Course) {
            if course.must_not_be_left() {
                self.1.replace(self.0.load());
            }
        }
    }
    let tab = Closing(Store::default(), RefCell::default());
    let mut first = opened(rig(Display::new(Model::DEFAULT)), &tab.0);
    review(&mut first, r#""contrast": 99"#);
    block_on(first.decide(Decision::Confirm, &tab));
    assert!(opened(rig(Display::new(Model::DEFAULT)), &tab.0).course().is_ready());

    let first_version = include_str!("../../../../tests/fixtures/journal-1.json");
    for journal in [tab.1.take().unwrap(), first_version.into(), "damaged".into()] {
        let mut next =
            opened(rig(prepared(Model::DEFAULT, "hex FE 40")), &Store::new(Some(journal).into()));
        assert_eq!(decide(&mut next, Decision::Try(Remedy::Unlock)), Stage::NeedsPowerCycle);
        block_on(next.show(&steps(Model::DEFAULT, "clear"), &()));
        assert_eq!(next.transport().unwrap().written, b"");
        line(&mut next).power_cycle(Boot::Normal);
        assert_eq!(decide(&mut next, Decision::PowerCycled), Stage::Ready);
        assert_eq!(display(&mut next).memory().writes, 0);
    }
}

#[test]
fn the_first_version_of_a_journal_keeps_its_rescue_and_its_serial_numbers() {
    let store =
        Store::new(Some(include_str!("../../../../tests/fixtures/journal-1.json").into()).into());
    let mut connection = opened(rig(Display::new(model("LK404-55"))), &store);
    decide(&mut connection, Decision::PowerCycled);
    let course = connection.course();
    assert!(course.cure().has(Setting::Baud));
    assert!(course.plan(&profile(r#""serial_number": 7"#), course.target().unwrap()).is_err());
}

#[test]
fn a_cut_cable_needs_a_power_cycle_and_drops_the_display() {
    for (reports_cut, stage) in [(false, Stage::NeedsPowerCycle), (true, Stage::Closed)] {
        let store = Store::default();
        let mut connection = opened(rig(Display::new(Model::DEFAULT)), &store);
        review(&mut connection, r#""startup": { "rows": ["Hi"] }"#);
        let cable = connection.transport().unwrap();
        (cable.cut_after, cable.reports_cut) = (Some(60), reports_cut);
        assert!(confirm(&mut connection).starts_with("Failed after 1 of 2 steps"));
        assert_eq!((connection.course().stage(), connection.course().target()), (&stage, None));
        assert_eq!(
            *opened(rig(Display::new(Model::DEFAULT)), &store).course().stage(),
            Stage::NeedsPowerCycle
        );
    }
}

#[test]
fn a_batch_counts_serial_numbers_and_refuses_a_repeat() {
    let (settings, unit) = (r#""serial_number": 500"#, || rig(Display::new(model("LK404-55"))));
    let mut connection = opened(unit(), &Store::default());
    review(&mut connection, settings);
    confirm(&mut connection);
    assert_eq!(review(&mut connection, settings), ["Serial number: 500"]);

    let next_unit = |connection: &mut Connection<Rig>| {
        decide(connection, Decision::NextUnit(profile(settings).into()));
        block_on(connection.open(unit(), Box::new(Store::default()), &()));
    };
    next_unit(&mut connection);
    let course = connection.course();
    assert_eq!(*course.stage(), Stage::Ready);
    assert!(
        course
            .plan(&profile(settings), course.target().unwrap())
            .unwrap_err()
            .to_string()
            .contains("500 has been given")
    );

    decide(&mut connection, Decision::CountFrom(Some(2)));
    for number in [501_u16, 502] {
        next_unit(&mut connection);
        confirm(&mut connection);
        assert_eq!(display(&mut connection).memory().data[..2], number.to_be_bytes());
    }
    assert_eq!(connection.course().batch().results().len(), 3);
}

#[test]
fn a_usb_id_suggests_a_model_and_keeps_remedies_from_a_graphic_one() {
    let silent = |product| {
        let mut cable = rig(prepared(model("LK202-25"), "save lock commands"));
        cable.usb = Some(UsbId { vendor: 0x1B3D, product });
        opened(cable, &Store::default())
    };
    assert_eq!(silent(0x0155).course().hinted_model(), Some(model("LK202-25-USB")));
    let mut graphic = silent(0x0127);
    for decision in [
        Decision::Try(Remedy::Unlock),
        Decision::NameModel(Model::DEFAULT),
        Decision::GoOnUnverified { baud: 19_200 },
    ] {
        assert_eq!(decide(&mut graphic, decision), Stage::Unrecognised);
    }
    assert!(graphic.course().to_string().contains("GLK19264-7T-1U-USB, a graphic display"));
}

#[test]
fn a_rate_that_the_adapter_rounded_is_not_believed() {
    let mut cable = rig(prepared(model("LK162-12"), "baud 38400"));
    cable.rounds = true;
    let mut connection = Connection::default();
    decide(&mut connection, Decision::ExpectRates(vec![31_250]));
    block_on(connection.open(cable, Box::new(Store::default()), &()));
    assert_eq!(connection.course().target().unwrap().baud, 38_400);
}

#[test]
fn a_script_waits_for_consent_and_all_that_is_sent_is_in_the_log() {
    let mut connection = open(Display::new(Model::DEFAULT));
    let script = steps(Model::DEFAULT, "save contrast 9;'Hi'");
    assert!(matches!(decide(&mut connection, Decision::Send(script)), Stage::Consenting(_)));
    decide(&mut connection, Decision::SendOnlyHarmless);
    block_on(connection.show(&steps(Model::DEFAULT, "baud 9600;'Live'"), &()));
    assert_eq!(display(&mut connection).memory().writes, 0);
    block_on(connection.close(&()));
    let log = connection.transcript().to_string();
    assert!(log.contains("> 48 69\n") && log.contains("> 4C 69 76 65\n"), "{log}");
}

#[test]
fn a_script_has_the_plans_cautions_and_gives_no_serial_number_twice() {
    let store = Store::default();
    let script = steps(model("LK404-55"), "save contrast 0;save serial 0 7");
    let mut first = opened(rig(Display::new(model("LK404-55"))), &store);
    let Stage::Consenting(review) = decide(&mut first, Decision::Send(script.clone())) else {
        panic!()
    };
    let cautions = String::from_iter(review.cautions());
    assert!(cautions.contains("look dead") && cautions.contains("can never be changed"));
    assert!(confirm(&mut first).starts_with("Done"));

    let mut second = opened(rig(Display::new(model("LK404-55"))), &store);
    assert_eq!(decide(&mut second, Decision::Send(script)), Stage::Ready);
    assert_eq!(second.course().failure(), Some(Failure::RepeatedSerialNumber(7)));
}

#[test]
fn a_script_that_silences_the_display_still_ends_at_a_known_rate_with_remember_off() {
    for (script, baud, lock) in
        [("replies i2c;baud 9600", 9600, 0), ("remember on;lock commands;baud 9600", 19_200, 0x40)]
    {
        let mut connection = open(Display::new(Model::DEFAULT));
        decide(&mut connection, Decision::Send(steps(Model::DEFAULT, script)));
        assert!(
            confirm(&mut connection)
                .starts_with(&format!("Done: the script was sent. The display is at {baud}"))
        );
        let after = display(&mut connection);
        assert_eq!(
            (after.baud(), after.is_remembering(), after.memory().settings.lock.0),
            (Some(baud), false, lock)
        );
    }
}

#[test]
fn firmware_8_gets_neither_a_divisor_nor_a_key_light() {
    let connection = open(Display::new(Model::DEFAULT).with_version(0x84));
    let (course, settings) =
        (connection.course(), profile(r#""baud": 2400, "key_light": 9, "contrast": 99"#));
    assert_eq!(course.plan(&settings, course.target().unwrap()).unwrap_err().0.len(), 2);
}

#[test]
fn a_display_known_only_by_name_gets_the_shared_settings() {
    let renamed = |&byte: &u8| if byte == 0x09 { 0x35 } else { byte };
    let inbound = Box::new(move |bytes: &[u8]| bytes.iter().map(renamed).collect());
    let mut connection =
        opened(Rig { inbound, ..rig(Display::new(model("LK204-25"))) }, &Store::default());
    let target = connection.course().target().unwrap().clone();
    assert!(target.to_string().starts_with("LK204-25PC (known only by name)"));

    let keymap = format!(r#""keymap": {{ "down": {0:?}, "up": {0:?} }}"#, [65; 25]);
    for unshared in [r#""startup": { "rows": ["Hi"] }"#, &keymap, r#""contrast": 90"#] {
        assert!(Plan::new(&profile(unshared), &target).is_err(), "{unshared}");
    }
    decide(&mut connection, Decision::Review(profile(r#""scroll": false, "baud": 9600"#).into()));
    decide(&mut connection, Decision::Confirm);
    assert_eq!(connection.course().failure(), None);
    line(&mut connection).power_cycle(Boot::Normal);
    let display = line(&mut connection).display();
    assert_eq!((display.settings().scroll, display.baud()), (false, Some(9600)));
}

#[test]
fn an_override_that_its_owner_does_not_mention_is_cured_too() {
    let mut connection = open(prepared(model("LK202-25"), "hex FE 39 01"));
    line(&mut connection).power_cycle(Boot::Override);
    assert_eq!(decide(&mut connection, Decision::Try(Remedy::Unlock)), Stage::Ready);
    review(&mut connection, r#""contrast": 99"#);
    assert!(confirm(&mut connection).starts_with("Done"));
    line(&mut connection).power_cycle(Boot::Normal);
    assert_eq!(display(&mut connection).baud(), Some(19_200));
}
