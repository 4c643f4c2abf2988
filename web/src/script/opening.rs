//! Examples, links, files and long pastes coming in. None of them loses what was in the editor.

use perigee_protocol::Step;
use perigee_script::{
    Listing, declared_model,
    input::{self, Encoding, Form},
    link::{Link, MAX_SCRIPT_BYTES},
};

use super::{Capture, Script, Trial, examples};
use crate::{
    place::Place,
    request::{Request, Requests, Toast, Undo},
};

const MAX_EARLIER: usize = 12;
/// A binary file up to this size is listed in the editor.
const MAX_LISTED_BYTES: usize = 16 << 10;
const LINES_IN_VIEW: usize = 20;

impl Script {
    /// Puts `link` in the editor, with a way back to what was there.
    pub(super) fn open(&mut self, what: &str, link: Link, requests: &mut Requests) {
        if link.script != self.draft.script && self.is_own_work() {
            self.set_draft_aside();
            let words = format!("Opened {what}. Your own script is kept under Earlier work.");
            requests.push(Request::Tell(Toast { words, undo: Some(Undo::Script) }));
        }
        self.caret = link.script.len();
        self.anchor = self.caret;
        self.drawing.leave();
        self.trial = Trial::default();
        self.draft = link;
        self.is_untouched = false;
        self.capture = None;
        self.notice = None;
        self.form = None;
        // What was just opened has not been typed, so it does not go to a real display.
        requests.extend([Request::StopFollowingScript, Request::Go(Place::Script)]);
        self.read(requests);
    }

    pub(super) fn open_example(&mut self, index: usize, requests: &mut Requests) {
        let example = &examples::EXAMPLES[index];
        let script = example.script_on(self.model());
        self.playback.looping = example.loops;
        let is_long = script.lines().count() > LINES_IN_VIEW;
        self.open_text("the example", script, requests);
        // A long one explains itself at its top.
        if is_long {
            self.go_to(1, 1);
        }
    }

    pub(super) fn open_file(&mut self, name: &str, bytes: Vec<u8>, requests: &mut Requests) {
        if input::is_binary(&bytes) {
            return self.open_binary_file(name, bytes, requests);
        }
        let (text, encoding) = input::decode(&bytes);
        if text.len() > MAX_SCRIPT_BYTES {
            self.open_long_text(name, &text, requests);
        } else {
            self.open_text(name, text, requests);
        }
        if encoding == Encoding::Windows1252 {
            let notice = format!(
                "{name} is not Unicode, and was read as {encoding}. Check its accented letters."
            );
            self.notice.get_or_insert(notice);
        }
    }

    fn open_binary_file(&mut self, name: &str, bytes: Vec<u8>, requests: &mut Requests) {
        if bytes.len() > MAX_LISTED_BYTES {
            return self.open_binary_capture(name, bytes, requests);
        }
        let heading = format!("# Read as binary: {} bytes.\n", bytes.len());
        let listing = Listing::of(&[Step::Send(bytes)], self.model());
        self.open_text(name, heading + &listing, requests);
    }

    pub(super) fn open_long_text(&mut self, name: &str, text: &str, requests: &mut Requests) {
        let model = declared_model(text).unwrap_or(self.model());
        match input::read(text, model, None) {
            Ok(reading) => {
                self.choose_model(model, requests);
                let description = format!("{name}, read as {}", reading.form);
                self.open_capture(Capture { description, steps: reading.script.steps.into() }, requests);
            }
            Err(error) if error.ambiguous => self.refuse(
                format!("{name} was not opened. In {error}. Convert it with `perigee decode --input hex` or `--input decimal`."),
                requests,
            ),
            Err(error) => self.refuse(format!("{name} was not opened. In {error}."), requests),
        }
    }

    pub(super) fn open_binary_capture(
        &mut self,
        name: &str,
        bytes: Vec<u8>,
        requests: &mut Requests,
    ) {
        let description = format!("{name}, read as {}", Form::Binary);
        self.open_capture(Capture { description, steps: [Step::Send(bytes)].into() }, requests);
    }

    pub(super) fn refuse(&mut self, why: String, requests: &mut Requests) {
        self.notice = Some(why);
        requests.push(Request::Go(Place::Script));
    }

    /// Whether the draft is worth keeping.
    fn is_own_work(&self) -> bool {
        !self.is_untouched && !examples::is_disposable(&self.draft.script)
    }

    pub(super) fn set_draft_aside(&mut self) {
        if self.is_own_work() {
            let others = self.earlier.iter().filter(|earlier| earlier.script != self.draft.script);
            self.earlier =
                [&self.draft].into_iter().chain(others).take(MAX_EARLIER).cloned().collect();
        }
    }

    /// On the model that the text names, or else on the present one.
    fn open_text(&mut self, what: &str, text: String, requests: &mut Requests) {
        let mut link = Link::new(declared_model(&text).unwrap_or(self.model()), text);
        link.glass = self.glass_on(link.model);
        link.is_on_usb = self.stays_on_usb(link.model);
        self.open(what, link, requests);
    }

    fn open_capture(&mut self, capture: Capture, requests: &mut Requests) {
        self.capture = Some(capture);
        self.notice = None;
        requests.extend([Request::StopFollowingScript, Request::Go(Place::Inspector)]);
        self.read(requests);
    }
}
