//! The script, and the simulated display that it runs on.

mod analysis;
mod bench;
mod drawing;
mod editing;
mod editor;
mod examples;
mod figures;
mod form;
mod history;
mod inserting;
mod lines;
mod memories;
mod opening;
mod panel;
mod slots;
#[cfg(test)]
mod tests;

use std::{ops::Range, rc::Rc};

use perigee_emulator::{Display, Memory, Steps};
use perigee_protocol::{Feature, Glass, Glyph, Id, Model, Step};
use perigee_render::Playback;
use perigee_script::{
    Error, Listing, declared_model,
    input::{self, Radix},
    link::{Link, MAX_SCRIPT_BYTES},
};

use analysis::Analysis;
pub(crate) use bench::{DrawingTools, SlotStrip};
use drawing::Drawing;
pub(crate) use drawing::Shown;
pub(crate) use examples::welcome;
pub(crate) use figures::Figure;
use form::Form;
use history::{Change, Direction, History, Version};
use lines::LineEdit;
pub(crate) use memories::Memories;
pub(crate) use panel::Panel;

use crate::{
    module::{Marks, Touch},
    place::Place,
    request::{Effect, Request, Requests, Toast, Undo},
    share::Shareable,
};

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
    drawing: Drawing,
    /// The draft is as it came from a link, which still has it.
    is_untouched: bool,
    earlier: Earlier,
    /// Input too long for the editor. While there is one, it runs in place of the draft.
    capture: Option<Capture>,
    /// Why a link or a file was not opened, or how one was.
    notice: Option<String>,
    form: Option<Form>,
    /// What runs start from. Half-typed saves must not pile up in them.
    memories: Memories,
    erased: Option<(&'static Model, Rc<Memory>)>,
    playback: Playback,
    errors: Vec<Error>,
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

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Type {
        text: String,
        caret: usize,
    },
    MoveCaret(usize),
    Point(Option<usize>),
    GoToLine(usize),
    GoToProblem(Direction),
    Travel(Direction),
    EditLines(LineEdit, Range<usize>),
    InsertBefore {
        line: usize,
        missing: String,
    },
    Touch(Touch, Shown),
    Draw(Figure),
    InsertGlyph(Glyph),
    ChooseModel(&'static Model),
    ChooseGlass(Glass),
    PutOnUsb(bool),
    ChooseRadix(Radix),

    Open {
        what: String,
        link: Link,
    },
    OpenLink(Link),
    OpenExample(usize),
    OpenEarlier(usize),
    OpenFile {
        name: String,
        bytes: Vec<u8>,
    },
    OpenRecording(Vec<u8>),
    CloseCapture,
    Refuse(String),
    DismissNotice,
    /// Takes in what another tab has stored.
    Merge {
        earlier: Earlier,
        memories: Memories,
    },

    RewriteAsScript,
    InsertLines(String),
    InsertCode(u8),
    SetProbe {
        number: u8,
        sixteenths_celsius: Option<i16>,
    },
    OpenForm(Id),
    FillForm {
        parameter: usize,
        value: String,
    },
    SubmitForm,
    CloseForm,

    SetPlaying(bool),
    SetLooping(bool),
    KeepMemory(Rc<Memory>),
    EraseMemory,
    RestoreMemory,
}

impl Script {
    pub(crate) fn new(draft: Link, earlier: Earlier, memories: Memories) -> Self {
        let mut script = Self {
            caret: draft.script.len(),
            anchor: draft.script.len(),
            caret_placings: 0,
            pointed: None,
            history: History::default(),
            drawing: Drawing::default(),
            analysis: Analysis::empty(draft.model),
            draft,
            is_untouched: false,
            earlier,
            capture: None,
            notice: None,
            form: None,
            memories,
            erased: None,
            playback: Playback { running: true, looping: false },
            errors: Vec::new(),
            last_whole: None,
        };
        script.read(&mut Requests::new());
        script
    }

    /// Whatever an action does to the script is one step of undo.
    pub(crate) fn reduce(&mut self, action: Action, requests: &mut Requests) {
        let change = match &action {
            Action::Travel(_) | Action::Touch(Touch::Undo | Touch::Redo, _) => None,
            Action::Type { text, .. } if self.is_one_letter_more(text) => Some(Change::Letter),
            Action::Touch(Touch::Type(_), _) => Some(Change::Letter),
            _ => Some(Change::Other),
        };
        let before = self.version();
        let is_typed = matches!(action, Action::Type { .. });
        self.perform(action, requests);
        if before.draft.script != self.draft.script {
            if !is_typed {
                self.caret_placings += 1;
            }
            if let Some(change) = change {
                let has_own_model = before.draft.model != self.model();
                self.history.record(Version { has_own_model, ..before }, change);
            }
        }
    }

    fn perform(&mut self, action: Action, requests: &mut Requests) {
        match action {
            Action::Type { text, .. } if text.len() > MAX_SCRIPT_BYTES => {
                self.open_long_text("The pasted text", &text, requests);
            }
            Action::Type { text, caret } => self.type_text(text, caret, requests),
            Action::MoveCaret(caret) => {
                self.caret = caret;
                self.anchor = caret;
                self.pointed = None;
                self.drawing = Drawing::default();
                self.history.end_word();
            }
            Action::Point(line) => self.pointed = line,
            Action::GoToLine(line) => {
                self.go_to(line, 1);
                requests.extend([Request::Go(Place::Script), Effect::FocusEditor.into()]);
            }
            Action::GoToProblem(direction) => self.go_to_problem(direction),
            Action::Travel(direction) => self.travel(direction, requests),
            Action::EditLines(edit, selection) => self.edit_lines(edit, selection, requests),
            Action::InsertBefore { line, missing } => self.insert_before(line, &missing, requests),
            Action::Touch(touch, shown) => self.touch(touch, &shown, requests),
            Action::Draw(figure) => self.draw(&figure, requests),
            Action::InsertGlyph(dots) => self.insert_glyph(dots, requests),
            Action::ChooseModel(model) => self.choose_model(model, requests),
            Action::ChooseGlass(glass) => self.draft.glass = glass,
            Action::PutOnUsb(is_on_usb) => {
                self.draft.is_on_usb = is_on_usb;
                self.read(requests);
            }
            Action::ChooseRadix(radix) => {
                self.draft.radix = Some(radix);
                self.read(requests);
            }

            Action::Open { what, link } => self.open(&what, link, requests),
            Action::OpenLink(link) => {
                self.open("the link", link, requests);
                self.is_untouched = true;
            }
            Action::OpenExample(index) => self.open_example(index, requests),
            Action::OpenEarlier(index) => {
                if let Some(link) = self.earlier.get(index).cloned() {
                    self.open("an earlier script", link, requests);
                }
            }
            Action::OpenFile { name, bytes } => self.open_file(&name, bytes, requests),
            Action::OpenRecording(bytes) => {
                self.open_binary_capture("What the host sent", bytes, requests)
            }
            Action::CloseCapture => self.edit(self.draft.script.clone(), self.caret, requests),
            Action::Refuse(why) => self.refuse(why, requests),
            Action::DismissNotice => self.notice = None,
            Action::Merge { earlier, memories } => {
                let own = self.earlier.iter().filter(|link| !earlier.contains(link));
                self.earlier = earlier.iter().chain(own).cloned().collect();
                self.memories = memories;
            }

            Action::RewriteAsScript => self.rewrite_as_script(requests),
            Action::InsertLines(lines) => self.insert_lines(&lines, requests),
            Action::InsertCode(code) => self.insert_code(code, requests),
            Action::SetProbe { number, sixteenths_celsius } => {
                self.set_probe(number, sixteenths_celsius, requests)
            }
            Action::OpenForm(id) => self.form = Some(Form::new(id, self.model())),
            Action::FillForm { parameter, value } => {
                if let Some(form) = &mut self.form {
                    form.fill(parameter, &value);
                }
            }
            Action::SubmitForm => {
                if let Some(form) = self.form.take() {
                    self.insert_lines(&form.line(), requests);
                }
            }
            Action::CloseForm => self.form = None,

            Action::SetPlaying(running) => {
                self.play(Playback { running, ..self.playback }, requests)
            }
            Action::SetLooping(looping) => {
                self.play(Playback { looping, ..self.playback }, requests)
            }
            Action::KeepMemory(memory) => {
                self.memories.set(self.model(), Memory::clone(&memory));
                // A script that went on playing would cover the startup screen.
                requests
                    .push(Effect::SetPlayback(Playback { running: false, ..self.playback }).into());
            }
            Action::EraseMemory => self.erase_memory(requests),
            Action::RestoreMemory => {
                if let Some((model, memory)) = self.erased.take() {
                    self.memories.set(model, Memory::clone(&memory));
                    self.read(requests);
                }
            }
        }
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

    /// The cells that the lit line wrote, and the one that is being drawn in.
    pub(crate) fn marks(&self, shown: &Shown) -> Marks {
        let line = self.lit_line();
        let cells = 0..shown.authors.len();
        Marks {
            cells: cells.filter(|&cell| self.line_that_wrote(cell, shown) == Some(line)).collect(),
            label: "Cells that this line wrote",
            caret: self.drawing.cell.filter(|&cell| cell < shown.authors.len()),
        }
    }

    fn lit_line(&self) -> usize {
        self.pointed.unwrap_or_else(|| self.caret_line())
    }

    /// Whether the steps are those of the lines in the editor.
    fn is_linked(&self) -> bool {
        self.errors.is_empty() && self.capture.is_none()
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

    /// A `model` line chooses the model when it is typed, and only then.
    fn type_text(&mut self, text: String, caret: usize, requests: &mut Requests) {
        let named_before = declared_model(&self.draft.script);
        let named = declared_model(&text);
        self.edit(text, caret, requests);
        if named != named_before
            && let Some(model) = named
        {
            self.choose_model(model, requests);
        }
    }

    /// "Hex or decimal?" is asked again of any new text.
    fn edit(&mut self, text: String, caret: usize, requests: &mut Requests) {
        if text != self.draft.script {
            self.draft.radix = None;
            self.is_untouched = false;
        }
        self.draft.script = text;
        self.caret = caret;
        self.anchor = caret;
        self.pointed = None;
        self.capture = None;
        self.notice = None;
        self.read(requests);
        // Whoever edits a screen wants to see that one.
        if self.is_linked()
            && let Some(step) = self.analysis.screen_at(self.caret_line())
        {
            requests.push(Effect::SkipToEnd(Some(step)).into());
        }
    }

    fn choose_model(&mut self, model: &'static Model, requests: &mut Requests) {
        if model == self.model() {
            return;
        }
        if let Some(example) = examples::Example::fitted_as(&self.draft.script) {
            self.draft.script = example.script_on(model);
        }
        self.draft.glass = self.glass_on(model);
        self.draft.is_on_usb = self.stays_on_usb(model);
        self.draft.model = model;
        self.form = None;
        requests.push(Request::StopFollowingScript);
        self.read(requests);
    }

    /// The present glass if `model` is sold in it, and otherwise its standard one.
    fn glass_on(&self, model: &Model) -> Glass {
        model.glass(self.draft.glass.code()).unwrap_or(model.glasses[0])
    }

    /// Only a backpack has both USB and pins to choose from.
    fn stays_on_usb(&self, model: &Model) -> bool {
        self.draft.is_on_usb && model.has(Feature::AnyRateOverUsb)
    }

    /// Runs the input if it can be read. If not, a program runs as far as it is sure, and otherwise
    /// the last run stays, unless it was another model's.
    fn read(&mut self, requests: &mut Requests) {
        self.drawing.end_typing();
        let Link { model, script, radix, .. } = &self.draft;
        let analysis = match &self.capture {
            Some(capture) => Ok(Analysis::of_capture(capture.steps.clone(), self.powered_up())),
            None => input::read(script, model, *radix)
                .map(|it| Analysis::of_text(it, self.powered_up())),
        };
        let was_part = self.is_part();
        if let Some(whole) = self.last_whole.take() {
            self.analysis = whole;
        }
        match analysis {
            Ok(analysis) => {
                self.errors.clear();
                self.analysis = analysis;
                requests.push(Request::Run);
            }
            Err(first) => {
                self.errors = if input::is_script(script) {
                    perigee_script::check(script, model)
                } else {
                    vec![first]
                };
                let has_new_model = self.analysis.model != *model;
                if has_new_model {
                    self.analysis = Analysis::empty(model);
                }
                if let Some(part) = input::read_part(script, model) {
                    let part = Analysis::of_text(part, self.powered_up());
                    self.last_whole = Some(std::mem::replace(&mut self.analysis, part));
                }
                if has_new_model || was_part || self.is_part() {
                    requests.push(Request::Run);
                }
            }
        }
    }

    fn play(&mut self, playback: Playback, requests: &mut Requests) {
        self.playback = playback;
        requests.push(Effect::SetPlayback(playback).into());
    }

    fn erase_memory(&mut self, requests: &mut Requests) {
        let model = self.model();
        self.erased = Some((model, self.memory().into()));
        self.memories.set(model, Memory::factory(model));
        self.read(requests);
        let words = format!("The simulated {model} has its factory memory again.");
        requests.push(Request::Tell(Toast { words, undo: Some(Undo::Memory) }));
    }
}
