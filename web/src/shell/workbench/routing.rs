//! Which feature gets each action, and each request that another makes.

use perigee_browser::operator::News;
use perigee_emulator::Steps;
use perigee_flasher::{Decision, Stage};
use perigee_protocol::Step;
use perigee_script::{input, link::Link};

use super::{Action, Scene, Workbench};
use crate::{
    configure, connection, firmware, inspector,
    place::{ConfigurePage, Place},
    request::{Effect, Purpose, Request, Requests, Subject, Undo},
    script,
    share::{self, Switch},
    tools,
};

const CONFIGURE: Place = Place::Configure(ConfigurePage::Screen);

impl Workbench {
    pub(super) fn dispatch(&mut self, action: Action, effects: &mut Vec<Effect>) {
        let mut requests = Requests::new();
        match action {
            Action::Module(action) => self.module.reduce(action),
            Action::Connection(action) => self.pass_on_news(action, &mut requests),
            Action::Script(action) => self.tell_script(action, &mut requests),
            Action::Firmware(action) => self.firmware.edit().reduce(action, &mut requests),
            Action::Inspector(action) => self.inspector.edit().reduce(action),
            Action::Glyphs(action) => self.glyphs.edit().reduce(action),
            Action::Configure(action) => self.configure.edit().reduce(action, &mut requests),
            Action::Tools(action) => self.tools.edit().reduce(action, &mut requests),
            Action::Share(action) => self.share.reduce(action),
            Action::Reference(action) => self.reference.reduce(action),

            Action::Ask(request) => requests.push(request),
            Action::Visit(fragment) => self.visit(&fragment, &mut requests),
            Action::Open { name, contents, purpose } => {
                self.open(name, contents, purpose, &mut requests)
            }
            Action::Undo(undo) => self.undo(undo, &mut requests),
            Action::DismissToast => self.toast = None,
            Action::Raise(banner) => _ = self.banners.insert(banner),
            Action::DismissBanner => _ = self.banners.pop_first(),
            Action::HearOtherTab(key) => self.hear_other_tab(&key, &mut requests),
            Action::LoadOtherTabsWork => self.load_other_tabs_work(effects),
            Action::StoreOwnWork => self.store_own_work(effects),
        }
        for request in requests {
            self.grant(request, effects);
        }
    }

