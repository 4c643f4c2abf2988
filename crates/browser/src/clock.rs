//! Time, timers and animation frames.

use std::time::Duration;

pub use gloo_timers::callback::Timeout;
use gloo_timers::future::TimeoutFuture;
use js_sys::Date;
use perigee_emulator::{Clock, Values};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn performance_now() -> f64;
    #[wasm_bindgen(js_name = requestAnimationFrame)]
    fn request_animation_frame(callback: &Closure<dyn FnMut()>) -> i32;
    #[wasm_bindgen(js_name = cancelAnimationFrame)]
    fn cancel_animation_frame(id: i32);
}

/// The time since the page began to load.
pub fn now() -> Duration {
    Duration::from_micros((performance_now() * 1000.0) as u64)
}

/// Sets those of `values` that come from the local time or date.
pub(crate) fn fill(values: &mut Values) {
    if !values.needs_clock() {
        return;
    }
    let date = Date::new_0();
    let clock = Clock {
        year: date.get_full_year() as u16,
        month: date.get_month() as u8 + 1,
        day: date.get_date() as u8,
        weekday: date.get_day() as u8,
        hour: date.get_hours() as u8,
        minute: date.get_minutes() as u8,
        second: date.get_seconds() as u8,
    };
    values.fill(|source| clock.read(source));
}

pub(crate) fn until_next_second() -> Duration {
    Duration::from_millis(1000 - Date::now() as u64 % 1000)
}

/// Waits at least that long.
pub fn sleep(time: Duration) -> TimeoutFuture {
    TimeoutFuture::new(millis(time))
}

/// Calls `then` after at least that long, unless the result is dropped first.
pub fn after(time: Duration, then: impl FnOnce() + 'static) -> Timeout {
    Timeout::new(millis(time), then)
}

/// Whether the person has asked their system for less animation.
pub fn prefers_reduced_motion() -> bool {
    let query = web_sys::window()
        .and_then(|window| window.match_media("(prefers-reduced-motion: reduce)").ok()?);
    query.is_some_and(|query| query.matches())
}

/// A delay that overflows 31 bits would fire at once.
fn millis(time: Duration) -> u32 {
    let seconds = time.as_secs().min(1_000_000) as u32;
    seconds * 1000 + time.subsec_micros().div_ceil(1000)
}

/// Runs a callback before the next paint, once however often it is requested.
pub(crate) struct Frames {
    callback: Closure<dyn FnMut()>,
    requested: Option<i32>,
}

impl Frames {
    /// The callback must call [`arrived`](Self::arrived).
    pub(crate) fn new(callback: impl FnMut() + 'static) -> Self {
        Self { callback: Closure::new(callback), requested: None }
    }

    pub(crate) fn request(&mut self) {
        self.requested.get_or_insert_with(|| request_animation_frame(&self.callback));
    }

    pub(crate) fn arrived(&mut self) {
        self.requested = None;
    }
}

impl Drop for Frames {
    fn drop(&mut self) {
        if let Some(id) = self.requested {
            cancel_animation_frame(id);
        }
    }
}
