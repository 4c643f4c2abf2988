//! Random profiles.

use perigee_emulator::Rate;
use perigee_protocol::{Feature, Lock, Repeat, Route};

use crate::*;

/// Every setting that `model` has, drawn from `noise`, and the memory that it should leave.
/// The memory is set field by field, so that it owes nothing to the planner.
pub(crate) fn drawn(
    model: &'static Model,
    noise: &[u8],
    wanted: impl Fn(usize) -> bool,
) -> (Profile, Memory) {
    drawn_over(Memory::factory(model), model, noise, wanted)
}

pub(crate) fn drawn_over(
    mut memory: Memory,
    model: &'static Model,
    noise: &[u8],
    wanted: impl Fn(usize) -> bool,
) -> (Profile, Memory) {
    let mut noise = noise.iter().copied().cycle();
    let mut byte = || noise.next().unwrap();
    let mut profile = Profile::default();
    let saved = &mut memory.settings;
    for (_, &setting) in
        Setting::ALL.iter().enumerate().filter(|(index, it)| it.is_on(model) && wanted(*index))
    {
        let (number, on) = (byte(), byte() % 2 == 0);
        match setting {
            Setting::Contrast => (profile.contrast, saved.contrast) = (Some(number), number),
            Setting::Brightness => {
                saved.brightness = if model.has(Feature::Vfd) { number % 4 } else { number };
                profile.brightness = Some(saved.brightness);
            }
            Setting::Backlight => {
                saved.backlight_minutes = on.then_some(number % 91);
                profile.backlight = Some(saved.backlight_minutes.map_or(Light::Off, Light::At));
            }
            Setting::Colour => {
                // The second would strand a unit that lacks the command.
                saved.colour = if on { [number, 2, 254] } else { [254, 0x39, 1] };
                profile.colour = Some(saved.colour);
            }
            Setting::KeyLight if on => {
                (profile.key_light, saved.key_light) = (Some(Light::At(number)), number);
                saved.key_light_on = true;
            }
            Setting::KeyLight => {
                (profile.key_light, saved.key_light_on) = (Some(Light::Off), false)
            }
            Setting::Glyphs => {
                let glyphs = (0..40).map(|index| StoredGlyph {
                    bank: index / 8,
                    slot: index % 8,
                    rows: [(); 8].map(|()| byte() % 32),
                });
                for glyph in profile.glyphs.insert(glyphs.collect()) {
                    memory.banks[usize::from(glyph.bank)][usize::from(glyph.slot)] = glyph.rows;
                }
            }
            Setting::Startup => {
                memory.startup[..model.cells()].fill_with(&mut byte);
                memory.startup[3] = 0xFE;
                profile.startup =
                    Some(Startup::from_cells(&memory.startup[..model.cells()], model));
            }
            Setting::Wrap => (profile.wrap, saved.wrap) = (Some(on), on),
            Setting::Scroll => (profile.scroll, saved.scroll) = (Some(on), on),
            Setting::Underline => (profile.underline, saved.underline) = (Some(on), on),
            Setting::Block => (profile.block, saved.block) = (Some(on), on),
            Setting::Keymap => {
                let keys = model.keypad.places();
                saved.key_down[..keys].fill_with(|| byte() % 255);
                saved.key_up[..keys].fill_with(|| byte() % 255);
                let (mut down, mut up) =
                    (saved.key_down[..keys].to_vec(), saved.key_up[..keys].to_vec());
                (down[1], saved.key_down[1]) = (255, b'B');
                (up[2], saved.key_up[2]) = (255, b'c');
                profile.keymap = Some(Keymap { down, up });
            }
            Setting::Debounce => (profile.debounce, saved.debounce) = (Some(number), number),
            Setting::Repeat if on && model.has(Feature::Revision4) => {
                (profile.repeat, saved.repeat) = (Some(AutoRepeat::Off), None)
            }
            Setting::Repeat => {
                (profile.repeat, saved.repeat) = (Some(AutoRepeat::UpDown), Some(Repeat::UpDown))
            }
            Setting::AutoTransmit => (profile.auto_transmit, saved.auto_transmit) = (Some(on), on),
            Setting::Gpos => {
                saved.gpos = u16::from(number) % (1 << model.gpos);
                profile.gpos = Some((1..=model.gpos).map(|gpo| Some(saved.gpo(gpo))).collect());
            }
            Setting::Pins => (profile.pins, saved.pins_are_outputs) = (Some(Pins::Gpo), true),
            Setting::CustomerData => {
                memory.data.fill_with(&mut byte);
                memory.data[..2].copy_from_slice(&[model.type_byte, 0x57]);
                profile.customer_data =
                    Some(memory.data.iter().map(|&it| char::from(it)).collect());
            }
            Setting::SerialNumber => {
                memory.data[..2].copy_from_slice(&[0x12, number]);
                profile.serial_number = Some(0x1200 + u16::from(number));
            }
            Setting::I2cAddress => {
                (profile.i2c_address, saved.i2c_address) =
                    (Some(number & 0xFC | 2), number & 0xFC | 2)
            }
            Setting::Replies if on && !model.is_usb() => {
                (profile.replies, saved.replies) = (Some(Replies::I2c), Route::I2c)
            }
            Setting::Replies => {
                (profile.replies, saved.replies) = (Some(Replies::Serial), Route::Serial)
            }
            Setting::Baud if on && model.has_command(perigee_protocol::Id::BaudDivisor) => {
                let divisor = 300 + u16::from(number);
                (profile.baud, saved.rate) =
                    (Some(rate::from_divisor(model.crystal_hz, divisor)), Rate::Divisor(divisor));
            }
            Setting::Baud => {
                let (baud, code) = rate::codes(model, 0x57)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .cycle()
                    .nth(number.into())
                    .unwrap();
                let is_doubtful = model.family == Family::Newer && baud <= 2400;
                let divisor = rate::divisor_for(model.crystal_hz, baud).filter(|_| is_doubtful);
                (profile.baud, saved.rate) =
                    (Some(baud), divisor.map_or(Rate::Code(code), Rate::Divisor));
            }
            Setting::Lock => {
                saved.lock = Lock(number & 0xD8);
                let set = LockName::ALL
                    .iter()
                    .zip(Lock::NAMED)
                    .filter(|(_, (_, bit))| saved.lock.has(*bit));
                profile.lock = Some(set.map(|(name, _)| *name).collect());
            }
            _ => panic!("{setting:?} is untested"),
        }
    }
    (profile, memory)
}
