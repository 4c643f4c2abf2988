use super::*;
use crate::{
    module::{
        ICONS,
        editor::{Figure, Shades},
    },
    request::Effect,
    ui::Stroke,
};

fn type_at(script: &mut Script, cell: usize, text: &str) {
    let key = |letter: char| match letter {
        '\n' => Touch::Enter,
        '\x08' => Touch::Backspace,
        _ => Touch::Type(letter.into()),
    };
    touch(script, [Touch::Click(cell)].into_iter().chain(text.chars().map(key)));
}

fn add(script: &mut Script, cell: usize, edit: Edit) -> Requests {
    touch(script, [Touch::Click(cell)]);
    draw(script, edit)
}

fn selected(script: &Script) -> String {
    script.drawing.selected().map(|thing| thing.name()).unwrap_or_default()
}

fn disc() -> Edit {
    let is_inked = |at: usize| (at % 40).abs_diff(20).pow(2) + (at / 40).abs_diff(20).pow(2) < 300;
    let pixels = (0..1600).flat_map(|at| if is_inked(at) { [255, 220, 0, 255] } else { [255; 4] });
    Edit::PickPicture(Ok(Shades::from_rgba(40, &Vec::from_iter(pixels)).into()))
}

#[test]
fn typing_writes_the_lines_that_a_person_would() {
    let tank = "value a 0..9 = 1\nclear\nf\"Tank {a:>3}%\"";
    for (before, cell, keys, after) in [
        ("", 0, "Status\nSettings", "clear\n\"Status\"\ngoto 1 2\n\"Settings\"\n"),
        ("# Mine\n\"Hi\"", 3, "you", "# Mine\nclear\n\"Hi you\""),
        ("clear\n\"Hello all\"  # greets", 6, "world", "clear\n\"Hello world\"  # greets"),
        ("clear\n\"aa\\naa\"", 21, "bc", "clear\n\"aa\\nabc\""),
        ("clear\ngoto 3 2\n\"ab\"", 24, "\x08\x08", "clear"),
        ("clear\ngoto 3 2\n\"ab\"", 22, " ", "clear\ngoto 4 2\n\"b\""),
        ("clear", 0, "ab\n\x08\x08c", "clear\n\"ac\""),
        ("clear", 58, "21°x\x08", "clear\ngoto 19 3\n\"21\"\ngoto 1 4\n\"°\""),
        ("clear", 79, "!", "clear\nscroll off\ngoto 20 4\n\"!\""),
        (tank, 0, "V{t  x", "value a 0..9 = 1\nclear\nf\"V{{t  {a:>3}x\""),
        (
            "screen a\n  clear\n  on key 65 show a\nend\nshow a",
            1,
            "ok",
            "screen a\n  clear\n  goto 2 1\n  \"ok\"\n  on key 65 show a\nend\nshow a",
        ),
    ] {
        let mut script = typed(before);
        type_at(&mut script, cell, keys);
        assert_eq!(script.draft.script, after);
        assert_eq!(script.analysis.warnings, []);
    }
}

#[test]
fn undo_takes_back_a_word_and_the_caret_with_it() {
    let mut script = typed("clear");
    type_at(&mut script, 0, "one\ntwo");
    touch(&mut script, [Touch::Undo, Touch::Undo, Touch::Redo, Touch::Type("!".into())]);
    assert_eq!(script.draft.script, "clear\n\"one!\"");
}

