//! The options on a block's fence.

use perigee_protocol::{Model, PartNumber};
use perigee_render::{face::Trim, svg::Style};
use perigee_script::declared_model;

/// The element's attributes that take no value.
pub(crate) const SWITCHES: [&str; 7] =
    ["bezel", "keypad", "autoplay", "loop", "editable", "listing", "controls"];

/// What holds for a block that does not say otherwise.
#[derive(Clone, Debug, Default)]
pub struct Defaults {
    /// Options as they would follow `perigee` on the fence. A block's own are added to them.
    pub options: String,
}

/// What a block's options come to.
pub(crate) struct Appearance {
    pub(crate) model: &'static Model,
    pub(crate) style: Style,
    pub(crate) switches: Vec<&'static str>,
}

impl Appearance {
    /// The fence overrules the script's `model` line, and that overrules the defaults.
    pub(crate) fn of(script: &str, fence: &str, defaults: &Defaults) -> Result<Self, String> {
        let declared = declared_model(script).map(|model| format!("model={}", model.name));
        let all = [&defaults.options, declared.as_deref().unwrap_or_default(), fence].join(" ");
        let mut part = None;
        let mut colour = None;
        let mut switches = Vec::new();
        for word in all.split([' ', ',', '\t']).filter(|it| !it.is_empty()) {
            match word.split_once('=') {
                Some(("model", name)) => part = Some(part_number(name.trim_matches('"'))?),
                Some(("colour" | "color", code)) => colour = Some(code.trim_matches('"')),
                _ => switches.push(switch(word)?),
            }
        }
        let model = part.map_or(Model::DEFAULT, |part| part.model);
        let glass = match colour {
            Some(code) => model
                .glass(code)
                .ok_or_else(|| format!("the {model} does not come in the colour {code}"))?,
            None => part.and_then(|part| part.glass).unwrap_or(model.glasses[0]),
        };
        let trim =
            Trim { bezel: switches.contains(&"bezel"), keypad: switches.contains(&"keypad") };
        Ok(Self { model, style: Style { glass, trim }, switches })
    }
}

fn part_number(name: &str) -> Result<PartNumber, String> {
    PartNumber::parse(name)
        .ok_or_else(|| format!("`{name}` is no model; `perigee models` lists them"))
}

fn switch(word: &str) -> Result<&'static str, String> {
    SWITCHES.into_iter().find(|&it| it == word).ok_or_else(|| {
        format!("unknown option `{word}`; use model=NAME, colour=CODE, {}", SWITCHES.join(", "))
    })
}
