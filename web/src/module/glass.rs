use perigee_browser::Stage;
use perigee_emulator::{Display, Player};
use perigee_protocol::Model;
use perigee_render::Layout;
use perigee_script::Script;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

use super::editor::Area;
use crate::ui::Shared;

/// Cells to draw attention to, counted row by row.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Marks {
    pub(crate) cells: Vec<usize>,
    /// What those are, for a screen reader.
    pub(crate) label: &'static str,
    /// The one that the keyboard is at.
    pub(crate) caret: Option<usize>,
    /// Around the thing that is selected.
    pub(crate) frame: Option<Area>,
}

#[derive(PartialEq, Properties)]
pub(crate) struct GlassViewProps {
    pub(crate) stage: Stage,
    pub(crate) label: &'static str,
    #[prop_or_default]
    pub(crate) marks: Marks,
    #[prop_or_default]
    pub(crate) children: Html,
}

/// A stage's canvas, with its text for screen readers.
#[function_component]
pub(crate) fn GlassView(props: &GlassViewProps) -> Html {
    let canvas = use_node_ref();
    let caption = use_node_ref();
    // The cells fall on other pixels at each size, and the marks must follow.
    let redraw = use_force_update();
    use_effect_with(
        (props.stage.clone(), canvas.clone(), caption.clone()),
        |(stage, canvas, caption)| {
            let stage = stage.clone();
            let caption = caption.cast::<web_sys::Element>();
            if let Some(canvas) = canvas.cast()
                && let Some(caption) = &caption
            {
                stage.attach(canvas, caption.clone(), move || redraw.force_update());
            }
            move || {
                if let Some(caption) = caption {
                    stage.detach(&caption);
                }
            }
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

fn marks(props: &GlassViewProps, canvas: Option<HtmlCanvasElement>) -> Html {
    let Marks { cells, label, caret, frame } = &props.marks;
    let Some(canvas) = canvas else { return Html::default() };
    if cells.is_empty() && caret.is_none() && frame.is_none() {
        return Html::default();
    }
    let model = props.stage.read(Display::model);
    let layout = Layout::new(model, canvas.width() as usize);
    let frame = frame.map(|area| {
        let [left, top, ..] = layout.cell(area.column, area.row);
        let [x, y, width, height] = layout.cell(area.column + area.columns - 1, area.row + area.rows - 1);
        html! { <path class="frame" d={format!("M{left} {top}H{}V{}H{left}z", x + width, y + height)} /> }
    });
    // A toolbar tells a screen reader of the caret and the selection.
    let name = (!label.is_empty()).then(|| format!("{label}: {}", cells.len()));
    html! {
        <svg class="marks" viewBox={format!("0 0 {} {}", layout.width, layout.height)} role="img" aria-hidden={name.is_none().then_some("true")} aria-label={name}>
            <path d={layout.outline(cells.iter().copied())} /><path class="caret" d={layout.outline(*caret)} />{ frame }
        </svg>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct SampleProps {
    pub(crate) display: Shared<Display>,
    pub(crate) glass: perigee_protocol::Glass,
    pub(crate) label: &'static str,
}

/// A small glass that shows one display.
#[function_component]
pub(crate) fn Sample(SampleProps { display, glass, label }: &SampleProps) -> Html {
    let stage = use_memo((), |()| Stage::new(Display::clone(display)));
    use_effect_with((Stage::clone(&stage), display.clone(), *glass), |(stage, display, glass)| {
        stage.show(Display::clone(display));
        stage.set_glass(*glass);
    });
    html! { <div class="sample"><GlassView  stage={Stage::clone(&stage)} label={*label} /></div> }
}

/// A new display after a built-in script.
pub(crate) fn after(script: &str, model: &'static Model) -> Display {
    let mut display = Display::new(model);
    let steps = Script::parse(script, model).unwrap_or_default().steps;
    Player::new(steps.into()).finish(&mut display);
    display
}
