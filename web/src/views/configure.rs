//! The Configure tab.

mod keymap;
mod plan;
mod rescue;
mod settings;
mod startup;

use perigee_browser::{SerialPort, files};
use perigee_flasher::{Misfit, Profile, Setting};
use yew::prelude::*;

use super::widgets::*;
use crate::{
    port::{self, TROUBLES},
    state::{
        State,
        connection::{Activity, Job},
    },
};

pub(super) fn view(state: &State) -> Html {
    let (config, connection) = (&state.config, &state.connection);
    let misfits = state.plan().err().unwrap_or_default();
    let can_write = connection.is_ready() && misfits.is_empty();
    group([
        port_bar(state, main_button("Write to display", can_write, State::show_plan)),
        plan::view(state),
        rescue::view(state),
        when(!misfits.is_empty(), || misfit_card(state, &misfits)),
        section(
            "Profile",
            vec![
                row([
                    file_input("Open profile", true),
                    button("Save profile", true, save_profile),
                    button("Start afresh", !config.profile.is_empty(), |state| {
                        state.replace_profile(Profile::default(), "empty")
                    }),
                ]),
                when(!config.previous.is_empty(), || {
                    row([button("Back to the previous profile", true, State::restore_profile)])
                }),
                note(
                    "Ticked settings are written. The others are left as they are on the display.",
                ),
            ],
        ),
        settings::view(state),
        batch(state),
        section(
            "Factory settings",
            vec![
                note(Profile::FACTORY_NOTE),
                row([
                    button("Restore factory settings", true, |state| {
                        state.choose_factory_profile();
                        if state.connection.is_ready() {
                            state.show_plan();
                        }
                    }),
                    when(Setting::Glyphs.is_on(state.profile_target().model), || {
                        checkbox(
                            "Also write Perigee's shapes to the banks",
                            config.factory_banks,
                            |state, on| state.config.factory_banks = on,
                        )
                    }),
                ]),
            ],
        ),
    ])
}

/// The port's buttons and status, with room for the tab's own `action`.
pub(super) fn port_bar(state: &State, action: Html) -> Html {
    let connection = &state.connection;
    let (availability, is_free) = (SerialPort::availability(), !connection.is_busy());
    let class = match connection.status.split([' ', ':', ',', '.']).next() {
        Some("Failed") => "status bad",
        Some("Done" | "Found") => "status good",
        _ => "status",
    };
    let progress = match connection.activity {
        Some(Activity::Writing { finished, steps }) => {
            html! { <progress aria-label="Writing" value={finished.to_string()} max={steps.to_string()} /> }
        }
        _ => Html::default(),
    };
    let can_cancel =
        matches!(connection.activity, Some(Activity::Finding | Activity::Writing { .. }));
    let troubles = TROUBLES.iter().map(|(name, _)| (*name).into()).collect();
    block(
        "port",
        vec![
            row([
                (if connection.target.is_some() { button } else { main_button })(
                    "Connect",
                    availability.is_ok() && is_free,
                    port::connect,
                ),
                action,
                when(can_cancel, || {
                    button("Cancel", true, |state| state.connection.cancelled = true)
                }),
                when(connection.is_open && is_free, || {
                    button("Close port", true, |state| {
                        state.connection.submit(Job::Close);
                        state.connection.status = "The port is closed.".into();
                    })
                }),
                when(!connection.transcript.is_empty() && is_free, || {
                    button("Save log", true, |state| {
                        files::save("perigee-log.txt", state.connection.transcript.as_bytes())
                    })
                }),
            ]),
            html! { <p {class} role="status">{ if connection.status.is_empty() { "No display yet." } else { &connection.status } }</p> },
            progress,
            availability
                .err()
                .map(|why| {
                    text(
                        "problem warning",
                        &format!("{why} Everything else works, the demo display included."),
                    )
                })
                .unwrap_or_default(),
            when(!connection.is_open || connection.demo.is_some(), || {
                row([
                    button("Try a demo display", is_free, port::connect_demo),
                    select(
                        "State of the demo display",
                        troubles,
                        Some(connection.demo_trouble),
                        |state, index| state.connection.demo_trouble = index,
                    ),
                ])
            }),
        ],
    )
}

fn misfit_card(state: &State, misfits: &[Misfit]) -> Html {
    let label = if misfits.iter().all(|it| it.setting.is_none()) {
        "Use it for this model"
    } else {
        "Leave out what does not fit"
    };
    block(
        "card asking",
        vec![
            text(
                "",
                &format!(
                    "Nothing can be written to the {} until this is settled.",
                    state.profile_target().model
                ),
            ),
            list("misfits", misfits.iter().map(|misfit| prose(&misfit.to_string())).collect()),
            row([button(label, true, |state| {
                state.replace_profile(
                    state.config.profile.fitted_to(&state.profile_target()),
                    "fitted to this model",
                );
            })]),
        ],
    )
}

fn save_profile(state: &mut State) {
    let mut profile = state.config.profile.clone();
    let name =
        profile.model.get_or_insert_with(|| state.profile_target().model.name.into()).clone();
    files::save(&format!("{name}.profile.json"), profile.to_json().as_bytes());
}

fn batch(state: &State) -> Html {
    let batch = &state.config.batch;
    let set_counter = |state: &mut State, counter| {
        (state.config.batch.counter, state.config.pending) = (counter, None)
    };
    section(
        "One display after another",
        vec![
            row([
                button(
                    "Next display",
                    !state.connection.is_busy() && !batch.results.is_empty(),
                    |state| {
                        state.config.batch.is_waiting = true;
                        if state.connection.demo.is_some() {
                            port::connect_demo(state)
                        } else {
                            port::connect(state)
                        }
                    },
                ),
                when(Setting::CustomerData.is_on(state.profile_target().model), || {
                    checkbox(
                        "Count in the customer data",
                        batch.counter.is_some(),
                        move |state, on| set_counter(state, on.then_some(1)),
                    )
                }),
                (batch.counter)
                    .map(|count| {
                        labelled(
                            "Next number",
                            number(
                                "Next number",
                                "number",
                                count as i32,
                                (0, 999_999_999),
                                move |state, it| set_counter(state, Some(it as u32)),
                            ),
                        )
                    })
                    .unwrap_or_default(),
            ]),
            note(
                "After a write, plug in the next unit and press Next display. The count replaces the last run of # in the customer data, or is added to its end.",
            ),
            list("results", batch.results.iter().map(|result| result.as_str().into()).collect()),
        ],
    )
}
