//! A display that lives in real time, on a canvas.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    time::Duration,
};

use gloo_timers::callback::Timeout;
use perigee_emulator::{Display, Player, Steps, Warning};
use perigee_protocol::Glass;
use perigee_render::Picture;
use web_sys::{Element, HtmlCanvasElement};

use crate::{
    canvas::Canvas,
    clock::{self, Frames},
};

/// Half a blink of the block cursor, as on an HD44780.
const BLINK_MILLIS: u64 = 410;
/// Rewriting the caption costs a layout, so it keeps to a reader's pace.
const CAPTION_INTERVAL: Duration = Duration::from_millis(250);
/// A script that is this far behind, as in a hidden tab, goes on from where it was.
const MAX_CATCH_UP: Duration = Duration::from_secs(1);
/// The display's logs are emptied at these lengths, well before they would drop anything.
const KEPT_REPLIES: usize = 1 << 16;
const KEPT_WARNINGS: usize = 500;

/// Keeps a display's time, plays scripts into it, and draws it. While nothing changes, it has no
/// timer and asks for no frame. Clones share one stage, and the last to go frees everything.
#[derive(Clone)]
pub struct Stage(Rc<RefCell<State>>);

/// How a script is played.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Playback {
    pub running: bool,
    pub looping: bool,
}

/// What a display has put out since it was last asked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct News {
    pub replies: Vec<u8>,
    pub warnings: Vec<Warning>,
}

