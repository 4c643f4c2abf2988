//! The script, and the simulator that runs it.

mod inserting;

use perigee_browser::{Stage, clock};
use perigee_emulator::{Display, Memory, Steps, Warning};
use perigee_protocol::{Glass, Id, Model, Step};
use perigee_render::Playback;
use perigee_script::{
    Error, Script,
    input::{self, Form},
    link::Link,
};

use super::{State, notices::Topic};
use crate::examples;

const MAX_EARLIER: usize = 12;
const MAX_WARNINGS_LISTED: usize = 20;

pub(crate) struct Work {
    pub(crate) draft: Link,
    /// Drafts that were replaced, the latest first.
    pub(crate) earlier: Vec<Link>,
    /// Input too long for the editor. While there is one, it runs in place of the draft.
    pub(crate) capture: Option<Capture>,
    /// The caret, as a byte index into the script.
    pub(crate) caret: usize,
    /// The command whose form is open, and the form's values.
    pub(crate) palette: Option<(Id, Vec<String>)>,
    /// What every run starts from. Half-typed saves must not pile up in it.
    pub(crate) memory: Memory,
    pub(crate) looping: bool,
    /// The draft is as it came from a link, which still has it.
    pub(super) is_untouched: bool,
    paused: bool,

    pub(crate) errors: Vec<Error>,
    /// The form, steps and warnings of the last input that could be read.
    pub(crate) form: Form,
    pub(crate) steps: Steps,
    pub(crate) warnings: Vec<(Option<usize>, Warning)>,
    pub(crate) warning_count: u64,
    /// The model that they are for.
    read_for: &'static Model,
    pub(crate) stage: Stage,
    is_unread: bool,
    is_unplayed: bool,
}

pub(crate) struct Capture {
    pub(crate) description: String,
    pub(crate) steps: Steps,
}

impl Work {
    pub(super) fn new(draft: Link, earlier: Vec<Link>, stage: Stage) -> Self {
        Self {
            caret: draft.script.len(),
            memory: Memory::factory(draft.model),
            read_for: Model::DEFAULT,
            draft,
            earlier,
            capture: None,
            palette: None,
            looping: false,
            is_untouched: false,
            paused: clock::prefers_reduced_motion(),
            errors: Vec::new(),
            form: Form::Script,
            steps: Steps::default(),
            warnings: Vec::new(),
            warning_count: 0,
            stage,
            is_unread: true,
            is_unplayed: false,
        }
    }

    /// Runs the input again, once the present change is complete.
    pub(crate) fn restart(&mut self) {
        self.is_unread = true;
    }

    /// "Hex or decimal?" is asked again of any new text.
    pub(crate) fn edit(&mut self, script: String) {
        if script != self.draft.script {
            (self.draft.radix, self.is_untouched) = (None, false);
        }
        (self.draft.script, self.capture) = (script, None);
        self.restart();
    }

    pub(crate) fn is_script(&self) -> bool {
        matches!(self.form, Form::Script | Form::Capture)
    }

    pub(crate) fn set_playing(&mut self, running: bool) {
        self.paused = !running;
        self.stage.set_playback(Playback { running, looping: self.looping });
    }

    pub(super) fn pause(&self) {
        self.stage.set_playback(Playback { running: false, looping: self.looping });
    }

    pub(crate) fn set_looping(&mut self, looping: bool) {
        self.looping = looping;
        self.stage.set_playback(Playback { looping, ..self.stage.playback() });
    }

    /// The display that every run starts from.
    pub(crate) fn powered_up(&self) -> Display {
        Display::with_memory(self.draft.model, self.memory.clone())
    }

    /// The same, with the 1-Wire probes that the script has put on the bus.
    pub(crate) fn powered_up_with_probes(&self) -> Display {
        let mut display = self.powered_up();
        self.steps
            .iter()
            .filter(|step| matches!(step, Step::Probe { .. }))
            .for_each(|step| display.apply(step));
        display
    }

    /// The present glass if `model` is sold in it, and otherwise its standard one.
    pub(super) fn glass_on(&self, model: &Model) -> Glass {
        model.glass(self.draft.glass.code()).unwrap_or(model.glasses[0])
    }

