use core::fmt;

/// Why a command is never sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hazard {
    UnknownRate,
    DoubtfulFirmware,
    HiddenCommand,
    OtherModel,
    RateLocked,
    LaterFirmware,
    /// It needs consent, and nobody can tell how often keys would send it.
    AmongScreens,
    ImpossibleSize,
    Spill,
    NoReset,
    Unfinished,
    /// It saves, in a part of a script that is repeated without end.
    Wear,
}

impl fmt::Display for Hazard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnknownRate => "it would leave the display at a rate that nobody knows",
            Self::DoubtfulFirmware => {
                "the firmware does not answer as its manual says, so this could strand the display or set its serial number for good"
            }
            Self::HiddenCommand => {
                "it holds the value 254 (FE), which starts another command on a unit that lacks this one; use another value"
            }
            Self::RateLocked => "the lock before it keeps the rate from changing; change the rate first",
            Self::LaterFirmware => {
                "from firmware 8 on, graphic displays take other arguments for this, and no manual says whether character displays do"
            }
            Self::AmongScreens => {
                "from the first `show`, field or gauge on, nothing that saves, locks or changes the rate is sent; put it before that"
            }
            Self::ImpossibleSize => "a backpack takes 1 to 20 columns and 1 to 4 rows, and crashes on any other size",
            Self::Spill => "on a backpack, a slot past 7 overwrites other glyphs or settings",
            Self::NoReset => "`reset` needs firmware 8.4; on any earlier one, its last four bytes print",
            Self::Unfinished => "it is unfinished, and would swallow whatever is sent next",
            Self::Wear => "it saves, and saving again and again wears memory out",
            Self::OtherModel => "it is another model's command",
        })
    }
}
