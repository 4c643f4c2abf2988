//! Each setting as words and bytes.

use perigee_protocol::{
    Command, Command::*, Feature, Hex, Id, Keypad, Lock, Reading, Repeat, Route, rate,
};

use super::{Check, PlanStep, RateChoice, backpack, cautions};
use crate::{
    AutoRepeat, KeymapPreset, Light, LockName, Profile, Setting, StoredGlyph, Target, burst::Burst,
    profile,
};

/// The error is the reason that a setting does not fit.
pub(super) type Fitting<T> = Result<T, String>;

const UNKNOWN_GENERATION: &str = "the display does not answer the query that tells its generation. The oldest units store none of this, and on others the wrong bytes could strand it or set its serial number for good. Connect again; if you are sure of its model, it can be written unverified";

const UNLOCK: Command = SetLock { level: Lock::NONE };
/// A burst is sent again if any of it goes astray, so it is kept short.
const COMMANDS_IN_A_BURST: usize = 4;

/// The address and settings locks cannot be read, and would make a write fail without a sign.
pub(super) fn preparation(profile: &Profile, target: &Target) -> Option<PlanStep> {
    // Remember must be off before the unlock, and a locked display hears that only after it.
    let forget = Remember { state: false };
    if !target.model.has_command(Id::SetLock) {
        let bursts = vec![Burst::of(&[forget], target).ok()?];
        return Some(PlanStep { words: "Turn remember off".into(), bursts, ..PlanStep::default() });
    }
    Some(PlanStep {
        words: "Turn remember off, and lift any lock".into(),
        bursts: vec![Burst::of(&[forget, UNLOCK, forget], target).ok()?],
        caution: profile.lock.is_none().then_some(cautions::UNLOCK),
        ..PlanStep::default()
    })
}

pub(super) fn of(setting: Setting, profile: &Profile, target: &Target) -> Fitting<Vec<PlanStep>> {
    let model = target.model;
    if target.has_unknown_generation() {
        return Err(UNKNOWN_GENERATION.into());
    }
    if !setting.is_on(model) {
        return lacking(setting, profile, target);
    }
    let store = |value: &dyn std::fmt::Display, commands: &[Command]| {
        storing(setting, &value.to_string(), commands, target)
    };
    let switch =
        |on, when_on, when_off| store(&on_or_off(on), &[if on { when_on } else { when_off }]);
    let step = match setting {
        Setting::Contrast => profile
            .contrast
            .map(|level| store(&format!("{level} of 255"), &[SaveContrast { level }])),
        Setting::Brightness => profile.brightness.map(|level| {
            if model.has(Feature::Vfd) {
                store(&level, &[SaveVfdBrightness { level }])
            } else {
                store(&format!("{level} of 255"), &[SaveBrightness { level }])
            }
        }),
        Setting::Backlight => profile.backlight.map(|light| match light {
            Light::Off => store(&"off", &[BacklightOff]),
            Light::On | Light::At(0) => store(&"on", &[BacklightOn { minutes: 0 }]),
            Light::At(minutes) => {
                store(&format!("on for {minutes} min"), &[BacklightOn { minutes }])
            }
        }),
        Setting::Colour => profile.colour.map(|levels| colour(levels, target)),
        Setting::KeyLight => profile.key_light.map(|light| match light {
            Light::Off => store(&"off", &[KeyLightOff]),
            Light::On => store(&"on", &[SaveKeyLight { level: u8::MAX }]),
            Light::At(level) => store(&level, &[SaveKeyLight { level }]),
        }),
        Setting::Glyphs => return banks(profile, target),
        Setting::Startup if model.has(Feature::Splash) => {
            profile.startup.as_ref().map(|it| backpack::splash(it, profile, target))
        }
        Setting::Startup => profile.startup.as_ref().map(|it| startup(&it.cells(model)?, target)),
        Setting::Wrap => profile.wrap.map(|on| switch(on, WrapOn, WrapOff)),
        Setting::Scroll => profile.scroll.map(|on| switch(on, ScrollOn, ScrollOff)),
        Setting::Underline => profile.underline.map(|on| switch(on, UnderlineOn, UnderlineOff)),
        Setting::Block => profile.block.map(|on| switch(on, BlockOn, BlockOff)),
        Setting::Keymap => profile.keymap.as_ref().map(|keymap| {
            let places = model.keypad.places();
            let down = &keymap.down;
            let up = &keymap.up;
            if down.len() != places || up.len() != places {
                return Err(format!(
                    "the {model} needs {places} codes each way, not {} and {}",
                    down.len(),
                    up.len()
                ));
            }
            let fitted = model.keypad.keys().filter(|&key| model.keypad.is_fitted(key)).count();
            let layout = KeymapPreset::suiting(model).iter().find(|it| it.keymap(model) == *keymap);
            let name = layout.map(|it| format!("{} layout, ", it.name())).unwrap_or_default();
            store(&format!("{name}{fitted} keys"), &[SaveKeymap { down, up }])
        }),
        Setting::Debounce => profile.debounce.map(|steps| {
            let millis = (u32::from(steps) * Keypad::DEBOUNCE_STEP + 500) / 1000;
            store(&format!("{steps} ({millis} ms)"), &[Debounce { steps }])
        }),
        Setting::Repeat => profile.repeat.map(|repeat| match repeat {
            AutoRepeat::Typematic => store(&"repeat", &[RepeatMode { mode: Repeat::Typematic }]),
            AutoRepeat::UpDown => {
                store(&"send a code on release", &[RepeatMode { mode: Repeat::UpDown }])
            }
            AutoRepeat::Off => store(&"send one code", &[RepeatOff]),
        }),
        Setting::AutoTransmit => {
            profile.auto_transmit.map(|on| switch(on, AutoTransmitOn, AutoTransmitOff))
        }
        Setting::Gpos => profile
            .gpos
            .as_deref()
            .filter(|it| it.iter().any(Option::is_some))
            .map(|states| gpos(states, target)),
        Setting::Pins => profile.pins.map(|pins| {
            let outputs = pins == profile::Pins::Gpo;
            store(&if outputs { "outputs" } else { "keypad" }, &[Pins { outputs }])
        }),
        Setting::CustomerData => {
            profile.customer_data.as_deref().map(|text| customer_data(text, target))
        }
        Setting::SerialNumber => profile.serial_number.map(|number| serial_number(number, target)),
        Setting::I2cAddress => profile.i2c_address.map(|address| match address {
            0 => Err("0 is the general call, which the display ignores".into()),
            _ => store(
                &format!("{address:#04X} ({:#04X} in 7 bits)", address / 2),
                &[I2cAddress { address }],
            ),
        }),
        Setting::Replies => profile.replies.map(|replies| match replies {
            profile::Replies::Serial => store(&"serial", &[Replies { route: Route::Serial }]),
            profile::Replies::I2c => replies_to_i2c(target),
        }),
        Setting::Baud => profile.baud.map(|baud| rate(baud, target)),
        Setting::Size => profile.size.map(|size| backpack::resize(size, target)),
        Setting::Lock => {
            profile.lock.as_deref().map(|names| lock(LockName::combined(names), target))
        }
    };
    step.into_iter().collect()
}

