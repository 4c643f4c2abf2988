//! The commands that work on a real display. They present a [`perigee_flasher::Course`].

mod dialogue;
mod ending;
#[cfg(target_os = "linux")]
mod holders;
mod journal_file;
mod owner;
mod port;
mod progress;
mod wire;

use std::{
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, anyhow, ensure};
use clap::builder::TypedValueParser;
use perigee_flasher::{Profile, Remedy};
use perigee_protocol::Model;

use crate::{device::PartNumbers, input::Input, output, simulate};
use dialogue::Dialogue;
use ending::Stop;
pub(crate) use port::open_device;

const EXIT_CODES: &str = "\
Exit status: 0 done, 1 bad input or no port, 2 unknown option, 4 no display that can be written,
5 the profile does not fit, 6 failed on the way, 7 not confirmed, 8 power cycle needed,
9 the check after a write failed, 130 Ctrl+C.";

const SEND_HELP: &str = "\
Without --port, the display is shown in the terminal. With it, keys go to standard
output, one to a line.

Examples:
  perigee send --model LK204-7T-1U dashboard.perigee
  perigee send --port /dev/ttyUSB0 dashboard.perigee
  echo level=70 | perigee send --port /dev/ttyUSB0 --values - tank.perigee";

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// List the serial ports, and what their USB ids suggest
    Ports(Output),
    /// Find the display on a port, sending only queries
    #[command(after_help = EXIT_CODES)]
    Identify(Link),
    /// Store a profile in a display
    #[command(after_help = EXIT_CODES)]
    Flash {
        #[command(flatten)]
        writing: Writing,
        /// This unit's number in a batch, which is counted into its customer data or serial number
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
        unit: Option<u32>,
        /// Forget the serial numbers given on this port, so that one can be given again
        #[arg(long)]
        forget_serial_numbers: bool,
        /// The profile; - for standard input
        profile: PathBuf,
    },
    /// Bring a silent display back, and store what keeps it reachable
    #[command(after_help = EXIT_CODES)]
    Rescue(Writing),
    /// Restore a display's factory settings
    #[command(after_help = EXIT_CODES)]
    Factory(Writing),
    /// Send a script or bytes to a display, asking first if anything in it lasts, and keep its values current
    #[command(after_help = format!("{SEND_HELP}\n\n{EXIT_CODES}"), mut_arg("port", |port| port.required(false)))]
    Send {
        #[command(flatten)]
        writing: Writing,
        /// Take values from this file or named pipe, as lines of NAME=VALUE or JSON objects; - for standard input
        #[arg(long, value_name = "FILE")]
        values: Option<PathBuf>,
        #[command(flatten)]
        input: Input,
    },
}

#[derive(clap::Args)]
pub(crate) struct Output {
    /// How to print the result
    #[arg(long = "output", value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

/// How to reach the display.
#[derive(clap::Args)]
pub(crate) struct Link {
    /// The serial port, such as /dev/ttyUSB0 or COM3; `perigee ports` lists them. socket://HOST:PORT reaches `perigee simulate`
    #[arg(long, short, required = true)]
    port: Option<String>,
    /// A rate to look for it at before the standard ones
    #[arg(long, value_name = "BAUD", requires = "port", value_parser = clap::value_parser!(u32).range(50..=3_000_000))]
    at: Option<u32>,
    /// Take the display for this model, whatever it says
    #[arg(long, short, ignore_case = true, hide_possible_values = true, value_parser = PartNumbers.map(|part| part.model))]
    model: Option<&'static Model>,
    /// It has been switched off and on since a write was cut short
    #[arg(long)]
    power_cycled: bool,
    /// Go on even if another program has the port open
    #[arg(long)]
    share_port: bool,
    /// Save every byte exchanged in this file
    #[arg(long, value_name = "FILE", requires = "port")]
    log: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

impl Link {
    /// Only `send` can lack it, and then opens none.
    fn port(&self) -> &str {
        self.port.as_deref().unwrap_or_default()
    }

