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
    SavesNeedRemember "saves-need-remember" on is_newer,
        "The startup screen, `save contrast` and saved glyphs are always stored.",
        "They are stored only while remember is on.",
        Manual "Three manuals mark them “Yes”, not “Always”.";
    SlowCodesByFormula "slow-codes-by-formula" on is_newer,
        "Baud codes 53 and 29 give 1200 and 2400 baud.",
        "They give 11905 and 23810 baud.",
        Manual "The other codes fit 1,000,000 / (code + 1), and three manuals say that standard rates start at 9600.";
    LockAlwaysSaved "lock-always-saved" on is_newer,
        "`lock` lasts until the next power-up, unless remember is on.",
        "It is always stored.",
        Manual "Three manuals mark it “Always”.";
    LockedArgumentsPrint "locked-arguments-print" on is_newer,
        "Under the commands lock, a command is dropped with its arguments.",
        "Only FE and the opcode are dropped, and the arguments print.",
        FieldReport "The vendor's staff said so in 2023.";
    SettingsLockFreezes "settings-lock-freezes" on is_newer,
        "Under the settings lock, live values change but nothing is stored.",
        "The live values do not change either.",
        Manual "Three manuals say only that the settings are locked.";
    OverrideKeepsLock "override-keeps-lock" on is_newer,
        "The manual override lifts the lock, sends replies to serial and resets the contrast.",
        "The lock and the route stay, and on the LK162-12 the contrast too.",
        Manual "The LK202-25's table omits the first two, and the LK162-12's the third.";
    JumperLeftIn "jumper-left-in" on any_model,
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
    RememberKept "remember-kept" on is_newer,
        "Remember is off after every power-up.",
        "It stays on through a power cycle.",
        Manual "The LK202-25's summary table marks it as always stored.";
    SlowMemory "slow-memory" on any_model,
        "Storing a byte takes 10 ms.",
        "It takes 33 ms.",
        FieldReport "That is the delay that worked for one owner.";
    BadDivisorLoses "bad-divisor-loses" on is_newer,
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

fn is_newer(model: &Model) -> bool {
    model.family == Family::Newer
}

fn is_20x2(model: &Model) -> bool {
    (model.columns, model.rows) == (20, 2)
}

fn has_newer_panel(model: &Model) -> bool {
    is_newer(model) && model.has(Feature::Panel)
}

fn has_keymap(model: &Model) -> bool {
    model.has_command(Id::SaveKeymap)
}

fn has_one_wire(model: &Model) -> bool {
    model.has_command(Id::OneWireTransfer)
}
