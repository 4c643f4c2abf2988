//! The pseudo-terminal, and the link to it.

use std::{
    ffi::OsStr,
    fs,
    os::{
        fd::OwnedFd,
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
    termios::{self, OptionalActions},
};

use super::Event;

/// A host may be this far ahead of the wire before its writes block, as they would on a real port.
const MAX_BACKLOG: Duration = Duration::from_secs(30);

pub(super) struct Port {
    ends: Arc<Ends>,
    link: PathBuf,
}

struct Ends {
    master: OwnedFd,
    /// Held open, so that hosts can come and go without hanging the terminal up.
    slave: OwnedFd,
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

    /// What no host reads is lost once the terminal's buffer is full, as on a real port.
    pub(super) fn write(&self, bytes: &[u8]) {
        if !bytes.is_empty() {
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
        rustix::io::ioctl_fionbio(&master, true)?;
        let device =
            PathBuf::from(OsStr::from_bytes(pty::ptsname(&master, Vec::new())?.as_bytes()));
        let slave = rustix::fs::open(&device, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;

        let mut settings = termios::tcgetattr(&slave)?;
        settings.make_raw();
        settings.set_speed(baud)?;
        termios::tcsetattr(&slave, OptionalActions::Now, &settings)?;
        Ok((Self { master, slave }, device))
    }

    fn baud(&self) -> rustix::io::Result<u32> {
        Ok(termios::tcgetattr(&self.slave)?.output_speed())
    }

    /// Reads at once, since a host may change the rate right after writing.
    fn forward(&self, events: &Sender<Event>) -> Result<()> {
        let (mut buffer, mut idle_at) = ([0; 4096], Instant::now());
        loop {
            let ready = poll(&mut [PollFd::new(&self.master, PollFlags::IN)], None);
            let length = match ready.and_then(|_| rustix::io::read(&self.master, &mut buffer)) {
                Err(Errno::INTR | Errno::AGAIN) => continue,
                result => result?,
            };
            let baud = self.baud()?;
            events.send(Event::Bytes(buffer[..length].to_vec(), baud))?;
            idle_at = idle_at.max(Instant::now()) + rate::wire_time(baud, length);
            thread::sleep(idle_at.saturating_duration_since(Instant::now() + MAX_BACKLOG));
        }
    }
}
