//! The simulator as the display: a host on a real port drives it, and gets its replies and keys.

use std::{cell::Cell, rc::Rc, time::Duration};

use perigee_browser::{SerialPort, Stage, clock};
use perigee_emulator::{Display, likely_host_baud};
use perigee_flasher::{PortError, Transport};
use perigee_protocol::rate;
use yew::Callback;

use crate::tools::{Action, Recording};

/// How long a key waits to be sent. Replies go at once.
const KEY_DELAY: Duration = Duration::from_millis(20);

const JUDGED_BYTES: usize = 512;

pub(super) struct StandIn {
    pub(super) stage: Stage,
    pub(super) stop: Rc<Cell<bool>>,
    /// A rate that the person has asked to listen at instead.
    pub(super) new_rate: Rc<Cell<Option<u32>>>,
    pub(super) act: Callback<Action>,
}

impl StandIn {
    /// Asks for a port, and is `display` on it until told to stop.
    pub(super) async fn serve(self, display: Display, baud: Option<u32>) {
        let mut recording = Recording::default();
        let ending = match SerialPort::choose().await {
            Ok(mut port) => {
                self.stage.show(display);
                let ending = self.answer(&mut port, baud, &mut recording).await;
                port.close().await;
                ending
            }
            Err(error) => Err(error),
        };
        self.act.emit(Action::EndActing { error: ending.err(), recording: recording.into() });
    }

    async fn answer(
        &self,
        port: &mut SerialPort,
        chosen: Option<u32>,
        recording: &mut Recording,
    ) -> Result<(), PortError> {
        let mut own = self.stage.read(Display::baud);
        let mut listening = self.listen_at(port, chosen.or(own)).await?;
        let mut opening = Vec::new();
        while !self.stop.get() {
            let bytes = port.read(KEY_DELAY).await?;
            if !bytes.is_empty() {
                self.stage.update(|display| display.write(&bytes));
                recording.extend(&bytes);
                self.judge_rate(&mut opening, &bytes, listening);
            }
            let replies = self.stage.take_replies();
            if !replies.is_empty() {
                port.write(&replies).await?;
            }
            let now = self.stage.read(Display::baud);
            let moved_to = if now == own { None } else { now };
            own = now;
            if let Some(baud) = self.new_rate.take().or(moved_to) {
                clock::sleep(KEY_DELAY).await;
                listening = self.listen_at(port, Some(baud)).await?;
                opening.clear();
            }
        }
        Ok(())
    }

    /// Looks at the first bytes at each rate, each time that there are twice as many.
    fn judge_rate(&self, opening: &mut Vec<u8>, bytes: &[u8], listening: u32) {
        let before = opening.len();
        opening.extend(bytes.iter().take(JUDGED_BYTES - before));
        if opening.len().checked_ilog2() != before.checked_ilog2() {
            self.act.emit(Action::SuspectRate(likely_host_baud(opening, listening)));
        }
    }

    async fn listen_at(&self, port: &mut SerialPort, baud: Option<u32>) -> Result<u32, PortError> {
        let baud = baud.unwrap_or(rate::FACTORY);
        port.open(baud).await?;
        self.act.emit(Action::Listening(baud));
        Ok(baud)
    }
}
