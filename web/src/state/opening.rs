//! Links, files and long pastes coming in.

use perigee_browser::{
    files::{self, ReadError},
    page,
};
use perigee_flasher::Profile;
use perigee_protocol::Step;
use perigee_script::{
    Listing, Script, declared_model,
    input::{self, Encoding, Form},
    link::{Link, MAX_SCRIPT_BYTES},
};
use web_sys::File;

use super::{State, Tab, notices::Topic, work::Capture};
use crate::store;

const MAX_FILE_BYTES: usize = 64 << 20;
/// A binary file up to this size is listed in the editor.
const MAX_LISTED_BYTES: usize = 16 << 10;

/// Reads a file as a profile if it is `for_profile` or looks like one, and otherwise as input.
pub(crate) fn open_file(file: File, for_profile: bool) {
    yew::platform::spawn_local(async move {
        let (name, bytes) = (file.name(), files::read(&file, MAX_FILE_BYTES).await);
        store::update(|state| match bytes {
            Ok(bytes) => state.open(&name, bytes, for_profile),
            Err(error) => {
                let why = match error {
                    ReadError::TooLarge => "is larger than 64 MB. `perigee run` takes any size.",
                    ReadError::Unreadable => "could not be read. Is it a folder?",
                };
                state.notices.post(Topic::Work, format!("{name} {why}"));
            }
        });
    });
}

impl State {
    /// Opens the link in the address, if there is one.
    pub(crate) fn follow_link(&mut self) {
        match page::take_fragment().map(|fragment| Link::parse(&fragment)) {
            Some(Ok(link)) => {
                self.tab = Tab::Script;
                self.replace_draft(link, "the link");
                self.work.is_untouched = true;
            }
            Some(Err(error)) => {
                self.notices.post(Topic::Work, format!("This link cannot be opened: {error}. Ask for it again; your own work is untouched."));
            }
            None => {}
        }
    }

    /// Takes what was typed or pasted into the editor.
    pub(crate) fn take_text(&mut self, text: String) {
        if text.len() <= MAX_SCRIPT_BYTES {
            self.work.edit(text)
        } else {
            self.open_long_text("The pasted text", &text)
        }
    }

    fn open(&mut self, name: &str, bytes: Vec<u8>, for_profile: bool) {
        if !for_profile && input::is_binary(&bytes) {
            return self.open_binary(name, bytes);
        }
        let (text, encoding) = input::decode(&bytes);
        let is_json = text.trim_start().starts_with('{')
            && text.to_ascii_lowercase().contains("perigee-profile");
        if for_profile || is_json {
            self.open_profile(name, &text);
        } else if text.len() > MAX_SCRIPT_BYTES {
            self.open_long_text(name, &text);
        } else {
            self.open_script(name, text);
        }
        if encoding == Encoding::Windows1252 {
            self.notices.post(
                Topic::Storage,
                format!(
                    "{name} is not Unicode, and was read as {encoding}. Check its accented letters."
                ),
            );
        }
    }

    fn open_profile(&mut self, name: &str, text: &str) {
        self.tab = Tab::Configure;
        match Profile::from_json(text) {
            Ok(profile) => self.replace_profile(profile, name),
            Err(error) => {
                self.notices.post(Topic::Profile, format!("{name} was not opened. In {error}."))
            }
        }
    }

    /// On the model that the script names, or else on the present one.
    pub(crate) fn open_script(&mut self, name: &str, script: String) {
        self.tab = Tab::Script;
        let model = declared_model(&script).unwrap_or(self.model());
        let mut link = Link::new(model, script);
        link.glass = self.work.glass_on(model);
        self.replace_draft(link, name);
    }

    fn open_binary(&mut self, name: &str, bytes: Vec<u8>) {
        if bytes.len() > MAX_LISTED_BYTES {
            return self.open_capture(name, Form::Binary, Script::sending(bytes));
        }
        let heading = format!("# Read as binary: {} bytes.\n", bytes.len());
        self.open_script(name, heading + &Listing::of(&[Step::Send(bytes)], self.model()));
    }

    fn open_long_text(&mut self, name: &str, text: &str) {
        let model = declared_model(text).unwrap_or(self.model());
        match input::read(text, model, None) {
            Ok(reading) => {
                self.choose_model(model);
                self.open_capture(name, reading.form, reading.script);
            }
            Err(error) => {
                let remedy = if error.ambiguous {
                    " Convert it with `perigee decode --input hex` or `--input decimal`."
                } else {
                    ""
                };
                self.notices
                    .post(Topic::Work, format!("{name} was not opened. In {error}.{remedy}"));
            }
        }
    }

    pub(crate) fn open_capture(&mut self, name: &str, form: Form, script: Script) {
        let description = format!("{name}, read as {form}");
        self.work.capture = Some(Capture { description, steps: script.steps.into() });
        self.work.restart();
        (self.tab, self.hardware.as_you_type) = (Tab::Inspector, false);
    }
}
