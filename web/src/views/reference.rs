//! The Reference tab, made from the command table.

use perigee_emulator::Display;
use perigee_protocol::{Basis, Group, Hex, Model, PREFIX, Reading, Saves, Spec};
use perigee_script::{assist, link::Link};
use yew::prelude::*;

use super::{glass::Glass, widgets::*};
use crate::{
    state::{State, Tab, example_model},
    store::on,
};

pub(super) fn view(state: &State) -> Html {
    let search = state.reference.search.to_ascii_lowercase();
    let found: Vec<&Spec> =
        Spec::all().iter().filter(|spec| matches(spec, search.trim())).collect();
    let chapters = Group::ALL.into_iter().map(|chapter| {
        let entries: Vec<Html> = found
            .iter()
            .filter(|spec| spec.group == chapter)
            .map(|spec| entry(state, spec))
            .collect();
        when(!entries.is_empty(), || section(chapter.title(), vec![block("entries", entries)]))
    });
    group([
        labelled(
            "Search by name, words or opcode",
            field(
                "Search by name, words or opcode",
                "search",
                &state.reference.search,
                |state, text| state.reference.search = text.into(),
            ),
        ),
        remark(if found.is_empty() {
            "No command matches. Try a word such as cursor, or an opcode such as FE 47."
        } else {
            ""
        }),
        chapters.collect(),
        when(search.is_empty(), || section("Everywhere", vec![rulings(Basis::GENERAL_RULINGS)])),
        when(search.is_empty(), || {
            section(
                "Where the manuals conflict",
                vec![list("rulings", Reading::ALL.iter().map(reading).collect())],
            )
        }),
    ])
}

fn matches(spec: &Spec, search: &str) -> bool {
    let [hex, decimal, _] = notations(spec);
    let words =
        format!("{} {} {hex} {decimal} {:#04x}", spec.name, spec.id.summary(), spec.opcode[0]);
    words.to_ascii_lowercase().contains(search)
}

/// The fixed bytes in hex, in decimal, and as the manuals' ASCII.
fn notations(spec: &Spec) -> [String; 3] {
    let bytes = [&[PREFIX], spec.opcode].concat();
    let each = |show: fn(&u8) -> String| bytes.iter().map(show).collect::<Vec<_>>().join(" ");
    let ascii = |&byte: &u8| {
        if byte.is_ascii_graphic() { format!("\"{}\"", char::from(byte)) } else { byte.to_string() }
    };
    [Hex(&bytes).to_string(), each(u8::to_string), each(ascii)]
}

fn entry(state: &State, spec: &'static Spec) -> Html {
    let is_open = state.reference.open == Some(spec.id);
    let onclick = on(move |state, _| state.reference.open = (!is_open).then_some(spec.id));
    html! {
        <div key={spec.name} class={classes!("entry", (!spec.is_on(state.model())).then_some("absent"))}>
            <button aria-expanded={is_open.to_string()} {onclick}>
                { code(spec.name) }{ span("opcode", &notations(spec)[0]) }{ span("", spec.id.summary()) }
            </button>
            { when(is_open, || details(state, spec)) }
        </div>
    }
}

fn details(state: &State, spec: &'static Spec) -> Html {
    let model = example_model(spec, state.model());
    let parameters: String = spec.parameters.iter().map(|it| format!(" [{}]", it.name)).collect();
    let notations = ["Hex", "Decimal", "ASCII"].into_iter().zip(notations(spec));
    let mut pairs: Vec<_> =
        notations.map(|(name, bytes)| (name, code(&(bytes + &parameters)))).collect();
    pairs.extend(
        spec.parameters.iter().map(|it| (it.name, it.kind.accepts(model).to_string().into())),
    );
    pairs.extend(
        Some(spec.id.reply())
            .filter(|reply| !reply.is_empty())
            .map(|reply| ("Reply", reply.into())),
    );
    pairs.push((
        "Saved",
        match spec.saves(model) {
            Saves::Never => "never".into(),
            Saves::WhileRemembering => "while remember is on".into(),
            Saves::Always => "always".into(),
        },
    ));
    let owners: Vec<String> =
        Model::all().iter().filter(|it| spec.is_on(it)).map(Model::to_string).collect();
    pairs.push((
        "Models",
        if owners.len() == Model::all().len() { "all".into() } else { owners.join(", ").into() },
    ));

    let script = assist::example(spec, model);
    let replies = state.aside.read(|display: &Display| Hex(display.replies().items()).to_string());
    block(
        "details",
        vec![
            when(model != state.model(), || {
                text(
                    "problem warning",
                    &format!(
                        "The {} lacks this command. Shown here on the {model}.",
                        state.model()
                    ),
                )
            }),
            facts(pairs),
            rulings(&[&[(Basis::Manual, spec.id.summary())], spec.id.rulings()].concat()),
            block(
                "example",
                vec![
                    listing("Example", &script),
                    html! { <Glass stage={state.aside.clone()} label="The example's display" /> },
                ],
            ),
            when(!replies.is_empty(), || note(&format!("It replies `{replies}`."))),
            row([button("Open in the editor", true, move |state| {
                state.tab = Tab::Script;
                state.replace_draft(Link::new(model, script.clone()), "the example");
            })]),
        ],
    )
}

fn reading(reading: &Reading) -> Html {
    let words = format!(
        " {} Instead: {} {}",
        reading.default_behaviour(),
        reading.behaviour(),
        reading.source().1
    );
    group([code(reading.name()), prose(&words)])
}

fn rulings(rulings: &[(Basis, &str)]) -> Html {
    list(
        "rulings",
        rulings
            .iter()
            .map(|(basis, words)| group([span("tag", basis.label()), " ".into(), prose(words)]))
            .collect(),
    )
}
