//! Sending scripts to a real display.

use std::time::Duration;

use perigee_protocol::{Command, Effects, Id, PREFIX, Spec, Step};

use crate::{
    Failure, Progress, Session, Target, Transport,
    plan::startup_padding,
    session::{LATENCY, go_on},
};

/// How often a wait looks whether it has been cancelled.
const WAIT_SLICE: Duration = Duration::from_millis(100);
/// Plain bytes are sent about this many at a time.
const BATCH: usize = 64;

/// A script, sorted for a real display. Steps that only a simulator can take are left out, and
/// so is an unfinished command at the end, which would swallow whatever is sent next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Review {
    parts: Vec<Part>,
    lasting: Vec<Id>,
    would_strand: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Plain(Vec<u8>),
    /// A command that needs consent.
    Lasting {
        bytes: Vec<u8>,
        stored: usize,
        new_baud: Option<u32>,
    },
    Wait(Duration),
}

impl Review {
    pub fn new(steps: &[Step<Vec<u8>>], target: &Target) -> Self {
        let mut effects = Effects::new(target.model, target.version());
        let (mut review, mut held) = (Self::default(), Vec::new());
        for step in steps {
            let bytes = match step {
                Step::Send(bytes) => bytes,
                Step::Wait(time) => {
                    review.parts.push(Part::Wait(*time));
                    continue;
                }
                _ => continue,
            };
            for &byte in bytes {
                held.push(byte);
                let Some(effect) = effects.push(byte) else { continue };
                let strands = effect.loses_display
                    || effect.new_baud.is_some() && target.has_doubtful_firmware();
                review.would_strand |= strands;
                match (effect.spec.filter(|_| effect.needs_consent), review.parts.last_mut()) {
                    _ if strands || effect.spec.is_none() && is_foreign_command(&held) => {}
                    (Some(spec), _) => {
                        review
                            .lasting
                            .extend((!review.lasting.contains(&spec.id)).then_some(spec.id));
                        let padding = if spec.id == Id::SaveStartup {
                            startup_padding(&held[2..], target.model)
                        } else {
                            Vec::new()
                        };
                        review.parts.push(Part::Lasting {
                            stored: effect.stored_bytes + padding.len(),
                            bytes: [held.clone(), padding].concat(),
                            new_baud: effect.new_baud,
                        });
                    }
                    (None, Some(Part::Plain(batch))) if batch.len() < BATCH => batch.extend(&held),
                    (None, _) => review.parts.push(Part::Plain(held.clone())),
                }
                held.clear();
            }
        }
        review
    }

    /// The commands in it that save, lock, silence or change the rate. They need the owner's consent.
    pub fn lasting(&self) -> &[Id] {
        &self.lasting
    }

    /// The bytes of each of those, in order.
    pub fn lasting_bytes(&self) -> impl Iterator<Item = &[u8]> {
        self.parts.iter().filter_map(|part| match part {
            Part::Lasting { bytes, .. } => Some(bytes.as_slice()),
            _ => None,
        })
    }

    /// Whether it had a rate that the display would be lost at. That is never sent.
    pub fn would_strand(&self) -> bool {
        self.would_strand
    }

    /// Only what needs no consent.
    #[must_use]
    pub fn harmless(mut self) -> Self {
        self.parts.retain(|part| !matches!(part, Part::Lasting { .. }));
        self.lasting.clear();
        self
    }
}

/// Another model's opcode does nothing if the model is right, and who knows what if it is wrong.
fn is_foreign_command(bytes: &[u8]) -> bool {
    matches!(bytes, [PREFIX, opcode] if Spec::all().iter().any(|spec| spec.opcode[0] == *opcode))
}

impl<T: Transport> Session<T> {
    /// Sends a reviewed script, pacing what saves and following changes of rate in `target`.
    /// Remember is turned off before it, so that nothing is saved unasked, and again after it.
    pub async fn play(
        &mut self,
        review: &Review,
        target: &mut Target,
        progress: &dyn Progress,
    ) -> Result<(), Failure> {
        let forget = Command::Remember { state: false }
            .encode(target.model)
            .map(|it| it.to_vec())
            .unwrap_or_default();
        self.open(target.baud).await?;
        self.send(&forget).await?;
        let played = self.play_parts(&review.parts, target, progress).await;
        if review.lasting.contains(&Id::Remember) && !played.is_err_and(Failure::loses_display) {
            self.send(&forget).await?;
        }
        played
    }

    async fn follow(&mut self, target: &mut Target, mut baud: u32) -> Result<(), Failure> {
        self.open(baud).await?;
        let followed = match &target.found {
            Some(found) if !self.answers_at(baud, found).await? => {
                self.search_after_move(target.baud, &mut baud).await
            }
            _ => Ok(()),
        };
        target.move_to(baud);
        followed
    }

    async fn play_parts(
        &mut self,
        parts: &[Part],
        target: &mut Target,
        progress: &dyn Progress,
    ) -> Result<(), Failure> {
        for part in parts {
            go_on(progress)?;
            let until = match part {
                Part::Wait(time) => self.now() + *time,
                // Running a little ahead of the wire keeps it full, and cancelling prompt.
                Part::Plain(bytes) => self.send_paced(bytes, 0).await?.saturating_sub(LATENCY),
                Part::Lasting { bytes, stored, new_baud } => {
                    if let Some(baud) = *new_baud {
                        self.try_port_at(baud, target.baud).await?;
                    }
                    let finished = self.send_paced(bytes, *stored).await?;
                    self.pause_until(finished).await?;
                    if let Some(baud) = *new_baud {
                        self.follow(target, baud).await?;
                    }
                    finished
                }
            };
            loop {
                let left = until.saturating_sub(self.now());
                progress.received(&self.listen(left.min(WAIT_SLICE)).await?);
                if left.is_zero() || progress.is_cancelled() {
                    break;
                }
            }
        }
        Ok(())
    }
}
