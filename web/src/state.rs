pub(crate) mod config;
pub(crate) mod connection;
pub(crate) mod glyphs;
pub(crate) mod hardware;
pub(crate) mod inspector;
pub(crate) mod notices;
mod opening;
mod shelf;
pub(crate) mod work;

use perigee_browser::Stage;
use perigee_emulator::Display;
use perigee_protocol::{Boot, Id, Key, Model, Spec, Step};
use perigee_script::{Script, assist, export::Language};

use crate::store;
use config::Config;
use connection::Connection;
use glyphs::Glyphs;
use hardware::Hardware;
use inspector::Inspector;
use notices::Notices;
pub(crate) use opening::open_file;
use shelf::Shelf;
use work::Work;

pub(crate) struct State {
    pub(crate) tab: Tab,
    pub(crate) work: Work,
    pub(crate) inspector: Inspector,
    pub(crate) glyphs: Glyphs,
    pub(crate) config: Config,
    pub(crate) connection: Connection,
    pub(crate) hardware: Hardware,
    pub(crate) reference: Reference,
    pub(crate) language: Language,
    pub(crate) notices: Notices,
    pub(crate) leds_inverted: bool,
    /// The key of the module's face that Tab stops at.
    pub(crate) focused_key: Key,
    /// What the module shows when it is not the simulator.
    preview: Stage,
    /// The small display within a tab.
    pub(crate) aside: Stage,
    shelf: Shelf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tab {
    Script,
    Inspector,
    Glyphs,
    Configure,
    Hardware,
    Export,
    Reference,
}

/// What the module is showing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scene {
    Simulator,
    Moment,
    Bank,
    Profile,
    Demo,
}

#[derive(Default)]
pub(crate) struct Reference {
    pub(crate) search: String,
    pub(crate) open: Option<Id>,
}

impl State {
    /// The app as the last visit left it.
    pub(crate) fn restored() -> Self {
        let mut notices = Notices::default();
        let shelf = Shelf::load(&mut notices);
        let stage = || {
            let stage = Stage::new(Display::new(Model::DEFAULT));
            stage.on_change(store::redraw);
            stage
        };
        let mut state = Self {
            tab: Tab::Script,
            work: Work::new(shelf.draft.clone(), shelf.earlier.clone(), stage()),
            inspector: Inspector::default(),
            glyphs: Glyphs::new(shelf.banks),
            config: Config::new(shelf.profile.clone(), shelf.previous_profile.clone()),
            connection: Connection::default(),
            hardware: Hardware::default(),
            reference: Reference::default(),
            language: Language::Arduino,
            notices,
            leds_inverted: shelf.leds_inverted,
            focused_key: Key { row: 1, column: 1 },
            preview: stage(),
            aside: stage(),
            shelf,
        };
        state.load_memory();
        state.follow_link();
        state.settle();
        state
    }

    pub(crate) fn model(&self) -> &'static Model {
        self.work.draft.model
    }

    pub(crate) fn scene(&self) -> Scene {
        match self.tab {
            Tab::Inspector => Scene::Moment,
            Tab::Glyphs => Scene::Bank,
            Tab::Configure if self.connection.demo.is_some() => Scene::Demo,
            Tab::Configure => Scene::Profile,
            Tab::Hardware if self.connection.demo.is_some() && !self.hardware.acting.is_on => {
                Scene::Demo
            }
            _ => Scene::Simulator,
        }
    }

    /// Whether leaving the page now would cut a write short, or lose work.
    pub(crate) fn must_stay(&self) -> bool {
        self.connection.course.must_not_be_left() || self.has_unstored_work()
    }

    /// The stage that the module shows.
    pub(crate) fn stage(&self) -> &Stage {
        if self.scene() == Scene::Simulator { &self.work.stage } else { &self.preview }
    }

    /// Brings all that is derived into line with what has changed.
    pub(crate) fn settle(&mut self) {
        if self.work.read_changes() {
            if matches!(self.connection.course.stage(), perigee_flasher::Stage::Consenting(_)) {
                self.connection.decide(perigee_flasher::Decision::GoBack);
            }
            if self.hardware.as_you_type {
                self.send_harmless(&self.work.steps.clone());
            }
        }
        // While it acts as the display, the simulator belongs to the host.
        if !self.hardware.acting.is_on {
            self.work.play_changes();
        }
        if self.tab == Tab::Inspector {
            self.inspector.follow(&self.work);
        } else {
            self.inspector.pause();
        }
        self.refresh_stages();
        self.keep();
    }

    fn refresh_stages(&self) {
        let (model, configured) = (self.model(), self.profile_target().model);
        let preview = match self.scene() {
            Scene::Simulator => None,
            Scene::Moment => self.inspector.display(),
            Scene::Bank => Some(self.glyphs.display(model)),
            Scene::Profile => Some(self.config.display(configured)),
            Scene::Demo => self.connection.demo.as_ref().map(|demo| demo.display()),
        };
        let aside = match self.tab {
            Tab::Configure => Some(self.config.startup_display(configured)),
            Tab::Hardware => self
                .hardware
                .checkup
                .as_ref()
                .and_then(|it| Some(after(&it.current()?.script, it.target.model))),
            Tab::Reference => self.reference.open.map(|id| {
                let model = example_model(id.spec(), model);
                after(&assist::example(id.spec(), model), model)
            }),
            _ => None,
        };
        if let Some(display) = preview {
            self.preview.show(display);
        }
        if let Some(display) = aside {
            self.aside.show(display);
        }
        for stage in [&self.preview, &self.aside, &self.work.stage] {
            stage.set_glass(self.work.draft.glass);
        }
    }

    /// Does something to the display that the module shows.
    pub(crate) fn operate(&self, step: &Step<Vec<u8>>) {
        match self.connection.demo.as_ref().filter(|_| self.scene() == Scene::Demo) {
            Some(demo) => {
                demo.apply(step);
                self.preview.show(demo.display());
            }
            None => self.stage().update(|display| display.apply(step)),
        }
    }

    pub(crate) fn release(&self, key: Key) {
        self.operate(&Step::Wait(self.stage().read(|display| display.debounce_left(key))));
        self.operate(&Step::Release(key));
    }

    /// On the simulator, this is when what a script saved becomes the memory that runs start from.
    pub(crate) fn power_cycle(&mut self, boot: Boot) {
        if self.scene() == Scene::Simulator {
            self.work.pause();
            self.work.memory = self.work.stage.read(|display| display.memory().clone());
            self.keep_memory();
        }
        self.operate(&Step::PowerCycle(boot));
    }
}

/// `preferred` if it has the command, or else a model that has.
pub(crate) fn example_model(spec: &Spec, preferred: &'static Model) -> &'static Model {
    std::iter::once(preferred)
        .chain(Model::all())
        .find(|model| spec.is_on(model))
        .unwrap_or(preferred)
}

/// A new display after a built-in script.
pub(crate) fn after(script: &str, model: &'static Model) -> Display {
    let mut display = Display::new(model);
    for step in &Script::parse(script, model).unwrap_or_default().steps {
        display.apply(step);
    }
    display
}
