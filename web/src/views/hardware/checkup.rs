use perigee_browser::files;
use perigee_flasher::checkup::{self, Verdict};
use yew::prelude::*;

use crate::{
    state::{State, hardware::Checkup},
    views::{glass::Glass, widgets::*},
};

pub(super) fn view(state: &State) -> Html {
    section(
        "Check my display",
        vec![
            note(
                "Where the manuals are silent, the simulator assumes. This tries those assumptions on your display, saving nothing, and gives a report for a bug report. A power cycle undoes all of it.",
            ),
            row([main_button(
                "Start the check",
                state.connection.course.is_ready(),
                State::start_checkup,
            )]),
            when_some(state.hardware.checkup.as_ref(), |checkup| progress(state, checkup)),
        ],
    )
}

fn progress(state: &State, checkup: &Checkup) -> Html {
    let Some(check) = checkup.current() else {
        let report = checkup::report(&checkup.target, &checkup.results);
        return group([
            listing("Report", &report),
            row([button("Save the report", true, move |_| {
                files::save("perigee-checkup.txt", report.as_bytes())
            })]),
        ]);
    };
    let seen = field("If not, what does it show?", "text", &checkup.seen, |state, text| {
        if let Some(checkup) = &mut state.hardware.checkup {
            checkup.seen = text.into();
        }
    });
    block(
        "card asking",
        vec![
            remark(&format!(
                "{} of {}. {} Does your display look like this?",
                checkup.results.len() + 1,
                checkup.checks.len(),
                check.claim
            )),
            html! { <Glass stage={state.aside.clone()} label="What the simulator expects" /> },
            labelled("If not, what does it show?", seen),
            row([
                main_button("It matches", true, |state| state.answer_check(|_| Verdict::Matches)),
                button("It differs", true, |state| state.answer_check(Verdict::Differs)),
                button("Skip", true, |state| state.answer_check(|_| Verdict::Skipped)),
            ]),
        ],
    )
}
