//! Running the end-to-end tests.

use std::{
    path::{Path, PathBuf},
    process::Command,
    thread,
};

use anyhow::Result;

use crate::{
    files,
    setup::Node,
    shell::{CommandExt, step},
};

/// What the tests are run on.
pub(crate) struct Subject {
    pub(crate) site: PathBuf,
    pub(crate) command: PathBuf,
}

impl Subject {
    /// What `cargo xtask build` leaves.
    pub(crate) fn release() -> Self {
        Self { site: "dist".into(), command: files::target().join("release/perigee") }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Suite {
    /// All of `tests/` but `tests/judges/`.
    Own,
    Judges,
}

/// Runs a suite's files side by side, and then those in a `serial/` folder one at a time, as they
/// depend on a line's real timing.
pub(crate) fn run(suite: Suite, subject: &Subject, node: &Node) -> Result<()> {
    let taken_examples = files::target().join("taken-examples");
    files::empty(&taken_examples)?;
    let runner = |at_once: usize| -> Command {
        let mut runner = node.node("--test --test-reporter=spec");
        runner.arg(format!("--test-concurrency={at_once}"));
        runner.env("PERIGEE_SITE", &subject.site);
        runner.env("PERIGEE_COMMAND", &subject.command);
        runner.env("PERIGEE_TAKEN_EXAMPLES", &taken_examples);
        runner
    };

    let is_serial = |file: &PathBuf| file.iter().any(|folder| folder == "serial");
    let (serial, others): (Vec<_>, Vec<_>) = files_of(suite)?.into_iter().partition(is_serial);
    let cores = thread::available_parallelism()?.get();
    step("Testing end to end, side by side", "4 minutes", || runner(cores).args(others).run())?;
    step("Testing on serial lines, one at a time", "5 minutes", || runner(1).args(serial).run())?;
    step("Checking that the docs' examples were run", "a second", || {
        let name = if suite == Suite::Judges { "judges" } else { "own" };
        runner(1).arg("tests/examples.js").env("PERIGEE_SUITE", name).run()
    })
}

fn files_of(suite: Suite) -> Result<Vec<PathBuf>> {
    let folder = Path::new("tests");
    let mut tests = Vec::new();
    for file in files::list(folder)? {
        let owner = if file.starts_with("judges") { Suite::Judges } else { Suite::Own };
        if owner == suite && file.to_string_lossy().ends_with(".test.js") {
            tests.push(folder.join(file));
        }
    }
    Ok(tests)
}