#[test]
fn what_was_typed_by_hand_is_selected_moved_and_deleted_whole() {
    let value = "value a 0..99 = 12\nclear\n";
    for (lines, cell, name, moved) in [
        ("init hbars\nhbar 2 1 right 12 # mine", 2, "Bar", "init hbars\nhbar 3 1 right 12 # mine"),
        ("init vbars\nvbar 2 9", 1, "Upright bar", "init vbars\nvbar 3 9"),
        ("gauge a 1 2 9", 27, "Gauge of a", "gauge a 2 2 9"),
        ("goto 1 2\nf\"{a:03}\"", 21, "Field of a", "goto 2 2\nf\"{a:03}\""),
        ("large-number f\"{a:02}\" 1 1", 3, "Large number of a", "large-number f\"{a:02}\" 2 1"),
        (
            "glyph 0 1 2 3 4 5 6 7 8\ngoto 1 2\n\"⓪⓪\"\ngoto 1 3\n\"⓪\"",
            21,
            "Logo",
            "glyph 0 1 2 3 4 5 6 7 8\ngoto 2 2\n\"⓪⓪\"\ngoto 2 3\n\"⓪\"",
        ),
    ] {
        let mut script = typed(&format!("{value}{lines}"));
        touch(&mut script, [Touch::Click(cell)]);
        assert_eq!(selected(&script), name);
        touch(&mut script, [Touch::Push(1)]);
        assert_eq!(script.draft.script, format!("{value}{moved}"));
        touch(&mut script, [Touch::Delete]);
        assert_eq!(script.draft.script, value.trim_end());
    }
}

#[test]
fn a_field_leaves_its_line_and_the_text_around_it_stays() {
    let mut script = typed("value a 0..99 = 12\nclear\nf\"T {a}%\"");
    touch(&mut script, [Touch::Click(2), Touch::Drag(23), Touch::Drag(44)]);
    assert_eq!(script.draft.script, "value a 0..99 = 12\nclear\n\"T   %\"\ngoto 5 3\nf\"{a}\"");
    touch(&mut script, [Touch::Undo]);
    assert_eq!(top_row(&script), "T 12%");
}

#[test]
fn whatever_is_added_to_any_model_can_be_found_again_and_deleted_without_a_trace() {
    use Choice::*;
    let commands = [
        (Bar, Id::HorizontalBar),
        (UprightBar, Id::VerticalBar),
        (MediumDigit, Id::MediumDigit),
        (LargeDigit, Id::LargeDigit),
    ];
    for model in Model::all() {
        let offered = commands.iter().filter(|(_, id)| id.spec().is_on(model)).map(|it| it.0);
        let numbers = [MediumNumber, LargeNumber].into_iter().take(usize::from(model.rows) / 2);
        let edits =
            offered.chain([Field, Gauge, OwnGlyph]).chain(numbers).map(Edit::Add).chain([disc()]);
        for (edit, cell) in edits.flat_map(|edit| [(edit.clone(), 0), (edit, model.cells() - 2)]) {
            let mut script = typed("clear");
            act(&mut script, Action::ChooseModel(model));
            add(&mut script, cell, edit);
            let context = format!("{model}: {}", script.draft.script);
            assert_eq!(script.drawing.error(), None, "{context}");
            assert_eq!(script.analysis.warnings, [], "{context}");
            let thing = script.drawing.selected().unwrap().clone();

            let mut script = Script::new(script.draft, Earlier::default(), Memories::default());
            touch(&mut script, [Touch::Click(thing.cells[0].0)]);
            assert_eq!(script.drawing.selected(), Some(&thing), "{context}");
            touch(&mut script, [Touch::Delete]);
            let mut left = script.draft.script.lines();
            assert!(left.all(|it| ["clear", "scroll off"].contains(&it)), "{context}");
        }
    }
}

#[test]
fn a_gauge_joins_the_welcome_and_its_bars_become_gauges() {
    let mut script = Script::new(welcome(), Earlier::default(), Memories::default());
    draw(&mut script, Edit::Add(Choice::Gauge));
    assert_eq!((script.drawing.error(), &*selected(&script)), (None, "Gauge of level"));
    assert!(
        script.draft.script.contains("\"Fuel\"\ngauge bar 7 3 12\n"),
        "{}",
        script.draft.script
    );
    assert_eq!((&*top_row(&script), &script.analysis.warnings), ("Hello from Perigee ⑦", &vec![]));

    draw(&mut script, Edit::Replace(Choice::Bar));
    assert_eq!(selected(&script), "Gauge of bar3");
}

