//! A row for each setting that the model can store.

use perigee_flasher::{
    AutoRepeat, Light, LockName, Pins, Profile, RateChoice, Replies, Setting, Setting::*,
};
use perigee_protocol::{Feature, Hex, rate};
use yew::prelude::*;

use super::{keymap, startup};
use crate::{
    state::{State, Tab},
    views::widgets::*,
};

const SECTIONS: [(&str, &[Setting]); 6] = [
    ("Screen", &[Startup, Contrast, Brightness, Backlight, Colour, Glyphs]),
    ("Link", &[Baud, I2cAddress, Setting::Replies]),
    ("Keys", &[Keymap, KeyLight, Debounce, Repeat, AutoTransmit]),
    ("Text", &[Wrap, Scroll, Underline, Block]),
    ("Outputs", &[Gpos, Setting::Pins]),
    ("Identity and lock", &[CustomerData, SerialNumber, Lock]),
];

pub(super) fn view(state: &State) -> Html {
    let model = state.profile_target().model;
    let shown = state.config.shown(model);
    let setting_row = |&setting: &Setting| {
        let is_ticked = state.config.profile.has(setting);
        let tick = checkbox(setting.label(), is_ticked, move |state, on| {
            state.edit_setting(setting, |profile| {
                if !on {
                    profile.remove(setting)
                }
            });
        });
        let class = if matches!(setting, Startup | Keymap) { "setting wide" } else { "setting" };
        block(
            class,
            vec![
                tick,
                block(
                    if is_ticked { "control" } else { "control unticked" },
                    control(state, setting, &shown),
                ),
            ],
        )
    };
    let sections = SECTIONS.iter().map(|(title, settings)| {
        let rows: Vec<Html> =
            settings.iter().filter(|setting| setting.is_on(model)).map(setting_row).collect();
        when(!rows.is_empty(), || section(title, rows))
    });
    sections.collect()
}

fn control(state: &State, setting: Setting, shown: &Profile) -> Vec<Html> {
    let model = state.profile_target().model;
    let switch = |value: Option<bool>, set: fn(&mut Profile, usize)| {
        vec![choice(setting, &["off", "on"], usize::from(value == Some(true)), set)]
    };
    match setting {
        Startup => startup::view(state),
        Keymap => keymap::view(state, shown),
        Contrast => slider(setting, shown.contrast, 255, |it, level| it.contrast = Some(level)),
        Brightness if model.has(Feature::Vfd) => {
            let level = shown.brightness.unwrap_or_default();
            [
                slider(setting, Some(level), 3, |it, level| it.brightness = Some(level)),
                vec![span("unit", "0 is brightest")],
            ]
            .concat()
        }
        Brightness => {
            slider(setting, shown.brightness, 255, |it, level| it.brightness = Some(level))
        }
        Debounce => [
            slider(setting, shown.debounce, 255, |it, steps| it.debounce = Some(steps)),
            vec![span("unit", "× 6.554 ms")],
        ]
        .concat(),
        Backlight => light(
            setting,
            shown.backlight,
            "on for some minutes",
            model.max_backlight_minutes,
            |it, light| it.backlight = Some(light),
        ),
        KeyLight => {
            light(setting, shown.key_light, "dimmed", 255, |it, light| it.key_light = Some(light))
        }
        Colour => colour(shown.colour.unwrap_or_default()),
        Glyphs => {
            let stored = shown.glyphs.as_deref().unwrap_or_default();
            vec![
                block("banks", stored.iter().take(40).map(|it| glyph_picture(it.rows)).collect()),
                button("Draw glyphs", true, |state| state.tab = Tab::Glyphs),
            ]
        }
        Baud => baud(state, shown.baud.unwrap_or(rate::FACTORY)),
        I2cAddress => {
            let addresses =
                (1..128).map(|half| format!("{:#04X} ({half:#04X} in 7 bits)", half * 2)).collect();
            let selected = usize::from(shown.i2c_address.unwrap_or_default() / 2).saturating_sub(1);
            vec![select(setting.label(), addresses, Some(selected), move |state, index| {
                state.edit_setting(setting, |it| it.i2c_address = Some(index as u8 * 2 + 2));
            })]
        }
        Setting::Replies => vec![choice(
            setting,
            Replies::WORDS,
            shown.replies.map_or(0, |it| it as usize),
            |it, index| it.replies = Some(Replies::ALL[index]),
        )],
        Setting::Pins => vec![choice(
            setting,
            Pins::WORDS,
            shown.pins.map_or(0, |it| it as usize),
            |it, index| it.pins = Some(Pins::ALL[index]),
        )],
        Repeat => {
            let words = ["repeat", "send a code on release", "send one code"];
            let offered = if model.has(Feature::Revision4) || shown.repeat == Some(AutoRepeat::Off)
            {
                3
            } else {
                2
            };
            vec![choice(
                setting,
                &words[..offered],
                shown.repeat.map_or(0, |it| it as usize),
                |it, index| it.repeat = Some(AutoRepeat::ALL[index]),
            )]
        }
        AutoTransmit => switch(shown.auto_transmit, |it, on| it.auto_transmit = Some(on == 1)),
        Wrap => switch(shown.wrap, |it, on| it.wrap = Some(on == 1)),
        Scroll => switch(shown.scroll, |it, on| it.scroll = Some(on == 1)),
        Underline => switch(shown.underline, |it, on| it.underline = Some(on == 1)),
        Block => switch(shown.block, |it, on| it.block = Some(on == 1)),
        Gpos => (0..model.gpos.into()).map(|index| gpo(shown, index)).collect(),
        CustomerData => vec![
            field(
                setting.label(),
                "text",
                shown.customer_data.as_deref().unwrap_or_default(),
                move |state, text| {
                    state.edit_setting(setting, |it| it.customer_data = Some(text.into()));
                },
            ),
            present_data(state),
        ],
        SerialNumber => vec![
            number(
                setting.label(),
                "number",
                shown.serial_number.unwrap_or_default().into(),
                (0, 65_534),
                move |state, value| {
                    state.edit_setting(setting, |it| it.serial_number = Some(value as u16));
                },
            ),
            span("unit", "can be set only once"),
            present_data(state),
        ],
        Lock => LockName::ALL.iter().map(|&name| lock(shown, name)).collect(),
        _ => Vec::new(),
    }
}