/// For a setting that the model does not have. A bay insert is always as some of those would leave it.
fn lacking(setting: Setting, profile: &Profile, target: &Target) -> Fitting<Vec<PlanStep>> {
    let model = target.model;
    let asks_for_usual = match setting {
        Setting::Baud => profile.baud == Some(rate::FACTORY),
        Setting::I2cAddress => profile.i2c_address == Some(0x50),
        Setting::Replies => profile.replies == Some(profile::Replies::Serial),
        Setting::Lock => profile.lock.as_ref().is_some_and(Vec::is_empty),
        _ => false,
    };
    if model.has(Feature::BayInsert) && asks_for_usual {
        Ok(Vec::new())
    } else if model.has(Feature::OnlyByName) {
        Err("this display is known only by name, and this setting differs by model. If it matches a known model, choose that one".into())
    } else if setting == Setting::CustomerData && model.has_command(Id::SaveSerial) {
        Err(format!("the {model} has none; the same command sets its serial number, for good"))
    } else {
        Err(format!("the {model} cannot store this"))
    }
}

pub(super) fn storing(
    setting: Setting,
    value: &str,
    commands: &[Command],
    target: &Target,
) -> Fitting<PlanStep> {
    let bursts = commands.chunks(COMMANDS_IN_A_BURST).map(|some| Burst::storing(some, target));
    Ok(PlanStep {
        words: format!("{}: {value}", setting.label()),
        bursts: bursts.collect::<Fitting<_>>()?,
        stored_bytes: commands.iter().map(|it| it.id().spec().stored_bytes(target.model)).sum(),
        ..PlanStep::default()
    })
}

impl PlanStep {
    /// Adds a command that must come before the display can answer again.
    fn followed_by(mut self, command: Command, target: &Target) -> Fitting<Self> {
        let last = self.bursts.pop().unwrap_or_default();
        self.bursts.push(last.then(Burst::of(&[command], target)?));
        Ok(self)
    }
}

fn on_or_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}

