//! The custom elements: their scripts, their WebAssembly, and the npm package of both.

use std::{collections::BTreeMap, fs, path::Path};

use anyhow::Result;
use perigee_emulator::Led;
use perigee_protocol::{Feature, Model};
use perigee_render::face::{Area, KeyCap, LEGEND, Plate, Trim, WIDTH, led_colour};
use serde_json::{Value, json};

use crate::{files, modules::Modules, policy, setup::Node, shell::CommandExt};

pub(crate) fn build(folder: &Path, modules: &Modules) -> Result<()> {
    files::copy_all(Path::new("crates/embed/js"), folder)?;
    let frame = folder.join("frame.html");
    fs::write(&frame, policy::allow_inline_script(&fs::read_to_string(&frame)?)?)?;
    fs::write(folder.join("models.js"), models_module())?;
    fs::write(folder.join("plates.js"), plates_module())?;
    fs::write(folder.join("perigee.css"), placeholder_styles())?;
    modules.bundle("perigee-embed", "simulator", folder)?;
    modules.bundle("perigee-embed-flash", "flasher", folder)
}

/// The worker that runs compiled sketches. Its chip is an npm package, so without Node there is
/// only a worker that says so.
pub(crate) fn add_firmware_worker(
    folder: &Path,
    modules: &Modules,
    node: Option<&Node>,
) -> Result<()> {
    if node.is_none() {
        fs::copy("crates/board/without-node.js", folder.join("firmware.js"))?;
        return Ok(());
    }
    files::copy_all(Path::new("crates/board/js"), folder)?;
    fs::copy("node_modules/avr8js/LICENSE", folder.join("avr8js-LICENSE.txt"))?;
    modules.bundle("perigee-board", "bench", folder)
}

/// Packs a built embed into `target/npm/`.
pub(crate) fn pack(embed: &Path, node: &Node) -> Result<()> {
    let packages = files::target().join("npm");
    let package = packages.join("package");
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
    module([
        ("DEFAULT_MODEL", json!(Model::DEFAULT.name)),
        ("MODELS", Value::Object(shapes.collect())),
    ])
}

/// The faces. Many models share one.
fn plates_module() -> String {
    let mut plates = Vec::new();
    let mut faces = serde_json::Map::new();
    for model in Model::all() {
        let mut places = Vec::new();
        for plate in Plate::all(model, Trim { bezel: true, keypad: true }) {
            if !plates.contains(&plate) {
                plates.push(plate.clone());
            }
            places.push(plates.iter().position(|known| *known == plate));
        }
        faces.insert(model.name.into(), json!(places));
    }
    let leds =
        [Led::Dark, Led::Green, Led::Red, Led::Yellow].map(|led| (led.name(), led_colour(led)));
    module([
        ("FACES", faces.into()),
        ("PLATES", plates.iter().map(plate_json).collect()),
        ("LEDS", json!(leds)),
        ("LEGEND", json!(LEGEND)),
    ])
}

/// In the form that `plates.d.ts` gives.
fn plate_json(plate: &Plate) -> Value {
    let area = |Area { x, y, width, height }| json!([x, y, width, height]);
    let shapes = plate.shapes.iter().map(|it| json!([area(it.area), it.radius, it.fill]));
    let keys = plate.keys.iter().map(|cap| {
        let KeyCap { shape, key, index, name, symbol, .. } = cap;
        json!([area(shape.area), shape.radius, key.row, key.column, index, name, symbol])
    });
    json!({
        "width": plate.width,
        "height": plate.height,
        "shapes": Vec::from_iter(shapes),
        "glass": plate.glass.map(area),
        "keys": Vec::from_iter(keys),
        "leds": Vec::from_iter(plate.leds.iter().copied().map(area)),
    })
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
