//! The profile, and its way to a display: connect, change, review, write.

mod backpack;
mod batch;
mod changes;
mod checking;
mod generation;
mod keymap;
mod outcome;
mod pages;
mod panel;
mod parts;
mod preview;
mod rescue;
mod review;
mod screen;
mod silence;
mod step;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use perigee_emulator::Memory;
use perigee_flasher::{
    Course, Decision, LockName, Misfits, Outcome, Plan, Profile, Setting, Stage, StoredGlyph,
    Target,
};
use perigee_protocol::{Key, Model};
use perigee_script::input;

pub(crate) use changes::Changes;
use keymap::{Edge, KeyPicker};
pub(crate) use pages::keys;
pub(crate) use panel::Panel;
use parts::Dimension;
use perigee_flasher::help::Question;
use rescue::Rescue;
use screen::ScreenEditor;
pub(crate) use screen::{ScreenTools, Typewriter};
pub(crate) use step::Step;

use crate::{
    module::editor::Edit,
    place::{ConfigurePage, Place},
    request::{Effect, Request, Requests, Toast, Undo},
};

#[derive(Clone)]
pub(crate) struct Configure {
    /// The changes so far. A setting that is not in it is left alone.
    profile: Profile,
    /// The last profile that was replaced; empty if none was.
    previous: Profile,
    /// The connected display, or a stand-in for the chosen model.
    target: Target,
    course: Rc<Course>,
    screen: ScreenEditor,
    keys: KeyPicker,
    /// Where the dialogue about a silent display has got to.
    question: Question,
    /// Whether its questions about power and wiring have been answered.
    has_looked_over: bool,
    /// A non-standard rate that the display may be at.
    expected_rate: Option<u32>,
    /// Why a file was not opened as a profile.
    refusal: Option<String>,
    restores_banks: bool,
    shows_outcome: bool,
    /// The plan that is being written or was last, and how each of its steps has ended so far.
    written: Option<Rc<Plan>>,
    outcomes: Vec<Outcome>,
    /// The number that it gives its unit, as the unit holds it.
    written_number: Option<String>,
    /// Whether it has nothing but the cure of a rescue.
    is_only_cure: bool,
    /// From a display's first silence until its owner has read what was wrong.
    rescue: Option<Rescue>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    AimAt(Target),
    Follow(Rc<Course>),
    /// The display has sent these.
    Hear(Vec<u8>),
    /// The step with that index, of the plan that is being written, has ended.
    EndStep(usize, Outcome),

    /// Gives the setting the value that it has in this profile, or none.
    Change(Setting, Box<Profile>),
    Resize(Dimension, u8),
    /// The index counts from 0. With no state, that output is left as the display has it.
    SetGpo {
        index: usize,
        is_on: Option<bool>,
    },
    ToggleLock(LockName),
    Screen(Edit),
    AddGlyphs(Vec<StoredGlyph>),
    PickKey(usize),
    /// Gives the picked key this code.
    SetKeyCode(Edge, u8),
    TestKeys(bool),

    OpenFile {
        name: String,
        bytes: Vec<u8>,
    },
    Refuse(String),
    Replace {
        what: String,
        profile: Box<Profile>,
    },
    RestorePrevious,
    FitToModel,
    RestoreFactory,
    RestoreBanksToo(bool),

    Ask(Question),
    ExpectRate(Option<u32>),
    CloseOutcome,
    CloseRescue,
}

impl Configure {
    pub(crate) fn new(profile: Profile, previous: Profile, model: &'static Model) -> Self {
        Self {
            profile,
            previous,
            target: Target::typical(model),
            course: Rc::default(),
            screen: ScreenEditor::default(),
            keys: KeyPicker::default(),
            question: Question::default(),
            has_looked_over: false,
            expected_rate: None,
            refusal: None,
            restores_banks: false,
            shows_outcome: false,
            written: None,
            outcomes: Vec::new(),
            written_number: None,
            is_only_cure: false,
            rescue: None,
        }
    }

