//! Sending the script to a real display, and what comes back.

use perigee_flasher::{Decision, Review, Stage};
use perigee_protocol::{Hex, Model, Step};
use perigee_script::describe;
use yew::prelude::*;

use crate::{
    state::State,
    views::{keypad, widgets::*},
};

const HOW: &str = "Sends the script to the connected display, and mirrors it in the simulator. Sending as you type leaves out all that saves, locks or changes the rate.";
const OTHER_MODEL: &str =
    "The simulator is set to another model than the display. Choose the display's model to send.";
const COMMANDS_LISTED: usize = 50;

pub(super) fn view(state: &State) -> Html {
    let (connection, hardware) = (&state.connection, &state.hardware);
    let fits = connection.target().is_some_and(|target| target.model == state.model());
    let can_send = connection.course.is_ready() && fits && state.work.errors.is_empty();
    let controls = row([
        main_button("Send the script", can_send, State::send_script),
        when(fits, || checkbox("Send as I type", hardware.as_you_type, State::set_as_you_type)),
    ]);
    section(
        "Live",
        vec![
            note(HOW),
            controls,
            when(connection.target().is_some() && !fits, || note(OTHER_MODEL)),
            match connection.course.stage() {
                Stage::Consenting(review) => consent(review, state.model(), can_send),
                _ => Html::default(),
            },
            heard(state),
        ],
    )
}

fn consent(review: &Review, model: &'static Model, can_send: bool) -> Html {
    let line = |bytes| {
        group([code(&describe(&Step::Send(bytes), model)), span("wire", &Hex(bytes).to_string())])
    };
    let count = review.lasting_bytes().count();
    block(
        "card asking",
        vec![
            text("", "This script saves, locks or changes the rate. These commands outlast it:"),
            list("plan", review.lasting_bytes().take(COMMANDS_LISTED).map(line).collect()),
            when(count > COMMANDS_LISTED, || {
                note(&format!("These are the first {COMMANDS_LISTED} of {count}."))
            }),
            row([
                main_button("Send all of it", can_send, |state| {
                    state.connection.decide(Decision::Confirm)
                }),
                button("Send without them", can_send, |state| {
                    state.connection.decide(Decision::SendOnlyHarmless)
                }),
                button("Send nothing", true, |state| state.connection.decide(Decision::GoBack)),
            ]),
        ],
    )
}

/// The latest replies and keys from the real display.
pub(crate) fn heard(state: &State) -> Html {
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
