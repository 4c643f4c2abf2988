//! A display and its script in real time, apart from any clock or canvas.

use std::time::Duration;

use perigee_emulator::{Display, Player, Steps, Values, Warning};
use perigee_protocol::Glass;

use crate::Picture;

/// A script that is this far behind, as in a hidden tab, goes on from where it was.
const MAX_CATCH_UP: Duration = Duration::from_secs(1);
/// The display's logs are emptied at these lengths, well before they would drop anything.
const KEPT_REPLIES: usize = 1 << 16;
const KEPT_WARNINGS: usize = 500;

/// Plays a script into a display for someone to watch. Its host tells it how much time has
/// passed, and sleeps until [`next_event`](Self::next_event).
#[derive(Debug)]
pub struct Show {
    pub display: Display,
    /// A glass that the model is not sold in stands for its standard one.
    pub glass: Option<Glass>,
    /// Out of sight, a script stands still.
    pub visible: bool,
    /// The script, and the display that each pass of it starts from.
    script: Option<(Player, Display)>,
    playback: Playback,
    told: Counts,
}

/// How many replies and warnings a display has put out, or how many have been news already.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Counts {
    replies: usize,
    warnings: usize,
}

impl Counts {
    fn of(display: &Display) -> Self {
        Self {
            replies: display.replies().items().len(),
            warnings: display.warnings().items().len(),
        }
    }
}

/// How a script is played.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Playback {
    pub running: bool,
    pub looping: bool,
}

impl Show {
    pub fn new(display: Display) -> Self {
        let playback = Playback::default();
        Self {
            display,
            glass: None,
            visible: true,
            script: None,
            playback,
            told: Counts::default(),
        }
    }

    /// Replaces the display, and stops any script.
    pub fn replace(&mut self, display: Display) {
        self.display = display;
        self.script = None;
        self.told = Counts::default();
        self.playback.running = false;
    }

    /// Starts `steps` on the display as it is, or, if not `running`, skips to their end.
    pub fn play(&mut self, steps: Steps, playback: Playback) {
        let (player, _) = self.script.insert((Player::new(steps), self.display.clone()));
        if playback.running {
            player.advance(&mut self.display, Duration::ZERO);
        } else {
            player.finish(&mut self.display);
        }
        self.playback = Playback { running: playback.running && player.has_waits(), ..playback };
    }

    /// Those of the script, if there is one.
    pub fn values(&self) -> Option<&Values> {
        Some(self.script.as_ref()?.0.values())
    }

    /// Gives the script other values, which show at once, even while it is paused.
    pub fn set_values(&mut self, values: Values) {
        if let Some((player, _)) = &mut self.script {
            player.set_values(values, &mut self.display);
        }
    }

    /// The first step of the screen whose keys the script follows.
    pub fn screen(&self) -> Option<usize> {
        self.script.as_ref()?.0.screen()
    }

    /// Skips to the end of the script, and then shows the screen that this step begins, if any.
    pub fn skip_to_end(&mut self, screen: Option<usize>) {
        if let Some((player, _)) = &mut self.script {
            player.finish(&mut self.display);
            if let Some(step) = screen {
                player.show(step);
            }
            player.advance(&mut self.display, Duration::ZERO);
            self.playback.running = false;
        }
    }

    /// Pauses, and performs one step, whose index it returns. A script that has ended starts again.
    pub fn step(&mut self) -> Option<usize> {
        self.playback.running = false;
        let (player, start) = self.script.as_mut()?;
        if let Some(index) = player.step(&mut self.display) {
            return Some(index);
        }
        self.display = start.clone();
        self.told = Counts::default();
        player.rewind();
        player.step(&mut self.display)
    }

    /// Whether there is a script that takes time to play.
    pub fn has_waits(&self) -> bool {
        self.script.as_ref().is_some_and(|(player, _)| player.has_waits())
    }

    pub fn playback(&self) -> Playback {
        self.playback
    }

    /// Pauses or resumes. A script that has ended starts again.
    pub fn set_playback(&mut self, playback: Playback) {
        self.playback = Playback { running: playback.running && self.has_waits(), ..playback };
        if self.playback.running && self.next_step().is_none() {
            self.rewind();
        }
    }

    /// `blink` is the phase in which a block cursor shows.
    pub fn picture(&self, blink: bool) -> Picture {
        let glasses = self.display.model().glasses;
        let glass = self.glass.filter(|it| glasses.contains(it)).unwrap_or(glasses[0]);
        Picture::of(&self.display, glass, blink)
    }

    pub fn has_news(&self) -> bool {
        self.told != Counts::of(&self.display)
    }

    /// Gives `tell` the replies and warnings that the display has put out since the last call.
    pub fn take_news<T>(&mut self, tell: impl FnOnce(&[u8], &[Warning]) -> T) -> T {
        let Self { display, told, .. } = self;
        let news = tell(
            display.replies().items().get(told.replies..).unwrap_or_default(),
            display.warnings().items().get(told.warnings..).unwrap_or_default(),
        );
        // The lengths are those before this news, so that one long run still shows whole in the state.
        if told.replies > KEPT_REPLIES {
            display.take_replies();
        }
        if told.warnings > KEPT_WARNINGS {
            display.take_warnings();
        }
        *told = Counts::of(display);
        news
    }

    /// How long until something happens that cannot wait, if anything will.
    pub fn next_event(&self) -> Option<Duration> {
        if self.screen().is_some() && self.display.has_unanswered_key() {
            return Some(Duration::ZERO);
        }
        let own = self.display.next_event().filter(|_| self.visible || self.display.is_key_held());
        let step = if self.is_playing() { self.next_step() } else { None };
        sooner(own, step)
    }

    /// Lets time pass.
    pub fn advance(&mut self, mut time: Duration) {
        if self.is_playing()
            && let Some((player, _)) = &mut self.script
        {
            let playing = time.min(player.next_event().unwrap_or_default() + MAX_CATCH_UP);
            time = player.advance(&mut self.display, playing);
            if player.next_event().is_none() {
                // Starting again would take a menu away from whoever is using it.
                self.playback.running = self.playback.looping && player.screen().is_none();
                if self.playback.running {
                    return self.rewind();
                }
            }
        }
        self.display.advance(time);
        // A screen answers a key even while the script is paused, and then goes on.
        if let Some((player, _)) = &mut self.script
            && player.hear_keys(&mut self.display)
        {
            player.advance(&mut self.display, Duration::ZERO);
            self.playback.running = player.next_event().is_some();
        }
    }

    fn is_playing(&self) -> bool {
        self.playback.running && self.visible
    }

    fn next_step(&self) -> Option<Duration> {
        self.script.as_ref()?.0.next_event()
    }

    fn rewind(&mut self) {
        if let Some((player, start)) = &mut self.script {
            self.display = start.clone();
            self.told = Counts::default();
            player.rewind();
            player.advance(&mut self.display, Duration::ZERO);
        }
    }
}

/// The sooner of two times, either of which may never come.
pub(crate) fn sooner<T: Ord>(one: Option<T>, other: Option<T>) -> Option<T> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        (one, other) => one.or(other),
    }
}
