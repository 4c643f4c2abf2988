//! A plate of the module's face, with live parts laid over it.

use perigee_render::face::{Area, LEGEND, Plate, Shape};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) plate: Plate,
    pub(super) class: Classes,
    /// Drawn with the plate, in its units.
    #[prop_or_default]
    pub(super) lights: Html,
    /// Those of the class `mounted` are put in the places of its glass and its keys, in that order.
    pub(super) children: Html,
}

#[function_component]
pub(super) fn Mount(Props { plate, class, lights, children }: &Props) -> Html {
    let node = use_node_ref();
    let own = plate.clone();
    let frame = node.clone();
    // The security policy allows no `style` attributes.
    use_effect(move || {
        if let Some(frame) = frame.cast() {
            place_parts(&frame, &own);
        }
    });
    html! {
        <div ref={node} class={classes!("mount", class.clone())}>
            <svg viewBox={format!("0 0 {} {}", plate.width, plate.height)}>
                { for plate.shapes.iter().map(|&Shape { area, radius, fill, .. }| rectangle(area, radius, fill)) }
                { lights.clone() }
            </svg>
            { children.clone() }
        </div>
    }
}

pub(super) fn rectangle(area: Area, radius: u16, fill: &'static str) -> Html {
    let [x, y, width, height, rx] =
        [area.x, area.y, area.width, area.height, radius].map(|it| it.to_string());
    html! { <rect {x} {y} {width} {height} {rx} {fill} /> }
}

fn place_parts(frame: &HtmlElement, plate: &Plate) -> Option<()> {
    let style = format!(
        "--across:{};--down:{};--ink:{};--legend:{}",
        plate.width, plate.height, LEGEND.0, LEGEND.1
    );
    let set = |element: &HtmlElement, css: &str| {
        // Setting a style to what it is still costs a layout.
        if element.get_attribute("data-style").as_deref() != Some(css) {
            element.style().set_css_text(css);
            _ = element.set_attribute("data-style", css);
        }
    };
    set(frame, &style);
    let parts = frame.query_selector_all(".mounted").ok()?;
    let glass = plate.glass.map(|area| (area, 0));
    let keys = plate.keys.iter().map(|key| (key.shape.area, key.shape.radius));
    let places = glass.into_iter().chain(keys);
    for (index, (Area { x, y, width, height }, radius)) in (0..).zip(places) {
        set(
            parts.get(index)?.unchecked_ref(),
            &format!("--x:{x};--y:{y};--width:{width};--height:{height};--radius:{radius}"),
        );
    }
    Some(())
}
