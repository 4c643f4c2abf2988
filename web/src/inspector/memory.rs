//! A display's live settings beside its saved ones.

use perigee_emulator::{Cursor, Display, Settings};
use perigee_flasher::Startup;
use perigee_protocol::{Family, Hex, Id, Lock, Model, Repeat, Route};
use yew::prelude::*;

use super::Inspector;
use crate::{
    module::glyph_picture,
    ui::{Shared, fact},
};

/// A label, a command that a model must have for it to apply, and how to show the value.
type SettingRow = (&'static str, Id, fn(&Settings, &Model) -> String);

const ROWS: [SettingRow; 17] = [
    ("Baud", Id::Baud, |it, model| {
        it.rate.baud(model, model.usual_version()).map_or("unknown".into(), |it| it.to_string())
    }),
    ("I2C address", Id::I2cAddress, |it, _| format!("{:#04X}", it.i2c_address)),
    ("Replies", Id::Replies, |it, _| {
        if it.replies == Route::I2c { "I2C" } else { "serial" }.into()
    }),
    ("Lock", Id::SetLock, |it, _| {
        if it.lock == Lock::NONE {
            "none".into()
        } else {
            it.lock.names().collect::<Vec<_>>().join(", ")
        }
    }),
    ("Contrast", Id::Contrast, |it, _| it.contrast.to_string()),
    ("Brightness", Id::Brightness, |it, _| it.brightness.to_string()),
    ("Brightness", Id::VfdBrightness, |it, _| it.brightness.to_string()),
    ("Backlight", Id::BacklightOn, |it, _| match it.backlight_minutes {
        Some(minutes @ 1..) => format!("{minutes} min"),
        minutes => switch(minutes.is_some()),
    }),
    ("Colour", Id::SaveColour, |it, _| Hex(&it.colour).to_string()),
    ("Key light", Id::KeyLight, |it, _| {
        if it.key_light_on { it.key_light.to_string() } else { "off".into() }
    }),
    ("Wrap", Id::WrapOn, |it, _| switch(it.wrap)),
    ("Scroll", Id::ScrollOn, |it, _| switch(it.scroll)),
    ("Cursors", Id::BlockOn, |it, _| match (it.underline, it.block) {
        (false, false) => "none".into(),
        (true, false) => "underline".into(),
        (false, true) => "block".into(),
        (true, true) => "both".into(),
    }),
    ("Outputs", Id::Clear, |it, model| {
        (1..=model.gpos).map(|number| if it.gpo(number) { '1' } else { '0' }).collect()
    }),
    ("Pins", Id::Pins, |it, _| if it.pins_are_outputs { "outputs" } else { "keypad" }.into()),
    ("Keys", Id::Poll, |it, _| {
        format!("{}, debounce {}", if it.auto_transmit { "sent" } else { "polled" }, it.debounce)
    }),
    ("Held keys", Id::Poll, |it, _| match it.repeat {
        Some(Repeat::Typematic) => "repeat".into(),
        Some(Repeat::UpDown) => "up and down".into(),
        None => "once".into(),
    }),
];

fn switch(on: bool) -> String {
    if on { "on" } else { "off" }.into()
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) inspector: Shared<Inspector>,
}

#[function_component]
pub(crate) fn MemoryTable(Props { inspector }: &Props) -> Html {
    let Some(display) = &inspector.display() else { return Html::default() };
    let model = display.model();
    let memory = display.memory();
    let lines = ROWS.iter().filter(|(_, id, _)| id.spec().is_on(model)).map(|(label, _, show)| {
        let live = show(display.settings(), model);
        let saved = show(&memory.settings, model);
        html! { <tr class={(live != saved).then_some("differs")}><th scope="row">{ *label }</th><td>{ live }</td><td>{ saved }</td></tr> }
    });
    let table = html! {
        <table>
            <thead><tr>{ for ["Setting", "Live", "Saved"].map(|it| html! { <th scope="col">{ it }</th> }) }</tr></thead>
            <tbody>{ for lines }</tbody>
        </table>
    };
    html! { <div class="memory">{ table }{ other_facts(display) }</div> }
}

fn other_facts(display: &Display) -> Html {
    let model = display.model();
    let memory = display.memory();
    let Cursor { column, row } = display.cursor();
    let startup = Startup::from_cells(&memory.startup[..model.cells()], model);
    let rows: Vec<&str> =
        startup.rows.iter().map(|it| it.trim()).filter(|it| !it.is_empty()).collect();
    let data = &memory.data[..if model.family == Family::Older { 2 } else { 16 }];
    let glyphs = memory.banks.as_flattened().iter().map(|&glyph| glyph_picture(glyph));
    html! {
        <dl>
            { fact("Writes", memory.writes) }
            { fact("Remember", switch(display.is_remembering())) }
            { fact("Cursor", format!("column {column}, row {row}")) }
            { fact("Startup", html! { <code>{ rows.join(" / ") }</code> }) }
            { fact("Data", html! { <code>{ Hex(data).to_string() }</code> }) }
            { fact("Banks", html! { <div class="banks">{ for glyphs }</div> }) }
        </dl>
    }
}
