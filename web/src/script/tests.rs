mod drawing;
mod menu;
mod values;

use perigee_emulator::Player;
use perigee_protocol::Id;
use perigee_script::input::Radix;

use super::{examples::EXAMPLES, history::Direction, lines::LineEdit, *};
use crate::{
    module::{
        Touch,
        editor::{Choice, Edit},
    },
    place::Place,
    request::{Request, Toast, Undo},
};

const MINE: &str = "clear\n\"Mine\"";

fn typed(text: &str) -> Script {
    let mut script = Script::new(welcome(), Earlier::default(), Memories::default());
    act(&mut script, Action::Type { text: text.into(), caret: text.len() });
    script
}

fn act(script: &mut Script, action: Action) -> Requests {
    let mut requests = Requests::new();
    script.reduce(action, &mut requests);
    requests
}

fn played(script: &Script) -> Display {
    let mut display = script.powered_up();
    Player::new(script.steps_with_values()).finish(&mut display);
    display
}

fn top_row(script: &Script) -> String {
    played(script).text()[0].trim_end().into()
}

fn model(name: &str) -> &'static Model {
    Model::named(name).unwrap()
}

#[test]
fn a_half_typed_line_leaves_the_last_run_but_another_models_is_dropped() {
    let mut script = typed(MINE);
    assert_eq!(act(&mut script, Action::Type { text: "goto 18".into(), caret: 7 }), []);
    assert_eq!((top_row(&script), script.errors().len()), ("Mine".into(), 1));
    assert!(act(&mut script, Action::ChooseModel(model("LK162-12"))).contains(&Request::Run));
    assert!(script.steps().is_empty());
}

#[test]
fn a_refused_program_shows_its_sure_part_and_shares_none_of_it() {
    let mut script = typed(MINE);
    let whole = script.steps().clone();
    let text = r#"Serial.print("\376XT="); Serial.print(analogRead(0)); Serial.print("C");"#;
    let requests = act(&mut script, Action::Type { text: text.into(), caret: 0 });
    assert!(script.is_part() && requests.contains(&Request::Run));
    assert_eq!(top_row(&script), "T=");
    assert!(script.errors()[0].message.contains("`.hex`"));
    assert_eq!(script.shareable(None).steps, whole);

    act(&mut script, Action::Type { text: "goto 18".into(), caret: 7 });
    assert!(!script.is_part());
    assert_eq!(top_row(&script), "Mine");
}

#[test]
fn text_on_the_startup_screen_draws_a_note_until_it_is_cleared_or_covered() {
    let covering = format!("\"{}\"", "x".repeat(79));
    for (text, has_note) in [("\"Hi\"", true), (MINE, false), ("home", false), (&covering, false)] {
        assert_eq!(typed(text).analysis.startup_note.is_some(), has_note, "{text}");
    }
}

#[test]
fn every_example_runs_without_an_error_or_an_unmeant_warning() {
    for model in ["LK204-7T-1U", "LCD0821", "Adafruit-16x2"].map(model) {
        for (index, example) in EXAMPLES.iter().enumerate() {
            let mut script = typed("");
            act(&mut script, Action::ChooseModel(model));
            act(&mut script, Action::OpenExample(index));
            assert_eq!(script.errors(), [], "{}", example.title);
            assert_eq!(
                script.analysis.warnings.is_empty(),
                example.title != "Common mistakes",
                "{}",
                example.title
            );
        }
    }
}

