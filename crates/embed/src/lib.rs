//! What `<perigee-display>` asks of WebAssembly. The element itself is `js/display.js`, and its
//! clock and canvas are `js/stage.js`. Only numbers, bytes and text cross over, which keeps the
//! bindings small.

pub mod extras;
pub mod reading;
mod values;

use std::time::Duration;

use perigee_emulator::{Display, Player, Steps};
use perigee_protocol::{Boot, Key, Model};
use perigee_render::{Layout, Painter, Playback, Presenter, Show, output_json, state_json};
use perigee_script::Script;
use wasm_bindgen::prelude::*;

/// One display and its image.
#[wasm_bindgen]
pub struct Simulator {
    presenter: Presenter,
    painter: Painter,
    /// The script that was last played, and the line of each step.
    steps: Steps,
    lines: Vec<usize>,
}

/// The bits of [`Simulator::status`].
#[wasm_bindgen]
pub enum Status {
    HasNews = 0x40,
    HasWaits = 0x80,
    IsPlaying = 0x100,
}

#[wasm_bindgen]
impl Simulator {
    #[wasm_bindgen(constructor)]
    #[expect(clippy::new_without_default, reason = "only JavaScript makes one")]
    pub fn new() -> Self {
        Self {
            presenter: Presenter::new(Show::new(Display::new(Model::DEFAULT)), Duration::ZERO),
            steps: Vec::new().into(),
            lines: Vec::new(),
            painter: Painter::new(Layout::new(Model::DEFAULT, 0)),
        }
    }

    /// Starts again with a new display. The element has checked the name.
    pub fn reset(&mut self, model: &str) {
        self.presenter.show.replace(Display::new(Model::named(model).unwrap_or(Model::DEFAULT)));
    }

    pub fn set_colour(&mut self, code: &str) {
        self.presenter.show.glass = self.presenter.show.display.model().glass(code);
    }

    pub fn set_visible(&mut self, visible: bool) {
        self.presenter.show.visible = visible;
    }

    /// Brings the image up to date, for a canvas of that many device pixels. Returns the address of
    /// its RGBA bytes, or 0 if none changed. An image of a new size always has a new address.
    pub fn paint(&mut self, width: usize, height: usize) -> usize {
        let layout = Layout::new(self.presenter.show.display.model(), width).stretched_to(height);
        if layout != *self.painter.layout() {
            self.painter = Painter::new(layout);
        }
        match self.painter.paint(&self.presenter.picture()) {
            Some(_) => self.painter.rgba().as_ptr().expose_provenance(),
            None => 0,
        }
    }

    pub fn image_width(&self) -> usize {
        self.painter.layout().width
    }

    pub fn image_height(&self) -> usize {
        self.painter.layout().height
    }

    /// `millis` is the page's clock, and `is_calm` whether the reader prefers reduced motion.
    pub fn catch_up(&mut self, millis: f64, is_calm: bool) {
        self.presenter.is_calm = is_calm;
        self.presenter.catch_up(Duration::from_micros((millis * 1000.0) as u64));
    }

    /// Milliseconds until [`catch_up`](Self::catch_up) is due; infinite if it never is.
    pub fn next_wake(&self) -> f64 {
        self.presenter.next_wake().map_or(f64::INFINITY, |delay| {
            delay.as_secs() as f64 * 1e3 + f64::from(delay.subsec_micros()) / 1e3
        })
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.presenter.show.display.write(bytes);
    }

    /// Returns a script's first error, or nothing, as do `run` and `play`.
    pub fn check(&mut self, script: &str) -> String {
        self.with_script(script, &|_, _| {})
    }

    /// Runs a script at once, in simulated time.
    pub fn run(&mut self, script: &str) -> String {
        self.with_script(script, &|own, script| {
            Player::new(script.steps.into()).finish(&mut own.presenter.show.display)
        })
    }

    /// Starts a script in real time or, if not `running`, shows its end.
    pub fn play(&mut self, script: &str, running: bool, looping: bool) -> String {
        self.with_script(script, &|own, script| {
            own.steps = script.steps.into();
            own.lines = script.lines;
            own.presenter.show.play(own.steps.clone(), Playback { running, looping });
        })
    }

    pub fn set_playback(&mut self, running: bool, looping: bool) {
        self.presenter.show.set_playback(Playback { running, looping });
    }

    /// A key comes up only once it has been held long enough to count.
    pub fn key(&mut self, row: u8, column: u8, is_down: bool) {
        let display = &mut self.presenter.show.display;
        let key = Key { row, column };
        if is_down {
            display.press(key);
        } else {
            display.advance(display.debounce_left(key));
            display.release(key);
        }
    }

    pub fn power_cycle(&mut self, manual_override: bool) {
        let boot = if manual_override { Boot::Override } else { Boot::Normal };
        self.presenter.show.display.power_cycle(boot);
    }

    /// The JSON state.
    pub fn state(&self) -> String {
        state_json(&self.presenter.show.display)
    }

    /// The screen's text if it is time to renew that, and otherwise nothing.
    pub fn take_caption(&mut self) -> String {
        self.presenter.take_caption().unwrap_or_default()
    }

    /// All that is asked after every change, in one call. Below the bits of [`Status`] are the 1U
    /// panel's LEDs from the top, two bits each: the place of its colour in `Led`.
    pub fn status(&self) -> u16 {
        let show = &self.presenter.show;
        let leds = show.display.settings().leds(false);
        let bit = |status: Status, is_set: bool| status as u16 * u16::from(is_set);
        leds.iter().rev().fold(0, |bits, &led| bits << 2 | led as u16)
            | bit(Status::HasNews, show.has_news())
            | bit(Status::HasWaits, show.has_waits())
            | bit(Status::IsPlaying, show.playback().running)
    }

    /// New replies and warnings as JSON.
    pub fn news(&mut self) -> String {
        self.presenter.show.take_news(output_json)
    }

    fn with_script(&mut self, script: &str, act: &dyn Fn(&mut Self, Script)) -> String {
        match Script::parse(script, self.presenter.show.display.model()) {
            Ok(script) => {
                act(self, script);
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
