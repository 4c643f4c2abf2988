//! The module itself, and what it is saying.

use perigee_emulator::Display;
use perigee_protocol::{Boot, Family, Feature, Hex, Model};
use yew::prelude::*;

use super::{glass::Glass, keypad, widgets::*};
use crate::{
    state::{Scene, State},
    store,
};

const REPLIES_SHOWN: usize = 48;

pub(super) fn view(state: &State) -> Html {
    let display = state.stage().read(Display::clone);
    let (model, scene) = (display.model(), state.scene());
    let caption = match scene {
        Scene::Simulator if state.hardware.acting.is_on => "Acting as the display",
        Scene::Simulator => "Simulator",
        Scene::Moment => "At the selected row",
        Scene::Bank => "The bank being edited",
        Scene::Profile => "This profile at power-up",
        Scene::Demo => "Demo display",
    };
    let marked = if scene == Scene::Moment { state.inspector.changed_cells() } else { Vec::new() };
    let is_panel = model.has(Feature::Panel);
    // A loose keypad is left out where pressing it could tell nothing.
    let has_keys =
        model.keypad.rows > 0 && (is_panel || !matches!(scene, Scene::Moment | Scene::Bank));
    let keys = when(has_keys, || keypad::live(state, model));
    let (on_face, beside) =
        if is_panel { (keys, Html::default()) } else { (Html::default(), keys) };
    let keys_lit = display.settings().key_light_on && display.settings().key_light > 0;
    html! {
        <section class="bench" aria-label="Module">
            <div class="plate">{ span("name", &model.to_string()) }{ span("scene", caption) }</div>
            <div class={classes!("face", if is_panel { "rack" } else { "board" }, keys_lit.then_some("keys-lit"))}>
                { when(is_panel, || leds(&display, state.leds_inverted)) }
                <Glass stage={state.stage().clone()} label="Display" {marked} />
                { on_face }
            </div>
            <div class="controls">
                { beside }
                <div class="readouts">
                    { readouts(state, &display) }
                    { when(matches!(scene, Scene::Simulator | Scene::Demo), || power(state, &display)) }
                </div>
            </div>
        </section>
    }
}

fn leds(display: &Display, inverted: bool) -> Html {
    let leds = (1..).zip(display.settings().leds(inverted));
    block(
        "leds",
        leds.map(|(number, led)| {
            lamp(format!("led {}", led.name()), format!("LED {number}: {}", led.name()), "")
        })
        .collect(),
    )
}

fn lamp(class: String, label: String, legend: &str) -> Html {
    html! { <span {class} role="img" aria-label={label}>{ legend }</span> }
}

fn readouts(state: &State, display: &Display) -> Html {
    let gpos = (1..=display.model().gpos).map(|number| {
        let word = if display.settings().gpo(number) { "on" } else { "off" };
        lamp(format!("gpo {word}"), format!("GPO {number}: {word}"), &number.to_string())
    });
    let replies = state.stage().read(|display| {
        let all = [display.replies(), display.i2c_reads()]
            .map(|log| &log.items()[log.items().len().saturating_sub(REPLIES_SHOWN)..]);
        match all {
            [[], []] => "none yet".into(),
            [serial, []] => Hex(serial).to_string(),
            [serial, i2c] => format!("{} I2C: {}", Hex(serial), Hex(i2c)),
        }
    });
    facts(vec![
        ("Outputs", block("gpos", gpos.collect())),
        ("Rate", display.baud().map_or("unknown".into(), |baud| format!("{baud} baud")).into()),
        ("Replies", html! { <code role="log" aria-label="Replies">{ replies }</code> }),
    ])
}

fn power(state: &State, display: &Display) -> Html {
    let model: &Model = display.model();
    let is_simulator = state.scene() == Scene::Simulator;
    let cycle = |label, boot| {
        styled_button(
            "",
            label,
            true,
            Callback::from(move |_| store::update_quietly(|state| state.power_cycle(boot))),
        )
    };
    let unkept = is_simulator && *display.memory() != state.work.memory;
    group([
        row([
            cycle("Power cycle", Boot::Normal),
            cycle("Manual override", Boot::Override),
            when(is_simulator && state.work.memory.writes > 0, || {
                button("Erase memory", true, State::reset_memory)
            }),
        ]),
        when(model.has(Feature::Panel) && model.family == Family::Newer, || {
            checkbox("Invert the LEDs, as host programs do", state.leds_inverted, |state, on| {
                state.leds_inverted = on
            })
        }),
        when(unkept, || {
            note("Something was saved. A power cycle shows it, and keeps it for later runs.")
        }),
    ])
}
