use std::fmt::Write;

use web_sys::Element;
use yew::prelude::*;

use super::{arrow_target, dom};

/// One dot that is to be lit or cleared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stroke {
    pub(crate) x: usize,
    pub(crate) y: usize,
    pub(crate) is_lit: bool,
    /// Whether it goes on from the last one, so that the two are undone together.
    pub(crate) continues: bool,
}

#[derive(PartialEq, Properties)]
pub(crate) struct EaselProps {
    pub(crate) label: AttrValue,
    /// Row by row.
    pub(crate) dots: Vec<bool>,
    pub(crate) columns: usize,
    #[prop_or_default]
    pub(crate) is_selected: bool,
    pub(crate) on_paint: Callback<Stroke>,
    #[prop_or_default]
    pub(crate) on_focus: Callback<()>,
}

/// A grid of dots to paint, by dragging or with the arrow keys and Space.
#[function_component]
pub(crate) fn Easel(props: &EaselProps) -> Html {
    let (columns, count) = (props.columns, props.dots.len());
    let pointed = use_state_eq(|| 0);
    // During a drag, whether it lights dots or clears them.
    let brush = use_mut_ref(|| None);
    let paint = {
        let (pointed, on_paint) = (pointed.setter(), props.on_paint.clone());
        move |dot: usize, is_lit, continues| {
            pointed.set(dot);
            on_paint.emit(Stroke { x: dot % columns, y: dot / columns, is_lit, continues });
        }
    };
    let dot_at = move |event: &PointerEvent| {
        let (across, down) = dom::pointer_share(event);
        down * (count / columns) / 1000 * columns + across * columns / 1000
    };
    let onpointerdown = {
        let (brush, paint, dots) = (brush.clone(), paint.clone(), props.dots.clone());
        move |event: PointerEvent| {
            _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
            let is_lit = *brush.borrow_mut().insert(!dots[dot_at(&event)]);
            paint(dot_at(&event), is_lit, false);
        }
    };
    let onpointermove = {
        let (brush, paint) = (brush.clone(), paint.clone());
        move |event: PointerEvent| {
            let is_lit = *brush.borrow();
            is_lit.into_iter().for_each(|is_lit| paint(dot_at(&event), is_lit, true));
        }
    };
    let (dot, is_lit) = (*pointed, props.dots[*pointed]);
    let onkeydown = move |event: KeyboardEvent| {
        if let Some(next) = arrow_target(&event, dot, columns, count) {
            pointed.set(next);
        } else if matches!(event.key().as_str(), " " | "Enter") {
            event.prevent_default();
            paint(dot, !is_lit, false);
        }
    };
    let squares = |is_drawn: &dyn Fn(usize) -> bool| {
        (0..count).filter(|&it| is_drawn(it)).fold(String::new(), |mut path, dot| {
            _ = write!(path, "M{}0 {}0h9v9h-9z", dot % columns, dot / columns);
            path
        })
    };
    let place = format!(
        "Column {}, row {}: {}",
        dot % columns + 1,
        dot / columns + 1,
        if is_lit { "lit" } else { "dark" }
    );
    html! {
        <div class={classes!("easel", props.is_selected.then_some("selected"))} role="application" aria-label={&props.label}
            tabindex="0" {onpointerdown} {onpointermove} onlostpointercapture={move |_| *brush.borrow_mut() = None}
            {onkeydown} onfocus={props.on_focus.reform(|_| ())}>
            <svg viewBox={format!("-1 -1 {}1 {}1", columns, count / columns)} aria-hidden="true">
                <path class="unlit" d={squares(&|_| true)} />
                <path d={squares(&|it| props.dots[it])} />
                <path class="dot" d={squares(&|it| it == dot)} />
            </svg>
            <span class="unseen" aria-live="polite">{ place }</span>
        </div>
    }
}
