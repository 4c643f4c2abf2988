//! The Export tab: the script as an embed, a link, a program, bytes or a picture.

mod markup;

use perigee_browser::{files, page};
use perigee_emulator::Display;
use perigee_protocol::Step;
use perigee_script::export::{self, Language};
use yew::prelude::*;

use super::widgets::*;
use crate::{
    state::{State, notices::Topic},
    store,
};

pub(super) fn view(state: &State) -> Html {
    let work = &state.work;
    if !work.errors.is_empty() && work.steps.is_empty() {
        return text(
            "problem error",
            "The script has errors for this model. Mend them on the Script tab first.",
        );
    }
    group([
        when(!work.errors.is_empty(), || {
            text("problem error", "The script has errors. This is how it last was without any.")
        }),
        code_section(state),
        when(work.capture.is_none(), || embed_section(state)),
    ])
}

fn code_section(state: &State) -> Html {
    let is_short = state.work.capture.is_none();
    let languages = Language::ALL
        .into_iter()
        .map(|it| toggle(it.name(), it == state.language, move |state| state.language = it));
    let source = if is_short {
        listing("Code", &program(state))
    } else {
        note("A capture is too long to show here, but can be downloaded.")
    };
    let buttons = row([
        main_button("Copy code", is_short, |state| copy(program(state), "The code")),
        button("Download code", true, |state| {
            let name = format!("display.{}", state.language.file_extension());
            files::save(&name, program(state).as_bytes());
        }),
        button("Download bytes", true, |state| files::save("display.bin", &bytes(state))),
        button("Download PNG", true, |state| {
            let stage = state.stage();
            files::save_png("display.png", stage.read(Display::model), &stage.picture());
        }),
    ]);
    section("Code", vec![block("row segments", languages.collect()), source, buttons])
}

fn embed_section(state: &State) -> Html {
    let buttons = row([
        main_button("Copy snippet", true, |state| copy(markup::snippet(state), "The snippet")),
        button("Copy iframe", true, |state| {
            copy(markup::iframe(state), "The iframe, for sites that allow no scripts,")
        }),
    ]);
    let about = note("A live display for any page: one script tag and one element.");
    section("Embed", vec![about, listing("Embed snippet", &markup::snippet(state)), buttons])
}

pub(super) fn copy(text: String, what: &'static str) {
    yew::platform::spawn_local(async move {
        let copied = page::copy(&text).await;
        store::update(|state| {
            let message = if copied {
                format!("{what} is on the clipboard.")
            } else {
                format!("The clipboard is blocked, so copy it from here: {text}")
            };
            state.notices.post(Topic::Clipboard, message);
        });
    });
}

pub(super) fn link(state: &State) -> String {
    page::address_of(&format!("./#{}", state.work.draft))
}

fn program(state: &State) -> String {
    export::program(&state.work.steps, state.model(), state.language)
}

fn bytes(state: &State) -> Vec<u8> {
    state.work.steps.iter().filter_map(Step::sent).flatten().copied().collect()
}