fn choice(setting: Setting, words: &[&str], selected: usize, set: fn(&mut Profile, usize)) -> Html {
    let options = words.iter().map(|&word| word.into()).collect();
    select(setting.label(), options, Some(selected), move |state, index| {
        state.edit_setting(setting, |it| set(it, index))
    })
}

fn slider(
    setting: Setting,
    value: Option<u8>,
    most: u8,
    set: impl Fn(&mut Profile, u8) + Copy + 'static,
) -> Vec<Html> {
    let input = |kind| {
        number(
            setting.label(),
            kind,
            value.unwrap_or_default().into(),
            (0, most.into()),
            move |state, value| {
                state.edit_setting(setting, |it| set(it, value as u8));
            },
        )
    };
    vec![input("range"), input("number")]
}

fn light(
    setting: Setting,
    value: Option<Light>,
    third: &str,
    most: u8,
    set: fn(&mut Profile, Light),
) -> Vec<Html> {
    let (selected, number) = match value {
        Some(Light::Off) => (1, None),
        Some(Light::At(number)) => (2, Some(number)),
        _ => (0, None),
    };
    let mode = select(
        setting.label(),
        ["on", "off", third].map(Into::into).into(),
        Some(selected),
        move |state, index| {
            state
                .edit_setting(setting, |it| set(it, [Light::On, Light::Off, Light::At(30)][index]));
        },
    );
    let amount = number.map(|number| {
        slider(setting, Some(number), most, move |it, number| set(it, Light::At(number)))
    });
    [vec![mode], amount.unwrap_or_default()].concat()
}

fn colour(rgb: [u8; 3]) -> Vec<Html> {
    let picker = field(
        Colour.label(),
        "color",
        &format!("#{}", Hex(&rgb)).replace(' ', "").to_ascii_lowercase(),
        |state, text| {
            if let Ok([_, red, green, blue]) =
                u32::from_str_radix(text.trim_start_matches('#'), 16).map(u32::to_be_bytes)
            {
                state.edit_setting(Colour, |it| it.colour = Some([red, green, blue]));
            }
        },
    );
    vec![picker, span("unit", "tricolour glass only")]
}

fn baud(state: &State, baud: u32) -> Vec<Html> {
    let target = state.profile_target();
    let standard: Vec<u32> =
        rate::codes(target.model, target.version()).map(|(baud, _)| baud).collect();
    let is_free = perigee_protocol::Id::BaudDivisor.spec().is_on(target.model);
    let set = |state: &mut State, baud: u32| state.edit_setting(Baud, |it| it.baud = Some(baud));
    let selected = standard.iter().position(|&it| it == baud).unwrap_or(standard.len());
    let options = standard
        .iter()
        .map(u32::to_string)
        .chain((is_free || selected == standard.len()).then(|| "other".into()))
        .collect();
    let real = RateChoice::new(baud, &target).ok().filter(|choice| !choice.is_standard());
    vec![
        select(Baud.label(), options, Some(selected), move |state, index| {
            set(state, standard.get(index).copied().unwrap_or(14_400))
        }),
        when(is_free, || {
            number("Any rate", "number", baud as i32, (1, 9_999_999), move |state, baud| {
                set(state, baud as u32)
            })
        }),
        when_some(real, |choice| span("unit", &choice.to_string())),
    ]
}

fn gpo(shown: &Profile, index: usize) -> Html {
    let is_on = shown.gpos.as_ref().and_then(|states| *states.get(index)?) == Some(true);
    toggle(&format!("GPO {}", index + 1), is_on, move |state| {
        state.edit_setting(Gpos, |it| {
            let states = it.gpos.get_or_insert_default();
            states.resize(states.len().max(index + 1), None);
            states[index] = Some(!is_on);
        });
    })
}

fn lock(shown: &Profile, name: LockName) -> Html {
    let is_set = shown.lock.as_ref().is_some_and(|names| names.contains(&name));
    toggle(LockName::WORDS[name as usize], is_set, move |state| {
        state.edit_setting(Lock, |it| {
            let names = it.lock.get_or_insert_default();
            names.retain(|&it| it != name);
            names.extend((!is_set).then_some(name));
        });
    })
}

/// What the display held when it was found, as text if it is that.
fn present_data(state: &State) -> Html {
    let Some(data) = state.connection.course.found().and_then(|found| found.data.as_deref()) else {
        return Html::default();
    };
    let shown = match str::from_utf8(data) {
        _ if data.iter().all(|&byte| byte == u8::MAX) => "blank".into(),
        Ok(text) if data.len() > 2 && !text.contains(char::is_control) => {
            format!("“{}”", text.trim_end())
        }
        _ => Hex(data).to_string(),
    };
    span("unit", &format!("found: {shown}"))
}
