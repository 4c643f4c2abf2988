use std::{fs, path::Path, process::Command};

use anyhow::Result;
use serde_json::json;

use crate::{
    build, files,
    setup::{self, Node, Wasm, conda, crates, system},
    shell::{self, CommandExt, cargo, step},
};

const IN_BROWSERS: &str =
    "-p perigee-browser -p perigee-embed -p perigee-embed-flash -p perigee-web";
const PUBLISHED: &str = "-p perigee -p perigee-emulator -p perigee-flasher -p perigee-markdown -p perigee-protocol -p perigee-readers -p perigee-render -p perigee-script";

/// What the end-to-end tests run against.
const PEERS: &[(&str, &str)] = &[
    ("chromium", "chromium"),
    ("chromedriver", "chromium-driver"),
    ("firefox-esr", "firefox-esr"),
    ("umockdev-run", "umockdev"),
    ("LCDd", "lcdproc"),
    ("lcd4linux", "lcd4linux"),
    ("mkdocs", "mkdocs"),
    ("sphinx-build", "python3-sphinx"),
    ("g++", "g++"),
    ("avr-g++", "gcc-avr"),
    ("", "avr-libc"),
    ("", "arduino-core-avr"),
    ("strace", "strace"),
    ("socat", "socat"),
    ("xxd", "xxd"),
    ("hexdump", "bsdextrautils"),
    ("", "python3-serial"),
];

pub(crate) fn run() -> Result<()> {
    setup::add_components()?;
    system::require(PEERS)?;
    let (wasm, node) = (Wasm::prepare()?, Node::prepare()?);
    let mdbook = crates::require("mdbook", "0.5.4")?.join("mdbook");
    let actionlint = conda::require("actionlint")?;

    step("Linting the workflows", "seconds", || {
        let folder = Path::new(".github/workflows");
        Command::new(&actionlint).args(files::list(folder)?.iter().map(|it| folder.join(it))).run()
    })?;
    step("Linting Rust", "2 minutes at first", || {
        cargo("fmt --all --check").run()?;
        cargo("fmt --manifest-path fuzz/Cargo.toml --check").run()?;
        cargo("clippy --locked --workspace --all-targets --all-features -- -D warnings").run()?;
        cargo("clippy --locked --manifest-path fuzz/Cargo.toml -- -D warnings").run()?;
        wasm.cargo("clippy")?.words(IN_BROWSERS).words("--all-targets -- -D warnings").run()?;
        cargo("doc --locked --no-deps --all-features")
            .words(PUBLISHED)
            .env("RUSTDOCFLAGS", "-D warnings")
            .run()
    })?;
    step("Testing natively", "2 minutes at first", || cargo("test --locked --all-features").run())?;
    step("Testing the adapters in Chromium", "a minute at first", || test_adapters(&wasm))?;
    build::run(&build::Options::default())?;
    step("Linting JavaScript", "seconds", || {
        node.tool("eslint/bin/eslint.js").words("--max-warnings 0 .").run()?;
        ["tsconfig.json", "web/js/tsconfig.worker.json"]
            .iter()
            .try_for_each(|it| node.tool("typescript/bin/tsc").args(["-p", it]).run())
    })?;
    step("Packaging the crates", "a minute at first", || {
        cargo("package --locked --allow-dirty").words(PUBLISHED).run()
    })?;
    step("Testing end to end", "about 10 minutes", || {
        let tests = files::list(Path::new("tests"))?
            .into_iter()
            .filter(|file| file.to_string_lossy().ends_with(".test.js"));
        // One at a time: real serial timing is part of what is tested.
        node.node("--test --test-concurrency=1 --test-reporter=spec")
            .args(tests.map(|file| Path::new("tests").join(file)))
            .env("MDBOOK", &mdbook)
            .run()
    })
}

fn test_adapters(wasm: &Wasm) -> Result<()> {
    let mut flags =
        vec!["disable-background-networking", "disable-component-update", "disable-gpu"];
    // Chromium's sandbox does not start for root.
    flags.extend(Command::new("id").arg("-u").read().filter(|id| id == "0").map(|_| "no-sandbox"));
    let capabilities = std::path::absolute(files::target().join("webdriver.json"))?;
    fs::write(&capabilities, json!({ "goog:chromeOptions": { "args": flags } }).to_string())?;
    wasm.cargo("test")?
        .words("-p perigee-browser --test browser")
        .env("CHROMEDRIVER", shell::find("chromedriver").unwrap_or_default())
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", capabilities)
        .env("WASM_BINDGEN_TEST_TIMEOUT", "120")
        .run()
}
