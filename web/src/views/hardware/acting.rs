//! The simulator standing in for a display.

use perigee_browser::SerialPort;
use perigee_protocol::rate;
use perigee_script::{Script, input::Form};
use yew::prelude::*;

use crate::{
    port,
    state::{State, hardware::Acting},
    views::widgets::*,
};

const HOW: &str = "Wire a microcontroller to a serial adapter. The simulator shows what it sends, and sends back replies and the keys that you press.";
const WARNINGS_SHOWN: usize = 3;

pub(super) fn view(state: &State) -> Html {
    let acting = &state.hardware.acting;
    let switch = if acting.is_on {
        main_button("Stop acting", true, |state| state.hardware.acting.is_on = false)
    } else {
        main_button("Act as the display", SerialPort::availability().is_ok(), port::acting::start)
    };
    let controls = row([
        switch,
        when(!acting.is_on, || rate_picker(acting)),
        button("Inspect what came", !acting.is_on && !acting.recording.is_empty(), inspect),
    ]);
    let warnings = when(acting.is_on, || latest_warnings(state));
    section("Act as the display", vec![note(HOW), controls, remark(&acting.status), warnings])
}

fn rate_picker(acting: &Acting) -> Html {
    let mut rates = vec!["The simulator's rate".to_owned()];
    rates.extend(rate::STANDARD.iter().map(|baud| format!("{baud} baud")));
    let chosen = rate::STANDARD.iter().position(|&baud| Some(baud) == acting.baud);
    select("Rate to listen at", rates, Some(chosen.map_or(0, |index| index + 1)), |state, index| {
        state.hardware.acting.baud = index.checked_sub(1).map(|index| rate::STANDARD[index]);
    })
}

fn inspect(state: &mut State) {
    let script = Script::sending(state.hardware.acting.recording.clone());
    state.open_capture("What the host sent", Form::Binary, script);
}

fn latest_warnings(state: &State) -> Html {
    state.work.stage.read(|display| {
        let latest = display.warnings().items().iter().rev().take(WARNINGS_SHOWN);
        latest.map(|warning| text("problem warning", &format!("{warning}."))).collect()
    })
}
