use web_sys::HtmlSelectElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct PickerProps {
    /// Its accessible name.
    pub(crate) label: AttrValue,
    pub(crate) options: Vec<String>,
    /// Headings, each with the number of options under it. Without any, the list is plain.
    #[prop_or_default]
    pub(crate) groups: Vec<(String, usize)>,
    pub(crate) selected: usize,
    #[prop_or_default]
    pub(crate) disabled: bool,
    pub(crate) on_choose: Callback<usize>,
}

/// Chooses one value of several. For a list of things to do, there is [`Menu`](super::Menu).
#[function_component]
pub(crate) fn Picker(props: &PickerProps) -> Html {
    let node = use_node_ref();
    let selected = props.selected as i32;
    let element = node.clone();
    // The `selected` attribute has no effect once a person has used the control.
    use_effect(move || {
        // Setting it while the list is open would undo the person's highlight.
        if let Some(select) = element.cast::<HtmlSelectElement>()
            && select.selected_index() != selected
        {
            select.set_selected_index(selected);
        }
    });
    let onchange = props.on_choose.reform(|event: Event| {
        event.target_unchecked_into::<HtmlSelectElement>().selected_index().max(0) as usize
    });
    let mut options = props.options.iter().map(|option| html! { <option>{ option }</option> });
    let groups = Html::from_iter(props.groups.iter().map(|(label, count)| {
        html! { <optgroup label={label.clone()}>{ for options.by_ref().take(*count) }</optgroup> }
    }));
    html! {
        <select ref={node} aria-label={&props.label} disabled={props.disabled} {onchange}>
            { groups }{ for options }
        </select>
    }
}
