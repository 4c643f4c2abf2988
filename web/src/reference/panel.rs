//! The Reference tab.

use perigee_protocol::{Basis, Glass, Group, Model, Reading, Spec};
use yew::prelude::*;

use super::{
    Action, Reference,
    command::{Entry, rulings},
    hardware, values,
};
use crate::{
    place::{Place, Topic},
    ui::{Field, prose},
};

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) reference: Reference,
    pub(crate) topic: Topic,
    pub(crate) model: &'static Model,
    pub(crate) glass: Glass,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Panel(props: &Props) -> Html {
    let pages = [
        ("Commands", Topic::Commands(None)),
        ("Hardware", Topic::Hardware(None)),
        ("Conflicts", Topic::Conflicts),
    ];
    let links = pages.map(|(title, topic)| {
        let is_current = std::mem::discriminant(&topic) == std::mem::discriminant(&props.topic);
        html! { <a href={Place::Reference(topic).to_string()} aria-current={is_current.then_some("page")}>{ title }</a> }
    });
    let page = match props.topic {
        Topic::Commands(_) => html! { <Commands ..props.clone() /> },
        Topic::Conflicts => conflicts(),
        Topic::Hardware(shown) => hardware::view(shown.unwrap_or(props.model)),
    };
    html! { <><nav class="pages" aria-label="Parts of the reference">{ for links }</nav>{ page }</> }
}

#[function_component]
fn Commands(&Props { ref reference, topic, model, glass, ref act }: &Props) -> Html {
    let is_open = |spec| topic == Topic::Commands(Some(spec));
    let found = Vec::from_iter(Spec::all().iter().filter(|spec| reference.finds(spec, model)));
    let lines = Vec::from_iter(values::LINES.iter().filter(|line| reference.finds_line(line)));
    let groups =
        Group::ALL.into_iter().filter(|group| found.iter().any(|spec| spec.group == *group));
    let chapters = groups.map(|group| {
        let entries = found.iter().filter(|spec| spec.group == group);
        html! {
            <section key={group.title()}>
                <h2>{ group.title() }</h2>
                <div class="entries">
                    { for entries.map(|&spec| html! { <Entry key={spec.name} {spec} {model} {glass} is_open={is_open(spec)} /> }) }
                </div>
            </section>
        }
    });
    html! {
        <div class="sheets">
            <Field label="Search by name, words or opcode" kind="search" placeholder="Search by name, words or opcode"
                value={reference.search.clone()} on_input={act.reform(Action::Search)} />
            <p class="remark" aria-live="polite">
                if found.is_empty() && lines.is_empty() {
                    { "No command matches. Try a word such as cursor, or an opcode such as FE 47." }
                }
            </p>
            <>{ for chapters }</>
            if !lines.is_empty() {
                <section>
                    <h2>{ "Values" }</h2>
                    <div class="entries">
                        { for lines.iter().map(|&line| html! { <values::Entry key={line.name} {line} {model} {glass} /> }) }
                    </div>
                </section>
            }
            if reference.search.is_empty() {
                <section><h2>{ "Everywhere" }</h2>{ rulings(Basis::GENERAL_RULINGS) }</section>
            }
        </div>
    }
}

fn conflicts() -> Html {
    let entry = |reading: &Reading| {
        let (basis, source) = reading.source();
        html! {
            <section class="conflict">
                <h2><code>{ reading.name() }</code></h2>
                <dl>
                    <dt>{ "Simulated" }</dt><dd>{ prose(reading.default_behaviour()) }</dd>
                    <dt>{ "Or else" }</dt><dd>{ prose(reading.behaviour()) }</dd>
                    <dt>{ "Why" }</dt><dd>{ prose(source) }{ " " }<span class="tag">{ basis.label() }</span></dd>
                </dl>
            </section>
        }
    };
    html! {
        <div class="sheets" tabindex="0">
            <p>{ "The manuals can be read two ways on each of these points. The flasher is tested under both." }</p>
            { for Reading::ALL.iter().map(entry) }
        </div>
    }
}
