//! The simulator as the display: a host on a real port drives it, and gets its replies and keys.

use std::time::Duration;

use perigee_browser::{SerialPort, Stage, clock};
use perigee_emulator::Display;
use perigee_flasher::{PortError, Transport};
use perigee_protocol::rate;
use yew::platform::spawn_local;

use crate::{state::State, store};

/// How long a key waits to be sent. Replies go at once.
const KEY_DELAY: Duration = Duration::from_millis(20);
const MAX_RECORDING: usize = 1 << 20;

pub(crate) fn start(_: &mut State) {
    spawn_local(async {
        let result = match SerialPort::choose().await {
            Ok(mut port) => {
                let acted = act(&mut port).await;
                port.close().await;
                acted
            }
            Err(error) => Err(error),
        };
        store::update(|state| {
            let acting = &mut state.hardware.acting;
            (acting.is_on, acting.status) =
                (false, result.map_or_else(|error| error.to_string(), |()| "Stopped.".into()));
        });
    });
}

async fn act(port: &mut SerialPort) -> Result<(), PortError> {
    let (stage, chosen) =
        store::read(|state| (state.work.stage.clone(), state.hardware.acting.baud));
    store::update(|state| {
        stage.show(state.work.powered_up_with_probes());
        (state.hardware.acting.is_on, state.hardware.acting.recording) = (true, Vec::new());
    });
    let mut own = stage.read(Display::baud);
    open(port, chosen.or(own)).await?;
    while store::read(|state| state.hardware.acting.is_on) {
        let bytes = port.read(KEY_DELAY).await?;
        if !bytes.is_empty() {
            receive(&stage, &bytes);
        }
        let replies = stage.take_replies();
        if !replies.is_empty() {
            port.write(&replies).await?;
        }
        let now = stage.read(Display::baud);
        if now != std::mem::replace(&mut own, now) && now.is_some() {
            clock::sleep(KEY_DELAY).await;
            open(port, now).await?;
        }
    }
    Ok(())
}

async fn open(port: &mut SerialPort, baud: Option<u32>) -> Result<(), PortError> {
    let baud = baud.unwrap_or(rate::FACTORY);
    port.open(baud).await?;
    store::update(|state| state.hardware.acting.status = format!("Listening at {baud} baud."));
    Ok(())
}

fn receive(stage: &Stage, bytes: &[u8]) {
    stage.update(|display| display.write(bytes));
    store::update_quietly(|state| {
        let recording = &mut state.hardware.acting.recording;
        if recording.len() + bytes.len() > MAX_RECORDING {
            // The older half goes, up to where a command seems to start.
            let cut = recording
                .iter()
                .skip(MAX_RECORDING / 2)
                .position(|&byte| byte == perigee_protocol::PREFIX);
            recording.drain(..cut.map_or(recording.len(), |cut| MAX_RECORDING / 2 + cut));
        }
        recording.extend(bytes);
    });
}