#[test]
fn the_examples_with_values_fit_every_model() {
    for model in Model::all() {
        for title in ["Clock with large digits", "Server dashboard", "Tank with a gauge"] {
            let mut script = typed("");
            act(&mut script, Action::ChooseModel(model));
            let index = EXAMPLES.iter().position(|it| it.title == title).unwrap();
            act(&mut script, Action::OpenExample(index));
            assert_eq!(script.model(), model);
            assert_eq!(script.errors(), [], "{title} on {model}");
            assert_eq!(script.analysis.warnings, [], "{title} on {model}");

            // Each screen in turn. Text that runs past the end of a row would split its figure.
            let mut display = script.powered_up();
            let mut player = Player::new(script.steps().clone());
            for _ in 0..3 {
                player.advance(&mut display, std::time::Duration::from_secs(7));
                assert_eq!(display.warnings().items(), [], "{title} on {model}");
                let columns = usize::from(model.columns);
                for cell in (columns..model.cells()).step_by(columns) {
                    let line = |cell| Some(script.analysis.lines[display.author_of(cell)?]);
                    let is_text = |line: usize| {
                        script.draft.script.lines().nth(line - 1).unwrap().trim().starts_with("f\"")
                    };
                    let runs_over = line(cell).is_some_and(is_text) && line(cell) == line(cell - 1);
                    assert!(!runs_over, "{title} on {model}");
                }
            }
        }
    }
}

#[test]
fn the_welcome_follows_the_choice_of_any_model() {
    let mut script = Script::new(welcome(), Earlier::default(), Memories::default());
    for model in Model::all() {
        act(&mut script, Action::ChooseModel(model));
        assert_eq!(script.errors(), [], "{model}");
        assert!(
            script.analysis.warnings.is_empty() && top_row(&script).starts_with("Hello"),
            "{model}"
        );
    }
}

#[test]
fn only_a_persons_own_script_is_set_aside() {
    let mut script = typed(MINE);
    let requests =
        act(&mut script, Action::OpenLink(Link::new(model("LK202-25"), "\"Theirs\"".into())));
    assert!(matches!(&requests[0], Request::Tell(Toast { undo: Some(Undo::Script), .. })));
    act(&mut script, Action::OpenExample(0));
    act(&mut script, Action::OpenEarlier(0));
    assert_eq!(
        (&*script.draft.script, script.model(), script.earlier.len()),
        (MINE, Model::DEFAULT, 1)
    );
}

#[test]
fn doubtful_numbers_are_asked_about_and_can_be_rewritten() {
    let mut script = typed("12 72 73");
    assert!(script.errors()[0].ambiguous);
    act(&mut script, Action::ChooseRadix(Radix::Decimal));
    act(&mut script, Action::RewriteAsScript);
    assert_eq!((&*script.draft.script, &*script.earlier[0].script), ("\"\\x0CHI\"\n", "12 72 73"));
}

#[test]
fn files_open_however_they_were_saved_and_long_ones_go_to_the_inspector() {
    let mut script = typed(MINE);
    let mut open =
        |bytes: &[u8]| act(&mut script, Action::OpenFile { name: "f".into(), bytes: bytes.into() });
    assert!(open(&b"\xFEX!".repeat(10_000)).contains(&Request::Go(Place::Inspector)));
    open(b"clear\r\n\"Gr\xF6sse\"");
    assert_eq!(top_row(&script), "Grösse");
    assert!(script.notice.unwrap().contains("Windows-1252"));
}

#[test]
fn forms_characters_and_probes_are_inserted_where_they_belong() {
    let mut script = typed("clear");
    for action in [
        Action::OpenForm(form::Entry::Command(Id::Goto)),
        Action::FillForm { parameter: 0, value: "7".into() },
        Action::SubmitForm,
        Action::InsertCode(4),
        Action::InsertCode(0xDE),
        Action::SetProbe { number: 1, sixteenths_celsius: Some(16) },
        Action::SetProbe { number: 1, sixteenths_celsius: Some(488) },
    ] {
        act(&mut script, action);
    }
    assert_eq!(script.draft.script, "probe 1 30.5\nclear\ngoto 7 1\n\"④Ω\"");
}

#[test]
fn each_model_keeps_its_own_memory_and_erasing_can_be_undone() {
    let mut script = typed("home");
    let kept = crate::module::after("save startup \"Kept\"", Model::DEFAULT).memory().clone();
    act(&mut script, Action::KeepMemory(kept.into()));
    for (action, is_kept) in [
        (Action::ChooseModel(model("LCD2041")), false),
        (Action::ChooseModel(Model::DEFAULT), true),
        (Action::EraseMemory, false),
        (Action::RestoreMemory, true),
    ] {
        act(&mut script, action);
        assert_eq!(top_row(&script) == "Kept", is_kept);
    }
}

