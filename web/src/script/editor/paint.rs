//! The highlighting behind the text area. Only the lines in view are painted, so a long script
//! costs no more than a short one.

use perigee_script::{
    Error,
    assist::{self, Highlight},
    input,
};
use yew::prelude::*;

use super::{EditorProps, MAX_ASSISTED_LINE};

pub(super) fn view(props: &EditorProps, first_line: usize, count: usize) -> Html {
    let is_script = input::is_script(&props.text);
    let lines = (1..).zip(props.text.split('\n')).skip(first_line).take(count);
    let lines = lines.map(|(number, line)| painted(props, number, line, is_script));
    html! { <div class="paint" aria-hidden="true"><div>{ for lines }</div></div> }
}

fn painted(props: &EditorProps, number: usize, line: &str, is_script: bool) -> Html {
    let (mut pieces, mut at) = (Vec::new(), 0);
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
    let error = props.errors.iter().find(|error| error.line == number);
    let state = if error.is_some() {
        "wrong"
    } else if props.warned.contains(&number) {
        "doubtful"
    } else {
        ""
    };
    html! {
        <div class={classes!("line", state)} data-number={number.to_string()}>
            <span class="words">{ for pieces }{ for error.map(|error| underline(line, error)) }</span>
        </div>
    }
}

/// The line again, unseen, so that the underline falls under the same characters.
fn underline(line: &str, error: &Error) -> Html {
    let characters = || line.chars().chain(std::iter::repeat('\u{A0}'));
    let before: String = characters().take(error.column - 1).collect();
    let at_fault: String = characters().skip(error.column - 1).take(error.length).collect();
    html! { <span class="underline">{ before }<u>{ at_fault }</u></span> }
}