    /// Only Linux tells who has a port open.
    fn refuse_if_held(&self) -> Result<()> {
        #[cfg(target_os = "linux")]
        if !self.share_port {
            holders::refuse_if_held(self.port())?;
        }
        Ok(())
    }
}

#[derive(clap::Args)]
pub(crate) struct Writing {
    #[command(flatten)]
    link: Link,
    /// Show the plan, and send nothing but queries
    #[arg(long, conflicts_with_all = ["yes", "remedy"], requires = "port")]
    dry_run: bool,
    /// Confirm the plan without being asked
    #[arg(long, short)]
    yes: bool,
    /// Go through the check after a write even with --yes, which otherwise skips it
    #[arg(long, conflicts_with = "dry_run", requires = "port")]
    check: bool,
    /// Show each step's bytes in the plan
    #[arg(long)]
    bytes: bool,
    /// If it is silent, try this without being asked; `override` means that you have held it
    #[arg(long, value_enum, requires = "port")]
    remedy: Option<RemedyName>,
    /// If it is silent, or does not tell its generation, write to it all the same, as the --model at the rate given by --at
    #[arg(long, requires = "model", conflicts_with = "remedy")]
    unverified: bool,
    /// What to do with the cure for a rescue that has not been stored yet
    #[arg(long, value_enum)]
    cure: Option<Cure>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Cure {
    Store,
    Skip,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RemedyName {
    Unlock,
    RouteReplies,
    Override,
}

impl From<RemedyName> for Remedy {
    fn from(name: RemedyName) -> Self {
        match name {
            RemedyName::Unlock => Self::Unlock,
            RemedyName::RouteReplies => Self::RouteReplies,
            RemedyName::Override => Self::Override,
        }
    }
}

pub(crate) fn perform(command: &Command) -> Result<ExitCode> {
    match command {
        Command::Ports(output) => port::list(output.format).map(|()| ExitCode::SUCCESS),
        Command::Identify(link) => hold(link, None, |dialogue| dialogue.find(Vec::new())),
        Command::Flash { writing, unit, forget_serial_numbers, profile: path } => {
            let profile = read_profile(path)?;
            hold(&writing.link, Some(writing), |dialogue| {
                if is_standard_input(path) {
                    dialogue.ask_on_terminal();
                }
                dialogue.profile_model = profile.known_model();
                dialogue.find(profile.likely_rates())?;
                if *forget_serial_numbers {
                    dialogue.forget_serial_numbers();
                }
                dialogue.write(profile, *unit)
            })
        }
        Command::Rescue(writing) => hold(&writing.link, Some(writing), Dialogue::rescue),
        Command::Factory(writing) => hold(&writing.link, Some(writing), Dialogue::restore_factory),
        Command::Send { writing, values, input } => send(writing, input, values.as_deref()),
    }
}

fn send(writing: &Writing, input: &Input, lines: Option<&Path>) -> Result<ExitCode> {
    ensure!(
        input.path().is_some() || !lines.is_some_and(is_standard_input),
        "the script and --values cannot both come from standard input; name the script's file"
    );
    let link = &writing.link;
    if link.port.is_some() {
        return hold(link, Some(writing), |dialogue| dialogue.send(input, lines));
    }
    let format = match link.output.format {
        Format::Text => output::Format::Text,
        Format::Json => output::Format::Json,
    };
    simulate::preview(input, lines, link.model, format).map(|()| ExitCode::SUCCESS)
}

/// Holds the dialogue, unless another program has the port.
fn hold<'a>(
    link: &'a Link,
    writing: Option<&'a Writing>,
    steps: impl FnOnce(&mut Dialogue<'a>) -> Result<(), Stop>,
) -> Result<ExitCode> {
    Dialogue::hold(link, writing, |dialogue| {
        link.refuse_if_held().map_err(Stop::BadInput)?;
        steps(dialogue)
    })
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn read_profile(path: &Path) -> Result<Profile> {
    // Just over the most that a profile may be, in any encoding, so that the reader can refuse it.
    const LIMIT: u64 = 4 << 20;
    let name = path.display().to_string();
    let mut bytes = Vec::new();
    let name = if is_standard_input(path) { "standard input" } else { &name };
    let source: Box<dyn Read> = if is_standard_input(path) {
        Box::new(io::stdin())
    } else {
        Box::new(fs::File::open(path).with_context(|| format!("cannot open {name}"))?)
    };
    source.take(LIMIT).read_to_end(&mut bytes).with_context(|| format!("cannot read {name}"))?;
    Profile::from_json(&perigee_script::input::decode(&bytes).0)
        .map_err(|error| anyhow!("{name}: {error}"))
}
