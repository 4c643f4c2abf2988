//! Reading the draft again, whenever its text or its model changes.

use perigee_protocol::{Feature, Glass, Model};
use perigee_script::{declared_model, input, link::Link};

use super::{Script, analysis::Analysis, examples, menu::Menu};
use crate::request::{Effect, Request, Requests};

impl Script {
    /// A `model` line chooses the model when it is typed, and only then.
    pub(super) fn type_text(&mut self, text: String, caret: usize, requests: &mut Requests) {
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
    pub(super) fn edit(&mut self, text: String, caret: usize, requests: &mut Requests) {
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

    pub(super) fn choose_model(&mut self, model: &'static Model, requests: &mut Requests) {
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
    pub(super) fn glass_on(&self, model: &Model) -> Glass {
        model.glass(self.draft.glass.code()).unwrap_or(model.glasses[0])
    }

    /// Only a backpack has both USB and pins to choose from.
    pub(super) fn stays_on_usb(&self, model: &Model) -> bool {
        self.draft.is_on_usb && model.has(Feature::AnyRateOverUsb)
    }

    /// Runs the input if it can be read. If not, a program runs as far as it is sure, and otherwise
    /// the last run stays, unless it was another model's.
    pub(super) fn read(&mut self, requests: &mut Requests) {
        self.drawing.let_go();
        self.menu = Menu::default();
        self.typing = None;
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
                self.trial.keep_to(&analysis.samples);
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
}
