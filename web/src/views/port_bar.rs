//! The port's buttons and status, which the Configure and Hardware tabs share.

use perigee_browser::{SerialPort, files, operator::Order};
use perigee_flasher::Stage;
use yew::prelude::*;

use super::widgets::*;
use crate::{
    port::{self, TROUBLES},
    state::{State, connection::Connection},
};

/// `action` is the tab's own button.
pub(super) fn view(state: &State, action: Html) -> Html {
    let connection = &state.connection;
    let unavailable = when_some(SerialPort::availability().err(), |why| {
        text("problem warning", &format!("{why} Everything else works, the demo display included."))
    });
    let demo = when(!connection.is_open() || connection.demo.is_some(), || demo(connection));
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
    let is_free = !connection.course.is_busy();
    let connect_button = if connection.target().is_some() { button } else { main_button };
    row([
        connect_button("Connect", is_free && SerialPort::availability().is_ok(), port::connect),
        action,
        when(!is_free, || button("Cancel", true, |state| state.connection.operator.cancel())),
        when(is_free && connection.is_open(), || button("Close port", true, close)),
        when(is_free && (connection.is_open() || connection.course.ending().is_some()), || {
            button("Save log", true, save_log)
        }),
    ])
}

fn close(state: &mut State) {
    state.connection.demo = None;
    state.connection.operator.order(Order::Close);
}

fn save_log(state: &mut State) {
    let save = |log: String| files::save("perigee-log.txt", log.as_bytes());
    state.connection.operator.order(Order::Log(Box::new(save)));
}

fn status(connection: &Connection) -> Html {
    let status = connection.course.to_string();
    let class = match status.split([' ', ':', ',', '.']).next() {
        Some("Failed") => "status bad",
        Some("Done" | "Found") => "status good",
        _ => "status",
    };
    html! { <p {class} role="status">{ status }</p> }
}

fn progress(connection: &Connection) -> Html {
    let Stage::Writing(plan) = connection.course.stage() else {
        return Html::default();
    };
    html! { <progress aria-label="Writing" value={connection.finished_steps.to_string()} max={plan.steps().len().to_string()} /> }
}

fn demo(connection: &Connection) -> Html {
    let troubles = TROUBLES.iter().map(|(name, _)| (*name).into()).collect();
    row([
        button("Try a demo display", !connection.course.is_busy(), port::connect_demo),
        select(
            "State of the demo display",
            troubles,
            Some(connection.demo_trouble),
            |state, index| state.connection.demo_trouble = index,
        ),
    ])
}