/// A display that answers is asked whether it has the command, and then gets the exact levels.
fn colour([red, green, blue]: [u8; 3], target: &Target) -> Fitting<PlanStep> {
    if target.model.has_command(Id::Colour) {
        let words = format!("red {red}, green {green}, blue {blue}");
        return storing(Setting::Colour, &words, &[Colour { red, green, blue }], target);
    }
    let command = SaveColour { red, green, blue };
    let mut step = storing(Setting::Colour, "", &[command], target)?;
    if target.found.is_some() {
        let frame = command.encode(target.model).map_err(|error| error.to_string())?;
        step.bursts = vec![Burst::exactly(&frame, step.stored_bytes)];
        step.check = Check::HasColour;
    }
    if let [_, _, red, green, blue, ..] = step.all_bytes()[..] {
        step.words += &format!("red {red}, green {green}, blue {blue}, if the glass is tricolour");
    }
    Ok(step)
}

fn banks(profile: &Profile, target: &Target) -> Fitting<Vec<PlanStep>> {
    let glyphs = profile.glyphs.as_deref().unwrap_or_default();
    let command = |it: &StoredGlyph| SaveGlyph { bank: it.bank, slot: it.slot, dots: it.rows };
    for (index, glyph @ &StoredGlyph { bank, slot, .. }) in glyphs.iter().enumerate() {
        command(glyph)
            .encode(target.model)
            .map_err(|why| format!("in glyph {}, {why}", index + 1))?;
        if glyphs[..index].iter().any(|earlier| (earlier.bank, earlier.slot) == (bank, slot)) {
            return Err(format!("bank {bank}, slot {slot} is given twice"));
        }
    }
    let mut steps = Vec::new();
    for bank in 0..5 {
        let commands = Vec::from_iter(glyphs.iter().filter(|it| it.bank == bank).map(command));
        if !commands.is_empty() {
            let count = commands.len();
            let value = match bank {
                0 if profile::Startup::can_have_glyphs(target.model) => {
                    format!("{count} for the startup screen")
                }
                0 => format!("{count} for your programs to show"),
                _ => format!("{count} in bank {bank}"),
            };
            let caution = if target.model.has(Feature::Splash) {
                backpack::glyph_caution(glyphs, profile, target)?
            } else {
                (bank > 0).then_some(cautions::FACTORY_SHAPES)
            };
            steps
                .push(PlanStep { caution, ..storing(Setting::Glyphs, &value, &commands, target)? });
        }
    }
    Ok(steps)
}

fn startup(cells: &[u8], target: &Target) -> Fitting<PlanStep> {
    let words = profile::Startup::from_cells(cells, target.model).in_words();
    let step = storing(Setting::Startup, &words, &[SaveStartup { cells }], target)?;
    // The owner then sees the new screen at once, with its glyphs where there are banks.
    let glyphs = Burst::of(&[LoadBank { bank: 0 }], target).unwrap_or_default();
    let screen = Burst::exactly(&profile::Startup::showing(cells, target.model), 0);
    let check = if Reading::Startup80.applies_to(target.model) {
        Check::ScreenLength
    } else {
        Check::Nothing
    };
    Ok(PlanStep { closing: glyphs.then(screen), check, ..step })
}

fn gpos(states: &[Option<bool>], target: &Target) -> Fitting<PlanStep> {
    let model = target.model;
    if states.len() > model.gpos.into() {
        return Err(format!("the {model} has {} outputs, not {}", model.gpos, states.len()));
    }
    let given = || (1..).zip(states).filter_map(|(number, state)| Some((number, (*state)?)));
    let words: Vec<String> =
        given().map(|(number, state)| format!("{number} {}", on_or_off(state))).collect();
    let commands: Vec<Command> = given().map(|(number, state)| SaveGpo { number, state }).collect();
    storing(Setting::Gpos, &words.join(", "), &commands, target)
}

fn customer_data(text: &str, target: &Target) -> Fitting<PlanStep> {
    let latin1 = text.chars().map(|it| {
        u8::try_from(it).map_err(|_| format!("“{it}” does not fit in a byte; use Latin-1"))
    });
    let mut data = latin1.collect::<Fitting<Vec<u8>>>()?;
    if data.len() > 16 {
        return Err(format!("it holds 16 characters, not {}", data.len()));
    }
    data.resize(16, b' ');
    let step =
        storing(Setting::CustomerData, &format!("“{text}”"), &[SaveData { data: &data }], target)?;
    Ok(PlanStep { check: Check::Data(data), ..step })
}

