//! The packets that carry 1-Wire results, and the part of the DS18B20 that both ends need.

/// What every reply starts with.
const PREAMBLE: [u8; 2] = [0x23, 0x2A];
/// Marks a reply as 1-Wire's.
const PACKET_TYPE: u8 = 0x31;
/// Set in a reply's size when another packet follows.
const MORE: u8 = 0x80;
/// How many devices a display can serve.
pub const MAX_DEVICES: u8 = 32;

/// The flags of a transaction.
pub mod flag {
    /// Reset the bus first.
    pub const RESET: u8 = 0x01;
    /// The last byte received is a CRC8: check it.
    pub const CHECK_CRC: u8 = 0x02;
    /// Follow the bytes sent with their CRC8.
    pub const APPEND_CRC: u8 = 0x08;
}

/// The error codes of a reply.
pub mod status {
    pub const SUCCESS: u8 = 0x00;
    pub const UNKNOWN_COMMAND: u8 = 0x01;
    pub const NO_DEVICES: u8 = 0x02;
    /// The manuals list no code for a failed CRC check; this one is assumed to serve.
    pub const FATAL: u8 = 0x03;
}

/// The DS18B20's commands, from its datasheet.
pub mod ds18b20 {
    /// The first byte of its address.
    pub const FAMILY: u8 = 0x28;
    pub const READ_ROM: u8 = 0x33;
    pub const MATCH_ROM: u8 = 0x55;
    pub const SKIP_ROM: u8 = 0xCC;
    pub const CONVERT: u8 = 0x44;
    pub const WRITE_SCRATCHPAD: u8 = 0x4E;
    pub const READ_SCRATCHPAD: u8 = 0xBE;
    /// What it holds until its first conversion: 85 °C.
    pub const POWER_ON_READING: i16 = 85 * 16;
    /// What it can measure, in sixteenths of a degree Celsius.
    pub const RANGE: core::ops::RangeInclusive<i16> = -55 * 16..=125 * 16;
}

/// Dallas's CRC8. Data followed by its own CRC gives zero.
pub fn crc8(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |crc, byte| {
        (0..8).fold(crc ^ byte, |crc, _| if crc & 1 == 1 { crc >> 1 ^ 0x8C } else { crc >> 1 })
    })
}

/// One reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packet<'a> {
    /// Whether another follows.
    pub more: bool,
    /// One of [`status`].
    pub status: u8,
    pub data: &'a [u8],
}

impl<'a> Packet<'a> {
    /// The first whole packet in `bytes`, and what follows it. Key codes before it are skipped.
    pub fn find(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let start = bytes.windows(4).position(|w| w[..2] == PREAMBLE && w[3] == PACKET_TYPE)?;
        let size = bytes[start + 2];
        // The size counts from the error code (field report).
        let (body, rest) = bytes[start + 4..].split_at_checked(usize::from(size & !MORE))?;
        let (&status, data) = body.split_first()?;
        Some((Self { more: size & MORE != 0, status, data }, rest))
    }

    /// The bytes that go before the data.
    pub const fn header(&self) -> [u8; 5] {
        let size = (self.data.len() + 1) as u8 | if self.more { MORE } else { 0 };
        [PREAMBLE[0], PREAMBLE[1], size, PACKET_TYPE, self.status]
    }
}

/// Shows sixteenths of a degree as degrees: `21.5`.
#[derive(Clone, Copy, Debug)]
pub struct Celsius(pub i16);

impl core::fmt::Display for Celsius {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let sixteenths = self.0.unsigned_abs();
        write!(f, "{}{}", if self.0 < 0 { "-" } else { "" }, sixteenths / 16)?;
        match sixteenths % 16 {
            0 => Ok(()),
            rest => {
                // Each factor of two in the sixteenths ends the decimal a place sooner.
                let zeros = rest.trailing_zeros();
                write!(f, ".{:01$}", rest * 625 / 10_u16.pow(zeros), 4 - zeros as usize)
            }
        }
    }
}
