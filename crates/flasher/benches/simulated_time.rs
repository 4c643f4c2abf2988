//! How long the flasher takes on the emulator's timed line. The figures are the same on any machine.

use std::{error::Error, time::Duration};

use perigee_emulator::Display;
use perigee_flasher::{Plan, Profile, Session, SimulatedPort, StoredGlyph, Target, Transport};
use perigee_protocol::{Command, Feature, Id, Model, rate};
use pollster::block_on;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("model            write    floor    ratio  found at 19200  at worst");
    // A backpack answers nothing, so it cannot be searched for.
    for model in Model::all().iter().filter(|model| model.has(Feature::Answers)) {
        let (write, floor) = write_everything(model)?;
        let mut worst = Duration::ZERO;
        for (_, code) in rate::codes(model, model.usual_version()) {
            let mut display = Display::new(model);
            if model.has_command(Id::Baud) {
                display.write(&Command::Baud { rate: code }.encode(model)?);
            }
            worst = worst.max(detect(display)?.0.transport().now());
        }
        let usual = detect(Display::new(model))?.0.transport().now();
        let ratio = write.div_duration_f64(floor);
        println!("{:17}{write:9.2?}{floor:9.2?}{ratio:<7.2}{usual:16.0?}{worst:.2?}", model.name);
    }
    Ok(())
}

fn detect(display: Display) -> Result<(Session<SimulatedPort>, Target)> {
    let model = display.model();
    let mut session = Session::new(SimulatedPort::new(display));
    let target = block_on(session.detect(&[], &()))?.target_as(model)?;
    Ok((session, target))
}

/// The time for every setting that `model` has, with a change of rate, and its floor.
fn write_everything(model: &'static Model) -> Result<(Duration, Duration)> {
    let (mut session, target) = detect(Display::new(model))?;
    let glyph = |index: u8| StoredGlyph { bank: index / 8, slot: index % 8, rows: [0x15; 8] };
    let mut profile = Profile::factory(model);
    profile.baud = Some(9600);
    profile.glyphs = Some((0..40).map(glyph).collect());
    profile.customer_data = Some("Unit 1".into());
    profile.serial_number = Some(1);
    let plan = Plan::new(&profile.fitted_to(&target), &target)?;

    let started = session.transport().now();
    match block_on(session.write(&plan, &())).failure {
        Some(failure) => Err(failure.into()),
        None => Ok((session.transport().now() - started, plan.floor())),
    }
}
