use perigee_protocol::Model;
use perigee_script::{Script, link::Link};

pub(super) struct Example {
    pub(super) title: &'static str,
    /// From the richest to the plainest.
    forms: &'static [&'static str],
    pub(super) loops: bool,
}

impl Example {
    /// The richest form that `model` can show.
    pub(super) fn script_on(&self, model: &'static Model) -> &'static str {
        let fits = |script: &&str| Script::parse(script, model).is_ok();
        self.forms.iter().copied().find(fits).unwrap_or(self.forms[0])
    }
}

macro_rules! examples {
    ($([$($file:literal),+] $title:literal $loops:ident,)*) => {
        pub(super) const EXAMPLES: &[Example] = &[$(Example {
            title: $title,
            forms: &[$(include_str!(concat!("../../examples/", $file, ".perigee"))),+],
            loops: $loops,
        }),*];
    };
}

const ONCE: bool = false;
const LOOPS: bool = true;

examples! {
    ["welcome", "welcome-two-rows", "welcome-plain"] "Welcome" ONCE,
    ["clock"] "Clock with large digits" LOOPS,
    ["level-meter"] "Level meter" LOOPS,
    ["spectrum"] "Spectrum" ONCE,
    ["menu"] "Menu" ONCE,
    ["product-manual"] "Front panel for a product's manual" ONCE,
    ["animation"] "Animation" LOOPS,
    ["marquee"] "Marquee" LOOPS,
    ["startup-logo"] "Startup logo" ONCE,
    ["thermometer"] "Thermometer with medium digits" ONCE,
    ["leds"] "Panel LEDs" LOOPS,
    ["keys"] "Polling the keypad" ONCE,
    ["one-wire"] "1-Wire thermometer" ONCE,
    ["i2c"] "Talking over I2C" ONCE,
    ["mistakes"] "Common mistakes" ONCE,
}

/// What a first visit opens on.
pub(crate) fn welcome() -> Link {
    Link::new(Model::DEFAULT, welcome_on(Model::DEFAULT).into())
}

pub(super) fn welcome_on(model: &'static Model) -> &'static str {
    EXAMPLES[0].script_on(model)
}

/// Whether nothing would be lost by replacing `script`.
pub(super) fn is_disposable(script: &str) -> bool {
    script.trim().is_empty() || EXAMPLES.iter().any(|example| example.forms.contains(&script))
}
