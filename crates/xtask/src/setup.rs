//! Finding tools, and installing those that are missing.

mod bindgen;
mod compiler;
pub(crate) mod conda;
pub(crate) mod crates;
mod node;
pub(crate) mod system;

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::Result;

pub(crate) use compiler::add_components;
use compiler::{Compiler, TARGET};
pub(crate) use node::Node;

use crate::shell::CommandExt;

/// What turns Rust into something that a browser loads.
pub(crate) struct Wasm {
    compiler: Compiler,
    /// The folder with wasm-bindgen and its test runner.
    bindgen: PathBuf,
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

    /// Builds `package` into `name.js` and `name_bg.wasm` in `folder`. With Node it is a release.
    pub(crate) fn bundle(
        &self,
        package: &str,
        name: &str,
        folder: &Path,
        node: Option<&Node>,
    ) -> Result<()> {
        let lean = node.and_then(|_| {
            let missed = "    the standard library could not be rebuilt for size, so the download will be larger";
            self.compiler.build_lean(package).inspect_err(|error| eprintln!("{missed}: {error}")).ok()
        });
        if lean.is_none() {
            self.cargo("build")?.args(["--profile", "web", "--package", package]).run()?;
        }
        // Cargo keeps a program's hyphens, and changes a library's.
        let built = lean.unwrap_or(self.compiler.target_folder()).join(TARGET).join("web");
        let program = built.join(format!("{package}.wasm"));
        let module = if program.exists() {
            program
        } else {
            built.join(format!("{}.wasm", package.replace('-', "_")))
        };
        Command::new(self.bindgen.join("wasm-bindgen"))
            .words("--target web --remove-producers-section --out-name")
            .arg(name)
            .arg("--out-dir")
            .args([folder, &module])
            .run()
    }
}
