use std::time::Duration;

use perigee_emulator::Values;
use perigee_protocol::{Id, PREFIX, rate};

use crate::{Course, Failure, Outcome, PortError, Transcript, Transport};

/// How long a reply may be held up by USB, the system and the browser.
pub(crate) const LATENCY: Duration = Duration::from_millis(200);
/// Closing a port discards what it has queued; this long after the wire time, nothing was lost.
const DRAIN: Duration = Duration::from_millis(50);
/// More than any reply; beyond it a port is babbling.
const MAX_REPLY: usize = 4096;

/// Hears how long work is going, and can stop it. `()` does neither.
pub trait Progress {
    /// A rate is being tried.
    fn trying(&self, _baud: u32) {}

    /// That many steps are finished.
    fn finished(&self, _steps: usize) {}

    /// The step of a plan with that index has ended so.
    fn ended(&self, _step: usize, _outcome: Outcome) {}

    /// The display sent these during a script.
    fn received(&self, _bytes: &[u8]) {}

    /// A [`Connection`](crate::Connection)'s course has moved on.
    fn moved_on(&self, _course: &Course) {}

    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Progress for () {}

/// A conversation with whatever is on one port.
#[derive(Debug)]
pub struct Session<T> {
    transport: T,
    /// `None` while the port is closed.
    baud: Option<u32>,
    began: Duration,
    /// When the last byte written will have left.
    idle_at: Duration,
    /// What arrived while nothing was being waited for.
    inbox: Vec<u8>,
    transcript: Transcript,
    /// Those of the script that was last sent, until anything else is done.
    pub(crate) screens: Option<crate::screens::Screens>,
    /// What replaces the samples of any script.
    pub(crate) values: Values,
}

impl<T: Transport> Session<T> {
    pub fn new(transport: T) -> Self {
        let began = transport.now();
        Self {
            transport,
            baud: None,
            began,
            idle_at: began,
            inbox: Vec::new(),
            transcript: Transcript::default(),
            screens: None,
            values: Values::default(),
        }
    }

    pub fn transport(&mut self) -> &mut T {
        &mut self.transport
    }

    /// The rate that the port is open at.
    pub fn baud(&self) -> Option<u32> {
        self.baud
    }

    pub fn transcript(&self) -> &Transcript {
        &self.transcript
    }

    /// Makes sure that the port is open at `baud`, letting what was written leave first.
    pub async fn open(&mut self, baud: u32) -> Result<(), PortError> {
        if self.baud == Some(baud) {
            return Ok(());
        }
        if self.baud.is_some() {
            self.pause_until(self.idle_at + DRAIN).await?;
        }
        self.baud = None;
        self.transcript.note(self.elapsed(), format_args!("open at {baud} baud"));
        let opened = self.transport.open(baud).await;
        self.noted(opened)?;
        self.baud = Some(baud);
        Ok(())
    }

    /// Lets what was written leave, and releases the port.
    pub async fn close(&mut self) {
        if self.baud.take().is_some() {
            // An unplugged port has nothing left to drain.
            _ = self.pause_until(self.idle_at + DRAIN).await;
        }
        self.transport.close().await;
    }

    /// Makes sure of the port after a power cycle, which takes a USB display's port with it.
    pub(crate) async fn regain_port(&mut self, baud: u32) -> Result<(), PortError> {
        if self.open(baud).await.is_ok() && self.listen(Duration::ZERO).await.is_ok() {
            return Ok(());
        }
        self.close().await;
        self.transport.reconnect().await?;
        self.open(baud).await
    }

    /// Writes bytes as they are, with no pacing and no checks.
    pub async fn send(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        self.transcript.bytes(self.elapsed(), '>', bytes);
        self.idle_at = self.idle_at.max(self.now()) + self.wire_time(bytes.len());
        let written = self.transport.write(bytes).await;
        self.noted(written)
    }

    /// What the display has sent unasked, waiting up to `patience` for something.
    pub async fn listen(&mut self, patience: Duration) -> Result<Vec<u8>, PortError> {
        self.receive(if self.inbox.is_empty() { patience } else { Duration::ZERO }).await?;
        Ok(std::mem::take(&mut self.inbox))
    }

    /// Sends a query, and collects what comes until `is_complete` or until it is overdue.
    pub(crate) async fn ask(
        &mut self,
        query: &[u8],
        patience: Duration,
        is_complete: &dyn Fn(&[u8]) -> bool,
    ) -> Result<Vec<u8>, PortError> {
        self.listen(Duration::ZERO).await?;
        self.send(query).await?;
        self.collect(self.idle_at + patience, is_complete).await
    }

    pub(crate) async fn collect(
        &mut self,
        deadline: Duration,
        is_complete: &dyn Fn(&[u8]) -> bool,
    ) -> Result<Vec<u8>, PortError> {
        while !is_complete(&self.inbox) {
            let left = deadline.saturating_sub(self.now());
            self.receive(left).await?;
            // One last look after the deadline: a late timer is not a silent display.
            if left.is_zero() {
                break;
            }
        }
        Ok(std::mem::take(&mut self.inbox))
    }

    pub(crate) async fn pause_until(&mut self, time: Duration) -> Result<(), PortError> {
        while self.now() < time {
            self.receive(time.saturating_sub(self.now())).await?;
        }
        Ok(())
    }

    pub(crate) fn now(&self) -> Duration {
        self.transport.now()
    }

    pub(crate) fn idle_at(&self) -> Duration {
        self.idle_at
    }

    pub(crate) fn wire_time(&self, bytes: usize) -> Duration {
        rate::wire_time(self.baud.unwrap_or(rate::FACTORY), bytes)
    }

    async fn receive(&mut self, patience: Duration) -> Result<(), PortError> {
        let read = self.transport.read(patience).await;
        let bytes = self.noted(read)?;
        self.transcript.bytes(self.elapsed(), '<', &bytes);
        self.inbox.extend(bytes.iter().take(MAX_REPLY.saturating_sub(self.inbox.len())));
        Ok(())
    }

    fn noted<V>(&mut self, result: Result<V, PortError>) -> Result<V, PortError> {
        result.inspect_err(|error| self.transcript.note(self.elapsed(), format_args!("{error}")))
    }

    fn elapsed(&self) -> Duration {
        self.now().saturating_sub(self.began)
    }
}

/// The bytes of commands that every model takes alike, and that have no arguments.
pub(crate) fn queries(ids: &[Id]) -> Vec<u8> {
    ids.iter().flat_map(|id| [PREFIX, id.spec().opcode[0]]).collect()
}

/// Whether `reply` holds `expected` in order, with any key codes in between.
pub(crate) fn holds(reply: &[u8], expected: &[u8]) -> bool {
    let mut reply = reply.iter();
    expected.iter().all(|byte| reply.any(|it| it == byte))
}

pub(crate) fn go_on(progress: &dyn Progress) -> Result<(), Failure> {
    if progress.is_cancelled() { Err(Failure::Cancelled) } else { Ok(()) }
}
