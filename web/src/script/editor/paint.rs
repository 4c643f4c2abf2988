//! The highlighting behind the text area, and each line's bytes beside it. Only the lines in view
//! are painted, so a long script costs no more than a short one.

use std::ops::Range;

use perigee_protocol::Hex;
use perigee_script::{
    Error,
    assist::{self, Highlight},
    input,
};
use yew::prelude::*;

use super::MAX_ASSISTED_LINE;
use crate::{
    script::{Action, Script},
    ui::Sends,
};

/// Paints the lines that have these numbers, which count from 1.
pub(super) fn view(script: &Script, numbers: Range<usize>, act: &Callback<Action>) -> Html {
    let text = &script.draft.script;
    let lit = script.lit_line();
    let is_script = input::is_script(text);
    let lines = text.split('\n').skip(numbers.start - 1);
    let sent_by_each = script.analysis.sent_by(numbers.clone());

    let mut painted = Vec::new();
    for ((number, line), sent) in numbers.zip(lines).zip(sent_by_each) {
        let error = script.told_errors().find(|error| error.line == number);
        let is_warned = script.analysis.warnings.iter().any(|it| it.line == Some(number));
        let trouble = if error.is_some() { Some("wrong") } else { is_warned.then_some("doubtful") };
        let is_highlighted = is_script && line.len() < MAX_ASSISTED_LINE;
        let words = if is_highlighted { highlighted(line) } else { line.into() };
        let bytes =
            if script.knows_bytes_of(number) { Hex(&sent).to_string() } else { String::new() };
        painted.push(html! {
            <div class={classes!("line", trouble, (number == lit).then_some("lit"))} data-number={number.to_string()}>
                <span class="words">{ words }{ for error.map(|error| underline(line, error)) }</span>
                <span class="sent" title={bytes.clone()} onclick={act.click(Action::GoToLine(number))}>{ bytes }</span>
            </div>
        });
    }
    html! { <div class="paint" aria-hidden="true"><div>{ for painted }</div></div> }
}

fn highlighted(line: &str) -> Html {
    let mut pieces = Vec::new();
    let mut painted_to = 0;
    for (range, kind) in assist::highlight(line) {
        let class = match kind {
            Highlight::Command => "command",
            Highlight::Keyword => "keyword",
            Highlight::Argument => "argument",
            Highlight::Text => "quoted",
            Highlight::Comment => "comment",
        };
        pieces.push(line[painted_to..range.start].into());
        pieces.push(html! { <span {class}>{ &line[range.clone()] }</span> });
        painted_to = range.end;
    }
    pieces.push(line[painted_to..].into());
    Html::from_iter(pieces)
}

/// The line again, unseen, so that the underline falls under the same characters.
fn underline(line: &str, error: &Error) -> Html {
    // A fault can lie past the end of the line, where something is missing.
    let characters = || line.chars().chain(std::iter::repeat('\u{A0}'));
    let before: String = characters().take(error.column - 1).collect();
    let at_fault: String = characters().skip(error.column - 1).take(error.length).collect();
    html! { <span class="underline">{ before }<u>{ at_fault }</u></span> }
}
