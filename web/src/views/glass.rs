use std::fmt::Write;

use perigee_browser::Stage;
use perigee_emulator::Display;
use perigee_render::Layout;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(super) struct GlassProps {
    pub(super) stage: Stage,
    pub(super) label: &'static str,
    /// Cells to outline, counted row by row.
    #[prop_or_default]
    pub(super) marked: Vec<usize>,
    #[prop_or_default]
    pub(super) children: Html,
}

/// A stage's canvas, with its text for screen readers.
#[function_component]
pub(super) fn Glass(props: &GlassProps) -> Html {
    let (canvas, caption) = (use_node_ref(), use_node_ref());
    use_effect_with(
        (props.stage.clone(), canvas.clone(), caption.clone()),
        |(stage, canvas, caption)| {
            if let Some((canvas, caption)) = canvas.cast().zip(caption.cast()) {
                stage.attach(canvas, caption);
            }
            let stage = stage.clone();
            move || stage.detach()
        },
    );
    html! {
        <div class="glass" role="group" aria-label={props.label}>
            <canvas ref={&canvas} aria-hidden="true" />
            <pre ref={caption} class="unseen" />
            { marks(props, canvas.cast()) }
            { props.children.clone() }
        </div>
    }
}

fn marks(props: &GlassProps, canvas: Option<HtmlCanvasElement>) -> Html {
    let Some(canvas) = canvas.filter(|_| !props.marked.is_empty()) else { return Html::default() };
    let model = props.stage.read(Display::model);
    let (layout, columns) =
        (Layout::new(model, canvas.width() as usize), usize::from(model.columns));
    let mut path = String::new();
    for cell in &props.marked {
        let [left, top, width, height] = layout.cell(cell % columns, cell / columns);
        _ = write!(path, "M{left} {top}h{width}v{height}h-{width}z");
    }
    html! {
        <svg class="marks" viewBox={format!("0 0 {} {}", layout.width, layout.height)} role="img"
            aria-label={format!("Changed cells: {}", props.marked.len())}><path d={path} /></svg>
    }
}
