//! The page: a header, the module on its bench, and a desk with one feature on it.

mod bench;
mod tabs;

use std::rc::Rc;

use perigee_browser::Stage;
use perigee_render::Playback;
use yew::prelude::*;

use super::{Action, Workbench, notices::Notices};
use crate::{
    configure, connection, firmware, glyphs, inspector,
    module::{self, Snapshot},
    place::Place,
    reference,
    request::{Effect, Purpose, Request},
    script, share, tools,
    ui::{Shared, dom},
};
use tabs::Tabs;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) workbench: Shared<Workbench>,
    /// The workbench as it is now, which can be ahead of what has been drawn.
    pub(crate) present: Callback<(), Shared<Workbench>>,
    /// The stage that the module shows, and what it is doing.
    pub(crate) stage: Stage,
    pub(crate) snapshot: Shared<Snapshot>,
    /// How the simulator's script is being played, if it takes time.
    pub(crate) playback: Option<Playback>,
    pub(crate) act: Callback<Action>,
}

/// A callback for each feature, made once so that only what has changed is drawn again.
struct Wiring {
    ask: Callback<Request>,
    present_script: Callback<(), Shared<script::Script>>,
    module: Callback<module::Action>,
    connection: Callback<connection::Action>,
    script: Callback<script::Action>,
    firmware: Callback<firmware::Action>,
    inspector: Callback<inspector::Action>,
    glyphs: Callback<glyphs::Action>,
    configure: Callback<configure::Action>,
    tools: Callback<tools::Action>,
    share: Callback<share::Action>,
    reference: Callback<reference::Action>,
}

impl Wiring {
    fn new(act: &Callback<Action>, present: Callback<(), Shared<Workbench>>) -> Self {
        Self {
            present_script: Callback::from(move |()| present.emit(()).script.clone()),
            ask: act.reform(Action::Ask),
            module: act.reform(Action::Module),
            connection: act.reform(Action::Connection),
            script: act.reform(Action::Script),
            firmware: act.reform(Action::Firmware),
            inspector: act.reform(Action::Inspector),
            glyphs: act.reform(Action::Glyphs),
            configure: act.reform(Action::Configure),
            tools: act.reform(Action::Tools),
            share: act.reform(Action::Share),
            reference: act.reform(Action::Reference),
        }
    }
}

#[function_component]
pub(crate) fn Page(props: &Props) -> Html {
    let wiring = use_memo((), |()| Wiring::new(&props.act, props.present.clone()));
    let workbench = &props.workbench;
    let ask = wiring.ask.clone();
    let shows_editor = workbench.place == Place::Script && !workbench.firmware.is_open();
    let of_picture = if shows_editor { Purpose::Figure } else { Purpose::Logo };
    let ondrop = move |event: DragEvent| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            let purpose =
                if file.type_().starts_with("image/") { of_picture } else { Purpose::Any };
            ask.emit(Effect::Read(file, purpose).into());
        }
    };
    let tab = workbench.place.tab();
    // A dialog covers the page and makes it inert, so while one is open the notices are in it.
    let has_dialog = workbench.share.is_open();
    let notices = html! {
        <Notices toast={workbench.toast.clone()} banner={workbench.banners.first().cloned()} act={&props.act} />
    };
    html! {
        <ContextProvider<Callback<Request>> context={wiring.ask.clone()}>
            <div class="page" {ondrop} ondragover={|event: DragEvent| event.prevent_default()}>
                <header>
                    { skip_link(workbench.place) }
                    <h1 class="brand">{ "Perigee" }</h1>
                    <p class="tagline">{ "Try, configure and embed Matrix Orbital displays." }</p>
                    <connection::Connect connection={&workbench.connection} />
                    <a class="manual" href="manual/" target="_blank">{ "Manual" }</a>
                </header>
                <main>
                    if !has_dialog {
                        { notices.clone() }
                    }
                    { bench::view(props, &wiring) }
                    <div class="desk">
                        <Tabs place={workbench.place} has_port={workbench.connection.is_open() || workbench.is_acting()} />
                        <div key={tab} id="panel" class="panel" role="tabpanel" tabindex="-1" aria-labelledby={tab}>{ panel(props, &wiring) }</div>
                    </div>
                </main>
                <footer>{ "Not affiliated with Matrix Orbital or Adafruit. Built from manuals and firmware, and not yet tried on real hardware." }</footer>
                if has_dialog {
                    <share::EmbedDialog share={workbench.share.clone()} source={Shared::from(workbench.script.shareable(props.playback))} act={&wiring.share}>
                        { notices }
                    </share::EmbedDialog>
                }
            </div>
        </ContextProvider<Callback<Request>>>
    }
}

/// The first stop of Tab, which leads past the module and its keys.
fn skip_link(place: Place) -> Html {
    let goal = if place == Place::Script { "the script" } else { place.tab() };
    let onclick = |event: MouseEvent| {
        // The fragment is the app's address, so it must not change.
        event.prevent_default();
        dom::focus_element(dom::by_id("editor").or_else(|| dom::by_id("panel")));
    };
    html! { <a class="skip" href="#panel" {onclick}>{ format!("Skip to {goal}") }</a> }
}

fn panel(props: &Props, wiring: &Wiring) -> Html {
    let Workbench { script, firmware, connection, .. } = &*props.workbench;
    let workbench = &props.workbench;
    let model = script.model();
    let port = || html! { <connection::PortBar {connection} {model} rescue={workbench.configure.rescue_status()} act={&wiring.connection} /> };
    let heard = || html! { <connection::Heard {connection} /> };
    match workbench.place {
        Place::Script if firmware.is_open() => {
            html! { <firmware::Panel {firmware} act={&wiring.firmware} /> }
        }
        Place::Script => {
            html! { <script::Panel {script} present={&wiring.present_script} playback={props.playback} act={&wiring.script} /> }
        }
        Place::Inspector => {
            let (source, lines) = match firmware.provenance() {
                Some(source) => (source, Rc::default()),
                None => (script.provenance(), script.run_lines().clone()),
            };
            html! {
                <inspector::Panel inspector={&workbench.inspector} {source} {lines} act={&wiring.inspector}>
                    { heard() }
                </inspector::Panel>
            }
        }
        Place::Glyphs => {
            html! { <glyphs::Panel glyphs={&workbench.glyphs} {model} act={&wiring.glyphs} /> }
        }
        Place::Configure(page) => html! {
            <>
                { port() }
                <configure::Panel configure={&workbench.configure} {page} is_demo={connection.is_demo()} act={&wiring.configure} />
            </>
        },
        Place::Tools => html! {
            <>
                { port() }
                <tools::Panel tools={&workbench.tools} course={connection.course().clone()} {model} glass={script.draft().glass}
                    steps={script.errors().is_empty().then(|| script.steps().clone())}
                    warnings={props.snapshot.warnings.clone()} act={&wiring.tools}>
                    { heard() }
                </tools::Panel>
            </>
        },
        Place::Share => html! {
            <share::Panel share={workbench.share.clone()} source={Shared::from(script.shareable(props.playback))} act={&wiring.share} />
        },
        Place::Reference(topic) => html! {
            <reference::Panel reference={workbench.reference.clone()} {topic} {model} glass={script.draft().glass} act={&wiring.reference} />
        },
    }
}