fn serial_number(number: u16, target: &Target) -> Fitting<PlanStep> {
    const BLANK: [u8; 2] = [0xFF; 2];
    let bytes = number.to_be_bytes();
    let step = storing(
        Setting::SerialNumber,
        &number.to_string(),
        &[SaveSerial { number: &bytes }],
        target,
    )?;
    match target.found.as_ref().and_then(|found| found.data.as_deref()) {
        _ if bytes == BLANK => Err("65535 is how a blank number reads; choose another".into()),
        Some(own) if own != BLANK && own != bytes => {
            Err(format!("this display already has one ({}), and it can be set only once", Hex(own)))
        }
        _ => Ok(PlanStep { check: Check::Data(bytes.into()), ..step }),
    }
}

/// The stored route changes, and the live one is turned back so that the plan can go on.
fn replies_to_i2c(target: &Target) -> Fitting<PlanStep> {
    if target.model.is_usb() {
        return Err("a USB model has no I2C, and would only fall silent".into());
    }
    storing(
        Setting::Replies,
        "I2C, from the next power-up",
        &[Replies { route: Route::I2c }],
        target,
    )?
    .followed_by(Replies { route: Route::Serial }, target)
}

fn rate(baud: u32, target: &Target) -> Fitting<PlanStep> {
    let choice = RateChoice::new(baud, target)?;
    let mut step = storing(Setting::Baud, &choice.to_string(), &[choice.way.command], target)?;
    // Under a manual override a display answers at 19200 whatever it has stored, and may ignore
    // being told to stay there. Only seeing it move proves that the rate is stored.
    let stays_at_factory = target.model.has(Feature::ManualOverride)
        && rate::agree(rate::FACTORY, baud)
        && rate::agree(rate::FACTORY, target.baud);
    // Nor does staying show which crystal a divisor is right for.
    let stays_by_divisor = choice.way.doubled().is_some() && rate::agree(baud, target.baud);
    let mut moves = vec![choice];
    match &target.found {
        Some(_) if stays_at_factory || stays_by_divisor => {
            let detour = if rate::agree(baud, 9600) { rate::FACTORY } else { 9600 };
            moves.insert(0, RateChoice::new(detour, target)?);
            step.bursts.insert(0, Burst::of(&[moves[0].way.command], target)?);
            step.words += &format!(", by way of {detour} to prove that it is stored");
        }
        None if stays_at_factory => {
            step.words += "; a display ignores this while its override jumper is in"
        }
        _ => {}
    }
    if let Some(doubled) = choice.way.doubled() {
        step.words += &match target.found {
            Some(_) => {
                format!("; if its crystal takes it to {doubled}, it is set again from there")
            }
            None => format!(", or {doubled} if its crystal is 16 MHz"),
        };
    }
    Ok(PlanStep { check: Check::Rates(moves), ..step })
}

/// A restart shows the startup screen, and proves the rate, as only a power cycle could before. It
/// brings back any stored lock or route, so those are undone again.
pub(super) fn restart(
    written: &[PlanStep],
    profile: &Profile,
    target: &Target,
) -> Option<PlanStep> {
    let step_for = |setting| written.iter().find(|step| step.setting == Some(setting));
    let startup = step_for(Setting::Startup);
    let baud = step_for(Setting::Baud);
    let has_reset = target.found.is_some()
        && target.version() >= rate::RESET_FIRMWARE
        && !target.has_doubtful_firmware();
    let would_answer = profile.replies != Some(crate::Replies::I2c);
    let has_use = startup.is_some() || baud.is_some();
    if !(has_reset && would_answer && has_use) {
        return None;
    }
    let forget = Remember { state: false };
    let reopening = [forget, UNLOCK, forget, Replies { route: Route::Serial }];
    Some(PlanStep {
        words: "Restart the display, to show its startup screen and prove its rate".into(),
        bursts: vec![Burst::of(&[Reset], target).ok()?, Burst::of(&reopening, target).ok()?],
        check: Check::Restarted {
            otherwise: startup.map(|it| it.closing.clone()).or(Burst::of(&[Clear], target).ok())?,
        },
        ..PlanStep::default()
    })
}

/// A locked display may not answer, so the lock is lifted for the proof and then put back. Where
/// the unlock is stored, so is the lock that follows it.
fn lock(level: Lock, target: &Target) -> Fitting<PlanStep> {
    if level == Lock::NONE {
        return storing(Setting::Lock, "none", &[SaveLock { level }], target);
    }
    let names = level.names().collect::<Vec<_>>().join(", ");
    let step = storing(Setting::Lock, &names, &[SaveLock { level }], target)?
        .followed_by(UNLOCK, target)?;
    // Nothing can answer for this, so it goes twice. The query completes a first that lost a byte.
    let closing = Burst::of(&[SetLock { level }, ReadVersion, SetLock { level }], target)?;
    Ok(PlanStep { closing, ..step })
}
