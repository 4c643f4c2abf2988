//! The proof of the course: an owner who decides at random, unplugs, reloads, and swaps units.
//! They do as they are told, and say only what is true.

use std::time::Duration;

use fastrand::Rng;
use perigee_emulator::Rate;
use perigee_protocol::{Id, Lock, Reading, Route};

use crate::{proof::differences, *};

const SEQUENCES: u64 = 400;
const ACTS: usize = 60;
const MODELS: [&str; 5] =
    ["LK204-7T-1U-USB", "LK202-25", "LK162-12-USB", "LK404-55", "LK204-24-USB"];

struct Desk {
    seed: u64,
    rng: Rng,
    connection: Connection<Rig>,
    store: Store,
    /// The unit on the desk, as it was when a port last had it. `None` is a loopback plug.
    unit: Option<Display>,
    profile: Profile,
    /// The memory that the profile should leave.
    wanted: Memory,
    /// What was done, for the message of a failure.
    story: Vec<String>,
    dones: usize,
}

impl Desk {
    fn new(seed: u64) -> Self {
        let mut desk = Self {
            rng: Rng::with_seed(seed),
            connection: Connection::default(),
            store: Store::default(),
            unit: None,
            profile: Profile::default(),
            wanted: Memory::factory(Model::DEFAULT),
            seed,
            story: Vec::new(),
            dones: 0,
        };
        let model = model(desk.rng.choice(MODELS).unwrap());
        desk.take_new_unit(model);
        let chosen = desk.rng.u32(..) & desk.rng.u32(..);
        // A unit that is written to fall silent would need a rescue after every write.
        let is_wanted = |index: usize| {
            let is_plain = !matches!(
                Setting::ALL[index],
                Setting::Lock
                    | Setting::Replies
                    | Setting::Glyphs
                    | Setting::SerialNumber
                    | Setting::Colour
            );
            is_plain && chosen >> index & 1 == 1
        };
        (desk.profile, desk.wanted) = drawn(model, &proof::noise(&mut desk.rng), is_wanted);
        desk.profile.model = Some(model.name.into());
        desk.reload();
        desk
    }

    fn take_new_unit(&mut self, model: &'static Model) {
        let mut memory = Memory::factory(model);
        match self.rng.u8(..6) {
            0 if model.has_command(Id::Baud) => memory.settings.rate = Rate::Code(1),
            1 if model.has_command(Id::SaveLock) => memory.settings.lock = Lock::COMMANDS,
            2 if model.has_command(Id::Replies) => memory.settings.replies = Route::I2c,
            _ => {}
        }
        let readings = Reading::ALL.iter().copied().filter(|_| self.rng.u8(..6) == 0).collect();
        self.unit = Some(Display::with_memory(model, memory).with_readings(readings));
    }

    fn lately(&self) -> (u64, Vec<Reading>, &[String]) {
        let readings = self.unit.iter().flat_map(|unit| unit.readings().iter()).collect();
        (self.seed, readings, &self.story[self.story.len().saturating_sub(24)..])
    }

    fn act(&mut self) {
        match self.rng.u8(..24) {
            0 => self.unplug(Boot::Normal),
            1 => self.reload(),
            2 => self.swap(),
            3 => {
                self.story.push("close".into());
                // An owner who has used the override does not then give the rescue up.
                self.unplug(Boot::Normal);
                block_on(self.connection.close(&()));
            }
            4 => {
                let decisions = [
                    Decision::GoBack,
                    Decision::Confirm,
                    Decision::SkipCheck,
                    Decision::Try(Remedy::Scan),
                    Decision::Consider(Remedy::Override),
                    Decision::ReadThermometers,
                ];
                let decision = self.rng.choice(decisions).unwrap();
                self.decide(decision);
            }
            _ => self.do_as_told(),
        }
    }

    fn do_as_told(&mut self) {
        let course = self.connection.course().clone();
        let Some(model) = self.unit.as_ref().map(Display::model) else { return self.swap() };
        if let Some(help) = course.question() {
            return self.answer(help, model);
        }
        match (course.stage(), course.advice()) {
            (Stage::Closed, _) => self.connect(),
            (Stage::NeedsPowerCycle, _) => {
                self.power_cycle(Boot::Normal);
                self.decide(Decision::PowerCycled);
            }
            (Stage::Silent, Advice::NameModel) => self.decide(Decision::NameModel(model)),
            (Stage::Silent, Advice::Try { remedy: Remedy::Override, .. }) if model.is_usb() => {
                self.unplug(Boot::Override);
                if self.rng.bool() {
                    self.reload();
                }
                self.connect();
            }
            (Stage::Silent, Advice::Try { remedy, .. }) => {
                match remedy {
                    Remedy::PowerCycle => self.power_cycle(Boot::Normal),
                    Remedy::Override => self.power_cycle(Boot::Override),
                    _ => {}
                }
                self.decide(Decision::Try(remedy));
            }
            (Stage::Reviewing(_), _) => self.decide(Decision::Confirm),
            (Stage::Ready, _) if course.report().is_some_and(|it| it.failure.is_none()) => {
                self.swap()
            }
            (Stage::Ready, _) => self.decide(Decision::Review(self.profile.clone().into())),
            _ => self.unplug(Boot::Normal),
        }
    }

