//! A display that lives in real time, on a canvas.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    time::Duration,
};

use gloo_timers::callback::Timeout;
use perigee_emulator::{Display, Steps};
use perigee_protocol::Glass;
use perigee_render::{Picture, Playback, Show};
use web_sys::{Element, HtmlCanvasElement};

use crate::{
    canvas::Canvas,
    clock::{self, Frames},
};

/// Half a blink of the block cursor, as on an HD44780.
const BLINK_MILLIS: u64 = 410;
/// Rewriting the caption costs a layout, so it keeps to a reader's pace.
const CAPTION_INTERVAL: Duration = Duration::from_millis(250);

/// Keeps a display's time, plays scripts into it, and draws it. While nothing changes, it has no
/// timer and asks for no frame. Clones share one stage, and the last to go frees everything.
#[derive(Clone)]
pub struct Stage(Rc<RefCell<State>>);

struct State {
    show: Show,
    view: Option<View>,
    ticked_at: Duration,
    /// The timer, and when it fires.
    timer: Option<(Duration, Timeout)>,
    on_change: Option<Rc<dyn Fn()>>,
}

struct View {
    canvas: Canvas,
    frames: Frames,
    caption: Element,
    captioned: Vec<u8>,
    caption_due: Duration,
}

impl Stage {
    pub fn new(display: Display) -> Self {
        Self(Rc::new(RefCell::new(State {
            show: Show::new(display),
            view: None,
            ticked_at: clock::now(),
            timer: None,
            on_change: None,
        })))
    }

    /// Draws on `canvas` from now on, and keeps the same text in `caption` for screen readers.
    /// CSS must give the canvas a width and `contain: size`.
    pub fn attach(&self, canvas: HtmlCanvasElement, caption: Element) {
        let (for_resize, for_frame) = (Rc::downgrade(&self.0), Rc::downgrade(&self.0));
        let canvas =
            Canvas::new(canvas, move |size| redraw(&for_resize, |view| view.canvas.resize(size)));
        let frames = Frames::new(move || redraw(&for_frame, |view| view.frames.arrived()));
        self.change(|state| {
            state.view = canvas.map(|canvas| View {
                canvas,
                frames,
                caption,
                captioned: Vec::new(),
                caption_due: Duration::ZERO,
            });
        });
    }

    pub fn detach(&self) {
        self.change(|state| state.view = None);
    }

    /// Calls `listener` whenever the display may have changed.
    pub fn on_change(&self, listener: impl Fn() + 'static) {
        self.0.borrow_mut().on_change = Some(Rc::new(listener));
    }

    pub fn read<T>(&self, look: impl FnOnce(&Display) -> T) -> T {
        look(&self.0.borrow().show.display)
    }

    pub fn update(&self, act: impl FnOnce(&mut Display)) {
        self.change(|state| act(&mut state.show.display));
    }

    /// Replaces the display, and stops any script.
    pub fn show(&self, display: Display) {
        self.change(|state| state.show.replace(display));
    }

    /// Starts `steps` on the display as it is, or, if not `running`, skips to their end.
    pub fn play(&self, steps: Steps, playback: Playback) {
        self.change(|state| state.show.play(steps, playback));
    }

    /// See [`Show::skip_to_end`].
    pub fn skip_to_end(&self, screen: Option<usize>) {
        self.change(|state| state.show.skip_to_end(screen));
    }

    /// See [`Show::screen`].
    pub fn screen(&self) -> Option<usize> {
        self.0.borrow().show.screen()
    }

    /// Whether there is a script that takes time to play.
    pub fn has_waits(&self) -> bool {
        self.0.borrow().show.has_waits()
    }

    pub fn playback(&self) -> Playback {
        self.0.borrow().show.playback()
    }

    /// Pauses or resumes. A script that has ended starts again.
    pub fn set_playback(&self, playback: Playback) {
        self.change(|state| state.show.set_playback(playback));
    }

    /// A glass that the model is not sold in stands for its standard one.
    pub fn set_glass(&self, glass: Glass) {
        if self.0.borrow().show.glass != Some(glass) {
            self.change(|state| state.show.glass = Some(glass));
        }
    }

    pub fn picture(&self) -> Picture {
        self.0.borrow().show.picture(true)
    }

    /// What the display has sent since the last call.
    pub fn take_replies(&self) -> Vec<u8> {
        self.0.borrow_mut().show.take_news(|replies, _| replies.to_vec())
    }

    fn change(&self, act: impl FnOnce(&mut State)) {
        let mut state = self.0.borrow_mut();
        state.catch_up();
        act(&mut state);
        let model = state.show.display.model();
        if let Some(view) = &mut state.view {
            view.canvas.shape_for(model);
            view.frames.request();
        }
        state.write_caption();
        self.schedule(&mut state);
        // The listener may call back in.
        let listener = state.on_change.clone();
        drop(state);
        if let Some(listener) = listener {
            listener();
        }
    }

    fn schedule(&self, state: &mut State) {
        let due = state.next_event().map(|delay| state.ticked_at + delay);
        if due != state.timer.as_ref().map(|(due, _)| *due) {
            let stage = Rc::downgrade(&self.0);
            let tick = move || {
                if let Some(state) = stage.upgrade() {
                    Self(state).change(|state| state.timer = None);
                }
            };
            state.timer = due.map(|due| (due, clock::after(due - state.ticked_at, tick)));
        }
    }
}

impl PartialEq for Stage {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

fn redraw(stage: &Weak<RefCell<State>>, first: impl FnOnce(&mut View)) {
    let Some(stage) = stage.upgrade() else { return };
    let mut state = stage.borrow_mut();
    let is_first_half = (millis(state.ticked_at) / BLINK_MILLIS).is_multiple_of(2);
    let picture = state.show.picture(is_first_half || !state.blinks());
    if let Some(view) = &mut state.view {
        first(view);
        view.canvas.draw(&picture);
    }
}

fn millis(time: Duration) -> u64 {
    time.as_secs() * 1000 + u64::from(time.subsec_millis())
}

impl State {
    fn blinks(&self) -> bool {
        self.show.display.settings().block
            && self.view.is_some()
            && !clock::prefers_reduced_motion()
    }

    fn next_event(&self) -> Option<Duration> {
        let stale_caption =
            self.view.as_ref().filter(|view| view.captioned != self.show.display.cells());
        let events = [
            self.show.next_event(),
            self.blinks().then(|| {
                Duration::from_millis(BLINK_MILLIS - millis(self.ticked_at) % BLINK_MILLIS)
            }),
            stale_caption.map(|view| view.caption_due.saturating_sub(self.ticked_at)),
        ];
        events.into_iter().flatten().min()
    }

    fn catch_up(&mut self) {
        let now = clock::now();
        self.show.advance(now.saturating_sub(std::mem::replace(&mut self.ticked_at, now)));
    }

    fn write_caption(&mut self) {
        if let Some(view) = &mut self.view
            && view.caption_due <= self.ticked_at
            && view.captioned != self.show.display.cells()
        {
            view.caption.set_text_content(Some(&self.show.display.text().join("\n")));
            (view.captioned, view.caption_due) =
                (self.show.display.cells().to_vec(), self.ticked_at + CAPTION_INTERVAL);
        }
    }
}
