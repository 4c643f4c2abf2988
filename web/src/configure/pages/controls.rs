//! A control for each plain setting. Each can also say "unchanged", which leaves the setting alone.

use perigee_flasher::{AutoRepeat, Light, LockName, Pins, Profile, Replies, Setting};
use perigee_protocol::{Feature, Hex, Id};
use yew::prelude::*;

use crate::{
    configure::{Action, batch::Numbering, panel::Props, parts::Dimension},
    module::glyph_picture,
    place::Place,
    ui::{Field, NumberField, Picker, Sends},
};

const UNCHANGED: &str = "unchanged";

pub(super) fn of(setting: Setting, props: &Props) -> Html {
    use Setting::*;
    let control = Control { setting, props };
    let profile = &props.configure.profile;
    let model = props.configure.model();
    let switch = |value, set| control.choice(&[("on", true), ("off", false)], value, set);
    match setting {
        Contrast => control.level(profile.contrast, 255, |it, level| it.contrast = Some(level)),
        Brightness if model.has(Feature::Vfd) => control.choice(
            &[("brightest", 0), ("bright", 1), ("dim", 2), ("dimmest", 3)],
            profile.brightness,
            |it, level| it.brightness = level,
        ),
        Brightness => {
            control.level(profile.brightness, 255, |it, level| it.brightness = Some(level))
        }
        Debounce => html! {
            <>{ control.level(profile.debounce, 255, |it, steps| it.debounce = Some(steps)) }<span class="note">{ "× 6.554 ms" }</span></>
        },
        Backlight => control.light(
            profile.backlight,
            "on for some minutes",
            model.max_backlight_minutes,
            |it, light| it.backlight = light,
        ),
        KeyLight => {
            control.light(profile.key_light, "dimmed", 255, |it, light| it.key_light = light)
        }
        Colour => control.colour(),
        Glyphs => html! {
            <>
                <div class="banks">{ for profile.glyphs.iter().flatten().take(40).map(|it| glyph_picture(it.rows)) }</div>
                <a href={Place::Glyphs.to_string()}>{ "Draw glyphs" }</a>
            </>
        },
        I2cAddress => control.i2c_address(),
        Setting::Replies => control.choice(
            &[("serial", self::Replies::Serial), ("I2C", self::Replies::I2c)],
            profile.replies,
            |it, route| it.replies = route,
        ),
        Setting::Pins => control.choice(
            &[("keypad", self::Pins::Keypad), ("outputs", self::Pins::Gpo)],
            profile.pins,
            |it, pins| it.pins = pins,
        ),
        Repeat => control.repeat(),
        AutoTransmit => switch(profile.auto_transmit, |it, on| it.auto_transmit = on),
        Wrap => switch(profile.wrap, |it, on| it.wrap = on),
        Scroll => switch(profile.scroll, |it, on| it.scroll = on),
        Underline => switch(profile.underline, |it, on| it.underline = on),
        Block => switch(profile.block, |it, on| it.block = on),
        Gpos => (0..model.gpos.into()).map(|index| control.gpo(index)).collect(),
        CustomerData => html! {
            <>
                { customer_data(setting.label(), UNCHANGED, props) }
                { control.present_data() }
                <Numbering ..props.clone() />
            </>
        },
        SerialNumber => html! {
            <>
                <NumberField label={setting.label()} value={profile.serial_number.map(u32::from)} range={0..=65_534} placeholder={UNCHANGED}
                    on_change={props.change(setting, |it, number: u32| it.serial_number = Some(number as u16))} on_clear={props.put_back::<()>(setting)} />
                <span class="note">{ "It can be set only once." }</span>
                { control.present_data() }
                <Numbering ..props.clone() />
            </>
        },
        Lock => control.locks(),
        Size => control.size(),
        _ => Html::default(),
    }
}

pub(in crate::configure) fn customer_data(
    label: &'static str,
    placeholder: &'static str,
    props: &Props,
) -> Html {
    let value = props.configure.profile.customer_data.clone().unwrap_or_default();
    let on_input = props.change(Setting::CustomerData, |profile, text: String| {
        profile.customer_data = Some(text).filter(|it| !it.is_empty())
    });
    html! { <Field {label} {value} {placeholder} {on_input} /> }
}

struct Control<'a> {
    setting: Setting,
    props: &'a Props,
}

