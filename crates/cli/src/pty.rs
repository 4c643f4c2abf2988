//! A display on a pseudo-terminal: the emulator's timed line, driven by the real clock.

mod control;
mod dots;
mod hosts;
mod keyboard;
mod memory_file;
mod port;
mod recorder;
mod view;

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
    sync::mpsc::{self, Receiver, Sender},
    thread,
    time::{Duration, Instant},
};

use anyhow::Result;
use perigee_emulator::{Line, Memory};
use perigee_protocol::Step;
use perigee_script::Script;
use signal_hook::{consts::signal, iterator::Signals};

use crate::{
    device::{Device, Via},
    output,
};
use memory_file::MemoryFile;
use port::Port;
use recorder::Recorder;
use view::View;

/// The longest sleep; the view is refreshed at least this often.
const TICK: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
#[command(after_help = "\
On a terminal the display is drawn live and takes keys. Otherwise nothing is
printed until SIGINT or SIGTERM, which print the last state.

Examples:
  perigee pty --model LK204-7T-1U --link /tmp/lcd
  printf '\\376XHello' > /tmp/lcd
  perigee pty --model LK202-25 --link /tmp/lcd --memory lcd.memory --record lcd.perigee")]
pub(crate) struct Arguments {
    #[command(flatten)]
    device: Device,
    /// Where to put a link to the port
    #[arg(long, value_name = "PATH")]
    link: PathBuf,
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
    /// Bytes from the host, and the rate that it had set.
    Bytes(Vec<u8>, u32),
    Step(Step<Vec<u8>>),
    RemoveJumper,
    /// About the host's own settings.
    Warning(&'static str),
    PrintState,
    Quit,
}

/// The line, and all that follows what happens on it.
struct Bench {
    line: Line,
    is_instant: bool,
    port: Port,
    memory_file: Option<MemoryFile>,
    recorder: Option<Recorder>,
    warnings: Vec<&'static str>,
}

pub(crate) fn serve(arguments: &Arguments) -> Result<()> {
    let model = arguments.device.model();
    let glass = arguments.device.glass()?;
    let (sender, events) = mpsc::channel();
    // Before the link appears, so that whoever waits for it can already stop us cleanly.
    forward_signals(sender.clone())?;
    let (memory_file, memory) = match &arguments.memory {
        Some(path) => MemoryFile::open(path, model).map(|(file, memory)| (Some(file), memory))?,
        None => (None, Memory::factory(model)),
    };
    // A program on a computer usually reaches a backpack over USB.
    let display = arguments.device.power_up(memory, Via::Usb);
    let port = Port::open(&arguments.link, display.baud(), sender.clone())?;
    let recorder =
        arguments.record.as_deref().map(|path| Recorder::create(path, model)).transpose()?;
    let line = Line::new(display);
    let is_instant = arguments.instant;
    let mut bench = Bench { line, is_instant, port, memory_file, recorder, warnings: Vec::new() };

    let is_watched =
        io::stdout().is_terminal() && io::stdin().is_terminal() && view::is_foreground();
    let mut view = (is_watched && !arguments.control)
        .then(|| View::open(&arguments.link, glass))
        .transpose()?;
    if view.is_some() {
        thread::spawn(move || keyboard::forward(model, &sender));
    } else if arguments.control {
        thread::spawn(move || control::forward(model, &sender));
    }

    let started = Instant::now();
    loop {
        let event = events.recv_timeout(bench.line.next_event().unwrap_or(TICK).min(TICK)).ok();
        bench.line.advance(started.elapsed().saturating_sub(bench.line.now()));
        bench.follow()?;
        match event {
            Some(Event::Quit) => break,
            Some(Event::PrintState) => {
                output::print_state(&bench.line.clone().into_display(), arguments.output, glass)?
            }
            Some(event) => bench.apply(event)?,
            None => {}
        }
        if let Some(view) = &mut view {
            view.refresh(&bench.line)?;
        }
    }
    drop(view);
    bench.finish(&events)?;
    for warning in &bench.warnings {
        output::remark(format_args!("warning: {warning}"));
    }
    let display = bench.line.into_display();
    output::print_warnings(&display, &Script::default());
    output::print_state(&display, arguments.output, glass)
}

impl Bench {
    fn apply(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Bytes(bytes, _) if self.is_instant => {
                self.line.send_instantly(&bytes);
                self.follow()?;
            }
            Event::Bytes(bytes, baud) => {
                self.line.set_host_baud(baud);
                self.line.send(&bytes);
            }
            // These bytes are recorded once the display hears them.
            Event::Step(Step::Send(bytes)) => self.line.send(&bytes),
            Event::Step(step) => {
                if let Some(recorder) = &mut self.recorder {
                    recorder.step(&step, &self.line)?;
                }
                self.line.apply(&step);
            }
            Event::RemoveJumper => self.line.remove_override_jumper(),
            Event::Warning(warning) => self.warnings.push(warning),
            Event::PrintState | Event::Quit => {}
        }
        Ok(())
    }

    /// Passes on what the last advance of the line brought about.
    fn follow(&mut self) -> Result<()> {
        self.port.write(&self.line.receive());
        self.line.set_host_baud(self.port.baud()?);
        if let Some(recorder) = &mut self.recorder {
            recorder.heard(&self.line)?;
        }
        self.memory_file.as_mut().map_or(Ok(()), |file| file.update(self.line.display()))
    }

    /// What the host wrote just before the signal still belongs in the last state.
    fn finish(&mut self, events: &Receiver<Event>) -> Result<()> {
        thread::sleep(TICK);
        events.try_iter().try_for_each(|event| self.apply(event))?;
        self.line.settle();
        self.follow()?;
        self.recorder.take().map_or(Ok(()), Recorder::finish)
    }
}

fn forward_signals(events: Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([signal::SIGINT, signal::SIGTERM, signal::SIGHUP])?;
    thread::spawn(move || signals.forever().try_for_each(|_| events.send(Event::Quit)));
    Ok(())
}
