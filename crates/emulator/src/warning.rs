use std::fmt;

use perigee_protocol::{EncodeError, Hex, Key, Kind, Model, OutOfRange, PREFIX, Spec, rate};

use crate::{Cursor, display::backpack::Quirk, shapes::Shapes};

/// Something that real hardware would get wrong without a word. Displaying it gives the
/// explanation and the remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Warning {
    /// Where the command or character starts, counting all bytes that the display has received.
    pub offset: u64,
    pub(crate) model: &'static Model,
    pub(crate) problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    UnknownOpcode(u8),
    Malformed(&'static Spec),
    Unfinished { awaiting: Option<(&'static Spec, usize)> },
    Ignored(&'static Spec, OutOfRange),
    Masked(OutOfRange),
    CursorMoved(OutOfRange, Cursor),
    SwallowedPrefix { spec: &'static Spec, opcode: u8 },
    LostRate(u8),
    BadDivisor(OutOfRange),
    JumperIn,
    LongBar { length: u8, limit: u8 },
    WrongRate { host: u32, own: u32 },
    PrefixAsUtf8,
    PrefixAsQuestionMark,
    PrefixAsDigits,
    LineEndTranslated,
    ReplyEchoed,
    RawUtf8([u8; 2]),
    NoBlock,
    LastCellScrolled,
    LastCellLeftOut,
    OutOfSight,
    NotInitialised { needed: Shapes, loaded: Shapes },
    ShapesReplaced { shown: Shapes, loaded: Shapes },
    GlyphWiped(u8),
    TipsMirrored,
    SavingInLoop(&'static Spec),
    Locked(&'static Spec, &'static str),
    CellsLocked,
    SerialNumberKept,
    AmbiguousKeyCode(u8),
    NoSuchKey(Key),
    PinsServeKeypad,
    PinsServeOutputs,
    KeyBufferFull,
    KeyWentToSerial,
    ReplyKeptForI2c,
    I2cBufferFull,
    NotOverI2c(&'static Spec),
    NoAcknowledge { address: u8, own: u8 },
    ReadTooEarly,
    Overflow,
    Deaf,
    FanNearlyOff,
    ScreensCutShort,
    Backpack(Quirk),
}

impl Warning {
    /// The line of script that cures it when put before the one at fault, if that is obvious.
    pub fn missing_line(&self) -> Option<String> {
        use Problem::*;
        let line = match self.problem {
            NotInitialised { needed, .. } => return Some(format!("init {}", needed.name())),
            LastCellScrolled | LastCellLeftOut => "scroll off",
            OutOfSight => "wrap on",
            ShapesReplaced { .. } => "clear",
            Locked(..) | CellsLocked => "lock none",
            PinsServeKeypad => "pins gpo",
            PinsServeOutputs => "pins keypad",
            ReplyKeptForI2c => "replies serial",
            ReadTooEarly => "wait 750ms",
            _ => return None,
        };
        Some(line.into())
    }

    /// The first of each different warning, in order, with how often it came in all.
    pub fn folded(warnings: impl IntoIterator<Item = Self>) -> Vec<(Self, usize)> {
        let mut folded = Vec::<(Self, usize)>::new();
        for warning in warnings {
            match folded.iter_mut().find(|(first, _)| first.problem == warning.problem) {
                Some((_, count)) => *count += 1,
                None => folded.push((warning, 1)),
            }
        }
        folded
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Problem::*;
        let model = self.model;
        let fixed = match self.problem {
            UnknownOpcode(PREFIX) => {
                "FE FE is no command: both bytes vanish, and the opcode after them prints as text. Send FE once"
            }
            UnknownOpcode(opcode) => {
                let with_opcode = || Spec::all().iter().filter(|spec| spec.opcode[0] == opcode);
                match with_opcode().find(|spec| spec.is_on(model)).or(with_opcode().next()) {
                    Some(spec) if spec.is_on(model) => write!(f, "This unit lacks `{}`", spec.name),
                    Some(spec) => {
                        write!(f, "FE {opcode:02X}: {}", EncodeError::Unsupported { spec, model })
                    }
                    None => write!(f, "FE {opcode:02X} is not a command on any model"),
                }?;
                ". The two bytes vanish, and any arguments print as text"
            }
            Malformed(spec) => {
                return write!(
                    f,
                    "This does nothing: `{}` starts with FE {}",
                    spec.name,
                    Hex(spec.opcode)
                );
            }
            Unfinished { awaiting: None } => "FE has no opcode yet, and will swallow the next byte",
            Unfinished { awaiting: Some((spec, missing)) } => {
                write!(f, "`{}` is unfinished, {missing} byte(s) short", spec.name)?;
                ". The display waits for ever, and swallows whatever comes next"
            }
            Ignored(spec, error) => {
                write!(f, "`{}` does nothing: {error}", spec.name)?;
                return explain_value(f, error);
            }
            Masked(error) => return write!(f, "The extra bits mean nothing: {error}"),
            CursorMoved(error, Cursor { column, row }) => {
                write!(f, "`goto` lands on column {column}, row {row}: {error}")?;
                return explain_value(f, error);
            }
            SwallowedPrefix { spec, opcode } => {
                write!(f, "`{}` took the FE of FE {opcode:02X} as an argument", spec.name)?;
                ". If that was meant as a command, an argument is missing before it"
            }
            LostRate(code) => {
                write!(f, "{code:02X} is not a baud code of the {model}")?;
                if let Some(baud) = rate::in_other_family(model, code) {
                    write!(f, " (it means {baud} on the other firmware family)")?;
                }
                ". The display is now at an unknown rate, and stays there until a manual override"
            }
            BadDivisor(error) => {
                write!(
                    f,
                    "`baud divisor` may lose a real display until a manual override: {error}"
                )?;
                ""
            }
            JumperIn => "`baud` is ignored while the override jumper is in. Take it out first",
            LongBar { length, limit } => {
                write!(f, "A bar of {length} dots is past the manuals' limit of {limit}")?;
                ". It is clipped here, but a real display may draw anything"
            }
            WrongRate { host, own } => {
                write!(f, "The host sends at {host} baud and the display listens at {own}")?;
                return write!(f, ", so a real display gets garbage. Set the host to {own}");
            }
            PrefixAsUtf8 => {
                "C3 BE is the prefix FE encoded as UTF-8, so the command prints as text. Send bytes, not a string"
            }
            PrefixAsQuestionMark => {
                "This `?` may be the prefix FE, lost to an ASCII encoding. Send bytes, not a string"
            }
            PrefixAsDigits => {
                "This is the prefix FE printed as its digits. Use `write` to send a number as one byte"
            }
            LineEndTranslated => {
                "A terminal seems to have turned an argument 0A into 0D 0A. Open the port raw, as `stty raw` does"
            }
            ReplyEchoed => {
                "The display's own reply seems to have come back. Turn the port's echo off, as `stty -echo` does"
            }
            RawUtf8(bytes) => {
                write!(f, "{} looks like UTF-8, and each byte prints as a glyph", Hex(&bytes))?;
                return write!(f, ". Convert text to the {} character set first", model.rom);
            }
            NoBlock => {
                "FF is an inverted P in the European character set, not a solid block. Draw the block as a custom glyph"
            }
            LastCellScrolled => {
                "Writing the last cell scrolls the screen at once. Send `scroll off` first to keep the top row"
            }
            LastCellLeftOut => {
                "The last cell is left as it is: writing it would scroll the screen, and to stop that would write to memory. Send `scroll off` once, first"
            }
            OutOfSight => {
                "With wrap off, a row's worth of text after the row's end is never shown. Use `goto` or `wrap on`"
            }
            NotInitialised { needed, loaded } => {
                if loaded != Shapes::Custom {
                    write!(f, "`init {}` replaced the glyphs. ", loaded.name())?;
                }
                return write!(
                    f,
                    "The wrong shapes will show: send `init {}` first",
                    needed.name()
                );
            }
            ShapesReplaced { shown, loaded } => {
                write!(f, "The {} on screen turn into pieces of {}", shown.name(), loaded.name())?;
                ": they share the eight custom glyphs. Clear the screen first, or keep to one kind"
            }
            GlyphWiped(slot) => {
                write!(f, "`init` has replaced glyph {slot}, so another shape shows in its place")?;
                ". Draw it after the `init`, in a slot that the bars or digits leave free: 5 to 7 with bars to the right"
            }
            TipsMirrored => {
                "This model shows bars in one direction at a time, so the tips of the others are now mirrored"
            }
            SavingInLoop(spec) => {
                write!(f, "`{}` is being saved again and again", spec.name)?;
                ". Memory lasts about 100,000 writes: save once, and keep `remember off` in loops"
            }
            Locked(spec, lock) => {
                let fate = if lock == "settings" { "is not saved" } else { "is ignored" };
                return write!(
                    f,
                    "`{}` {fate} under the {lock} lock. Send `lock none` first",
                    spec.name
                );
            }
            CellsLocked => "The display lock freezes the cells. Send `lock none` first",
            SerialNumberKept => "The serial number can be set only once; the first one stays",
            AmbiguousKeyCode(code) => {
                write!(f, "Key code {code:02X} is ambiguous when polled")?;
                ": 00 means no key, and bit 7 means that more wait. Use 01 to 7F"
            }
            NoSuchKey(Key { row, column }) => {
                return write!(f, "The {model} has no key at row {row}, column {column}");
            }
            PinsServeKeypad => {
                "The GPOs do nothing while the keypad has their pins. Send `pins gpo` first"
            }
            PinsServeOutputs => {
                "Keys do nothing while the GPOs have their pins. Send `pins keypad` first"
            }
            KeyBufferFull => "Ten keys are waiting, so this one is lost. Poll more often",
            KeyWentToSerial => {
                "This read misses a key that went out on the serial line. Send `replies i2c` first"
            }
            ReplyKeptForI2c => {
                "The reply waits for an I2C read, and the serial line stays silent. Send `replies serial` first"
            }
            I2cBufferFull => "The I2C buffer holds 16 bytes; the rest of the reply is lost",
            NotOverI2c(spec) => return write!(f, "`{}` is not available over I2C", spec.name),
            NoAcknowledge { .. } if !model.has_i2c() => "A USB model has no I2C",
            NoAcknowledge { address, own } if own != 0 && address == own << 1 => {
                write!(
                    f,
                    "{own:#04X} is the display's address in 8 bits, and I2C libraries take 7"
                )?;
                return write!(f, ". Give them {:#04X}", own / 2);
            }
            NoAcknowledge { address, own } => {
                write!(f, "Nothing answers I2C address {address:#04X}")?;
                return write!(
                    f,
                    ". The display is {own:#04X} in 8 bits, which is {:#04X} in 7",
                    own / 2
                );
            }
            ReadTooEarly => {
                "The probe is still converting, so this is its last reading. Wait 750 ms"
            }
            ScreensCutShort => {
                "The screens went round too often to simulate, and were stopped here. Give them longer waits"
            }
            Deaf => "Bytes were dropped while the display was saving. Pause after each saved byte",
            FanNearlyOff => {
                "Outputs 1 to 4 take a fan's level, at which 1 is nearly off. Send 255 for on"
            }
            Backpack(quirk) => quirk.explanation(),
            Overflow => {
                "The input buffer overflowed while the display was saving. Allow 10 ms for each saved byte"
            }
        };
        f.write_str(fixed)
    }
}

/// Names the two usual reasons for a value that is out of range.
fn explain_value(f: &mut fmt::Formatter<'_>, error: OutOfRange) -> fmt::Result {
    match u8::try_from(error.value) {
        Ok(PREFIX) => {
            f.write_str(". That is FE: the next command was swallowed, as an argument is missing")
        }
        Ok(digit @ b'0'..=b'9') if error.parameter.kind != Kind::Address => {
            let number = digit - b'0';
            write!(f, ". That is the digit “{number}”; send the number {number} instead")
        }
        _ => Ok(()),
    }
}
