//! The Script tab.

mod editor;
mod palette;

use perigee_browser::files;
use perigee_script::{
    Error,
    input::{Form, Radix},
};
use yew::prelude::*;

use super::widgets::*;
use crate::{
    examples::EXAMPLES,
    state::{State, Tab, work::Work},
};
use editor::Editor;

const ERRORS_LISTED: usize = 5;

pub(super) fn view(state: &State) -> Html {
    let work = &state.work;
    let body = match &work.capture {
        Some(capture) => block(
            "card",
            vec![
                text(
                    "",
                    &format!(
                        "{}. It is not in the editor, and is not stored.",
                        capture.description
                    ),
                ),
                row([
                    main_button("Inspect it", true, |state| state.tab = Tab::Inspector),
                    button("Back to my script", true, |state| {
                        state.work.edit(state.work.draft.script.clone())
                    }),
                ]),
            ],
        ),
        None => html! {
            <Editor text={work.draft.script.clone()} model={state.model()} caret={work.caret} errors={work.errors.clone()}
                warned={work.warnings.iter().filter_map(|it| it.0).collect::<Vec<_>>()} />
        },
    };
    group([toolbar(state), palette::form(state), body, playback(work), problems(work)])
}

fn toolbar(state: &State) -> Html {
    let earlier = &state.work.earlier;
    let title = |script: &str| {
        script.trim_start().lines().next().unwrap_or_default().chars().take(32).collect::<String>()
    };
    row([
        select(
            "Examples",
            EXAMPLES.iter().map(|it| it.title.into()).collect(),
            None,
            |state, index| {
                state.work.looping = EXAMPLES[index].loops;
                state.open_script("the example", EXAMPLES[index].script.into());
            },
        ),
        palette::menu(state.model()),
        when(!earlier.is_empty(), || {
            let titles =
                earlier.iter().map(|link| format!("{}: {}", link.model, title(&link.script)));
            select("Earlier work", titles.collect(), None, |state, index| {
                state.replace_draft(state.work.earlier[index].clone(), "an earlier script");
            })
        }),
        file_input("Open file", false),
        button("Save", true, |state| {
            files::save("script.perigee", state.work.draft.script.as_bytes())
        }),
    ])
}

fn playback(work: &Work) -> Html {
    let running = work.stage.playback().running;
    let is_pasted = work.capture.is_none() && work.errors.is_empty() && work.form != Form::Script;
    row([
        button("Run again", true, |state| state.work.restart()),
        when(work.stage.has_waits(), || {
            group([
                button(if running { "Pause" } else { "Play" }, true, move |state| {
                    state.work.set_playing(!running)
                }),
                checkbox("Loop", work.looping, |state, on| state.work.set_looping(on)),
            ])
        }),
        when(is_pasted, || span("form", &format!("Read as {}.", work.form))),
        when(is_pasted && !work.is_script(), || {
            group([
                button("Inspect", true, |state| state.tab = Tab::Inspector),
                button("Rewrite as a script", true, |state| state.work.rewrite_as_script()),
            ])
        }),
    ])
}

fn problems(work: &Work) -> Html {
    let problem = |class, place: String, message: &str| html! { <p {class}><b>{ place }</b>{ " " }{ prose(message) }</p> };
    let error = |Error { line, column, message, .. }: &Error| {
        problem("problem error", format!("Line {line}, column {column}"), message)
    };
    let warnings =
        work.warnings.iter().filter(|_| work.errors.is_empty()).map(|(line, warning)| {
            let line = line.map(|line| format!("Line {line}, byte")).unwrap_or("Byte".into());
            problem("problem warning", format!("{line} {}", warning.offset), &format!("{warning}."))
        });
    let more = work.warning_count - work.warnings.len() as u64;
    let answer = |label, radix| {
        main_button(label, true, move |state| {
            state.work.draft.radix = Some(radix);
            state.work.restart();
        })
    };
    html! {
        <div id="problems" class="problems" aria-live="polite">
            { for work.errors.iter().take(ERRORS_LISTED).map(error).chain(warnings) }
            { when(work.errors.iter().any(|it| it.ambiguous), || row([answer("Read as hex", Radix::Hex), answer("Read as decimal", Radix::Decimal)])) }
            { when(more > 0, || note(&format!("And {more} more warnings; the Inspector has them."))) }
        </div>
    }
}
