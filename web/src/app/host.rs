//! The workbench, with the stages, the port and the address that it drives.

use std::{cell::Cell, rc::Rc};

use perigee_browser::{
    Stage, Worker, clock, offline,
    operator::{Operator, Order},
    page, storage,
};
use perigee_emulator::Display;
use perigee_flasher::Decision;
use perigee_protocol::Model;
use yew::html::Scope;

use super::{
    App, Message,
    ports::{Demo, Port},
};
use crate::{
    connection, firmware,
    request::Request,
    script,
    shell::{Action, Scene, Workbench},
    storage::LocalStorage,
    ui::Shared,
};

pub(super) struct Host {
    pub(super) link: Scope<App>,
    pub(super) workbench: Shared<Workbench>,
    pub(super) simulator: Stage,
    /// For scenes that stand still.
    still: Stage,
    /// The worker that runs a compiled sketch, while one is open, and that sketch's glass.
    pub(super) board: Option<Worker>,
    pub(super) board_stage: Stage,
    pub(super) operator: Operator<Port>,
    pub(super) demo: Option<Demo>,
    /// Tells the task that acts as a display to stop.
    pub(super) stop_acting: Rc<Cell<bool>>,
    pub(super) acting_rate: Rc<Cell<Option<u32>>>,
    must_stay: Rc<Cell<bool>>,
    pub(super) update: Option<offline::Update>,
}

impl Host {
    pub(super) fn new(link: &Scope<App>) -> Self {
        let hear =
            link.callback(|news| Message::Act(Action::Connection(connection::Action::Hear(news))));
        let mut host = Self {
            link: link.clone(),
            workbench: Workbench::restored(Rc::new(LocalStorage)).into(),
            simulator: watched_stage(link),
            still: Stage::new(Display::new(Model::DEFAULT)),
            board: None,
            board_stage: watched_stage(link),
            operator: Operator::new(move |news| hear.emit(news)),
            demo: None,
            stop_acting: Rc::default(),
            acting_rate: Rc::default(),
            must_stay: Rc::default(),
            update: None,
        };
        host.operator.order(Order::Decide(Decision::OfferChecks));
        host.watch_page();
        host.apply(Action::Script(script::Action::SetPlaying(!clock::prefers_reduced_motion())));
        host.apply(Action::Ask(Request::Run));
        host.apply(Action::Visit(page::fragment()));
        host
    }

    pub(super) fn apply(&mut self, action: Action) {
        let before = self.workbench.place();
        let is_visit = matches!(action, Action::Visit(_));
        for effect in self.workbench.edit().apply(action) {
            self.perform(effect);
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
        for stage in [&self.simulator, &self.still, &self.board_stage].into_iter().chain(demo) {
            stage.set_glass(self.workbench.script().draft().glass);
        }
        self.must_stay.set(self.workbench.must_stay());
    }

    pub(super) fn shown_stage(&self) -> &Stage {
        match (self.workbench.scene(), &self.demo) {
            (Scene::Simulator, _) => &self.simulator,
            (Scene::Firmware, _) => &self.board_stage,
            (Scene::Demo, Some(demo)) => demo.stage(),
            _ => &self.still,
        }
    }

    fn watch_page(&self) {
        let must_stay = Rc::clone(&self.must_stay);
        page::guard_leaving(move || must_stay.get());
        let act = self.link.callback(Message::Act);
        page::on_fragment_change(move || act.emit(Action::Visit(page::fragment())));
        let act = self.link.callback(Message::Act);
        storage::on_foreign_change(move |key| act.emit(Action::HearOtherTab(key.into())));
        let act = self.link.callback(|action| Message::Act(Action::Firmware(action)));
        page::on_visibility_change(move |it| act.emit(firmware::Action::SetPageHidden(it)));
        let simulator = self.simulator.clone();
        page::on_visibility_change(move |is_hidden| simulator.set_hidden(is_hidden));
        let announce = self.link.callback(Message::UpdateReady);
        yew::platform::spawn_local(async move {
            offline::enable(move |update| announce.emit(update)).await;
        });
    }
}

/// A stage whose every change redraws what depends on it.
pub(super) fn watched_stage(link: &Scope<App>) -> Stage {
    let stage = Stage::new(Display::new(Model::DEFAULT));
    let link = link.clone();
    stage.on_change(move || link.send_message(Message::Redraw));
    stage
}
