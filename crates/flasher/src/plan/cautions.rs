//! What an owner should know before confirming a setting.

use perigee_protocol::{Command, Feature, Route, backpack::glyphs_under_splash};

use super::RateChoice;
use crate::{Light, Profile, Replies, Setting, Target};

/// No bytes lift a lock for one power-up only under every reading.
pub(super) const UNLOCK: &str = "If this display has a lock, it may lose it for good: the manuals disagree on whether the unlock is stored. To keep a lock, put it in the profile.";

pub(super) const FACTORY_SHAPES: &str =
    "The factory's bar or digit shapes in this bank cannot be restored.";

pub(super) const SPLASH_DAMAGE: &str = "Some of these glyphs share memory with the splash. If the backpack has a splash of its own, a few of its letters will change.";

pub(crate) const CURE: &str = "So that the rescue lasts, the settings here that you did not choose get the factory's values. These replace your display's own, which cannot be read.";

const NEW_RATE: &str = "Every program that uses the display must change to this rate.";

/// Worth knowing, but true of most plans, and nothing that most owners would regret.
pub(super) const ROUTINE: [&str; 2] = [UNLOCK, NEW_RATE];

const LOCK: &str = "Until it is unlocked, the display will silently ignore what the lock covers.";

pub(super) fn of(setting: Setting, profile: &Profile, target: &Target) -> Option<&'static str> {
    let is_tube = target.model.has(Feature::Vfd);
    Some(match setting {
        Setting::Contrast if matches!(profile.contrast?, ..32 | 250..) => {
            "At this contrast the text may be invisible, and the display will look dead."
        }
        Setting::Brightness if !is_tube && profile.brightness? < 8 => {
            "At this brightness the backlight is dark. On inverse glass the display will look dead."
        }
        Setting::Backlight => match profile.backlight? {
            Light::Off if is_tube => {
                "A VFD that is switched off shows nothing, and will look dead."
            }
            Light::Off => {
                "On inverse glass, the text is invisible without the backlight, and the display will look dead."
            }
            Light::At(1..) => {
                "The manuals disagree on this timer: the light may be on for that long, or come on only after it. While it is off, a VFD or inverse glass will look dead."
            }
            Light::On | Light::At(0) => return None,
        },
        Setting::Startup if target.model.has(Feature::Splash) => {
            "The startup screen that it has now cannot be read, so it is lost."
        }
        Setting::Startup => {
            "The startup screen that it has now cannot be read, so it is lost, even if it is the factory's logo."
        }
        Setting::Glyphs if !target.model.has(Feature::Splash) && profile.startup.is_none() => {
            "The present startup screen may use these characters, as the factory's logo does. They cannot be read, so they are lost."
        }
        Setting::CustomerData if target.found.is_none() => {
            "A unit with older firmware takes this for its serial number, for good."
        }
        Setting::SerialNumber => "A serial number can never be changed.",
        Setting::Replies if profile.replies? == Replies::I2c => {
            "The display will be silent on serial; only a rescue will find it."
        }
        Setting::Baud => return of_rate(&RateChoice::new(profile.baud?, target).ok()?, target),
        Setting::Lock if !profile.lock.as_ref()?.is_empty() => LOCK,
        _ => return None,
    })
}

/// The same for a command in a script.
pub(crate) fn of_command(
    command: Command,
    new_baud: Option<u32>,
    target: &Target,
) -> Option<&'static str> {
    use Command::*;
    let mut profile = Profile { baud: new_baud, ..Profile::default() };
    match command {
        Contrast { level } | SaveContrast { level } => profile.contrast = Some(level),
        Brightness { level } | SaveBrightness { level } => profile.brightness = Some(level),
        BacklightOn { minutes } => profile.backlight = Some(Light::At(minutes)),
        BacklightOff => profile.backlight = Some(Light::Off),
        Replies { route: Route::I2c } => profile.replies = Some(crate::Replies::I2c),
        SaveStartup { .. } => return of(Setting::Startup, &profile, target),
        SaveGlyph { bank, slot, .. } if target.model.has(Feature::Splash) => {
            let is_shared = glyphs_under_splash(target.model.columns).any(|it| it == (bank, slot));
            return is_shared.then_some(SPLASH_DAMAGE);
        }
        SaveData { .. } => return of(Setting::CustomerData, &profile, target),
        SaveSerial { .. } => return of(Setting::SerialNumber, &profile, target),
        SaveLock { level } if level.0 != 0 => return Some(LOCK),
        SetLock { .. } => {
            return Some("By three of the manuals, `lock` is stored like `save lock`.");
        }
        _ => {}
    }
    profile.settings().find_map(|setting| of(setting, &profile, target))
}

fn of_rate(choice: &RateChoice, target: &Target) -> Option<&'static str> {
    Some(match target.found {
        None if target.model.has(Feature::AnyRateOverUsb) => {
            "This rate is for its serial pins. Over USB any rate works, which is also the way back."
        }
        None if choice.way.second_try.is_some() => {
            "This model's manual names two crystals, and only answers could tell which it has. It may go to twice this rate, and then miss the lock. If the model is wrong, only a manual override will bring the display back."
        }
        None => "If the model is wrong, only a manual override will bring the display back.",
        Some(_) if !choice.is_standard() => {
            "Some adapters round a non-standard rate without a word, and then cannot reach the display: that takes another adapter, or a manual override. A scan may not find such a rate, so note it down."
        }
        Some(_) if choice.baud == target.baud => return None,
        Some(_) => NEW_RATE,
    })
}
