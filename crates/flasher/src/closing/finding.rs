use std::fmt;

/// What the closing check found amiss. Its message gives the likely remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// Nothing answered after the power cycle.
    Silent,
    /// What answered is not the display that was written.
    OtherDisplay,
    OtherRate {
        wanted: u32,
        found: u32,
    },
    /// It took the new rate only at power-up, and the steps after that one were never sent.
    StepsLeft,
    Unreadable,
    Unchanged,
    Jumbled,
    WrongKeyCode {
        wanted: u8,
        sent: u8,
    },
    SilentKey,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Silent => f.write_str(
                "The display no longer answers. Check its power. It may have started with an earlier lock or rate that a rescue had lifted only for a while: rescue it, and write with the cure left in.",
            ),
            Self::OtherDisplay => f.write_str(
                "Another display answers on this port, or this one has lost the data that was written. Connect the one that was written, and write again.",
            ),
            Self::OtherRate { wanted, found } => write!(
                f,
                "The display starts at {found} baud, and not at {wanted}. An override jumper may be in, or may have been in during the write. Take it out, and write the baud rate again. If the rate is not a standard one, the adapter may have rounded it."
            ),
            Self::StepsLeft => f.write_str(
                "The display has taken its new rate only now, so the lock was not written. Write again, with the baud rate left out.",
            ),
            Self::Unreadable => f.write_str(
                "The glass is blank or hard to read, so the contrast or the brightness probably does not suit it. Try a contrast near 128, or near 200 on a backpack, with full brightness, and write again.",
            ),
            Self::Unchanged => f.write_str(
                "The display has not kept the change. Check that its label names the model that it was taken for, and write again. If it cannot answer, check its wiring and its rate too. The oldest units cannot store a startup screen.",
            ),
            Self::Jumbled => f.write_str(
                "The text is wrong or jumbled, so the model or the panel's size is probably not the one that it was taken for. Count its columns and rows, choose that model, and write again.",
            ),
            Self::WrongKeyCode { wanted, sent } => write!(
                f,
                "The key sent {sent:02X}, and not {wanted:02X}. If that was the key that was asked for, the keymap was not stored, or the keypad is on other pins of its header. Check the header, and write again."
            ),
            Self::SilentKey => f.write_str(
                "The key sent nothing. The display may keep its keys until they are polled: turn “Send keys unasked” on, and write again. Otherwise check the keypad's cable.",
            ),
        }
    }
}