    fn answer(&mut self, help: help::Help, model: &'static Model) {
        let first = help.answers[0].decision.clone().unwrap();
        match (first, help.key) {
            (Decision::NameModel(_), _) => self.decide(Decision::NameModel(model)),
            (Decision::PowerCycled, _) if *self.connection.course().stage() == Stage::Away => {
                self.connect()
            }
            (Decision::PowerCycled, _) => {
                self.power_cycle(Boot::Normal);
                self.decide(Decision::PowerCycled);
            }
            (_, Some(key)) => closing::press(&mut self.connection, key),
            (yes, None) => self.decide(yes),
        }
    }

    /// Brings `unit` up to date, if the port still leads to it.
    fn look_at_unit(&mut self) {
        if let Some(cable) = self.connection.transport().filter(|it| it.cut_after != Some(0))
            && self.unit.is_some()
        {
            cable.port.line().settle();
            self.unit = Some(cable.port.line().display().clone());
        }
    }

    fn power_cycle(&mut self, boot: Boot) {
        self.story.push(format!("power {boot:?}"));
        line(&mut self.connection).power_cycle(boot);
        line(&mut self.connection).remove_override_jumper();
    }

    fn unplug(&mut self, boot: Boot) {
        self.story.push(format!("unplug, then power {boot:?}"));
        self.look_at_unit();
        if let Some(unit) = &mut self.unit {
            unit.power_cycle(boot);
            unit.remove_override_jumper();
        }
        if let Some(cable) = self.connection.transport() {
            (cable.cut_after, cable.reports_cut) = (Some(0), true);
        }
        block_on(self.connection.listen(Duration::from_millis(20), &()));
    }

    fn reload(&mut self) {
        self.story.push("reload".into());
        self.look_at_unit();
        self.connection = Connection::default();
        self.decide(Decision::OfferChecks);
        self.decide(Decision::ExpectRates(self.profile.likely_rates()));
    }

    /// The next unit of a batch, whether or not the owner says so; or now and then a loopback plug.
    fn swap(&mut self) {
        if self.rng.bool() {
            self.decide(Decision::NextUnit(self.profile.clone().into()));
        } else {
            self.decide(Decision::SkipCheck);
        }
        self.unplug(Boot::Normal);
        self.story.push("swap".into());
        self.take_new_unit(self.profile.known_model().unwrap());
        if self.rng.u8(..8) == 0 {
            self.unit = None;
        }
        self.connect();
    }

    fn connect(&mut self) {
        self.story.push("connect".into());
        let cable = match &self.unit {
            Some(unit) => rig(unit.clone()),
            None => ports::echoing(ports::nothing(), |byte| vec![byte]),
        };
        block_on(self.connection.open(cable, Box::new(self.store.clone()), &()));
        self.judge_words();
    }

    fn decide(&mut self, decision: Decision) {
        self.story.push(format!("{decision:?}").chars().take(24).collect());
        self.look_at_unit();
        let before = self.unit.clone();
        let plan = match self.connection.course().stage() {
            Stage::Reviewing(plan) if decision == Decision::Confirm => Some(plan.clone()),
            _ => None,
        };
        let is_remedy = matches!(decision, Decision::Try(remedy) if remedy != Remedy::Scan);
        decide(&mut self.connection, decision);
        self.look_at_unit();
        let (Some(before), Some(after)) = (before, &self.unit) else {
            return assert!(plan.is_none(), "a loopback plug was written: {:?}", self.lately());
        };
        for setting in differences(after.memory(), before.memory()) {
            let is_planned =
                plan.iter().flat_map(Plan::steps).any(|it| it.setting == Some(setting));
            // Plans and remedies both say that their unlock may be stored.
            let is_announced = setting == Setting::Lock && (is_remedy || plan.is_some());
            assert!(is_planned || is_announced, "{setting:?} changed unasked: {:?}", self.lately());
        }
        if plan.is_some() {
            self.judge_words();
        }
    }

    /// "Done" must still be true after a power cycle.
    fn judge_words(&mut self) {
        self.look_at_unit();
        let course = self.connection.course();
        let Some(report) = course.report().filter(|_| course.to_string().starts_with("Done"))
        else {
            return;
        };
        let mut after = self.unit.clone().unwrap_or_else(|| panic!("{:?}", self.lately()));
        after.power_cycle(Boot::Normal);
        let found = block_on(connect(after.clone()).detect(&[report.baud], &())).map(|it| it.baud);
        assert_eq!(found, Ok(report.baud), "after “{report}”: {:?}", self.lately());
        for setting in differences(after.memory(), &self.wanted) {
            let is_excused = !self.profile.has(setting) || setting == Setting::Baud;
            assert!(is_excused, "“{report}”, yet {setting:?} is not stored: {:?}", self.lately());
        }
        self.dones += 1;
    }
}

#[test]
fn every_promise_holds_through_any_course() {
    let mut dones = 0;
    for seed in 0..SEQUENCES {
        let mut desk = Desk::new(seed);
        for _ in 0..ACTS {
            desk.act();
        }
        dones += desk.dones;
    }
    println!("{SEQUENCES} sequences of {ACTS} acts had {dones} writes that were done");
    assert!(dones as u64 >= 3 * SEQUENCES, "only {dones} writes were done");
}
