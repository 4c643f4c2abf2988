//! What `<perigee-display>` asks of WebAssembly. The element itself is `js/display.js`, and its
//! clock and canvas are `js/stage.js`. Only numbers, bytes and text cross over, which keeps the
//! bindings small.

use std::time::Duration;

use perigee_emulator::{Display, Steps};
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

/// The bits of [`Simulator::status`].
#[wasm_bindgen]
pub enum Status {
    HasNews = 0x40,
    HasWaits = 0x80,
    IsPlaying = 0x100,
    HasBlockCursor = 0x200,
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

    /// Brings the image up to date, for a canvas of that many device pixels. Returns the address of
    /// its RGBA bytes, or 0 if none changed. An image of a new size always has a new address.
    pub fn paint(&mut self, width: usize, height: usize, blink: bool) -> usize {
        let layout = Layout::new(self.show.display.model(), width).stretched_to(height);
        if layout != *self.painter.layout() {
            self.painter = Painter::new(layout);
        }
        let changed = self.painter.paint(&self.show.picture(blink));
        changed.map_or(0, |_| self.painter.rgba().as_ptr().expose_provenance())
    }

    pub fn image_width(&self) -> usize {
        self.painter.layout().width
    }

    pub fn image_height(&self) -> usize {
        self.painter.layout().height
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

    /// Returns a script's first error, or nothing, as do `run` and `play`.
    pub fn check(&mut self, script: &str) -> String {
        self.with_steps(script, &|_, _| {})
    }

    /// Runs a script at once, in simulated time.
    pub fn run(&mut self, script: &str) -> String {
        self.with_steps(script, &|show, steps| steps.iter().for_each(|it| show.display.apply(it)))
    }

    /// Starts a script in real time or, if not `running`, shows its end.
    pub fn play(&mut self, script: &str, running: bool, looping: bool) -> String {
        self.with_steps(script, &|show, steps| show.play(steps, Playback { running, looping }))
    }

    pub fn set_playback(&mut self, running: bool, looping: bool) {
        self.show.set_playback(Playback { running, looping });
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

    /// The screen, a line to a row. `join` would weigh more than this loop.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for row in &self.show.display.text() {
            text.push_str(if text.is_empty() { "" } else { "\n" });
            text.push_str(row);
        }
        text
    }

    /// All that is asked after every change, in one call. Below the bits of [`Status`] are the 1U
    /// panel's LEDs from the top, two bits each: the place of its colour in `Led`.
    pub fn status(&self) -> u16 {
        let (show, settings) = (&self.show, self.show.display.settings());
        let bit = |status: Status, is_set: bool| status as u16 * u16::from(is_set);
        settings.leds(false).iter().rev().fold(0, |bits, &led| bits << 2 | led as u16)
            | bit(Status::HasNews, show.has_news())
            | bit(Status::HasWaits, show.has_waits())
            | bit(Status::IsPlaying, show.playback().running)
            | bit(Status::HasBlockCursor, settings.block)
    }

    /// New replies and warnings as JSON.
    pub fn news(&mut self) -> String {
        self.show.take_news(output_json)
    }

    fn with_steps(&mut self, script: &str, act: &dyn Fn(&mut Show, Steps)) -> String {
        match Script::parse(script, self.show.display.model()) {
            Ok(script) => {
                act(&mut self.show, script.steps.into());
                String::new()
            }
            Err(error) => error.to_string(),
        }
    }
}

/// A third of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();
