//! The pseudo-terminal, and the link to it.

use std::{
    collections::BTreeSet,
    ffi::OsStr,
    fs,
    os::{
        fd::{AsFd, OwnedFd},
        unix::{ffi::OsStrExt, fs::symlink},
    },
    path::{Path, PathBuf},
    sync::{Arc, mpsc::Sender},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail};
use perigee_protocol::rate;
use rustix::{
    event::{PollFd, PollFlags, poll},
    fs::{Mode, OFlags},
    io::Errno,
    pty::{self, OpenptFlags},
    termios::{self, LocalModes, OptionalActions, OutputModes, QueueSelector},
};

use super::{Event, hosts::Hosts};

/// A host may be this far ahead of the wire before its writes block, as they would on a real port.
const MAX_BACKLOG: Duration = Duration::from_secs(30);

const ADDS_RETURNS: &str = "The host's terminal turns each 0A into 0D 0A, in commands too. Open the port raw, as `stty raw` does";
const ECHOES: &str = "The host's terminal echoes replies and keys back to the display. Turn that off, as `stty -echo` does";

pub(super) struct Port {
    ends: Arc<Ends>,
    link: PathBuf,
}

struct Ends {
    master: OwnedFd,
    /// Held open, so that hosts can come and go without hanging the terminal up.
    slave: OwnedFd,
    hosts: Hosts,
}

impl Port {
    pub(super) fn open(link: &Path, baud: Option<u32>, events: Sender<Event>) -> Result<Self> {
        let (ends, device) =
            Ends::open(baud.unwrap_or(rate::FACTORY)).context("cannot make a pseudo-terminal")?;
        // A link to nothing, or to the terminal that is now ours, was left by an earlier run.
        if fs::read_link(link).is_ok_and(|target| target == device || !link.exists()) {
            fs::remove_file(link)?;
        } else if link.exists() {
            bail!("{} already exists; choose another --link, or remove it", link.display());
        }
        symlink(&device, link).with_context(|| format!("cannot create {}", link.display()))?;

        let ends = Arc::new(ends);
        let reader = Arc::clone(&ends);
        thread::spawn(move || reader.forward(&events));
        Ok(Self { ends, link: link.into() })
    }

    /// The rate that the host has set.
    pub(super) fn baud(&self) -> Result<u32> {
        Ok(self.ends.baud()?)
    }

    /// As on a real port, what comes while no host has it open is lost, and so is what overflows.
    pub(super) fn write(&self, bytes: &[u8]) {
        if !bytes.is_empty() && self.ends.has_host() {
            _ = rustix::io::write(&self.ends.master, bytes);
        }
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.link);
    }
}

impl Ends {
    fn open(baud: u32) -> rustix::io::Result<(Self, PathBuf)> {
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
        Ok((Self { master, slave, hosts }, device))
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

    /// Reads at once, since a host may change the rate right after writing.
    fn forward(&self, events: &Sender<Event>) -> Result<()> {
        let mut buffer = [0; 4096];
        let mut idle_at = Instant::now();
        let mut said = BTreeSet::new();
        loop {
            let watched = [self.master.as_fd()].into_iter().chain(self.hosts.descriptor());
            let ready = poll(
                &mut Vec::from_iter(watched.map(|it| PollFd::from_borrowed_fd(it, PollFlags::IN))),
                None,
            );
            self.has_host();
            let length = match ready.and_then(|_| rustix::io::read(&self.master, &mut buffer)) {
                Err(Errno::INTR | Errno::AGAIN) => continue,
                result => result?,
            };
            let baud = self.baud()?;
            if let Some(warning) = self.cooking(&buffer[..length])?.filter(|&it| said.insert(it)) {
                events.send(Event::Warning(warning))?;
            }
            events.send(Event::Bytes(buffer[..length].to_vec(), baud))?;
            idle_at = idle_at.max(Instant::now()) + rate::wire_time(baud, length);
            thread::sleep(idle_at.saturating_duration_since(Instant::now() + MAX_BACKLOG));
        }
    }
}
