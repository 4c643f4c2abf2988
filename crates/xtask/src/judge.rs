//! `cargo xtask judge`: the release, judged by outside programs, and its packaging.

use std::{path::Path, process::Command};

use anyhow::Result;

use crate::{
    build, files,
    setup::{
        Node, conda, crates,
        system::{self, Package},
    },
    shell::{CommandExt, cargo, step},
    suite::{self, Subject, Suite},
};

const PUBLISHED: &str = "-p perigee -p perigee-emulator -p perigee-flasher -p perigee-markdown -p perigee-protocol -p perigee-readers -p perigee-render -p perigee-script";

const NEEDS: &[Package] = &[
    // Browsers.
    Package::named_for("chromium"),
    Package::with("umockdev", "umockdev-run"),
    Package::named_for("firefox-esr"),
    // Programs that drive a display.
    Package::with("lcdproc", "LCDd"),
    Package::named_for("lcd4linux"),
    Package::library("python3-serial"),
    // Makers of manuals.
    Package::named_for("mkdocs"),
    Package::library("python3-pymdownx"),
    Package::with("python3-sphinx", "sphinx-build"),
    // Compilers of the code that is read and exported.
    Package::named_for("gcc"),
    Package::with("gcc-avr", "avr-g++"),
    Package::library("avr-libc"),
    Package::library("arduino-core-avr"),
    // Writers of logs and dumps.
    Package::named_for("strace"),
    Package::named_for("socat"),
    Package::named_for("xxd"),
    Package::with("bsdextrautils", "hexdump"),
];

pub(crate) fn run() -> Result<()> {
    system::require(NEEDS)?;
    let actionlint = conda::require("actionlint")?;
    let mut node = Node::prepare()?;
    node.add_to_path(&crates::require("mdbook", "0.5.4")?)?;

    step("Linting the workflows", "seconds", || lint_workflows(&actionlint))?;
    step("Documenting the crates", "a minute at first", || {
        cargo("doc --locked --no-deps --all-features")
            .words(PUBLISHED)
            .env("RUSTDOCFLAGS", "-D warnings")
            .run()
    })?;
    step("Packaging the crates", "a minute", package)?;
    build::run(&build::Options::default())?;
    suite::run(Suite::Judges, &Subject::release(), &node)
}

/// Cargo builds each package against its own unpacked copies of the others. It keeps those by version and
/// by target folder, so in a folder that it has seen before it would use an earlier commit's.
fn package() -> Result<()> {
    let folder = tempfile::tempdir()?;
    cargo("package --locked --allow-dirty --target-dir").arg(folder.path()).words(PUBLISHED).run()
}

fn lint_workflows(actionlint: &Path) -> Result<()> {
    let folder = Path::new(".github/workflows");
    Command::new(actionlint).current_dir(folder).args(files::list(folder)?).run()
}
