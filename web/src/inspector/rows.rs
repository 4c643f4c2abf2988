//! A window on any number of rows. The scroll bar is the browser's own, scaled to fit.

use perigee_emulator::Row;
use perigee_protocol::{Hex, Model, Step};
use perigee_script::describe;
use web_sys::Element;
use yew::prelude::*;

use super::{Action, VISIBLE_ROWS};
use crate::ui::{Sends, dom};

/// Browsers cannot scroll much further than this many rows are high.
const MAX_SCROLLED_ROWS: usize = 100_000;

#[derive(PartialEq, Properties)]
pub(super) struct RowsProps {
    pub(super) rows: Vec<Row>,
    pub(super) model: &'static Model,
    pub(super) first: usize,
    pub(super) selected: usize,
    pub(super) pointed: Option<usize>,
    pub(super) count: usize,
    pub(super) act: Callback<Action>,
}

#[function_component]
pub(super) fn Rows(props: &RowsProps) -> Html {
    let &RowsProps { first, selected, count, .. } = props;
    let node = use_node_ref();
    let hidden = count.saturating_sub(VISIBLE_ROWS);
    use_effect_with((node.clone(), first, hidden), |&(ref node, first, hidden)| {
        dom::set_variable(node, "--hidden-rows", hidden.min(MAX_SCROLLED_ROWS));
        if let Some(list) = node.cast::<Element>() {
            list.set_scroll_top(scroll_for(&list, first, hidden));
        }
    });
    let act = props.act.clone();
    let onscroll = move |event: Event| {
        let list: Element = event.target_unchecked_into();
        // Scrolling that merely follows the state must not round the state off.
        let is_by_hand = (list.scroll_top() - scroll_for(&list, first, hidden)).abs() > 1;
        if is_by_hand {
            act.emit(Action::ScrollTo(first_in_view(&list, hidden)));
        }
    };
    let act = props.act.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if let Some(action) = action_for(&event.key()) {
            event.prevent_default();
            act.emit(action);
        }
    };
    let in_view = (first..first + VISIBLE_ROWS).contains(&selected);
    let headings = [
        ("offset", "Offset"),
        ("bytes", "Bytes"),
        ("meaning", "Meaning"),
        ("reply", "Reply"),
        ("", "Warning"),
    ];
    html! {
        <div class="steps">
            <div class="step headings" aria-hidden="true">{ for headings.iter().map(|(class, words)| span(class, words)) }</div>
            <div ref={node} class="scroller" role="listbox" aria-label="Commands" tabindex="0" {onscroll} {onkeydown}
                aria-activedescendant={in_view.then(|| format!("row-{selected}"))}>
                <div class="window">{ for (first..).zip(&props.rows).map(|(index, row)| line(props, index, row)) }</div>
            </div>
        </div>
    }
}

fn line(props: &RowsProps, index: usize, row: &Row) -> Html {
    let &RowsProps { model, selected, count, .. } = props;
    let warning =
        row.warnings.first().map(ToString::to_string).unwrap_or_default().replace('`', "");
    html! {
        <div id={format!("row-{index}")} class={classes!("step", (props.pointed == Some(index)).then_some("lit"))} role="option" aria-selected={(index == selected).to_string()}
            aria-posinset={(index + 1).to_string()} aria-setsize={count.to_string()} onclick={props.act.click(Action::Select(index))}
            onmouseenter={props.act.click(Action::Point(Some(index)))} onmouseleave={props.act.click(Action::Point(None))}>
            { span("offset", &row.offset.to_string()) }
            { span("bytes", &Hex(bytes_of(row)).to_string()) }
            { span("meaning", &describe(&row.step, model)) }
            { span("reply", &Hex(&row.reply).to_string()) }
            { span("caution", &warning) }
        </div>
    }
}

fn action_for(key: &str) -> Option<Action> {
    const PAGE: isize = VISIBLE_ROWS as isize;
    Some(match key {
        "ArrowUp" => Action::MoveSelection(-1),
        "ArrowDown" => Action::MoveSelection(1),
        "PageUp" => Action::MoveSelection(-PAGE),
        "PageDown" => Action::MoveSelection(PAGE),
        "Home" => Action::Select(0),
        "End" => Action::Select(usize::MAX),
        _ => return None,
    })
}

/// Where the list is scrolled to when that row is the first in view.
fn scroll_for(list: &Element, first: usize, hidden: usize) -> i32 {
    (scroll_range(list) * first as f64 / hidden.max(1) as f64).round() as i32
}

fn first_in_view(list: &Element, hidden: usize) -> usize {
    let share = f64::from(list.scroll_top()) / scroll_range(list).max(1.0);
    ((share * hidden as f64).round() as usize).min(hidden)
}

fn scroll_range(list: &Element) -> f64 {
    f64::from(list.scroll_height() - list.client_height())
}

pub(super) fn bytes_of(row: &Row) -> &[u8] {
    match &row.step {
        Step::Send(bytes) | Step::I2cWrite { bytes, .. } => bytes,
        _ => &[],
    }
}

fn span(class: &'static str, words: &str) -> Html {
    html! { <span {class}>{ words }</span> }
}
