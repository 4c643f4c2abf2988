//! Commands that go out together, and how they are sent without the display missing any of them.

use std::time::Duration;

use perigee_protocol::{Command, Escort, Id, Model, Passage, Pieces, SLOW_SAVE_TIME, Saves};

use crate::{PortError, Session, Target, Transport, session::queries};

/// The slowest reported save, and a margin for an adapter that passes one byte on late.
const SAVE_PAUSE: Duration = SLOW_SAVE_TIME.saturating_add(Duration::from_millis(7));

/// A command's own bytes, or none if `model` does not take it.
pub(crate) fn encoded(command: Command, model: &'static Model) -> Vec<u8> {
    command.encode(model).map(|frame| frame.to_vec()).unwrap_or_default()
}

/// Commands that can be sent again and again to the same effect, and that leave remember off.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Burst(Vec<Run>);

/// Bytes of which the last `stored_bytes` may go to memory.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Run {
    bytes: Vec<u8>,
    stored_bytes: usize,
    /// Whether a query straight after it would be answered, and so show that it arrived whole.
    can_be_checked: bool,
    /// Whether the display may take what follows for more of it, and store that too.
    may_run_on: bool,
}

impl Burst {
    /// The commands as they are safe for `target`, or why they cannot be.
    pub(crate) fn of(commands: &[Command], target: &Target) -> Result<Self, String> {
        let mut escort = target.escort();
        let mut burst = Self::default();
        for command in commands {
            burst.add(command, &mut escort, target.model)?;
        }
        Ok(burst)
    }

    /// The same, with remember on around them if any reading needs that to store them.
    pub(crate) fn storing(commands: &[Command], target: &Target) -> Result<Self, String> {
        let model = target.model;
        let mut needs_remember = false;
        for spec in commands.iter().map(|command| command.id().spec()) {
            if spec.saves(model) == Saves::Never {
                return Err(format!("by its manual, the {model} cannot store `{}`", spec.name));
            }
            needs_remember |= spec.saves(model) != Saves::Always || spec.may_need_remember(model);
        }
        let switch = |state| needs_remember.then_some(Command::Remember { state });
        let commands =
            switch(true).into_iter().chain(commands.iter().copied()).chain(switch(false));
        Self::of(&commands.collect::<Vec<_>>(), target)
    }

    /// Bytes that need no escort.
    pub(crate) fn exactly(bytes: &[u8], stored_bytes: usize) -> Self {
        Self(vec![Run {
            bytes: bytes.into(),
            stored_bytes,
            can_be_checked: false,
            may_run_on: false,
        }])
    }

    #[must_use]
    pub(crate) fn then(mut self, later: Self) -> Self {
        self.0.extend(later.0);
        self
    }

    /// The same with only that many cells after its `save startup`, and no padding beyond them.
    pub(crate) fn with_startup_cells(&self, cells: usize) -> Self {
        let start = queries(&[Id::SaveStartup]);
        let mut burst = self.clone();
        for run in burst.0.iter_mut().filter(|run| run.bytes.starts_with(&start)) {
            run.bytes.truncate(start.len() + cells);
            run.stored_bytes = cells;
            run.may_run_on = true;
        }
        burst
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn bytes(&self) -> impl Iterator<Item = u8> {
        self.0.iter().flat_map(|run| run.bytes.iter().copied())
    }

    /// This burst with `read type` after each command and the signature's queries at its end, and
    /// the answers to expect. A byte lost on the way makes the display swallow one of them.
    pub(crate) fn with_queries(&self, [type_byte, version]: [u8; 2]) -> (Self, Vec<u8>) {
        let mut checked = Self::default();
        let mut answers = Vec::new();
        for run in &self.0 {
            checked.0.push(run.clone());
            if run.can_be_checked {
                checked = checked.then(Self::exactly(&queries(&[Id::ReadType]), 0));
                answers.push(type_byte);
            }
        }
        answers.extend([type_byte, version]);
        (checked.then(Self::exactly(&queries(&[Id::ReadType, Id::ReadVersion]), 0)), answers)
    }

    fn add(
        &mut self,
        command: &Command,
        escort: &mut Escort,
        model: &'static Model,
    ) -> Result<(), String> {
        let frame = command.encode(model).map_err(|error| error.to_string())?;
        let can_be_checked =
            !matches!(command.id(), Id::Remember | Id::SetLock | Id::SaveLock | Id::Replies);
        match frame.iter().find_map(|&byte| escort.push(byte)) {
            Some(Passage::Withheld(hazard)) => return Err(hazard.to_string()),
            Some(Passage::Command { pieces, .. }) => {
                self.0.extend(
                    Self::from(pieces).0.into_iter().map(|run| Run { can_be_checked, ..run }),
                );
            }
            Some(Passage::Text(_)) | None => {}
        }
        Ok(())
    }
}

impl From<Pieces> for Burst {
    fn from(pieces: Pieces) -> Self {
        let bursts = pieces.into_iter().map(|it| Self::exactly(&it.bytes, it.stored_bytes));
        bursts.fold(Self::default(), Self::then)
    }
}

impl<T: Transport> Session<T> {
    /// Sends a burst to an idle display. A display may drop what arrives while it saves, so each
    /// byte that may be saved is waited out before the next is sent.
    pub(crate) async fn send_paced(&mut self, burst: &Burst) -> Result<(), PortError> {
        let mut unsent = Vec::new();
        let mut runs_on = false;
        for run in &burst.0 {
            let first_stored =
                if runs_on { 0 } else { run.bytes.len().saturating_sub(run.stored_bytes) };
            runs_on |= run.may_run_on;
            for (index, &byte) in run.bytes.iter().enumerate() {
                unsent.push(byte);
                if index >= first_stored {
                    self.send(&std::mem::take(&mut unsent)).await?;
                    self.pause_until(self.idle_at().max(self.now()) + SAVE_PAUSE).await?;
                }
            }
        }
        if unsent.is_empty() { Ok(()) } else { self.send(&unsent).await }
    }

    /// Sends a burst that nothing will acknowledge, and waits until it must have been dealt with.
    pub(crate) async fn send_and_wait(&mut self, burst: &Burst) -> Result<(), PortError> {
        self.send_paced(burst).await?;
        self.pause_until(self.idle_at()).await
    }
}
