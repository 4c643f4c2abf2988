//! The Inspector tab.

use std::{rc::Rc, time::Duration};

use perigee_browser::clock;
use perigee_emulator::Row;
use perigee_protocol::{Hex, Model};
use perigee_script::{assist, describe};
use yew::prelude::*;

use super::{
    Action, Inspector, VISIBLE_ROWS,
    rows::{Rows, bytes_of},
};
use crate::{
    request::{Request, use_ask},
    ui::{NumberField, Sends, Shared, fact, prose},
};

const FRAME: Duration = Duration::from_millis(30);

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) inspector: Shared<Inspector>,
    /// Where the steps come from, in words.
    pub(crate) source: String,
    /// The line of each step, if they have any.
    pub(crate) lines: Rc<[usize]>,
    pub(crate) children: Html,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Panel(Props { inspector, source, lines, children, act }: &Props) -> Html {
    let Inspector { selected, first, playing, pointed, .. } = **inspector;
    let ask = use_ask();
    use_effect_with((playing, selected, act.clone()), |(playing, _, act)| {
        let started = clock::now();
        let act = act.clone();
        let timer = playing.map(|_| {
            clock::after(FRAME, move || act.emit(Action::Advance(clock::now() - started)))
        });
        move || drop(timer)
    });
    let Some(timeline) = inspector.timeline().filter(|timeline| !timeline.is_empty()) else {
        return html! {
            <div class="sheets">
                <p>{ "Nothing to inspect yet. Write a script, or paste or drop the bytes that your program sends." }</p>
                <p class="note">{ source }{ "." }</p>
                { children.clone() }
            </div>
        };
    };
    let count = timeline.len();
    let warned = timeline.warned_rows().len();
    let model = timeline.model();
    html! {
        <div class="sheets">
            <div class="row">
                <button disabled={selected == 0} onclick={act.click(Action::Select(0))}>{ "First" }</button>
                <button disabled={selected == 0} onclick={act.click(Action::MoveSelection(-1))}>{ "Back" }</button>
                <button disabled={selected + 1 == count} onclick={act.click(Action::MoveSelection(1))}>{ "Step" }</button>
                <button onclick={act.click(if playing.is_some() { Action::Pause } else { Action::Play })}>
                    { if playing.is_some() { "Pause" } else { "Play at line speed" } }
                </button>
                <button disabled={warned == 0} onclick={act.click(Action::SelectNextWarning)}>{ format!("Next warning ({warned})") }</button>
            </div>
            <div class="scrubber">
                <NumberField label="Position" kind="range" value={selected as u32 + 1} range={1..=count as u32}
                    on_change={act.reform(|row: u32| Action::Select(row as usize - 1))} />
                <span>{ format!("{} of {count}", selected + 1) }</span>
            </div>
            <Rows rows={Vec::from_iter(timeline.rows(first..first + VISIBLE_ROWS))} {model} {first} {selected} {pointed} {count} {act} />
            { for timeline.rows(selected..selected + 1).map(|row| detail(&row, model, lines.get(row.origin).copied(), &ask)) }
            <p class="note">{ source }{ "." }</p>
            { children.clone() }
        </div>
    }
}

fn detail(row: &Row, model: &'static Model, line: Option<usize>, ask: &Callback<Request>) -> Html {
    let meaning = describe(&row.step, model);
    let summary =
        assist::hint(&meaning, model).map_or("Text for the display.", |hint| hint.summary);
    let hex = |term, bytes: &[u8]| {
        (!bytes.is_empty()).then(|| fact(term, html! { <code>{ Hex(bytes).to_string() }</code> }))
    };
    html! {
        <div class="card">
            <dl>
                { fact("Meaning", html! { <><code>{ &meaning }</code>{ " " }{ prose(summary) }</> }) }
                { line.map(|line| fact("From", html! {
                    <button class="place" onclick={ask.click(Request::GoToLine(line))}>{ format!("Line {line}") }</button>
                })) }
                { hex("Bytes", bytes_of(row)) }
                { hex("Reply", &row.reply) }
            </dl>
            { for row.warnings.iter().map(|it| html! { <p class="problem warning">{ prose(&format!("{it}.")) }</p> }) }
        </div>
    }
}
