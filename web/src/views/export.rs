//! The Export tab: the script as an embed, a link, a program, bytes or a picture.

use perigee_browser::{files, page};
use perigee_emulator::Display;
use perigee_protocol::Step;
use perigee_script::{
    Listing,
    export::{self, Language},
    link::Link,
};
use yew::prelude::*;

use super::widgets::*;
use crate::{
    state::{State, notices::Topic},
    store,
};

pub(super) fn view(state: &State) -> Html {
    let (language, work) = (state.language, &state.work);
    if !work.errors.is_empty() && work.steps.is_empty() {
        return text(
            "problem error",
            "The script has errors for this model. Mend them on the Script tab first.",
        );
    }
    let is_short = work.capture.is_none();
    let languages = Language::ALL
        .into_iter()
        .map(|it| toggle(it.name(), it == language, move |state| state.language = it));
    group([
        when(!work.errors.is_empty(), || {
            text("problem error", "The script has errors. This is how it last was without any.")
        }),
        section(
            "Code",
            vec![
                block("row segments", languages.collect()),
                if is_short {
                    listing("Code", &program(state))
                } else {
                    note("A capture is too long to show here, but can be downloaded.")
                },
                row([
                    main_button("Copy code", is_short, |state| copy(program(state), "The code")),
                    button("Download code", true, move |state| {
                        files::save(
                            &format!("display.{}", language.file_extension()),
                            program(state).as_bytes(),
                        )
                    }),
                    button("Download bytes", true, |state| {
                        files::save("display.bin", &bytes(state))
                    }),
                    button("Download PNG", true, |state| {
                        files::save_png(
                            "display.png",
                            state.stage().read(Display::model),
                            &state.stage().picture(),
                        )
                    }),
                ]),
            ],
        ),
        when(is_short, || {
            section(
                "Embed",
                vec![
                    note("A live display for any page: one script tag and one element."),
                    listing("Embed snippet", &snippet(state)),
                    row([
                        main_button("Copy snippet", true, |state| {
                            copy(snippet(state), "The snippet")
                        }),
                        button("Copy iframe", true, |state| {
                            copy(iframe(state), "The iframe, for sites that allow no scripts,")
                        }),
                    ]),
                ],
            )
        }),
    ])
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

/// The draft as a script that is known to run, since the embed reads nothing else.
fn embedded(state: &State) -> Link {
    let (work, mut link) = (&state.work, state.work.draft.clone());
    if !work.is_script() || !work.errors.is_empty() {
        (link.script, link.radix) = (Listing::of(&work.steps, link.model), None);
    }
    link
}

fn snippet(state: &State) -> String {
    let Link { model, glass, script, .. } = embedded(state);
    let playing: String = playback_attributes(state).flat_map(|name| [" ", name]).collect();
    // A blank line would end the HTML block in a Markdown page.
    let lines: String = script
        .lines()
        .filter(|line| !line.trim().is_empty())
        .flat_map(|line| ["  ", line, "\n"])
        .collect();
    format!(
        "<script type=\"module\" src=\"{}\"></script>\n<perigee-display model=\"{}\" colour=\"{}\" bezel{playing}>\n{}</perigee-display>",
        escaped(&page::address_of("embed/perigee.js")),
        model.name,
        glass.code(),
        escaped(&lines),
    )
}

fn iframe(state: &State) -> String {
    let link = embedded(state);
    let (width, height) = perigee_render::Layout::proportions(link.model);
    let playing: String = playback_attributes(state).flat_map(|name| [name, "&"]).collect();
    let address = escaped(&page::address_of(&format!("embed/frame.html#{playing}{link}")));
    format!(
        "<iframe src=\"{address}\" title=\"{} display\" width=\"480\" height=\"{}\"></iframe>",
        link.model,
        480 * height / width + 40
    )
}

fn playback_attributes(state: &State) -> impl Iterator<Item = &'static str> {
    let count = if state.work.stage.has_waits() { 1 + usize::from(state.work.looping) } else { 0 };
    ["autoplay", "loop"].into_iter().take(count)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
