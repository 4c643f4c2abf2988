//! The settings that few owners need, and the way back to the factory's.

use perigee_flasher::{Decision, Profile, Setting, Setting::*};
use yew::prelude::*;

use super::controls;
use crate::{
    configure::{Action, panel::Props},
    module::ModelPicker,
    request::{Request, use_ask},
    ui::{Checkbox, Sends},
};

const SECTIONS: [(&str, &[Setting]); 6] = [
    ("Light", &[Backlight, Colour, KeyLight]),
    ("Text", &[Size, Wrap, Scroll, Underline, Block, Glyphs]),
    ("Keys", &[Debounce, Repeat, AutoTransmit]),
    ("Outputs", &[Gpos, Pins]),
    ("I2C", &[I2cAddress, Replies]),
    ("Identity and lock", &[CustomerData, SerialNumber, Lock]),
];

#[function_component]
pub(super) fn Page(props: &Props) -> Html {
    let Props { configure, act, .. } = props;
    let ask = use_ask();
    let model = configure.model();
    let row = |&setting: &Setting| {
        html! {
            <div class={classes!("setting", configure.profile.has(setting).then_some("changed"))}>
                <span>{ setting.label() }</span>
                <div class="control">{ controls::of(setting, props) }</div>
            </div>
        }
    };
    let section = |(title, settings): (&str, &[Setting])| {
        let own = Vec::from_iter(settings.iter().filter(|it| it.is_on(model)));
        if own.is_empty() {
            return None;
        }
        Some(html! { <section><h2>{ title }</h2>{ for own.into_iter().map(row) }</section> })
    };
    html! {
        <>
            { for SECTIONS.into_iter().filter_map(section) }
            <section>
                <h2>{ "Factory settings" }</h2>
                <p class="note">{ Profile::factory_note(props.configure.model()) }</p>
                <div class="row">
                    <button onclick={act.click(Action::RestoreFactory)}>{ "Restore factory settings" }</button>
                    if Glyphs.is_on(model) {
                        <Checkbox label="Also write Perigee's bar and digit shapes" checked={configure.restores_banks}
                            on_change={act.reform(Action::RestoreBanksToo)} />
                    }
                </div>
            </section>
            if configure.course.is_ready() {
                <section>
                    <h2>{ "If the model is wrong" }</h2>
                    <label class="labelled">
                        <span>{ "Treat it as" }</span>
                        <ModelPicker label="Treat it as" {model} on_choose={ask.reform(|model| Request::Decide(Decision::NameModel(model)))} />
                    </label>
                </section>
            }
        </>
    }
}
