//! A script as frames, and the timing that shows each in its turn.

use std::{fmt, time::Duration};

use perigee_emulator::{Display, Led, Player, Steps};
use perigee_protocol::Glass;

use crate::Picture;

const MAX_FRAMES: usize = 500;
const MAX_WAITS: usize = 5000;
/// A script that ends on a change holds it for this long before it starts again.
const LAST_FRAME: Duration = Duration::from_millis(1500);

/// A script changes too often to be an animated picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooManyFrames;

pub(super) struct Film {
    pub(super) frames: Vec<Frame>,
    pub(super) end: Display,
}

pub(super) struct Frame {
    pub(super) picture: Picture,
    pub(super) leds: [Led; 3],
    length: Duration,
}

impl Film {
    pub(super) fn still(display: &Display, glass: Glass) -> Self {
        Self { frames: vec![Frame::of(display, glass, LAST_FRAME)], end: display.clone() }
    }

    /// It ends with the script, or once its screens have come round.
    pub(super) fn of(
        mut display: Display,
        steps: Steps,
        glass: Glass,
    ) -> Result<Self, TooManyFrames> {
        let mut player = Player::new(steps);
        let mut frames = Vec::<Frame>::new();
        let mut seen = Vec::new();
        let mut end = display.clone();
        player.advance(&mut display, Duration::ZERO);
        while !seen.contains(&player.position()) {
            let wait = player.next_event();
            let frame = Frame::of(&display, glass, wait.unwrap_or(LAST_FRAME));
            match frames.last_mut() {
                Some(last) if last.picture == frame.picture && last.leds == frame.leds => {
                    last.length += wait.unwrap_or_default()
                }
                _ => frames.push(frame),
            }
            if frames.len() > MAX_FRAMES || seen.len() > MAX_WAITS {
                return Err(TooManyFrames);
            }
            seen.push(player.position());
            end.clone_from(&display);
            player.advance(&mut display, wait.unwrap_or_default());
        }
        Ok(Self { frames, end })
    }

    /// Opens the group of one frame, unless that is the only one. The timing is SMIL, which plays
    /// inside an `img`, and which no security policy forbids.
    pub(super) fn schedule(&self, index: usize) -> Option<String> {
        if self.frames.len() == 1 {
            return None;
        }
        let start_of = |count: usize| {
            self.frames[..count].iter().map(|it| it.length.as_micros()).sum::<u128>()
        };
        let whole = start_of(self.frames.len());
        let share = |count| format!(".{:06}", (start_of(count) * 1_000_000 / whole).min(999_999));
        let (opening, values, times) = if index + 1 == self.frames.len() {
            (r#"class="perigee-end""#, "hidden;visible", share(index))
        } else if index == 0 {
            (HIDDEN, "visible;hidden", share(1))
        } else {
            (HIDDEN, "hidden;visible;hidden", format!("{};{}", share(index), share(index + 1)))
        };
        Some(format!(
            r#"<g {opening}><animate attributeName="visibility" calcMode="discrete" values="{values}" keyTimes="0;{times}" dur="{}ms" repeatCount="indefinite"/>"#,
            whole.div_ceil(1000)
        ))
    }

    pub(super) fn style(&self) -> &'static str {
        match self.frames.len() {
            1 => "",
            _ => {
                "<style>@media print,(prefers-reduced-motion){.perigee-frame{display:none}.perigee-end{visibility:visible!important}}</style>"
            }
        }
    }
}

const HIDDEN: &str = r#"class="perigee-frame" visibility="hidden""#;

impl Frame {
    fn of(display: &Display, glass: Glass, length: Duration) -> Self {
        Self {
            picture: Picture::of(display, glass, true),
            leds: display.settings().leds(false),
            length,
        }
    }
}

impl fmt::Display for TooManyFrames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "an animated picture can have {MAX_FRAMES} frames and {MAX_WAITS} waits; shorten the script, or make a still one"
        )
    }
}

impl std::error::Error for TooManyFrames {}
