//! The colours of each glass, and what the settings do to them. They are chosen by eye from the
//! manuals' descriptions, not measured.

use perigee_emulator::Settings;
use perigee_protocol::Glass;

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// The colours of a display as it is set now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Palette {
    pub background: Rgb,
    pub unlit: Rgb,
    pub lit: Rgb,
    /// How strongly lit dots bleed into their surroundings, out of 255.
    pub glow: u8,
}

/// What reflects from a dark-on-light glass without its backlight.
const UNLIT_GLASS: Rgb = [0x6B, 0x74, 0x62];
const BLACK: Rgb = [0x07, 0x08, 0x0A];
/// How far an unlit dot is from the background to the ink at the usual contrast, out of 255.
const GHOST: u8 = 17;

impl Palette {
    pub fn new(glass: Glass, settings: &Settings) -> Self {
        let (paper, ink, glow) = match glass {
            Glass::YellowGreen => ([0xA9, 0xCB, 0x2F], [0x17, 0x26, 0x12], 0),
            Glass::GreyWhite => ([0xDD, 0xE6, 0xEA], [0x20, 0x27, 0x33], 0),
            Glass::Electroluminescent => ([0x6F, 0xD3, 0xDC], [0x10, 0x28, 0x36], 0),
            Glass::WhiteBlue => ([0x1A, 0x41, 0xD6], [0xEE, 0xF5, 0xFF], 20),
            Glass::InverseYellow => ([0x15, 0x1B, 0x10], [0xC6, 0xE6, 0x35], 30),
            Glass::InverseRed => ([0x1D, 0x09, 0x0B], [0xFF, 0x43, 0x33], 30),
            Glass::FilmAmber => (BLACK, [0xFF, 0xB0, 0x21], 30),
            Glass::FilmBlue => (BLACK, [0x4C, 0x9A, 0xFF], 30),
            Glass::FilmGreen => (BLACK, [0x45, 0xF0, 0x6C], 30),
            Glass::Tricolour => (BLACK, settings.colour, 30),
            Glass::Fluorescent => ([0x06, 0x10, 0x12], [0x8C, 0xFF, 0xE6], 110),
            Glass::Organic => ([0x02, 0x02, 0x03], [0xFF, 0xE1, 0x3C], 6),
            Glass::RgbPositive => {
                (mix(settings.colour, [0xDD, 0xE6, 0xEA], 50), [0x14, 0x18, 0x20], 0)
            }
            Glass::RgbNegative => (BLACK, settings.colour, 30),
            _ => (BLACK, [0xF4, 0xF7, 0xFF], 30),
        };
        let light = match (settings.backlight_minutes, glass) {
            (None, _) => 0,
            (_, Glass::Fluorescent) => 255 - settings.brightness.min(3) * 52,
            // The manuals call level 0 dim, not dark.
            _ => 55 + scale(settings.brightness, 200),
        };
        // Light ink is the backlight shining through, so it goes out with it.
        let light_ink = glow > 0;
        let unlit_paper = if light_ink { mix(paper, BLACK, 200) } else { UNLIT_GLASS };
        let background = mix(unlit_paper, paper, light);
        let ink = if light_ink { mix(background, ink, light) } else { ink };

        // Too little contrast fades the lit dots; too much brings up the unlit ones.
        let contrast = match glass {
            Glass::Fluorescent | Glass::Organic => 128,
            // A backpack looks right at 200.
            Glass::RgbPositive | Glass::RgbNegative => scale(settings.contrast, 164),
            _ => settings.contrast,
        };
        // An OLED's dark dots give no light at all, and are only just seen.
        let ghost = if glass == Glass::Organic { GHOST / 3 } else { GHOST };
        let (lit, unlit) = match contrast.checked_sub(128) {
            None => (contrast * 2, scale(contrast * 2, ghost)),
            Some(excess) => (255, ghost + scale(scale(excess * 2, excess * 2), 190)),
        };
        Self {
            background,
            unlit: mix(background, ink, unlit),
            lit: mix(background, ink, lit),
            glow,
        }
    }
}

/// `value` times `share` out of 255.
pub(crate) fn scale(value: u8, share: u8) -> u8 {
    (u16::from(value) * u16::from(share) / 255) as u8
}

/// The colour `share` out of 255 of the way from one to another.
pub(crate) fn mix(from: Rgb, to: Rgb, share: u8) -> Rgb {
    let share = u32::from(share);
    [0, 1, 2]
        .map(|at| ((u32::from(from[at]) * (255 - share) + u32::from(to[at]) * share) / 255) as u8)
}
