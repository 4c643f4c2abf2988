use core::time::Duration;

use crate::Key;

/// One thing that happens to a display. Scripts and captures are lists of these.
///
/// `Bytes` is any container of bytes, since this crate has no allocator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step<Bytes> {
    /// Bytes arrive on the serial line.
    Send(Bytes),
    /// Time passes.
    Wait(Duration),
    /// A key goes down.
    Press(Key),
    /// A key comes up.
    Release(Key),
    /// Power goes off and on.
    PowerCycle(Boot),
    /// A DS18B20 joins the 1-Wire bus, changes temperature, or leaves it (`None`).
    Probe { number: u8, sixteenths_celsius: Option<i16> },
    /// An I2C controller writes to an 8-bit address.
    I2cWrite { address: u8, bytes: Bytes },
    /// An I2C controller reads from an 8-bit address.
    I2cRead { address: u8, count: u8 },
    /// The host sends at this rate from now on.
    HostBaud(u32),
}

impl<Bytes> Step<Bytes> {
    /// The bytes that it sends on the serial line, if it sends any.
    pub fn sent(&self) -> Option<&Bytes> {
        if let Self::Send(bytes) = self { Some(bytes) } else { None }
    }
}

/// How a display is powered up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boot {
    /// With its saved settings.
    Normal,
    /// With the manual override held, which restores the way in for this power-up only.
    Override,
}
