//! The Configure tab.

mod batch;
mod keymap;
mod plan;
mod rescue;
mod settings;
mod startup;

use perigee_browser::files;
use perigee_flasher::{Misfit, Profile, Setting};
use yew::prelude::*;

use super::{port_bar, widgets::*};
use crate::state::State;

pub(super) fn view(state: &State) -> Html {
    let misfits = state.plan().err().unwrap_or_default();
    let can_write = state.connection.course.is_ready() && misfits.is_empty();
    group([
        port_bar::view(state, main_button("Write to display", can_write, State::show_plan)),
        plan::view(state),
        rescue::view(state),
        when(!misfits.is_empty(), || misfit_card(state, &misfits)),
        profile_file(state),
        settings::view(state),
        batch::view(state),
        factory(state),
    ])
}

fn misfit_card(state: &State, misfits: &[Misfit]) -> Html {
    let model = state.profile_target().model;
    let heading =
        text("", &format!("Nothing can be written to the {model} until this is settled."));
    let reasons = misfits.iter().map(|misfit| prose(&misfit.to_string())).collect();
    let only_model_differs = misfits.iter().all(|it| it.setting.is_none());
    let label =
        if only_model_differs { "Use it for this model" } else { "Leave out what does not fit" };
    let settle = button(label, true, |state| {
        let fitted = state.config.profile.fitted_to(&state.profile_target());
        state.replace_profile(fitted, "fitted to this model");
    });
    block("card asking", vec![heading, list("misfits", reasons), row([settle])])
}

fn profile_file(state: &State) -> Html {
    let files = row([
        file_input("Open profile", true),
        button("Save profile", true, save_profile),
        button("Start afresh", !state.config.profile.is_empty(), |state| {
            state.replace_profile(Profile::default(), "empty")
        }),
    ]);
    let way_back = when(!state.config.previous.is_empty(), || {
        row([button("Back to the previous profile", true, State::restore_profile)])
    });
    let how = note("Ticked settings are written. The others are left as they are on the display.");
    section("Profile", vec![files, way_back, how])
}

fn factory(state: &State) -> Html {
    let restore = button("Restore factory settings", true, |state| {
        state.choose_factory_profile();
        if state.connection.course.is_ready() {
            state.show_plan();
        }
    });
    let banks = when(Setting::Glyphs.is_on(state.profile_target().model), || {
        let label = "Also write Perigee's shapes to the banks";
        checkbox(label, state.config.factory_banks, |state, on| state.config.factory_banks = on)
    });
    section("Factory settings", vec![note(Profile::FACTORY_NOTE), row([restore, banks])])
}

fn save_profile(state: &mut State) {
    let mut profile = state.config.profile.clone();
    let name =
        profile.model.get_or_insert_with(|| state.profile_target().model.name.into()).clone();
    files::save(&format!("{name}.profile.json"), profile.to_json().as_bytes());
}
