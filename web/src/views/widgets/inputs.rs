//! Form controls that Yew's own attributes cannot keep in step with the state.

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(super) struct SelectProps {
    pub(super) label: AttrValue,
    pub(super) options: Vec<String>,
    pub(super) selected: usize,
    pub(super) on_choose: Callback<usize>,
}

/// The `selected` attribute stops having any effect once a person has used the control.
#[function_component]
pub(super) fn Select(props: &SelectProps) -> Html {
    let (node, selected) = (use_node_ref(), props.selected);
    let element = node.clone();
    use_effect(move || {
        // Setting it while the list is open would undo the person's highlight.
        if let Some(select) = element.cast::<HtmlSelectElement>()
            && select.selected_index() != selected as i32
        {
            select.set_selected_index(selected as i32);
        }
    });
    let onchange = props.on_choose.reform(|event: Event| {
        event.target_unchecked_into::<HtmlSelectElement>().selected_index().max(0) as usize
    });
    html! {
        <select ref={node} aria-label={&props.label} {onchange}>
            { for props.options.iter().map(|option| html! { <option>{ option }</option> }) }
        </select>
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct FieldProps {
    pub(super) label: AttrValue,
    pub(super) kind: &'static str,
    pub(super) value: String,
    /// The least and the most, for a number or a slider.
    pub(super) range: Option<(i32, i32)>,
    pub(super) on_input: Callback<String>,
}

/// What is being typed is left alone, even while it is not yet a value; leaving the field shows the
/// value in force. A number out of range is undone whole, so that 300 does not leave 30 behind.
#[function_component]
pub(super) fn Field(props: &FieldProps) -> Html {
    let node = use_node_ref();
    let show = {
        let (node, value) = (node.clone(), props.value.clone());
        move |even_if_focused: bool| {
            if let Some(input) = node.cast::<HtmlInputElement>()
                && input.value() != value
                && (even_if_focused || !input.matches(":focus").unwrap_or(false))
            {
                input.set_value(&value);
            }
        }
    };
    let show_after_render = show.clone();
    use_effect(move || show_after_render(false));
    let most = props.range.map(|range| range.1);
    let oninput = props.on_input.reform(move |event: InputEvent| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if most.is_some_and(|most| input.value().parse().is_ok_and(|typed: i32| typed > most)) {
            input.report_validity();
        }
        input.value()
    });
    let before = use_mut_ref(String::new);
    let onfocus = {
        let (before, value) = (before.clone(), props.value.clone());
        move |_| before.borrow_mut().clone_from(&value)
    };
    let (on_input, value) = (props.on_input.clone(), props.value.clone());
    let onblur = move |event: FocusEvent| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let is_missing = most.is_some() && input.value().is_empty();
        if input.check_validity() && !is_missing || *before.borrow() == value {
            show(true);
        } else {
            on_input.emit(before.take());
        }
    };
    html! {
        <input ref={node} type={props.kind} aria-label={&props.label} autocomplete="off" spellcheck="false"
            min={props.range.map(|it| it.0.to_string())} max={props.range.map(|it| it.1.to_string())}
            {oninput} {onfocus} {onblur} />
    }
}