#[test]
fn a_gauge_reaches_to_the_next_thing_and_shares_the_fields_value() {
    let mut script = typed("# Mine\nclear\ngoto 9 2\n\"|\"");
    add(&mut script, 19, Edit::Add(Choice::Field));
    add(&mut script, 20, Edit::Add(Choice::Gauge));
    assert_eq!(
        script.draft.script,
        "# Mine\nvalue level 0..100 = 58  # goes when unused\nclear\ngoto 9 2\n\"|\"\ngoto 18 1\nf\"{level:3}\"\ngauge level 1 2 8"
    );
    draw(&mut script, Edit::Alter(Figure::Gauge { value: "level".into(), cells: 9 }));
    assert!(script.drawing.error().unwrap().contains("no room"));
    // The field's first cell is blank until the level reaches 100.
    add(&mut script, 0, Edit::Add(Choice::Gauge));
    assert!(script.draft.script.ends_with("gauge level 1 1 17"));
}

#[test]
fn a_value_for_a_screen_is_declared_outside_it_and_the_screen_stays_shown() {
    let mut script = typed("screen a\n  clear\nend\nshow a");
    let requests = add(&mut script, 0, Edit::Add(Choice::Field));
    assert_eq!(requests.last(), Some(&Effect::SkipToEnd(Some(1)).into()));
    assert_eq!(
        script.draft.script,
        "value level 0..100 = 58  # goes when unused\nscreen a\n  clear\n  goto 1 1\n  f\"{level:3}\"\nend\nshow a"
    );
}

#[test]
fn icons_and_bars_share_the_slots_or_say_who_has_them() {
    let [heart, bell] = [0, 1].map(|it| Edit::PickIcon(ICONS[it].1));
    let bar = Edit::Add(Choice::Bar);
    let mut script = typed("clear");
    for (cell, edit) in
        [(19, heart.clone()), (0, bar.clone()), (20, bell.clone()), (21, heart), (40, bar)]
    {
        add(&mut script, cell, edit);
    }
    let display = played(&script);
    assert_eq!((&display.cells()[19..22], display.glyph(7)), (&[7, 6, 7][..], ICONS[0].1));
    assert_eq!((display.glyph(display.cells()[0]), &script.analysis.warnings), ([31; 8], &vec![]));

    let before = script.draft.script.clone();
    add(&mut script, 15, Edit::Add(Choice::LargeDigit));
    assert_eq!(script.draft.script, before);
    assert!(script.drawing.error().unwrap().contains("`init hbars` on line"));

    let mut script = typed("clear\ninit vbars");
    draw(&mut script, bell);
    assert_eq!(
        script.drawing.error(),
        Some("No glyph is free. The eight are held by `init vbars` on line 2.")
    );
}

#[test]
fn a_second_picture_takes_the_place_and_the_glyphs_of_the_first() {
    let mut script = typed("clear\n\"Acme\"");
    draw(&mut script, disc());
    let once = script.draft.script.clone();
    add(&mut script, 79, disc());
    assert_eq!((script.drawing.error(), &script.draft.script), (None, &once));
}

#[test]
fn no_run_of_edits_breaks_an_example_and_one_that_is_refused_changes_nothing() {
    use Choice::*;
    let choices = [Field, Gauge, Bar, UprightBar, MediumDigit, LargeDigit, LargeNumber, OwnGlyph];
    let mut seed = 1usize;
    let mut below = |bound: usize| {
        seed = (seed * 1_103_515_245 + 12_345) % (1 << 31);
        (seed >> 8) % bound
    };
    for model in ["LK204-7T-1U", "LCD0821", "Adafruit-16x2", "LK404-55"].map(model) {
        for (index, example) in EXAMPLES.iter().enumerate() {
            let mut script = typed("");
            act(&mut script, Action::ChooseModel(model));
            act(&mut script, Action::OpenExample(index));
            let cells = script.model().cells();
            let columns = isize::from(script.model().columns);
            for _ in 0..6 {
                touch(&mut script, [Touch::Click(below(cells))]);
                let edit = match below(10) {
                    0 => Edit::Add(choices[below(choices.len())]),
                    1 => Edit::Replace(choices[below(choices.len())]),
                    2 => disc(),
                    3 => Edit::Touch(Touch::Drag(below(cells))),
                    4 | 5 => Edit::Touch(Touch::Push([-1, 1, -columns, columns][below(4)])),
                    6 => Edit::Touch(Touch::Delete),
                    7 => Edit::Touch(Touch::Backspace),
                    _ => Edit::Touch(Touch::Type("a \"".into())),
                };
                let before = script.draft.script.clone();
                draw(&mut script, edit.clone());
                assert_eq!(script.errors(), [], "{}", example.title);
                assert!(script.drawing.error().is_none() || script.draft.script == before);
            }
        }
    }
}