    pub(crate) fn reduce(&mut self, action: Action, requests: &mut Requests) {
        let before = self.profile.clone();
        let is_own_edit = matches!(
            action,
            Action::Change(..)
                | Action::Resize(..)
                | Action::SetGpo { .. }
                | Action::ToggleLock(_)
                | Action::Screen(_)
        );
        // The pattern for numbering is typed on the plan and on the finish, which must stay.
        let keeps_page = matches!(action, Action::Change(Setting::CustomerData, _))
            && matches!(self.step(), Step::Plan | Step::Outcome);
        let is_for_review = match action {
            Action::RestoreFactory => self.course.is_ready(),
            _ => keeps_page && self.step() == Step::Plan,
        };
        match action {
            Action::AimAt(target) => {
                if target.model != self.model() {
                    self.screen = ScreenEditor::default();
                    self.keys = KeyPicker::default();
                }
                self.target = target;
            }
            Action::Follow(course) => self.follow(course),
            Action::Hear(bytes) => self.keys.hear(&bytes, self.target.model),
            Action::EndStep(index, outcome) => {
                if let Some(own) = self.outcomes.get_mut(index) {
                    *own = outcome;
                }
            }

            Action::Change(setting @ (Setting::Startup | Setting::Glyphs), source)
                if source.is_empty() =>
            {
                self.screen.put_back(setting, &mut self.profile, self.target.model)
            }
            Action::Change(setting, source) => self.profile.copy(setting, &source),
            Action::Resize(dimension, count) => self.resize(dimension, count),
            Action::SetGpo { index, is_on } => self.set_gpo(index, is_on),
            Action::ToggleLock(name) => self.toggle_lock(name),
            Action::Screen(edit) => {
                if matches!(edit, Edit::PickPicture(_)) {
                    requests.push(Request::Go(Place::Configure(ConfigurePage::Screen)));
                }
                self.screen.reduce(&edit, &mut self.profile, self.target.model);
            }
            Action::AddGlyphs(added) => {
                self.screen.stand_back(&self.profile);
                let glyphs = self.profile.glyphs.get_or_insert_default();
                glyphs.retain(|own| {
                    added.iter().all(|new| (new.bank, new.slot) != (own.bank, own.slot))
                });
                glyphs.extend(added);
            }
            Action::PickKey(index) => {
                self.keys.pick(index);
                requests.push(Request::Go(Place::Configure(ConfigurePage::Keys)));
            }
            Action::SetKeyCode(edge, code) => {
                let mut keymap = keymap::shown(&self.profile, self.model());
                edge.codes(&mut keymap)[self.keys.picked()] = code;
                self.profile.keymap = Some(keymap);
            }
            Action::TestKeys(is_testing) => {
                requests.extend(self.keys.test(is_testing, self.target.model));
                requests.push(Request::Go(Place::Configure(ConfigurePage::Keys)));
            }

            Action::OpenFile { name, bytes } => {
                match Profile::from_json(&input::decode(&bytes).0) {
                    Ok(profile) => self.replace(&name, profile, requests),
                    Err(error) => self.refuse(format!("{name} was not opened. In {error}.")),
                }
            }
            Action::Refuse(why) => self.refuse(why),
            Action::Replace { what, profile } => self.replace(&what, *profile, requests),
            Action::RestorePrevious => {
                let previous = std::mem::take(&mut self.previous);
                self.replace("the one before", previous, requests);
            }
            Action::FitToModel => {
                self.replace("fitted to this model", self.profile.fitted_to(&self.target), requests)
            }
            Action::RestoreFactory => {
                let factory = if self.restores_banks {
                    factory_with_banks(self.model())
                } else {
                    Profile::factory(self.model())
                };
                let factory = factory.fitted_to(&self.target);
                self.replace("the factory's", factory, requests);
            }
            Action::RestoreBanksToo(restores) => self.restores_banks = restores,

            Action::Ask(question) => {
                let was_last = matches!(
                    self.question,
                    Question::Power
                        | Question::WhatShows
                        | Question::WasRateChanged
                        | Question::Wiring
                );
                self.has_looked_over |= was_last && question == Question::Remedies;
                self.question = question;
            }
            Action::ExpectRate(rate) => self.expected_rate = rate,
            Action::CloseRescue => self.close_rescue(),
            Action::CloseOutcome => {
                self.shows_outcome = false;
                if self.course.is_checking() {
                    requests.push(Request::Decide(Decision::SkipCheck));
                }
            }
        }
        if self.profile != before && !keeps_page {
            self.note_change(requests);
            // Only a person's own edit reaches a display unasked.
            if is_own_edit {
                self.show_change(&before, requests);
            }
        }
        if is_for_review {
            requests.push(self.review());
        }
    }

    pub(crate) const fn profile(&self) -> &Profile {
        &self.profile
    }

