//! The parts of a program: what it does first, what it repeats, and its screens.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use perigee_protocol::{Command, Definition, Model, Route, Screen, Step};

use super::{
    Language, Passes,
    statements::{Statement, Writer},
    tracker::Tracker,
};
use crate::print::name;

type Steps = [Step<Vec<u8>>];
type Named = Screen<Vec<u8>>;

/// From the factory, in 8 bits.
const I2C_ADDRESS: u8 = 0x50;
/// How many different ways into one screen are compared.
const MAX_WAYS_IN: usize = 64;

pub(super) struct Outline {
    pub(super) model: &'static Model,
    pub(super) i2c_address: u8,
    pub(super) setup: Vec<Statement>,
    pub(super) repeated: Vec<Statement>,
    /// Those that can be reached, if any of them follows a key.
    pub(super) screens: Vec<ScreenFunction>,
    /// Whether values are on the glass after the setup, to be kept current.
    leaves_values: bool,
}

/// One screen.
pub(super) struct ScreenFunction {
    pub(super) name: String,
    pub(super) body: Vec<Statement>,
    /// The screen that it shows at its end.
    pub(super) next: Option<String>,
    pub(super) keys: Vec<(u8, String)>,
}

impl Outline {
    pub(super) fn new(
        steps: &Steps,
        model: &'static Model,
        language: Language,
        passes: Passes,
    ) -> Self {
        let address = |step: &Step<_>| match step {
            Step::I2cWrite { address, .. } => Some(*address),
            _ => None,
        };
        let mut outline = Self {
            model,
            i2c_address: steps.iter().find_map(address).unwrap_or(I2C_ADDRESS),
            setup: Vec::new(),
            repeated: Vec::new(),
            screens: Vec::new(),
            leaves_values: false,
        };
        let mut writer = Writer::new(steps, model, language);
        let fresh = writer.tracker.clone();
        let screens = reachable(steps);
        if screens.iter().any(|screen| keys(steps, screen).next().is_some()) {
            if language == Language::ArduinoI2c
                && let Ok(frame) = (Command::Replies { route: Route::I2c }).encode(model)
            {
                writer.perform(&Step::Send(frame.to_vec()));
            }
            outline.follow_keys(steps, &screens, &mut writer);
        } else {
            outline.run_through(steps, &mut writer);
        }
        if passes == Passes::Endless && screens.is_empty() && steps.iter().any(Step::takes_time) {
            if writer.has_saved() {
                let why =
                    "The script is not repeated, since saving again and again wears memory out";
                outline.setup.push(Statement::Omission(why.into()));
            } else {
                outline.repeated = std::mem::take(&mut outline.setup);
                outline.repeated.extend(unsteady(fresh, &Vec::from_iter(main_steps(steps))));
            }
        }
        if outline.ends() {
            outline.setup.extend(writer.last_wait());
        }
        // An Arduino's port takes any rate.
        if language != Language::Arduino {
            outline.setup.splice(..0, rate_trials(outline.statements(), model.factory_baud()));
        }
        outline
    }

    pub(super) fn ends(&self) -> bool {
        self.repeated.is_empty() && self.screens.is_empty() && !self.leaves_values
    }

    pub(super) fn shows_values(&self) -> bool {
        self.statements().any(|it| matches!(it, Statement::Draw(view) if !view.figures.is_empty()))
    }

    pub(super) fn statements(&self) -> impl Iterator<Item = &Statement> {
        let in_screens = self.screens.iter().flat_map(|screen| &screen.body);
        self.setup.iter().chain(&self.repeated).chain(in_screens)
    }

