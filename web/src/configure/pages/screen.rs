//! The startup screen and the contrast.

use perigee_flasher::Setting;
use perigee_protocol::Id;
use yew::prelude::*;

use super::controls;
use crate::configure::panel::Props;

#[function_component]
pub(super) fn Page(props: &Props) -> Html {
    let model = props.configure.model();
    // A tube has no contrast, and its brightness does the same job.
    let level =
        if Setting::Contrast.is_on(model) { Setting::Contrast } else { Setting::Brightness };
    if !Setting::Startup.is_on(model) {
        return html! {
            <p>{ "This display is known only by name, so its size is not. It can take its rate and those under More settings, where you can also treat it as a known model." }</p>
        };
    }
    html! {
        <>
            <section>
                <h2>{ "Startup screen" }</h2>
                <p>{ "This shows each time the display is switched on. Click the display on this page, and type." }</p>
            </section>
            if level.is_on(model) {
                <section>
                    <h2>{ level.label() }</h2>
                    <div class="control">{ controls::of(level, props) }</div>
                    if model.has_command(Id::Colour) {
                        <h2>{ Setting::Colour.label() }</h2>
                        <div class="control">{ controls::of(Setting::Colour, props) }</div>
                        <p class="note">{ "The display on this page follows both. A backpack stores every change to them, so yours gets them only when you write." }</p>
                    } else {
                        <p class="note">{ "A connected display shows both at once. Nothing is stored until you write." }</p>
                    }
                </section>
            }
        </>
    }
}
