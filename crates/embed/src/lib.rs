//! What `<perigee-display>` asks of WebAssembly. The element itself is `js/display.js`.

use perigee_browser::{Playback, Stage};
use perigee_emulator::Display;
use perigee_protocol::{Boot, Key, Model};
use perigee_render::state_json;
use perigee_script::Script;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlCanvasElement};

/// One display on one canvas.
#[wasm_bindgen]
pub struct Simulator {
    stage: Stage,
}

#[wasm_bindgen]
impl Simulator {
    /// `on_change` is called whenever there may be news.
    #[wasm_bindgen(constructor)]
    pub fn new(on_change: js_sys::Function) -> Self {
        let stage = Stage::new(Display::new(Model::DEFAULT));
        stage.on_change(move || _ = on_change.call0(&JsValue::NULL));
        Self { stage }
    }

    pub fn attach(&self, canvas: HtmlCanvasElement, caption: Element) {
        self.stage.attach(canvas, caption);
    }

    /// Starts again with a new display. The element has checked the name.
    pub fn reset(&self, model: &str) {
        self.stage.show(Display::new(Model::named(model).unwrap_or(Model::DEFAULT)));
    }

    pub fn set_colour(&self, code: &str) {
        let model = self.model();
        self.stage.set_glass(model.glass(code).unwrap_or(model.glasses[0]));
    }

    pub fn set_visible(&self, visible: bool) {
        self.stage.set_visible(visible);
    }

    pub fn write(&self, bytes: &[u8]) {
        self.stage.update(|display| display.write(bytes));
    }

    /// The first error in a script, if it has one.
    pub fn check(&self, script: &str) -> Option<String> {
        self.parse(script).err()
    }

    /// Runs a script at once, in simulated time.
    pub fn run(&self, script: &str) -> Result<(), String> {
        let steps = self.parse(script)?.steps;
        self.stage.update(|display| steps.iter().for_each(|step| display.apply(step)));
        Ok(())
    }

    /// Starts a script in real time or, if not `running`, shows its end.
    pub fn play(&self, script: &str, running: bool, looping: bool) -> Result<(), String> {
        self.stage.play(self.parse(script)?.steps.into(), Playback { running, looping });
        Ok(())
    }

    pub fn set_playback(&self, running: bool, looping: bool) {
        self.stage.set_playback(Playback { running, looping });
    }

    pub fn is_playing(&self) -> bool {
        self.stage.playback().running
    }

    pub fn has_waits(&self) -> bool {
        self.stage.has_waits()
    }

    pub fn press(&self, row: u8, column: u8) {
        self.stage.update(|display| display.press(Key { row, column }));
    }

    /// Lets a key go, once it has been held long enough to count.
    pub fn release(&self, row: u8, column: u8) {
        let key = Key { row, column };
        self.stage.update(|display| {
            display.advance(display.debounce_left(key));
            display.release(key);
        });
    }

    pub fn power_cycle(&self, manual_override: bool) {
        self.stage.update(|display| {
            display.power_cycle(if manual_override { Boot::Override } else { Boot::Normal })
        });
    }

    /// The JSON state.
    pub fn state(&self) -> String {
        self.stage.read(state_json)
    }

    /// The 1U panel's LEDs from the top, two bits each: the place of its colour in `Led`.
    pub fn leds(&self) -> u8 {
        self.stage.read(|display| {
            display.settings().leds(false).iter().rev().fold(0, |bits, &led| bits << 2 | led as u8)
        })
    }

    /// New replies and warnings as JSON, if there are any.
    pub fn news(&self) -> Option<String> {
        let news = self.stage.take_news();
        (!news.replies.is_empty() || !news.warnings.is_empty())
            .then(|| perigee_render::output_json(&news.replies, &news.warnings))
    }

    fn model(&self) -> &'static Model {
        self.stage.read(Display::model)
    }

    fn parse(&self, script: &str) -> Result<Script, String> {
        Script::parse(script, self.model()).map_err(|error| error.to_string())
    }
}

/// A third of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();
