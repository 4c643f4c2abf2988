//! Where the manuals can be read two ways. An entry of the table reads:
//!
//! ```text
//! Variant "name" on which models,
//!     "what the simulator does by default",
//!     "what a display that follows this reading does instead",
//!     Basis "why it might";
//! ```

use crate::{Basis, Family, Feature, Id, Model};

macro_rules! readings {
    ($(
        $variant:ident $name:literal on $applies:expr,
        $default:literal, $instead:literal, $basis:ident $source:literal;
    )*) => {
        /// Another way in which a real display may behave. A writer must be safe under each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Reading {
            $(#[doc = $instead] $variant,)*
        }

        impl Reading {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name on the command line and in reports.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What the simulator does while this reading is off, as it is by default.
            pub const fn default_behaviour(self) -> &'static str {
                match self { $(Self::$variant => $default,)* }
            }

            /// What a display that follows it does.
            pub const fn behaviour(self) -> &'static str {
                match self { $(Self::$variant => $instead,)* }
            }

            /// Why a display might follow it.
            pub const fn source(self) -> (Basis, &'static str) {
                match self { $(Self::$variant => (Basis::$basis, $source),)* }
            }

            /// Whether it makes any difference to `model`.
            pub fn applies_to(self, model: &Model) -> bool {
                !model.has(Feature::PublishedFirmware) && match self { $(Self::$variant => $applies(model),)* }
            }
        }
    };
}

readings! {
    Startup80 "startup-80" on is_20x2,
        "`save startup` takes 40 bytes on a 20x2.",
        "It takes 80.",
        Manual "The LK202-25's manual says so.";
    Crystal16 "crystal-16" on has_newer_panel,
        "The 1U divides its non-standard rates from 8 MHz.",
        "It divides them from 16 MHz.",
        Manual "Its manual names both.";
    SavesNeedRemember "saves-need-remember" on has_remember,
        "The startup screen, `save contrast` and saved glyphs are always stored.",
        "They are stored only while remember is on.",
        Manual "Three manuals mark them “Yes”, not “Always”.";
    SlowCodesByFormula "slow-codes-by-formula" on has_divisor,
        "Baud codes 53 and 29 give 1200 and 2400 baud.",
        "They give 11905 and 23810 baud.",
        Manual "The other codes fit 1,000,000 / (code + 1), and three manuals say that standard rates start at 9600.";
    LockAlwaysSaved "lock-always-saved" on has_lock,
        "`lock` lasts until the next power-up, unless remember is on.",
        "It is always stored.",
        Manual "Three manuals mark it “Always”.";
    LockedArgumentsPrint "locked-arguments-print" on has_lock,
        "Under the commands lock, a command is dropped with its arguments.",
        "Only FE and the opcode are dropped, and the arguments print.",
        FieldReport "The vendor's staff said so in 2023.";
    SettingsLockFreezes "settings-lock-freezes" on has_lock,
        "Under the settings lock, live values change but nothing is stored.",
        "The live values do not change either.",
        Manual "Three manuals say only that the settings are locked.";
    OverrideKeepsLock "override-keeps-lock" on has_lock,
        "The manual override lifts the lock, sends replies to serial and resets the contrast.",
        "The lock and the route stay, and on the LK162-12 the contrast too.",
        Manual "The LK202-25's table omits the first two, and the LK162-12's the third.";
    JumperLeftIn "jumper-left-in" on has_baud,
        "After a manual override, `baud` works at once.",
        "It is ignored until the jumper is taken out.",
        Manual "Four manuals say so.";
    NoColourCommand "no-colour-command" on has_newer_panel,
        "Every 1U takes `save colour`.",
        "It lacks the command, so the arguments are text or commands.",
        Manual "It is valid only on tricolour glass, which the type byte does not show.";
    KeymapFfKeeps "keymap-ff-keeps" on has_keymap,
        "FF in a keymap gives a key its factory code.",
        "It leaves the key as it was.",
        Manual "The LK202-25's manual says so.";
    BacklightAfter "backlight-after" on any_model,
        "`backlight on` lights now, for that many minutes.",
        "It lights after that many minutes.",
        Manual "Three manuals say so.";
    RememberKept "remember-kept" on has_remember,
        "Remember is off after every power-up.",
        "It stays on through a power cycle.",
        Manual "The LK202-25's summary table marks it as always stored.";
    SlowMemory "slow-memory" on any_model,
        "Storing a byte takes 10 ms.",
        "It takes 33 ms.",
        FieldReport "That is the delay that worked for one owner.";
    BadDivisorLoses "bad-divisor-loses" on has_divisor,
        "A divisor out of range does nothing.",
        "It leaves the display at an unknown rate.",
        Manual "Three manuals warn that it may take a manual override to recover.";
    GpoSwapped "gpo-swapped" on any_model,
        "Opcode 57 turns an output on, and 56 off.",
        "56 turns it on, and 57 off.",
        Manual "The LK202-25's summary table swaps them.";
    WireCountsBytes "wire-counts-bytes" on has_one_wire,
        "A 1-Wire transfer counts bits.",
        "It counts bytes.",
        Manual "The LK202-25's manual names bits, and describes bytes.";
    DeafWhileSaving "deaf-while-saving" on any_model,
        "What arrives during a save waits in the input buffer.",
        "It is dropped.",
        FieldReport "Older manuals ask for a pause after each stored character.";
    BaudAfterRestart "baud-after-restart" on has_baud,
        "A new rate takes effect at once.",
        "It is stored, and the old one holds until the next power-up.",
        Assumption "Nothing says so, and nothing rules it out.";
    WireCrcByte "wire-crc-byte" on has_one_wire,
        "A 1-Wire transfer's reply ends with the data.",
        "One more byte follows, which is 00 when the CRC is good.",
        FieldReport "Host code of 2004 accepts only that.";
    NoRemember "no-remember" on may_lack_remember,
        "An older model with a keypad has `remember`.",
        "It lacks the command, so the argument prints.",
        FieldReport "The VK202-25's manual of revision 5 has none, and a later one has.";
    OldestCommands "oldest-commands" on may_be_oldest,
        "An older VK204-25 or VFD2041 has its family's commands.",
        "It lacks `read serial`, `baud` and `save startup`.",
        FieldReport "Their oldest manuals list none of the three.";
    RateByJumpers "rate-by-jumpers" on may_have_rate_jumpers,
        "An older LK204-25 or LCD0821 takes `baud`.",
        "It lacks the command, and jumpers set its rate.",
        FieldReport "Their oldest boards have such jumpers.";
}

