use perigee_emulator::Display;
use perigee_flasher::{Connection, KeymapPreset, SimulatedPort};
use perigee_protocol::Step;
use pollster::block_on;

use super::*;
use crate::{
    module::{
        ICONS, Touch,
        editor::{Adjustment, Choice, Shades},
    },
    ui::Stroke,
};

fn on(name: &str) -> Configure {
    Configure::new(Profile::default(), Profile::default(), Model::named(name).unwrap())
}

fn act(configure: &mut Configure, action: Action) -> Requests {
    let mut requests = Requests::new();
    configure.reduce(action, &mut requests);
    requests
}

fn edit(configure: &mut Configure, actions: impl IntoIterator<Item = Edit>) -> Vec<String> {
    for action in actions {
        act(configure, Action::Screen(action));
    }
    configure.display().text().iter().map(|row| row.trim_end().into()).collect()
}

fn typing(text: &str) -> Edit {
    Edit::Touch(Touch::Type(text.into()))
}

fn contrast(level: Option<u8>) -> Action {
    let mut profile = Profile::default();
    profile.contrast = level;
    Action::Change(Setting::Contrast, profile.into())
}

/// A simulated display, and a `Configure` that has heard of it.
fn connected(name: &str) -> (Configure, Connection<SimulatedPort>) {
    let mut configure = on(name);
    let mut connection = Connection::default();
    let store = Rc::new(std::cell::RefCell::new(None));
    block_on(connection.open(
        SimulatedPort::new(Display::new(configure.model())),
        Box::new(store),
        &(),
    ));
    act(&mut configure, Action::Follow(connection.course().clone().into()));
    (configure, connection)
}

/// Black where `is_inked`, on white.
fn picture(side: usize, is_inked: impl Fn(usize, usize) -> bool) -> Edit {
    let pixels = (0..side * side)
        .flat_map(|at| if is_inked(at % side, at / side) { [0, 0, 0, 255] } else { [255; 4] });
    Edit::PickPicture(Ok(Shades::from_rgba(side, &Vec::from_iter(pixels)).into()))
}

#[test]
fn typing_overwrites_cells_and_each_edit_can_be_undone() {
    let mut configure = on("LK162-12");
    assert_eq!(edit(&mut configure, [Edit::Touch(Touch::Click(3))])[0].trim(), "Matrix Orbital");
    assert!(configure.profile.is_empty());
    assert_eq!(
        edit(
            &mut configure,
            [typing("Kühl"), typing("\n"), typing("ok!"), Edit::Touch(Touch::Backspace)]
        ),
        ["   Kühl", "ok"]
    );
    assert_eq!(edit(&mut configure, [Edit::Centre]), ["      Kühl", "       ok"]);
    assert_eq!(
        edit(&mut configure, [Edit::Clear, typing("0123456789abcdef\nnext")]),
        ["0123456789abcdef", "next"]
    );
    edit(&mut configure, vec![Edit::Touch(Touch::Undo); 7]);
    assert!(configure.profile.is_empty());
}

#[test]
fn what_cannot_be_typed_is_refused_whole_with_its_reason() {
    let mut configure = on("LK162-12");
    for (text, why) in [("5 €", "write “EUR”"), (&"x".repeat(33), "does not fit")] {
        edit(&mut configure, [typing(text)]);
        assert!(
            configure.screen.editor.error().unwrap().contains(why) && configure.profile.is_empty()
        );
    }
}

