//! A slider or a box for each of the script's values.

use perigee_protocol::{Datum, Number, Scale, Source};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::{
    Action, Script,
    values::{Declared, has_control, name_of},
};
use crate::ui::{Field, Sends, Shared, prose};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) script: Shared<Script>,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn ValueControls(Props { script, act }: &Props) -> Html {
    if !script.has_controls() {
        return Html::default();
    }
    let values = script.values();
    let free = Vec::from_iter(values.all().iter().filter(|value| has_control(value)));
    let rows = free.iter().map(|value| row(value, script.trial.text_of(value), act));
    html! {
        <div class="values" role="group" aria-label="Values">
            <div class="value-rows">{ for rows }</div>
            if let Some(refusal) = &script.trial.refusal {
                <p class="problem error" role="alert">{ prose(&format!("{refusal}.")) }</p>
            }
            <div class="row">
                <button class="quiet" disabled={script.trial.is_empty()} onclick={act.click(Action::ResetValues)}>
                    { "Reset the values" }
                </button>
                if free.iter().any(|value| value.source.is_some()) {
                    <span class="note">{ prose("A browser lacks these sources. `perigee send` fills them.") }</span>
                }
            </div>
        </div>
    }
}

fn row(value: &Declared, typed: Option<&str>, act: &Callback<Action>) -> Html {
    let name = name_of(value).to_owned();
    let on_input = act.reform({
        let name = name.clone();
        move |text| Action::SetValue { name: name.clone(), text }
    });
    let held = match (&value.datum, value.scale) {
        (Datum::Number(number), Some(scale)) => number.with_decimals(scale.decimals).to_string(),
        (Datum::Text(text), _) => String::from_utf8_lossy(text).into(),
        _ => String::new(),
    };
    let label = if value.scale.is_some() { format!("{name}, as a number") } else { name.clone() };
    html! {
        <div key={name.clone()} class="value">
            <code title={value.source.map(Source::summary)}>{ &name }</code>
            { for value.scale.map(|scale| slider(&name, scale, &held, &on_input)) }
            <Field {label} value={typed.map_or(held.clone(), String::from)} on_input={&on_input} />
        </div>
    }
}

fn slider(name: &str, scale: Scale, held: &str, on_input: &Callback<String>) -> Html {
    let bound = |number: Number| number.with_decimals(Number::MAX_DECIMALS).to_string();
    let oninput = on_input
        .reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value());
    html! {
        <input type="range" aria-label={name.to_owned()} min={bound(scale.least)} max={bound(scale.most)}
            step={format!("1e-{}", scale.decimals)} value={held.to_owned()} {oninput} />
    }
}
