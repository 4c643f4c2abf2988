//! What a module looks like around its glass. The app, the embed and pictures all draw this.

use perigee_emulator::Led;
use perigee_protocol::{Feature, Key, Model};

use crate::Layout;

/// The width of a module, in the units of all that is on it.
pub const WIDTH: u16 = 1000;
/// The colour and the size of a key's legend.
pub const LEGEND: (&str, u16) = ("#eef0f3", 26);

const KEY_PITCH: u16 = 70;
const KEY_SIZE: u16 = 62;
const CASE: &str = "#2b2e33";
const CASE_EDGE: &str = "#4a4e55";
const BLACK: &str = "#0b0c0e";

/// The 1U panel's keys, in the order of its matrix: name, legend, and column and row on the panel.
const PANEL: [(&str, &str, u16, u16); 8] = [
    ("Top left", "", 0, 0),
    ("Up", "▲", 1, 0),
    ("Right", "▶", 2, 1),
    ("Left", "◀", 0, 1),
    ("Centre", "●", 1, 1),
    ("", "", 2, 0),
    ("Bottom left", "", 0, 2),
    ("Down", "▼", 1, 2),
];

/// A rectangle, from the top left of its plate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub x: u16,
    pub y: u16,
    pub width: u16,
    pub height: u16,
}

/// A rectangle with round corners, or a circle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    pub area: Area,
    pub radius: u16,
    /// A CSS colour.
    pub fill: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KeyCap {
    pub key: Key,
    /// Its place in a keymap.
    pub index: usize,
    pub name: String,
    /// What is printed on it. A key of a plain matrix has nothing, and shows its code.
    pub symbol: Option<&'static str>,
    pub shape: Shape,
}

/// One piece of hardware, seen from the front.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plate {
    pub width: u16,
    pub height: u16,
    /// From the back to the front.
    pub shapes: Vec<Shape>,
    pub glass: Option<Area>,
    pub keys: Vec<KeyCap>,
    /// From the top.
    pub leds: Vec<Area>,
}

/// How much of a module is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Trim {
    pub bezel: bool,
    pub keypad: bool,
}

impl Plate {
    /// The plates that `trim` asks for, from the top. A panel's keys and bezel come only together.
    pub fn all(model: &Model, trim: Trim) -> Vec<Self> {
        let is_panel = model.has(Feature::Panel);
        let has_bezel = trim.bezel || trim.keypad && is_panel;
        let module = if has_bezel { Self::module(model) } else { Self::bare(model) };
        let mut plates = vec![module];
        if trim.keypad && !is_panel {
            plates.extend(Self::keypad(model));
        }
        plates
    }

    /// The glass in its bezel: on a board, or in a panel with its keys and LEDs.
    pub fn module(model: &Model) -> Self {
        if model.has(Feature::Panel) { Self::panel(model) } else { Self::board(model) }
    }

    /// The keys by themselves, if the model has any.
    pub fn keypad(model: &Model) -> Option<Self> {
        let span = |keys: u8| u16::from(keys) * KEY_PITCH + 24;
        let mut plate =
            Self::blank(span(model.keypad.columns), span(model.keypad.rows), CASE, CASE_EDGE);
        plate.add_keys(model, 16, 14);
        (!plate.keys.is_empty()).then_some(plate)
    }

    fn bare(model: &Model) -> Self {
        let glass = glass_area(model, 0, 0, WIDTH);
        Self { width: WIDTH, height: glass.height, glass: Some(glass), ..Self::default() }
    }

    fn board(model: &Model) -> Self {
        let glass = glass_area(model, 70, 48, 860);
        let mut plate = Self::blank(WIDTH, glass.height + 96, "#145536", "#2c7a55");
        plate.add_screws(24, [(13, "#d3b45a"), (8, "#0c2b1d")]);
        plate.add_glass(glass, [(23, "#3a3d42"), (21, "#17181b")]);
        plate
    }

