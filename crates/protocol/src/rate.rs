//! Baud rates: each family's codes, and the divisors behind non-standard rates.

use core::{ops::RangeInclusive, time::Duration};

use crate::{Command, Family, Feature, Id, Model};

/// The rate from the factory and under manual override.
pub const FACTORY: u32 = 19_200;

/// Every rate that has a code on some model, likeliest first.
pub const STANDARD: [u32; 10] =
    [FACTORY, 9600, 115_200, 57_600, 38_400, 76_800, 28_800, 4800, 2400, 1200];

/// The divisors that `baud divisor` takes.
pub const DIVISORS: RangeInclusive<u16> = 12..=2047;

/// The crystal of every model but the 1U, whose manual names this one too.
pub const USUAL_CRYSTAL_HZ: u32 = 16_000_000;

/// From this version on, graphic modules take other arguments for `baud divisor` and
/// `save key-light`. Whether character modules do is unknown.
pub const LATER_FIRMWARE: u8 = 0x80;

/// From this version on, a display has `reset`.
pub const RESET_FIRMWARE: u8 = 0x84;

/// Where the newer family's codes for 1200 and 2400 baud lead under
/// [`Reading::SlowCodesByFormula`](crate::Reading::SlowCodesByFormula).
pub const BY_FORMULA: [(u32, u8); 2] = [(11_905, 0x53), (23_810, 0x29)];

const OLDER: &[(u32, u8)] = &[(1200, 0xFF), (2400, 0x81), (9600, 0x20), (19_200, 0x0F)];

const NEWER: &[(u32, u8)] = &[
    (1200, 0x53),
    (2400, 0x29),
    (4800, 0xCF),
    (9600, 0x67),
    (19_200, 0x33),
    (28_800, 0x22),
    (38_400, 0x19),
    (57_600, 0x10),
    (76_800, 0x0C),
    (115_200, 0x08),
];

/// The (rate, code) pairs of a model with that firmware version, slowest first.
pub fn codes(model: &Model, version: u8) -> impl Iterator<Item = (u32, u8)> + use<> {
    let revision4 = model.has(Feature::Revision4);
    let is_fixed = !model.has_command(Id::Baud);
    table(model.family).iter().copied().filter(move |(baud, _)| match baud {
        _ if is_fixed => *baud == FACTORY,
        76_800 => revision4 && version >= 0x57,
        115_200 => !revision4 || version >= 0x57,
        _ => true,
    })
}

/// The code for `baud` on a model with that firmware version.
pub fn code_for(model: &Model, version: u8, baud: u32) -> Option<u8> {
    codes(model, version).find(|pair| pair.0 == baud).map(|pair| pair.1)
}

/// The rate that `code` selects on a model with that firmware version.
pub fn from_code(model: &Model, version: u8, code: u8) -> Option<u32> {
    codes(model, version).find(|pair| pair.1 == code).map(|pair| pair.0)
}

/// The command that brings such a model to `baud`: its code where that is beyond doubt, and
/// otherwise a divisor.
pub fn command_for(model: &Model, version: u8, baud: u32) -> Option<Command<'static>> {
    let by_code = code_for(model, version, baud);
    if !model.has_command(Id::BaudDivisor) {
        return by_code.map(|rate| Command::Baud { rate });
    }
    match by_code.filter(|code| BY_FORMULA.iter().all(|doubtful| doubtful.1 != *code)) {
        Some(rate) => Some(Command::Baud { rate }),
        None => divisor_for(model.crystal_hz, baud).map(|divisor| Command::BaudDivisor { divisor }),
    }
}

/// The rate that `code` would select on the family that `model` does not belong to.
pub fn in_other_family(model: &Model, code: u8) -> Option<u32> {
    let other = match model.family {
        Family::Older => Family::Newer,
        Family::Newer => Family::Older,
    };
    table(other).iter().find(|pair| pair.1 == code).map(|pair| pair.0)
}

/// The rate that a divisor gives, to the nearest whole number.
pub const fn from_divisor(crystal_hz: u32, divisor: u16) -> u32 {
    let ticks = 8 * (divisor as u32 + 1);
    (crystal_hz + ticks / 2) / ticks
}

/// The divisor nearest to `baud`, if a host at that rate would still be understood.
pub fn divisor_for(crystal_hz: u32, baud: u32) -> Option<u16> {
    let steps = (crystal_hz / 8 + baud / 2).checked_div(baud)?;
    let divisor = u16::try_from(steps.checked_sub(1)?).ok()?;
    (DIVISORS.contains(&divisor) && agree(baud, from_divisor(crystal_hz, divisor)))
        .then_some(divisor)
}

/// Whether two ends understand each other: they must be within 3%.
pub const fn agree(one: u32, other: u32) -> bool {
    one.abs_diff(other) as u64 * 100 <= one as u64 * 3
}

/// How long `bytes` take on the wire, at ten bits each.
pub fn wire_time(baud: u32, bytes: usize) -> Duration {
    Duration::from_micros((bytes as u64).saturating_mul(10_000_000).div_ceil(baud.max(1).into()))
}

const fn table(family: Family) -> &'static [(u32, u8)] {
    match family {
        Family::Older => OLDER,
        Family::Newer => NEWER,
    }
}
