//! `cargo xtask build`: all that is released.

use std::path::Path;

use anyhow::Result;

use crate::{
    embed,
    modules::{Modules, Profile},
    setup::{Node, Wasm},
    shell::{CommandExt, cargo, step},
    site,
};

#[derive(clap::Args, Default)]
pub(crate) struct Options {
    /// Make a larger site, rather than fail, if the compiler refuses the unstable flags for size
    #[arg(long)]
    allow_fallback: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let wasm = Wasm::prepare()?;
    let node = Node::prepare()?;
    let profile =
        if options.allow_fallback { Profile::ReleaseWithFallback } else { Profile::Release };

    let dist = Path::new("dist");
    site::build(dist, &Modules::compile(&wasm, profile)?, Some(&node), site::Purpose::Publication)?;
    step("Packing the npm package", "seconds", || embed::pack(&dist.join("embed"), &node))?;
    step("Building the command", "a minute at first", || {
        cargo("build --locked --release --package perigee").run()
    })?;
    eprintln!("Built dist/, target/npm/ and target/release/perigee.");
    Ok(())
}