impl Reading {
    /// Finds a reading by name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(name.trim_ascii()))
    }
}

/// The readings that one display follows. The default is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Readings(u32);

impl Readings {
    pub const NONE: Self = Self(0);

    #[inline]
    pub const fn has(self, reading: Reading) -> bool {
        self.0 >> reading as u32 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Reading> {
        Reading::ALL.iter().copied().filter(move |&reading| self.has(reading))
    }

    /// Whether they take away a command that the model has by default.
    pub(crate) fn take_away(self, id: Id) -> bool {
        match id {
            Id::SaveColour => self.has(Reading::NoColourCommand),
            Id::Remember => self.has(Reading::NoRemember),
            Id::Baud => self.has(Reading::OldestCommands) || self.has(Reading::RateByJumpers),
            Id::ReadSerial | Id::SaveStartup => self.has(Reading::OldestCommands),
            _ => false,
        }
    }

    /// Those that make a difference to `model`.
    #[must_use]
    pub fn on(self, model: &Model) -> Self {
        self.iter().filter(|reading| reading.applies_to(model)).collect()
    }
}

impl From<Reading> for Readings {
    fn from(reading: Reading) -> Self {
        Self(1 << reading as u32)
    }
}

impl FromIterator<Reading> for Readings {
    fn from_iter<I: IntoIterator<Item = Reading>>(readings: I) -> Self {
        Self(readings.into_iter().fold(0, |bits, reading| bits | Self::from(reading).0))
    }
}

fn any_model(_: &Model) -> bool {
    true
}

fn has_remember(model: &Model) -> bool {
    model.has_command(Id::Remember)
}

fn has_lock(model: &Model) -> bool {
    model.has_command(Id::SetLock)
}

fn has_baud(model: &Model) -> bool {
    model.has_command(Id::Baud)
}

fn has_divisor(model: &Model) -> bool {
    model.has_command(Id::BaudDivisor)
}

fn may_lack_remember(model: &Model) -> bool {
    model.has(Feature::MayLackRemember)
}

fn may_be_oldest(model: &Model) -> bool {
    model.family == Family::Older && matches!(model.name, "VK204-25" | "VFD2041")
}

fn may_have_rate_jumpers(model: &Model) -> bool {
    model.family == Family::Older && matches!(model.name, "LK204-25" | "LCD0821")
}

fn is_20x2(model: &Model) -> bool {
    (model.columns, model.rows) == (20, 2)
}

fn has_newer_panel(model: &Model) -> bool {
    model.has_command(Id::SaveColour)
}

fn has_keymap(model: &Model) -> bool {
    model.has_command(Id::SaveKeymap)
}

fn has_one_wire(model: &Model) -> bool {
    model.has_command(Id::OneWireTransfer)
}