#[test]
fn icons_share_slots_until_all_eight_are_on_the_screen() {
    let mut configure = on("LK162-12");
    let icons = [0, 1, 0, 2, 3, 4, 5, 6, 7, 8].map(|index| Edit::PickIcon(ICONS[index].1));
    assert_eq!(edit(&mut configure, icons)[0], "⓪①⓪②③④⑤⑥⑦");
    assert!(configure.screen.editor.error().unwrap().contains("All eight"));

    let stroke = Edit::Paint(Stroke { x: 0, y: 0, is_lit: true, continues: false });
    edit(&mut configure, [Edit::Touch(Touch::Backspace), Edit::Add(Choice::OwnGlyph), stroke]);
    assert_eq!(configure.display().glyph(7), [0x10, 0, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn a_logo_is_as_large_as_fits_shares_equal_cells_and_covers_no_text() {
    let mut configure = on("LCD2041");
    let rows = edit(
        &mut configure,
        [typing("Acme"), picture(40, |x, y| (4..36).contains(&x) && (4..36).contains(&y))],
    );
    assert_eq!(rows, ["Acme ⓪⓪⓪⓪⓪⓪", "     ⓪⓪⓪⓪⓪⓪", "     ⓪⓪⓪⓪⓪⓪", "     ⓪⓪⓪⓪⓪⓪"]);
    assert_eq!(configure.display().glyph(0), [31; 8]);

    let fitted = edit(&mut configure, [ring()]);
    assert!(fitted != rows && fitted[0].starts_with("Acme"), "{fitted:?}");
    assert_eq!(edit(&mut configure, [Edit::AdjustLogo(Adjustment::Columns(6))]), fitted);
    assert!(configure.screen.editor.error().unwrap().contains("8 of the eight are free"));

    let before = configure.profile.clone();
    edit(&mut configure, [Edit::AdjustLogo(Adjustment::Inverted(true))]);
    assert!(configure.screen.editor.error().is_none() && configure.profile != before);
    edit(&mut configure, [Edit::AdjustLogo(Adjustment::Inverted(false))]);
    assert_eq!(configure.profile, before);
}

fn ring() -> Edit {
    picture(100, |x, y| (900..2300).contains(&(x.abs_diff(50).pow(2) + y.abs_diff(50).pow(2))))
}

/// A 3x2 logo with text beside it, as a file has it.
fn opened_with_logo() -> Configure {
    let mut made = on("LK202-25");
    let rows = edit(&mut made, [ring(), typing("Acme\nPumps Ltd")]);
    assert_eq!(rows, ["⓪①② Acme", "③④⑤ Pumps Ltd"]);
    let mut opened = on("LK202-25");
    act(&mut opened, Action::OpenFile { name: "p".into(), bytes: made.profile.to_json().into() });
    opened
}

#[test]
fn an_opened_logo_is_centred_moved_and_deleted_whole() {
    let mut configure = opened_with_logo();
    assert_eq!(edit(&mut configure, [Edit::Centre]), ["⓪①②      Acme", "③④⑤    Pumps Ltd"]);
    let pushes = [Touch::Click(21), Touch::Push(1), Touch::Push(-1), Touch::Drag(39)];
    assert_eq!(
        edit(&mut configure, pushes.map(Edit::Touch)),
        ["         Acme    ⓪①②", "       Pumps Ltd ③④⑤"]
    );
    edit(&mut configure, [Edit::Touch(Touch::Delete)]);
    assert_eq!(configure.profile.glyphs, None);
}

#[test]
fn putting_back_the_screen_or_its_glyphs_leaves_no_half_of_a_logo() {
    let mut configure = opened_with_logo();
    act(&mut configure, Action::Change(Setting::Glyphs, Box::default()));
    assert_eq!(edit(&mut configure, []), ["    Acme", "    Pumps Ltd"]);
    assert_eq!(edit(&mut configure, [Edit::Touch(Touch::Undo)])[0], "⓪①② Acme");
    act(&mut configure, Action::Change(Setting::Startup, Box::default()));
    assert!(configure.profile.is_empty());
}

#[test]
fn glyphs_from_elsewhere_are_neither_taken_for_a_logo_nor_undone_with_typing() {
    let mut configure = on("LK202-25");
    edit(&mut configure, [typing("a")]);
    let own = Vec::from_iter((0..5).map(|slot| StoredGlyph { bank: 0, slot, rows: [slot + 1; 8] }));
    act(&mut configure, Action::AddGlyphs(own.clone()));
    edit(&mut configure, [ring()]);
    assert_eq!(configure.screen.editor.error(), None);
    assert!(configure.profile.glyphs.as_ref().unwrap().starts_with(&own));
    assert_eq!(edit(&mut configure, vec![Edit::Touch(Touch::Undo); 2]), ["a", ""]);
}

#[test]
fn an_edit_that_cuts_a_larger_screen_says_so() {
    let mut configure = on("LK204-25");
    edit(&mut configure, [typing("a\n\n\nlast")]);
    let whole = configure.profile.clone();
    act(&mut configure, Action::AimAt(Target::typical(Model::named("LK162-12").unwrap())));
    edit(&mut configure, [typing("b")]);
    assert!(configure.screen.editor.error().unwrap().contains("has been cut"));
    edit(&mut configure, [Edit::Touch(Touch::Undo)]);
    assert_eq!(configure.profile, whole);
}

#[test]
fn a_coloured_shape_is_kept_on_any_background() {
    let cross = |shape: [u8; 4], ground: [u8; 4]| {
        let is_inked = |at: usize| (15..25).contains(&(at % 40)) || (15..25).contains(&(at / 40));
        let is_inside = |at: usize| (2..38).contains(&(at % 40)) && (2..38).contains(&(at / 40));
        let pixels =
            (0..1600).flat_map(|at| if is_inked(at) && is_inside(at) { shape } else { ground });
        let mut configure = on("LK202-25");
        edit(
            &mut configure,
            [Edit::PickPicture(Ok(Shades::from_rgba(40, &Vec::from_iter(pixels)).into()))],
        );
        configure.profile
    };
    let black = cross([0, 0, 0, 255], [255; 4]);
    assert!(black.glyphs.is_some());
    for (shape, ground) in [
        ([255, 230, 0, 255], [255; 4]),
        ([210, 230, 255, 255], [255; 4]),
        ([255, 230, 0, 255], [0; 4]),
        ([255; 4], [0; 4]),
        ([0, 0, 200, 255], [20, 20, 20, 255]),
    ] {
        let lit = |profile: &Profile| -> u32 {
            profile.glyphs.iter().flatten().flat_map(|it| it.rows).map(u8::count_ones).sum()
        };
        let made = cross(shape, ground);
        assert!(
            made.startup == black.startup && lit(&made).abs_diff(lit(&black)) < 4,
            "{shape:?} on {ground:?}"
        );
    }
}

#[test]
fn columns_and_rows_change_apart() {
    let mut configure = on("LCD2041");
    act(&mut configure, Action::Resize(Dimension::Columns, 16));
    assert_eq!(configure.profile.size, Some([16, 4]));
    act(&mut configure, Action::Resize(Dimension::Rows, 2));
    assert_eq!(configure.profile.size, Some([16, 2]));
}

#[test]
fn outputs_change_apart_and_leave_the_profile_when_none_is_set() {
    let mut configure = on("LK202-25");
    act(&mut configure, Action::SetGpo { index: 2, is_on: Some(true) });
    act(&mut configure, Action::SetGpo { index: 0, is_on: Some(false) });
    assert_eq!(configure.profile.gpos, Some(vec![Some(false), None, Some(true)]));
    act(&mut configure, Action::SetGpo { index: 0, is_on: None });
    act(&mut configure, Action::SetGpo { index: 2, is_on: None });
    assert!(configure.profile.is_empty());
}

#[test]
fn locks_toggle_apart() {
    let mut configure = on("LK202-25");
    act(&mut configure, Action::ToggleLock(LockName::Address));
    act(&mut configure, Action::ToggleLock(LockName::Settings));
    assert_eq!(configure.profile.lock, Some(vec![LockName::Address, LockName::Settings]));
    act(&mut configure, Action::ToggleLock(LockName::Address));
    assert_eq!(configure.profile.lock, Some(vec![LockName::Settings]));
}

#[test]
fn no_picture_panics_and_older_firmware_is_told_why_it_takes_none() {
    for side in [0, 1, 2, 300] {
        edit(&mut on("LK162-12"), [picture(side, |x, _| x == 1)]);
    }
    let mut older = on("LK404-55");
    edit(&mut older, [picture(9, |x, y| x == y)]);
    assert!(older.screen.editor.error().unwrap().contains("no glyphs at power-up"));
}

#[test]
fn a_connected_display_shows_edits_and_stores_none_but_gets_nothing_from_a_file() {
    let (mut configure, mut connection) = connected("LK202-25");
    let file =
        br#"{ "format": "perigee-profile/1", "contrast": 9, "startup": { "rows": ["File"] } }"#;
    assert_eq!(act(&mut configure, Action::OpenFile { name: "p".into(), bytes: file.into() }), []);

    edit(&mut configure, [Edit::Touch(Touch::Click(0))]);
    for action in [contrast(Some(200)), Action::Screen(Edit::PickIcon(ICONS[0].1))] {
        let [Request::Browser(Effect::Show(steps) | Effect::Adjust(steps))] =
            &act(&mut configure, action)[..]
        else {
            panic!("nothing was shown")
        };
        block_on(connection.show(steps, &()));
    }
    let line = connection.transport().unwrap().line();
    line.settle();
    let display = line.display();
    assert_eq!(
        (
            display.text()[0].trim(),
            display.glyph(0),
            display.settings().contrast,
            display.memory().writes
        ),
        ("⓪ile", ICONS[0].1, 200, 0)
    );
    assert_eq!(
        act(&mut configure, contrast(None)),
        [Effect::Adjust([Step::Send(vec![0xFE, 0x50, 128])].into()).into()]
    );
}

#[test]
fn a_change_drops_the_plan_and_a_write_teaches_the_key_test_its_codes() {
    let (mut configure, mut connection) = connected("LK202-25");
    let mut phone = Profile::default();
    phone.keymap = Some(KeymapPreset::Phone.keymap(configure.model()));
    act(&mut configure, Action::Change(Setting::Keymap, phone.clone().into()));
    block_on(connection.decide(Decision::Review(phone.into()), &()));
    act(&mut configure, Action::Follow(connection.course().clone().into()));
    assert!(
        act(&mut configure.clone(), contrast(Some(9))).contains(&Request::Decide(Decision::GoBack))
    );

    struct Follower(std::cell::RefCell<Configure>);
    impl perigee_flasher::Progress for Follower {
        fn moved_on(&self, course: &Course) {
            act(&mut self.0.borrow_mut(), Action::Follow(course.clone().into()));
        }
    }
    let follower = Follower(configure.into());
    block_on(connection.decide(Decision::Confirm, &follower));
    let mut configure = follower.0.into_inner();
    act(&mut configure, Action::TestKeys(true));
    act(&mut configure, Action::Hear(b"2".into()));
    assert_eq!(
        configure.keys.remark(configure.model()),
        "Key at row 1, column 2 sent “2” (hex 32)."
    );
    assert!(configure.shows_outcome && configure.keys.picked() == 1);
}

#[test]
fn a_faulty_file_changes_nothing_and_a_replaced_profile_can_be_brought_back() {
    let mut configure = on("LK202-25");
    act(&mut configure, contrast(Some(77)));
    act(
        &mut configure,
        Action::OpenFile { name: "p.json".into(), bytes: b"{ \"contrst\": 1 }".into() },
    );
    assert!(
        configure
            .refusal
            .as_ref()
            .unwrap()
            .starts_with("p.json was not opened. In line 1: unknown key")
    );
    for action in [
        Action::RestoreFactory,
        Action::RestoreBanksToo(true),
        Action::RestoreFactory,
        Action::RestorePrevious,
    ] {
        act(&mut configure, action);
    }
    assert_eq!((configure.profile.contrast, configure.profile.baud), (Some(77), None));
}

#[test]
fn no_edit_reaches_the_glass_during_the_check_and_leaving_the_outcome_skips_it() {
    let (mut configure, mut connection) = connected("LK202-25");
    act(&mut configure, contrast(Some(99)));
    let review = Decision::Review(configure.profile.clone().into());
    for decision in [Decision::OfferChecks, review, Decision::Confirm] {
        block_on(connection.decide(decision, &()));
    }
    act(&mut configure, Action::Follow(connection.course().clone().into()));
    assert_eq!(act(&mut configure, contrast(Some(9))), []);
    assert_eq!(act(&mut configure, Action::Screen(typing("x"))), []);
    assert_eq!(act(&mut configure, Action::CloseOutcome), [Request::Decide(Decision::SkipCheck)]);
}
