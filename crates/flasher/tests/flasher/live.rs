use std::cell::RefCell;

use perigee_protocol::Id;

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
    for (setup, refused, failure) in [
        ("", Some(9600), Failure::RateRefused(9600)),
        ("lock address", None, Failure::RateMissed { wanted: 9600, found: 19_200 }),
    ] {
        let mut session = connect(prepared(Model::DEFAULT, setup));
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
