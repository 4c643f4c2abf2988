//! The pseudo-terminal, and the link to it.

use std::{
    ffi::OsStr,
    fs,
    os::{
        fd::{AsFd, OwnedFd},
        unix::{ffi::OsStrExt, fs::symlink},
    },
    path::{Path, PathBuf},
    sync::{Arc, mpsc::Sender},
    thread,
};

use anyhow::{Context, Result, bail};
use rustix::{
    event::{PollFd, PollFlags, poll},
    fs::{Mode, OFlags},
    io::Errno,
    pty::{self, OpenptFlags},
    termios::{self, LocalModes, OptionalActions, OutputModes, QueueSelector},
};

use super::hosts::Hosts;
use crate::simulate::{
    Event,
    port::{Pace, Port},
};

const ADDS_RETURNS: &str = "The host's terminal turns each 0A into 0D 0A, in commands too. Open the port raw, as `stty raw` does";
const ECHOES: &str = "The host's terminal echoes replies and keys back to the display. Turn that off, as `stty -echo` does";
const LINE_MODE: &str = "The host's terminal is in line mode, where keys and replies never arrive, since no line end follows them. Open the port raw, as `stty raw` does";

pub(super) struct Pty {
    ends: Arc<Ends>,
    link: PathBuf,
}

struct Ends {
    master: OwnedFd,
    /// Held open, so that hosts can come and go without hanging the terminal up.
    slave: OwnedFd,
    hosts: Hosts,
    events: Sender<Event>,
}

impl Pty {
    pub(super) fn open(link: &Path, baud: u32, pace: Pace, events: Sender<Event>) -> Result<Self> {
        let (ends, device) = Ends::open(baud, events).context("cannot make a pseudo-terminal")?;
        // A link to nothing, or to the terminal that is now ours, was left by an earlier run.
        if fs::read_link(link).is_ok_and(|target| target == device || !link.exists()) {
            fs::remove_file(link)?;
        } else if link.exists() {
            bail!("{} already exists; choose another --link, or remove it", link.display());
        }
        symlink(&device, link).with_context(|| format!("cannot create {}", link.display()))?;

        let ends = Arc::new(ends);
        let reader = Arc::clone(&ends);
        thread::spawn(move || reader.forward(pace));
        Ok(Self { ends, link: link.into() })
    }
}

impl Port for Pty {
    fn name(&self) -> String {
        self.link.display().to_string()
    }

    fn write(&mut self, bytes: &[u8]) {
        // A host that only waits for keys writes nothing, so this is the time to look.
        _ = self.ends.check_line_mode();
        if self.ends.has_host() {
            _ = rustix::io::write(&self.ends.master, bytes);
        }
    }

    fn host_baud(&mut self, _: u32) -> Result<u32> {
        Ok(self.ends.baud()?)
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.link);
    }
}

impl Ends {
    fn open(baud: u32, events: Sender<Event>) -> rustix::io::Result<(Self, PathBuf)> {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        let device =
            PathBuf::from(OsStr::from_bytes(pty::ptsname(&master, Vec::new())?.as_bytes()));
        let slave = rustix::fs::open(&device, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;

        // macOS refuses this until the other end is open.
        rustix::io::ioctl_fionbio(&master, true)?;
        let hosts = Hosts::watch(&device)?;

        let mut settings = termios::tcgetattr(&slave)?;
        settings.make_raw();
        settings.set_speed(baud)?;
        termios::tcsetattr(&slave, OptionalActions::Now, &settings)?;
        Ok((Self { master, slave, hosts, events }, device))
    }

    fn baud(&self) -> rustix::io::Result<u32> {
        Ok(termios::tcgetattr(&self.slave)?.output_speed())
    }

    /// When the last host leaves, the port forgets its unread replies and its claim to be alone.
    fn has_host(&self) -> bool {
        self.hosts.any(|| {
            _ = termios::tcflush(&self.slave, QueueSelector::IFlush);
            _ = termios::ioctl_tiocnxcl(&self.slave);
        })
    }

    /// What the host's terminal settings do to `bytes`, which it has just written, or to replies.
    fn cooking(&self, bytes: &[u8]) -> rustix::io::Result<Option<&'static str>> {
        let settings = termios::tcgetattr(&self.slave)?;
        let adds_returns = settings.output_modes.contains(OutputModes::OPOST | OutputModes::ONLCR);
        Ok(match settings.local_modes.contains(LocalModes::ECHO) {
            _ if adds_returns && bytes.contains(&b'\n') => Some(ADDS_RETURNS),
            echoes => echoes.then_some(ECHOES),
        })
    }

    fn check_line_mode(&self) -> Result<()> {
        if termios::tcgetattr(&self.slave)?.local_modes.contains(LocalModes::ICANON) {
            self.events.send(Event::Warning(LINE_MODE.into()))?;
        }
        Ok(())
    }

    /// Reads at once, since a host may change the rate right after writing.
    fn forward(&self, mut pace: Pace) -> Result<()> {
        let mut buffer = [0; 4096];
        let mut has_written = false;
        loop {
            // Asked before reading, so that an empty read then means that all has been read.
            let has_host = self.has_host();
            match rustix::io::read(&self.master, &mut buffer) {
                Ok(length) => {
                    has_written = true;
                    let baud = self.baud()?;
                    self.pass_on(&buffer[..length], baud)?;
                    thread::sleep(pace.count(length, baud));
                }
                Err(Errno::AGAIN) if has_written && !has_host => {
                    has_written = false;
                    self.events.send(Event::HostLeft)?;
                }
                Err(Errno::AGAIN | Errno::INTR) => self.wait()?,
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn pass_on(&self, bytes: &[u8], baud: u32) -> Result<()> {
        if let Some(warning) = self.cooking(bytes)? {
            self.events.send(Event::Warning(warning.into()))?;
        }
        self.check_line_mode()?;
        Ok(self.events.send(Event::Bytes(bytes.to_vec(), Some(baud)))?)
    }

    /// Sleeps until a host writes, comes or goes.
    fn wait(&self) -> rustix::io::Result<()> {
        let watched = [self.master.as_fd()].into_iter().chain(self.hosts.descriptor());
        let mut watched =
            Vec::from_iter(watched.map(|it| PollFd::from_borrowed_fd(it, PollFlags::IN)));
        match poll(&mut watched, None) {
            Ok(_) | Err(Errno::INTR) => Ok(()),
            Err(error) => Err(error),
        }
    }
}
