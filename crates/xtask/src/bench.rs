//! `cargo xtask bench`: speed and size.

use anyhow::Result;

use crate::{
    build,
    setup::{
        Node,
        system::{self, Package},
    },
    shell::{CommandExt, cargo, step},
};

pub(crate) fn run() -> Result<()> {
    system::require(&[
        Package::named_for("chromium"),
        Package::named_for("time"),
        Package::named_for("lcdproc"),
        Package::with("gcc-avr", "avr-g++"),
        Package::library("avr-libc"),
        Package::library("arduino-core-avr"),
    ])?;
    let node = Node::prepare()?;
    build::run(&build::Options::default())?;
    step("Measuring natively", "a minute", || {
        cargo("bench --quiet --locked --package perigee-emulator --bench throughput").run()?;
        cargo("bench --quiet --locked --package perigee-flasher --bench simulated_time").run()?;
        cargo("bench --quiet --locked --package perigee-flasher --bench long_day").run()
    })?;
    step("Measuring the command, and in Chromium", "6 minutes", || {
        node.node("tests/bench/run.js").run()
    })
}