fn shown(script: &Script) -> Shown {
    let mut display = script.powered_up();
    let mut player = perigee_emulator::Player::new(script.steps().clone());
    player.finish(&mut display);
    Shown::of(&display, player.screen())
}

fn touch(script: &mut Script, touches: impl IntoIterator<Item = Touch>) {
    for touch in touches {
        draw(script, Edit::Touch(touch));
    }
}

fn draw(script: &mut Script, edit: Edit) -> Requests {
    act(script, Action::Draw(edit, shown(script)))
}

#[test]
fn a_line_lights_its_cells_and_a_cell_leads_to_its_line_in_a_program_too() {
    for text in
        ["clear\n\"ab\"\n\"cd\"", "Serial.write(12);\nSerial.print(\"ab\");\nSerial.print(\"cd\");"]
    {
        let mut script = typed(text);
        assert_eq!(
            (script.marks(&shown(&script)).cells, script.analysis.sent_by(3..4)),
            (vec![2, 3], vec![b"cd".to_vec()])
        );
        touch(&mut script, [Touch::Click(2), Touch::Move(-1)]);
        assert_eq!((script.caret_line(), script.marks(&shown(&script)).cells), (2, vec![0, 1]));
    }
}

#[test]
fn every_change_is_one_step_of_undo() {
    let mut script = typed("clear");
    let mut seen = vec![script.draft.clone()];
    let word =
        ["clear ", "clear #"].map(|text| Action::Type { text: text.into(), caret: text.len() });
    for actions in [
        word.to_vec(),
        vec![Action::InsertLines("home".into())],
        vec![Action::EditLines(LineEdit::MoveUp, 9..9)],
        vec![Action::Draw(Edit::Add(Choice::Bar), Shown::default())],
        vec![Action::OpenLink(Link::new(model("LK202-25"), "back".into()))],
    ] {
        for action in actions {
            act(&mut script, action);
        }
        seen.push(script.draft.clone());
    }
    for (direction, versions) in [
        (Direction::Back, Vec::from_iter(seen.iter().rev())),
        (Direction::Forward, Vec::from_iter(&seen)),
    ] {
        for expected in &versions[1..] {
            act(&mut script, Action::Travel(direction));
            assert_eq!(script.draft, **expected);
        }
    }
}

#[test]
fn lines_are_commented_and_moved_with_their_selection() {
    for (edit, text, selection, expected) in [
        (LineEdit::ToggleComment, "a\n  b\n\nc", 1..7, ("# a\n  # b\n\nc", 3..11)),
        (LineEdit::ToggleComment, "x\n# a\n#b", 2..8, ("x\na\nb", 2..5)),
        (LineEdit::MoveDown, "a\nbb\nc", 0..1, ("bb\na\nc", 3..4)),
        (LineEdit::MoveUp, "a\nb", 0..0, ("a\nb", 0..0)),
    ] {
        let (edited, selection) = edit.apply(text, selection);
        assert_eq!((&*edited, selection), expected);
    }
}

#[test]
fn problems_are_gone_round_and_an_obvious_fix_cures_its_warning() {
    let mut script = typed("clear\n  hbar 1 1 right 9\nhome\nhex FE 89\n");
    for line in [2, 4, 2] {
        act(&mut script, Action::GoToProblem(Direction::Forward));
        assert_eq!(script.caret_line(), line);
    }
    let missing = script.analysis.warnings[0].missing.clone().unwrap();
    act(&mut script, Action::InsertBefore { line: 2, missing });
    assert!(
        script.draft.script.contains("\n  init hbars\n  hbar")
            && script.analysis.warnings.len() == 1
    );
}

#[test]
fn a_model_line_chooses_the_model_when_it_is_typed_and_only_then() {
    let mut script = typed("model LK202-25");
    assert_eq!(script.model().name, "LK202-25");
    act(&mut script, Action::ChooseModel(model("LK162-12")));
    act(&mut script, Action::Type { text: "model LK202-25\nclear".into(), caret: 0 });
    assert_eq!(script.model().name, "LK162-12");
}
