//! The custom elements: their scripts, their WebAssembly, and the npm package of both.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use anyhow::Result;
use perigee_emulator::Led;
use perigee_protocol::{Feature, Model, PartNumber};
use perigee_render::face::{Area, LEGEND, Plate, Trim, WIDTH, led_colour};
use serde_json::{Value, json};

use crate::{files, modules::Modules, setup::Node, shell::CommandExt};

pub(crate) fn build(folder: &Path, modules: &Modules) -> Result<()> {
    files::copy_all(Path::new("crates/embed/js"), folder)?;
    fs::write(folder.join("models.js"), models_module())?;
    fs::write(folder.join("plates.js"), plates_module())?;
    fs::write(folder.join("perigee.css"), placeholder_styles())?;
    modules.bundle("perigee-embed", "simulator", folder)?;
    modules.bundle("perigee-embed-flash", "flasher", folder)
}

/// Packs a built embed into `target/npm/`.
pub(crate) fn pack(embed: &Path, node: &Node) -> Result<()> {
    let (packages, package) = (files::target().join("npm"), files::target().join("npm/package"));
    files::empty(&packages)?;
    files::copy_all(embed, &package)?;
    files::copy_all(Path::new("crates/embed/npm"), &package)?;
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(licence, package.join(licence))?;
    }
    node.npm("pack --pack-destination ..").current_dir(package).run()
}

/// What an element must know to take its final size before the WebAssembly has loaded.
fn models_module() -> String {
    let shapes = Model::all().iter().map(|model| {
        let keys = match Plate::keypad(model) {
            _ if model.has(Feature::Panel) => json!("panel"),
            keypad => json!(keypad.map(|it| [it.width, it.height])),
        };
        let height = Plate::module(model).height;
        (
            model.name.to_owned(),
            json!([model.columns, bare_height(model), height, keys, u8::from(model.inferred)]),
        )
    });
    let colours = Model::all().iter().flat_map(|model| model.glasses).map(|glass| glass.code());
    let constants = [
        ("DEFAULT_MODEL", json!(Model::DEFAULT.name)),
        ("MODELS", serde_json::Value::Object(shapes.collect())),
        ("COLOURS", json!(BTreeSet::from_iter(colours))),
        ("UNSEEN_OPTIONS", json!(PartNumber::UNSEEN_OPTIONS)),
    ];
    module(constants)
}

/// The faces. Many models share one.
fn plates_module() -> String {
    let area = |Area { x, y, width, height }| json!([x, y, width, height]);
    let described = |plate: Plate| {
        let keys = plate.keys.iter().map(|it| {
            json!([
                area(it.shape.area),
                it.shape.radius,
                it.key.row,
                it.key.column,
                it.index,
                it.name,
                it.symbol
            ])
        });
        json!({
            "width": plate.width,
            "height": plate.height,
            "shapes": Vec::from_iter(plate.shapes.iter().map(|it| json!([area(it.area), it.radius, it.fill]))),
            "glass": plate.glass.map(area),
            "keys": Vec::from_iter(keys),
            "leds": Vec::from_iter(plate.leds.into_iter().map(area)),
        })
    };
    let mut plates = Vec::new();
    let mut place_of = |plate: Value| {
        plates.iter().position(|it| *it == plate).unwrap_or_else(|| {
            plates.push(plate);
            plates.len() - 1
        })
    };
    let faces = Model::all().iter().map(|model| {
        let all = Plate::all(model, Trim { bezel: true, keypad: true });
        (model.name.to_owned(), all.into_iter().map(described).map(&mut place_of).collect())
    });
    let leds =
        [Led::Dark, Led::Green, Led::Red, Led::Yellow].map(|led| (led.name(), led_colour(led)));
    module([
        ("FACES", Value::Object(faces.collect())),
        ("PLATES", plates.into()),
        ("LEDS", json!(leds)),
        ("LEGEND", json!(LEGEND)),
    ])
}

fn module<const N: usize>(constants: [(&str, Value); N]) -> String {
    constants.map(|(name, value)| format!("export const {name} = {value};\n")).concat()
}

fn bare_height(model: &Model) -> u16 {
    Plate::all(model, Trim::default())[0].height
}

/// What the elements look like before their script has loaded, or without it. A plain display
/// holds its place.
fn placeholder_styles() -> String {
    let mut by_height = BTreeMap::<u16, Vec<String>>::new();
    for model in Model::all() {
        by_height
            .entry(bare_height(model))
            .or_default()
            .push(format!("[model=\"{}\" i]", model.name));
    }
    let rules = by_height.into_iter().map(|(height, models)| {
        format!(
            "perigee-display:where({}):not(:defined) {{ aspect-ratio: {WIDTH}/{height} }}\n",
            models.join(",")
        )
    });
    format!(
        "perigee-display:not(:defined) {{ display: block; overflow: auto; white-space: pre-line; font-family: monospace; aspect-ratio: {WIDTH}/{} }}
{}perigee-display:not(:defined):has(img, svg) {{ aspect-ratio: auto; font-size: 0 }}
perigee-display:not(:defined) :is(img, svg) {{ width: 100%; height: auto }}
perigee-flash:not(:defined) > [slot] {{ display: none }}
",
        bare_height(Model::DEFAULT),
        String::from_iter(rules),
    )
}
