//! Choosing the model, its colour and its variant.

use std::collections::BTreeSet;

use perigee_protocol::{Family, Feature, Glass, Model, PartNumber};
use yew::prelude::*;

use crate::ui::{Field, Picker};

#[derive(PartialEq, Properties)]
pub(crate) struct ModelChoiceProps {
    pub(crate) model: &'static Model,
    pub(crate) glass: Glass,
    pub(crate) is_on_usb: bool,
    /// A connected display decides the model.
    pub(crate) is_fixed: bool,
    pub(crate) on_model: Callback<&'static Model>,
    pub(crate) on_glass: Callback<Glass>,
    pub(crate) on_usb: Callback<bool>,
}

#[function_component]
pub(crate) fn ModelChoice(props: &ModelChoiceProps) -> Html {
    let model = props.model;
    let glasses = props.model.glasses;
    // The part number being typed, while its field is open.
    let typed = use_state_eq(|| None::<String>);
    let on_input = {
        let typed = typed.setter();
        let on_model = props.on_model.clone();
        let on_glass = props.on_glass.clone();
        move |text: String| {
            if let Some(part) = PartNumber::parse(&text) {
                on_model.emit(part.model);
                if let Some(glass) = part.glass {
                    on_glass.emit(glass);
                }
            }
            typed.set(Some(text));
        }
    };
    let toggle = {
        let typed = typed.clone();
        move |_| typed.set(typed.is_none().then(String::new))
    };
    let field = typed.as_ref().filter(|_| !props.is_fixed).map(|text| {
        let verdict = match PartNumber::parse(text) {
            _ if text.is_empty() => "It is on the label at the back.".into(),
            Some(part) => format!("That is the {}.", part.model),
            None => "No model matches that yet.".into(),
        };
        html! {
            <div class="row part-number">
                <Field label="Part number" value={text.clone()} placeholder="LK204-25-WB" {on_input} />
                <span class="note" aria-live="polite">{ verdict }</span>
            </div>
        }
    });
    html! {
        <div class="plate">
            <ModelPicker label="Model" {model} disabled={props.is_fixed} on_choose={&props.on_model} />
            <Picker label="Colour" options={Vec::from_iter(glasses.iter().map(|it| it.description().to_owned()))}
                selected={glasses.iter().position(|it| *it == props.glass).unwrap_or(0)}
                on_choose={props.on_glass.reform(|index: usize| glasses[index])} />
            <button class="quiet" aria-expanded={field.is_some().to_string()} disabled={props.is_fixed} onclick={toggle}>
                { "Part no." }
            </button>
            { field.clone() }
            if !props.is_fixed {
                { variant(props, field.is_some()) }
            }
        </div>
    }
}

/// Few have older firmware, so that choice waits with the part number until it has been made.
fn variant(props: &ModelChoiceProps, is_asked_for: bool) -> Html {
    let model = props.model;
    let is_older = firmwares(model).is_some_and(|[_, older]| older == model);
    html! {
        <div class="row variant">
            if is_asked_for || is_older {
                <FirmwarePicker label="Firmware" {model} on_choose={&props.on_model} />
            }
            if model.has(Feature::AnyRateOverUsb) {
                <Picker label="Connection" options={vec!["On its serial pins".to_owned(), "On USB".to_owned()]}
                    selected={usize::from(props.is_on_usb)} on_choose={props.on_usb.reform(|index: usize| index == 1)} />
            }
        </div>
    }
}

/// The module with its newer and its older firmware, if it was made with both.
fn firmwares(model: &Model) -> Option<[&'static Model; 2]> {
    Some([model.with_firmware(Family::Newer)?, model.with_firmware(Family::Older)?])
}

/// Nothing, for a model that has only one firmware.
#[function_component]
pub(crate) fn FirmwarePicker(props: &ModelPickerProps) -> Html {
    let Some(models) = firmwares(props.model) else { return Html::default() };
    let options = vec!["Newer firmware".to_owned(), "Older firmware".to_owned()];
    let selected = usize::from(props.model.family == Family::Older);
    let on_choose = props.on_choose.reform(move |index: usize| models[index]);
    html! { <Picker label={props.label} {options} {selected} disabled={props.disabled} {on_choose} /> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ModelPickerProps {
    pub(crate) label: &'static str,
    pub(crate) model: &'static Model,
    #[prop_or_default]
    pub(crate) disabled: bool,
    pub(crate) on_choose: Callback<&'static Model>,
}

/// The models, grouped by size, which is the first thing that an owner can see.
#[function_component]
pub(crate) fn ModelPicker(props: &ModelPickerProps) -> Html {
    let size = |model: &Model| (model.columns, model.rows);
    let sizes = BTreeSet::from_iter(Model::all().iter().map(size));
    let of_size = |own| Model::all().iter().filter(move |model| size(model) == own);
    let models = Vec::from_iter(sizes.iter().copied().flat_map(of_size));
    let groups = Vec::from_iter(sizes.iter().map(|&(columns, rows)| {
        (format!("{columns} columns, {rows} rows"), of_size((columns, rows)).count())
    }));
    let options = Vec::from_iter(models.iter().map(ToString::to_string));
    let selected = models.iter().position(|model| model.name == props.model.name).unwrap_or(0);
    let on_choose = props.on_choose.reform(move |index: usize| models[index]);
    html! { <Picker label={props.label} {options} {groups} {selected} disabled={props.disabled} {on_choose} /> }
}
