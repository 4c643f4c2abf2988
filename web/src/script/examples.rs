use perigee_protocol::Model;
use perigee_script::{Script, declared_model, link::Link};

pub(super) struct Example {
    pub(super) title: &'static str,
    /// From the richest to the plainest.
    forms: &'static [&'static str],
    pub(super) loops: bool,
}

impl Example {
    /// The richest form that `model` can show.
    pub(super) fn script_on(&self, model: &'static Model) -> String {
        let fits = |script: &String| Script::parse(script, model).is_ok();
        self.scripts().find(fits).unwrap_or(self.forms[0].into())
    }

    /// Each form as it is, and then without its keys, unless it names a model that has them.
    fn scripts(&self) -> impl Iterator<Item = String> {
        self.forms.iter().flat_map(|&form| {
            let needs_no_key = |line: &&str| !line.trim_start().starts_with("on key");
            let without_keys = form.split_inclusive('\n').filter(needs_no_key).collect();
            [Some(form.into()), declared_model(form).is_none().then_some(without_keys)]
                .into_iter()
                .flatten()
        })
    }

    /// The one that `script` is a form of, unless it is for one model only.
    pub(super) fn fitted_as(script: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|it| it.forms.len() > 1 && it.scripts().any(|form| form == script))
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
    ["clock", "clock-two-rows", "clock-narrow"] "Clock with large digits" ONCE,
    ["dashboard", "dashboard-20x2", "dashboard-16x2", "dashboard-narrow"] "Server dashboard" ONCE,
    ["tank", "tank-20x2", "tank-16x2", "tank-narrow"] "Tank with a gauge" ONCE,
    ["level-meter"] "Level meter" ONCE,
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
    Link::new(Model::DEFAULT, EXAMPLES[0].forms[0].into())
}

/// Whether nothing would be lost by replacing `script`.
pub(super) fn is_disposable(script: &str) -> bool {
    script.trim().is_empty()
        || EXAMPLES.iter().any(|example| example.scripts().any(|it| it == script))
}
