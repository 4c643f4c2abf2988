//! What `<perigee-display>` asks of WebAssembly. The element itself is `js/display.js`, and its
//! clock and canvas are `js/stage.js`. Only numbers, bytes and text cross over, which keeps the
//! bindings small.

use std::time::Duration;

use perigee_emulator::Display;
use perigee_protocol::{Boot, Key, Model};
use perigee_render::{Layout, Painter, Playback, Show, output_json, state_json};
use perigee_script::Script;
use wasm_bindgen::prelude::*;

/// One display and its image.
#[wasm_bindgen]
pub struct Simulator {
    show: Show,
    painter: Painter,
}

#[wasm_bindgen]
pub enum Painted {
    Nothing,
    InPlace,
    /// The image has another size and address.
    Anew,
}

/// What to do with a script.
#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Use {
    /// Only look for errors.
    Check,
    /// Run it at once, in simulated time.
    Run,
    /// Start it in real time or, if not `running`, show its end.
    Play,
}

#[wasm_bindgen]
impl Simulator {
    #[wasm_bindgen(constructor)]
    #[expect(clippy::new_without_default, reason = "only JavaScript makes one")]
    pub fn new() -> Self {
        Self {
            show: Show::new(Display::new(Model::DEFAULT)),
            painter: Painter::new(Layout::new(Model::DEFAULT, 0)),
        }
    }

    /// Starts again with a new display. The element has checked the name.
    pub fn reset(&mut self, model: &str) {
        self.show.replace(Display::new(Model::named(model).unwrap_or(Model::DEFAULT)));
    }

    pub fn set_colour(&mut self, code: &str) {
        self.show.glass = self.show.display.model().glass(code);
    }

    pub fn set_visible(&mut self, visible: bool) {
        self.show.visible = visible;
    }

    /// Brings the image up to date, for a canvas of that many device pixels.
    pub fn paint(&mut self, width: usize, height: usize, blink: bool) -> Painted {
        let layout = Layout::new(self.show.display.model(), width).stretched_to(height);
        let is_new = layout != *self.painter.layout();
        if is_new {
            self.painter = Painter::new(layout);
        }
        match self.painter.paint(&self.show.picture(blink)) {
            _ if is_new => Painted::Anew,
            Some(_) => Painted::InPlace,
            None => Painted::Nothing,
        }
    }

    /// The image's width and height, and the address of its RGBA bytes.
    pub fn image(&self) -> Box<[usize]> {
        let Layout { width, height, .. } = *self.painter.layout();
        Box::new([width, height, self.painter.rgba().as_ptr().expose_provenance()])
    }

    pub fn advance(&mut self, millis: f64) {
        self.show.advance(Duration::from_micros((millis * 1000.0) as u64));
    }

    /// Milliseconds until [`advance`](Self::advance) is due; infinite if it never is.
    pub fn next_event(&self) -> f64 {
        self.show.next_event().map_or(f64::INFINITY, |delay| {
            delay.as_secs() as f64 * 1e3 + f64::from(delay.subsec_micros()) / 1e3
        })
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.show.display.write(bytes);
    }

    /// Returns the script's first error, or nothing.
    pub fn script(&mut self, text: &str, purpose: Use, running: bool, looping: bool) -> String {
        let steps = match Script::parse(text, self.show.display.model()) {
            Ok(script) => script.steps,
            Err(error) => return error.to_string(),
        };
        match purpose {
            Use::Check => {}
            Use::Run => steps.iter().for_each(|step| self.show.display.apply(step)),
            Use::Play => self.show.play(steps.into(), Playback { running, looping }),
        }
        String::new()
    }

    pub fn set_playback(&mut self, running: bool, looping: bool) {
        self.show.set_playback(Playback { running, looping });
    }

    pub fn is_playing(&self) -> bool {
        self.show.playback().running
    }

    pub fn has_waits(&self) -> bool {
        self.show.has_waits()
    }

    pub fn has_block_cursor(&self) -> bool {
        self.show.display.settings().block
    }

    /// A key comes up only once it has been held long enough to count.
    pub fn key(&mut self, row: u8, column: u8, is_down: bool) {
        let (display, key) = (&mut self.show.display, Key { row, column });
        if is_down {
            return display.press(key);
        }
        display.advance(display.debounce_left(key));
        display.release(key);
    }

    pub fn power_cycle(&mut self, manual_override: bool) {
        self.show.display.power_cycle(if manual_override { Boot::Override } else { Boot::Normal });
    }

    /// The JSON state.
    pub fn state(&self) -> String {
        state_json(&self.show.display)
    }

    /// The screen, a line to a row.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for row in &self.show.display.text() {
            text.push_str(if text.is_empty() { "" } else { "\n" });
            text.push_str(row);
        }
        text
    }

    /// The 1U panel's LEDs from the top, two bits each: the place of its colour in `Led`.
    pub fn leds(&self) -> u8 {
        let leds = self.show.display.settings().leds(false);
        leds.iter().rev().fold(0, |bits, &led| bits << 2 | led as u8)
    }

    pub fn has_news(&self) -> bool {
        self.show.has_news()
    }

    /// New replies and warnings as JSON.
    pub fn news(&mut self) -> String {
        self.show.take_news(output_json)
    }
}

/// A third of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();
