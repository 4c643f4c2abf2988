//! The module as the app's page shows it until the app has started.

use std::fs;

use anyhow::Result;
use perigee_emulator::{Display, Player};
use perigee_protocol::Model;
use perigee_render::{
    face::Trim,
    svg::{self, Style},
};
use perigee_script::Script;

/// What a first visit opens on.
pub(crate) fn welcome() -> Result<String> {
    after(&fs::read_to_string("web/examples/welcome.perigee")?)
}

/// For a visitor who brings a script, and who would take the welcome for its loss.
pub(crate) fn blank() -> Result<String> {
    after("clear")
}

fn after(script: &str) -> Result<String> {
    let model = Model::DEFAULT;
    let steps = Script::parse(script, model)?.steps;
    let mut display = Display::new(model);
    Player::new(steps.into()).finish(&mut display);
    let style = Style { glass: model.glasses[0], trim: Trim { bezel: true, keypad: false } };
    Ok(svg::fitted(&svg::still(&display, style)))
}
