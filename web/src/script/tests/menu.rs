use perigee_protocol::Key;

use super::*;
use crate::script::{
    form::Entry,
    menu::{Action as Build, Destination, Press},
};

fn build(script: &mut Script, action: Build) -> String {
    act(script, Action::Menu(action));
    script.draft.script.clone()
}

fn insert(script: &mut Script, entry: Entry, values: &[&str]) {
    act(script, Action::OpenForm(entry));
    for (parameter, &value) in values.iter().enumerate() {
        act(script, Action::FillForm { parameter, value: value.into() });
    }
    act(script, Action::SubmitForm);
}

#[test]
fn a_key_leads_to_a_new_screen_and_the_script_becomes_the_first() {
    let mut script = typed("# Mine\n\"A\"\nvalue v = 'x'\nf'{v}'\npress 1 1\n\n");
    let press = Press { key: Key { row: 3, column: 2 }, code: b'H', screen: None };
    build(&mut script, Build::Press(press));
    assert_eq!(
        build(&mut script, Build::Lead { from: 0, code: b'H', to: Destination::NewScreen }),
        "# Mine\nvalue v = 'x'\nscreen main\n  clear\n  \"A\"\n  f'{v}'\n  on key \"H\" show screen2  # Down key\nend\n\n\
         screen screen2\n  clear\nend\n\nshow main\npress 1 1\n"
    );
    assert_eq!(script.outline().unwrap().screen_at(script.caret_line()), Some(1));
    act(&mut script, Action::Travel(Direction::Back));
    assert!(script.draft.script.starts_with("# Mine\n\"A\""));
}

#[test]
fn a_screen_is_renamed_and_deleted_wherever_it_is_named() {
    const MENU: &str = "screen a # first\n  on key '#' show b # on\nend\n\nscreen b\n  on key 'B' show a\nend\n\nshow b\n";
    let mut script = typed(MENU);
    assert_eq!(build(&mut script, Build::Rename(1, "a".into())), MENU);
    assert_eq!(
        build(&mut script, Build::Rename(1, " my pump".into())),
        MENU.replace(" b", " my-pump")
    );
    let nowhere = Build::Lead { from: 1, code: b'B', to: Destination::Nowhere };
    assert!(!build(&mut script, nowhere).contains("'B'"));
    assert_eq!(build(&mut script, Build::Remove(1)), "screen a # first\nend\n\nshow a\n");
    assert_eq!(build(&mut script, Build::Remove(0)), "screen a # first\nend\n\nshow a\n");
}

#[test]
fn an_example_is_given_a_screen_or_left_as_it_is() {
    for example in EXAMPLES {
        let text = example.script_on(Model::DEFAULT);
        let mut script = typed(&text);
        // No screen may hold an unfinished command, I2C, or a key press.
        let is_refused = example.title == "Common mistakes"
            || text.contains("i2c-write")
            || text.contains("\npress");
        assert_eq!(build(&mut script, Build::Add) == text, is_refused, "{}", example.title);
        assert_eq!(script.errors, []);
    }
}

#[test]
fn the_commands_menu_writes_screens_keys_waits_and_values() {
    let mut script = typed(MINE);
    insert(&mut script, Entry::Show, &[]);
    assert!(script.form.is_some() && script.draft.script == MINE);
    insert(&mut script, Entry::Screen, &["pump"]);
    insert(&mut script, Entry::Wait, &[]);
    insert(&mut script, Entry::Show, &[]);
    insert(&mut script, Entry::OnKey, &["main", "Up key", "pump"]);
    insert(&mut script, Entry::Value, &["who", "", "Say \"hi\""]);
    assert_eq!(
        script.draft.script,
        "value who = \"Say \\\"hi\\\"\"\nscreen main\n  clear\n  \"Mine\"\n  on key \"B\" show pump  # Up key\nend\n\n\
         screen pump\n  clear\n  wait 2s\n  show main\nend\n\nshow main\n"
    );
}

#[test]
fn the_first_screen_keeps_the_order_of_the_steps_and_stores_nothing_again() {
    let mut script = typed("save contrast 9\nclear\n'A'\npress 1 1\nwait 100ms\nrelease 1 1");
    assert_eq!(
        build(&mut script, Build::Add),
        "save contrast 9\nscreen main\n  clear\n  'A'\nend\n\nscreen screen2\n  clear\nend\n\n\
         show main\npress 1 1\nwait 100ms\nrelease 1 1\n"
    );
    let interrupted = "'A'\npower-cycle\n'B'";
    assert_eq!(build(&mut typed(interrupted), Build::Add), interrupted);
}

#[test]
fn a_line_that_leads_elsewhere_keeps_its_comment() {
    let mut script =
        typed("screen a\n\ton key 65 show a # up\nend\nscreen b\nend\nshow b # first\n");
    let lead = Build::Lead { from: 0, code: 65, to: Destination::Screen(1) };
    assert!(build(&mut script, lead).contains("\ton key 65 show b # up"));
    assert_eq!(build(&mut script, Build::Remove(1)), "screen a\nend\nshow a # first\n");
}

#[test]
fn a_wait_and_a_show_go_at_the_end_of_the_chosen_screen() {
    let mut script = typed(MINE);
    build(&mut script, Build::Add);
    build(&mut script, Build::Show(0));
    insert(&mut script, Entry::Wait, &[]);
    insert(&mut script, Entry::Show, &[]);
    assert!(script.draft.script.contains("\"Mine\"\n  wait 2s\n  show screen2\nend"));
}