#[test]
fn typing_spares_comments_the_cursor_and_what_is_still_to_come() {
    for (before, cell, keys, after) in [
        ("clear\ngoto 2 1 # left\n'a' # mine", 2, "\x08", "clear\n# left\n# mine"),
        ("clear\n'Pin'\ngoto 5 1", 20, "x", "clear\n'Pin'\ngoto 1 2\n\"x\"\ngoto 5 1"),
        (
            "screen a\n  clear\n  'Wait'\n  wait 1s\n  '..'\nend\nshow a",
            20,
            "xy",
            "screen a\n  clear\n  'Wait'\n  goto 1 2\n  \"xy\"\n  goto 5 1\n  wait 1s\n  '..'\nend\nshow a",
        ),
        (
            "'Title'\nscreen a\n  goto 1 2\n  'a'\nend\nshow a",
            21,
            "b",
            "clear\n'Title'\nscreen a\n  goto 1 2\n  \"ab\"\nend\nshow a",
        ),
    ] {
        let mut script = typed(before);
        let keys = keys
            .chars()
            .map(|it| if it == '\x08' { Touch::Backspace } else { Touch::Type(it.into()) });
        for touch in [Touch::Click(cell)].into_iter().chain(keys) {
            let screen = script.steps().iter().position(Step::concerns_screens);
            let shown = Shown { screen, ..Shown::default() };
            act(&mut script, Action::Draw(Edit::Touch(touch), shown));
        }
        assert_eq!(script.draft.script, after);
    }
}

#[test]
fn enter_after_the_end_of_a_full_row_skips_no_row() {
    let mut script = typed("clear\n'01234567890123456789'");
    touch(
        &mut script,
        [Touch::Click(3), Touch::End, Touch::End, Touch::Enter, Touch::Type("x".into())],
    );
    assert_eq!(played(&script).text()[1].trim_end(), "x");
}

#[test]
fn no_edit_takes_a_glyph_that_something_else_shows() {
    let screens = "screen a\n  clear\nend\nscreen b\n  clear\n  '⑦'\nend\nshow a";
    let shared = format!("glyph 7 1 2 3 4 5 6 7 8\n{screens}");
    let mut script = typed(&shared);
    add(&mut script, 0, Edit::Add(Choice::UprightBar));
    assert!(
        script.drawing.error().unwrap().contains("or another") && script.draft.script == shared
    );

    // That one comes from the display's memory.
    let mut script = typed(screens);
    add(&mut script, 0, Edit::PickIcon(ICONS[0].1));
    assert_eq!(played(&script).cells()[0], 6);

    let mut script = typed("clear\ninit vbars\n'③'\nvbar 9 9");
    add(&mut script, 8, Edit::Touch(Touch::Delete));
    assert_eq!(script.draft.script, "clear\ninit vbars\n'③'");
}

#[test]
fn a_glyph_is_painted_even_if_its_line_has_been_overruled() {
    let mut script = typed("clear\nglyph 7 1 1 1 1 1 1 1 1\nload bank 0\n'⑦'");
    add(&mut script, 0, Edit::Paint(Stroke { x: 0, y: 0, is_lit: true, continues: false }));
    assert_eq!(played(&script).glyph(7)[0], 0x10);
    assert!(script.draft.script.contains("glyph 7 1 1 1 1 1 1 1 1"));
}

