//! What only Adafruit's backpack is asked, since it can say nothing itself.

use perigee_flasher::{Decision, Remedy};
use perigee_protocol::{Feature, Model, backpack, rate};
use yew::prelude::*;

use super::{Action, panel::Props};
use crate::{
    request::{Request, use_ask},
    ui::{Arrival, Picker, Sends},
};

#[function_component]
pub(super) fn WhichPanel(Props { configure, act, .. }: &Props) -> Html {
    let decide = use_ask().reform(Request::Decide);
    let is_on_usb = configure.course.has_backpack_id();
    let backpacks = || Model::all().iter().filter(|model| !model.has(Feature::Answers));
    let rates =
        Vec::from_iter(backpacks().take(1).flat_map(|model| rate::codes(model, 0)).map(|it| it.0));
    let baud =
        configure.expected_rate.filter(|it| rates.contains(it)).unwrap_or(backpack::FACTORY_BAUD);
    let sizes = backpacks().map(|model| {
        let decide = decide.clone();
        let onclick = move |_| {
            decide.emit(Decision::NameModel(model));
            decide.emit(Decision::GoOnUnverified { baud });
        };
        html! { <button class="main" {onclick}>{ format!("{}x{}", model.columns, model.rows) }</button> }
    });
    let options = Vec::from_iter(rates.iter().map(|it| format!("{it} baud")));
    let selected = rates.iter().position(|it| *it == baud).unwrap_or(0);
    html! {
        <div class="sheets dialogue">
            <Arrival title="What size is its panel?">
                <p>{ "Count its columns and rows. For another size, choose the next larger one, and set the size under More settings." }</p>
                <div class="row">{ for sizes }</div>
            </Arrival>
            if !is_on_usb {
                <section class="short-cuts">
                    <label class="labelled">
                        <span>{ "The rate that it shows at power-up" }</span>
                        <Picker label="The rate that it shows at power-up" {options} {selected}
                            on_choose={act.reform(move |index: usize| Action::ExpectRate(Some(rates[index])))} />
                    </label>
                    <div class="row"><button onclick={decide.click(Decision::Try(Remedy::Scan))}>{ "It is not a backpack" }</button></div>
                </section>
            }
        </div>
    }
}
