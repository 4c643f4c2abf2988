//! Each setting as words and bytes.

use perigee_protocol::{
    Command, Command::*, Feature, Hex, Keypad, Lock, Model, PREFIX, Repeat, Route, Saves,
};

use super::{Check, PlanStep, RateChoice};
use crate::{AutoRepeat, Light, LockName, Profile, Setting, StoredGlyph, Target, profile};

/// The error is the reason that a setting does not fit.
type Fitting<T> = Result<T, String>;

const UNLOCK: Command = SetLock { level: Lock::NONE };

/// The address and settings locks cannot be read, and would make a write fail without a sign.
pub(super) fn preparation(model: &'static Model) -> Option<PlanStep> {
    // Remember must be off before the unlock, and a locked display hears that only after it.
    let forget = Remember { state: false };
    let bytes = encoded(&[forget, UNLOCK, forget], model).ok()?;
    let words = "Turn remember off, and lift any lock until the next power-up".into();
    Some(PlanStep { words, bytes, ..PlanStep::default() })
}

pub(super) fn of(setting: Setting, profile: &Profile, target: &Target) -> Fitting<Vec<PlanStep>> {
    let model = target.model;
    if !setting.is_on(model) {
        return Err(format!("the {model} cannot store this"));
    }
    let store = |value: &dyn std::fmt::Display, commands: &[Command]| {
        storing(setting, &value.to_string(), commands, model)
    };
    let switch =
        |on, when_on, when_off| store(&on_or_off(on), &[if on { when_on } else { when_off }]);
    let step = match setting {
        Setting::Contrast => profile.contrast.map(|level| store(&level, &[SaveContrast { level }])),
        Setting::Brightness => profile.brightness.map(|level| {
            let tube = model.has(Feature::Vfd);
            store(
                &level,
                &[if tube { SaveVfdBrightness { level } } else { SaveBrightness { level } }],
            )
        }),
        Setting::Backlight => profile.backlight.map(|light| match light {
            Light::Off => store(&"off", &[BacklightOff]),
            Light::On | Light::At(0) => store(&"on", &[BacklightOn { minutes: 0 }]),
            Light::At(minutes) => {
                store(&format!("on for {minutes} min"), &[BacklightOn { minutes }])
            }
        }),
        Setting::Colour => profile.colour.map(|[red, green, blue]| {
            store(
                &format!("red {red}, green {green}, blue {blue}"),
                &[SaveColour { red, green, blue }],
            )
        }),
        Setting::KeyLight => profile.key_light.map(|light| match light {
            Light::Off => store(&"off", &[KeyLightOff]),
            Light::On => store(&"on", &[SaveKeyLight { level: u8::MAX }]),
            Light::At(level) => store(&level, &[SaveKeyLight { level }]),
        }),
        Setting::Glyphs => return banks(profile.glyphs.as_deref().unwrap_or_default(), model),
        Setting::Startup => profile.startup.as_ref().map(|it| startup(&it.cells(model)?, model)),
        Setting::Wrap => profile.wrap.map(|on| switch(on, WrapOn, WrapOff)),
        Setting::Scroll => profile.scroll.map(|on| switch(on, ScrollOn, ScrollOff)),
        Setting::Underline => profile.underline.map(|on| switch(on, UnderlineOn, UnderlineOff)),
        Setting::Block => profile.block.map(|on| switch(on, BlockOn, BlockOff)),
        Setting::Keymap => profile.keymap.as_ref().map(|keymap| {
            let (places, down, up) = (model.keypad.places(), &keymap.down, &keymap.up);
            if down.len() != places || up.len() != places {
                return Err(format!(
                    "the {model} needs {places} codes each way, not {} and {}",
                    down.len(),
                    up.len()
                ));
            }
            store(&format!("{places} keys"), &[SaveKeymap { down, up }])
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
        Setting::Gpos => profile.gpos.as_deref().map(|states| gpos(states, model)),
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
            profile::Replies::I2c => replies_to_i2c(model),
        }),
        Setting::Baud => profile.baud.map(|baud| rate(baud, target)),
        Setting::Lock => {
            profile.lock.as_deref().map(|names| lock(LockName::combined(names), model))
        }
    };
    step.into_iter().collect()
}

