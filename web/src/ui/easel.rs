use std::{cell::RefCell, fmt::Write, rc::Rc};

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

/// What the easel's handlers work with. Keys can come faster than renders, so it has its own copy of the dots.
#[derive(Clone)]
struct Brush {
    dots: Rc<RefCell<Vec<bool>>>,
    columns: usize,
    pointed: UseStateHandle<usize>,
    /// During a drag, the stroke that began it.
    drag: Rc<RefCell<Option<Stroke>>>,
    on_paint: Callback<Stroke>,
}

impl Brush {
    fn press_pointer(&self, event: &PointerEvent) {
        _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
        self.drag.replace(Some(self.toggle(self.dot_under(event))));
    }

    fn move_pointer(&self, event: &PointerEvent) {
        let Some(first) = *self.drag.borrow() else { return };
        let dot = self.dot_under(event);
        self.paint(Stroke {
            x: dot % self.columns,
            y: dot / self.columns,
            continues: true,
            ..first
        });
    }

    fn press_key(&self, event: &KeyboardEvent) {
        let count = self.dots.borrow().len();
        if let Some(next) = arrow_target(event, *self.pointed, self.columns, count) {
            self.pointed.set(next);
        } else if matches!(event.key().as_str(), " " | "Enter") {
            event.prevent_default();
            self.toggle(*self.pointed);
        }
    }

    fn toggle(&self, dot: usize) -> Stroke {
        let is_lit = !self.dots.borrow()[dot];
        let stroke =
            Stroke { x: dot % self.columns, y: dot / self.columns, is_lit, continues: false };
        self.paint(stroke);
        stroke
    }

    fn paint(&self, stroke: Stroke) {
        let dot = stroke.y * self.columns + stroke.x;
        self.dots.borrow_mut()[dot] = stroke.is_lit;
        self.pointed.set(dot);
        self.on_paint.emit(stroke);
    }

    fn dot_under(&self, event: &PointerEvent) -> usize {
        let rows = self.dots.borrow().len() / self.columns;
        let (across, down) = dom::pointer_share(event);
        let row = down * rows / 1000;
        let column = across * self.columns / 1000;
        row * self.columns + column
    }

    fn handler<E: 'static>(&self, handle: fn(&Self, &E)) -> Callback<E> {
        let brush = self.clone();
        Callback::from(move |event| handle(&brush, &event))
    }
}

/// A grid of dots to paint, by dragging or with the arrow keys and Space.
#[function_component]
pub(crate) fn Easel(props: &EaselProps) -> Html {
    let columns = props.columns;
    let count = props.dots.len();
    let brush = Brush {
        dots: use_mut_ref(Vec::new),
        columns,
        pointed: use_state_eq(|| 0),
        drag: use_mut_ref(|| None),
        on_paint: props.on_paint.clone(),
    };
    brush.dots.replace(props.dots.clone());
    let dot = *brush.pointed;
    let squares = |is_drawn: &dyn Fn(usize) -> bool| {
        let mut path = String::new();
        for dot in (0..count).filter(|&dot| is_drawn(dot)) {
            _ = write!(path, "M{}0 {}0h9v9h-9z", dot % columns, dot / columns);
        }
        path
    };
    let place = format!(
        "Column {}, row {}: {}",
        dot % columns + 1,
        dot / columns + 1,
        if props.dots[dot] { "lit" } else { "dark" }
    );
    html! {
        <div class={classes!("easel", props.is_selected.then_some("selected"))} role="application" aria-label={&props.label}
            tabindex="0" onpointerdown={brush.handler(Brush::press_pointer)} onpointermove={brush.handler(Brush::move_pointer)}
            onlostpointercapture={brush.handler(|brush, _| _ = brush.drag.take())}
            onkeydown={brush.handler(Brush::press_key)} onfocus={props.on_focus.reform(|_| ())}>
            <svg viewBox={format!("-1 -1 {}1 {}1", columns, count / columns)} aria-hidden="true">
                <path class="unlit" d={squares(&|_| true)} />
                <path d={squares(&|it| props.dots[it])} />
                <path class="dot" d={squares(&|it| it == dot)} />
            </svg>
            <span class="unseen" aria-live="polite">{ place }</span>
        </div>
    }
}
