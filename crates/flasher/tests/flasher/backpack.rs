//! Adafruit's backpack, which answers nothing.

use fastrand::Rng;
use perigee_protocol::{Hazard, Id, backpack::*};

use crate::*;

const SEED: u64 = 17;
const TRIALS: usize = 300;

fn plugged(display: Display) -> Connection<Rig> {
    let model = display.model();
    let baud = display.baud().unwrap();
    let mut connection = opened(Rig { usb: Some(USB_ID), ..rig(display) }, &Store::default());
    assert_eq!(*connection.course().stage(), Stage::Backpack);
    decide(&mut connection, Decision::NameModel(model));
    decide(&mut connection, Decision::GoOnUnverified { baud });
    assert_eq!(connection.transport().unwrap().written, b"", "it was sent bytes unasked");
    connection
}

fn random_profile(model: &'static Model, rng: &mut Rng) -> Profile {
    let mut profile = Profile::default();
    let [columns, rows] = *profile.size.insert([rng.u8(8..=model.columns), rng.u8(1..=model.rows)]);
    let line = |rng: &mut Rng| String::from_iter((0..columns).map(|_| rng.alphanumeric()));
    profile.startup = rng.bool().then(|| Startup { rows: (0..rows).map(|_| line(rng)).collect() });
    profile.colour = rng.bool().then(|| [(); 3].map(|()| rng.u8(253..)));
    profile.contrast = rng.bool().then(|| rng.u8(..));
    profile.brightness = rng.bool().then(|| rng.u8(..));
    profile.scroll = rng.bool().then(|| rng.bool());
    profile.gpos = rng.bool().then(|| (0..4).map(|_| Some(rng.bool())).collect());
    let rates = Vec::from_iter(rate::codes(model, 0).map(|it| it.0));
    profile.baud = rng.choice(rates).filter(|_| rng.bool());
    let is_free = |&place: &(u8, u8)| !glyphs_under_splash(columns).any(|it| it == place);
    let places = (0..40).map(|index| (index / 8, index % 8)).filter(is_free);
    profile.glyphs = rng.bool().then(|| {
        let glyph = |(bank, slot)| StoredGlyph { bank, slot, rows: [(); 8].map(|()| rng.u8(..32)) };
        places.map(glyph).collect()
    });
    profile
}

/// The proof, for a display that can only be judged by what it holds afterwards.
#[test]
fn it_holds_the_profile_and_nothing_is_printed_or_lost() {
    let mut rng = Rng::with_seed(SEED);
    for trial in 0..TRIALS {
        let model = model(["Adafruit-16x2", "Adafruit-20x4"][trial % 2]);
        let past = format!("size 8 1;contrast 3;baud {};clear", [9600, 1200, 115_200][trial % 3]);
        let mut used = prepared(model, &past);
        used.take_warnings();
        let (before, profile) = (used.memory().settings, random_profile(model, &mut rng));

        let mut connection = plugged(used);
        decide(&mut connection, Decision::Review(profile.clone().into()));
        decide(&mut connection, Decision::Confirm);
        assert!(connection.course().asks_what_shows(), "{}", connection.course());
        let baud = connection.course().report().unwrap().baud;
        let line = line(&mut connection);
        line.settle();
        assert_eq!(line.lost_bytes(), 0, "{profile:?}");
        assert!(line.display().cells().iter().all(|&cell| cell == b' '), "{profile:?}");

        let mut after = Display::with_memory(model, line.display().memory().clone());
        after.hold_startup_screen();
        let (memory, saved) = (after.memory(), after.settings());
        assert_eq!((after.baud(), memory.panel_size()), (Some(baud), profile.size));
        assert!(profile.baud.is_none_or(|wanted| wanted == baud));
        assert_eq!(saved.colour, profile.colour.unwrap_or(before.colour));
        assert_eq!(saved.contrast, profile.contrast.unwrap_or(before.contrast));
        assert_eq!(saved.brightness, profile.brightness.unwrap_or(before.brightness));
        assert_eq!(saved.scroll, profile.scroll.unwrap_or(before.scroll));
        for (number, level) in (1..).zip(profile.gpos.unwrap_or(vec![None; 4])) {
            assert_eq!(saved.gpo(number), level.unwrap_or(before.gpo(number)));
        }
        for (shown, wanted) in
            after.text().iter().zip(profile.startup.iter().flat_map(|it| &it.rows))
        {
            assert_eq!(shown.trim_end(), wanted);
        }
        for glyph in profile.glyphs.iter().flatten() {
            assert_eq!(memory.banks[usize::from(glyph.bank)][usize::from(glyph.slot)], glyph.rows);
        }
    }
}

#[test]
fn a_plan_refuses_what_its_firmware_cannot_take_and_speaks_of_no_glyphs_unless_it_has_some() {
    let plan = |settings| Plan::new(&profile(settings), &Target::typical(model("Adafruit-16x2")));
    for (settings, words) in [
        (r#""size": [40, 2]"#, "1 to 20 columns and 1 to 4 rows, not 40x2"),
        (r#""size": [16, 0]"#, "not 16x0"),
        (r#""size": [20, 4]"#, "choose the Adafruit-20x4"),
        (r#""size": [8, 2], "startup": { "rows": ["Too long for it"] }"#, "off the 8x2 panel"),
        (r#""startup": { "rows": ["⓪"] }"#, "loads none at power-up"),
        (r#""baud": 76800"#, "76800"),
        (r#""lock": []"#, "Lock"),
        (
            r#""startup": { "rows": [] }, "glyphs": [{ "bank": 0, "slot": 1, "rows": [0,0,0,0,0,0,0,0] }]"#,
            "share memory with the splash: bank 0, slot 1",
        ),
    ] {
        let refusal = plan(settings).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
    let plan = plan(r#""startup": { "rows": ["Hi"] }"#).unwrap();
    assert!(plan.bytes().starts_with(&[0xFE, Id::Size.spec().opcode[0], 16, 2]));
    assert_eq!(plan.steps()[1].words, "Startup screen: “Hi”");
    assert!(!plan.steps()[1].warning().unwrap().contains("glyph"));
}

#[test]
fn its_owner_can_say_what_it_is_and_it_is_then_not_searched_for() {
    let model = model("Adafruit-20x4");
    let mut connection = Connection::default();
    block_on(connection.decide(Decision::ExpectModel(model), &()));
    block_on(connection.open(rig(Display::new(model)), Box::new(Store::default()), &()));
    assert_eq!(*connection.course().stage(), Stage::Backpack);
    assert_eq!(connection.transport().unwrap().written, b"");
    assert_eq!(decide(&mut connection, Decision::NameModel(model)), Stage::Ready);
}

#[test]
fn a_script_is_reviewed_by_the_backpacks_own_rules() {
    let model = model("Adafruit-16x2");
    let review = |script| Review::new(&steps(model, script), &Target::typical(model));
    for (script, hazard) in [
        ("hex FE C1 00 32 00 00 00 00 00 00 00 00", Hazard::Spill),
        ("hex FE D1 00 02", Hazard::ImpossibleSize),
        ("hex FE 40 41", Hazard::Unfinished),
    ] {
        assert_eq!(review(script).hazards(), [hazard]);
    }
    for (script, words) in [
        ("size 8 2;save startup 'Hi'", "so it is lost"),
        ("save glyph 1 3 1 2 3 4 5 6 7 8", "memory with"),
    ] {
        let cautions = Vec::from_iter(review(script).cautions());
        assert!(matches!(cautions[..], [only] if only.contains(words)), "{cautions:?}");
    }
}
