//! A plain text area, with the highlighting painted behind it.

mod help;
mod paint;

use perigee_protocol::Model;
use perigee_script::{Error, assist};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::Action;
use crate::ui::dom;

/// As in `editor.css`.
const LINE_HEIGHT: usize = 22;
const MAX_COMPLETIONS: usize = 8;
/// A longer line gets no highlighting and no help.
const MAX_ASSISTED_LINE: usize = 2000;

#[derive(PartialEq, Properties)]
pub(super) struct EditorProps {
    pub(super) text: String,
    pub(super) model: &'static Model,
    pub(super) caret: usize,
    pub(super) errors: Vec<Error>,
    /// The lines that have warnings.
    pub(super) warned: Vec<usize>,
    pub(super) act: Callback<Action>,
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
    let typed = before
        .rsplit('\n')
        .next()
        .filter(|line| line.len() < MAX_ASSISTED_LINE)
        .unwrap_or_default();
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
        move || {
            if let Some(area) = area.cast() {
                view.set(change(*view, &area));
            }
        }
    };
    let scrolled = change_view(measured);
    let typing = change_view(|view, area| View {
        is_completing: true,
        chosen: None,
        ..measured(view, area)
    });
    let stop_completing = change_view(|view, _| View { is_completing: false, ..view });
    let oninput = props.act.reform(move |event: InputEvent| {
        let area: HtmlTextAreaElement = event.target_unchecked_into();
        let text = area.value();
        typing();
        Action::Type { caret: dom::caret(&area, &text), text }
    });
    let note_caret = {
        let (act, known) = (props.act.clone(), props.caret);
        move |event: &Event| {
            let area: HtmlTextAreaElement = event.target_unchecked_into();
            let caret = dom::caret(&area, &area.value());
            if caret != known {
                act.emit(Action::MoveCaret(caret));
            }
        }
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
        let (stop_completing, note_caret) = (stop_completing.clone(), note_caret.clone());
        move |event: MouseEvent| {
            stop_completing();
            note_caret(&event);
        }
    };

    html! {
        <div class="editor" ref={frame}>
            <div class="sheet">
                { paint::view(props, first_line, dom::window_height() / LINE_HEIGHT) }
                <textarea ref={area} aria-label="Script" aria-describedby="hint problems" aria-invalid={(!props.errors.is_empty()).to_string()}
                    aria-autocomplete="list" aria-controls="completions"
                    aria-activedescendant={view.chosen.filter(|&it| it < completions.len()).map(|it| format!("completion-{it}"))}
                    wrap="off" spellcheck="false" autocapitalize="off" autocomplete="off" value={props.text.clone()}
                    placeholder="Type commands, or paste the bytes that your program sends."
                    {oninput} {onkeydown} {onclick} onkeyup={move |event: KeyboardEvent| note_caret(&event)}
                    onscroll={move |_| scrolled()} onblur={move |_| stop_completing()} />
                { help::menu(&completions, view.chosen, &accept) }
            </div>
            <p id="hint" class="hint">{ help::hint(assist::hint(typed, props.model)) }</p>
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
