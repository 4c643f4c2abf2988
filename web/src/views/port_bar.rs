//! The port's buttons and status, which the Configure and Hardware tabs share.

use perigee_browser::{SerialPort, files};
use yew::prelude::*;

use super::widgets::*;
use crate::{
    port::{self, TROUBLES},
    state::{
        State,
        connection::{Activity, Connection, Job},
    },
};

/// `action` is the tab's own button.
pub(super) fn view(state: &State, action: Html) -> Html {
    let connection = &state.connection;
    let unavailable = when_some(SerialPort::availability().err(), |why| {
        text("problem warning", &format!("{why} Everything else works, the demo display included."))
    });
    let demo = when(!connection.is_open || connection.demo.is_some(), || demo(connection));
    block(
        "port",
        vec![
            buttons(connection, action),
            status(connection),
            progress(connection),
            unavailable,
            demo,
        ],
    )
}

fn buttons(connection: &Connection, action: Html) -> Html {
    let is_free = !connection.is_busy();
    let can_cancel =
        matches!(connection.activity, Some(Activity::Finding | Activity::Writing { .. }));
    let connect_button = if connection.target.is_some() { button } else { main_button };
    row([
        connect_button("Connect", is_free && SerialPort::availability().is_ok(), port::connect),
        action,
        when(can_cancel, || button("Cancel", true, |state| state.connection.cancelled = true)),
        when(is_free && connection.is_open, || button("Close port", true, close)),
        when(is_free && !connection.transcript.is_empty(), || button("Save log", true, save_log)),
    ])
}

fn close(state: &mut State) {
    state.connection.submit(Job::Close);
    state.connection.status = "The port is closed.".into();
}

fn save_log(state: &mut State) {
    files::save("perigee-log.txt", state.connection.transcript.as_bytes());
}

fn status(Connection { status, .. }: &Connection) -> Html {
    let class = match status.split([' ', ':', ',', '.']).next() {
        Some("Failed") => "status bad",
        Some("Done" | "Found") => "status good",
        _ => "status",
    };
    html! { <p {class} role="status">{ if status.is_empty() { "No display yet." } else { status } }</p> }
}

fn progress(connection: &Connection) -> Html {
    let Some(Activity::Writing { finished, steps }) = connection.activity else {
        return Html::default();
    };
    html! { <progress aria-label="Writing" value={finished.to_string()} max={steps.to_string()} /> }
}

fn demo(connection: &Connection) -> Html {
    let troubles = TROUBLES.iter().map(|(name, _)| (*name).into()).collect();
    row([
        button("Try a demo display", !connection.is_busy(), port::connect_demo),
        select(
            "State of the demo display",
            troubles,
            Some(connection.demo_trouble),
            |state, index| state.connection.demo_trouble = index,
        ),
    ])
}
