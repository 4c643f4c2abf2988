//! An owner who does as told, at displays that follow every reading of the manuals.

use fastrand::Rng;
use perigee_emulator::Rate;
use perigee_protocol::{Id, Lock, Reading, Readings, Route};

use crate::*;

const SEED: u64 = 12;
const TRIALS_OF_EACH_READING: usize = 6;
const MIXES: usize = 60;
/// The share of reply bytes that a lossy line loses.
const LOSS: f32 = 0.02;

#[derive(Clone, Debug)]
struct Trial {
    model: &'static Model,
    readings: Readings,
    is_lossy: bool,
    rounds: bool,
    /// Whether its firmware has the software reset.
    restarts: bool,
    seed: u64,
}

/// A safeguard that a trial goes without.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Sabotage {
    None,
    Wire(&'static [u8], &'static [u8]),
    NoCure,
}

fn trials() -> Vec<Trial> {
    let mut rng = Rng::with_seed(SEED);
    let mut trials = Vec::new();
    for model in all_models() {
        let own = || Reading::ALL.iter().copied().filter(|it| it.applies_to(model));
        let alone = own().map(Readings::from).chain([Readings::NONE]);
        let mut sets: Vec<Readings> = alone.flat_map(|it| [it; TRIALS_OF_EACH_READING]).collect();
        sets.extend((0..MIXES).map(|_| own().filter(|_| rng.bool()).collect::<Readings>()));
        trials.extend(sets.into_iter().enumerate().map(|(index, readings)| Trial {
            model,
            readings,
            is_lossy: index % 3 == 1,
            rounds: index % 12 == 2,
            restarts: index % 5 == 3 && model.has_command(Id::Reset),
            seed: rng.u64(..),
        }));
    }
    trials
}

impl Trial {
    /// A display with a past: any settings, and often a lock, an I2C route or a lost rate.
    fn used_display(&self, rng: &mut Rng) -> Display {
        let is_wanted = |index| Setting::ALL[index] != Setting::SerialNumber;
        let (_, mut memory) = drawn(self.model, &noise(rng), is_wanted);
        let saved = &mut memory.settings;
        if rng.bool() {
            (saved.lock, saved.replies) = (Lock::NONE, Route::Serial);
        }
        let codes: Vec<u8> = rate::codes(self.model, 0x57).map(|(_, code)| code).collect();
        saved.rate = match rng.u8(..8) {
            0 if self.model.has_command(Id::Baud) => Rate::Code(1),
            1..4 => Rate::Code(codes[rng.usize(..codes.len())]),
            _ => Memory::factory(self.model).settings.rate,
        };
        let version = if self.restarts { rate::RESET_FIRMWARE } else { self.model.usual_version() };
        let mut display = Display::with_memory(self.model, memory)
            .with_readings(self.readings)
            .with_version(version);
        if self.model.has_command(Id::Remember) && rng.u8(..4) == 0 {
            display.write(b"\xFE\x93\x01");
        }
        display
    }

    fn cable(&self, display: Display, sabotage: Sabotage, mut rng: Rng) -> Rig {
        let mut rig = rig(display);
        rig.rounds = self.rounds;
        if self.is_lossy {
            rig.inbound = Box::new(move |bytes| {
                bytes.iter().copied().filter(|_| rng.f32() >= LOSS).collect()
            });
        }
        if let Sabotage::Wire(from, to) = sabotage {
            rig.outbound = replacing(from, to);
        }
        rig
    }

