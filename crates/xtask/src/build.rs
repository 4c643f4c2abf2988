use std::path::Path;

use anyhow::Result;

use crate::{
    embed,
    setup::{Node, Wasm},
    shell::{CommandExt, cargo, step},
    site,
};

pub(crate) fn run(wasm: &Wasm, node: &Node) -> Result<()> {
    let dist = Path::new("dist");
    site::build(dist, wasm, Some(node))?;
    step("Packing the npm package", "seconds", || embed::pack(&dist.join("embed"), node))?;
    step("Building the command", "a minute at first", || {
        cargo("build --locked --release --package perigee").run()
    })?;
    eprintln!("Built dist/, target/npm/ and target/release/perigee.");
    Ok(())
}
