//! `cargo xtask`: every chore of the project, each installing what it needs.

mod bench;
mod build;
mod embed;
mod files;
mod fuzz;
mod manual;
mod modules;
mod serve;
mod setup;
mod shell;
mod shrink;
mod site;
mod test;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the app, serve it on this computer, and open it
    Serve(serve::Options),
    /// Run every lint and test: native, WebAssembly and end to end
    Test,
    /// Make the site in dist/, the npm package in target/npm/ and target/release/perigee
    Build(build::Options),
    /// Measure speed and size against their targets
    Bench,
    /// Fuzz every parser
    Fuzz(fuzz::Options),
}

fn main() -> ExitCode {
    perform(Task::parse()).map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn perform(task: Task) -> Result<()> {
    std::env::set_current_dir(files::root()?)?;
    match task {
        Task::Serve(options) => serve::run(&options),
        Task::Test => test::run(),
        Task::Build(options) => build::run(&options),
        Task::Bench => bench::run(),
        Task::Fuzz(options) => fuzz::run(&options),
    }
}
