use std::cell::RefCell;

use perigee_protocol::{Id, Reading};

use crate::*;

struct Replies(RefCell<Vec<u8>>);

impl Progress for Replies {
    fn received(&self, bytes: &[u8]) {
        self.0.borrow_mut().extend(bytes);
    }
}

const SCRIPT: &str = "clear;'Hi';save startup 'Saved';remember on;block on;remember off;contrast 9;\
                      baud 9600;hex FE 39 0F;lock display;read type;wait 100ms;hex FE 39";

fn played(display: Display, sort: fn(Review) -> Review) -> (Display, Target, Vec<u8>) {
    let mut session = connect(display);
    let mut target = detect(&mut session).unwrap();
    let review = Review::new(&steps(target.model, SCRIPT), &target);
    assert_eq!(
        review.lasting(),
        [Id::SaveStartup, Id::Remember, Id::BlockOn, Id::Baud, Id::SetLock]
    );
    assert!(review.withholds());
    let replies = Replies(RefCell::default());
    block_on(session.play(&sort(review), &mut target, &replies)).unwrap();
    (settled(&mut session), target, replies.0.into_inner())
}

#[test]
fn without_consent_nothing_lasting_is_sent_even_if_remember_was_on() {
    let (display, _, replies) =
        played(prepared(model("LK404-25"), "remember on"), Review::harmless);
    assert_eq!(
        (display.memory().writes, display.pending(), display.settings().contrast),
        (0, [].as_slice(), 9)
    );
    assert_eq!((display.text()[0].trim(), replies), ("Hi", vec![0x73]));
}

#[test]
fn with_consent_saving_is_paced_and_the_rate_followed() {
    let (display, target, replies) = played(Display::new(model("LK404-25")), |review| review);
    assert_eq!((display.baud(), target.baud, replies), (Some(9600), 9600, vec![0x73]));
    assert!(display.memory().startup.starts_with(b"Saved") && display.memory().settings.block);
}

#[test]
fn a_live_change_of_rate_is_guarded_as_a_plans_is() {
    let missed = Failure::RateMissed { wanted: 9600, found: 19_200 };
    for (display, refused, failure) in [
        (Display::new(Model::DEFAULT), Some(9600), Failure::RateRefused(9600)),
        (prepared(Model::DEFAULT, "lock address"), None, missed),
        (
            Display::new(Model::DEFAULT).with_readings(Reading::BaudAfterRestart.into()),
            None,
            missed,
        ),
    ] {
        let mut session = connect(display);
        let mut target = detect(&mut session).unwrap();
        session.transport().refused_rate = refused;
        let review = Review::new(&steps(target.model, "baud 9600;'never'"), &target);
        assert_eq!(block_on(session.play(&review, &mut target, &())), Err(failure));
        assert_eq!((target.baud, settled(&mut session).baud()), (19_200, Some(19_200)));
    }
}

#[test]
fn a_wrong_model_cannot_let_a_lock_through() {
    let mut session = connect(Display::new(model("LK404-25")));
    let mut target = Target::unverified(model("LK404-55"), 19_200);
    let review = Review::new(&steps(target.model, "hex FE CB F5 A0 58"), &target).harmless();
    block_on(session.play(&review, &mut target, &())).unwrap();
    assert_eq!(settled(&mut session).memory().writes, 0);
}

#[test]
fn thermometers_are_listed_and_read() {
    let read = |script| {
        let mut session = connect(prepared(model("LK202-25"), script));
        let target = detect(&mut session).unwrap();
        let found = block_on(session.thermometers(&target)).unwrap();
        found.iter().map(|it| (it.address[1], it.sixteenths_celsius)).collect::<Vec<_>>()
    };
    assert_eq!(read("press 1 1;probe 1 21.5;probe 2 -10"), [(2, Some(-160)), (1, Some(344))]);
    assert_eq!(read(""), []);
}

