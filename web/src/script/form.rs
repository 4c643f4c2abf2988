//! Inserting any command from a small form.

use perigee_protocol::{Id, Model, Parameter};
use perigee_script::{Script, assist};
use yew::prelude::*;

use super::Action;
use crate::ui::{Arrival, Field, Picker, Sends, prose};

/// A command, and the text of each of its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Form {
    id: Id,
    values: Vec<String>,
}

impl Form {
    pub(super) fn new(id: Id, model: &'static Model) -> Self {
        Self {
            id,
            values: id.spec().parameters.iter().map(|it| assist::sample(it, model)).collect(),
        }
    }

    pub(super) fn fill(&mut self, parameter: usize, value: &str) {
        if let Some(own) = self.values.get_mut(parameter) {
            *own = value.into();
        }
    }

    pub(super) fn line(&self) -> String {
        self.values.iter().fold(self.id.spec().name.into(), |line, value| format!("{line} {value}"))
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) form: Form,
    pub(super) model: &'static Model,
    pub(super) act: Callback<Action>,
}

#[function_component]
pub(super) fn CommandForm(&Props { ref form, model, ref act }: &Props) -> Html {
    let field = |(parameter, (Parameter { name, kind }, value)): (usize, (&Parameter, &String))| {
        let fill = act.reform(move |value| Action::FillForm { parameter, value });
        let choices = assist::choices(*kind, model);
        match choices.iter().position(|choice| choice == value) {
            Some(selected) => html! {
                <label class="labelled">
                    <span>{ *name }</span>
                    <Picker label={*name} options={choices.clone()} {selected}
                        on_choose={fill.reform(move |index: usize| choices[index].clone())} />
                </label>
            },
            None => html! {
                <label class="labelled">
                    <span>{ format!("{name} ({})", kind.accepts(model)) }</span>
                    <Field label={*name} value={value.clone()} on_input={fill} />
                </label>
            },
        }
    };
    let spec = form.id.spec();
    let error = Script::parse(&form.line(), model).err();
    html! {
        <div class="card">
            <Arrival title={format!("Insert {}", spec.name)}>
                <p>{ prose(spec.summary(model)) }</p>
                <div class="row">{ for spec.parameters.iter().zip(&form.values).enumerate().map(field) }</div>
                <p class="remark bad" aria-live="polite">{ error.as_ref().map(|it| prose(&it.message)) }</p>
                <div class="row">
                    <button class="main" disabled={error.is_some()} onclick={act.click(Action::SubmitForm)}>{ "Insert" }</button>
                    <button onclick={act.click(Action::CloseForm)}>{ "Close" }</button>
                </div>
            </Arrival>
        </div>
    }
}
