//! The root component, which joins the workbench to the browser: it draws the page, and hands the
//! host each action.

mod acting;
mod board;
mod effects;
mod host;
mod ports;

use std::{cell::RefCell, rc::Rc};

use perigee_browser::offline;
use yew::prelude::*;

use crate::{
    module::Snapshot,
    shell::{Action, Banner, Page, Workbench},
    ui::Shared,
};
use host::Host;
use ports::Port;

/// After a slow render, Yew postpones its messages and renders, but still lets keys in. So what a
/// component emits is applied at once, and the next key can find the state that the last one left.
pub(crate) struct App {
    host: Rc<RefCell<Host>>,
    act: Callback<Action>,
    present: Callback<(), Shared<Workbench>>,
}

/// What the browser tells. It can come while the host is busy, so it waits for its turn.
pub(crate) enum Message {
    Act(Action),
    Redraw,
    PortChosen(Port),
    UpdateReady(offline::Update),
}

impl Component for App {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let host = Rc::new(RefCell::new(Host::new(context.link())));
        let act = context.link().callback({
            let host = Rc::clone(&host);
            move |action| {
                host.borrow_mut().apply(action);
                Message::Redraw
            }
        });
        let present = Callback::from({
            let host = Rc::clone(&host);
            move |()| host.borrow().workbench.clone()
        });
        Self { host, act, present }
    }

    fn update(&mut self, _: &Context<Self>, message: Message) -> bool {
        let mut host = self.host.borrow_mut();
        match message {
            Message::Act(action) => host.apply(action),
            Message::Redraw => {}
            Message::PortChosen(port) => host.open(port),
            Message::UpdateReady(update) => {
                host.update = Some(update);
                host.apply(Action::Raise(Banner::Update));
            }
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let host = self.host.borrow();
        let stage = host.shown_stage().clone();
        let snapshot = Shared::from(stage.read(Snapshot::of));
        let playback = host.simulator.has_waits().then(|| host.simulator.playback());
        html! {
            <Page workbench={&host.workbench} present={&self.present} {stage} {snapshot} {playback} act={&self.act} />
        }
    }
}