#[test]
fn a_thermometer_gives_no_reading_that_is_not_one() {
    let read = |readings, meddle: fn(&mut Rig)| {
        let mut display = Display::new(model("LK202-25")).with_readings(readings);
        display.apply(&steps(display.model(), "probe 1 21.5")[0]);
        let mut session = connect(display);
        let target = detect(&mut session).unwrap();
        meddle(session.transport());
        block_on(session.thermometers(&target)).map(|it| (it[0].sixteenths_celsius, it[0].doubt))
    };
    for reading in [Reading::WireCountsBytes, Reading::WireCrcByte] {
        assert_eq!(read(reading.into(), |_| {}), Ok((Some(344), None)));
    }

    let never_converts = |rig: &mut Rig| {
        rig.outbound =
            Box::new(|bytes| bytes.iter().map(|&it| if it == 0x44 { 0 } else { it }).collect())
    };
    assert_eq!(read(Default::default(), never_converts), Ok((None, Some(Doubt::PowerOnValue))));
    let shorted = |rig: &mut Rig| {
        rig.inbound = Box::new(|bytes| match bytes {
            [0x23, 0x2A, 10, 0x31, 0, first, ..] if *first != 0x28 => {
                [&bytes[..5], &[0; 9]].concat()
            }
            _ => bytes.into(),
        });
    };
    assert_eq!(read(Default::default(), shorted), Ok((None, Some(Doubt::OnlyZeros))));
}

#[test]
fn a_script_takes_the_care_that_a_plan_does() {
    for name in ["LK202-25", "LK204-7T-1U"] {
        // Under the one that is left out, a script stops at its change of rate, and says so.
        let readings = Reading::ALL.iter().copied().filter(|&it| it != Reading::BaudAfterRestart);
        let mut session = connect(Display::new(model(name)).with_readings(readings.collect()));
        let mut target = detect(&mut session).unwrap();
        let colour = if name == "LK202-25" { "" } else { "save colour 254 57 254;" };
        let script = format!("save startup 'Kept';{colour}save contrast 99;baud 1200;clear;'End'");
        block_on(session.play(
            &Review::new(&steps(target.model, &script), &target),
            &mut target,
            &(),
        ))
        .unwrap();
        assert_eq!(settled(&mut session).text()[0].trim(), "End");
        let display = restarted(&mut session);
        assert_eq!(
            (display.text()[0].trim(), display.settings().contrast, display.baud()),
            ("Kept", 99, Some(1200))
        );
    }
}

#[test]
fn a_checkup_tells_the_readings_that_it_can_try() {
    let target = Target::typical(Model::DEFAULT);
    for reading in [Reading::BacklightAfter, Reading::WireCountsBytes, Reading::GpoSwapped] {
        let verdict = |check: &checkup::Check| {
            let [expected, seen] = [Default::default(), reading.into()].map(|readings| {
                let mut display = Display::new(target.model).with_readings(readings);
                steps(target.model, &check.script).iter().for_each(|step| display.apply(step));
                (display.text(), display.settings().backlight_minutes, display.settings().gpos)
            });
            if expected == seen {
                checkup::Verdict::Matches
            } else {
                checkup::Verdict::Differs(String::new())
            }
        };
        let results: Vec<_> = checkup::checks(target.model)
            .into_iter()
            .map(|it| (it.clone(), verdict(&it)))
            .collect();
        assert!(
            checkup::report(&target, &results)
                .contains(&format!("that it follows: {}\n", reading.name()))
        );
    }
}

#[test]
fn no_check_saves_anything() {
    for model in all_models() {
        let target = Target::unverified(model, 19_200);
        for check in checkup::checks(model) {
            assert_eq!(
                Review::new(&steps(model, &check.script), &target).lasting(),
                [],
                "{}",
                check.id
            );
            assert_eq!(prepared(model, &check.script).memory().writes, 0);
        }
    }
}

#[test]
fn screens_follow_the_real_keys_save_nothing_and_stop_with_the_next_script() {
    let script = "screen a;clear;'A';on key 'B' show b;end;screen b;save contrast 1;clear;'B';wait 1s;show a;end;show a";
    let mut connection = opened(rig(Display::new(Model::DEFAULT)), &Store::default());
    decide(&mut connection, Decision::Send(steps(Model::DEFAULT, script)));
    assert!(connection.course().to_string().contains("from the first `show`, field or gauge on"));
    let top_row_after = |connection: &mut Connection<Rig>, script: &str, millis: u64| {
        steps(Model::DEFAULT, script).iter().for_each(|step| line(connection).apply(step));
        (0..millis / 20).for_each(|_| {
            _ = block_on(connection.listen(std::time::Duration::from_millis(20), &()))
        });
        assert_eq!(line(connection).display().memory().writes, 0);
        line(connection).display().text()[0].trim().to_owned()
    };
    let tap = "press 1 2;wait 60ms;release 1 2";
    assert_eq!(top_row_after(&mut connection, tap, 200), "B");
    assert_eq!(top_row_after(&mut connection, "", 1000), "A");
    decide(&mut connection, Decision::Send(Vec::new()));
    assert_eq!(top_row_after(&mut connection, tap, 200), "A");
}
