//! The completions at the caret, and the hint under the editor.

use perigee_protocol::Hex;
use perigee_script::assist::{Completion, Hint};
use yew::prelude::*;

use crate::{script::Script, ui::prose};

pub(super) fn completion_id(index: usize) -> String {
    format!("completion-{index}")
}

pub(super) fn completions(
    offered: &[Completion],
    chosen: Option<usize>,
    accept: &Callback<Completion>,
) -> Html {
    let option = |(index, completion): (usize, &Completion)| {
        let accepted = completion.clone();
        // A click would come too late: the press takes the focus from the text, which closes the list.
        let onmousedown = accept.reform(move |event: MouseEvent| {
            event.prevent_default();
            accepted.clone()
        });
        // With none chosen, Tab accepts the first.
        let is_selected = index == chosen.unwrap_or(0);
        html! {
            <li id={completion_id(index)} role="option" aria-selected={is_selected.to_string()} {onmousedown}>
                <code>{ &completion.text }</code>{ " " }<span>{ completion.summary }</span>
            </li>
        }
    };
    html! {
        <ul id="completions" class="completions" role="listbox" aria-label="Completions: Tab accepts" hidden={offered.is_empty()}>
            { for offered.iter().enumerate().map(option) }
        </ul>
    }
}

pub(super) fn hint(hint: Option<Hint>) -> Html {
    let Some(Hint { name, parameters, active, summary, .. }) = hint else {
        return prose(
            "One step to a line: a command, text in quotes, or `hex` bytes. Pasted bytes work too.",
        );
    };
    let parameters = parameters.iter().enumerate().map(|(index, it)| {
        html! { <span class={classes!("parameter", (index == active).then_some("active"))}>{ it }</span> }
    });
    html! { <><code>{ name }</code>{ for parameters }{ " " }{ prose(summary) }</> }
}

/// The bytes of the caret's line, for those who cannot see them beside it.
pub(super) fn spoken_bytes(script: &Script) -> Html {
    let line = script.caret_line();
    let sent = script.analysis.sent_by(line..line + 1).concat();
    html! {
        if script.is_linked() && !sent.is_empty() {
            <span class="unseen">{ format!(" Line {line} sends {}.", Hex(&sent)) }</span>
        }
    }
}
