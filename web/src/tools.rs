//! Uses of a port other than configuring.

mod checkup;
mod panel;
mod recording;

use std::rc::Rc;

use perigee_emulator::Steps;
use perigee_flasher::{PortError, Target, checkup::Verdict};

use checkup::Checkup;
pub(crate) use panel::Panel;
pub(crate) use recording::Recording;

use crate::request::{Effect, Request, Requests};

#[derive(Clone, Default)]
pub(crate) struct Tools {
    /// Whether the script is sent to the display as it is typed.
    follows_script: bool,
    /// Whether it was sent once, and has not been replaced by another since.
    has_sent_script: bool,
    checkup: Option<Checkup>,
    /// The rate to listen at while acting as a display, if not the simulator's own.
    chosen_rate: Option<u32>,
    /// The rate being listened at, while acting.
    listening_at: Option<u32>,
    /// The rate that the host seems to be at instead.
    suspected_rate: Option<u32>,
    acting_error: Option<PortError>,
    /// What the host sent the last time.
    recording: Rc<Recording>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    FollowScript(bool),
    /// The script has been sent, or else the display no longer has the one in the editor.
    SendScript(bool),
    /// The display has gone, and all consent with it.
    LoseDisplay,
    StartCheckup(Target),
    DescribeDifference(String),
    Answer(Answer),
    ChooseRate(Option<u32>),
    Listening(u32),
    SuspectRate(Option<u32>),
    EndActing {
        error: Option<PortError>,
        recording: Rc<Recording>,
    },
}

/// What the owner says of one check.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Answer {
    Matches,
    Differs,
    Skip,
}

impl Tools {
    pub(crate) fn reduce(&mut self, action: Action, requests: &mut Requests) {
        match action {
            Action::FollowScript(follows) if follows == self.follows_script => {}
            Action::FollowScript(follows) => {
                self.follows_script = follows;
                // Showing nothing stops what is still being sent.
                requests.push(if follows {
                    Request::Run
                } else {
                    Effect::Show(Steps::default()).into()
                });
            }
            Action::SendScript(has_sent) => self.has_sent_script = has_sent,
            Action::LoseDisplay => {
                self.has_sent_script = false;
                self.follows_script = false;
                self.checkup.take_if(|checkup| checkup.current().is_some());
            }
            Action::StartCheckup(target) => {
                self.follows_script = false;
                self.checkup.insert(Checkup::new(target)).show_current(requests);
            }
            Action::DescribeDifference(seen) => {
                if let Some(checkup) = &mut self.checkup {
                    checkup.seen = seen;
                }
            }
            Action::Answer(answer) => {
                let Some(checkup) = &mut self.checkup else { return };
                let seen = std::mem::take(&mut checkup.seen);
                checkup.record(match answer {
                    Answer::Matches => Verdict::Matches,
                    Answer::Differs => Verdict::Differs(seen),
                    Answer::Skip => Verdict::Skipped,
                });
                checkup.show_current(requests);
            }
            Action::ChooseRate(rate) => self.chosen_rate = rate,
            Action::Listening(baud) => {
                self.listening_at = Some(baud);
                self.suspected_rate = None;
                self.acting_error = None;
            }
            Action::SuspectRate(rate) => self.suspected_rate = rate,
            Action::EndActing { error, recording } => {
                self.acting_error = error;
                if self.listening_at.take().is_some() {
                    self.recording = recording;
                    requests.push(Request::Run);
                }
            }
        }
    }

    pub(crate) const fn follows_script(&self) -> bool {
        self.follows_script
    }

    /// Whether the owner has chosen to have this script on the display, in either way.
    pub(crate) const fn has_sent_script(&self) -> bool {
        self.has_sent_script || self.follows_script
    }

    pub(crate) const fn is_acting(&self) -> bool {
        self.listening_at.is_some()
    }
}

#[cfg(test)]
mod tests {
    use perigee_protocol::Model;

    use super::*;

    fn after(actions: impl IntoIterator<Item = Action>) -> (Tools, Requests) {
        let mut tools = Tools::default();
        let mut requests = Requests::new();
        for action in actions {
            tools.reduce(action, &mut requests);
        }
        (tools, requests)
    }

    #[test]
    fn a_checkup_shows_each_check_once_and_ends_in_a_report() {
        let target = Target::typical(Model::DEFAULT);
        let count = perigee_flasher::checkup::checks(target.model).len();
        let first = [
            Action::StartCheckup(target),
            Action::DescribeDifference("odd".into()),
            Action::Answer(Answer::Differs),
        ];
        let (tools, requests) =
            after(first.into_iter().chain(vec![Action::Answer(Answer::Matches); count + 3]));
        assert_eq!(requests.len(), count);
        assert!(tools.checkup.unwrap().report().contains("rom: DIFFERS"));
    }

    #[test]
    fn nothing_more_is_sent_to_the_next_display_unasked() {
        let start = Action::StartCheckup(Target::typical(Model::DEFAULT));
        let (tools, requests) = after([
            start,
            Action::FollowScript(true),
            Action::LoseDisplay,
            Action::Answer(Answer::Skip),
        ]);
        assert!(!tools.follows_script() && requests.last() == Some(&Request::Run));
    }

    #[test]
    fn the_script_runs_again_once_acting_ends_but_not_after_a_dismissed_chooser() {
        let end = |error| Action::EndActing { error, recording: Rc::default() };
        assert_eq!(after([end(Some(PortError::NotChosen))]).1, []);
        let (tools, requests) = after([Action::Listening(9600), end(None)]);
        assert_eq!((tools.is_acting(), requests), (false, vec![Request::Run]));
    }
}
