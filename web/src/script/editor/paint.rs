//! The highlighting behind the text area, and each line's bytes beside it. Only the lines in view
//! are painted, so a long script costs no more than a short one.

use perigee_protocol::Hex;
use perigee_script::{
    Error,
    assist::{self, Highlight},
    input,
};
use yew::prelude::*;

use super::{MAX_ASSISTED_LINE, Props};
use crate::{script::Action, ui::Sends};

pub(super) fn view(Props { script, act, .. }: &Props, first_line: usize, count: usize) -> Html {
    let text = &script.draft.script;
    let lit = script.lit_line();
    let is_script = input::is_script(text);
    let sent = script.analysis.sent_by(first_line + 1..first_line + 1 + count);
    let lines = (1..).zip(text.split('\n')).skip(first_line).zip(sent).map(|((number, line), sent)| {
        let error = script.errors.iter().find(|error| error.line == number);
        let is_warned = script.analysis.warnings.iter().any(|it| it.line == Some(number));
        let state = if error.is_some() { Some("wrong") } else { is_warned.then_some("doubtful") };
        let bytes = if script.is_linked() { Hex(&sent).to_string() } else { String::new() };
        html! {
            <div class={classes!("line", state, (number == lit).then_some("lit"))} data-number={number.to_string()}>
                <span class="words">{ highlighted(line, is_script) }{ for error.map(|error| underline(line, error)) }</span>
                <span class="sent" title={bytes.clone()} onclick={act.click(Action::GoToLine(number))}>{ bytes }</span>
            </div>
        }
    });
    html! { <div class="paint" aria-hidden="true"><div>{ for lines }</div></div> }
}

fn highlighted(line: &str, is_script: bool) -> Html {
    let mut pieces = Vec::new();
    let mut at = 0;
    let is_highlighted = is_script && line.len() < MAX_ASSISTED_LINE;
    for (range, kind) in assist::highlight(if is_highlighted { line } else { "" }) {
        let class = match kind {
            Highlight::Command => "command",
            Highlight::Keyword => "keyword",
            Highlight::Argument => "argument",
            Highlight::Text => "quoted",
            Highlight::Comment => "comment",
        };
        pieces.extend([
            line[at..range.start].into(),
            html! { <span {class}>{ &line[range.clone()] }</span> },
        ]);
        at = range.end;
    }
    pieces.push(line[at..].into());
    Html::from_iter(pieces)
}

/// The line again, unseen, so that the underline falls under the same characters.
fn underline(line: &str, error: &Error) -> Html {
    let characters = || line.chars().chain(std::iter::repeat('\u{A0}'));
    let before: String = characters().take(error.column - 1).collect();
    let at_fault: String = characters().skip(error.column - 1).take(error.length).collect();
    html! { <span class="underline">{ before }<u>{ at_fault }</u></span> }
}
