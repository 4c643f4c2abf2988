//! A plain text area, with the highlighting painted behind it. Only the lines in view are painted,
//! so a long script costs no more than a short one.

use perigee_protocol::Model;
use perigee_script::{
    Error,
    assist::{self, Completion, Highlight, Hint},
    input,
};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use crate::{dom, store, views::widgets::*};

/// As in `editor.css`.
const LINE_HEIGHT: usize = 22;
const PAINTED_LINES: usize = 64;
const MAX_COMPLETIONS: usize = 8;
/// A longer line is painted as plain text.
const MAX_HIGHLIGHTED: usize = 2000;

#[derive(PartialEq, Properties)]
pub(super) struct EditorProps {
    pub(super) text: String,
    pub(super) model: &'static Model,
    pub(super) caret: usize,
    pub(super) errors: Vec<Error>,
    /// The lines that have warnings.
    pub(super) warned: Vec<usize>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct View {
    scroll_top: usize,
    scroll_left: usize,
    /// Completions are offered only just after typing.
    is_completing: bool,
    /// The completion that the arrow keys have reached.
    chosen: Option<usize>,
}

#[function_component]
pub(super) fn Editor(props: &EditorProps) -> Html {
    let (frame, area, view) = (use_node_ref(), use_node_ref(), use_state_eq(View::default));
    let before = props.text.get(..props.caret).unwrap_or(&props.text);
    let typed =
        before.rsplit('\n').next().filter(|line| line.len() < MAX_HIGHLIGHTED).unwrap_or_default();
    let at_line_end = props.text[before.len()..].chars().next().is_none_or(|next| next == '\n');
    let mut completions = if view.is_completing && at_line_end {
        assist::complete(typed, props.model)
    } else {
        Vec::new()
    };
    completions.truncate(MAX_COMPLETIONS);

    let first_line = view.scroll_top / LINE_HEIGHT;
    let variables = [
        ("--shift-up", view.scroll_top % LINE_HEIGHT),
        ("--shift-left", view.scroll_left),
        ("--caret-row", before.matches('\n').count().saturating_sub(first_line)),
        ("--caret-column", completions.first().map_or(0, |it| typed[..it.start].chars().count())),
    ];
    use_effect_with((frame.clone(), variables), |(frame, variables)| {
        variables.iter().for_each(|(name, value)| dom::set_variable(frame, name, *value));
    });

    let accept = {
        let (area, completions, line_start, caret) =
            (area.clone(), completions.clone(), before.len() - typed.len(), before.len());
        Callback::from(move |index: usize| {
            if let Some((area, completion)) =
                area.cast::<HtmlTextAreaElement>().zip(completions.get(index))
            {
                dom::select(&area, &area.value(), line_start + completion.start, caret);
                dom::type_into(&area, &completion.text);
            }
        })
    };
    let change_view = |change: fn(View, &HtmlTextAreaElement) -> View| {
        let (view, area) = (view.clone(), area.clone());
        move || area.cast().into_iter().for_each(|area| view.set(change(*view, &area)))
    };
    let scrolled = change_view(measured);
    let typing = change_view(|view, area| View {
        is_completing: true,
        chosen: None,
        ..measured(view, area)
    });
    let stop_completing = change_view(|view, _| View { is_completing: false, ..view });
    let oninput = move |event: InputEvent| {
        let area: HtmlTextAreaElement = event.target_unchecked_into();
        let text = area.value();
        store::update(|state| {
            state.work.caret = dom::caret(&area, &text);
            state.take_text(text);
        });
        typing();
    };
    let onkeydown = {
        let (view, accept, count) = (view.clone(), accept.clone(), completions.len());
        move |event: KeyboardEvent| {
            match (event.key().as_str(), view.chosen) {
                _ if count == 0 => return,
                ("ArrowDown", chosen) => {
                    view.set(View { chosen: Some(chosen.map_or(0, |it| it + 1) % count), ..*view })
                }
                ("ArrowUp", chosen) => view
                    .set(View { chosen: Some((chosen.unwrap_or(0) + count - 1) % count), ..*view }),
                ("Escape", _) => view.set(View { is_completing: false, ..*view }),
                ("Tab", chosen) if !event.shift_key() => accept.emit(chosen.unwrap_or(0)),
                // Enter alone starts a new line: `clear` must not become `clear keys`.
                ("Enter", Some(chosen)) => accept.emit(chosen),
                _ => return,
            }
            event.prevent_default();
        }
    };
    let onclick = {
        let stop_completing = stop_completing.clone();
        move |event: MouseEvent| {
            stop_completing();
            note_caret(&event);
        }
    };

    let is_script = input::is_script(&props.text);
    let lines = (1..).zip(props.text.split('\n')).skip(first_line).take(PAINTED_LINES);
    html! {
        <div class="editor" ref={frame}>
            <div class="sheet">
                <div class="paint" aria-hidden="true">{ for lines.map(|(number, line)| painted(props, number, line, is_script)) }</div>
                <textarea ref={area} aria-label="Script" aria-describedby="hint problems" aria-invalid={(!props.errors.is_empty()).to_string()}
                    aria-autocomplete="list" aria-controls="completions"
                    aria-activedescendant={view.chosen.filter(|&it| it < completions.len()).map(|it| format!("completion-{it}"))}
                    wrap="off" spellcheck="false" autocapitalize="off" autocomplete="off" value={props.text.clone()}
                    placeholder="Type commands, or paste the bytes that your program sends."
                    {oninput} {onkeydown} {onclick} onkeyup={|event: KeyboardEvent| note_caret(&event)}
                    onscroll={move |_| scrolled()} onblur={move |_| stop_completing()} />
                { menu(&completions, view.chosen, &accept) }
            </div>
            <p id="hint" class="hint">{ hint(assist::hint(typed, props.model)) }</p>
        </div>
    }
}

fn measured(view: View, area: &HtmlTextAreaElement) -> View {
    View {
        scroll_top: area.scroll_top().max(0) as usize,
        scroll_left: area.scroll_left().max(0) as usize,
        ..view
    }
}

fn note_caret(event: &Event) {
    let area: HtmlTextAreaElement = event.target_unchecked_into();
    if store::update_quietly(|state| {
        let caret = dom::caret(&area, &state.work.draft.script);
        std::mem::replace(&mut state.work.caret, caret) != caret
    }) {
        store::redraw();
    }
}

fn painted(props: &EditorProps, number: usize, line: &str, is_script: bool) -> Html {
    let (mut pieces, mut at) = (Vec::new(), 0);
    for (range, kind) in
        if is_script && line.len() < MAX_HIGHLIGHTED { assist::highlight(line) } else { Vec::new() }
    {
        let class = match kind {
            Highlight::Command => "command",
            Highlight::Keyword => "keyword",
            Highlight::Argument => "argument",
            Highlight::Text => "quoted",
            Highlight::Comment => "comment",
        };
        pieces.extend([line[at..range.start].into(), span(class, &line[range.clone()])]);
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

fn menu(completions: &[Completion], chosen: Option<usize>, accept: &Callback<usize>) -> Html {
    let option = |(index, completion): (usize, &Completion)| {
        // On the press, and without it taking the focus from the text.
        let onmousedown = accept.reform(move |event: MouseEvent| {
            event.prevent_default();
            index
        });
        html! {
            <li id={format!("completion-{index}")} role="option" aria-selected={(chosen.unwrap_or(0) == index).to_string()} {onmousedown}>
                { code(&completion.text) }{ " " }{ span("", completion.summary) }
            </li>
        }
    };
    html! {
        <ul id="completions" class="completions" role="listbox" aria-label="Completions: Tab accepts" hidden={completions.is_empty()}>
            { for completions.iter().enumerate().map(option) }
        </ul>
    }
}

fn hint(hint: Option<Hint>) -> Html {
    let Some(Hint { name, parameters, active, summary, .. }) = hint else {
        return prose(
            "One step to a line: a command, text in quotes, or `hex` bytes. Pasted bytes work too.",
        );
    };
    let parameters = parameters.iter().enumerate().map(|(index, it)| {
        span(if index == active { "parameter active" } else { "parameter" }, it)
    });
    html! { <>{ code(name) }{ for parameters }{ " " }{ prose(summary) }</> }
}
