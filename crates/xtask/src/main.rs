//! `cargo xtask`: every chore of the project, each installing what it needs.

mod bench;
mod build;
mod embed;
mod files;
mod fuzz;
mod judge;
mod manual;
mod modules;
mod picture;
mod policy;
mod screenshots;
mod serve;
mod setup;
mod shell;
mod shrink;
mod site;
mod suite;
mod test;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the app, serve it on this computer, and open it
    Serve(serve::Options),
    /// Run the lints, the native tests and the browser tests
    Test(test::Options),
    /// Try the release with outside programs, and check its packaging
    Judge,
    /// Make the site in dist/, the npm package in target/npm/ and target/release/perigee
    Build(build::Options),
    /// Measure speed and size against their targets
    Bench,
    /// Renew the pictures of the app in the README and the manual
    Screenshots,
    /// Fuzz every parser
    Fuzz(fuzz::Options),
}

fn main() -> ExitCode {
    if let Err(error) = perform(Task::parse()) {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn perform(task: Task) -> Result<()> {
    std::env::set_current_dir(files::root()?)?;
    match task {
        Task::Serve(options) => serve::run(&options),
        Task::Test(options) => test::run(&options),
        Task::Judge => judge::run(),
        Task::Build(options) => build::run(&options),
        Task::Bench => bench::run(),
        Task::Screenshots => screenshots::run(),
        Task::Fuzz(options) => fuzz::run(&options),
    }
}
