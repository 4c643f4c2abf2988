use super::{examples::EXAMPLES, *};
use crate::shell::Place;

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

fn top_row(script: &Script) -> String {
    let mut display = script.powered_up();
    script.steps().iter().for_each(|step| display.apply(step));
    display.text()[0].trim_end().into()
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
fn every_example_runs_without_an_error_or_an_unmeant_warning() {
    for (index, example) in EXAMPLES.iter().enumerate() {
        let mut script = typed("");
        act(&mut script, Action::OpenExample(index));
        assert_eq!(script.errors(), [], "{}", example.title);
        assert_eq!(
            script.reading.warnings.is_empty(),
            example.title != "Common mistakes",
            "{}",
            example.title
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
        Action::OpenForm(Id::Goto),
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
