use super::*;

const TANK: &str = "value level 0..100 = 58\nclear\nf\"Tank {level}%\"\ngauge level 1 2 10";

fn set(script: &mut Script, name: &str, text: &str) -> Requests {
    act(script, Action::SetValue { name: name.into(), text: text.into() })
}

fn retype(script: &mut Script, text: &str) {
    act(script, Action::Type { text: text.into(), caret: 0 });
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
    touch(&mut script, [Touch::Click(6)]);
    assert_eq!(script.marks(&Shown::of(&played(&script), None)).cells, Vec::from_iter(0..9));
    let holders = Vec::from_iter(script.analysis.slots.iter().flatten().map(|it| it.words()));
    assert_eq!(holders, ["`gauge` on line 4"; 5]);
}
