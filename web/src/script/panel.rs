//! The Script tab.

use perigee_protocol::Step;
use perigee_render::Playback;
use perigee_script::{
    Error,
    input::{Form, Radix},
    link::Link,
};
use yew::prelude::*;

use super::{
    Action, Script,
    analysis::Caution,
    editor::Editor,
    examples::EXAMPLES,
    form::{CommandForm, commands_menu},
};
use crate::{
    place::Place,
    request::{Effect, Purpose, Request, Subject, use_ask},
    ui::{Checkbox, FileButton, Menu, Sends, Shared, prose},
};

const ERRORS_LISTED: usize = 5;
const EXAMPLE_FIRMWARE: &str = "Compiled sketch: tank level";

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) script: Shared<Script>,
    /// The script as it is now, which can be ahead of what has been drawn.
    pub(crate) present: Callback<(), Shared<Script>>,
    /// How the script is being played, if it takes time.
    pub(crate) playback: Option<Playback>,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Panel(props: &Props) -> Html {
    let Props { script, act, .. } = props;
    let ask = use_ask();
    html! {
        <div class="script">
            <Toolbar ..props.clone() />
            if let Some(notice) = &script.notice {
                <p class="problem error" role="alert">{ prose(notice) }</p>
            }
            <CommandForm {script} {act} />
            if let Some(capture) = &script.capture {
                <div class="card">
                    <p>{ format!("{}. It is not in the editor, and is not stored.", capture.description) }</p>
                    <div class="row">
                        <button class="main" onclick={ask.click(Request::Go(Place::Inspector))}>{ "Inspect it" }</button>
                        <button onclick={act.click(Action::CloseCapture)}>{ "Back to my script" }</button>
                    </div>
                </div>
            } else {
                <Editor {script} present={&props.present} {act} />
            }
            <Problems ..props.clone() />
            <PlayControls ..props.clone() />
        </div>
    }
}

#[function_component]
fn Toolbar(Props { script, act, .. }: &Props) -> Html {
    let ask = use_ask();
    let model = script.model();
    let title = |link: &Link| {
        let first_line = link.script.trim_start().lines().next().unwrap_or_default();
        format!("{}: {}", link.model, String::from_iter(first_line.chars().take(32)))
    };
    let saved = script.clone();
    html! {
        <div class="row toolbar">
            { examples_menu(act.clone(), ask.clone()) }
            { commands_menu(model, act) }
            if !script.earlier.is_empty() {
                <Menu label="Earlier work" items={Vec::from_iter(script.earlier.iter().map(title))} on_choose={act.reform(Action::OpenEarlier)} />
            }
            <FileButton label="Open file" on_choose={ask.reform(|file| Effect::Read(file, Purpose::Any).into())} />
            <button onclick={ask.reform(move |_| Request::save("script.perigee", &*saved.draft.script))}>{ "Save" }</button>
            <button onclick={ask.click(Request::Embed(Subject::Script))}>{ "Embed" }</button>
        </div>
    }
}

/// The scripts, and after them the one example that is not a script.
fn examples_menu(act: Callback<Action>, ask: Callback<Request>) -> Html {
    let mut items = Vec::from_iter(EXAMPLES.iter().map(|it| it.title.to_owned()));
    items.push(EXAMPLE_FIRMWARE.into());
    let on_choose = move |index| {
        if index < EXAMPLES.len() {
            act.emit(Action::OpenExample(index));
        } else {
            ask.emit(Request::OpenExampleFirmware);
        }
    };
    html! { <Menu label="Examples" {items} {on_choose} /> }
}

#[function_component]
fn PlayControls(Props { script, playback, act, .. }: &Props) -> Html {
    let ask = use_ask();
    let form = script.analysis.form;
    let is_pasted = script.capture.is_none() && script.errors.is_empty() && form != Form::Script;
    html! {
        <div class="row transport">
            <button onclick={ask.click(Request::Run)}>{ "Run again" }</button>
            if let Some(Playback { running, .. }) = *playback {
                <button onclick={act.click(Action::SetPlaying(!running))}>{ if running { "Pause" } else { "Play" } }</button>
                <Checkbox label="Loop" checked={script.playback.looping} on_change={act.reform(Action::SetLooping)} />
            }
            if is_pasted {
                <span class="note">{ prose(&script.analysis.summary()) }</span>
            }
            if is_pasted && !script.analysis.is_script() {
                <button onclick={ask.click(Request::Go(Place::Inspector))}>{ "Inspect" }</button>
                <button onclick={act.click(Action::RewriteAsScript)}>{ "Rewrite as a script" }</button>
            }
        </div>
    }
}

#[function_component]
fn Problems(Props { script, act, .. }: &Props) -> Html {
    let told = Vec::from_iter(script.told_errors().take(ERRORS_LISTED));
    let errors = told.iter().map(|error| error_view(error, act));
    let warnings =
        script.analysis.warnings.iter().map(|warning| warning_view(warning, script, act));
    let is_quiet = told.is_empty() && script.analysis.warnings.is_empty();
    html! {
        <div id="problems" class="problems" aria-live="polite" tabindex={(!is_quiet).then_some("0")}>
            if told.is_empty() {
                { for warnings }
                if let more @ 1.. = script.analysis.unlisted_warnings {
                    <p class="note">{ format!("And {more} more warnings; the Inspector has them.") }</p>
                }
            }
            { for errors }
            if script.is_part() {
                <p class="note">{ part_note(script) }</p>
            }
            if let Some(note) = script.analysis.startup_note.filter(|_| told.is_empty()) {
                <p class="note">{ prose(&format!("Note: {note}.")) }</p>
            }
            if told.iter().any(|error| error.ambiguous) {
                <div class="row">
                    <button class="main" onclick={act.click(Action::ChooseRadix(Radix::Hex))}>{ "Read as hex" }</button>
                    <button class="main" onclick={act.click(Action::ChooseRadix(Radix::Decimal))}>{ "Read as decimal" }</button>
                </div>
            }
        </div>
    }
}

fn part_note(script: &Script) -> &'static str {
    let has_sent =
        script.steps().iter().any(|step| matches!(step, Step::Send(_) | Step::I2cWrite { .. }));
    if has_sent {
        "The display shows only a part: what the program sends before Perigee has to stop."
    } else {
        "The display is as it starts, since Perigee has to stop before the program sends anything."
    }
}

fn error_view(error: &Error, act: &Callback<Action>) -> Html {
    let Error { line, column, message, .. } = error;
    let place = place_view(Some(*line), format!("Line {line}, column {column}"), act);
    html! { <p class="problem error">{ place }{ " " }{ prose(message) }</p> }
}

fn warning_view(warning: &Caution, script: &Script, act: &Callback<Action>) -> Html {
    let mut fix = None;
    if script.analysis.is_script()
        && let Some(line) = warning.line
        && let Some(missing) = &warning.missing
    {
        let onclick = act.click(Action::InsertBefore { line, missing: missing.clone() });
        fix = Some(html! { <button class="fix" {onclick}>{ format!("Add {missing}") }</button> });
    }
    let place = place_view(warning.line, warning.place(), act);
    html! { <p class="problem warning">{ place }{ " " }{ prose(&format!("{}.", warning.message)) }{ fix }</p> }
}

fn place_view(line: Option<usize>, words: String, act: &Callback<Action>) -> Html {
    match line {
        Some(line) => {
            html! { <button class="place" onclick={act.click(Action::GoToLine(line))}>{ words }</button> }
        }
        None => html! { <b>{ words }</b> },
    }
}
