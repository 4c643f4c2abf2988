//! A display for a program outside: the emulator's timed line, driven by the real clock.

mod bench;
mod control;
mod dots;
mod keyboard;
mod memory_file;
mod network;
mod notices;
mod port;
mod preview;
mod recorder;
mod serial;
#[cfg(unix)]
mod unix;
mod view;
#[cfg(not(unix))]
mod windows;

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::SeqCst},
        mpsc::{self, Sender},
    },
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, bail};
use perigee_emulator::Memory;
use perigee_protocol::Step;
use perigee_script::Script;

use crate::{
    device::{Device, Via},
    output, signals,
};
use bench::Bench;
use memory_file::MemoryFile;
pub(crate) use network::Address;
use notices::{Notices, Telling};
use port::{Pace, Port};
pub(crate) use preview::preview;
use recorder::Recorder;
#[cfg(unix)]
use unix as system;
use view::View;
#[cfg(not(unix))]
use windows as system;

/// The longest sleep; the view is refreshed at least this often.
const TICK: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
#[command(after_help = "\
On a terminal the display is drawn live and takes keys. Otherwise the last state
is printed at Ctrl+C, SIGINT or SIGTERM.

Examples:
  perigee simulate --model LK204-7T-1U --listen rfc2217://127.0.0.1:7000
  perigee simulate --model LK204-7T-1U --link /tmp/lcd
  perigee simulate --model LK202-25 --port COM8 --memory lcd.memory --record lcd.perigee")]
pub(crate) struct Arguments {
    #[command(flatten)]
    place: Place,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
#[command(after_help = "\
On a terminal the display is drawn live and takes keys. Otherwise nothing is
printed until SIGINT or SIGTERM, which print the last state.

Examples:
  perigee pty --model LK204-7T-1U --link /tmp/lcd
  printf '\\376XHello' > /tmp/lcd
  perigee pty --model LK202-25 --link /tmp/lcd --memory lcd.memory --record lcd.perigee")]
pub(crate) struct PtyArguments {
    /// Where to put a link to the port
    #[arg(long, value_name = "PATH")]
    link: PathBuf,
    #[command(flatten)]
    options: Options,
}

/// Where a host finds the display.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Place {
    /// Make a pseudo-terminal, and put a link to it here (Linux and macOS)
    #[arg(long, value_name = "PATH")]
    link: Option<PathBuf>,
    /// Listen at socket://HOST:PORT or rfc2217://HOST:PORT. HOST is 127.0.0.1 if left out, and port 0 takes a free one
    #[arg(long, value_name = "URL")]
    listen: Option<Address>,
    /// Answer on this serial port, real or virtual, whose other end the host has
    #[arg(long)]
    port: Option<String>,
}

#[derive(clap::Args)]
struct Options {
    #[command(flatten)]
    device: Device,
    /// How to print the last state
    #[arg(long, value_enum, default_value_t)]
    output: output::Format,
    /// Start from this memory file if it exists, and keep it up to date
    #[arg(long, value_name = "FILE")]
    memory: Option<PathBuf>,
    /// Save what the display hears, with its timing, as a capture in a new file
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Take script lines (press, power-cycle, probe, ...) from standard input; `state` prints the state, and `jumper out` ends an override
    #[arg(long)]
    control: bool,
    /// Take bytes and answer at once, at any rate, for hosts that wait less than a cable needs
    #[arg(long)]
    instant: bool,
}

enum Event {
    /// Bytes from the host, and the rate that it had set, if the port can tell.
    Bytes(Vec<u8>, Option<u32>),
    /// The host has gone, and all that it sent has been passed on.
    HostLeft,
    Step(Step<Vec<u8>>),
    RemoveJumper,
    /// About the host or the port, of which the display knows nothing.
    Warning(String),
    PrintState,
    Quit,
}

pub(crate) fn simulate(arguments: &Arguments) -> Result<()> {
    serve(&arguments.place, &arguments.options, Telling::AtOnce)
}

pub(crate) fn pty(arguments: &PtyArguments) -> Result<()> {
    let place = Place { link: Some(arguments.link.clone()), listen: None, port: None };
    serve(&place, &arguments.options, Telling::AtTheEnd)
}

impl Place {
    fn open(&self, baud: u32, pace: Pace, events: Sender<Event>) -> Result<Box<dyn Port>> {
        if let Some(link) = &self.link {
            system::open_link(link, baud, pace, events)
        } else if let Some(address) = &self.listen {
            network::listen(address, baud, pace, events)
        } else if let Some(name) = &self.port {
            serial::open(name, baud, pace, events)
        } else {
            bail!("give one of --link, --listen and --port")
        }
    }
}

fn serve(place: &Place, options: &Options, telling: Telling) -> Result<()> {
    let model = options.device.model();
    let glass = options.device.glass()?;
    let (sender, events) = mpsc::channel();
    // Before the port appears, so that whoever waits for it can already stop us cleanly.
    let is_stopped = watch_signals()?;
    let (memory_file, memory) = match &options.memory {
        Some(path) => MemoryFile::open(path, model).map(|(file, memory)| (Some(file), memory))?,
        None => (None, Memory::factory(model)),
    };
    // A program on a computer usually reaches a backpack over USB.
    let display = options.device.power_up(memory, Via::Usb);
    let port = place.open(bench::rate_of(&display), Pace::new(options.instant), sender.clone())?;
    let recorder =
        options.record.as_deref().map(|path| Recorder::create(path, model)).transpose()?;

    let is_watched =
        io::stdout().is_terminal() && io::stdin().is_terminal() && system::is_foreground();
    let mut view = None;
    let typed = sender.clone();
    if options.control {
        thread::spawn(move || control::forward(model, &typed));
    } else if is_watched {
        view = Some(View::open(port.name(), glass)?);
        thread::spawn(move || keyboard::forward(model, &typed));
    }
    // The view shows them itself, and would be torn by a line on standard error.
    let notices = Notices::new(if view.is_some() { Telling::AtTheEnd } else { telling });
    let mut bench = Bench::new(display, port, notices);
    bench.is_instant = options.instant;
    bench.memory_file = memory_file;
    bench.recorder = recorder;

    let started = Instant::now();
    loop {
        if is_stopped.swap(false, SeqCst) {
            // It takes its turn after what has already come.
            _ = sender.send(Event::Quit);
        }
        let event = events.recv_timeout(bench.line.next_event().unwrap_or(TICK).min(TICK)).ok();
        bench.advance_to(started.elapsed())?;
        match event {
            Some(Event::Quit) => break,
            Some(Event::PrintState) => {
                output::print_state(&bench.line.clone().into_display(), options.output, glass)?
            }
            Some(event) => bench.apply(event)?,
            None => {}
        }
        if let Some(view) = &mut view {
            view.refresh(bench.line.display(), bench.line.now(), &bench.notices)?;
        }
    }
    drop(view);

    // What the host wrote just before the signal still belongs in the last state.
    thread::sleep(TICK);
    for event in events.try_iter() {
        bench.apply(event)?;
    }
    bench.finish()?;
    bench.notices.finish();
    let display = bench.line.into_display();
    output::print_warnings(&display, &Script::default());
    output::print_state(&display, options.output, glass)
}

fn watch_signals() -> io::Result<Arc<AtomicBool>> {
    let is_stopped = Arc::default();
    for &signal in signals::STOP {
        signal_hook::flag::register(signal, Arc::clone(&is_stopped))?;
    }
    Ok(is_stopped)
}
