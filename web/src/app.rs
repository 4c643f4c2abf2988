//! The root component, which joins the workbench to the browser: it performs what the features
//! request, and turns what the browser tells into actions.

mod acting;
mod effects;
mod ports;

use std::{cell::Cell, rc::Rc};

use perigee_browser::{Stage, clock, offline, operator::Operator, page, storage};
use perigee_emulator::Display;
use perigee_protocol::Model;
use yew::prelude::*;

use crate::{
    connection,
    module::Snapshot,
    request::Request,
    script,
    shell::{Action, Banner, Page, Scene, Workbench},
    storage::LocalStorage,
    ui::Shared,
};
use ports::{Demo, Port};

pub(crate) struct App {
    workbench: Shared<Workbench>,
    act: Callback<Action>,
    simulator: Stage,
    /// For scenes that stand still.
    still: Stage,
    operator: Operator<Port>,
    demo: Option<Demo>,
    /// Tells the task that acts as a display to stop.
    stop_acting: Rc<Cell<bool>>,
    acting_rate: Rc<Cell<Option<u32>>>,
    must_stay: Rc<Cell<bool>>,
    update: Option<offline::Update>,
}

pub(crate) enum Message {
    Act(Action),
    StageChanged,
    PortChosen(Port),
    UpdateReady(offline::Update),
}

impl Component for App {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let link = context.link();
        let act = link.callback(Message::Act);
        let news = act.reform(|news| Action::Connection(connection::Action::Hear(news)));
        let mut app = Self {
            workbench: Workbench::restored(Rc::new(LocalStorage)).into(),
            act,
            simulator: watched_stage(link),
            still: Stage::new(Display::new(Model::DEFAULT)),
            operator: Operator::new(move |it| news.emit(it)),
            demo: None,
            stop_acting: Rc::default(),
            acting_rate: Rc::default(),
            must_stay: Rc::default(),
            update: None,
        };
        app.watch_page(link);
        app.apply(
            Action::Script(script::Action::SetPlaying(!clock::prefers_reduced_motion())),
            link,
        );
        app.apply(Action::Ask(Request::Run), link);
        app.apply(Action::Visit(page::fragment()), link);
        app
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Act(action) => self.apply(action, context.link()),
            Message::StageChanged => {}
            Message::PortChosen(port) => self.open(port, context.link()),
            Message::UpdateReady(update) => {
                self.update = Some(update);
                self.apply(Action::Raise(Banner::Update), context.link());
            }
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let stage = self.shown_stage().clone();
        html! {
            <Page workbench={&self.workbench} snapshot={Shared::from(stage.read(Snapshot::of))} {stage} act={&self.act}
                playback={self.simulator.has_waits().then(|| self.simulator.playback())}
                demo={self.demo.as_ref().map(|demo| demo.stage().clone())} />
        }
    }
}

impl App {
    fn apply(&mut self, action: Action, link: &html::Scope<Self>) {
        let (before, is_visit) = (self.workbench.place(), matches!(action, Action::Visit(_)));
        for effect in self.workbench.edit().apply(action) {
            self.perform(effect, link);
        }
        let place = self.workbench.place();
        if !is_visit && place != before {
            page::push_fragment(&place.to_string());
        } else if is_visit && !page::fragment().is_empty() {
            // A shared link leaves the address, so that a reload does not open it again.
            page::replace_fragment(&place.to_string());
        }
        if let Some(display) = self.workbench.still() {
            self.still.show(display);
        }
        let demo = self.demo.as_ref().map(Demo::stage);
        for stage in [&self.simulator, &self.still].into_iter().chain(demo) {
            stage.set_glass(self.workbench.script().draft().glass);
        }
        self.must_stay.set(self.workbench.must_stay());
    }

    fn shown_stage(&self) -> &Stage {
        match (self.workbench.scene(), &self.demo) {
            (Scene::Simulator, _) => &self.simulator,
            (Scene::Demo, Some(demo)) => demo.stage(),
            _ => &self.still,
        }
    }

    fn watch_page(&self, link: &html::Scope<Self>) {
        let must_stay = Rc::clone(&self.must_stay);
        page::guard_leaving(move || must_stay.get());
        let act = self.act.clone();
        page::on_fragment_change(move || act.emit(Action::Visit(page::fragment())));
        let act = self.act.clone();
        storage::on_foreign_change(move |key| act.emit(Action::HearOtherTab(key.into())));
        let announce = link.callback(Message::UpdateReady);
        yew::platform::spawn_local(async move {
            offline::enable(move |update| announce.emit(update)).await;
        });
    }
}

/// A stage whose every change redraws what depends on it.
fn watched_stage(link: &html::Scope<App>) -> Stage {
    let (stage, link) = (Stage::new(Display::new(Model::DEFAULT)), link.clone());
    stage.on_change(move || link.send_message(Message::StageChanged));
    stage
}