    fn panel(model: &Model) -> Self {
        let glass = glass_area(model, 72, 38, 668);
        let mut plate = Self::blank(WIDTH, glass.height + 76, CASE, CASE_EDGE);
        let middle = plate.height / 2;
        plate.add_screws(17, [(7, "#15161a"), (4, "#8b9098")]);
        plate.add_glass(glass, [(10, CASE_EDGE), (9, BLACK)]);
        plate.add_keys(model, 770, middle - KEY_PITCH - KEY_SIZE / 2);
        plate.leds =
            [middle - 56, middle, middle + 56].map(|y| circle(34, y, 10, BLACK).area).into();
        plate.shapes.extend(plate.leds.iter().map(|led| Shape {
            area: led.grown(3),
            radius: 13,
            fill: BLACK,
        }));
        plate
    }

    fn blank(width: u16, height: u16, fill: &'static str, edge: &'static str) -> Self {
        let whole = Shape { area: Area { x: 0, y: 0, width, height }, radius: 14, fill: edge };
        let inner = Shape {
            area: Area { x: 2, y: 2, width: width - 4, height: height - 4 },
            radius: 12,
            fill,
        };
        Self { width, height, shapes: vec![whole, inner], ..Self::default() }
    }

    fn add_screws(&mut self, inset: u16, rings: [(u16, &'static str); 2]) {
        for x in [inset, self.width - inset] {
            for y in [inset, self.height - inset] {
                self.shapes.extend(rings.map(|(radius, fill)| circle(x, y, radius, fill)));
            }
        }
    }

    fn add_glass(&mut self, glass: Area, frames: [(u16, &'static str); 2]) {
        self.shapes.extend(frames.map(|(by, fill)| Shape {
            area: glass.grown(by),
            radius: 6,
            fill,
        }));
        self.glass = Some(glass);
    }

    fn add_keys(&mut self, model: &Model, left: u16, top: u16) {
        for (index, key) in model.keypad.keys().enumerate() {
            if !model.keypad.is_fitted(key) {
                continue;
            }
            let (symbol, column, row) = match PANEL.get(index) {
                Some(&(_, symbol, column, row)) if model.has(Feature::Panel) => {
                    (Some(symbol), column, row)
                }
                _ => (None, u16::from(key.column) - 1, u16::from(key.row) - 1),
            };
            let area = Area {
                x: left + column * KEY_PITCH,
                y: top + row * KEY_PITCH,
                width: KEY_SIZE,
                height: KEY_SIZE,
            };
            let shape = Shape {
                area,
                radius: if symbol == Some("") { KEY_SIZE / 2 } else { 13 },
                fill: "#4b5058",
            };
            let shadow = Shape { area: Area { y: area.y + 4, ..area }, fill: BLACK, ..shape };
            self.shapes.extend([shadow, shape]);
            self.keys.push(KeyCap { key, index, name: key_name(model, key), symbol, shape });
        }
    }
}

impl Area {
    const fn grown(self, by: u16) -> Self {
        Self {
            x: self.x - by,
            y: self.y - by,
            width: self.width + 2 * by,
            height: self.height + 2 * by,
        }
    }
}

/// What a person would call a key.
pub fn key_name(model: &Model, key: Key) -> String {
    let on_panel = model.keypad.index(key).and_then(|index| PANEL.get(index));
    match on_panel {
        Some((name, ..)) if model.has(Feature::Panel) => format!("{name} key"),
        _ => format!("Key at row {}, column {}", key.row, key.column),
    }
}

/// A key's code as a character, or in hex if it has none.
pub fn legend(code: u8) -> String {
    if code.is_ascii_graphic() { char::from(code).into() } else { format!("{code:02X}") }
}

/// A CSS colour.
pub const fn led_colour(led: Led) -> &'static str {
    match led {
        Led::Dark => "#17181b",
        Led::Green => "#35e05a",
        Led::Red => "#ff3b30",
        Led::Yellow => "#ffc21a",
    }
}

fn glass_area(model: &Model, x: u16, y: u16, width: u16) -> Area {
    let (across, down) = Layout::proportions(model);
    Area { x, y, width, height: ((usize::from(width) * down + across / 2) / across) as u16 }
}

const fn circle(x: u16, y: u16, radius: u16, fill: &'static str) -> Shape {
    Shape { area: Area { x, y, width: 0, height: 0 }.grown(radius), radius, fill }
}
