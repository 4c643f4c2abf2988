//! The startup screen, and how it is lit.

use perigee_flasher::Setting;
use perigee_protocol::Id;
use yew::prelude::*;

use super::controls;
use crate::configure::panel::Props;

#[function_component]
pub(super) fn Page(props: &Props) -> Html {
    let model = props.configure.model();
    let has_colour = model.has_command(Id::Colour);
    let mut levels = vec![Setting::Contrast, Setting::Brightness];
    levels.retain(|it| it.is_on(model));
    levels.extend(has_colour.then_some(Setting::Colour));
    let control = |&setting: &Setting| {
        html! { <><h2>{ setting.label() }</h2><div class="control">{ controls::of(setting, props) }</div></> }
    };
    let note = if has_colour {
        "A backpack stores every change to these, so yours gets them only when you write."
    } else {
        "Your display follows, but stores nothing until you write."
    };
    html! {
        <>
            if Setting::Startup.is_on(model) {
                <section>
                    <h2>{ "Startup screen" }</h2>
                    <p>{ "This shows each time the display is switched on. Click the display on this page, and type." }</p>
                </section>
            } else {
                <p>{ "This display is known only by name, so its size is not. Under More settings, you can treat it as a known model." }</p>
            }
            if !levels.is_empty() {
                <section>{ for levels.iter().map(control) }<p class="note">{ note }</p></section>
            }
        </>
    }
}
