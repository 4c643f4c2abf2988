use perigee_protocol::Model;

pub(crate) struct Example {
    pub(crate) title: &'static str,
    pub(crate) script: &'static str,
    pub(crate) loops: bool,
}

macro_rules! examples {
    ($($file:literal $title:literal $loops:ident,)*) => {
        pub(crate) const EXAMPLES: &[Example] = &[$(Example {
            title: $title,
            script: include_str!(concat!("../examples/", $file, ".perigee")),
            loops: $loops,
        }),*];
    };
}

const ONCE: bool = false;
const LOOPS: bool = true;

examples! {
    "welcome" "Welcome" ONCE,
    "welcome-two-rows" "Welcome, on two rows" ONCE,
    "clock" "Clock with large digits" LOOPS,
    "level-meter" "Level meter" LOOPS,
    "spectrum" "Spectrum" ONCE,
    "menu" "Menu" LOOPS,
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

/// The first example, in the form that fits `model`.
pub(crate) fn welcome(model: &Model) -> &'static str {
    EXAMPLES[usize::from(model.rows < 4)].script
}

/// Whether nothing would be lost by replacing `script`.
pub(crate) fn is_disposable(script: &str) -> bool {
    script.trim().is_empty() || EXAMPLES.iter().any(|example| example.script == script)
}