    /// Turns a request into another feature's action, or into effects.
    fn grant(&mut self, request: Request, effects: &mut Vec<Effect>) {
        let mut to_script = |action| self.dispatch(Action::Script(action), effects);
        match request {
            Request::ChooseModel(model) => to_script(script::Action::ChooseModel(model)),
            Request::OpenExample(link) => {
                to_script(script::Action::Open { what: "the example".into(), link })
            }
            Request::OpenExampleFirmware => {
                to_script(script::Action::DismissNotice);
                self.dispatch(Action::Firmware(firmware::Action::OpenExample), effects);
            }
            Request::RefuseFile(why) => to_script(script::Action::Refuse(why)),
            Request::InsertLines(lines) => to_script(script::Action::InsertLines(lines)),
            Request::InsertCode(code) => to_script(script::Action::InsertCode(code)),
            Request::InsertGlyph(dots) => to_script(script::Action::InsertGlyph(dots)),
            Request::GoToLine(line) => to_script(script::Action::GoToLine(line)),
            Request::InspectRecording(bytes) => to_script(script::Action::OpenRecording(bytes)),
            Request::SetProbe { number, sixteenths_celsius } => {
                to_script(script::Action::SetProbe { number, sixteenths_celsius });
                effects.push(Effect::SetProbe { number, sixteenths_celsius });
            }
            Request::Run => self.run_script(effects),
            Request::ShowValues => {
                effects.push(Effect::ShowValues);
                if self.tools.has_sent_script() {
                    effects.push(Effect::SendValues);
                }
            }
            Request::StopFollowingScript => {
                self.dispatch(Action::Tools(tools::Action::FollowScript(false)), effects);
                self.dispatch(Action::Tools(tools::Action::SendScript(false)), effects);
            }
            Request::PutInProfile(glyphs) => {
                self.dispatch(Action::Configure(configure::Action::AddGlyphs(glyphs)), effects)
            }
            Request::Embed(subject) => self.embed(subject),
            Request::Go(place) => self.go(place),
            Request::Tell(toast) => self.toast = Some(toast),

            Request::ConnectDemo => self.connect(Effect::OpenDemo, effects),
            Request::Reconnect if self.connection.is_demo() => {
                self.connect(Effect::OpenDemo, effects)
            }
            Request::Connect | Request::Reconnect => self.connect(Effect::ChoosePort, effects),
            Request::Decide(decision) => {
                if matches!(decision, Decision::Try(_)) {
                    effects.push(self.expected_rates());
                }
                if let Decision::Send(steps) = &decision {
                    let has_sent = tools::Action::SendScript(!steps.is_empty());
                    self.dispatch(Action::Tools(has_sent), effects);
                    effects.push(Effect::SendValues);
                }
                effects.push(Effect::Decide(decision));
            }
            Request::Browser(Effect::Show(steps)) => self.show(steps, effects),
            Request::Browser(Effect::Press(key)) if self.scene() == Scene::Firmware => {
                self.dispatch(Action::Firmware(firmware::Action::PressKey(key)), effects)
            }
            Request::Browser(Effect::Release(key)) if self.scene() == Scene::Firmware => {
                self.dispatch(Action::Firmware(firmware::Action::ReleaseKey(key)), effects)
            }
            Request::Browser(effect) => effects.push(effect),
        }
    }

    /// A compiled sketch covers the script, so it makes way when the script has something to show.
    fn tell_script(&mut self, action: script::Action, requests: &mut Requests) {
        self.script.edit().reduce(action, requests);
        let has_news = requests.iter().any(|request| matches!(request, Request::Go(_)));
        if has_news && self.firmware.is_open() {
            self.firmware.edit().reduce(firmware::Action::Close, requests);
        }
    }

    fn go(&mut self, place: Place) {
        self.place = place;
        self.inspector.edit().reduce(inspector::Action::Pause);
    }

    fn embed(&mut self, subject: Subject) {
        let mut called_for = Vec::new();
        if self.script.steps().iter().any(Step::concerns_screens) {
            called_for.push(Switch::Keypad);
        }
        if self.script.has_controls() {
            called_for.push(Switch::Controls);
        }
        if self.script.playback().looping {
            called_for.push(Switch::Loop);
        }
        self.share.reduce(share::Action::Open(subject, called_for));
    }

    /// The search is told what to expect before the port is opened.
    fn connect(&mut self, open: Effect, effects: &mut Vec<Effect>) {
        effects.push(self.expected_rates());
        effects.push(Effect::Decide(Decision::ExpectModel(self.script.model())));
        effects.push(open);
        let shows_connection = matches!(self.place, Place::Configure(_) | Place::Tools);
        if !shows_connection {
            self.go(CONFIGURE);
        }
    }

    fn expected_rates(&self) -> Effect {
        Effect::Decide(Decision::ExpectRates(self.configure.likely_rates()))
    }

    /// The script has new steps, so consent that was asked for the old ones no longer holds.
    fn run_script(&self, effects: &mut Vec<Effect>) {
        effects.push(Effect::Run);
        if matches!(self.connection.course().stage(), Stage::Consenting(_)) {
            effects.push(Effect::Decide(Decision::GoBack));
        }
        // A part may end within a command, and so is kept from a real display.
        if self.tools.follows_script() && !self.script.is_part() {
            effects.push(Effect::SendValues);
            self.show(self.script.steps().clone(), effects);
        }
    }

