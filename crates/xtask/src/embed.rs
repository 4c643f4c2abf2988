//! The custom elements: their scripts, their WebAssembly, and the npm package of both.

use std::{collections::BTreeSet, fs, path::Path};

use anyhow::Result;
use perigee_protocol::{Feature, Model, PartNumber};
use perigee_render::Layout;
use serde_json::json;

use crate::{
    files,
    setup::{Node, Wasm},
    shell::CommandExt,
};

pub(crate) fn build(folder: &Path, wasm: &Wasm, node: Option<&Node>) -> Result<()> {
    files::copy_all(Path::new("crates/embed/js"), folder)?;
    fs::write(folder.join("models.js"), models_module())?;
    fs::write(folder.join("perigee.css"), placeholder_styles())?;
    wasm.bundle("perigee-embed", "simulator", folder, node)?;
    wasm.bundle("perigee-embed-flash", "flasher", folder, node)
}

/// Packs a built embed into `target/npm/`.
pub(crate) fn pack(embed: &Path, node: &Node) -> Result<()> {
    let (packages, package) = (files::target().join("npm"), files::target().join("npm/package"));
    files::empty(&packages)?;
    files::copy_all(embed, &package)?;
    files::copy_all(Path::new("crates/embed/npm"), &package)?;
    fs::copy("docs/embedding.md", package.join("README.md"))?;
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(licence, package.join(licence))?;
    }
    node.npm("pack --pack-destination ..").current_dir(package).run()
}

/// What an element must know to take its final size before the WebAssembly has loaded.
fn models_module() -> String {
    let shapes = Model::all().iter().map(|model| {
        let (width, height) = Layout::proportions(model);
        let keys = if model.has(Feature::Panel) {
            json!("panel")
        } else {
            json!([model.keypad.rows, model.keypad.columns])
        };
        (model.name.to_owned(), json!([model.columns, width, height, keys, model.inferred]))
    });
    let colours = Model::all().iter().flat_map(|model| model.glasses).map(|glass| glass.code());
    let constants = [
        ("DEFAULT_MODEL", json!(Model::DEFAULT.name)),
        ("MODELS", serde_json::Value::Object(shapes.collect())),
        ("COLOURS", json!(BTreeSet::from_iter(colours))),
        ("UNSEEN_OPTIONS", json!(PartNumber::UNSEEN_OPTIONS)),
    ];
    constants.map(|(name, value)| format!("export const {name} = {value};\n")).concat()
}

/// Holds a plain display's place before the script itself has loaded.
fn placeholder_styles() -> String {
    let rule = |selector: String, model| {
        let (width, height) = Layout::proportions(model);
        format!("perigee-display{selector}:not(:defined) {{ aspect-ratio: {width}/{height} }}\n")
    };
    let general = "perigee-display:not(:defined) { display: block; overflow: auto; white-space: pre-line; font-family: monospace }\n";
    let each =
        Model::all().iter().map(|model| rule(format!("[model=\"{}\" i]", model.name), model));
    [general.into(), rule(String::new(), Model::DEFAULT)].into_iter().chain(each).collect()
}
