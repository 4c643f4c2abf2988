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
    /// The canvas's width and height, in device pixels.
    size: (usize, usize),
    /// `None` whenever the size or the model has changed.
    painter: Option<Painter>,
}

#[wasm_bindgen]
impl Simulator {
    #[wasm_bindgen(constructor)]
    #[expect(clippy::new_without_default, reason = "only JavaScript makes one")]
    pub fn new() -> Self {
        Self { show: Show::new(Display::new(Model::DEFAULT)), size: (0, 0), painter: None }
    }

    /// Starts again with a new display. The element has checked the name.
    pub fn reset(&mut self, model: &str) {
        self.show.replace(Display::new(Model::named(model).unwrap_or(Model::DEFAULT)));
        self.painter = None;
    }

    pub fn set_colour(&mut self, code: &str) {
        self.show.glass = self.show.display.model().glass(code);
    }

    pub fn set_visible(&mut self, visible: bool) {
        self.show.visible = visible;
    }

    pub fn resize(&mut self, width: usize, height: usize) {
        self.size = (width, height);
        self.painter = None;
    }

    /// Brings the image up to date. If any rows changed, returns its width and height, the first
    /// of those rows, and the address and length of their RGBA bytes.
    pub fn paint(&mut self, blink: bool) -> Box<[usize]> {
        let (width @ 1.., height) = self.size else { return Box::default() };
        let painter = self.painter.get_or_insert_with(|| {
            Painter::new(Layout::new(self.show.display.model(), width).stretched_to(height))
        });
        let Some(rows) = painter.paint(&self.show.picture(blink)) else { return Box::default() };
        let Layout { width, height, .. } = *painter.layout();
        let pixels = &painter.rgba()[rows.start * width * 4..rows.end * width * 4];
        Box::new([width, height, rows.start, pixels.as_ptr().expose_provenance(), pixels.len()])
    }

    pub fn advance(&mut self, millis: f64) {
        self.show.advance(Duration::from_micros((millis * 1000.0) as u64));
    }

    /// Milliseconds until [`advance`](Self::advance) is due; infinite if it never is.
    pub fn next_event(&self) -> f64 {
        self.show.next_event().map_or(f64::INFINITY, |delay| delay.as_secs_f64() * 1000.0)
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.show.display.write(bytes);
    }

    /// The first error in a script; empty if it has none.
    pub fn check(&mut self, script: &str) -> String {
        self.with_steps(script, &|_, _| {})
    }

    /// Runs a script at once, in simulated time. Returns what [`check`](Self::check) does.
    pub fn run(&mut self, script: &str) -> String {
        self.with_steps(script, &|show, steps| steps.iter().for_each(|it| show.display.apply(it)))
    }

    /// Starts a script in real time or, if not `running`, shows its end. Returns what
    /// [`check`](Self::check) does.
    pub fn play(&mut self, script: &str, running: bool, looping: bool) -> String {
        self.with_steps(script, &|show, steps| show.play(steps, Playback { running, looping }))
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

    pub fn press(&mut self, row: u8, column: u8) {
        self.show.display.press(Key { row, column });
    }

    /// Lets a key go, once it has been held long enough to count.
    pub fn release(&mut self, row: u8, column: u8) {
        let (display, key) = (&mut self.show.display, Key { row, column });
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

    /// New replies and warnings as JSON.
    pub fn news(&mut self) -> String {
        self.show.take_news(output_json)
    }

    fn with_steps(&mut self, script: &str, act: &dyn Fn(&mut Show, Steps)) -> String {
        match Script::parse(script, self.show.display.model()) {
            Ok(script) => act(&mut self.show, script.steps.into()),
            Err(error) => return error.to_string(),
        }
        String::new()
    }
}

/// A third of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();
