//! Finding tools, and installing those that are missing.

mod bindgen;
mod compiler;
pub(crate) mod conda;
pub(crate) mod crates;
mod node;
pub(crate) mod system;

use std::{path::PathBuf, process::Command};

use anyhow::Result;

pub(crate) use compiler::{Compiler, TARGET, add_components};
pub(crate) use node::Node;

/// What turns Rust into something that a browser loads.
pub(crate) struct Wasm {
    pub(crate) compiler: Compiler,
    /// The folder with wasm-bindgen and its test runner.
    pub(crate) bindgen: PathBuf,
}

impl Wasm {
    pub(crate) fn prepare() -> Result<Self> {
        Ok(Self { compiler: Compiler::prepare()?, bindgen: bindgen::prepare()? })
    }

    /// A cargo subcommand for the WebAssembly target.
    pub(crate) fn cargo(&self, subcommand: &str) -> Result<Command> {
        let mut command = self.compiler.cargo()?;
        command.args([subcommand, "--locked", "--target", TARGET]);
        command.env(
            "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER",
            self.bindgen.join("wasm-bindgen-test-runner"),
        );
        Ok(command)
    }
}