#[test]
fn nothing_is_added_over_text_that_the_caret_is_not_on_or_in_place_of_blocks() {
    let full = "clear\n'01234567890123456789'";
    let mut script = typed(full);
    draw(&mut script, Edit::Add(Choice::LargeDigit));
    assert!(script.drawing.error().unwrap().contains("no room") && script.draft.script == full);

    let mut script = typed("clear\n'███'");
    act(
        &mut script,
        Action::ChooseModel(Model::all().iter().find(|it| it.rom.glyph(0xFF) == [31; 8]).unwrap()),
    );
    draw(&mut script, disc());
    assert!(
        script.drawing.error().is_none() && script.draft.script.contains("███"),
        "{}",
        script.draft.script
    );
}

#[test]
fn a_replacement_keeps_the_value_and_only_the_editors_own_values_go() {
    let values = "value a 0..9 = 1\nvalue b 0..99 = 2\nclear";
    let mut script = typed(&format!("{values}\ngauge b 1 1 5"));
    add(&mut script, 0, Edit::Replace(Choice::LargeNumber));
    assert_eq!(script.draft.script, format!("{values}\nlarge-number f\"{{b:2}}\" 1 1"));
    let gauge = |value: &str| Edit::Alter(Figure::Gauge { value: value.into(), cells: 3 });
    draw(&mut script, gauge(""));
    assert_eq!(selected(&script), "Gauge of level");
    draw(&mut script, gauge("a"));
    touch(&mut script, [Touch::Delete]);
    assert_eq!(script.draft.script, values);

    let mut script = typed("clear");
    add(&mut script, 0, Edit::Add(Choice::Field));
    add(&mut script, 20, Edit::Add(Choice::Gauge));
    touch(&mut script, [Touch::Delete]);
    assert_eq!(top_row(&script), " 58");

    let mut script = typed(&script.draft.script.replace("= 58", "= 77"));
    add(&mut script, 0, Edit::Replace(Choice::MediumNumber));
    assert!(script.draft.script.contains("= 77"));
}

#[test]
fn a_screen_is_added_as_one_step_and_pushing_nothing_leaves_a_program_alone() {
    let mut script = typed("clear");
    type_at(&mut script, 0, "Hi");
    draw(&mut script, Edit::Add(Choice::Screen));
    assert_eq!(script.outline().unwrap().screen_at(script.caret_line()), Some(1));
    touch(&mut script, [Touch::Undo]);
    assert_eq!(script.draft.script, "clear\n\"Hi\"");

    let program = "Serial.print(\"ab\");";
    let mut script = typed(program);
    touch(&mut script, [Touch::Click(0), Touch::Push(1)]);
    assert_eq!(script.draft.script, program);
}

#[test]
fn a_backpacks_last_cell_neither_shortens_a_gauge_nor_makes_it_store_anything() {
    let text = "model Adafruit-16x2\nvalue a 0..9 = 1\nclear\ngauge a 10 2 6";
    let mut script = typed(text);
    add(&mut script, 25, Edit::Touch(Touch::Push(1)));
    type_at(&mut script, 31, "x");
    assert!(script.drawing.error().unwrap().contains("`scroll off`"));
    assert_eq!(script.draft.script, text);

    let mut script = typed(&format!("{text}\nscroll off"));
    type_at(&mut script, 31, "x");
    assert!(played(&script).text()[1].ends_with('x'));
}

#[test]
fn a_click_holds_a_screen_that_would_give_way_to_the_next() {
    for (wait, is_held) in [("wait 1s\nshow a", true), ("", false)] {
        let mut script = typed(&format!("screen a\nclear\n{wait}\nend\nshow a"));
        let requests = draw(&mut script, Edit::Touch(Touch::Click(0)));
        let paused = Effect::SetPlayback(Playback::default()).into();
        assert_eq!(requests.contains(&paused), is_held);
    }
}

#[test]
fn each_of_two_glyphs_that_touch_can_be_painted() {
    let mut script = typed("clear");
    for cell in [0, 1] {
        add(&mut script, cell, Edit::Add(Choice::OwnGlyph));
    }
    for x in [0, 1] {
        add(&mut script, x, Edit::Paint(Stroke { x, y: 0, is_lit: true, continues: false }));
    }
    assert_eq!([7, 6].map(|slot| played(&script).glyph(slot)[0]), [0x10, 0x08]);
}
