//! A display that lives in real time, on a canvas.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    time::Duration,
};

use gloo_timers::callback::Timeout;
use perigee_emulator::{Display, Steps, Values};
use perigee_protocol::Glass;
use perigee_render::{Picture, Playback, Presenter, Show};
use web_sys::{Element, HtmlCanvasElement};

use crate::{
    canvas::Canvas,
    clock::{self, Frames},
};

/// Keeps a display's time, plays scripts into it, and draws it. While nothing changes, it has no
/// timer and asks for no frame. Clones share one stage, and the last to go frees everything.
#[derive(Clone)]
pub struct Stage(Rc<RefCell<State>>);

struct State {
    presenter: Presenter,
    view: Option<View>,
    /// The timer, and when it fires.
    timer: Option<(Duration, Timeout)>,
    on_change: Option<Rc<dyn Fn()>>,
    is_hidden: bool,
}

struct View {
    canvas: Canvas,
    frames: Frames,
    caption: Element,
}

impl Stage {
    pub fn new(display: Display) -> Self {
        let presenter = Presenter::new(Show::new(display), clock::now());
        Self(Rc::new(RefCell::new(State {
            presenter,
            view: None,
            timer: None,
            on_change: None,
            is_hidden: false,
        })))
    }

    /// Draws on `canvas` from now on, and keeps the same text in `caption` for screen readers.
    /// CSS must give the canvas a width and `contain: size`. `on_resize` is called once it has a new size.
    pub fn attach(
        &self,
        canvas: HtmlCanvasElement,
        caption: Element,
        on_resize: impl Fn() + 'static,
    ) {
        let for_resize = Rc::downgrade(&self.0);
        let for_frame = Rc::downgrade(&self.0);
        let canvas = Canvas::new(canvas, move |size| {
            redraw(&for_resize, |view| view.canvas.resize(size));
            on_resize();
        });
        let frames = Frames::new(move || redraw(&for_frame, |view| view.frames.arrived()));
        self.change(|state| {
            state.view = canvas.map(|canvas| View { canvas, frames, caption });
            state.presenter.forget_caption();
        });
    }

    /// Stops drawing where `caption` is. Another place may have taken over already, and then stays.
    pub fn detach(&self, caption: &Element) {
        self.change(|state| _ = state.view.take_if(|view| view.caption == *caption));
    }

    /// Calls `listener` whenever the display may have changed.
    pub fn on_change(&self, listener: impl Fn() + 'static) {
        self.0.borrow_mut().on_change = Some(Rc::new(listener));
    }

    pub fn read<T>(&self, look: impl FnOnce(&Display) -> T) -> T {
        look(&self.0.borrow().presenter.show.display)
    }

    pub fn update(&self, act: impl FnOnce(&mut Display)) {
        self.change(|state| act(&mut state.presenter.show.display));
    }

    /// Replaces the display, and stops any script.
    pub fn show(&self, display: Display) {
        self.change(|state| state.presenter.show.replace(display));
    }

    /// Starts `steps` on the display as it is, or, if not `running`, skips to their end.
    pub fn play(&self, steps: Steps, playback: Playback) {
        self.change(|state| state.presenter.show.play(steps, playback));
    }

    /// See [`Show::set_values`]. Those that come from the clock go on following it.
    pub fn set_values(&self, mut values: Values) {
        clock::fill(&mut values);
        self.change(|state| state.presenter.show.set_values(values));
    }

    /// Says whether the page is hidden. The clock's values wake nothing while it is.
    pub fn set_hidden(&self, is_hidden: bool) {
        self.change(|state| state.is_hidden = is_hidden);
    }

    /// See [`Show::skip_to_end`].
    pub fn skip_to_end(&self, screen: Option<usize>) {
        self.change(|state| state.presenter.show.skip_to_end(screen));
    }

    /// See [`Show::screen`].
    pub fn screen(&self) -> Option<usize> {
        self.0.borrow().presenter.show.screen()
    }

    /// Whether there is a script that takes time to play.
    pub fn has_waits(&self) -> bool {
        self.0.borrow().presenter.show.has_waits()
    }

    pub fn playback(&self) -> Playback {
        self.0.borrow().presenter.show.playback()
    }

    /// Pauses or resumes. A script that has ended starts again.
    pub fn set_playback(&self, playback: Playback) {
        self.change(|state| state.presenter.show.set_playback(playback));
    }

    /// A glass that the model is not sold in stands for its standard one.
    pub fn set_glass(&self, glass: Glass) {
        if self.0.borrow().presenter.show.glass != Some(glass) {
            self.change(|state| state.presenter.show.glass = Some(glass));
        }
    }

    pub fn picture(&self) -> Picture {
        self.0.borrow().presenter.show.picture(true)
    }

    /// What the display has sent since the last call.
    pub fn take_replies(&self) -> Vec<u8> {
        self.0.borrow_mut().presenter.show.take_news(|replies, _| replies.to_vec())
    }

    fn change(&self, act: impl FnOnce(&mut State)) {
        let mut state = self.0.borrow_mut();
        let now = clock::now();
        state.presenter.catch_up(now);
        act(&mut state);
        let State { presenter, view, .. } = &mut *state;
        if let Some(mut values) = presenter.show.values().filter(|it| it.needs_clock()).cloned() {
            clock::fill(&mut values);
            presenter.show.set_values(values);
        }
        presenter.is_calm = view.is_none() || clock::prefers_reduced_motion();
        let caption = presenter.take_caption();
        if let Some(view) = view {
            view.canvas.shape_for(presenter.show.display.model());
            view.frames.request();
            if let Some(text) = caption {
                view.caption.set_text_content(Some(&text));
            }
        }
        self.schedule(&mut state, now);
        // The listener may call back in.
        let listener = state.on_change.clone();
        drop(state);
        if let Some(listener) = listener {
            listener();
        }
    }

    fn schedule(&self, state: &mut State, now: Duration) {
        let is_seen = state.view.is_some() && !state.is_hidden;
        let tells_time = is_seen && state.presenter.show.values().is_some_and(Values::needs_clock);
        let delays = [state.presenter.next_wake(), tells_time.then(clock::until_next_second)];
        let due = delays.into_iter().flatten().min().map(|delay| now + delay);
        if due != state.timer.as_ref().map(|(due, _)| *due) {
            let stage = Rc::downgrade(&self.0);
            let tick = move || {
                if let Some(state) = stage.upgrade() {
                    Self(state).change(|state| state.timer = None);
                }
            };
            state.timer = due.map(|due| (due, clock::after(due - now, tick)));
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
    let picture = state.presenter.picture();
    if let Some(view) = &mut state.view {
        first(view);
        view.canvas.draw(&picture);
    }
}
