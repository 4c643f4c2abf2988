use super::*;
use crate::script::placing::Indicator;

const TANK: &str = "value level 0..100 = 58\nclear\nf\"Tank {level}%\"\ngauge level 1 2 10";

fn set(script: &mut Script, name: &str, text: &str) -> Requests {
    act(script, Action::SetValue { name: name.into(), text: text.into() })
}

fn retype(script: &mut Script, text: &str) {
    act(script, Action::Type { text: text.into(), caret: 0 });
}

fn click(script: &mut Script, cell: usize, screen: Option<usize>) {
    let shown = Shown::of(&played(script), screen);
    act(script, Action::Touch(Touch::Click(cell), shown));
}

#[test]
fn a_setting_lasts_while_its_value_is_declared_alike() {
    let mut script = typed(TANK);
    assert_eq!(set(&mut script, "level", "7"), [Request::ShowValues]);
    retype(&mut script, &TANK.replace("clear", "cle"));
    retype(&mut script, &TANK.replace("Tank", "Vat"));
    assert_eq!(top_row(&script), "Vat   7%");

    assert_eq!(set(&mut script, "level", "7x"), []);
    assert!(script.trial.refusal.is_some());
    assert_eq!(top_row(&script), "Vat   7%");

    retype(&mut script, &TANK.replace("58", "60"));
    assert_eq!(top_row(&script), "Tank  60%");
    set(&mut script, "level", "");
    assert_eq!(top_row(&script), "Tank  --%");
    act(&mut script, Action::ResetValues);
    assert_eq!(top_row(&script), "Tank  60%");
}

#[test]
fn a_figures_line_has_its_bytes_its_cells_and_its_slots() {
    let mut script = typed(TANK);
    assert_eq!(script.analysis.sent_by(3..4), [b"Tank  58%"]);
    assert!(script.analysis.sent_by(4..5)[0].starts_with(&[0xFE, 0x4E]));
    click(&mut script, 6, None);
    assert_eq!(script.marks(&Shown::of(&played(&script), None)).cells, Vec::from_iter(0..9));
    let holders = Vec::from_iter(script.analysis.slots.iter().flatten().map(|it| it.words()));
    assert_eq!(holders, ["`gauge` on line 4"; 5]);
}

#[test]
fn a_field_and_a_gauge_go_on_the_chosen_cell_and_declare_a_value_once() {
    let mut script = typed("# Mine\nclear\ngoto 9 2\n\"|\"");
    click(&mut script, 19, None);
    act(&mut script, Action::Place(Indicator::Field));
    click(&mut script, 20, None);
    act(&mut script, Action::Place(Indicator::Gauge));
    assert_eq!(
        script.draft.script,
        "# Mine\nvalue level 0..100 = 58\nclear\ngoto 9 2\n\"|\"\ngoto 18 1\nf\"{level:3}\"\ngauge level 1 2 8"
    );
    // The field's first cell is blank until the level reaches 100.
    click(&mut script, 0, None);
    act(&mut script, Action::Place(Indicator::Gauge));
    assert!(script.draft.script.ends_with("gauge level 1 1 17"));
}

#[test]
fn a_value_for_a_screen_is_declared_outside_it_and_the_screen_stays_shown() {
    let mut script = typed("screen a\n  clear\nend\nshow a");
    click(&mut script, 0, Some(0));
    let requests = act(&mut script, Action::Place(Indicator::Field));
    assert_eq!(requests.last(), Some(&crate::request::Effect::SkipToEnd(Some(1)).into()));
    click(&mut script, 4, Some(1));
    act(&mut script, Action::Draw(Figure::Icon([21; 8])));
    assert!(script.draft.script.starts_with(
        "value level 0..100 = 58\nscreen a\n  clear\n  goto 1 1\n  f\"{level:3}\"\n  glyph 7"
    ));
}

#[test]
fn a_field_and_a_gauge_fit_both_ends_of_every_model() {
    for model in Model::all() {
        for text in [
            "",
            "# Only this",
            "value name = \"A name that no row has the room for, however wide\"",
        ] {
            for cell in [0, model.cells() - 2] {
                let mut script = typed(text);
                act(&mut script, Action::ChooseModel(model));
                click(&mut script, cell, None);
                act(&mut script, Action::Place(Indicator::Field));
                act(&mut script, Action::ChooseValue(1));
                act(&mut script, Action::Place(Indicator::Gauge));
                assert_eq!(script.drawing.error, None, "{model}: {text}");
                assert_eq!(script.steps().iter().filter_map(Step::figure).count(), 2);
                assert_eq!(script.analysis.warnings, [], "{model}: {}", script.draft.script);
            }
        }
    }
}

#[test]
fn what_would_spoil_a_value_or_lacks_glyphs_is_not_drawn() {
    let bars = "clear\ninit hbars\nhbar 1 1 right 9";
    for (text, cell, action) in [
        (bars, 20, Action::Place(Indicator::Gauge)),
        (TANK, 40, Action::Draw(Figure::Bar)),
        ("value a 0..9 = 1\nclear\ngoto 19 1\nf\"{a}\"", 0, Action::Draw(Figure::Bar)),
    ] {
        let mut script = typed(text);
        click(&mut script, cell, None);
        act(&mut script, action);
        assert!(script.drawing.error.is_some(), "{text}");
        assert_eq!(script.draft.script, text);
    }
}
