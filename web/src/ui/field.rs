//! Inputs.

use std::ops::RangeInclusive;

use web_sys::{File, HtmlInputElement};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct FieldProps {
    /// Its accessible name.
    pub(crate) label: AttrValue,
    #[prop_or("text")]
    pub(crate) kind: &'static str,
    pub(crate) value: AttrValue,
    #[prop_or_default]
    pub(crate) placeholder: &'static str,
    /// The bounds of a number or a slider.
    #[prop_or_default]
    pub(crate) range: Option<RangeInclusive<u32>>,
    pub(crate) on_input: Callback<String>,
}

/// What is being typed is left alone, even while it is not yet a value; leaving the field shows the
/// value in force. A number out of range is undone whole, so that 300 does not leave 30 behind.
#[function_component]
pub(crate) fn Field(props: &FieldProps) -> Html {
    let node = use_node_ref();
    let on_entry = use_mut_ref(AttrValue::default);
    use_effect_with((node.clone(), props.value.clone()), |(node, value)| {
        let Some(input) = node.cast::<HtmlInputElement>() else { return };
        let is_being_typed_in = input.type_() != "range" && input.matches(":focus") != Ok(false);
        if !is_being_typed_in {
            input.set_value(value);
        }
    });
    let oninput = props.on_input.reform(|event: InputEvent| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if input.validity().range_overflow() {
            input.report_validity();
        }
        input.value()
    });
    let onfocus = {
        let on_entry = on_entry.clone();
        let value = props.value.clone();
        move |_| *on_entry.borrow_mut() = value.clone()
    };
    let on_input = props.on_input.clone();
    let value = props.value.clone();
    let onblur = move |event: FocusEvent| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let before = on_entry.take();
        if input.check_validity() || before == value {
            input.set_value(&value);
        } else {
            on_input.emit(before.to_string());
        }
    };
    html! {
        <input ref={node} type={props.kind} aria-label={&props.label} placeholder={props.placeholder}
            min={props.range.as_ref().map(|it| it.start().to_string())}
            max={props.range.as_ref().map(|it| it.end().to_string())}
            autocomplete="off" spellcheck="false" {oninput} {onfocus} {onblur} />
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct NumberFieldProps {
    pub(crate) label: AttrValue,
    /// `number`, or `range` for a slider.
    #[prop_or("number")]
    pub(crate) kind: &'static str,
    pub(crate) value: Option<u32>,
    pub(crate) range: RangeInclusive<u32>,
    #[prop_or_default]
    pub(crate) placeholder: &'static str,
    /// Gets only numbers that are within the range.
    pub(crate) on_change: Callback<u32>,
    /// Called when the field is emptied.
    #[prop_or_default]
    pub(crate) on_clear: Callback<()>,
}

#[function_component]
pub(crate) fn NumberField(props: &NumberFieldProps) -> Html {
    let range = props.range.clone();
    let on_change = props.on_change.clone();
    let on_clear = props.on_clear.clone();
    let on_input = move |text: String| match text.trim().parse() {
        Ok(number) if range.contains(&number) => on_change.emit(number),
        _ if text.is_empty() => on_clear.emit(()),
        _ => {}
    };
    html! {
        <Field label={&props.label} kind={props.kind} range={props.range.clone()} placeholder={props.placeholder}
            value={props.value.map(|it| it.to_string()).unwrap_or_default()} {on_input} />
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct CheckboxProps {
    pub(crate) label: &'static str,
    pub(crate) checked: bool,
    pub(crate) on_change: Callback<bool>,
}

#[function_component]
pub(crate) fn Checkbox(&CheckboxProps { label, checked, ref on_change }: &CheckboxProps) -> Html {
    let onchange = on_change
        .reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().checked());
    html! { <label class="check"><input type="checkbox" {checked} {onchange} />{ label }</label> }
}

#[derive(PartialEq, Properties)]
pub(crate) struct FileButtonProps {
    pub(crate) label: &'static str,
    /// The kinds of file to offer; all if none.
    #[prop_or_default]
    pub(crate) accept: Option<&'static str>,
    pub(crate) on_choose: Callback<File>,
}

#[function_component]
pub(crate) fn FileButton(props: &FileButtonProps) -> Html {
    let on_choose = props.on_choose.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            on_choose.emit(file);
        }
        // The same file can then be chosen again.
        input.set_value("");
    };
    html! { <label class="button file">{ props.label }<input type="file" accept={props.accept} {onchange} /></label> }
}
