/// Why a behaviour is believed. None of them means "tried on hardware".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// A manual says so; where they conflict, most of them do.
    Manual,
    /// Host programs' source, siblings' manuals or owners' reports say so.
    FieldReport,
    /// Nothing says; this is the likeliest.
    Assumption,
}

impl Basis {
    /// The rulings that belong to no one command.
    /// Each command's are in [`Id::rulings`](crate::Id::rulings).
    pub const GENERAL_RULINGS: &[(Self, &str)] = &[
        (
            Self::FieldReport,
            "FE is a valid argument, and a command waits for its arguments for ever.",
        ),
        (
            Self::FieldReport,
            "An opcode that the model lacks vanishes with its FE; its arguments print as text.",
        ),
        (
            Self::Assumption,
            "A command with an argument out of range is consumed, and does nothing.",
        ),
        (
            Self::Manual,
            "0D goes to column 1, 0A to the next row, 0C clears, and 08 moves back and blanks that cell.",
        ),
        (Self::Manual, "Codes 00 to 07 show the custom glyphs; 09, 0B, 0E and 0F mirror them."),
        (
            Self::FieldReport,
            "Storing a byte takes about 10 ms, and what overflows the input buffer meanwhile is dropped.",
        ),
        (
            Self::Assumption,
            "That buffer holds 80 bytes, except on the 1U (128, by its manual) and the LK404-55 (96, by report).",
        ),
        (Self::Assumption, "The 1U has the European character set."),
        (
            Self::Manual,
            "The manual override gives 19200 baud and I2C address 50 for one power-up; on the newer firmware also contrast 128, full backlight, no lock, and replies on serial.",
        ),
    ];

    pub const fn label(self) -> &'static str {
        match self {
            Self::Manual => "manual",
            Self::FieldReport => "field report",
            Self::Assumption => "assumption",
        }
    }
}
