//! All that can happen to the script, and where each of those things is done.

use std::{ops::Range, rc::Rc};

use perigee_emulator::Memory;
use perigee_protocol::{Glass, Glyph, Model};
use perigee_render::Playback;
use perigee_script::{
    input::Radix,
    link::{Link, MAX_SCRIPT_BYTES},
};

use super::{
    Earlier, Memories, Script, Shown,
    form::Entry,
    history::{Change, Direction, Version},
    lines::LineEdit,
    menu,
};
use crate::{
    module::editor::Edit,
    place::Place,
    request::{Effect, Request, Requests, Toast, Undo},
};

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Type {
        text: String,
        caret: usize,
    },
    /// The same by one key or a completion, after which the line may not be finished.
    TypeKey {
        text: String,
        caret: usize,
    },
    StopTyping,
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
    Draw(Edit, Shown),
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
    Menu(menu::Action),
    OpenForm(Entry),
    FillForm {
        parameter: usize,
        value: String,
    },
    SubmitForm,
    CloseForm,

    SetValue {
        name: String,
        text: String,
    },
    ResetValues,

    SetPlaying(bool),
    SetLooping(bool),
    KeepMemory(Rc<Memory>),
    EraseMemory,
    RestoreMemory,
}

impl Script {
    /// Whatever an action does to the script is one step of undo.
    pub(crate) fn reduce(&mut self, action: Action, requests: &mut Requests) {
        let change = match &action {
            Action::Travel(_) => None,
            Action::Draw(edit, _) if edit.travel().is_some() => None,
            Action::Type { text, .. } | Action::TypeKey { text, .. }
                if self.is_one_letter_more(text) =>
            {
                Some(Change::Letter)
            }
            // The glass's editor ends the word before each of its own steps.
            Action::Draw(..) => Some(Change::Letter),
            _ => Some(Change::Other),
        };
        let before = self.version();
        let is_typed = matches!(action, Action::Type { .. } | Action::TypeKey { .. });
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
            Action::Type { text, .. } | Action::TypeKey { text, .. }
                if text.len() > MAX_SCRIPT_BYTES =>
            {
                self.open_long_text("The pasted text", &text, requests);
            }
            Action::Type { text, caret } => self.type_text(text, caret, requests),
            Action::TypeKey { text, caret } => self.type_key(text, caret, requests),
            Action::StopTyping => self.typing = None,
            Action::MoveCaret(caret) => {
                self.caret = caret;
                self.note_line_left();
                self.anchor = caret;
                self.pointed = None;
                self.drawing.leave();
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
            Action::Draw(edit, shown) => self.draw(&edit, &shown, requests),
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
            Action::Menu(action) => self.build_menu(action, requests),
            Action::OpenForm(entry) => self.open_form(entry, requests),
            Action::FillForm { parameter, value } => {
                if let Some(form) = &mut self.form {
                    form.fill(parameter, &value);
                }
            }
            Action::SubmitForm => self.submit_form(requests),
            Action::CloseForm => self.form = None,

            Action::SetValue { name, text } => self.set_value(&name, text, requests),
            Action::ResetValues => self.reset_values(requests),

            Action::SetPlaying(running) => {
                self.play(Playback { running, ..self.playback }, requests)
            }
            Action::SetLooping(looping) => {
                self.play(Playback { looping, ..self.playback }, requests)
            }
            Action::KeepMemory(memory) => {
                self.memories.set(self.model(), Memory::clone(&memory));
                // A script that went on playing would cover the startup screen.
                self.hold_screen(requests);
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