    /// Without keys, screens come in one order, and are written out in it.
    fn run_through(&mut self, steps: &Steps, writer: &mut Writer) {
        let write_out = |screen: &Named, writer: &mut Writer| {
            writer.add(Statement::Remark(format!("The screen {}", name(screen))));
            for step in body(steps, screen) {
                writer.perform(step);
            }
        };
        let mut endless = None;
        for step in main_steps(steps) {
            if endless.is_some() && sends(step) {
                writer.add(Statement::Omission(UNINTERRUPTED.into()));
            }
            let Step::Show(first) = step else {
                writer.perform(step);
                continue;
            };
            for screen in chain(steps, first).take_while(|it| !it.goes_round) {
                write_out(screen, writer);
            }
            endless = chain(steps, first).find(|it| it.goes_round);
        }
        if endless.is_none() {
            writer.settle();
            self.leaves_values = writer.shows_values();
        }
        self.setup = writer.take();
        if let Some(first) = endless {
            let others = chain(steps, first).skip(1).take_while(|it| it.start != first.start);
            let circle = Vec::from_iter([first].into_iter().chain(others));
            let round = Vec::from_iter(circle.iter().flat_map(|screen| body(steps, screen)));
            if let Some(omission) = unsteady(writer.tracker.clone(), &round) {
                writer.add(omission);
            }
            if let Some(tracker) = &mut writer.tracker {
                tracker.forget();
            }
            writer.is_in_circle = true;
            for screen in circle {
                write_out(screen, writer);
            }
            self.repeated = writer.take();
        }
    }

    fn follow_keys(&mut self, steps: &Steps, screens: &[&Named], writer: &mut Writer) {
        let main = Vec::from_iter(main_steps(steps));
        // What comes after these is a rehearsal of keys, which the owner will press for real.
        let count = main.iter().rposition(|step| sends(step)).map_or(0, |last| last + 1);
        let mut entries = VecDeque::new();
        let mut shown = None;
        for (done, step) in (1..).zip(&main[..count]) {
            let Step::Show(first) = step else {
                writer.perform(step);
                continue;
            };
            let mut show = |screen| {
                writer.add(Statement::Show(name(screen).into()));
                shown = Some(screen);
                if let Some(tracker) = &mut writer.tracker {
                    entries.push_back((screen, tracker.clone()));
                    tracker.rehearse(&Vec::from_iter(body(steps, screen)));
                    tracker.forget();
                }
            };
            show(first);
            if done < count {
                let pairs = chain(steps, first).zip(chain(steps, first).skip(1));
                for (_, next) in pairs.take_while(|(screen, _)| !screen.goes_round) {
                    show(next);
                }
                writer.add(Statement::Omission(UNINTERRUPTED.into()));
            }
        }
        writer.reads_keys = true;
        if !matches!(main[..count], [.., Step::Show(_)]) {
            writer.settle();
            if let (Some(screen), Some(tracker)) = (shown, &writer.tracker) {
                entries.extend(exits(steps, screen).map(|next| (next, tracker.clone())));
            }
        }
        self.setup = writer.take();

        let mut ways_in = ways_in(steps, entries);
        for screen in screens {
            let lines = Vec::from_iter(body(steps, screen));
            if let Some(ways) = ways_in.remove(&screen.start) {
                let usual = ways[0].clone().rehearse(&lines);
                if ways[1..].iter().any(|way| way.clone().rehearse(&lines) != usual) {
                    writer.add(Statement::Omission(format!(
                        "The screen {} has its values as on its first showing; start it with `clear`",
                        name(screen)
                    )));
                }
                writer.tracker = ways.into_iter().next();
            }
            if let Some(tracker) = &mut writer.tracker {
                tracker.forget();
            }
            writer.is_in_circle = screen.goes_round;
            for step in lines {
                writer.perform(step);
            }
            writer.settle();
            self.screens.push(ScreenFunction {
                name: name(screen).into(),
                body: writer.take(),
                next: successor(steps, screen).map(|next| name(next).into()),
                keys: keys(steps, screen).map(|(code, it)| (code, name(it).into())).collect(),
            });
        }
    }
}

const UNINTERRUPTED: &str =
    "Keys and endless screens are followed only after the last of these steps";

/// The omission for steps whose figures are in other places when they are repeated.
fn unsteady(tracker: Option<Tracker>, round: &[&Step<Vec<u8>>]) -> Option<Statement> {
    let mut tracker = tracker?;
    let first = tracker.rehearse(round);
    let why = "Each round has its values as in the first; start it with `clear`";
    (tracker.rehearse(round) != first).then(|| Statement::Omission(why.into()))
}

