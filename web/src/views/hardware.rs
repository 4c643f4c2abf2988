//! The Hardware tab: every use of a port but configuring.

mod checkup;
mod probes;

use perigee_browser::SerialPort;
use perigee_protocol::{Feature, Hex, Step, rate};
use perigee_script::{Script, describe, input::Form};
use yew::prelude::*;

use super::{configure, keypad, widgets::*};
use crate::{
    port::acting,
    state::{State, connection::Activity},
};

pub(super) fn view(state: &State) -> Html {
    group([
        configure::port_bar(state, Html::default()),
        live(state),
        checkup::view(state),
        when(state.model().has(Feature::OneWire), || probes::view(state)),
        act(state),
    ])
}

fn live(state: &State) -> Html {
    let (connection, hardware) = (&state.connection, &state.hardware);
    let fits = connection.target.as_ref().is_some_and(|target| target.model == state.model());
    let can_send = connection.is_ready() && fits && state.work.errors.is_empty();
    let consent = hardware.pending.as_ref().map(|review| {
        let line = |bytes| {
            group([
                code(&describe(&Step::Send(bytes), state.model())),
                span("wire", &Hex(bytes).to_string()),
            ])
        };
        let (all, harmless) = (review.clone(), review.clone().harmless());
        block(
            "card asking",
            vec![
                text(
                    "",
                    "This script saves, locks or changes the rate. These commands outlast it:",
                ),
                list("plan", review.lasting_bytes().take(50).map(line).collect()),
                when(review.lasting_bytes().nth(50).is_some(), || {
                    note(&format!("These are the first 50 of {}.", review.lasting_bytes().count()))
                }),
                row([
                    main_button("Send all of it", true, move |state| state.play(all.clone())),
                    button("Send without them", true, move |state| state.play(harmless.clone())),
                    button("Send nothing", true, |state| state.hardware.pending = None),
                ]),
            ],
        )
    });
    section(
        "Live",
        vec![
            note(
                "Sends the script to the connected display, and mirrors it in the simulator. Sending as you type leaves out all that saves, locks or changes the rate.",
            ),
            row([
                main_button("Send the script", can_send, State::send_script),
                when(connection.activity == Some(Activity::Playing), || {
                    button("Stop sending", true, |state| state.connection.cancelled = true)
                }),
                when(fits, || {
                    checkbox("Send as I type", hardware.as_you_type, |state, on| {
                        state.hardware.as_you_type = on;
                        if on { state.work.restart() } else { state.send_harmless(&[]) }
                    })
                }),
            ]),
            when(connection.target.is_some() && !fits, || {
                note(
                    "The simulator is set to another model than the display. Choose the display's model to send.",
                )
            }),
            consent.unwrap_or_default(),
            remark(&hardware.remark),
            heard(state),
        ],
    )
}

/// The latest replies and keys from the real display.
pub(super) fn heard(state: &State) -> Html {
    let entry = |&byte: &u8| {
        let model = state.profile_target().model;
        let key = state.key_with_code(byte).and_then(|index| {
            Some(keypad::key_name(model, index, model.keypad.keys().nth(index)?))
        });
        group([
            code(&format!("{byte:02X}")),
            key.map(|key| format!(" {key}")).unwrap_or_default().into(),
        ])
    };
    when(!state.connection.heard.is_empty(), || {
        html! {
            <div role="log" aria-label="From the real display">
                { note("From the real display, latest last. A reply can have the same code as a key.") }
                { list("heard", state.connection.heard.iter().map(entry).collect()) }
            </div>
        }
    })
}

fn act(state: &State) -> Html {
    let acting = &state.hardware.acting;
    let mut rates = vec!["The simulator's rate".to_owned()];
    rates.extend(rate::STANDARD.iter().map(|baud| format!("{baud} baud")));
    let selected = rate::STANDARD
        .iter()
        .position(|&baud| Some(baud) == acting.baud)
        .map_or(0, |index| index + 1);
    let warnings = state.work.stage.read(|display| {
        display.warnings().items().iter().rev().take(3).map(ToString::to_string).collect::<Vec<_>>()
    });
    section(
        "Act as the display",
        vec![
            note(
                "Wire a microcontroller to a serial adapter. The simulator shows what it sends, and sends back replies and the keys that you press.",
            ),
            row([
                if acting.is_on {
                    main_button("Stop acting", true, |state| state.hardware.acting.is_on = false)
                } else {
                    main_button(
                        "Act as the display",
                        SerialPort::availability().is_ok(),
                        acting::start,
                    )
                },
                when(!acting.is_on, || {
                    select("Rate to listen at", rates, Some(selected), |state, index| {
                        state.hardware.acting.baud =
                            index.checked_sub(1).map(|index| rate::STANDARD[index]);
                    })
                }),
                button(
                    "Inspect what came",
                    !acting.is_on && !acting.recording.is_empty(),
                    |state| {
                        state.open_capture(
                            "What the host sent",
                            Form::Binary,
                            Script::sending(state.hardware.acting.recording.clone()),
                        );
                    },
                ),
            ]),
            remark(&acting.status),
            when(acting.is_on, || {
                warnings
                    .iter()
                    .map(|warning| text("problem warning", &format!("{warning}.")))
                    .collect()
            }),
        ],
    )
}
