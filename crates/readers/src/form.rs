//! The forms that input comes in.

use std::fmt;

/// What input turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    Script,
    Capture,
    Binary,
    /// `FE 58`, or `0xFE, 0x58`.
    Hex,
    /// `254 88`.
    Decimal,
    /// `/254/ /88/`.
    VendorTool,
    /// `254 "X"`.
    Manual,
    /// `\xFE\x58`.
    Escapes,
    /// A program, or an array from one.
    Code,
    HexDump,
    /// What strace, a logic analyser or a serial monitor has printed.
    Log,
}

/// How to read numbers that could be either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    Hex,
    Decimal,
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Script => "a script",
            Self::Capture => "a timed capture",
            Self::Binary => "binary",
            Self::Hex => "hex bytes",
            Self::Decimal => "decimal bytes",
            Self::VendorTool => "the vendor tool's notation",
            Self::Manual => "the manuals' notation",
            Self::Escapes => "escaped bytes",
            Self::Code => "source code",
            Self::HexDump => "a hex dump",
            Self::Log => "a log",
        })
    }
}