    /// Returns whether there are new steps. Unreadable input leaves the last ones.
    pub(super) fn read_changes(&mut self) -> bool {
        if !std::mem::take(&mut self.is_unread) {
            return false;
        }
        self.errors.clear();
        if let Some(capture) = &self.capture {
            self.accept(capture.steps.clone(), &Script::default());
            return true;
        }
        match input::read(&self.draft.script, self.draft.model, self.draft.radix) {
            Ok(reading) => {
                self.form = reading.form;
                self.accept(reading.script.steps.as_slice().into(), &reading.script);
            }
            Err(error) => self.refuse(error),
        }
        self.errors.is_empty()
    }

    /// Starts the simulator on steps that it has not had yet.
    pub(super) fn play_changes(&mut self) {
        if std::mem::take(&mut self.is_unplayed) {
            self.stage.show(self.powered_up());
            let running = !self.paused && self.capture.is_none();
            self.stage.play(self.steps.clone(), Playback { running, looping: self.looping });
        }
    }

    /// `source` tells which line a warning belongs to.
    fn accept(&mut self, steps: Steps, source: &Script) {
        // Warnings are for the whole script, however far it has played.
        let mut end = self.powered_up();
        steps.iter().for_each(|step| end.apply(step));
        let warnings = end.warnings().items().iter().copied().chain(end.unfinished());
        self.warning_count = warnings.clone().count() as u64 + end.warnings().dropped();
        self.warnings =
            warnings.take(MAX_WARNINGS_LISTED).map(|it| (source.line_of(it.offset), it)).collect();
        (self.steps, self.read_for, self.is_unplayed) = (steps, self.draft.model, true);
    }

    fn refuse(&mut self, first_error: Error) {
        let Link { model, script, .. } = &self.draft;
        self.errors = if input::is_script(script) {
            perigee_script::check(script, model)
        } else {
            vec![first_error]
        };
        // Another model's last run would mislead.
        if self.read_for != *model {
            self.accept(Steps::default(), &Script::default());
        }
    }

    /// Returns whether the draft was worth keeping.
    fn remember_draft(&mut self) -> bool {
        let is_own = !self.is_untouched && !examples::is_disposable(&self.draft.script);
        if is_own {
            self.earlier.retain(|earlier| earlier.script != self.draft.script);
            self.earlier.insert(0, self.draft.clone());
            self.earlier.truncate(MAX_EARLIER);
        }
        is_own
    }
}

impl State {
    pub(crate) fn choose_model(&mut self, model: &'static Model) {
        let (glass, draft) = (self.work.glass_on(model), &mut self.work.draft);
        if draft.model == model {
            return;
        }
        if draft.script == examples::welcome(draft.model) {
            draft.script = examples::welcome(model).into();
        }
        draft.glass = glass;
        draft.model = model;
        (self.work.palette, self.hardware.as_you_type) = (None, false);
        self.load_memory();
    }

    /// Puts `link` in the editor, with a way back to what was there.
    pub(crate) fn replace_draft(&mut self, link: Link, what: &str) {
        let previous = self.work.draft.clone();
        self.notices.dismiss(Topic::Work);
        if previous.script != link.script && self.work.remember_draft() {
            self.notices.post(
                Topic::Work,
                format!("Opened {what}. Your own script is kept under Earlier work."),
            );
            self.notices.offer("Bring mine back", move |state| {
                state.replace_draft(previous.clone(), "your own script")
            });
        }
        (self.work.caret, self.work.capture, self.work.palette) = (link.script.len(), None, None);
        (self.work.draft, self.work.is_untouched) = (link, false);
        // What was just opened has not been typed, so it does not go to a real display.
        self.hardware.as_you_type = false;
        self.load_memory();
    }

    pub(crate) fn reset_memory(&mut self) {
        let before =
            std::mem::replace(&mut self.work.memory, Memory::factory(self.work.draft.model));
        let model = self.model();
        self.keep_memory();
        self.work.restart();
        self.notices
            .post(Topic::Work, format!("The simulated {model} has its factory memory again."));
        self.notices.offer("Undo", move |state| {
            state.choose_model(model);
            state.work.memory = before.clone();
            state.keep_memory();
            state.work.restart();
        });
    }
}
