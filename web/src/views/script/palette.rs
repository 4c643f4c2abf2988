//! Inserting any command from a small form.

use perigee_protocol::{Model, Spec};
use perigee_script::{Script, assist};
use yew::prelude::*;

use crate::{state::State, views::widgets::*};

pub(super) fn menu(model: &'static Model) -> Html {
    select(
        "Insert a command",
        Spec::on(model).map(|spec| spec.name.into()).collect(),
        None,
        move |state, index| {
            let samples =
                |spec: &Spec| spec.parameters.iter().map(|it| assist::sample(it, model)).collect();
            state.work.palette = Spec::on(model).nth(index).map(|spec| (spec.id, samples(spec)));
        },
    )
}

pub(super) fn form(state: &State) -> Html {
    let (Some((id, values)), model) = (&state.work.palette, state.model()) else {
        return Html::default();
    };
    let spec = id.spec();
    let fields =
        spec.parameters.iter().zip(values).enumerate().map(|(index, (parameter, value))| {
            let set = move |state: &mut State, value: &str| {
                if let Some((_, values)) = &mut state.work.palette {
                    values[index] = value.into();
                }
            };
            let choices = assist::choices(parameter.kind, model);
            match choices.iter().position(|choice| choice == value) {
                Some(selected) => {
                    let options = choices.clone();
                    labelled(
                        parameter.name,
                        select(parameter.name, options, Some(selected), move |state, it| {
                            set(state, &choices[it])
                        }),
                    )
                }
                None => labelled(
                    &format!("{} ({})", parameter.name, parameter.kind.accepts(model)),
                    field(parameter.name, "text", value, set),
                ),
            }
        });
    let line = values.iter().fold(spec.name.to_owned(), |line, value| format!("{line} {value}"));
    let error = Script::parse(&line, model).err().map(|error| error.message);
    block(
        "card",
        vec![
            text("", &format!("`{}` {}", spec.name, id.summary())),
            row(fields),
            remark(error.as_deref().unwrap_or_default()),
            row([
                main_button("Insert", error.is_none(), move |state| {
                    state.work.insert_lines(&line);
                    state.work.palette = None;
                }),
                button("Close", true, |state| state.work.palette = None),
            ]),
        ],
    )
}
