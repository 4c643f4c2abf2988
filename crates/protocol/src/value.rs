//! Named values, which a script declares and something outside it sets.

use crate::Number;

/// A value, as a `value` line declares it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value<Bytes> {
    /// In lower case.
    pub name: Bytes,
    /// What it holds. In a script's steps, that is its sample.
    pub datum: Datum<Bytes>,
    /// `None` for a text.
    pub scale: Option<Scale>,
    pub source: Option<Source>,
}

impl<Bytes> Value<Bytes> {
    pub const fn new(name: Bytes, datum: Datum<Bytes>) -> Self {
        Self { name, datum, scale: None, source: None }
    }
}

/// What a value holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Datum<Bytes> {
    Number(Number),
    /// In UTF-8.
    Text(Bytes),
    /// There is no reading, which shows as dashes.
    Unknown,
}

/// The range of a number, which its gauge and its slider span. A field shows numbers outside it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    pub least: Number,
    pub most: Number,
    /// The most that the declaration is written with. A field shows as many unless it says otherwise.
    pub decimals: u8,
}

macro_rules! sources {
    ($($variant:ident $name:literal $is_text:ident $summary:literal,)*) => {
        /// What fills a value, where the front that runs the script has it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Source {
            $(#[doc = $summary] $variant,)*
        }

        impl Source {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The word after `from`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub const fn is_text(self) -> bool {
                match self { $(Self::$variant => $is_text,)* }
            }

            pub const fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }
        }
    };
}

const TEXT: bool = true;
const NUMBER: bool = false;

sources! {
    Time "time" TEXT "The local time, as 14:05:09.",
    Date "date" TEXT "The date, as 2026-03-28.",
    Weekday "weekday" TEXT "The day of the week, in English.",
    Year "year" NUMBER "The year.",
    Month "month" NUMBER "The month, from 1 to 12.",
    Day "day" NUMBER "The day of the month.",
    Hour "hour" NUMBER "The hour, from 0 to 23.",
    Minute "minute" NUMBER "The minute, from 0 to 59.",
    Second "second" NUMBER "The second, from 0 to 59.",
    Cpu "cpu" NUMBER "How busy the processors are, in per cent.",
    Load "load" NUMBER "The load average over one minute.",
    Memory "memory" NUMBER "The memory in use, in per cent.",
    Disk "disk" NUMBER "How full the system's disk is, in per cent.",
    Temperature "temperature" NUMBER "The hottest sensor, in degrees Celsius.",
    Download "download" NUMBER "What the network receives, in kB a second.",
    Upload "upload" NUMBER "What the network sends, in kB a second.",
    Uptime "uptime" TEXT "The time since the computer started, as 12d 04:05.",
    Host "host" TEXT "The computer's name.",
    Address "address" TEXT "The computer's address on its network.",
}

impl Source {
    /// Whether a clock is all that it needs, so that a browser has it too.
    pub const fn is_clock(self) -> bool {
        self as u8 <= Self::Second as u8
    }
}
