#![cfg(test)]

mod backpack;
mod closing;
mod course;
mod detection;
mod drawing;
mod live;
mod older;
mod owner;
mod ports;
mod profiles;
mod proof;
mod restart;
mod rig;
mod truth;
mod values;
mod writing;

use drawing::*;
use perigee_emulator::{Display, Memory};
use perigee_flasher::*;
use perigee_protocol::{Boot, Family, Model, rate};
use pollster::block_on;
use rig::*;

fn model(name: &str) -> &'static Model {
    Model::named(name).unwrap()
}

/// Every row of Matrix Orbital's, and one for each dialect of the older firmware.
fn all_models() -> impl Iterator<Item = &'static Model> {
    let older = ["LCD2041", "LCD4041", "LK202-25", "VK202-25", "LK162-12"].map(older);
    Model::all().iter().filter(|model| model.has(perigee_protocol::Feature::Answers)).chain(older)
}

fn older(name: &str) -> &'static Model {
    model(name).with_firmware(Family::Older).unwrap()
}

fn steps(model: &'static Model, script: &str) -> Vec<perigee_protocol::Step<Vec<u8>>> {
    perigee_script::Script::parse(&script.replace(';', "\n"), model).unwrap().steps
}

/// A display after a script whose lines are parted by semicolons.
fn prepared(model: &'static Model, script: &str) -> Display {
    let mut display = Display::new(model);
    steps(model, script).iter().for_each(|step| display.apply(step));
    display
}

fn profile(settings: &str) -> Profile {
    Profile::from_json(&format!(r#"{{ "format": "perigee-profile/1", {settings} }}"#)).unwrap()
}

fn uncounted(memory: &Memory) -> Memory {
    let mut memory = memory.clone();
    memory.writes = 0;
    memory
}