impl Control<'_> {
    fn choice<T: Copy + PartialEq + 'static>(
        &self,
        options: &[(&str, T)],
        value: Option<T>,
        set: fn(&mut Profile, Option<T>),
    ) -> Html {
        let mut labels = vec![UNCHANGED.to_owned()];
        let mut values = vec![None];
        for &(label, value) in options {
            labels.push(label.to_owned());
            values.push(Some(value));
        }
        let selected = values.iter().position(|it| *it == value).unwrap_or(0);
        let on_choose = self
            .props
            .change(self.setting, move |profile, index: usize| set(profile, values[index]));
        html! { <Picker label={self.setting.label()} options={labels} {selected} {on_choose} /> }
    }

    /// Until it is moved, the slider rests at the factory's value.
    fn level(&self, value: Option<u8>, most: u8, set: impl Fn(&mut Profile, u8) + 'static) -> Html {
        let label = self.setting.label();
        let range = 0..=u32::from(most);
        let value = value.map(u32::from);
        let resting = match self.setting {
            Setting::Contrast => {
                Profile::factory(self.props.configure.model()).contrast.unwrap_or(128).into()
            }
            Setting::Debounce => 8,
            _ => most.into(),
        };
        let on_change =
            self.props.change(self.setting, move |profile, level: u32| set(profile, level as u8));
        html! {
            <>
                <NumberField {label} kind="range" value={value.unwrap_or(resting)} range={range.clone()} on_change={&on_change} />
                <NumberField {label} {value} {range} placeholder={UNCHANGED} {on_change} on_clear={self.props.put_back::<()>(self.setting)} />
                if matches!(self.setting, Setting::Contrast | Setting::Brightness) {
                    <span class="note">{ format!("of {most}") }</span>
                }
            </>
        }
    }

    fn light(
        &self,
        value: Option<Light>,
        third: &str,
        most: u8,
        set: fn(&mut Profile, Option<Light>),
    ) -> Html {
        let amount = if let Some(Light::At(amount)) = value { Some(amount) } else { None };
        html! {
            <>
                { self.choice(&[("on", Light::On), ("off", Light::Off), (third, Light::At(amount.unwrap_or(30)))], value, set) }
                if amount.is_some() {
                    { self.level(amount, most, move |profile, amount| set(profile, Some(Light::At(amount)))) }
                }
            </>
        }
    }

    fn i2c_address(&self) -> Html {
        let addresses = (2..=254_u8).step_by(2);
        let labels = Vec::from_iter(
            addresses.clone().map(|it| format!("{it:#04X} ({:#04X} in 7 bits)", it / 2)),
        );
        let options = Vec::from_iter(labels.iter().map(String::as_str).zip(addresses));
        self.choice(&options, self.props.configure.profile.i2c_address, |it, address| {
            it.i2c_address = address
        })
    }

    fn repeat(&self) -> Html {
        let configure = &self.props.configure;
        let chosen = configure.profile.repeat;
        let mut options =
            vec![("repeat", AutoRepeat::Typematic), ("send a code on release", AutoRepeat::UpDown)];
        let can_store_off = configure.model().has(Feature::Revision4);
        if can_store_off || chosen == Some(AutoRepeat::Off) {
            options.push(("send one code", AutoRepeat::Off));
        }
        self.choice(&options, chosen, |it, repeat| it.repeat = repeat)
    }

    fn colour(&self) -> Html {
        let [red, green, blue] = self.props.configure.profile.colour.unwrap_or([u8::MAX; 3]);
        let on_input = self.props.change(self.setting, |profile, text: String| {
            let bytes = u32::from_str_radix(text.trim_start_matches('#'), 16).map(u32::to_be_bytes);
            profile.colour = bytes.ok().map(|[_, levels @ ..]| levels);
        });
        html! {
            <>
                <Field label={self.setting.label()} kind="color" value={format!("#{red:02x}{green:02x}{blue:02x}")} {on_input} />
                if self.props.configure.model().has_command(Id::SaveColour) {
                    <span class="note">{ "For tricolour glass only." }</span>
                }
            </>
        }
    }

    fn size(&self) -> Html {
        let Props { configure, act, .. } = self.props;
        let model = configure.model();
        let [columns, rows] = configure.size();
        let field = |label: &'static str, dimension: Dimension, count: u8, most: u8| {
            let on_change = act.reform(move |count: u32| Action::Resize(dimension, count as u8));
            html! { <NumberField {label} value={u32::from(count)} range={1..=u32::from(most)} {on_change} /> }
        };
        html! {
            <>
                { field("Columns", Dimension::Columns, columns, model.columns) }
                { field("Rows", Dimension::Rows, rows, model.rows) }
                <span class="note">{ "columns and rows" }</span>
            </>
        }
    }

    fn gpo(&self, index: usize) -> Html {
        const STATES: [Option<bool>; 3] = [None, Some(true), Some(false)];
        let Props { configure, act, .. } = self.props;
        let selected = STATES.iter().position(|&state| state == configure.gpo(index)).unwrap_or(0);
        let on_choose =
            act.reform(move |chosen: usize| Action::SetGpo { index, is_on: STATES[chosen] });
        let options =
            [UNCHANGED, "on", "off"].map(|state| format!("{}: {state}", index + 1)).to_vec();
        html! { <Picker label={format!("GPO {}", index + 1)} {options} {selected} {on_choose} /> }
    }

    fn locks(&self) -> Html {
        let Props { configure, act, .. } = self.props;
        let chosen = configure.profile.lock.as_ref();
        let lift_all = self
            .props
            .change(self.setting, |profile, _: MouseEvent| profile.lock = Some(Vec::new()));
        let toggle = |(&name, word): (&LockName, &&'static str)| {
            let is_set = chosen.is_some_and(|names| names.contains(&name));
            html! { <button aria-pressed={is_set.to_string()} onclick={act.click(Action::ToggleLock(name))}>{ *word }</button> }
        };
        html! {
            <>
                <button aria-pressed={chosen.is_some_and(Vec::is_empty).to_string()} onclick={lift_all}>{ "none" }</button>
                { for LockName::ALL.iter().zip(LockName::WORDS).map(toggle) }
            </>
        }
    }

    /// What the display held when it was found, as text if it is that.
    fn present_data(&self) -> Option<Html> {
        let data = self.props.configure.target.found.as_ref()?.data.as_deref()?;
        let shown = match (str::from_utf8(data), data) {
            _ if data.iter().all(|&byte| byte == u8::MAX) => "none".into(),
            (_, &[high, low]) => u16::from_be_bytes([high, low]).to_string(),
            (Ok(text), _) if !text.contains(char::is_control) => format!("“{}”", text.trim_end()),
            _ => Hex(data).to_string(),
        };
        Some(html! { <span class="note">{ format!("It had {shown}.") }</span> })
    }
}