    pub(crate) const fn previous(&self) -> &Profile {
        &self.previous
    }

    pub(crate) const fn target(&self) -> &Target {
        &self.target
    }

    /// The rates to look for a display at first.
    pub(crate) fn likely_rates(&self) -> Vec<u32> {
        self.expected_rate.into_iter().chain(self.profile.likely_rates()).collect()
    }

    /// The key that the closing check is waiting for.
    pub(crate) fn asked_key(&self) -> Option<Key> {
        self.course.question()?.key
    }

    const fn model(&self) -> &'static Model {
        self.target.model
    }

    fn plan(&self) -> Result<Plan, Misfits> {
        self.course.plan(&self.profile, &self.target)
    }

    fn review(&self) -> Request {
        Request::Decide(Decision::Review(self.profile.clone().into()))
    }

    fn follow(&mut self, course: Rc<Course>) {
        if matches!(self.course.stage(), Stage::Writing(_))
            && let Some(report) = course.report()
        {
            self.shows_outcome = true;
            if report.wrote(Setting::Keymap) {
                self.keys.note_written(self.profile.keymap.clone());
            }
        }
        if let Stage::Writing(plan) = course.stage() {
            self.written = Some(plan.clone().into());
            self.outcomes = vec![Outcome::NotSent; plan.steps().len()];
            self.written_number = batch::number_of_unit(&self.profile, course.batch());
            self.is_only_cure = !course.cure().is_empty()
                && course.plan(&Profile::default(), plan.target()).as_ref() == Ok(plan);
        }
        self.rescue = Rescue::after(self.rescue.take(), &course);
        if course.target().is_none() {
            self.keys = KeyPicker::default();
        }
        if !matches!(course.stage(), Stage::Silent | Stage::Finding(_)) {
            self.question = Question::default();
            self.has_looked_over = false;
        }
        self.course = course;
    }

    /// The settings are where a refusal shows.
    fn refuse(&mut self, why: String) {
        self.refusal = Some(why);
        self.close_rescue();
    }

    fn close_rescue(&mut self) {
        if self.course.is_ready() {
            self.rescue = None;
        }
    }

    /// A plan is for the profile that it was made from.
    fn note_change(&mut self, requests: &mut Requests) {
        if !self.course.is_checking() {
            self.shows_outcome = false;
        }
        self.close_rescue();
        self.refusal = None;
        if matches!(self.course.stage(), Stage::Reviewing(_)) {
            requests.push(Request::Decide(Decision::GoBack));
        }
    }

    /// During the closing check, the glass must show only what the display has kept.
    fn show_change(&self, before: &Profile, requests: &mut Requests) {
        if !self.course.is_ready() || self.course.is_checking() {
            return;
        }
        if let Some(steps) = preview::levels(before, &self.profile, self.model()) {
            requests.push(Effect::Adjust(steps).into());
        }
        if let Some(steps) = preview::screen(before, &self.profile, self.model()) {
            requests.push(Effect::Show(steps).into());
        }
    }

    fn replace(&mut self, what: &str, profile: Profile, requests: &mut Requests) {
        let previous = std::mem::replace(&mut self.profile, profile);
        self.screen = ScreenEditor::default();
        self.refusal = None;
        if self.course.target().is_none()
            && let Some(model) = self.profile.known_model()
        {
            requests.push(Request::ChooseModel(model));
        }
        // A built-in profile is not worth the place of the person's own.
        if !previous.is_empty() && !is_factory(&previous) && previous != self.profile {
            self.previous = previous;
            requests.push(Request::Tell(Toast {
                words: format!("The profile is now {what}."),
                undo: Some(Undo::Profile),
            }));
        }
    }
}

fn is_factory(profile: &Profile) -> bool {
    let Some(model) = profile.known_model() else { return false };
    *profile == Profile::factory(model) || *profile == factory_with_banks(model)
}

/// The simulator's own shapes stand in for the factory's.
fn factory_with_banks(model: &'static Model) -> Profile {
    let mut profile = Profile::factory(model);
    if Setting::Glyphs.is_on(model) {
        let shapes = Memory::factory(model).banks;
        let glyphs = (0..).zip(shapes.as_flattened()).map(|(index, &rows)| StoredGlyph {
            bank: index / 8,
            slot: index % 8,
            rows,
        });
        profile.glyphs = Some(glyphs.collect());
    }
    profile
}
