//! The way on with a display that answers, but does not tell its generation.

use perigee_flasher::{Course, Decision, Target};
use yew::prelude::*;

use super::panel::Props;
use crate::{
    module::{FirmwarePicker, ModelPicker},
    request::{Request, use_ask},
    ui::Arrival,
};

pub(super) fn is_generation_unknown(course: &Course) -> bool {
    course.found().is_some_and(|found| found.family.is_none())
}

#[function_component]
pub(super) fn UnknownGeneration(Props { configure, .. }: &Props) -> Html {
    let decide = use_ask().reform(Request::Decide);
    let Target { model, baud, .. } = configure.target;
    let on_choose = decide.reform(Decision::NameModel);
    let go_on = move |_| {
        decide.emit(Decision::NameModel(model));
        decide.emit(Decision::GoOnUnverified { baud });
    };
    html! {
        <div class="sheets dialogue">
            <Arrival title="Write it unverified?">
                <p>{ "Its commands depend on its generation, which it does not tell. You can name it from the label at its back. Nothing then checks that a byte arrived, and a baud code for the wrong model can strand it." }</p>
                <div class="row">
                    <ModelPicker label="Its model" {model} on_choose={&on_choose} />
                    <FirmwarePicker label="Its firmware" {model} {on_choose} />
                    <button class="main" onclick={go_on}>{ "Go on unverified" }</button>
                </div>
            </Arrival>
        </div>
    }
}
