//! The Inspector tab.

mod rows;
mod state_table;

use perigee_emulator::Row;
use perigee_protocol::{Hex, Step};
use yew::prelude::*;

use super::{hardware, widgets::*};
use crate::state::State;
use rows::Rows;
pub(super) use state_table::settings;

pub(super) fn view(state: &State) -> Html {
    let inspector = &state.inspector;
    let Some(timeline) = inspector.timeline().filter(|timeline| !timeline.is_empty()) else {
        return group([
            note(if state.work.errors.is_empty() {
                "Nothing to inspect yet. Write a script, or paste or drop the bytes that your program sends."
            } else {
                "The script has errors for this model. Mend them on the Script tab first."
            }),
            hardware::heard(state),
        ]);
    };
    let (selected, count, playing) = (inspector.selected, timeline.len(), inspector.is_playing());
    let warned = timeline.warned_rows().len();
    let source = match &state.work.capture {
        Some(capture) => capture.description.clone(),
        None if state.work.errors.is_empty() => format!("The editor, read as {}", state.work.form),
        None => "The editor, as it last was without errors".into(),
    };
    let rows: Vec<Row> = timeline
        .rows(inspector.first..inspector.first + crate::state::inspector::VISIBLE_ROWS)
        .collect();
    group([
        row([
            button("First", selected > 0, |state| state.inspector.select(0)),
            button("Back", selected > 0, move |state| state.inspector.select(selected - 1)),
            button("Step", selected + 1 < count, move |state| state.inspector.select(selected + 1)),
            button(if playing { "Pause" } else { "Play at line speed" }, true, move |state| {
                if playing { state.inspector.pause() } else { state.inspector.play() }
            }),
            button(&format!("Next warning ({warned})"), warned > 0, |state| {
                state.inspector.select_next_warning()
            }),
        ]),
        block(
            "scrubber",
            vec![
                number(
                    "Position",
                    "range",
                    selected as i32 + 1,
                    (1, count as i32),
                    |state, row| state.inspector.select(row as usize - 1),
                ),
                span("", &format!("{} of {count}", selected + 1)),
            ],
        ),
        html! { <Rows {rows} model={state.model()} first={inspector.first} {selected} {count} /> },
        timeline.rows(selected..selected + 1).map(|row| detail(&row, state)).collect(),
        note(&format!("{source}.")),
        hardware::heard(state),
    ])
}

fn detail(row: &Row, state: &State) -> Html {
    let meaning = perigee_script::describe(&row.step, state.model());
    let summary = perigee_script::assist::hint(&meaning, state.model())
        .map_or("Text for the display.", |hint| hint.summary);
    let mut pairs = vec![("Meaning", group([code(&meaning), " ".into(), prose(summary)]))];
    pairs.extend(bytes(row).map(|bytes| ("Bytes", code(&Hex(bytes).to_string()))));
    pairs.extend((!row.reply.is_empty()).then(|| ("Reply", code(&Hex(&row.reply).to_string()))));
    let warnings =
        row.warnings.iter().map(|warning| text("problem warning", &format!("{warning}.")));
    block("card", [facts(pairs)].into_iter().chain(warnings).collect())
}

fn bytes(row: &Row) -> Option<&[u8]> {
    match &row.step {
        Step::Send(bytes) | Step::I2cWrite { bytes, .. } => Some(bytes),
        _ => None,
    }
}
