use perigee_browser::SerialPort;
use perigee_flasher::{Failure, Stage};
use perigee_protocol::Model;
use yew::prelude::*;

use super::{Action, Connection, troubles::Trouble};
use crate::{
    module::key_name,
    request::{Effect, Request, use_ask},
    ui::{Picker, Sends, Shared, prose},
};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) connection: Shared<Connection>,
    /// The one that a demo display would be.
    #[prop_or(Model::DEFAULT)]
    pub(crate) model: &'static Model,
    /// How a rescue stands, which says more than the connection can.
    #[prop_or_default]
    pub(crate) rescue: Option<String>,
    #[prop_or_default]
    pub(crate) act: Callback<Action>,
}

/// The header's button, and the state of the connection in a word or two.
#[function_component]
pub(crate) fn Connect(Props { connection, .. }: &Props) -> Html {
    let ask = use_ask();
    let course = &connection.course;
    let (light, state) = match (course.stage(), course.target()) {
        (Stage::Closed, _) => ("off", "Not connected".into()),
        (Stage::Away, _) => ("busy", "Unplugged".into()),
        (Stage::Finding(_) | Stage::Returning, _) => ("busy", "Searching".into()),
        (Stage::Writing(_), _) => ("busy", "Writing".into()),
        (_, Some(target)) if connection.is_demo => ("on", format!("Demo {}", target.model.name)),
        (_, Some(target)) => ("on", target.model.name.into()),
        (Stage::Backpack, _) => ("busy", "Which panel?".into()),
        (Stage::Silent, _) => ("busy", "No answer yet".into()),
        (_, None) => ("trouble", "Needs help".into()),
    };
    let availability = SerialPort::availability();
    html! {
        <div class="connect">
            <span class={classes!("state", light)}><span>{ state }</span></span>
            <button class={(!connection.is_open()).then_some("main")} title={availability.err().map(|why| why.to_string())}
                disabled={course.is_busy() || availability.is_err()} onclick={ask.click(Request::Connect)}>{ "Connect" }</button>
        </div>
    }
}

/// What the port is doing, and what came of it.
#[function_component]
pub(crate) fn PortBar(Props { connection, model, rescue, act }: &Props) -> Html {
    let ask = use_ask();
    let course = &connection.course;
    let status = rescue.clone().unwrap_or_else(|| connection.status());
    let mood = match course.failure() {
        // Silence is where a rescue begins.
        Some(Failure::Silent) => "",
        Some(_) => "bad",
        None if course.is_ready() => "good",
        None => "",
    };
    let is_fresh = !connection.is_open() && course.ending().is_none();
    let invitation = match SerialPort::availability() {
        Ok(()) if is_fresh => " Plug yours in and press Connect, above.".into(),
        Err(why) if is_fresh => format!(" {why} The demo display works anywhere."),
        _ => String::new(),
    };
    html! {
        <div class={classes!("port", mood)}>
            <p role="status">{ prose(&status) }{ invitation }</p>
            if let Stage::Writing(plan) = course.stage() {
                <progress aria-label="Writing" value={connection.finished_steps.to_string()} max={plan.steps().len().to_string()} />
            }
            <div class="row">
                if course.is_busy() {
                    <button onclick={ask.click(Effect::Cancel.into())}>{ "Cancel" }</button>
                } else {
                    if !connection.is_open() {
                        <button onclick={ask.click(Request::ConnectDemo)}>{ "Try a demo display" }</button>
                        { trouble_picker(connection, model, act) }
                    } else {
                        <button class="quiet" onclick={close_port(&ask)}>{ "Close port" }</button>
                    }
                    if !is_fresh {
                        <button class="quiet" onclick={ask.click(Effect::SaveLog.into())}>{ "Save log" }</button>
                    }
                }
            </div>
        </div>
    }
}

fn trouble_picker(connection: &Connection, model: &Model, act: &Callback<Action>) -> Html {
    let troubles = Trouble::all_on(model);
    if troubles.len() == 1 {
        return Html::default();
    }
    let options = Vec::from_iter(troubles.iter().map(|it| it.name.to_owned()));
    let selected = troubles.iter().position(|it| *it == connection.demo_trouble).unwrap_or(0);
    let on_choose = act.reform(move |index: usize| Action::ChooseDemoTrouble(troubles[index]));
    html! { <Picker label="State of the demo display" {options} {selected} {on_choose} /> }
}

/// The latest replies and keys from the connected display.
#[function_component]
pub(crate) fn Heard(Props { connection, .. }: &Props) -> Html {
    let model = connection.course.target().map_or(Model::DEFAULT, |target| target.model);
    let entry = |&byte: &u8| {
        let key = model
            .keypad
            .keys()
            .enumerate()
            .find(|(index, _)| model.keypad.factory_code(*index) == byte);
        html! { <li><code>{ format!("{byte:02X}") }</code>{ " " }{ key.map(|(_, key)| key_name(model, key)) }</li> }
    };
    html! {
        if !connection.heard.is_empty() {
            <div role="log" aria-label="From the real display">
                <p class="note">{ "From the display, latest last. Keys are named by their factory codes, which a reply can share." }</p>
                <ol class="heard">{ for connection.heard.iter().map(entry) }</ol>
            </div>
        }
    }
}

/// Closing the port by hand also ends a batch.
fn close_port(ask: &Callback<Request>) -> Callback<MouseEvent> {
    let ask = ask.clone();
    Callback::from(move |_| {
        ask.emit(Request::Decide(perigee_flasher::Decision::EndBatch));
        ask.emit(Effect::ClosePort.into());
    })
}