    /// Whether it ended in "Done", or which promise was broken.
    fn run(&self, sabotage: Sabotage) -> Result<bool, String> {
        let mut rng = Rng::with_seed(self.seed);
        let display = self.used_display(&mut rng);
        let (before, chosen) = (display.memory().clone(), rng.u32(..));
        let is_wanted = |index: usize| {
            chosen >> index & 1 == 1 || self.seed.is_multiple_of(3) && is_mission(index)
        };
        let (profile, wanted) = drawn_over(before.clone(), self.model, &noise(&mut rng), is_wanted);

        let mut connection = opened(self.cable(display, sabotage, rng.fork()), &Store::default());
        decide(&mut connection, Decision::OfferChecks);
        rescue(&mut connection, self.model)?;
        if sabotage == Sabotage::NoCure {
            decide(&mut connection, Decision::LeaveCureOut);
        }
        let profile = match connection.course().target() {
            // That firmware is not sent a divisor or a key light.
            Some(target) if self.restarts => profile.fitted_to(target),
            _ => profile,
        };
        let (plan, report) = write(&mut connection, &profile)?;
        let is_rescue_unfinished =
            !connection.course().cure().is_empty() || report.failure.is_some();
        let line = line(&mut connection);
        line.settle();
        check(line.lost_bytes() == 0, "the input buffer overflowed")?;
        let mut after = line.display().clone();
        after.power_cycle(Boot::Normal);

        let is_planned = |setting| plan.steps().iter().any(|step| step.setting == Some(setting));
        let warns_of_unlock = plan
            .steps()
            .iter()
            .any(|it| it.caution.is_some_and(|why| why.contains("unlock is stored")));
        for setting in differences(after.memory(), &before) {
            let is_announced = is_planned(setting) || setting == Setting::Lock && warns_of_unlock;
            check(is_announced, &format!("{setting:?} changed, and was not in the plan"))?;
        }
        let is_at = |baud: &u32| after.baud().is_some_and(|real| rate::agree(*baud, real));
        let is_named = [report.baud].iter().chain(&report.other_rates).any(is_at);
        let was_lost = before.settings.rate == Rate::Code(1) && is_rescue_unfinished;
        check(is_named || was_lost, &format!("it is at {:?} after “{report}”", after.baud()))?;
        if let Some(failure) = report.failure {
            // A display that moves only at power-up, and falls silent then, cannot show that it has.
            let falls_silent = profile.replies == Some(Replies::I2c)
                || (profile.has(Setting::Lock) && before.settings.lock.has(Lock::COMMANDS));
            let is_unprovable = self.readings.has(Reading::BaudAfterRestart) && falls_silent;
            check(
                self.is_lossy || self.rounds || is_unprovable,
                &format!("a sound line gave “{failure}”"),
            )?;
            return Ok(false);
        }

        check(!after.is_remembering(), "remember was left on")?;
        check(profile.baud.is_none_or(|baud| is_at(&baud)), "it is not at the profile's rate")?;
        for setting in differences(after.memory(), &wanted) {
            let lacks_it =
                setting == Setting::Colour && self.readings.has(Reading::NoColourCommand);
            let is_excused = !profile.has(setting) || setting == Setting::Baud || lacks_it;
            check(is_excused, &format!("“{report}”, yet {setting:?} is not stored"))?;
        }
        let is_silenced = profile.has(Setting::Lock) && wanted.settings.lock.has(Lock::COMMANDS)
            || profile.replies == Some(Replies::I2c);
        let found = block_on(connect(after).detect(&[report.baud], &()));
        check(is_silenced || found.is_ok_and(|it| it.baud == report.baud), "it does not answer")?;
        Ok(true)
    }
}

pub(crate) fn noise(rng: &mut Rng) -> Vec<u8> {
    (0..600).map(|_| rng.u8(..)).collect()
}

fn is_mission(index: usize) -> bool {
    [Setting::Baud, Setting::Contrast, Setting::Startup, Setting::Keymap]
        .contains(&Setting::ALL[index])
}

