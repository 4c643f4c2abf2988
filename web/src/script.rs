//! The script, and the simulated display that it runs on.

mod action;
mod analysis;
mod controls;
mod drawing;
mod editing;
mod editor;
mod examples;
mod form;
mod history;
mod inserting;
mod lines;
mod linking;
mod memories;
pub(crate) mod menu;
mod opening;
mod panel;
mod reading;
mod sheet;
mod slot_strip;
mod slots;
#[cfg(test)]
mod tests;
mod typing;
mod values;

use std::rc::Rc;

use perigee_emulator::{Display, Memory, Steps};
use perigee_protocol::{Model, Step};
use perigee_render::Playback;
use perigee_script::{Error, Listing, link::Link};

pub(crate) use action::Action;
use analysis::Analysis;
pub(crate) use controls::ValueControls;
pub(crate) use drawing::DrawingTools;
pub(crate) use examples::welcome;
use form::Form;
use history::History;
pub(crate) use linking::Shown;
pub(crate) use memories::Memories;
pub(crate) use panel::Panel;
pub(crate) use slot_strip::SlotStrip;
use typing::Typing;
use values::Trial;

use crate::{module::editor::Editor, request::Requests, share::Shareable};

/// Drafts that were replaced, the latest first.
pub(crate) type Earlier = Rc<[Link]>;

#[derive(Clone)]
pub(crate) struct Script {
    draft: Link,
    /// Byte indices into the draft: the end of the selection, and its start.
    caret: usize,
    anchor: usize,
    /// Counts the times that they were set here, so that the editor follows.
    caret_placings: u32,
    /// The line that the pointer is on, or that wrote the cell that it is on.
    pointed: Option<usize>,
    history: History,
    drawing: Editor,
    /// The draft is as it came from a link, which still has it.
    is_untouched: bool,
    earlier: Earlier,
    /// Input too long for the editor. While there is one, it runs in place of the draft.
    capture: Option<Capture>,
    /// Why a link or a file was not opened, or how one was.
    notice: Option<String>,
    form: Option<Form>,
    menu: menu::Menu,
    /// What runs start from. Half-typed saves must not pile up in them.
    memories: Memories,
    erased: Option<(&'static Model, Rc<Memory>)>,
    playback: Playback,
    trial: Trial,
    errors: Vec<Error>,
    typing: Option<Typing>,
    /// The last input that had none, or the part of a program that could be followed.
    analysis: Analysis,
    /// The last input that had none, while such a part is shown in its place.
    last_whole: Option<Analysis>,
}

#[derive(Clone)]
struct Capture {
    description: String,
    steps: Steps,
}

impl Script {
    pub(crate) fn new(draft: Link, earlier: Earlier, memories: Memories) -> Self {
        let mut script = Self {
            caret: draft.script.len(),
            anchor: draft.script.len(),
            caret_placings: 0,
            pointed: None,
            history: History::default(),
            drawing: Editor::default(),
            analysis: Analysis::empty(draft.model),
            draft,
            is_untouched: false,
            earlier,
            capture: None,
            notice: None,
            form: None,
            menu: menu::Menu::default(),
            memories,
            erased: None,
            playback: Playback { running: true, looping: false },
            trial: Trial::default(),
            errors: Vec::new(),
            typing: None,
            last_whole: None,
        };
        script.read(&mut Requests::new());
        script
    }

    pub(crate) fn draft(&self) -> &Link {
        &self.draft
    }

    pub(crate) fn model(&self) -> &'static Model {
        self.draft.model
    }

    pub(crate) fn earlier(&self) -> &Earlier {
        &self.earlier
    }

    pub(crate) fn memories(&self) -> &Memories {
        &self.memories
    }

    pub(crate) fn memory(&self) -> Memory {
        self.memories.of(self.model())
    }

    pub(crate) fn errors(&self) -> &[Error] {
        &self.errors
    }

    pub(crate) fn uses_outputs(&self) -> bool {
        self.analysis.uses_outputs
    }

    /// Whether the steps are only what a program sends before the line that is refused.
    pub(crate) fn is_part(&self) -> bool {
        self.last_whole.is_some()
    }

    /// The steps of the last input that could be read, whole or in part.
    pub(crate) fn steps(&self) -> &Steps {
        &self.analysis.steps
    }

    /// The same, with its screens played out.
    pub(crate) fn run(&self) -> &Steps {
        &self.analysis.run
    }

    /// The line of each step of the run. A capture has none.
    pub(crate) fn run_lines(&self) -> &Rc<[usize]> {
        &self.analysis.run_lines
    }

    /// How a run is to start. A capture is shown at its end.
    pub(crate) fn playback(&self) -> Playback {
        Playback { running: self.playback.running && self.capture.is_none(), ..self.playback }
    }

    /// The display that every run starts from.
    pub(crate) fn powered_up(&self) -> Display {
        let display = Display::with_memory(self.model(), self.memory());
        if self.draft.is_on_usb { display.on_usb() } else { display }
    }

    /// The same, with the 1-Wire probes that the script has put on the bus.
    pub(crate) fn powered_up_with_probes(&self) -> Display {
        let mut display = self.powered_up();
        for step in self.steps().iter().filter(|step| matches!(step, Step::Probe { .. })) {
            display.apply(step);
        }
        display
    }

    /// Where the steps come from, in words.
    pub(crate) fn provenance(&self) -> String {
        match &self.capture {
            Some(capture) => capture.description.clone(),
            None if self.errors.is_empty() => format!("The editor, read as {}", self.analysis.form),
            None if self.is_part() => {
                "Only a part: what the program sends before Perigee has to stop".into()
            }
            None => "The editor has errors, so this is how it last was without any".into(),
        }
    }

    /// `playback` is that of a script that takes time.
    pub(crate) fn shareable(&self, playback: Option<Playback>) -> Shareable {
        let whole = self.last_whole.as_ref().unwrap_or(&self.analysis);
        let mut runnable = self.draft.clone();
        if self.capture.is_none() && (!whole.is_script() || !self.errors.is_empty()) {
            runnable.script = Listing::of(&whole.steps, self.model());
            runnable.radix = None;
        }
        Shareable {
            draft: self.draft.clone(),
            runnable: self.capture.is_none().then_some(runnable),
            steps: whole.steps.clone(),
            run: whole.run.clone(),
            has_errors: !self.errors.is_empty(),
            playback,
        }
    }
}
