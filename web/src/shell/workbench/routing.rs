//! Which feature gets each action, and each request that another makes.

use perigee_browser::operator::News;
use perigee_flasher::{Decision, Stage};
use perigee_protocol::Step;
use perigee_script::{input, link::Link};

use super::{Action, Workbench};
use crate::{
    configure, connection, inspector, script,
    share::{self, Switch},
    shell::{ConfigurePage, Place, Purpose, Request, Requests, Undo},
    tools,
};

const CONFIGURE: Place = Place::Configure(ConfigurePage::Screen);

impl Workbench {
    pub(super) fn dispatch(&mut self, action: Action, effects: &mut Requests) {
        let mut requests = Requests::new();
        match action {
            Action::Module(action) => self.module.reduce(action),
            Action::Connection(action) => self.pass_on_news(action, &mut requests),
            Action::Script(action) => self.script.edit().reduce(action, &mut requests),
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
            if let Some(action) = self.grant(request, effects) {
                self.dispatch(action, effects);
            }
        }
    }

    /// Turns a request into another feature's action, or into effects.
    fn grant(&mut self, request: Request, effects: &mut Requests) -> Option<Action> {
        let for_script = |action| Some(Action::Script(action));
        match request {
            Request::Go(place) => {
                self.place = place;
                Some(Action::Inspector(inspector::Action::Pause))
            }
            Request::Tell(toast) => {
                self.toast = Some(toast);
                None
            }
            Request::ChooseModel(model) => for_script(script::Action::ChooseModel(model)),
            Request::OpenExample(link) => {
                for_script(script::Action::Open { what: "the example".into(), link })
            }
            Request::InsertLines(lines) => for_script(script::Action::InsertLines(lines)),
            Request::InsertCode(code) => for_script(script::Action::InsertCode(code)),
            Request::InsertGlyph(dots) => for_script(script::Action::InsertGlyph(dots)),
            Request::GoToLine(line) => for_script(script::Action::GoToLine(line)),
            Request::InspectRecording(bytes) => for_script(script::Action::OpenRecording(bytes)),
            Request::SetProbe { number, sixteenths_celsius } => {
                effects.push(request);
                for_script(script::Action::SetProbe { number, sixteenths_celsius })
            }
            Request::Embed(subject) => {
                let has_screens = self.script.steps().iter().any(Step::concerns_screens);
                let called_for = [
                    has_screens.then_some(Switch::Keypad),
                    self.script.playback().looping.then_some(Switch::Loop),
                ];
                Some(Action::Share(share::Action::Open(
                    subject,
                    called_for.into_iter().flatten().collect(),
                )))
            }
            Request::PutInProfile(glyphs) => {
                Some(Action::Configure(configure::Action::AddGlyphs(glyphs)))
            }
            Request::StopFollowingScript => Some(Action::Tools(tools::Action::FollowScript(false))),
            Request::Run => {
                self.follow_script(effects);
                None
            }
            Request::Reconnect if self.connection.is_demo() => {
                Some(Action::Ask(Request::ConnectDemo))
            }
            Request::Reconnect => Some(Action::Ask(Request::Connect)),
            Request::Connect | Request::ConnectDemo => {
                let model = Request::Decide(Decision::ExpectModel(self.script.model()));
                effects.extend([self.expected_rates(), model, request]);
                let shows_connection = matches!(self.place, Place::Configure(_) | Place::Tools);
                (!shows_connection).then_some(Action::Ask(Request::Go(CONFIGURE)))
            }
            Request::Decide(Decision::Try(_)) => {
                effects.extend([self.expected_rates(), request]);
                None
            }
            _ => {
                effects.push(request);
                None
            }
        }
    }

    fn expected_rates(&self) -> Request {
        Request::Decide(Decision::ExpectRates(self.configure.likely_rates()))
    }

    /// The script has new steps, so consent that was asked for the old ones no longer holds.
    fn follow_script(&self, effects: &mut Requests) {
        effects.push(Request::Run);
        if matches!(self.connection.course().stage(), Stage::Consenting(_)) {
            effects.push(Request::Decide(Decision::GoBack));
        }
        if self.tools.follows_script() {
            effects.push(Request::Show(self.script.steps().clone()));
        }
    }

    fn pass_on_news(&mut self, action: connection::Action, requests: &mut Requests) {
        match &action {
            connection::Action::Hear(News::MovedOn(course)) => {
                self.configure.edit().reduce(configure::Action::Follow(course.clone()), requests);
                if course.target().is_none() {
                    self.tools.edit().reduce(tools::Action::LoseDisplay, requests);
                }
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
        self.script.edit().reduce(action, requests);
    }

    fn open(
        &mut self,
        name: String,
        contents: Result<Vec<u8>, String>,
        purpose: Purpose,
        requests: &mut Requests,
    ) {
        let is_for_script = purpose == Purpose::Any && !contents.as_deref().is_ok_and(is_profile);
        match contents.map_err(|why| format!("{name} {why}")) {
            Ok(bytes) if is_for_script => {
                self.script.edit().reduce(script::Action::OpenFile { name, bytes }, requests)
            }
            Err(why) if is_for_script => {
                self.script.edit().reduce(script::Action::Refuse(why), requests)
            }
            contents => {
                let action = contents.map_or_else(configure::Action::Refuse, |bytes| {
                    configure::Action::OpenFile { name, bytes }
                });
                self.configure.edit().reduce(action, requests);
                if !matches!(self.place, Place::Configure(_)) {
                    requests.push(Request::Go(CONFIGURE));
                }
            }
        }
    }

    fn undo(&mut self, undo: Undo, requests: &mut Requests) {
        self.toast = None;
        match undo {
            Undo::Script => self.script.edit().reduce(script::Action::OpenEarlier(0), requests),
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
