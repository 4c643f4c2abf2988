use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct DialogProps {
    pub(crate) title: &'static str,
    pub(crate) on_close: Callback<()>,
    pub(crate) children: Html,
}

/// A modal dialog, open for as long as it is drawn. The browser gives the focus back afterwards.
#[function_component]
pub(crate) fn Dialog(DialogProps { title, on_close, children }: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        if let Some(dialog) = node.cast::<HtmlDialogElement>() {
            _ = dialog.show_modal();
        }
    });
    let own = node.clone();
    let close = move |_| {
        if let Some(dialog) = own.cast::<HtmlDialogElement>() {
            dialog.close();
        }
    };
    html! {
        <dialog ref={node} aria-label={*title} onclose={on_close.reform(|_| ())}>
            <div class="row title"><h2>{ *title }</h2><button onclick={close}>{ "Close" }</button></div>
            { children.clone() }
        </dialog>
    }
}
