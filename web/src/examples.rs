use perigee_protocol::Model;
use perigee_script::{declared_model, link::Link};

pub(crate) struct Example {
    pub(crate) title: &'static str,
    pub(crate) script: &'static str,
}

macro_rules! examples {
    ($($file:literal $title:literal,)*) => {
        pub(crate) const EXAMPLES: &[Example] =
            &[$(Example { title: $title, script: include_str!(concat!("../examples/", $file, ".perigee")) }),*];
    };
}

examples! {
    "welcome" "Welcome",
    "welcome-two-rows" "Welcome, on two rows",
    "clock" "Clock with large digits",
    "level-meter" "Level meter",
    "spectrum" "Spectrum",
    "menu" "Menu",
    "animation" "Animation",
    "marquee" "Marquee",
    "startup-logo" "Startup logo",
    "thermometer" "Thermometer with medium digits",
    "leds" "Panel LEDs",
    "keys" "Polling the keypad",
    "one-wire" "1-Wire thermometer",
    "i2c" "Talking over I2C",
    "mistakes" "Common mistakes",
}

impl Example {
    /// The example on the model that it names, or else on `present`.
    pub(crate) fn link(&self, present: &'static Model) -> Link {
        Link::new(declared_model(self.script).unwrap_or(present), self.script.into())
    }
}

/// The first example, in the form that fits `model`.
pub(crate) fn welcome(model: &Model) -> &'static str {
    EXAMPLES[usize::from(model.rows < 4)].script
}

/// Whether nothing would be lost by replacing `script`.
pub(crate) fn is_disposable(script: &str) -> bool {
    script.trim().is_empty() || EXAMPLES.iter().any(|example| example.script == script)
}
