//! A plain text area, with the highlighting painted behind it.

mod help;
mod keys;
mod paint;

use perigee_script::assist;
use wasm_bindgen::JsCast;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::{Action, Script, history::Direction};
use crate::ui::{Shared, dom};

/// As in `editor.css`.
const LINE_HEIGHT: usize = 22;
const TOP_MARGIN: usize = 8;
const MAX_COMPLETIONS: usize = 8;
/// A longer line gets no highlighting and no help.
const MAX_ASSISTED_LINE: usize = 2000;

#[derive(PartialEq, Properties)]
pub(super) struct EditorProps {
    pub(super) script: Shared<Script>,
    pub(super) act: Callback<Action>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct View {
    scroll_top: usize,
    scroll_left: usize,
    /// Completions are offered only just after typing, or when asked for.
    is_completing: bool,
    is_asked: bool,
    /// The completion that the arrow keys have reached.
    chosen: Option<usize>,
}

#[function_component]
pub(super) fn Editor(props: &EditorProps) -> Html {
    let (frame, area, view) = (use_node_ref(), use_node_ref(), use_state_eq(View::default));
    let (script, text, model) = (&props.script, &props.script.draft.script, props.script.model());
    let before = text.get(..script.caret).unwrap_or(text);
    let typed = before
        .rsplit('\n')
        .next()
        .filter(|line| line.len() < MAX_ASSISTED_LINE)
        .unwrap_or_default();
    let at_line_end = text[before.len()..].chars().next().is_none_or(|next| next == '\n');
    let mut completions =
        if view.is_completing && (view.is_asked || at_line_end && !typed.trim().is_empty()) {
            assist::complete_in(text, typed, model)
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

    use_placed_caret(&area, script);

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
        is_asked: false,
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
        let (act, known) = (props.act.clone(), script.caret);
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
        let act = props.act.clone();
        move |event: KeyboardEvent| {
            if let Some(action) = keys::shortcut(&event) {
                event.prevent_default();
                view.set(View { is_completing: false, ..*view });
                return act.emit(action);
            }
            match (event.key().as_str(), view.chosen) {
                (" ", _) if event.ctrl_key() => {
                    view.set(View { is_completing: true, is_asked: true, chosen: Some(0), ..*view })
                }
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
    // The browser's own Undo, as on its menu or a phone's keyboard.
    use_effect_with((area.clone(), props.act.clone()), |(area, act)| {
        let (act, options) =
            (act.clone(), gloo_events::EventListenerOptions::enable_prevent_default());
        let listener = area.get().map(|area| {
            gloo_events::EventListener::new_with_options(
                &area,
                "beforeinput",
                options,
                move |event| {
                    let direction = match event.unchecked_ref::<InputEvent>().input_type().as_str()
                    {
                        "historyUndo" => Direction::Back,
                        "historyRedo" => Direction::Forward,
                        _ => return,
                    };
                    event.prevent_default();
                    act.emit(Action::Travel(direction));
                },
            )
        });
        move || drop(listener)
    });
    let onmousemove = {
        let (act, area, known, scroll_top) =
            (props.act.clone(), area.clone(), script.pointed, view.scroll_top);
        move |event: MouseEvent| {
            let top = area
                .cast::<HtmlTextAreaElement>()
                .map_or(0.0, |it| it.get_bounding_client_rect().top());
            let line =
                ((f64::from(event.client_y()) - top) as usize + scroll_top) / LINE_HEIGHT + 1;
            if known != Some(line) {
                act.emit(Action::Point(Some(line)));
            }
        }
    };

    html! {
        <div class="editor" ref={frame}>
            <div class="sheet" {onmousemove} onmouseleave={props.act.reform(|_| Action::Point(None))}>
                { paint::view(props, first_line, dom::window_height() / LINE_HEIGHT) }
                <textarea id="editor" ref={area} aria-label="Script" aria-describedby="hint problems" aria-invalid={(!script.errors.is_empty()).to_string()}
                    aria-autocomplete="list" aria-controls="completions"
                    aria-activedescendant={view.chosen.filter(|&it| it < completions.len()).map(|it| format!("completion-{it}"))}
                    wrap="off" spellcheck="false" autocapitalize="off" autocomplete="off" value={text.clone()}
                    placeholder="Type commands, or paste the bytes that your program sends."
                    {oninput} {onkeydown} {onclick} onkeyup={move |event: KeyboardEvent| note_caret(&event)}
                    onscroll={move |_| scrolled()} onblur={move |_| stop_completing()} />
                { help::menu(&completions, view.chosen, &accept) }
            </div>
            <p id="hint" class="hint">{ help::hint(assist::hint(typed, model)) }{ help::bytes(script) }</p>
        </div>
    }
}

/// Selects what the script has selected, and scrolls to it, each time that it places the caret.
#[hook]
fn use_placed_caret(area: &NodeRef, script: &Shared<Script>) {
    // After a slow render, keys can come before the effects, and must find the caret with its text.
    let is_selected = *use_memo(script.caret_placings, |_| {
        area.cast().inspect(|area| select(area, script)).is_some()
    });
    let (area, script) = (area.clone(), script.clone());
    use_effect_with(script.caret_placings, move |&placings| {
        let Some(area) = area.cast().filter(|_| placings > 0) else { return };
        if !is_selected {
            select(&area, &script);
        }
        scroll_to_caret(&area, &script);
    });
}

fn select(area: &HtmlTextAreaElement, script: &Script) {
    area.set_value(&script.draft.script);
    dom::select(area, &script.draft.script, script.anchor, script.caret);
}

fn scroll_to_caret(area: &HtmlTextAreaElement, script: &Script) {
    let (top, height) = (((script.caret_line() - 1) * LINE_HEIGHT) as i32, area.client_height());
    let lowest = top + (LINE_HEIGHT + TOP_MARGIN) as i32 - height;
    area.set_scroll_top(area.scroll_top().max(lowest).min(top));
}

fn measured(view: View, area: &HtmlTextAreaElement) -> View {
    View {
        scroll_top: area.scroll_top().max(0) as usize,
        scroll_left: area.scroll_left().max(0) as usize,
        ..view
    }
}
