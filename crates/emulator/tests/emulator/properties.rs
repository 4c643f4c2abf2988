use std::time::Duration;

use perigee_emulator::{Memory, Player, Timeline};
use perigee_protocol::{Spec, Step};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

use crate::*;

/// Random bytes would hardly ever reach a command with arguments in range.
fn command_heavy_bytes() -> impl Strategy<Value = Vec<u8>> {
    let opcode = any::<Index>().prop_map(|index| [&[0xFE], index.get(Spec::all()).opcode].concat());
    let piece = prop_oneof![
        opcode,
        any::<u8>().prop_map(|it| vec![it]),
        (0..5_u8).prop_map(|it| vec![it; 2])
    ];
    prop::collection::vec(piece, 0..300).prop_map(|pieces| pieces.concat())
}

fn any_model() -> impl Strategy<Value = &'static Model> {
    any::<Index>().prop_map(|index| index.get(Model::all()))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..Default::default() })]

    #[test]
    fn no_bytes_panic_and_splitting_changes_nothing(model in any_model(), bytes in command_heavy_bytes(), size in 1..9_usize) {
        let (mut whole, mut split) = (Display::new(model), Display::new(model));
        whole.write(&bytes);
        bytes.chunks(size).for_each(|chunk| split.write(chunk));
        prop_assert_eq!(format!("{whole:?}"), format!("{split:?}"));
        prop_assert!(whole.warnings().items().iter().all(|it| !it.to_string().is_empty()));
    }

    #[test]
    fn memory_survives_its_file(model in any_model(), bytes in command_heavy_bytes()) {
        let mut display = Display::new(model);
        display.write(b"\xFE\x93\x01");
        display.write(&bytes);
        prop_assert_eq!(&Memory::from_file(&display.memory().to_file(model), model).unwrap(), display.memory());
    }

    #[test]
    fn a_timeline_agrees_with_a_display(model in any_model(), bytes in command_heavy_bytes(), size in 1..50_usize, row: Index) {
        let steps = bytes.chunks(size).map(|chunk| Step::Send(chunk.to_vec())).collect();
        let timeline = Timeline::new(Display::new(model), steps);
        let row = row.index(timeline.len() + 1);
        let mut display = Display::new(model);
        timeline.rows(0..row).for_each(|row| display.apply(&row.step));
        prop_assert_eq!(screen(&display), screen(&timeline.after(row)));
        timeline.rows(row..usize::MAX).for_each(|row| display.apply(&row.step));
        prop_assert_eq!(display.offset(), bytes.len() as u64);
    }
}

#[test]
fn a_timeline_seeks_past_its_checkpoints() {
    let bytes =
        (0..5000).flat_map(|number| [b"\xFE\x58".to_vec(), number.to_string().into()].concat());
    let timeline = Timeline::new(
        Display::new(Model::DEFAULT),
        [Step::Send(bytes.chain([0xFE]).collect())].into(),
    );
    assert_eq!((timeline.len(), timeline.warned_rows()), (10_001, [10_000].as_slice()));
    assert_eq!([2048, 9000].map(|rows| screen(&timeline.after(rows))), ["1023|", "4499|"]);
}

#[test]
fn a_player_stops_at_each_wait() {
    let script = Script::parse("clear\n'a'\nwait 1s\n'b'\nwait 1s", Model::DEFAULT).unwrap();
    let (mut player, mut display) =
        (Player::new(script.steps.into()), Display::new(Model::DEFAULT));
    player.advance(&mut display, Duration::from_millis(400));
    assert_eq!(
        (screen(&display), player.next_event()),
        ("a|".into(), Some(Duration::from_millis(600)))
    );
    assert_eq!(player.advance(&mut display, Duration::from_secs(2)), Duration::from_millis(400));
    assert_eq!((screen(&display), player.next_event()), ("ab|".into(), None));
}

#[test]
fn a_damaged_memory_file_names_its_line() {
    let error = |text| Memory::from_file(text, Model::DEFAULT).unwrap_err().to_string();
    assert_eq!(error("perigee-memory/1\nmodel LK202-25"), "line 2: expected “model LK204-7T-1U”");
    assert_eq!(
        error("perigee-memory/1\nmodel LK204-7T-1U\nwrites 1\nFE 91"),
        "line 4: expected “a whole command”"
    );
}
