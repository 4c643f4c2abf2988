use std::{cell::RefCell, rc::Rc};

use perigee_flasher::{Connection, Decision, Profile, Progress, SimulatedPort};
use perigee_protocol::{Boot, Family, Feature, Model};
use pollster::block_on;

use super::*;
use crate::{
    configure::{Action, Step, silence::boot_for},
    connection::Trouble,
};

/// An owner with a demo display, who answers truly and does what is asked.
struct Owner {
    connection: Connection<SimulatedPort>,
    app: App,
    usual_screen: Vec<String>,
}

struct App(RefCell<Configure>);

impl App {
    fn act(&self, action: Action) {
        self.0.borrow_mut().reduce(action, &mut Vec::new());
    }
}

impl Progress for App {
    fn moved_on(&self, course: &Course) {
        self.act(Action::Follow(course.clone().into()));
    }
}

impl Owner {
    fn connecting(model: &'static Model, trouble: Trouble) -> Self {
        let line = trouble.line(model);
        let usual_screen = line.display().text();
        let mut port = SimulatedPort::new(line.display().clone());
        *port.line() = line;
        let app = App(Configure::new(Profile::default(), Profile::default(), model).into());
        let mut connection = Connection::default();
        block_on(connection.open(port, Box::new(Rc::new(RefCell::new(None))), &app));
        Self { connection, app, usual_screen }
    }

    fn decide(&mut self, decision: Decision) {
        if let Decision::Try(remedy) = decision
            && let Some(boot) = boot_for(remedy)
        {
            self.connection.transport().unwrap().line().power_cycle(boot);
        }
        block_on(self.connection.decide(decision, &self.app));
    }

    fn sees(&mut self) -> &'static str {
        let text = self.connection.transport().unwrap().line().display().text();
        if text == self.usual_screen { "Its usual screen, unchanged" } else { "Stray characters" }
    }

    /// Returns the statuses on the way. No question may come twice.
    fn answer_all(
        &mut self,
        model: &'static Model,
        sight: &str,
        rate_was_changed: &str,
    ) -> Vec<Option<String>> {
        let mut asked = Vec::new();
        let mut statuses = Vec::new();
        while self.app.0.borrow().step() == Step::Trouble {
            if *self.connection.course().stage() == Stage::Unrecognised {
                // Its type byte is not its own, so its owner reads the label.
                self.decide(Decision::NameModel(model));
                break;
            }
            let help = self.app.0.borrow().question.help(self.connection.course());
            assert!(!asked.contains(&help.title), "{model}: a circle after {asked:?}");
            asked.push(help.title);
            statuses.push(self.app.0.borrow().rescue_status());
            if help.asks_model {
                self.decide(Decision::NameModel(model));
            }
            let is_about_rate = self.app.0.borrow().question == Question::WasRateChanged;
            let truth = if is_about_rate { rate_was_changed } else { sight };
            let answer = help.answers.iter().find(|it| it.label == truth);
            let answer = answer.unwrap_or(&help.answers[0]);
            if let Some(decision) = &answer.decision {
                self.decide(decision.clone());
            }
            self.app.act(Action::Ask(answer.next));
        }
        statuses
    }

    fn cause(&self) -> Option<&'static str> {
        Some(self.app.0.borrow().rescue.as_ref()?.cause(self.connection.course()))
    }
}

#[test]
fn true_answers_lead_every_demo_to_its_cure_and_name_what_was_wrong() {
    let older = Model::all().iter().filter_map(|model| model.with_firmware(Family::Older));
    for model in Model::all().iter().chain(older).filter(|it| it.has(Feature::Answers)) {
        for trouble in Trouble::all_on(model) {
            let case = format!("{model}, {}", trouble.name);
            let words = match trouble.name {
                "Locked" => "It was locked, so",
                "Replying to I2C" => "It was set to send its replies to I2C",
                "Lost to a wrong baud code" => "after a wrong baud code",
                _ => {
                    let owner = Owner::connecting(model, trouble);
                    assert!(owner.connection.course().found().is_some(), "{case}");
                    continue;
                }
            };
            let mut owner = Owner::connecting(model, trouble);
            let sight = owner.sees();
            let rate_was_changed = if trouble.name.contains("baud") { "Yes" } else { "No" };
            let statuses = owner.answer_all(model, sight, rate_was_changed);
            assert!(statuses[1..].iter().flatten().all(|it| !it.starts_with("Failed")), "{case}");
            assert!(owner.cause().is_some_and(|it| it.contains(words)), "{case}: {statuses:?}");

            owner.connection.transport().unwrap().line().remove_override_jumper();
            owner.decide(Decision::Review(Box::default()));
            owner.decide(Decision::Confirm);
            let status = owner.connection.course().to_string();
            assert!(status.starts_with("Done"), "{case}: {status}");
            owner.connection.transport().unwrap().line().power_cycle(Boot::Normal);
            owner.decide(Decision::Try(Remedy::Scan));
            assert!(owner.connection.course().found().is_some(), "{case}: it did not last");
        }
    }
}

#[test]
fn a_lost_demo_prints_stray_characters_and_a_display_that_does_not_is_cured_too() {
    let model = Model::DEFAULT;
    let mut owner = Owner::connecting(model, *Trouble::all_on(model).last().unwrap());
    assert_eq!(owner.sees(), "Stray characters");
    let statuses = owner.answer_all(model, "Its usual screen, unchanged", "No");
    assert_eq!(statuses[0], None);
    assert_eq!(
        statuses.last().unwrap().as_deref(),
        Some("No answer yet. Tried: “Switch it off and on”. Next: “Use the manual override”.")
    );
    assert_eq!(owner.app.0.borrow().step(), Step::Rescued);
}

#[test]
fn a_baud_rate_that_was_or_may_have_been_changed_leads_straight_to_the_override() {
    let model = Model::DEFAULT;
    for answer in ["Yes", "I don't know"] {
        let mut owner = Owner::connecting(model, *Trouble::all_on(model).last().unwrap());
        owner.answer_all(model, "Stray characters", answer);
        assert!(owner.cause().unwrap().contains("after a wrong baud code"));
        assert_eq!(owner.app.0.borrow().rescue.as_ref().unwrap().tried, [Remedy::Scan]);
    }
}