struct State {
    display: Display,
    glass: Option<Glass>,
    /// The script, and the display that each pass of it starts from.
    script: Option<(Player, Box<Display>)>,
    playback: Playback,
    visible: bool,
    view: Option<View>,
    ticked_at: Duration,
    /// The timer, and when it fires.
    timer: Option<(Duration, Timeout)>,
    /// How many replies and warnings have been news already.
    told: (usize, usize),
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
            display,
            glass: None,
            script: None,
            playback: Playback::default(),
            visible: true,
            view: None,
            ticked_at: clock::now(),
            timer: None,
            told: (0, 0),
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
        let mut state = self.0.borrow_mut();
        // Out of sight there was no timer to keep the display's time.
        if !state.visible {
            state.catch_up();
        }
        look(&state.display)
    }

    pub fn update(&self, act: impl FnOnce(&mut Display)) {
        self.change(|state| act(&mut state.display));
    }

    /// Replaces the display, and stops any script.
    pub fn show(&self, display: Display) {
        self.change(|state| {
            (state.display, state.script, state.told, state.playback.running) =
                (display, None, (0, 0), false)
        });
    }

    /// Starts `steps` on the display as it is, or, if not `running`, skips to their end.
    pub fn play(&self, steps: Steps, playback: Playback) {
        self.change(|state| {
            let (mut player, start) = (Player::new(steps), Box::new(state.display.clone()));
            player.advance(
                &mut state.display,
                if playback.running { Duration::ZERO } else { Duration::MAX },
            );
            state.playback =
                Playback { running: playback.running && player.has_waits(), ..playback };
            state.script = Some((player, start));
        });
    }

    /// Whether there is a script that takes time to play.
    pub fn has_waits(&self) -> bool {
        self.0.borrow().script.as_ref().is_some_and(|(player, _)| player.has_waits())
    }

    pub fn playback(&self) -> Playback {
        self.0.borrow().playback
    }

    /// Pauses or resumes. A script that has ended starts again.
    pub fn set_playback(&self, playback: Playback) {
        let has_waits = self.has_waits();
        self.change(|state| {
            state.playback = Playback { running: playback.running && has_waits, ..playback };
            if state.playback.running && state.next_step().is_none() {
                state.rewind();
            }
        });
    }

    /// A glass that the model is not sold in stands for its standard one.
    pub fn set_glass(&self, glass: Glass) {
        if self.0.borrow().glass != Some(glass) {
            self.change(|state| state.glass = Some(glass));
        }
    }

    /// Out of sight, nothing is drawn and a script stands still.
    pub fn set_visible(&self, visible: bool) {
        self.change(|state| state.visible = visible);
    }

    pub fn picture(&self) -> Picture {
        self.0.borrow().picture(true)
    }

    pub fn take_news(&self) -> News {
        let State { display, told, .. } = &mut *self.0.borrow_mut();
        let news = News {
            replies: display.replies().items().get(told.0..).unwrap_or_default().to_vec(),
            warnings: display.warnings().items().get(told.1..).unwrap_or_default().to_vec(),
        };
        // The lengths are those before this news, so that one long run still shows whole in the state.
        if told.0 > KEPT_REPLIES {
            display.take_replies();
        }
        if told.1 > KEPT_WARNINGS {
            display.take_warnings();
        }
        *told = (display.replies().items().len(), display.warnings().items().len());
        news
    }

    fn change(&self, act: impl FnOnce(&mut State)) {
        let mut state = self.0.borrow_mut();
        state.catch_up();
        act(&mut state);
        let (model, visible) = (state.display.model(), state.visible);
        if let Some(view) = &mut state.view {
            view.canvas.shape_for(model);
            if visible {
                view.frames.request();
            }
        }
        state.write_caption();
        self.schedule(&mut state);
        // The listener may call back in.
        let listener = state.on_change.clone();
        drop(state);
        listener.inspect(|listener| listener());
    }

    fn schedule(&self, state: &mut State) {
        let due = state.next_event().map(|delay| state.ticked_at + delay);
        if due != state.timer.as_ref().map(|(due, _)| *due) {
            let stage = Rc::downgrade(&self.0);
            let tick = move || {
                _ = stage.upgrade().map(|state| Self(state).change(|state| state.timer = None))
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
    let picture = state
        .picture(!state.blinks() || (millis(state.ticked_at) / BLINK_MILLIS).is_multiple_of(2));
    if let Some(view) = &mut state.view {
        first(view);
        view.canvas.draw(&picture);
    }
}

fn millis(time: Duration) -> u64 {
    time.as_secs() * 1000 + u64::from(time.subsec_millis())
}

impl State {
    fn picture(&self, blink: bool) -> Picture {
        let glasses = self.display.model().glasses;
        Picture::of(
            &self.display,
            self.glass.filter(|it| glasses.contains(it)).unwrap_or(glasses[0]),
            blink,
        )
    }

    fn blinks(&self) -> bool {
        self.display.settings().block
            && self.visible
            && self.view.is_some()
            && !clock::prefers_reduced_motion()
    }

    fn next_step(&self) -> Option<Duration> {
        self.script.as_ref()?.0.next_event()
    }

    fn next_event(&self) -> Option<Duration> {
        let stale_caption =
            self.view.as_ref().filter(|view| view.captioned != self.display.cells());
        let events = [
            self.display.next_event().filter(|_| self.visible || self.display.is_key_held()),
            self.next_step().filter(|_| self.playback.running && self.visible),
            self.blinks().then(|| {
                Duration::from_millis(BLINK_MILLIS - millis(self.ticked_at) % BLINK_MILLIS)
            }),
            stale_caption.map(|view| view.caption_due.saturating_sub(self.ticked_at)),
        ];
        events.into_iter().flatten().min()
    }

    fn catch_up(&mut self) {
        let now = clock::now();
        let mut time = now.saturating_sub(std::mem::replace(&mut self.ticked_at, now));
        if let Some((player, _)) =
            self.script.as_mut().filter(|_| self.playback.running && self.visible)
        {
            let playing = time.min(player.next_event().unwrap_or_default() + MAX_CATCH_UP);
            time = player.advance(&mut self.display, playing);
            if player.next_event().is_none() {
                self.playback.running = self.playback.looping;
                if self.playback.looping {
                    return self.rewind();
                }
            }
        }
        self.display.advance(time);
    }

    fn rewind(&mut self) {
        if let Some((player, start)) = &mut self.script {
            (self.display, self.told) = (Display::clone(start), (0, 0));
            player.rewind();
            player.advance(&mut self.display, Duration::ZERO);
        }
    }

    fn write_caption(&mut self) {
        if let Some(view) = &mut self.view
            && view.caption_due <= self.ticked_at
            && view.captioned != self.display.cells()
        {
            view.caption.set_text_content(Some(&self.display.text().join("\n")));
            (view.captioned, view.caption_due) =
                (self.display.cells().to_vec(), self.ticked_at + CAPTION_INTERVAL);
        }
    }
}