    /// The closing check asks what the glass shows, so whoever asks to draw on it has left the check.
    fn show(&self, steps: Steps, effects: &mut Vec<Effect>) {
        if self.connection.course().is_checking() {
            effects.push(Effect::Decide(Decision::SkipCheck));
        }
        effects.push(Effect::Show(steps));
    }

    fn pass_on_news(&mut self, action: connection::Action, requests: &mut Requests) {
        match &action {
            connection::Action::Hear(News::MovedOn(course)) => {
                self.configure.edit().reduce(configure::Action::Follow(course.clone()), requests);
                if course.target().is_none() {
                    self.tools.edit().reduce(tools::Action::LoseDisplay, requests);
                }
            }
            &connection::Action::Hear(News::Ended { step, outcome }) => {
                self.configure.edit().reduce(configure::Action::EndStep(step, outcome), requests);
            }
            connection::Action::Hear(News::Received(bytes)) => {
                self.configure.edit().reduce(configure::Action::Hear(bytes.clone()), requests);
            }
            _ => {}
        }
        self.connection.edit().reduce(action);
    }

    fn visit(&mut self, fragment: &str, requests: &mut Requests) {
        if fragment.is_empty() || fragment.starts_with('/') {
            let place = Place::at(fragment);
            // A plan covers the pages of settings, so Back would otherwise seem to do nothing.
            if place != self.place
                && matches!(self.connection.course().stage(), Stage::Reviewing(_))
            {
                requests.push(Request::Decide(Decision::GoBack));
            }
            return requests.push(Request::Go(place));
        }
        let action = match Link::parse(fragment) {
            Ok(link) => script::Action::OpenLink(link),
            Err(error) => script::Action::Refuse(format!(
                "This link cannot be opened: {error}. Ask for it again; your own work is untouched."
            )),
        };
        self.tell_script(action, requests);
    }

    fn open(
        &mut self,
        name: String,
        contents: Result<Vec<u8>, String>,
        purpose: Purpose,
        requests: &mut Requests,
    ) {
        let is_for_script = purpose == Purpose::Any && !contents.as_deref().is_ok_and(is_profile);
        let contents = contents.map_err(|why| format!("{name} {why}"));
        if is_for_script {
            return self.open_program(name, contents, requests);
        }
        let action = match contents {
            Ok(bytes) => configure::Action::OpenFile { name, bytes },
            Err(why) => configure::Action::Refuse(why),
        };
        self.configure.edit().reduce(action, requests);
        if !matches!(self.place, Place::Configure(_)) {
            requests.push(Request::Go(CONFIGURE));
        }
    }

    /// Opens whatever drives the display: a compiled sketch, a script or bytes.
    fn open_program(
        &mut self,
        name: String,
        contents: Result<Vec<u8>, String>,
        requests: &mut Requests,
    ) {
        match contents {
            Ok(bytes) if firmware::is_firmware(&name, &bytes) => {
                self.tell_script(script::Action::DismissNotice, requests);
                self.firmware.edit().reduce(firmware::Action::Open { name, bytes }, requests);
            }
            Ok(bytes) => self.tell_script(script::Action::OpenFile { name, bytes }, requests),
            Err(why) if self.firmware.is_open() => {
                self.firmware.edit().reduce(firmware::Action::Refuse(why), requests)
            }
            Err(why) => self.tell_script(script::Action::Refuse(why), requests),
        }
    }

    fn undo(&mut self, undo: Undo, requests: &mut Requests) {
        self.toast = None;
        match undo {
            Undo::Script => self.tell_script(script::Action::OpenEarlier(0), requests),
            Undo::Memory => self.script.edit().reduce(script::Action::RestoreMemory, requests),
            Undo::Profile => {
                self.configure.edit().reduce(configure::Action::RestorePrevious, requests)
            }
        }
    }
}

fn is_profile(bytes: &[u8]) -> bool {
    let start = input::decode(&bytes[..bytes.len().min(1 << 20)]).0.to_ascii_lowercase();
    start.trim_start().starts_with(['{', '`']) && start.contains("perigee-profile")
}
