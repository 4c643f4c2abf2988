//! The `perigee` command.

mod convert;
mod device;
mod feed;
mod files;
mod hardware;
mod input;
mod markdown;
mod models;
mod output;
mod run;
mod signals;
mod simulate;

use std::{io, process::ExitCode};

use anyhow::Result;
use clap::{CommandFactory, Parser};

/// Simulates and configures Matrix Orbital character displays. Not affiliated with Matrix Orbital or Adafruit.
#[derive(Parser)]
#[command(
    name = "perigee",
    version,
    after_help = "\
Examples:
  echo '\"Hello\"' | perigee run --model LK202-25
  perigee decode --model LK202-25 capture.bin
  perigee simulate --model LK204-7T-1U --listen rfc2217://127.0.0.1:7000
  perigee send --port /dev/ttyUSB0 dashboard.perigee
  perigee flash --port /dev/ttyUSB0 profile.json"
)]
enum Cli {
    /// Apply a script or bytes to a new display, and print its state
    Run(run::Arguments),
    /// Be a display for another program: on a network port, a pseudo-terminal or a serial port
    Simulate(simulate::Arguments),
    /// Be a display on a pseudo-terminal, as `simulate --link` is
    Pty(simulate::PtyArguments),
    /// List bytes as a script that gives the same bytes again
    Decode(convert::Decode),
    /// Turn a script into bytes, or into a program that sends them
    Export(convert::Export),
    /// Turn the perigee code blocks of a Markdown page into pictures or live displays
    Markdown(markdown::Arguments),
    #[command(flatten)]
    Hardware(hardware::Command),
    /// List the models
    Models,
    /// List the other readings of the manuals, which --reading takes
    Readings,
    /// Print completions for a shell
    #[command(after_help = "Example:\n  source <(perigee completions bash)")]
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    match perform(Cli::parse()) {
        Ok(code) => code,
        // The reader has all that it wants, as with `perigee decode | head`.
        Err(error) if error.downcast_ref().is_some_and(is_broken_pipe) => ExitCode::SUCCESS,
        Err(error) => {
            output::remark(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn perform(command: Cli) -> Result<ExitCode> {
    match command {
        Cli::Run(arguments) => return run::run(&arguments),
        Cli::Simulate(arguments) => simulate::simulate(&arguments)?,
        Cli::Pty(arguments) => simulate::pty(&arguments)?,
        Cli::Decode(arguments) => convert::decode(&arguments)?,
        Cli::Export(arguments) => convert::export(&arguments)?,
        Cli::Markdown(arguments) => return markdown::run(&arguments),
        Cli::Hardware(command) => return hardware::perform(&command),
        Cli::Models => models::list()?,
        Cli::Readings => models::list_readings()?,
        Cli::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "perigee", &mut script);
            output::print(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn is_broken_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