/// Remember is on only around the commands that need it, so stopping between steps is safe.
fn storing(
    setting: Setting,
    value: &str,
    commands: &[Command],
    model: &'static Model,
) -> Fitting<PlanStep> {
    let mut step =
        PlanStep { words: format!("{}: {value}", setting.label()), ..PlanStep::default() };
    for &command in commands {
        let spec = command.id().spec();
        step.bytes.extend(match spec.saves(model) {
            Saves::Always => encoded(&[command], model),
            Saves::WhileRemembering => {
                encoded(&[Remember { state: true }, command, Remember { state: false }], model)
            }
            Saves::Never => Err(format!("by its manual, the {model} cannot store `{}`", spec.name)),
        }?);
        step.stored_bytes += spec.stored_bytes(model);
    }
    Ok(PlanStep { paced_bytes: step.stored_bytes, ..step })
}

fn encoded(commands: &[Command], model: &'static Model) -> Fitting<Vec<u8>> {
    commands.iter().try_fold(Vec::new(), |mut bytes, command| {
        bytes.extend(&*command.encode(model).map_err(|error| error.to_string())?);
        Ok(bytes)
    })
}

fn on_or_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}

fn banks(glyphs: &[StoredGlyph], model: &'static Model) -> Fitting<Vec<PlanStep>> {
    let mut steps = Vec::new();
    for (index, &StoredGlyph { bank, slot, rows }) in glyphs.iter().enumerate() {
        encoded(&[SaveGlyph { bank, slot, dots: rows }], model)
            .map_err(|why| format!("in glyph {}, {why}", index + 1))?;
        if glyphs[..index].iter().any(|earlier| (earlier.bank, earlier.slot) == (bank, slot)) {
            return Err(format!("bank {bank}, slot {slot} is given twice"));
        }
    }
    for bank in 0..5 {
        let own = glyphs.iter().filter(|glyph| glyph.bank == bank);
        let commands: Vec<Command> =
            own.map(|it| SaveGlyph { bank, slot: it.slot, dots: it.rows }).collect();
        if !commands.is_empty() {
            let step = storing(
                Setting::Glyphs,
                &format!("{} in bank {bank}", commands.len()),
                &commands,
                model,
            )?;
            let caution = (bank > 0)
                .then_some("The factory's bar or digit shapes in this bank cannot be restored.");
            // The bytes that are saved are spread through these, not all at the start.
            steps.push(PlanStep { caution, paced_bytes: step.bytes.len(), ..step });
        }
    }
    Ok(steps)
}

fn startup(cells: &[u8], model: &'static Model) -> Fitting<PlanStep> {
    let rows = profile::Startup::from_cells(cells, model).rows;
    let mut step = storing(
        Setting::Startup,
        &format!("“{}”", rows.join(" / ")),
        &[SaveStartup { cells }],
        model,
    )?;
    let padding = startup_padding(cells, model);
    step.paced_bytes += padding.len();
    step.bytes.extend(padding);
    Ok(step)
}

/// A 20x2 takes 40 bytes or, by its manual, 80. So the screen is sent twice: the copy either
/// completes the command or prints harmlessly, and is right even if it wraps over the first.
pub(crate) fn startup_padding(cells: &[u8], model: &'static Model) -> Vec<u8> {
    if (model.columns, model.rows) != (20, 2) {
        return Vec::new();
    }
    let copy = cells.iter().map(|&code| if code == PREFIX { b' ' } else { code });
    copy.chain(encoded(&[Clear], model).unwrap_or_default()).collect()
}

fn gpos(states: &[Option<bool>], model: &'static Model) -> Fitting<PlanStep> {
    if states.len() > model.gpos.into() {
        return Err(format!("the {model} has {} outputs, not {}", model.gpos, states.len()));
    }
    let given = || (1..).zip(states).filter_map(|(number, state)| Some((number, (*state)?)));
    let words: Vec<String> =
        given().map(|(number, state)| format!("{number} {}", on_or_off(state))).collect();
    let commands: Vec<Command> = given().map(|(number, state)| SaveGpo { number, state }).collect();
    storing(
        Setting::Gpos,
        &if words.is_empty() { "as they are".into() } else { words.join(", ") },
        &commands,
        model,
    )
}

