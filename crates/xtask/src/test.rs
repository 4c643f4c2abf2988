//! `cargo xtask test`: the lints, the native tests and the browser tests.

use std::fs;

use anyhow::{Context, Result};
use serde_json::json;

use crate::{
    build, files,
    modules::{self, Modules, Profile},
    setup::{
        self, Node, Wasm,
        system::{self, Package},
    },
    shell::{self, CommandExt, cargo, step},
    site,
    suite::{self, Subject, Suite},
};

const NEEDS: &[Package] = &[
    Package::named_for("chromium"),
    Package::with("chromium-driver", "chromedriver"),
    Package::with("umockdev", "umockdev-run"),
    Package::named_for("python3"),
];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Test what `cargo xtask build` makes, in place of a quicker build
    #[arg(long)]
    release: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    setup::add_components()?;
    system::require(NEEDS)?;
    let wasm = Wasm::prepare()?;
    let node = Node::prepare()?;

    step("Linting Rust", "2 minutes at first", || lint_rust(&wasm))?;
    step("Testing natively", "2 minutes at first", test_natively)?;
    step("Testing the adapters in Chromium", "a minute at first", || test_adapters(&wasm))?;
    let subject = if options.release {
        build::run(&build::Options::default())?;
        Subject::release()
    } else {
        build_quickly(&wasm, &node)?
    };
    // The scripts are checked against the types of the bindings, so this follows the build.
    step("Linting JavaScript", "seconds", || lint_scripts(&node))?;
    suite::run(Suite::Own, &subject, &node)
}

fn lint_rust(wasm: &Wasm) -> Result<()> {
    const DENY: &str = "-- -D warnings";
    cargo("fmt --all --check").run()?;
    cargo("fmt --manifest-path fuzz/Cargo.toml --check").run()?;
    cargo("clippy --locked --workspace --all-targets --all-features").words(DENY).run()?;
    cargo("clippy --locked --manifest-path fuzz/Cargo.toml --target-dir")
        .arg(files::target())
        .words(DENY)
        // A lint links nothing, so libFuzzer's C++ need not be compiled.
        .env("CUSTOM_LIBFUZZER_PATH", "/nowhere/libfuzzer.a")
        .run()?;
    wasm.cargo("clippy")?
        .words(modules::PACKAGES)
        .words("-p perigee-browser --all-targets")
        .words(DENY)
        .run()
}

fn lint_scripts(node: &Node) -> Result<()> {
    node.tool("eslint/bin/eslint.js").words("--max-warnings 0 .").run()?;
    for project in ["tsconfig.json", "web/js/tsconfig.worker.json"] {
        node.tool("typescript/bin/tsc").args(["-p", project]).run()?;
    }
    Ok(())
}

fn test_natively() -> Result<()> {
    // Built along with the tests, the command shares their libraries.
    cargo("build --locked --all-features --tests --bin perigee").run()?;
    cargo("test --locked --all-features").run()
}

fn test_adapters(wasm: &Wasm) -> Result<()> {
    let mut flags =
        vec!["disable-background-networking", "disable-component-update", "disable-gpu"];
    // Chromium's sandbox does not start for root.
    if system::is_root() {
        flags.push("no-sandbox");
    }
    let capabilities = std::path::absolute(files::target().join("webdriver.json"))?;
    fs::write(&capabilities, json!({ "goog:chromeOptions": { "args": flags } }).to_string())?;
    let driver = shell::find("chromedriver").context("chromedriver is not on PATH")?;
    wasm.cargo("test")?
        .words("-p perigee-browser --test browser")
        .env("CHROMEDRIVER", driver)
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", capabilities)
        .env("WASM_BINDGEN_TEST_TIMEOUT", "120")
        .run()
}

/// A site that differs from the release only in its WebAssembly, and the native tests' command.
fn build_quickly(wasm: &Wasm, node: &Node) -> Result<Subject> {
    let site = files::target().join("test-site");
    site::build(
        &site,
        &Modules::compile(wasm, Profile::Quick)?,
        Some(node),
        site::Purpose::Publication,
    )?;
    Ok(Subject { site, command: files::target().join("debug/perigee") })
}
