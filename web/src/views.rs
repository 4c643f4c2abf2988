//! Functions from the state to the page. Only what needs the DOM itself is a component.

mod configure;
mod export;
mod glass;
mod glyphs;
mod hardware;
mod inspector;
mod keypad;
mod module;
mod port_bar;
mod reference;
mod rom_chart;
mod script;
mod widgets;

use perigee_browser::{offline, page};
use perigee_protocol::Model;
use yew::prelude::*;

use crate::{
    dom,
    state::{
        self, State, Tab,
        notices::{Notice, Topic},
    },
    store::{self, on},
};
use widgets::{button, select};

const TABS: [(Tab, &str); 7] = [
    (Tab::Script, "Script"),
    (Tab::Inspector, "Inspector"),
    (Tab::Glyphs, "Glyphs"),
    (Tab::Configure, "Configure"),
    (Tab::Hardware, "Hardware"),
    (Tab::Export, "Export"),
    (Tab::Reference, "Reference"),
];

#[function_component]
pub(crate) fn App() -> Html {
    let redraw = use_force_update();
    use_effect_with((), move |()| {
        store::connect(Callback::from(move |()| redraw.force_update()));
        watch_page();
    });
    store::read(page_view)
}

fn watch_page() {
    store::update(State::watch_other_tabs);
    page::guard_leaving(|| store::read(State::must_stay));
    page::on_fragment_change(|| store::update(State::follow_link));
    yew::platform::spawn_local(async {
        offline::enable(|update| {
            store::update(|state| {
                state.notices.post(Topic::Update, "A new version of Perigee is ready.");
                state.notices.offer("Reload", move |_| update.apply());
            });
        })
        .await;
    });
}

fn page_view(state: &State) -> Html {
    let ondrop = Callback::from(|event: DragEvent| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            state::open_file(file, false);
        }
    });
    let panel = match state.tab {
        Tab::Script => script::view(state),
        Tab::Inspector => inspector::view(state),
        Tab::Glyphs => glyphs::view(state),
        Tab::Configure => configure::view(state),
        Tab::Hardware => hardware::view(state),
        Tab::Export => export::view(state),
        Tab::Reference => reference::view(state),
    };
    html! {
        <div class="page" {ondrop} ondragover={|event: DragEvent| event.prevent_default()}>
            { header(state) }
            <main>
                <div class="notices" role="alert">{ for state.notices.all().iter().map(notice) }</div>
                { module::view(state) }
                <div class="desk">
                    <div class="tabs" role="tablist" aria-label="Tools">{ for (0..TABS.len()).map(|index| tab(state, index)) }</div>
                    <div key={state.tab as usize} id="panel" class="panel" role="tabpanel" aria-labelledby={tab_id(state.tab as usize)}>{ panel }</div>
                </div>
                { widgets::when(state.tab == Tab::Inspector, || state.stage().read(inspector::settings)) }
            </main>
            <footer>{ "Not affiliated with Matrix Orbital. Built from the manuals, and not yet tried on real hardware." }</footer>
        </div>
    }
}

fn header(state: &State) -> Html {
    let (model, glass) = (state.model(), state.work.draft.glass);
    let glasses = model.glasses.iter().map(|glass| glass.description().into());
    html! {
        <header>
            <h1>{ "Perigee" }</h1>
            <div class="pickers">
                { model_picker("Model", model, State::choose_model) }
                { select("Colour", glasses.collect(), model.glasses.iter().position(|it| *it == glass), move |state, index| {
                    state.work.draft.glass = model.glasses[index];
                }) }
            </div>
            <div class="row">
                { button("Copy link", true, |state| export::copy(export::link(state), "The link")) }
                { button("Embed", true, |state| state.tab = Tab::Export) }
            </div>
        </header>
    }
}

fn model_picker(
    label: &'static str,
    present: &Model,
    choose: fn(&mut State, &'static Model),
) -> Html {
    let names = Model::all().iter().map(Model::to_string).collect();
    let selected = Model::all().iter().position(|model| model.name == present.name);
    select(label, names, selected, move |state, index| choose(state, &Model::all()[index]))
}

fn notice(notice: &Notice) -> Html {
    let topic = notice.topic;
    let actions = notice.actions.iter().cloned().map(|(label, action)| {
        button(label, true, move |state| {
            state.notices.dismiss(topic);
            action(state);
        })
    });
    html! {
        <div class="notice">
            <p>{ widgets::prose(&notice.text) }</p>
            { for actions }
            { widgets::when(topic != Topic::Conflict, || button("Dismiss", true, move |state| state.notices.dismiss(topic))) }
        </div>
    }
}

fn tab(state: &State, index: usize) -> Html {
    let (tab, label) = TABS[index];
    let selected = state.tab == tab;
    let onkeydown = Callback::from(move |event: KeyboardEvent| {
        let next = match event.key().as_str() {
            "ArrowRight" => index + 1,
            "ArrowLeft" => index + TABS.len() - 1,
            "Home" => 0,
            "End" => TABS.len() - 1,
            _ => return,
        } % TABS.len();
        event.prevent_default();
        store::update(|state| state.tab = TABS[next].0);
        dom::focus(&tab_id(next));
    });
    html! {
        <button id={tab_id(index)} role="tab" aria-selected={selected.to_string()} aria-controls="panel"
            tabindex={widgets::tab_stop(selected)} onclick={on(move |state, _| state.tab = tab)} {onkeydown}>{ label }</button>
    }
}

fn tab_id(index: usize) -> String {
    format!("tab-{index}")
}