/// One opcode stores customer data on newer firmware, and a write-once number on older.
fn require_known_firmware(target: &Target) -> Fitting<()> {
    if target.has_doubtful_firmware() {
        return Err("its firmware does not answer as its manual says, so this could set the wrong serial number for good".into());
    }
    Ok(())
}

fn customer_data(text: &str, target: &Target) -> Fitting<PlanStep> {
    require_known_firmware(target)?;
    let model = target.model;
    let latin1 = text.chars().map(|it| {
        u8::try_from(it).map_err(|_| format!("“{it}” does not fit in a byte; use Latin-1"))
    });
    let mut data = latin1.collect::<Fitting<Vec<u8>>>()?;
    if data.len() > 16 {
        return Err(format!("it holds 16 characters, not {}", data.len()));
    }
    data.resize(16, b' ');
    let step =
        storing(Setting::CustomerData, &format!("“{text}”"), &[SaveData { data: &data }], model)?;
    let is_unverified = target.found.is_none();
    let caution = is_unverified
        .then_some("A unit with older firmware takes this for its serial number, for good.");
    Ok(PlanStep { caution, check: Check::Data(data), ..step })
}

fn serial_number(number: u16, target: &Target) -> Fitting<PlanStep> {
    const BLANK: [u8; 2] = [0xFF; 2];
    require_known_firmware(target)?;
    let bytes = number.to_be_bytes();
    match target.found.as_ref().and_then(|found| found.data.as_deref()) {
        _ if bytes == BLANK => {
            return Err("65535 is how a blank number reads; choose another".into());
        }
        Some(own) if own != BLANK && own != bytes => {
            return Err(format!(
                "this display already has one ({}), and it can be set only once",
                Hex(own)
            ));
        }
        _ => {}
    }
    let step = storing(
        Setting::SerialNumber,
        &number.to_string(),
        &[SaveSerial { number: &bytes }],
        target.model,
    )?;
    Ok(PlanStep {
        caution: Some("A serial number can never be changed."),
        check: Check::Data(bytes.into()),
        ..step
    })
}

/// The stored route changes, and the live one is turned back so that the plan can go on.
fn replies_to_i2c(model: &'static Model) -> Fitting<PlanStep> {
    if model.is_usb() {
        return Err("a USB model has no I2C, and would only fall silent".into());
    }
    let mut step = storing(
        Setting::Replies,
        "I2C, from the next power-up",
        &[Replies { route: Route::I2c }],
        model,
    )?;
    step.bytes.extend(encoded(&[Replies { route: Route::Serial }], model)?);
    Ok(PlanStep {
        caution: Some("The display will be silent on serial; only Rescue will find it."),
        ..step
    })
}

fn rate(baud: u32, target: &Target) -> Fitting<PlanStep> {
    let choice = RateChoice::new(baud, target)?;
    let mut step = storing(Setting::Baud, &choice.to_string(), &[choice.command], target.model)?;
    if baud == target.baud {
        step.words += ", as now; a display ignores this while its override jumper is in";
    }
    if let Some((_, command)) = choice.second_try {
        let second = encoded(&[command], target.model)?;
        step.words += &format!("; if its crystal proves to be 16 MHz, then {}", Hex(&second));
    }
    step.caution = match (target.found.is_some(), choice.is_standard()) {
        (false, _) => {
            Some("If the model is wrong, only a manual override will bring the display back.")
        }
        (_, false) => {
            Some("No scan finds a non-standard rate: note it down, or keep this profile.")
        }
        _ => (baud != target.baud)
            .then_some("Every program that uses the display must change to this rate."),
    };
    Ok(PlanStep { check: Check::Rate(choice), ..step })
}

/// A locked display may not answer, so the lock is lifted for the proof and then put back.
fn lock(level: Lock, model: &'static Model) -> Fitting<PlanStep> {
    if level == Lock::NONE {
        return storing(Setting::Lock, "none", &[SaveLock { level }], model);
    }
    let mut step = storing(
        Setting::Lock,
        &level.names().collect::<Vec<_>>().join(", "),
        &[SaveLock { level }],
        model,
    )?;
    step.bytes.extend(encoded(&[UNLOCK], model)?);
    step.closing_bytes = encoded(&[SetLock { level }], model)?;
    Ok(PlanStep {
        caution: Some(
            "Until it is unlocked, the display will silently ignore what the lock covers.",
        ),
        ..step
    })
}
