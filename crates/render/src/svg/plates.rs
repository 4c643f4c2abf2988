//! The face around the glass, scaled so that the glass keeps its own pixels.

use std::fmt::Write;

use perigee_emulator::{Led, Settings};
use perigee_protocol::Model;

use super::escaped;
use crate::{
    Layout,
    face::{Area, LEGEND, Plate, Shape, Trim, WIDTH, led_colour, legend},
};

/// Between the module and a keypad under it.
const GAP: u16 = 20;

pub(super) struct Plates {
    model: &'static Model,
    plates: Vec<Plate>,
    layout: Layout,
    glass: Area,
}

impl Plates {
    pub(super) fn new(model: &'static Model, trim: Trim, layout: &Layout) -> Self {
        let plates = Plate::all(model, trim);
        Self { model, glass: plates[0].glass.unwrap_or_default(), plates, layout: *layout }
    }

    pub(super) fn size(&self) -> (usize, usize) {
        let height = self.plates.iter().map(|plate| plate.height + GAP).sum::<u16>() - GAP;
        (self.pixels(WIDTH), self.pixels(height - self.glass.height) + self.layout.height)
    }

    /// All that never changes.
    pub(super) fn backdrop(&self, settings: &Settings) -> String {
        let mut markup = String::new();
        let mut top = 0;
        for plate in &self.plates {
            let mut parts = String::from_iter(plate.shapes.iter().map(|it| rectangle(it, "")));
            for cap in &plate.keys {
                let Area { x, y, width, height } = cap.shape.area;
                let words = match cap.symbol {
                    Some(symbol) => symbol.into(),
                    None => legend(settings.key_codes(self.model, cap.index).0),
                };
                let x = x + width / 2;
                let y = y + height / 2 + LEGEND.1 / 3;
                _ = write!(parts, r#"<text x="{x}" y="{y}">{}</text>"#, escaped(&words));
            }
            if !parts.is_empty() {
                _ = write!(
                    markup,
                    r#"<g transform="{} translate({} {top})" fill="{}" font-size="{}" font-family="monospace" text-anchor="middle">{parts}</g>"#,
                    self.scale(),
                    (WIDTH - plate.width) / 2,
                    LEGEND.0,
                    LEGEND.1,
                );
            }
            top += plate.height + GAP;
        }
        markup
    }

    /// The glass in its place, and the LEDs.
    pub(super) fn around_glass(&self, glass: &str, leds: [Led; 3]) -> String {
        let x = self.pixels(self.glass.x);
        let y = self.pixels(self.glass.y);
        let lights = self.plates[0].leds.iter().zip(leds).map(|(&area, led)| {
            let light = Shape { area, radius: area.width / 2, fill: led_colour(led) };
            rectangle(&light, &format!(r#" transform="{}""#, self.scale()))
        });
        format!(r#"<g transform="translate({x} {y})">{glass}</g>{}"#, String::from_iter(lights))
    }

    fn pixels(&self, units: u16) -> usize {
        let glass = usize::from(self.glass.width);
        (usize::from(units) * self.layout.width + glass / 2) / glass
    }

    fn scale(&self) -> String {
        let thousandths = self.pixels(1000);
        format!("scale({}.{:03})", thousandths / 1000, thousandths % 1000)
    }
}

fn rectangle(shape: &Shape, more: &str) -> String {
    let Shape { area: Area { x, y, width, height }, radius, fill } = shape;
    format!(
        r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" fill="{fill}"{more}/>"#
    )
}
