//! What the element is given, read by the same code as in the app and the command.

use perigee_protocol::{Model, PartNumber};
use wasm_bindgen::prelude::*;

/// The name of the model in a `model` attribute, or nothing if it is unknown.
#[wasm_bindgen]
pub fn model_in(attribute: &str) -> String {
    part_number(attribute).map_or("", |part| part.model.name).into()
}

/// The code of the colour in a `model` attribute, or nothing.
#[wasm_bindgen]
pub fn colour_in(attribute: &str) -> String {
    let glass = part_number(attribute).and_then(|part| part.glass);
    glass.map_or("", |glass| glass.code()).into()
}

/// A file's text, however it was saved.
#[wasm_bindgen]
pub fn text_in(file: &[u8]) -> String {
    let (text, _) = perigee_readers::decode_verbatim(file);
    text
}

/// As with the `colour` attribute, a colour that the model is not sold in gives its standard glass.
fn part_number(attribute: &str) -> Option<PartNumber> {
    if let Some(part) = PartNumber::parse(attribute) {
        return Some(part);
    }
    let is_colour = |code: &str| Model::all().iter().any(|model| model.glass(code).is_some());
    let colourless = Vec::from_iter(attribute.split('-').filter(|part| !is_colour(part)));
    PartNumber::parse(&colourless.join("-"))
}
