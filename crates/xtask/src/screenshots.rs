//! `cargo xtask screenshots`: the pictures of the app in `docs/`.

use anyhow::Result;

use crate::{
    files,
    modules::{Modules, Profile},
    setup::{
        Node, Wasm,
        system::{self, Package},
    },
    shell::{CommandExt, step},
    site::{self, Purpose},
};

pub(crate) fn run() -> Result<()> {
    system::require(&[Package::named_for("chromium")])?;
    let node = Node::prepare()?;
    let folder = files::target().join("site");
    let modules = Modules::compile(&Wasm::prepare()?, Profile::Quick)?;
    site::build(&folder, &modules, Some(&node), Purpose::Development)?;
    step("Taking the screenshots", "seconds", || {
        node.node("tests/screenshots.js").env("PERIGEE_SITE", &folder).run()
    })
}
