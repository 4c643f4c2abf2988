use perigee_protocol::Model;
use perigee_script::{Script, link::Link};

pub(super) struct Example {
    pub(super) title: &'static str,
    pub(super) script: &'static str,
    pub(super) loops: bool,
}

macro_rules! examples {
    ($($file:literal $title:literal $loops:ident,)*) => {
        pub(super) const EXAMPLES: &[Example] = &[$(Example {
            title: $title,
            script: include_str!(concat!("../../examples/", $file, ".perigee")),
            loops: $loops,
        }),*];
    };
}

const ONCE: bool = false;
const LOOPS: bool = true;

examples! {
    "welcome" "Welcome" ONCE,
    "welcome-two-rows" "Welcome, on two rows" ONCE,
    "welcome-plain" "Welcome, without bars" ONCE,
    "clock" "Clock with large digits" LOOPS,
    "level-meter" "Level meter" LOOPS,
    "spectrum" "Spectrum" ONCE,
    "menu" "Menu" ONCE,
    "product-manual" "Front panel for a product's manual" ONCE,
    "animation" "Animation" LOOPS,
    "marquee" "Marquee" LOOPS,
    "startup-logo" "Startup logo" ONCE,
    "thermometer" "Thermometer with medium digits" ONCE,
    "leds" "Panel LEDs" LOOPS,
    "keys" "Polling the keypad" ONCE,
    "one-wire" "1-Wire thermometer" ONCE,
    "i2c" "Talking over I2C" ONCE,
    "mistakes" "Common mistakes" ONCE,
}

/// What a first visit opens on.
pub(crate) fn welcome() -> Link {
    Link::new(Model::DEFAULT, welcome_on(Model::DEFAULT).into())
}

/// The richest form of the first example that `model` can show.
pub(super) fn welcome_on(model: &'static Model) -> &'static str {
    let [four_rows, two_rows, plain] = [0, 1, 2].map(|index| EXAMPLES[index].script);
    [four_rows, two_rows].into_iter().find(|it| Script::parse(it, model).is_ok()).unwrap_or(plain)
}

/// Whether nothing would be lost by replacing `script`.
pub(super) fn is_disposable(script: &str) -> bool {
    script.trim().is_empty() || EXAMPLES.iter().any(|example| example.script == script)
}
