//! Where the owner overrules the wiring that was found, and sets the display to suit the sketch.

use perigee_protocol::{Model, rate};
use yew::prelude::*;

use super::{
    Action, Rewiring,
    messages::{Wiring, can_run_at},
};
use crate::ui::Picker;

const HARDWARE_PORTS: [&str; 5] = ["Serial", "Serial1", "Serial2", "Serial3", "Wire"];
/// On a Mega.
const LAST_PIN: u8 = 69;
const LAST_ADDRESS: u8 = 0x7F;
const FOUND: &str = "As found";
const FACTORY: &str = "As from the factory";

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) model: &'static Model,
    pub(super) wiring: Wiring,
    /// Those that the sketch has sent on.
    pub(super) ports: Vec<String>,
    pub(super) act: Callback<Action>,
}

#[function_component]
pub(super) fn Form(Props { model, wiring, ports, act }: &Props) -> Html {
    let rewire = act.reform(Action::Rewire);
    let mut all_ports = Vec::from(HARDWARE_PORTS.map(String::from));
    all_ports.extend(ports.iter().filter(|port| !HARDWARE_PORTS.contains(&port.as_str())).cloned());
    let port = Choice { label: "Port", usual: FOUND, values: all_ports, name: String::clone };
    let pin = Choice {
        label: "SoftwareSerial listens on",
        usual: FOUND,
        values: Vec::from_iter(0..=LAST_PIN),
        name: |pin| format!("pin {pin}"),
    };
    let baud = Choice {
        label: "Display's rate",
        usual: FACTORY,
        values: Vec::from_iter(rate::STANDARD.into_iter().filter(|&it| can_run_at(model, it))),
        name: |baud| format!("{baud} baud"),
    };
    let address = Choice {
        label: "Display's I2C address, in 7 bits",
        usual: FACTORY,
        values: Vec::from_iter(0..=LAST_ADDRESS),
        name: |address| format!("{address:#04X}"),
    };
    html! {
        <section aria-label="Wiring">
            <h2>{ "Wiring" }</h2>
            <div class="wiring">
                { port.view(wiring.port.clone(), rewire.reform(Rewiring::Port)) }
                { pin.view(wiring.receive_pin, rewire.reform(Rewiring::ReceivePin)) }
                { baud.view(wiring.baud, rewire.reform(Rewiring::Baud)) }
                if model.has_i2c() {
                    { address.view(wiring.address, rewire.reform(Rewiring::Address)) }
                }
            </div>
            <p class="note">{ "A change starts the sketch again. A newer build keeps the inputs and the wiring." }</p>
        </section>
    }
}

/// A list whose first entry overrules nothing.
struct Choice<T> {
    label: &'static str,
    usual: &'static str,
    values: Vec<T>,
    name: fn(&T) -> String,
}

impl<T: Clone + PartialEq + 'static> Choice<T> {
    fn view(self, chosen: Option<T>, on_choose: Callback<Option<T>>) -> Html {
        let mut entries = vec![None];
        entries.extend(self.values.into_iter().map(Some));
        if !entries.contains(&chosen) {
            entries.push(chosen.clone());
        }
        let selected = entries.iter().position(|entry| *entry == chosen).unwrap_or(0);
        let name = |entry: &Option<T>| entry.as_ref().map_or(self.usual.into(), self.name);
        let options = Vec::from_iter(entries.iter().map(name));
        let on_choose = on_choose.reform(move |index: usize| entries[index].clone());
        html! {
            <label>
                <span class="note">{ self.label }</span>
                <Picker label={self.label} {options} {selected} {on_choose} />
            </label>
        }
    }
}
