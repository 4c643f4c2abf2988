//! All the features together. Like them, it touches neither the page nor a port.

mod keeping;
mod routing;

use std::{collections::BTreeSet, rc::Rc};

use perigee_emulator::Display;
use perigee_flasher::Target;
use perigee_protocol::Feature;

use super::Banner;
use crate::{
    configure::{self, Configure, Step},
    connection::{self, Connection},
    firmware::{self, Firmware},
    glyphs::{self, Glyphs},
    inspector::{self, Inspector},
    module::{self, Module},
    place::Place,
    reference::{self, Reference},
    request::{Effect, Purpose, Request, Toast, Undo},
    script::{self, Script},
    share::{self, Share},
    storage::{Keeper, Storage},
    tools::{self, Tools},
    ui::Shared,
};

#[derive(Clone)]
pub(crate) struct Workbench {
    pub(super) place: Place,
    pub(super) toast: Option<Toast>,
    pub(super) banners: BTreeSet<Banner>,
    keeper: Shared<Keeper>,

    pub(super) module: Module,
    pub(super) connection: Shared<Connection>,
    pub(super) script: Shared<Script>,
    pub(super) firmware: Shared<Firmware>,
    pub(super) inspector: Shared<Inspector>,
    pub(super) glyphs: Shared<Glyphs>,
    pub(super) configure: Shared<Configure>,
    pub(super) tools: Shared<Tools>,
    pub(super) share: Share,
    pub(super) reference: Reference,
}

#[derive(Clone)]
pub(crate) enum Action {
    Module(module::Action),
    Connection(connection::Action),
    Script(script::Action),
    Firmware(firmware::Action),
    Inspector(inspector::Action),
    Glyphs(glyphs::Action),
    Configure(configure::Action),
    Tools(tools::Action),
    Share(share::Action),
    Reference(reference::Action),

    Ask(Request),
    /// The address now has this fragment, which is a place or a shared link.
    Visit(String),
    /// A file has been read, or could not be.
    Open {
        name: String,
        contents: Result<Vec<u8>, String>,
        purpose: Purpose,
    },
    Undo(Undo),
    DismissToast,
    Raise(Banner),
    DismissBanner,
    /// Another tab has stored something under this key.
    HearOtherTab(String),
    LoadOtherTabsWork,
    StoreOwnWork,
}

/// What the module shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scene {
    Simulator,
    /// The display that a compiled sketch drives.
    Firmware,
    Moment,
    Bank,
    Profile,
    /// The profile or its plan, while the desk asks about something else and it cannot be edited.
    Written,
    Demo,
}

impl Workbench {
    /// The workbench as the last visit left it.
    pub(crate) fn restored(storage: Rc<dyn Storage>) -> Self {
        let keeper = Keeper::load(storage);
        let work = keeper.work().clone();
        let mut workbench = Self {
            place: Place::default(),
            toast: None,
            banners: BTreeSet::new(),
            keeper: keeper.into(),
            module: Module::new(work.leds_inverted),
            connection: Shared::default(),
            configure: Configure::new(work.profile, work.previous_profile, work.draft.model).into(),
            firmware: Firmware::new(work.draft.model).into(),
            script: Script::new(work.draft, work.earlier, work.memories).into(),
            inspector: Shared::default(),
            glyphs: Glyphs::new(work.banks).into(),
            tools: Shared::default(),
            share: Share::default(),
            reference: Reference::default(),
        };
        workbench.greet_other_tabs();
        workbench
    }

    /// Applies an action and all that follows from it. Returns what only the app can do.
    pub(crate) fn apply(&mut self, action: Action) -> Vec<Effect> {
        let mut effects = Vec::new();
        self.dispatch(action, &mut effects);
        self.align(&mut effects);
        self.store_work();
        effects
    }

    pub(crate) fn place(&self) -> Place {
        self.place
    }

    pub(crate) fn script(&self) -> &Script {
        &self.script
    }

    pub(crate) fn connection(&self) -> &Connection {
        &self.connection
    }

    pub(crate) fn is_acting(&self) -> bool {
        self.tools.is_acting()
    }

    pub(crate) fn scene(&self) -> Scene {
        match self.place {
            Place::Script if self.firmware.has_run() => Scene::Firmware,
            Place::Inspector => Scene::Moment,
            Place::Glyphs => Scene::Bank,
            Place::Configure(_) => self.scene_of_configure(),
            Place::Tools if self.connection.is_demo() && !self.is_acting() => Scene::Demo,
            _ => Scene::Simulator,
        }
    }

    /// There is one display on the page. It is the demo itself wherever the desk speaks of what the
    /// display does, and otherwise what it is to become.
    fn scene_of_configure(&self) -> Scene {
        match self.configure.step() {
            _ if self.connection.is_silent_demo() => Scene::Demo,
            Step::Settings => Scene::Profile,
            Step::Plan => Scene::Written,
            _ if self.connection.is_demo() => Scene::Demo,
            _ => Scene::Written,
        }
    }

    /// The display that the module shows, if the scene is a still one.
    pub(crate) fn still(&self) -> Option<Display> {
        match self.scene() {
            Scene::Moment => {
                Some(self.inspector.display().unwrap_or_else(|| self.script.powered_up()))
            }
            Scene::Bank => Some(self.glyphs.display(self.script.model())),
            Scene::Profile => Some(self.configure.display()),
            Scene::Written => Some(self.configure.display_as_planned()),
            Scene::Simulator | Scene::Firmware | Scene::Demo => None,
        }
    }

    /// Whether leaving the page now would cut a write short, or lose work.
    pub(crate) fn must_stay(&self) -> bool {
        self.connection.course().must_not_be_left() || self.has_unstored_work()
    }

    /// Tells each feature what it must know of the others.
    fn align(&mut self, effects: &mut Vec<Effect>) {
        let connected = self.connection.course().target().cloned();
        if let Some(target) = &connected
            && target.model != self.script.model()
            && !target.model.has(Feature::OnlyByName)
        {
            self.dispatch(Action::Script(script::Action::ChooseModel(target.model)), effects);
        }
        let target = connected.unwrap_or_else(|| Target::typical(self.script.model()));
        if *self.configure.target() != target {
            self.dispatch(Action::Configure(configure::Action::AimAt(target)), effects);
        }
        self.align_firmware(effects);
        if self.place == Place::Inspector {
            self.align_inspector(effects);
        }
    }

    fn align_firmware(&mut self, effects: &mut Vec<Effect>) {
        let model = self.script.model();
        if self.firmware.model() != model {
            self.dispatch(Action::Firmware(firmware::Action::ChooseModel(model)), effects);
        }
        let is_in_view = self.scene() == Scene::Firmware;
        if self.firmware.is_in_view() != is_in_view {
            self.dispatch(Action::Firmware(firmware::Action::SetInView(is_in_view)), effects);
        }
    }

    fn align_inspector(&mut self, effects: &mut Vec<Effect>) {
        let recorded = self.firmware.recorded();
        let steps = recorded.map_or(self.script.run(), |(_, steps)| steps);
        if self.inspector.has_loaded(steps) {
            return;
        }
        let start = recorded.map_or_else(|| self.script.powered_up(), |(start, _)| start.clone());
        let load = inspector::Action::Load(start.into(), steps.clone());
        self.dispatch(Action::Inspector(load), effects);
    }
}
