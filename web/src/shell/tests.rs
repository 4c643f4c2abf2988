use std::{cell::RefCell, rc::Rc};

use perigee_browser::operator::News;
use perigee_emulator::Display;
use perigee_flasher::{Connection, Decision, SimulatedPort};
use perigee_protocol::Model;
use perigee_script::link::Link;

use super::*;
use crate::{
    connection,
    place::Place,
    request::{Effect, Purpose, Request},
    script,
    storage::tests::Table,
    tools,
};

const MINE: &str = "clear\n\"Mine\"";

fn typing(text: &str) -> Action {
    Action::Script(script::Action::Type { text: text.into(), caret: 0 })
}

fn typed(text: &str, table: &Rc<Table>) -> Workbench {
    let mut workbench = Workbench::restored(table.clone());
    workbench.apply(typing(text));
    workbench
}

fn connect(workbench: &mut Workbench, name: &str) {
    let port = SimulatedPort::new(Display::new(Model::named(name).unwrap()));
    let mut connection = Connection::default();
    pollster::block_on(connection.open(port, Box::new(Rc::new(RefCell::new(None))), &()));
    workbench.apply(Action::Connection(connection::Action::Hear(News::MovedOn(
        connection.course().clone().into(),
    ))));
}

fn text(workbench: &Workbench) -> &str {
    &workbench.script.draft().script
}

#[test]
fn a_compiled_sketch_covers_the_script_and_takes_the_keys_until_a_link_is_opened() {
    let mut workbench = typed(MINE, &Rc::default());
    let contents = Ok(b":00000001FF".to_vec());
    workbench.apply(Action::Open { name: "a.hex".into(), contents, purpose: Purpose::Any });
    let news = r#"{ "type": "news", "answersLoad": true }"#;
    workbench.apply(Action::Firmware(crate::firmware::Action::Hear(news.into())));
    assert_eq!((workbench.scene(), text(&workbench)), (Scene::Firmware, MINE));

    let press = Effect::Press(perigee_protocol::Key { row: 1, column: 1 });
    let effects = workbench.apply(Action::Ask(press.into()));
    assert!(matches!(&effects[..], [Effect::OrderBoard(order)] if order.contains("isDown")));

    assert!(workbench.apply(Action::Visit("v=1&script=home".into())).contains(&Effect::StopBoard));
    assert_eq!((workbench.scene(), text(&workbench)), (Scene::Simulator, "home"));
}

#[test]
fn work_survives_a_reload_and_full_storage_is_said_and_guards_leaving() {
    let table = Rc::new(Table::default());
    let mut workbench = typed(MINE, &table);
    assert_eq!((text(&Workbench::restored(table.clone())), workbench.must_stay()), (MINE, false));
    table.is_full.set(true);
    workbench.apply(typing("home"));
    assert!(
        workbench.must_stay()
            && matches!(workbench.banners.first(), Some(Banner::Storage(it)) if it.contains("is full"))
    );
}

#[test]
fn a_link_touches_no_port_and_leaves_a_way_back_and_a_broken_one_changes_nothing() {
    let mut workbench = typed(MINE, &Rc::default());
    let link = Link::new(Model::named("LK202-25").unwrap(), "\"Theirs\"".into()).to_string();
    workbench.apply(Action::Visit("/configure/keys".into()));
    assert_eq!(workbench.apply(Action::Visit(link.clone())), [Effect::Run]);
    assert_eq!((text(&workbench), workbench.place), ("\"Theirs\"", Place::Script));
    workbench.apply(Action::Undo(workbench.toast.clone().unwrap().undo.unwrap()));
    workbench.apply(Action::Visit(link[..link.len() - 4].into()));
    assert_eq!(text(&workbench), MINE);
}

#[test]
fn while_connected_the_model_is_the_displays() {
    let mut workbench = typed(MINE, &Rc::default());
    connect(&mut workbench, "LK162-12");
    workbench.apply(Action::Ask(Request::ChooseModel(Model::DEFAULT)));
    assert_eq!(
        (workbench.script.model().name, workbench.configure.target().model.name),
        ("LK162-12", "LK162-12")
    );
}

#[test]
fn typing_reaches_a_display_only_when_asked_and_opening_never_does() {
    let mut workbench = typed(MINE, &Rc::default());
    connect(&mut workbench, "LK204-7T-1U");
    let shows = |effects: Vec<Effect>| {
        effects.iter().any(|it| matches!(it, Effect::Show(steps) if !steps.is_empty()))
    };
    assert!(!shows(workbench.apply(typing("home"))));
    workbench.apply(Action::Tools(tools::Action::FollowScript(true)));
    assert!(shows(workbench.apply(typing("clear"))));
    assert!(!shows(workbench.apply(Action::Script(script::Action::OpenExample(0)))));
}

#[test]
fn a_slider_reaches_a_display_only_while_that_has_been_sent_this_script() {
    const TANK: &str = "value level 0..100 = 58\nf\"{level}\"";
    let mut workbench = typed(TANK, &Rc::default());
    connect(&mut workbench, "LK204-7T-1U");
    let slide = |workbench: &mut Workbench| {
        let set = script::Action::SetValue { name: "level".into(), text: "7".into() };
        workbench.apply(Action::Script(set))
    };
    assert_eq!(slide(&mut workbench), [Effect::ShowValues]);
    let send = Decision::Send(workbench.script.steps().to_vec());
    assert_eq!(workbench.apply(Action::Ask(Request::Decide(send)))[0], Effect::SendValues);
    assert_eq!(slide(&mut workbench), [Effect::ShowValues, Effect::SendValues]);
    let link = Link::new(Model::DEFAULT, TANK.into());
    assert!(!workbench.apply(Action::Visit(link.to_string())).contains(&Effect::SendValues));
    assert_eq!(slide(&mut workbench), [Effect::ShowValues]);
}

#[test]
fn a_profile_goes_to_configure_wherever_it_is_dropped_and_tells_the_search_its_rate() {
    let mut workbench = typed(MINE, &Rc::default());
    let contents =
        Ok(br#"{ "format": "perigee-profile/1", "model": "LK162-12", "baud": 9600 }"#.into());
    workbench.apply(Action::Open { name: "p".into(), contents, purpose: Purpose::Any });
    assert_eq!(
        (workbench.place.tab(), workbench.script.model().name, text(&workbench)),
        ("Configure", "LK162-12", MINE)
    );
    let rates = Effect::Decide(Decision::ExpectRates(vec![19_200, 9600]));
    let model = Effect::Decide(Decision::ExpectModel(workbench.script.model()));
    assert_eq!(workbench.apply(Action::Ask(Request::Connect)), [rates, model, Effect::ChoosePort]);
}

#[test]
fn neither_tab_loses_its_work_whichever_is_stored() {
    for (choice, stored, earlier) in [
        (Action::LoadOtherTabsWork, "\"Second\"", MINE),
        (Action::StoreOwnWork, MINE, "\"Second\""),
    ] {
        let table = Rc::new(Table::default());
        let mut first = typed("", &table);
        typed("\"Second\"", &table);
        first.apply(Action::HearOtherTab("perigee/1/script".into()));
        first.apply(typing(MINE));
        assert_eq!(
            (text(&Workbench::restored(table.clone())), first.banners.first()),
            ("\"Second\"", Some(&Banner::Conflict))
        );
        first.apply(choice);
        let reloaded = Workbench::restored(table);
        assert_eq!((text(&reloaded), &*reloaded.script.earlier()[0].script), (stored, earlier));
    }
}