fn check(holds: bool, otherwise: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

/// Follows the course's advice until the display answers. The override jumper stays in.
fn rescue(connection: &mut Connection<Rig>, model: &'static Model) -> Result<(), String> {
    while *connection.course().stage() == Stage::Silent {
        let decision = match connection.course().advice() {
            Advice::NameModel => Decision::NameModel(model),
            Advice::Try { remedy, .. } => Decision::Try(remedy),
            Advice::Exhausted => return Err("no remedy found it".into()),
        };
        match decision {
            Decision::Try(Remedy::PowerCycle) => line(connection).power_cycle(Boot::Normal),
            Decision::Try(Remedy::Override) => line(connection).power_cycle(Boot::Override),
            _ => {}
        }
        decide(connection, decision);
    }
    // Some type bytes have been given to two modules, so the owner is asked.
    if connection.course().question().is_some() {
        decide(connection, Decision::NameModel(model));
    }
    let target = connection.course().target();
    check(target.is_some_and(|it| it.model == model), &format!("it was taken for {target:?}"))
}

/// Confirms the plan. If the display stays at its rate, the owner does as the report says: takes
/// the jumper out and writes again, and then switches it off and on.
fn write(connection: &mut Connection<Rig>, profile: &Profile) -> Result<(Plan, Report), String> {
    let confirm = |connection: &mut Connection<Rig>, profile: &Profile| {
        let Stage::Reviewing(plan) = decide(connection, Decision::Review(profile.clone().into()))
        else {
            return Err(String::from("there is no plan"));
        };
        decide(connection, Decision::Confirm);
        Ok(plan)
    };
    let report = |connection: &Connection<Rig>| connection.course().report().unwrap().clone();
    let plan = confirm(connection, profile)?;
    let has_stayed =
        |it: Report| it.to_string().contains("jumper") && it.baud == plan.target().baud;
    if has_stayed(report(connection)) {
        line(connection).remove_override_jumper();
        confirm(connection, profile)?;
    }
    let mut profile = profile.clone();
    for _ in 0..3 {
        match report(connection).failure {
            Some(Failure::Check(Finding::OtherRate { .. })) => _ = confirm(connection, &profile)?,
            Some(Failure::Check(Finding::StepsLeft)) => {
                profile.baud = None;
                decide(connection, Decision::LeaveCureOut);
                confirm(connection, &profile)?;
            }
            _ => {}
        }
        if connection.course().question().is_some() && report(connection).failure.is_some() {
            line(connection).power_cycle(Boot::Normal);
            decide(connection, Decision::PowerCycled);
        }
    }
    Ok((plan, report(connection)))
}

pub(crate) fn differences(one: &Memory, other: &Memory) -> Vec<Setting> {
    use Setting::*;
    let (a, b) = (&one.settings, &other.settings);
    let key_light = |it: &perigee_emulator::Settings| it.key_light_on.then_some(it.key_light);
    let differs = |setting: &Setting| match setting {
        Contrast => a.contrast != b.contrast,
        Brightness => a.brightness != b.brightness,
        Backlight => a.backlight_minutes != b.backlight_minutes,
        Colour => a.colour != b.colour,
        KeyLight => key_light(a) != key_light(b),
        Glyphs => one.banks != other.banks,
        Startup => one.startup != other.startup,
        Wrap => a.wrap != b.wrap,
        Scroll => a.scroll != b.scroll,
        Underline => a.underline != b.underline,
        Block => a.block != b.block,
        Keymap => (a.key_down, a.key_up) != (b.key_down, b.key_up),
        Debounce => a.debounce != b.debounce,
        Repeat => a.repeat != b.repeat,
        AutoTransmit => a.auto_transmit != b.auto_transmit,
        Gpos => a.gpos != b.gpos,
        Pins => a.pins_are_outputs != b.pins_are_outputs,
        CustomerData => one.data[2..] != other.data[2..],
        SerialNumber => one.data[..2] != other.data[..2] && one.data[2..] == other.data[2..],
        I2cAddress => a.i2c_address != b.i2c_address,
        Replies => a.replies != b.replies,
        Baud => a.rate != b.rate,
        Lock => a.lock != b.lock,
        Size => one.panel_size() != other.panel_size(),
        _ => panic!("{setting:?} is not compared"),
    };
    Setting::ALL.iter().copied().filter(differs).collect()
}

#[test]
fn every_promise_holds_under_every_reading() {
    let (mut lossy, mut lossy_and_done) = (0, 0);
    for trial in trials() {
        let readings: Vec<_> = trial.readings.iter().collect();
        let is_done = trial.run(Sabotage::None).unwrap_or_else(|why| {
            let Trial { model, is_lossy, rounds, restarts, seed, .. } = trial;
            panic!("{why}: {model}, {readings:?}, lossy {is_lossy}, rounds {rounds}, restarts {restarts}, seed {seed}")
        });
        // Under that reading, a sound line may fail too.
        if trial.is_lossy && !trial.readings.has(Reading::BaudAfterRestart) {
            lossy += 1;
            lossy_and_done += usize::from(is_done);
        }
    }
    println!("{} trials; {lossy_and_done} of {lossy} on a lossy line were done", trials().len());
    assert!(
        lossy_and_done * 100 >= lossy * 99,
        "only {lossy_and_done} of {lossy} lossy lines got through"
    );
}

/// Each safeguard is undone on the wire. The default reading does not show that; its own does.
#[test]
fn the_proof_fails_without_a_safeguard() {
    for (reading, sabotage) in [
        (Reading::SavesNeedRemember, Sabotage::Wire(b"\xFE\x93\x01\xFE\x40", b"\xFE\x40")),
        (Reading::NoColourCommand, Sabotage::Wire(b"\xFE\x82\xFE\x36\xFE\xFE\x37", b"\xFE\x37")),
        (Reading::SlowCodesByFormula, Sabotage::Wire(b"\xFE\xA4\x82\x06", b"\xFE\x39\x53")),
    ] {
        let breaks = |readings: Readings| {
            let own = trials()
                .into_iter()
                .filter(|it| reading.applies_to(it.model) && !it.is_lossy && !it.rounds);
            own.step_by(3).take(200).any(|trial| Trial { readings, ..trial }.run(sabotage).is_err())
        };
        assert_eq!([breaks(Readings::NONE), breaks(reading.into())], [false, true], "{reading:?}");
    }
    assert!(trials().iter().any(|trial| trial.run(Sabotage::NoCure).is_err()));
}
