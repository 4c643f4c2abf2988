use perigee_flasher::{RateChoice, Setting};
use perigee_protocol::{Id, rate};
use yew::prelude::*;

use crate::{
    configure::panel::Props,
    ui::{NumberField, Sends},
};

#[function_component]
pub(super) fn Page(props: &Props) -> Html {
    let configure = &props.configure;
    let target = &configure.target;
    if !Setting::Baud.is_on(target.model) {
        let why = format!("The {} has no baud rate to set.", target.model);
        return html! { <section><h2>{ "Baud rate" }</h2><p class="note">{ why }</p></section> };
    }
    let chosen = configure.profile.baud;
    let present = configure.course.target().map(|target| target.baud);
    let set = props.change(Setting::Baud, |profile, baud| profile.baud = Some(baud));
    let standard =
        Vec::from_iter(rate::codes(target.model, target.version()).map(|(baud, _)| baud));
    let button = |&baud: &u32| {
        let remark = if Some(baud) == present {
            "now"
        } else if baud == target.model.factory_baud() {
            "factory"
        } else {
            ""
        };
        html! {
            <button aria-pressed={(chosen == Some(baud)).to_string()} onclick={set.click(baud)}>
                { baud }{ " " }<small>{ remark }</small>
            </button>
        }
    };
    let other = chosen.filter(|baud| !standard.contains(baud));
    html! {
        <section>
            <h2>{ "Baud rate" }</h2>
            <div class="rates" role="group" aria-label="Baud rate">{ for standard.iter().map(button) }</div>
            if Id::BaudDivisor.spec().is_on(target.model) {
                <label class="labelled">
                    <span>{ "Another rate" }</span>
                    <NumberField label="Another rate" value={other} range={1..=9_999_999} on_change={&set} on_clear={props.put_back::<()>(Setting::Baud)} />
                    <span>{ other.and_then(|baud| RateChoice::new(baud, target).ok()).map(|choice| choice.to_string()) }</span>
                </label>
            }
        </section>
    }
}