/// For each screen, by its first step, the states that the display can be in when it is shown.
fn ways_in<'a>(
    steps: &'a Steps,
    mut entries: VecDeque<(&'a Named, Tracker)>,
) -> BTreeMap<usize, Vec<Tracker>> {
    let mut ways_in = BTreeMap::<_, Vec<Tracker>>::new();
    while let Some((screen, mut tracker)) = entries.pop_front() {
        let ways = ways_in.entry(screen.start).or_default();
        if ways.len() == MAX_WAYS_IN || ways.iter().any(|way| way.is_like(&tracker)) {
            continue;
        }
        ways.push(tracker.clone());
        for step in body(steps, screen) {
            tracker.perform(step);
            if step.takes_time() {
                entries.extend(keys(steps, screen).map(|(_, next)| (next, tracker.clone())));
            }
        }
        entries.extend(exits(steps, screen).map(|next| (next, tracker.clone())));
    }
    ways_in
}

fn main_steps(steps: &Steps) -> impl Iterator<Item = &Step<Vec<u8>>> {
    steps.iter().filter(|step| !matches!(step, Step::Define(_)))
}

fn sends(step: &Step<Vec<u8>>) -> bool {
    matches!(step, Step::Send(_) | Step::I2cWrite { .. } | Step::Show(_) | Step::Draw(_))
}

fn body<'a>(steps: &'a Steps, screen: &Named) -> impl Iterator<Item = &'a Step<Vec<u8>>> + use<'a> {
    let rest = steps.get(screen.start + 1..).unwrap_or_default();
    rest.iter().take_while(|step| **step != Step::Define(Definition::End))
}

fn keys<'a>(steps: &'a Steps, screen: &Named) -> impl Iterator<Item = (u8, &'a Named)> + use<'a> {
    body(steps, screen).filter_map(|step| match step {
        Step::Define(Definition::OnKey { code, show }) => Some((*code, show)),
        _ => None,
    })
}

fn successor<'a>(steps: &'a Steps, screen: &Named) -> Option<&'a Named> {
    body(steps, screen).find_map(|step| match step {
        Step::Define(Definition::Show(next)) => Some(next),
        _ => None,
    })
}

/// The screens that can come next.
fn exits<'a>(steps: &'a Steps, screen: &Named) -> impl Iterator<Item = &'a Named> + use<'a> {
    keys(steps, screen).map(|(_, it)| it).chain(successor(steps, screen))
}

/// A screen, and those that follow it with no key pressed.
fn chain<'a>(steps: &'a Steps, first: &'a Named) -> impl Iterator<Item = &'a Named> {
    std::iter::successors(Some(first), |screen| successor(steps, screen)).take(steps.len())
}

/// The screens that can ever be shown, in the order of their definitions.
fn reachable(steps: &Steps) -> Vec<&Named> {
    let mut waiting = Vec::from_iter(steps.iter().filter_map(|step| match step {
        Step::Show(screen) => Some(screen),
        _ => None,
    }));
    let mut found = Vec::<&Named>::new();
    while let Some(screen) = waiting.pop() {
        if let Err(place) = found.binary_search_by_key(&screen.start, |it| it.start) {
            found.insert(place, screen);
            waiting.extend(exits(steps, screen));
        }
    }
    found
}

/// A display must never be moved to a rate at which the port cannot follow it, so the port is set
/// to each one before anything is sent.
fn rate_trials<'a>(statements: impl Iterator<Item = &'a Statement>, first: u32) -> Vec<Statement> {
    let rates = BTreeSet::from_iter(statements.filter_map(|it| match it {
        Statement::SetRate(baud) if *baud != first => Some(*baud),
        _ => None,
    }));
    if rates.is_empty() {
        return Vec::new();
    }
    let why = Statement::Remark("Stop here if the port lacks a rate that is needed later.".into());
    let trials = rates.into_iter().chain([first]).map(Statement::SetRate);
    [why].into_iter().chain(trials).collect()
}
