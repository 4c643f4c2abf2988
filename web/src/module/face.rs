//! The module itself, and what lies under it.

use perigee_browser::Stage;
use perigee_protocol::{Feature, Key};
use perigee_render::face::{Plate, led_colour};
use yew::prelude::*;

use super::{
    Action, GlassView, Keypad, Keys, Marks, Module, Snapshot,
    keypad::KeyCaps,
    mount::{Mount, rectangle},
};
use crate::ui::{Sends, Shared};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) stage: Stage,
    pub(crate) snapshot: Shared<Snapshot>,
    pub(crate) module: Module,
    pub(crate) keys: Keys,
    /// The key that the owner is asked to press.
    pub(crate) asked: Option<Key>,
    pub(crate) marks: Marks,
    /// What the glass is showing.
    pub(crate) caption: &'static str,
    pub(crate) is_stale: bool,
    /// What goes under the module.
    pub(crate) drawer: Html,
    /// What goes over its glass.
    pub(crate) children: Html,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Face(props: &Props) -> Html {
    let Snapshot { model, settings, .. } = *props.snapshot;
    let is_panel = model.has(Feature::Panel);
    let plate = Plate::module(model);
    let leds = (1..).zip(&plate.leds).zip(settings.leds(props.module.leds_inverted));
    let lights = Html::from_iter(leds.map(|((number, &area), led)| {
        html! {
            <g class="led" color={led_colour(led)} role="img" aria-label={format!("LED {number}: {}", led.name())}>
                { rectangle(area, area.width / 2, led_colour(led)) }
            </g>
        }
    }));
    let asked = props.asked;
    let keys_matter = props.keys != Keys::Idle || asked.is_some();
    let has_loose_keypad = !is_panel && model.keypad.rows > 0 && keys_matter;
    let is_picking = matches!(props.keys, Keys::Picking { picked: Some(_), .. }) || asked.is_some();
    let keys_lit = settings.key_light_on && settings.key_light > 0;
    let is_open = props.module.is_drawer_open;
    html! {
        <div class={classes!("module", is_open.then_some("open"), is_picking.then_some("picking"))}>
            <Mount {plate} class={classes!("face", keys_lit.then_some("keys-lit"))} {lights}>
                <div class="mounted">
                    <GlassView stage={props.stage.clone()} label="Display" marks={props.marks.clone()}>{ props.children.clone() }</GlassView>
                </div>
                if is_panel {
                    <KeyCaps {model} {settings} {asked} keys={props.keys.clone()} label="Keypad" />
                }
            </Mount>
            <div class="caption">
                <p class={props.is_stale.then_some("stale")}>{ props.caption }</p>
                if props.drawer != Html::default() {
                    <button class="quiet handle" aria-expanded={is_open.to_string()} aria-controls="drawer"
                        onclick={props.act.click(Action::ToggleDrawer)}>{ "Details" }</button>
                }
            </div>
            <div id="drawer" class="drawer" role="group" aria-label="Under the module" tabindex="0">
                if has_loose_keypad {
                    <Keypad {model} {settings} {asked} keys={props.keys.clone()} label="Keypad" />
                }
                <div class="contents">{ props.drawer.clone() }</div>
            </div>
        </div>
    }
}
