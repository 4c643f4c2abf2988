//! A plain text area, with the highlighting painted behind it.
//!
//! Keys can come faster than renders. So what is drawn comes from the properties, and what a
//! handler needs comes from the [`Area`], which asks for the script as it is now.

mod area;
mod completing;
mod help;
mod keys;
mod paint;

use perigee_script::assist::{self, Completion};
use yew::prelude::*;

use super::{Action, Script};
use crate::ui::{Shared, dom};
use area::{Area, use_area};
use completing::{Completing, Cue};

/// In CSS pixels, as in `editor.css`.
const LINE_HEIGHT: usize = 22;
/// A longer line gets no highlighting and no help.
const MAX_ASSISTED_LINE: usize = 2000;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    /// The script to draw. Handlers must not use it.
    pub(super) script: Shared<Script>,
    /// The script as it is now, for handlers.
    pub(super) present: Callback<(), Shared<Script>>,
    pub(super) act: Callback<Action>,
}

/// How far the text is scrolled, in CSS pixels.
#[derive(Clone, Copy, Default, PartialEq)]
struct Scroll {
    top: usize,
    left: usize,
}

impl Scroll {
    const fn lines_above(self) -> usize {
        self.top / LINE_HEIGHT
    }
}

#[function_component]
pub(super) fn Editor(props: &Props) -> Html {
    let Props { script, act, .. } = props;
    let area = use_area(props);
    let completing = use_reducer_eq(Completing::default);
    let scroll = use_state_eq(Scroll::default);

    let text = &script.draft.script;
    let offered = completing.offered(text, script.caret, script.model());
    let chosen = completing.chosen_among(&offered);
    let frame = use_frame(script, *scroll, &offered);
    let hint = assist::hint(typed_part_of_line(text, script.caret), script.model());
    let first_line = scroll.lines_above() + 1;
    let lines_in_view = first_line..first_line + dom::window_height() / LINE_HEIGHT;

    let onmouseleave = act.reform(|_| Action::Point(None));
    let onmousemove = area.handler(|area, event: MouseEvent| area.note_pointer(&event));
    let accept = area.handler(|area, completion: Completion| area.accept(&completion));
    html! {
        <div class="editor" ref={frame}>
            <div class="sheet" {onmousemove} {onmouseleave}>
                { paint::view(script, lines_in_view, act) }
                { text_area(script, &area, &completing, scroll.setter(), chosen) }
                { help::completions(&offered, chosen, &accept) }
            </div>
            <p id="hint" class="hint">{ help::hint(hint) }{ help::spoken_bytes(script) }</p>
        </div>
    }
}

fn text_area(
    script: &Script,
    area: &Area,
    completing: &UseReducerHandle<Completing>,
    scroll: UseStateSetter<Scroll>,
    chosen: Option<usize>,
) -> Html {
    let oninput = area.handler({
        let completing = completing.dispatcher();
        let scroll = scroll.clone();
        move |area, event: InputEvent| {
            area.note_text(&event);
            scroll.set(area.scroll());
            completing.dispatch(Cue::Type);
        }
    });
    let onkeydown = area.handler({
        let completing = completing.clone();
        move |area, event: KeyboardEvent| keys::press(&event, area, &completing)
    });
    let onclick = area.handler({
        let completing = completing.dispatcher();
        move |area, _: MouseEvent| {
            completing.dispatch(Cue::Close);
            area.note_caret();
        }
    });
    let onblur = area.handler({
        let completing = completing.dispatcher();
        move |area, _: FocusEvent| {
            completing.dispatch(Cue::Close);
            area.note_leaving();
        }
    });
    let onkeyup = area.handler(|area, _: KeyboardEvent| area.note_caret());
    let onscroll = area.handler(move |area, _: Event| scroll.set(area.scroll()));
    html! {
        <textarea id="editor" ref={area.node()} aria-label="Script" aria-describedby="hint problems"
            aria-invalid={script.told_errors().next().is_some().to_string()} aria-autocomplete="list" aria-controls="completions"
            aria-activedescendant={chosen.map(help::completion_id)}
            wrap="off" spellcheck="false" autocapitalize="off" autocomplete="off" value={script.draft.script.clone()}
            placeholder="Type commands, or paste the bytes that your program sends."
            {oninput} {onkeydown} {onkeyup} {onclick} {onscroll} {onblur} />
    }
}

/// The editor's outer element, whose CSS variables put the paint under the text and the
/// completions under the word that they complete.
#[hook]
fn use_frame(script: &Script, scroll: Scroll, offered: &[Completion]) -> NodeRef {
    let frame = use_node_ref();
    let typed = typed_part_of_line(&script.draft.script, script.caret);
    let word_start = offered.first().map_or(0, |completion| completion.start);
    let variables = [
        ("--shift-up", scroll.top % LINE_HEIGHT),
        ("--shift-left", scroll.left),
        ("--caret-row", (script.caret_line() - 1).saturating_sub(scroll.lines_above())),
        ("--caret-column", typed[..word_start].chars().count()),
    ];
    use_effect_with((frame.clone(), variables), |(frame, variables)| {
        for (name, value) in variables {
            dom::set_variable(frame, name, *value);
        }
    });
    frame
}

/// The caret's line up to the caret, or nothing if that is too long to help with.
fn typed_part_of_line(text: &str, caret: usize) -> &str {
    let before = text.get(..caret).unwrap_or(text);
    let line = before.rsplit('\n').next().unwrap_or_default();
    if line.len() < MAX_ASSISTED_LINE { line } else { "" }
}
