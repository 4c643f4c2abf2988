use perigee_flasher::{Decision, Ending, Thermometer};
use perigee_protocol::{
    Hex, Id,
    one_wire::{Celsius, MAX_DEVICES},
};
use yew::prelude::*;

use crate::{state::State, views::widgets::*};

pub(super) fn view(state: &State) -> Html {
    let has_bus = state
        .connection
        .target()
        .is_some_and(|it| it.found.is_some() && Id::OneWireSearch.spec().is_on(it.model));
    let probes = state.virtual_probes();
    let free = (1..=MAX_DEVICES).find(|number| probes.iter().all(|probe| probe.0 != *number));
    let probe = |&(own, sixteenths): &(u8, i16)| {
        // The slider moves in half degrees.
        let set =
            move |state: &mut State, halves: i32| state.set_probe(own, Some(halves as i16 * 8));
        block(
            "scrubber",
            vec![
                span("", &format!("Probe {own}")),
                number(
                    &format!("Probe {own}, in half degrees"),
                    "range",
                    i32::from(sixteenths / 8),
                    (-110, 250),
                    set,
                ),
                span("reading", &format!("{} °C", Celsius(sixteenths))),
                button("Remove", true, move |state| state.set_probe(own, None)),
            ],
        )
    };
    section(
        "1-Wire thermometers",
        vec![
            row([
                main_button(
                    "Read the real probes",
                    has_bus && state.connection.course.is_ready(),
                    |state| state.connection.decide(Decision::ReadThermometers),
                ),
                button(
                    "Add a virtual probe",
                    free.is_some() && state.work.errors.is_empty(),
                    move |state| {
                        if let Some(number) = free {
                            state.set_probe(number, Some(21 * 16));
                        }
                    },
                ),
            ]),
            match state.connection.course.ending() {
                Some(Ending::Measured(found)) if found.is_empty() => {
                    note("No device answered on the display's bus.")
                }
                Some(Ending::Measured(found)) => list("plan", found.iter().map(reading).collect()),
                _ => Html::default(),
            },
            probes.iter().map(probe).collect(),
        ],
    )
}

fn reading(thermometer: &Thermometer) -> Html {
    let value = thermometer
        .sixteenths_celsius
        .map_or(thermometer.doubt.map_or("", |it| it.explanation()).into(), |it| {
            format!("{} °C", Celsius(it))
        });
    group([value.into(), span("wire", &Hex(&thermometer.address).to_string())])
}
